//! The log of an execution: its events, its stages and its story.

use std::{ops::RangeInclusive, sync::Arc};

use super::{EventKind, Remark, Trigger};
use crate::{engine::Counters, grid::ParticleId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Event {
    pub(crate) step: u64,
    pub(crate) kind: EventKind,
    /// Where it happened; for a comparison that was won, the winner's end.
    pub(crate) particle: Option<ParticleId>,
    pub(crate) text: String,
}

/// One stage of an execution. Stages overlap, since components need not be in the same one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    /// The step in which the first particle entered it.
    pub(crate) begun: u64,
    /// The counters when the last particle left it.
    pub(crate) ended: Option<Counters>,
}

/// A small advance at one particle, such as a pair of labels compared. There are too many of these
/// to be events.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tick {
    pub(super) step: u64,
    pub(super) particle: ParticleId,
    /// It begins a new series.
    pub(super) is_first: bool,
}

/// What has happened so far. It is kept apart from the execution, so that checkpoints stay small.
#[derive(Clone, Debug)]
pub(crate) struct Log {
    /// In the order of their steps.
    pub(crate) events: Vec<Event>,
    pub(crate) stages: Vec<Span>,
    /// In the order of their steps. They are few, since each topic is told once.
    pub(crate) remarks: Vec<Arc<Remark>>,
    /// In the order of their steps, and no more of them than of events.
    pub(super) ticks: Vec<Tick>,
    /// No more events than this are kept, however long the run.
    pub(crate) capacity: usize,
}

impl Log {
    /// An event with its sentence, roughly.
    pub(crate) const EVENT_BYTES: usize = 192;

    pub(crate) fn new(capacity: usize) -> Self {
        Self {
            events: Vec::new(),
            stages: vec![Span {
                begun: 0,
                ended: None,
            }],
            remarks: Vec::new(),
            ticks: Vec::new(),
            capacity,
        }
    }

    /// The events up to and including a step.
    pub(crate) fn until(&self, step: u64) -> &[Event] {
        &self.events[..self.events.partition_point(|event| event.step <= step)]
    }

    /// The events of one step.
    pub(crate) fn at(&self, step: u64) -> &[Event] {
        let until = self.until(step);
        &until[until.partition_point(|event| event.step < step)..]
    }

    /// The log as it was after a step.
    pub(crate) fn prefix(&self, step: u64) -> Self {
        let begun = self.stages.iter().filter(|span| span.begun <= step);
        let stages = begun.map(|span| Span {
            ended: span.ended.filter(|ended| ended.steps <= step),
            ..*span
        });
        let remarks = self
            .remarks
            .iter()
            .filter(|remark| remark.step <= step)
            .cloned()
            .collect();
        let ticks = self
            .ticks
            .iter()
            .copied()
            .take_while(|tick| tick.step <= step)
            .collect();
        Self {
            events: self.until(step).to_vec(),
            stages: stages.collect(),
            remarks,
            ticks,
            capacity: self.capacity,
        }
    }

    /// The steps of a particle's first series of ticks since a step, as far as they are known.
    pub(crate) fn tick_steps(&self, particle: ParticleId, since: u64) -> Vec<u64> {
        let later = &self.ticks[self.ticks.partition_point(|tick| tick.step < since)..];
        let own = later
            .iter()
            .filter(|tick| tick.particle == particle)
            .skip_while(|tick| !tick.is_first);
        own.enumerate()
            .take_while(|(place, tick)| *place == 0 || !tick.is_first)
            .map(|(_, tick)| tick.step)
            .collect()
    }

    /// Its memory, roughly.
    pub(crate) fn bytes(&self) -> usize {
        Self::EVENT_BYTES * self.events.len() + size_of_val(&self.ticks[..])
    }

    /// Whether events have had to be left out.
    pub(crate) fn is_full(&self) -> bool {
        self.events.len() >= self.capacity
    }

    /// Which of these steps set off a trigger; `None` if the log alone cannot tell.
    pub(crate) fn hits(
        &self,
        triggers: &[Trigger],
        steps: RangeInclusive<u64>,
    ) -> Option<impl DoubleEndedIterator<Item = (u64, Trigger)>> {
        let only_events = triggers
            .iter()
            .all(|trigger| matches!(trigger, Trigger::Event(_)));
        let until = self.until(*steps.end());
        let within = &until[until.partition_point(|event| event.step < *steps.start())..];
        let hit = |event: &Event| {
            let matching = [Trigger::Event(None), Trigger::Event(Some(event.kind))];
            Some((
                event.step,
                triggers
                    .iter()
                    .find(|trigger| matching.contains(trigger))?
                    .clone(),
            ))
        };
        (only_events && !triggers.is_empty() && !self.is_full())
            .then(|| within.iter().filter_map(hit))
    }
}
