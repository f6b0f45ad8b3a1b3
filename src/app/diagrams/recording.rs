//! Keeping the messages round the moment on show recorded, for space and time.

use std::{sync::Arc, time::Duration};

use bevy::prelude::*;

use super::Diagrams;
use crate::{
    app::{
        canvas::{Half, Subjects, Version},
        frame::{EachFrame, Elapsed, NextFrame, Phase},
        platform::Settings,
        playback::Playback,
    },
    figure::Diagram,
    history::{Recorder, Timeline, Traffic},
};

/// Activations in one frame: a few milliseconds.
const EFFORT: u64 = 1 << 14;
/// In fast play, a span stays for this long after it has been passed. Changing faster, it would
/// only flicker.
const LINGER: Duration = Duration::from_millis(600);

#[derive(Default)]
struct Recording {
    /// Of which history, and at which zoom.
    source: Option<(Version, f32)>,
    recorder: Option<Recorder>,
    traffic: Option<Arc<Traffic>>,
    age: Duration,
}

#[derive(Resource, Default)]
pub(super) struct Recordings([Recording; 2]);

impl Recordings {
    pub(super) fn traffic(&self, half: Half) -> Option<Arc<Traffic>> {
        self.0[half as usize].traffic.clone()
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Recordings>()
        .add_systems(EachFrame, record.in_set(Phase::Sync));
}

fn record(
    mut recordings: ResMut<Recordings>,
    diagrams: Res<Diagrams>,
    subjects: Subjects,
    (playback, settings): (Res<Playback>, Res<Settings>),
    elapsed: Res<Elapsed>,
    mut next_frame: ResMut<NextFrame>,
) {
    for (half, recording) in Half::BOTH.into_iter().zip(&mut recordings.0) {
        let run = subjects
            .run(half)
            .filter(|_| diagrams.open == Some(Diagram::SPACE_TIME));
        let Some((run, (_, version, _))) = run.zip(subjects.of(half)) else {
            *recording = Recording::default();
            continue;
        };
        recording.age += elapsed.0;
        let was_recording = recording.recorder.is_some();
        recording.follow(run, (version, diagrams.zoom), playback.is_fast(&settings));
        // The step may have moved on while it was at work.
        if was_recording || recording.recorder.is_some() {
            next_frame.at_latest(NextFrame::Now);
        }
    }
}

impl Recording {
    fn follow(&mut self, run: &Timeline, (version, zoom): (Version, f32), is_fast: bool) {
        let before = self.source.replace((version, zoom));
        if before.is_none_or(|(before, _)| !before.has_history_of(version)) {
            (self.recorder, self.traffic) = (None, None);
        }
        let is_passed = self.traffic.as_ref().is_none_or(|traffic| {
            !traffic.steps.contains(&run.step())
                && (if is_fast {
                    self.age >= LINGER
                } else {
                    !run.is_busy()
                })
        });
        if (is_passed && self.recorder.is_none())
            || before.is_some_and(|(_, before)| before != zoom)
        {
            self.recorder = Some(run.record_traffic(zoom.into()));
        }
        if let Some(traffic) = self
            .recorder
            .as_mut()
            .and_then(|recorder| recorder.work(EFFORT))
        {
            *self = Self {
                source: self.source,
                traffic: Some(Arc::new(traffic)),
                ..Self::default()
            };
        }
    }
}
