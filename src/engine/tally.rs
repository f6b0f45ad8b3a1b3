//! What a world counts as it runs.

use serde::Serialize;

/// What an execution has cost so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Counters {
    /// Steps taken. One step may activate many particles.
    pub steps: u64,
    /// Activations of single particles.
    pub activations: u64,
    /// Completed spans in which every particle that was enabled at the start was activated.
    pub activation_units: u64,
    /// Messages sent.
    pub messages: u64,
    /// Expansions and contractions. A handover is two.
    pub moves: u64,
    /// The most messages that ever waited at one port.
    pub longest_queue: usize,
}

/// The counters, and what it takes to tell silence and the end of an activation unit.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub(super) counters: Counters,
    /// How many particles are enabled.
    pub(super) enabled: usize,
    /// How many messages are waiting.
    pub(super) waiting: usize,
    unit_start: u64,
    /// Particles that were enabled when the activation unit began, and have neither acted nor been
    /// disabled.
    unit_pending: usize,
}

impl Tally {
    /// The number of steps that had been taken when this activation unit began.
    pub(crate) fn unit_start(&self) -> u64 {
        self.unit_start
    }

    pub(super) fn begin_unit(&mut self) {
        self.unit_start = self.counters.steps;
        self.unit_pending = self.enabled;
    }

    /// One that is enabled between two steps belongs to a unit that has only just begun.
    pub(super) fn enable(&mut self) {
        self.enabled += 1;
        self.unit_pending += usize::from(self.counters.steps == self.unit_start);
    }

    /// For a particle that had been enabled since this many steps were taken.
    #[inline(always)]
    pub(super) fn disable(&mut self, since: u64) {
        self.enabled -= 1;
        self.unit_pending -= usize::from(since <= self.unit_start);
    }

    #[inline(always)]
    pub(super) fn end_step(&mut self) {
        if self.unit_pending == 0 {
            self.counters.activation_units += 1;
            self.begin_unit();
        }
    }
}
