//! Timing the real window, for the benchmarks.

use std::{
    collections::VecDeque,
    sync::mpsc,
    time::{Duration, Instant},
};

use bevy::{
    prelude::*,
    window::{PresentMode, RequestRedraw},
};

use super::NoWindow;
use crate::{
    app::{command::Command, document::Show, platform::Store, queue::Queue, start::Start},
    scene::Scene,
};

/// The median time of a frame on each scene, played or paused, in one real window.
pub(crate) fn time_frames(mut scenes: VecDeque<(Scene, bool)>) -> Result<Vec<Duration>, NoWindow> {
    const WARM_UP: usize = 60;
    const TIMED: usize = 100;
    let (results, medians) = mpsc::channel();
    let mut moments: Vec<Instant> = Vec::new();
    let measure =
        move |queue: Res<Queue>, mut window: Single<&mut Window>, mut redraw: MessageWriter<RequestRedraw>| {
            redraw.write(RequestRedraw);
            if moments.is_empty() {
                let Some((scene, plays)) = scenes.pop_front() else { return queue.ask(Command::Quit) };
                window.present_mode = PresentMode::AutoNoVsync;
                queue.ask(Show::scene(scene));
                if plays {
                    queue.ask(Command::Play);
                }
            }
            moments.push(Instant::now());
            if moments.len() > WARM_UP + TIMED {
                let mut frames: Vec<_> = moments[WARM_UP..].windows(2).map(|pair| pair[1] - pair[0]).collect();
                frames.sort_unstable();
                results.send(frames[TIMED / 2]).expect("the receiver outlives the window");
                moments.clear();
            }
        };
    super::run(Store::default(), Start::Usual, |app| {
        app.add_systems(PreUpdate, measure);
    })?;
    Ok(medians.try_iter().collect())
}
