//! Noting a class's place, and taking it up again.
//!
//! The run on show may have gone on from the stop, so the stop's words and marks are worked out on
//! runs of their own.

use std::time::Duration;

use bevy::prelude::*;
use web_time::Instant;

use super::{Class, Teaching};
use crate::{
    app::{
        canvas::Stage,
        document::{Beside, Document},
        frame::{EachFrame, NextFrame, Phase},
        playback::Playback,
        queue::Queue,
        session::Shown,
    },
    figure::Viewpoint,
    history::Timeline,
    lesson::{Approach, Course, Run, Standing},
    showing::{ClassPlace, Showing},
};

const SLICE: Duration = Duration::from_millis(10);
/// Activations between two looks at the clock.
const EFFORT: u64 = 1 << 13;

pub(super) struct Resuming {
    approach: Approach,
    run: Timeline,
    left: Option<Timeline>,
    is_framed: bool,
}

impl Class {
    pub(crate) fn place(&self, document: &Document, beside: &Beside, stage: &Stage) -> ClassPlace {
        let is_framed = self.frame.is_some() && stage.main.target == self.frame;
        ClassPlace {
            course: (&self.course).into(),
            stop: self.index,
            standing: self.standing.clone(),
            has_own_run: self.timeline == Some(document.timeline_serial()),
            has_own_left: self.has_own_left(beside),
            is_framed: self
                .resuming
                .as_ref()
                .map_or(is_framed, |resuming| resuming.is_framed),
            wants_side_panel: self.wants_side_panel,
        }
    }

    /// For a document and a left half that have just been put on show.
    pub(crate) fn resume(
        course: Course,
        place: ClassPlace,
        (document, beside): (&Document, &Beside),
        budget: usize,
    ) -> Option<Self> {
        let stop = course.stop(place.stop)?;
        // A link may claim anything, and a stop's marks need the particles that they were made for.
        let own_timeline = |own: Option<&Run>, document: Option<&Document>| {
            own?.fits(document?.run()?)
                .then_some(document?.timeline_serial())
        };
        let left = stop.left().map(|left| left.timeline(budget));
        let (approach, run) = (Approach::new(&stop), stop.run.timeline(budget));
        Some(Self {
            timeline: own_timeline(Some(&stop.run), Some(document)).filter(|_| place.has_own_run),
            left_timeline: own_timeline(stop.left(), beside.document.as_ref())
                .filter(|_| place.has_own_left),
            resuming: Some(Box::new(Resuming {
                approach,
                run,
                left,
                is_framed: place.is_framed,
            })),
            standing: place.standing,
            wants_side_panel: place.wants_side_panel,
            ..Self::new(course, stop, place.stop, document)
        })
    }

    /// Whether the run on show has yet to come to the stop.
    pub(crate) fn is_on_its_way(&self, playback: &Playback) -> bool {
        self.staged.is_none() && self.resuming.is_none() && self.is_coming(playback)
    }

    /// The lesson's file, opened at this stop.
    pub(crate) fn as_written(&self) -> Option<Showing> {
        let Course::Lesson(lesson) = &self.course else {
            return None;
        };
        Some(Showing {
            file: lesson.text.clone(),
            stop: self.index,
            ..default()
        })
    }

    /// Whether the stop alone would bring all of this back.
    pub(crate) fn is_untouched(&self, showing: &Showing, shown: &Shown) -> bool {
        let Some(place) = &showing.class else {
            return false;
        };
        let Some(staged) = &self.staged else {
            return false;
        };
        let Some(run) = shown.run() else { return false };
        let unframed = |view: Viewpoint| Viewpoint {
            around: Vec::new(),
            ..view
        };
        let has_its_view = unframed(showing.view.clone()) == unframed(self.stop.viewpoint())
            && if self.frame.is_some() {
                place.is_framed
            } else {
                showing.view.around.is_empty()
            };
        let has_its_runs = place.has_own_run && place.has_own_left && self.stop.run.is_on(run);
        let is_unworked =
            run.step() == staged.to && run.branches().len() == 1 && run.bookmarks().is_empty();
        has_its_view
            && has_its_runs
            && is_unworked
            && self.standing == Standing::fresh(&self.stop.run.setup.scene)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EachFrame, work.in_set(Phase::Drive));
}

fn work(mut teaching: ResMut<Teaching>, mut next_frame: ResMut<NextFrame>, queue: Res<Queue>) {
    let Some(class) = &mut teaching.0 else { return };
    let began = Instant::now();
    while let Some(mut resuming) = class.resuming.take() {
        let Resuming {
            approach,
            run,
            left,
            is_framed,
        } = &mut *resuming;
        if let Some(reached) = approach.work(run, left.as_mut(), EFFORT) {
            class.stage(reached, (run, left.as_ref()), &queue);
            return class.show_frame(*is_framed, &queue);
        }
        class.resuming = Some(resuming);
        if began.elapsed() >= SLICE {
            return next_frame.at_latest(NextFrame::Now);
        }
    }
}
