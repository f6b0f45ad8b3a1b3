//! What playback is doing, and what that turns into when the timeline arrives or the pace changes.

use super::{Pace, Play};
use crate::{app::command::Heading, history::Arrival, lesson::Approach, protocol::Line};

/// Each request that moves time begins by resetting this. A search turns into `Paused` when the
/// timeline arrives.
pub(crate) enum PlayState {
    /// The timeline may still be on its way to a step. Play resumes at this pace.
    Paused(Pace, PausedBy),
    Playing(Play),
    FindingBreakpoint,
    /// A step that runs a line. If there is none, it comes back to this step, where it began.
    FindingLine(Line, Heading, u64),
    /// It ends with [`super::CauseFound`].
    FindingCause,
    /// One search along a trail. It ends with [`super::MessageFound`].
    FindingMessage,
    /// A lesson's stop, which may take several searches. It ends with [`super::StopReached`].
    FindingStop(Approach),
}

#[derive(Clone, Copy)]
pub(crate) enum PausedBy {
    Jump,
    /// Or a stride. The canvas eases it.
    Step,
    /// The run beside is then held too, and does not go on past the end of this one.
    User,
}

impl Default for PlayState {
    fn default() -> Self {
        Self::Paused(Pace::Chosen, PausedBy::Jump)
    }
}

impl PlayState {
    pub(super) fn pace(&self) -> &Pace {
        match self {
            Self::Paused(pace, _) | Self::Playing(Play { pace, .. }) => pace,
            _ => &Pace::Chosen,
        }
    }

    /// Leaves a story's words on show, and a passage ready to go on.
    pub(crate) fn pause(&mut self, by: PausedBy) {
        let mut pace = self.pace().clone();
        if let Pace::Story(told) = &mut pace {
            (told.steps_a_second, told.is_waiting) = (0.0, false);
        }
        *self = Self::Paused(pace, by);
    }

    /// Leaves a story or a passage.
    pub(super) fn reset_pace(&mut self) {
        match self {
            Self::Paused(pace, _) => *pace = Pace::Chosen,
            Self::Playing(play) => (play.pace, play.due) = (Pace::Chosen, 0.0),
            _ => {}
        }
    }

    /// The timeline has met its goal.
    pub(super) fn arrive(&mut self, arrival: Arrival, has_run_out: bool) {
        match (&*self, arrival) {
            (Self::Playing(play), Arrival::Hit(_)) => {
                *self = Self::Paused(Pace::Chosen, play.ends_as)
            }
            (Self::Playing(play), _) if has_run_out => self.pause(play.ends_as),
            (Self::Playing(_) | Self::Paused(..), _) => {}
            _ => *self = Self::default(),
        }
    }
}
