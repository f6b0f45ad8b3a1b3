//! The milestones of an execution.

use std::{ops::RangeInclusive, sync::Arc};

use serde::{Deserialize, Serialize};

use super::{Beat, Trigger, view::Contest};
use crate::{engine::Counters, grid::ParticleId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum EventKind {
    HeadElected,
    GreyLeader,
    TreeDone,
    /// The first particle has begun a round.
    Round,
    /// A comparison has ended in a draw.
    Draw,
    /// A comparison has ended with a winner.
    Win,
    /// The leader of a tree that has lost has taken a parent.
    StepDown,
    Merge,
    /// A particle has left the race, in a protocol with no components.
    Withdrawal,
    /// A particle has become a leader, in a protocol with no components.
    Leader,
    /// A particle has found its place in a shape.
    Retirement,
    /// The perimeter has come within twice the least possible.
    Compressed,
    Silence,
    FailedCheck,
}

impl EventKind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::HeadElected => "Head elected",
            Self::GreyLeader => "Grey leader",
            Self::TreeDone => "Tree done",
            Self::Round => "Round begins",
            Self::Draw => "Comparison drawn",
            Self::Win => "Comparison won",
            Self::StepDown => "Leader steps down",
            Self::Merge => "Merge",
            Self::Withdrawal => "Withdrawal",
            Self::Leader => "Leader",
            Self::Retirement => "Retirement",
            Self::Compressed => "Compressed",
            Self::Silence => "Silence",
            Self::FailedCheck => "Failed check",
        }
    }

    /// Where the paper describes it.
    pub(crate) fn procedure(self) -> &'static str {
        match self {
            Self::HeadElected => "Bazzi–Briones stretch election",
            Self::GreyLeader => "Procedure GreyLE",
            Self::TreeDone => "Procedure TreeConstruction",
            Self::Round => "Procedure CompetitionEdges",
            Self::Draw | Self::Win => "Procedure TreeComparisons",
            Self::StepDown | Self::Merge => "Procedure MergeComponents",
            Self::Silence | Self::Compressed => "Seen by the observer alone",
            Self::FailedCheck => "The observer's checks",
            Self::Withdrawal | Self::Leader | Self::Retirement => "",
        }
    }
}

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

/// Both ends of an edge have compared one pair of labels.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    pub(super) step: u64,
    pub(super) west: ParticleId,
    pub(super) is_first: bool,
}

/// What has happened so far. It is kept apart from the execution, so that checkpoints stay small.
#[derive(Clone, Debug)]
pub(crate) struct Log {
    /// In the order of their steps.
    pub(crate) events: Vec<Event>,
    pub(crate) stages: Vec<Span>,
    /// In the order of their steps. They are few, since each topic is told once.
    pub(crate) beats: Vec<Arc<Beat>>,
    /// In the order of their steps, and no more of them than of events.
    pub(super) pairs: Vec<Pair>,
    /// No more events than this are kept, however long the run.
    pub(crate) room: usize,
}

impl Log {
    /// An event with its sentence, roughly.
    pub(crate) const EVENT_BYTES: usize = 192;

    pub(crate) fn new(room: usize) -> Self {
        Self {
            events: Vec::new(),
            stages: vec![Span { begun: 0, ended: None }],
            beats: Vec::new(),
            pairs: Vec::new(),
            room,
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
        let stages = begun.map(|span| Span { ended: span.ended.filter(|ended| ended.steps <= step), ..*span });
        let beats = self.beats.iter().filter(|beat| beat.step <= step).cloned().collect();
        let pairs = self.pairs.iter().copied().take_while(|pair| pair.step <= step).collect();
        Self { events: self.until(step).to_vec(), stages: stages.collect(), beats, pairs, room: self.room }
    }

    /// The step in which each pair of labels of a comparison was settled, as far as that is known.
    pub(crate) fn pair_steps(&self, contest: &Contest) -> Vec<u64> {
        let later = &self.pairs[self.pairs.partition_point(|pair| pair.step < contest.opened)..];
        let on_edge = later.iter().filter(|pair| pair.west == contest.ends[0]).skip_while(|pair| !pair.is_first);
        on_edge
            .enumerate()
            .take_while(|(place, pair)| *place == 0 || !pair.is_first)
            .map(|(_, pair)| pair.step)
            .collect()
    }

    /// Its memory, roughly.
    pub(crate) fn bytes(&self) -> usize {
        Self::EVENT_BYTES * self.events.len() + size_of_val(&self.pairs[..])
    }

    /// Whether events have had to be left out.
    pub(crate) fn is_full(&self) -> bool {
        self.events.len() >= self.room
    }

    /// Which of these steps set off a trigger; `None` if the log alone cannot tell.
    pub(crate) fn hits(
        &self,
        triggers: &[Trigger],
        steps: RangeInclusive<u64>,
    ) -> Option<impl DoubleEndedIterator<Item = (u64, Trigger)>> {
        let only_events = triggers.iter().all(|trigger| matches!(trigger, Trigger::Event(_)));
        let until = self.until(*steps.end());
        let within = &until[until.partition_point(|event| event.step < *steps.start())..];
        let hit = |event: &Event| {
            let matching = [Trigger::Event(None), Trigger::Event(Some(event.kind))];
            Some((event.step, *triggers.iter().find(|trigger| matching.contains(trigger))?))
        };
        (only_events && !triggers.is_empty() && !self.is_full()).then(|| within.iter().filter_map(hit))
    }
}
