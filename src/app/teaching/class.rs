//! Where a class stands in its lesson.

use bevy::prelude::*;

use super::resuming::Resuming;
use crate::{
    app::{
        canvas::Navigate,
        command::Heading,
        document::{Beside, Document, Serial},
        notice::News,
        playback::{PlayState, Playback},
        queue::Queue,
        session::Shown,
    },
    figure::Frame,
    history::Timeline,
    lesson::{Answer, Course, Exercise, Reached, Staged, Standing, Stop},
};

pub(in crate::app) struct Class {
    pub(super) course: Course,
    pub(super) stop: Stop,
    pub(in crate::app) index: usize,
    /// The document that the stop was set up in. Any other ends the lesson.
    pub(super) document: Serial,
    /// The stop's own runs. `None` if it is known that they are not on show.
    pub(super) timeline: Option<Serial>,
    pub(super) left_timeline: Option<Serial>,
    /// Once the run has come to the stop.
    pub(in crate::app) staged: Option<Staged>,
    /// What the stop keeps in sight, if that is not just the scene.
    pub(super) frame: Option<Frame>,
    pub(super) resuming: Option<Box<Resuming>>,
    pub(super) wants_side_panel: bool,
    /// What the user has chosen at this stop, if anything.
    pub(super) wants_controls: Option<bool>,
    pub(super) standing: Standing,
}

impl Class {
    pub(super) fn new(course: Course, stop: Stop, index: usize, document: &Document) -> Self {
        Self {
            course,
            standing: Standing::fresh(&stop.run.setup.scene),
            stop,
            index,
            document: document.serial(),
            timeline: Some(document.timeline_serial()),
            left_timeline: None,
            staged: None,
            frame: None,
            resuming: None,
            wants_side_panel: false,
            wants_controls: None,
        }
    }

    /// Takes the stop's words and marks from runs that have come to it.
    pub(super) fn stage(
        &mut self,
        reached: Reached,
        (run, left): (&Timeline, Option<&Timeline>),
        queue: &Queue,
    ) -> &Staged {
        self.frame = self.stop.frame(run.execution());
        let staged = Staged::new(
            &self.stop,
            reached,
            run.execution(),
            left.map(Timeline::execution),
        );
        if let Some(fault) = staged.faults.first() {
            queue.follow(News::warning(fault));
        }
        self.staged.insert(staged)
    }

    pub(super) fn show_frame(&self, on_the_right_too: bool, queue: &Queue) {
        let Some(frame) = self.frame else { return };
        if on_the_right_too {
            queue.follow(Navigate::Follow(Some(frame)));
        }
        if self.stop.before && self.left_timeline.is_some() {
            queue.follow(Navigate::FollowBeside(frame));
        }
    }

    pub(in crate::app) fn stop(&self) -> &Stop {
        &self.stop
    }

    pub(super) fn open_exercise(&self) -> Option<&Exercise> {
        self.staged
            .as_ref()?
            .exercise
            .as_ref()
            .filter(|_| !self.standing.is_closed)
    }

    pub(super) fn wants_typing(&self) -> bool {
        let is_typed = self
            .stop
            .question
            .as_ref()
            .is_some_and(|question| matches!(question.answer, Answer::Typed(_)));
        is_typed && !self.standing.is_closed
    }

    /// An edit or another protocol takes away what the stop speaks of.
    pub(super) fn has_own_run(&self, shown: &Shown) -> bool {
        shown.run().is_some() && self.timeline == Some(shown.document.timeline_serial())
    }

    pub(super) fn has_own_left(&self, beside: &Beside) -> bool {
        let on_show = beside.document.as_ref().map(Document::timeline_serial);
        self.left_timeline == on_show && on_show.is_some() == self.stop.left().is_some()
    }

    /// Whether its words are being worked out.
    pub(super) fn is_coming(&self, playback: &Playback) -> bool {
        self.resuming.is_some() || matches!(playback.state, PlayState::FindingStop(_))
    }

    /// Whether the user has gone on to something that the stop does not speak of.
    pub(super) fn has_left(&self, shown: &Shown) -> bool {
        let Some(run) = shown.run().filter(|_| self.has_own_run(shown)) else {
            return true;
        };
        let is_free = self.stop().question.as_ref().is_some_and(|question| {
            matches!(question.answer, Answer::Outcome(..) | Answer::Reach(..))
        });
        !is_free
            && self
                .staged
                .as_ref()
                .is_some_and(|staged| !(staged.from..=staged.to).contains(&run.step()))
    }

    pub(super) fn can_turn(&self, heading: Heading) -> bool {
        match heading {
            Heading::Forward => self.course.has(self.index + 1) || self.open_exercise().is_some(),
            Heading::Back => self.index > 0,
        }
    }
}
