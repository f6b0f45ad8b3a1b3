//! Which configurations lie on a cycle together, by the path-based search for strongly connected
//! components.
//!
//! A scheduler must be *fair*: it may not pass over for ever a particle that stays enabled. So a
//! component holds a livelock just if no particle is passed over by all the steps within it.

use std::collections::{HashMap, TryReserveError};

use super::frame::Frame;
use crate::{engine::Digest, grid::ParticleId};

pub(super) type Key = [Digest; 2];

/// A configuration in the table, with the table's spare room and its copy while it grows.
pub(super) const ENTRY_BYTES: usize = 64;

#[derive(Clone, Copy)]
enum Mark {
    /// It may yet turn out to lie on a cycle with the path. It has this place among the open ones.
    Open(u32),
    Closed,
}

/// Open configurations that are known to lead to each other.
struct Component {
    /// Where its first configuration is on the path, and among the open ones.
    depth: usize,
    place: usize,
    /// Whom every step within it passes over; `None` while it has no such step.
    starved: Option<Vec<ParticleId>>,
    /// Whether it has a silent configuration, or leads to one that does not lead back.
    has_way_out: bool,
}

impl Component {
    fn add_step(&mut self, passed_over: Vec<ParticleId>) {
        match &mut self.starved {
            Some(starved) => starved.retain(|particle| passed_over.binary_search(particle).is_ok()),
            None => self.starved = Some(passed_over),
        }
    }
}

/// What a step has led to.
pub(super) enum Reached {
    New,
    Known,
    /// A known one, which completes a fair cycle through the configuration at this depth of the
    /// path.
    FairCycle(usize),
}

#[derive(Default)]
pub(super) struct Cycles {
    seen: HashMap<Key, Mark>,
    open: Vec<Key>,
    /// In the order of the path.
    components: Vec<Component>,
}

impl Cycles {
    /// Takes note of the step that the path's last frame has taken.
    pub(super) fn step_to(&mut self, key: Key, path: &[Frame]) -> Reached {
        let Some(&mark) = self.seen.get(&key) else {
            return Reached::New;
        };
        let Some(mut last) = self.components.pop() else {
            return Reached::Known;
        };
        let Some(frame) = path.last() else {
            return Reached::Known;
        };
        match mark {
            Mark::Closed => last.has_way_out = true,
            Mark::Open(place) => {
                last.add_step(frame.passed_over());
                while let Some(earlier) = self.components.pop_if(|_| last.place > place as usize) {
                    last.add_step(path[last.depth - 1].passed_over());
                    earlier
                        .starved
                        .into_iter()
                        .for_each(|starved| last.add_step(starved));
                    last = Component {
                        starved: last.starved,
                        has_way_out: last.has_way_out || earlier.has_way_out,
                        ..earlier
                    };
                }
            }
        }
        let reached = if last.starved.as_ref().is_some_and(Vec::is_empty) {
            Reached::FairCycle(last.depth)
        } else {
            Reached::Known
        };
        self.components.push(last);
        reached
    }

    /// Takes note of a new configuration, which goes on the path at a depth.
    pub(super) fn enter(&mut self, key: Key, depth: usize, is_silent: bool) {
        let place = self.open.len();
        self.seen.insert(key, Mark::Open(place as u32));
        self.components.push(Component {
            depth,
            place,
            starved: None,
            has_way_out: is_silent,
        });
        self.open.push(key);
    }

    /// Every step from the configuration at a depth has been tried. Says whether it has turned out
    /// to be a trap: one from which silence cannot be reached.
    pub(super) fn leave(&mut self, depth: usize) -> bool {
        let Some(done) = self.components.pop_if(|last| last.depth == depth) else {
            return false;
        };
        for key in self.open.drain(done.place..) {
            self.seen.insert(key, Mark::Closed);
        }
        if let Some(earlier) = self.components.last_mut() {
            earlier.has_way_out = true;
        }
        !done.has_way_out
    }

    /// Whether a configuration is in the component that the path ends in.
    pub(super) fn is_in_last(&self, key: &Key) -> bool {
        let first = self.components.last().map_or(usize::MAX, |last| last.place);
        matches!(self.seen.get(key), Some(&Mark::Open(place)) if place as usize >= first)
    }

    pub(super) fn bytes(&self) -> usize {
        self.seen.len() * ENTRY_BYTES
            + 2 * (size_of_val(&self.open[..]) + size_of_val(&self.components[..]))
    }

    pub(super) fn is_full(&self) -> bool {
        self.seen.len() == self.seen.capacity()
    }

    /// Makes room for one more configuration, without ending the program if there is none.
    pub(super) fn grow(&mut self) -> Result<(), TryReserveError> {
        self.seen.try_reserve(1)
    }
}
