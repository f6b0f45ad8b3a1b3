//! What has been computed along one branch. All of it can be computed again.

use std::sync::Arc;

use super::{Action, Script, digests::Digests};
use crate::observe::{Execution, Limit, Log, Trigger, view::View};

/// More samples than a timeline has pixels.
const MAX_SAMPLES: usize = 2048;

/// What the timeline plots of one moment.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sample {
    pub(crate) step: u64,
    pub(crate) waiting: usize,
    pub(crate) leaders: usize,
    pub(crate) gauge: Option<u64>,
}

impl Sample {
    pub(crate) fn of(view: &dyn View) -> Self {
        Self {
            step: view.counters().steps,
            waiting: view.waiting(),
            leaders: view.leaders().len(),
            gauge: view.gauge().map(|gauge| gauge.value),
        }
    }
}

/// Comes due at intervals. It counts activations, which cost about the same whatever a step holds.
#[derive(Clone, Copy)]
struct Timer {
    interval: u64,
    due: u64,
}

impl Timer {
    fn new(interval: u64) -> Self {
        Self {
            interval,
            due: interval,
        }
    }

    fn take_if_due(&mut self, activations: u64) -> bool {
        let is_due = activations >= self.due;
        if is_due {
            self.due = activations + self.interval;
        }
        is_due
    }

    /// Halves a list that this timer made, keeping its first entry, and slows to match.
    fn halve<T>(&mut self, list: &mut Vec<T>) {
        *list = list.drain(..).step_by(2).collect();
        self.interval = self.interval.saturating_mul(2);
    }
}

#[derive(Clone)]
pub(super) struct Computed {
    pub(super) frontier: Execution,
    /// In order, beginning with the start, each with its size. Branches share their common ones.
    checkpoints: Vec<(Arc<Execution>, usize)>,
    pub(super) log: Log,
    pub(super) samples: Vec<Sample>,
    pub(super) digests: Digests,
    /// What a protocol file has spent on this branch, on whichever thread.
    pub(super) operations: u64,
    checkpointing: Timer,
    sampling: Timer,
}

impl Computed {
    pub(super) fn new(
        mut start: Execution,
        script: &Script,
        digests: Digests,
        budget: usize,
    ) -> Self {
        // Both look at every particle, so they keep to a small share of the running time.
        let particles = start.view().network().shape.len() as u64;
        let mut log = Log::new(budget / 8 / Log::EVENT_BYTES);
        start.world.log_start(&mut log);
        script.arrive(&mut start, Some(&mut log));
        let mut computed = Self {
            frontier: start,
            checkpoints: Vec::new(),
            log,
            samples: Vec::new(),
            digests,
            operations: 0,
            checkpointing: Timer::new((64 * particles).max(1024)),
            sampling: Timer::new(particles.div_ceil(8)),
        };
        computed.take_checkpoint();
        computed.take_sample();
        computed
    }

    /// Moves the frontier on, recording as it goes.
    pub(super) fn extend(
        &mut self,
        script: &Script,
        limit: Limit,
        triggers: &[Trigger],
    ) -> Option<Trigger> {
        while !limit.stops(self.frontier.view()) {
            let entry = self.digests.next(&self.frontier);
            let activations = limit
                .activations
                .min(self.checkpointing.due)
                .min(self.sampling.due);
            let stop = Limit {
                step: limit.step.min(entry),
                activations,
                ..limit
            };
            let before = self.frontier.view().operations();
            let hit = script.advance(&mut self.frontier, stop, triggers, Some(&mut self.log));
            self.operations += self.frontier.view().operations() - before;
            let (activations, is_over) = (
                self.frontier.counters().activations,
                self.frontier.is_over(),
            );
            if self.frontier.step() == entry || is_over {
                self.digests.record(&self.frontier);
            }
            if self.sampling.take_if_due(activations) || is_over {
                self.take_sample();
            }
            if self.checkpointing.take_if_due(activations) {
                self.take_checkpoint();
                // Back to the timeline, which keeps the budget.
                return hit;
            }
            if hit.is_some() {
                return hit;
            }
        }
        None
    }

    fn take_checkpoint(&mut self) {
        self.checkpoints.push((
            Arc::new(self.frontier.clone()),
            self.frontier.view().bytes(),
        ));
    }

    fn take_sample(&mut self) {
        if self.samples.len() == MAX_SAMPLES {
            self.sampling.halve(&mut self.samples);
        }
        self.samples.push(Sample::of(self.frontier.view()));
    }

    pub(super) fn start(&self) -> Arc<Execution> {
        Arc::clone(&self.checkpoints[0].0)
    }

    /// The latest checkpoint before a step, or else the start.
    pub(super) fn before(&self, step: u64) -> &Execution {
        let after = self
            .checkpoints
            .partition_point(|(checkpoint, _)| checkpoint.step() < step);
        &self.checkpoints[after.saturating_sub(1)].0
    }

    /// The same for a branch that leaves this one by an action at a moment.
    pub(super) fn fork_at(&self, mut moment: Execution, action: &Action) -> Self {
        let (step, activations) = (moment.step(), moment.counters().activations);
        let (mut log, mut digests) = (self.log.prefix(step), self.digests.until(step));
        action.apply(&mut moment, Some(&mut log));
        // A fault changes the moment itself.
        if let Some((_, digest)) = digests.entries.last_mut().filter(|entry| entry.0 == step) {
            *digest = moment.digest();
        }
        let restart = |timer: Timer| Timer {
            due: activations + timer.interval,
            ..timer
        };
        let mut computed = Self {
            frontier: moment,
            operations: 0,
            checkpoints: self
                .checkpoints
                .iter()
                .take_while(|(one, _)| one.step() < step)
                .cloned()
                .collect(),
            log,
            samples: self
                .samples
                .iter()
                .copied()
                .take_while(|sample| sample.step <= step)
                .collect(),
            digests,
            checkpointing: restart(self.checkpointing),
            sampling: restart(self.sampling),
        };
        if step == 0 {
            computed.take_checkpoint();
        }
        computed
    }

    /// The memory of all but the start and the frontier, without which there is no run.
    pub(super) fn bytes(&self) -> usize {
        self.checkpoints[1..]
            .iter()
            .map(|(_, bytes)| bytes)
            .sum::<usize>()
            + self.log.bytes()
    }

    /// Drops every other checkpoint; false if there is none to drop.
    pub(super) fn thin_checkpoints(&mut self) -> bool {
        let has_spare = self.checkpoints.len() > 1;
        if has_spare {
            self.checkpointing.halve(&mut self.checkpoints);
        }
        has_spare
    }

    /// The digests, ending with one of the furthest moment.
    pub(super) fn digests_to_frontier(&self) -> Digests {
        let mut digests = self.digests.clone();
        if digests.last_step() < self.frontier.step() {
            digests.record(&self.frontier);
        }
        digests
    }
}
