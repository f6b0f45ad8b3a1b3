//! Playing a lesson's passage: a few steps at a pace of their own.

use super::{Pace, PausedBy, Play, PlayState};
use crate::{app::command::Heading, history::Timeline};

/// The seconds for which the first step stays, so that the class sees where it starts from.
const LEAD_IN: f64 = 1.2;

#[derive(Clone, Copy)]
pub(crate) struct Passage {
    pub(crate) until: u64,
    pub(crate) steps_a_second: f64,
}

impl Passage {
    pub(super) fn begin(self) -> PlayState {
        PlayState::playing(Heading::Forward, Pace::Passage(self), 1.0 - LEAD_IN * self.steps_a_second)
    }
}

impl Play {
    /// Says whether there is more to play.
    pub(super) fn advance_passage(&mut self, run: &mut Timeline, passage: Passage, seconds: f64) -> bool {
        self.due += passage.steps_a_second * seconds;
        if run.is_busy() {
            return true;
        } else if run.step() >= passage.until || run.is_at_end() {
            self.pace = Pace::Chosen;
            return false;
        } else if self.due >= 1.0 {
            run.head_for(passage.until.min(run.step() + self.due as u64));
            (self.due, self.ends_as) = (self.due.fract(), PausedBy::Step);
        }
        true
    }
}
