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
pub(super) struct Digests {
    /// In the order of their steps. Those beyond the frontier come from a file, and await checking.
    pub(super) entries: Vec<(u64, Digest)>,
    pub(super) departure: Option<Departure>,
}

impl Digests {
    pub(super) fn last_step(&self) -> u64 {
        self.entries.last().map_or(0, |&(step, _)| step)
    }

    /// The step of the next entry. New ones come eight to a doubling; in a large scene, where a
    /// digest is dear, they begin further apart.
    pub(super) fn next(&self, now: &Execution) -> u64 {
        let ahead = self.entries.iter().find(|&&(step, _)| step > now.step());
        ahead.map_or_else(
            || {
                let last = self.last_step();
                let stride = (last.max(now.view().network().shape.len() as u64 / 8) / 8).max(1);
                (last + (1 << stride.ilog2())).max(now.step() + 1)
            },
            |&(step, _)| step,
        )
    }

    /// Records or checks the digest of a moment that [`Digests::next`] named, or of silence.
    pub(super) fn record(&mut self, now: &Execution) {
        let entry = (now.step(), now.digest());
        let place = self.entries.partition_point(|&(step, _)| step < entry.0);
        let ends_too_soon = now.is_over() && place + 1 < self.entries.len();
        match self.entries.get(place) {
            Some(&saved) if saved == entry && !ends_too_soon => return,
            Some(_) => {
                let from_step = self.entries[..place]
                    .last()
                    .map_or(0, |&(step, _)| step + 1);
                self.departure = Some(Departure {
                    from_step,
                    by_step: entry.0,
                });
            }
            None => {}
        }
        self.entries.truncate(place);
        self.entries.push(entry);
    }

    /// The part that a branch which leaves at a step has in common with this one.
    pub(super) fn until(&self, last: u64) -> Self {
        Self {
            entries: self
                .entries
                .iter()
                .copied()
                .take_while(|&(step, _)| step <= last)
                .collect(),
            departure: self
                .departure
                .filter(|departure| departure.from_step <= last),
        }
    }
}

impl fmt::Display for Departure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "This is not the run that was saved: it departs from its digests "
        )?;
        match [self.from_step, self.by_step].map(grouped) {
            [from, by] if from == by => write!(f, "at step {by}."),
            [from, by] => write!(f, "from step {from} at the earliest, and by step {by}."),
        }
    }
}
