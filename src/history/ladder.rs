//! Digests at ever wider intervals: enough to place a departure, and few enough for a small file.

use std::fmt;

use serde::Serialize;

use crate::{engine::Digest, observe::Execution, words::grouped};

/// Where a replay stopped matching the digests that were saved with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Departure {
    /// The first step that may differ.
    pub(crate) from_step: u64,
    /// A step that does.
    pub(crate) by_step: u64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Ladder {
    /// In the order of their steps. Those beyond the frontier come from a file, and await checking.
    pub(super) rungs: Vec<(u64, Digest)>,
    pub(super) departure: Option<Departure>,
}

impl Ladder {
    /// The step of the next rung. New ones come eight to a doubling; in a large scene, where a
    /// digest is dear, they begin further apart.
    pub(super) fn next(&self, now: &Execution) -> u64 {
        let ahead = self.rungs.iter().find(|&&(step, _)| step > now.step());
        ahead.map_or_else(
            || {
                let last = self.rungs.last().map_or(0, |&(step, _)| step);
                let stride = (last.max(now.view().network().shape.len() as u64 / 8) / 8).max(1);
                (last + (1 << stride.ilog2())).max(now.step() + 1)
            },
            |&(step, _)| step,
        )
    }

    /// Records or checks the digest of a moment that [`Ladder::next`] named, or of silence.
    pub(super) fn climb(&mut self, now: &Execution) {
        let rung = (now.step(), now.digest());
        let place = self.rungs.partition_point(|&(step, _)| step < rung.0);
        let ends_too_soon = now.is_silent() && place + 1 < self.rungs.len();
        match self.rungs.get(place) {
            Some(&saved) if saved == rung && !ends_too_soon => return,
            Some(_) => {
                let from_step = self.rungs[..place].last().map_or(0, |&(step, _)| step + 1);
                self.departure = Some(Departure { from_step, by_step: rung.0 });
            }
            None => {}
        }
        self.rungs.truncate(place);
        self.rungs.push(rung);
    }

    /// The part that a branch which leaves at a step has in common with this one.
    pub(super) fn until(&self, last: u64) -> Self {
        Self {
            rungs: self.rungs.iter().copied().take_while(|&(step, _)| step <= last).collect(),
            departure: self.departure.filter(|departure| departure.from_step <= last),
        }
    }
}

impl fmt::Display for Departure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "This is not the run that was saved: it departs from its digests ")?;
        match [self.from_step, self.by_step].map(grouped) {
            [from, by] if from == by => write!(f, "at step {by}."),
            [from, by] => write!(f, "from step {from} at the earliest, and by step {by}."),
        }
    }
}
