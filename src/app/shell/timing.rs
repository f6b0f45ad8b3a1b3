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
    app::{
        command::Command,
        document::{Document, Show},
        platform::Store,
        queue::Queue,
        start::Start,
    },
    scene::Scene,
};

/// Frames that are not timed.
const WARM_UP: usize = 60;

/// The median time of a frame on each scene, played or paused, in one real window.
pub(crate) fn time_frames(mut scenes: VecDeque<(Scene, bool)>) -> Result<Vec<Duration>, NoWindow> {
    const TIMED: usize = 100;
    let (results, medians) = mpsc::channel();
    let mut moments: Vec<Instant> = Vec::new();
    let measure = move |queue: Res<Queue>,
                        mut window: Single<&mut Window>,
                        mut redraw: MessageWriter<RequestRedraw>| {
        redraw.write(RequestRedraw);
        if moments.is_empty() {
            let Some((scene, plays)) = scenes.pop_front() else {
                return queue.ask(Command::Quit);
            };
            window.present_mode = PresentMode::AutoNoVsync;
            queue.ask(Show::scene(scene));
            if plays {
                queue.ask(Command::Play);
            }
        }
        moments.push(Instant::now());
        if moments.len() > WARM_UP + TIMED {
            let mut frames: Vec<_> = moments[WARM_UP..]
                .windows(2)
                .map(|pair| pair[1] - pair[0])
                .collect();
            frames.sort_unstable();
            results
                .send(frames[TIMED / 2])
                .expect("the receiver outlives the window");
            moments.clear();
        }
    };
    super::run(Store::default(), Start::Usual, |app| {
        app.add_systems(PreUpdate, measure);
    })?;
    Ok(medians.try_iter().collect())
}

/// How long End takes on a scene that has just been opened.
pub(crate) fn time_end(scene: Scene) -> Result<Duration, NoWindow> {
    let (results, times) = mpsc::channel();
    let (mut frames, mut began) = (0, None);
    let measure = move |queue: Res<Queue>,
                        document: Res<Document>,
                        mut redraw: MessageWriter<RequestRedraw>| {
        frames += 1;
        if frames < WARM_UP {
            redraw.write(RequestRedraw);
        } else if frames == WARM_UP {
            queue.ask(Show::scene(scene.clone()));
            queue.ask(Command::End);
            redraw.write(RequestRedraw);
            began = Some(Instant::now());
        } else if let Some(began) = began.take_if(|_| {
            document
                .run()
                .is_some_and(|run| run.is_at_end() && !run.is_busy())
        }) {
            results
                .send(began.elapsed())
                .expect("the receiver outlives the window");
            queue.ask(Command::Quit);
            redraw.write(RequestRedraw);
        }
    };
    super::run(Store::default(), Start::Usual, |app| {
        app.add_systems(PostUpdate, measure);
    })?;
    Ok(times.try_recv().unwrap_or(Duration::MAX))
}
