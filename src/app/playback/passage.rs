//! Playing a lesson's passage: a few steps at a pace of their own.

use super::Playback;
use crate::history::Timeline;

/// The seconds for which the first step stays, so that the class sees where it starts from.
const LEAD_IN: f64 = 1.2;

#[derive(Clone, Copy)]
pub(crate) struct Passage {
    pub(crate) until: u64,
    pub(crate) steps_a_second: f64,
}

impl Playback {
    pub(super) fn begin_passage(&mut self, passage: Passage) {
        self.passage = Some(passage);
        self.heading = Some(super::Heading::Forward);
        self.owed = 1.0 - LEAD_IN * passage.steps_a_second;
    }

    pub(super) fn play_passage(
        &mut self,
        run: &mut Timeline,
        Passage { until, steps_a_second }: Passage,
        seconds: f64,
    ) {
        self.owed += steps_a_second * seconds;
        if run.is_busy() {
            return;
        }
        if run.step() >= until || run.is_at_end() {
            (self.heading, self.passage) = (None, None);
        } else if self.owed >= 1.0 {
            run.head_for(until.min(run.step() + self.owed as u64));
            (self.owed, self.is_stepping) = (self.owed.fract(), true);
        }
    }
}
