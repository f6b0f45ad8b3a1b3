//! Computing a branch's future apart from its timeline, so that another thread can do it.
//!
//! A scout only finds out sooner what the timeline would have computed. It never moves the moment on show.

use std::sync::Arc;

use super::{Script, Timeline, computed::Computed, seek::Goal};
use crate::observe::{Execution, Limit, Trigger};

/// A run this short is computed unasked, so that its whole timeline shows at once.
const UNASKED: Limit = Limit { step: u64::MAX, activations: 1 << 21 };
/// In a larger scene that would not get far, and its copies are dear.
const MOST_PARTICLES_UNASKED: usize = 2000;

/// Which future is wanted, and how far.
#[derive(Clone)]
pub(crate) struct Mission {
    start: Arc<Execution>,
    script: Script,
    limit: Limit,
}

impl Mission {
    fn has_route_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.start, &other.start) && self.script == other.script
    }
}

impl PartialEq for Mission {
    fn eq(&self, other: &Self) -> bool {
        self.has_route_of(other) && self.limit == other.limit
    }
}

#[derive(Clone)]
pub(crate) struct Scout {
    mission: Mission,
    computed: Computed,
    room: usize,
}

impl Scout {
    pub(crate) fn is_done(&self) -> bool {
        self.mission.limit.stops(self.computed.frontier.view())
    }

    /// Spends about this many activations.
    pub(crate) fn work(&mut self, effort: u64) {
        let Mission { script, limit, .. } = &self.mission;
        let activations = limit.activations.min(self.computed.frontier.counters().activations.saturating_add(effort));
        let limit = Limit { activations, ..*limit };
        while !limit.stops(self.computed.frontier.view()) {
            self.computed.extend(script, limit, &[]);
            while self.computed.bytes() > self.room && self.computed.thin() {}
        }
    }
}

impl Timeline {
    fn mission(&self, limit: Limit) -> Mission {
        let limit = Limit { step: limit.step.min(self.horizon()), ..limit };
        Mission { start: self.computed().start(), script: self.script().clone(), limit }
    }

    /// The step beyond the frontier that the goal waits for, if a scout can help with it.
    pub(crate) fn awaited_step(&self) -> Option<u64> {
        let step = match self.goal.as_ref()? {
            Goal::Step { step, .. } => *step,
            // Any other trigger is not in the log, so the timeline has to watch each step itself.
            Goal::Ahead { until, triggers } if triggers.iter().all(|trigger| matches!(trigger, Trigger::Event(_))) => {
                let can_skip = self.cursor.is_none() && (triggers.is_empty() || !self.log().is_full());
                can_skip.then_some(*until)?
            }
            Goal::Ahead { .. } | Goal::Behind(_) => return None,
        };
        (self.end().is_none() && step > self.frontier().step()).then_some(step)
    }

    /// What a scout should be doing now, if anything.
    pub(crate) fn wanted(&self) -> Option<Mission> {
        let is_small = self.setup().scene.particles.len() <= MOST_PARTICLES_UNASKED;
        let mission = self.mission(self.awaited_step().map(Limit::step).or(is_small.then_some(UNASKED))?);
        (!mission.limit.stops(self.frontier().view())).then_some(mission)
    }

    /// The mission to the end, unless that is known.
    pub(crate) fn rest_of_it(&self) -> Option<Mission> {
        self.end().is_none().then(|| self.mission(Limit::step(u64::MAX)))
    }

    pub(crate) fn send_scout(&self, mission: Mission) -> Scout {
        Scout { mission, computed: self.computed().clone(), room: self.room() }
    }

    /// Takes what a scout has found, unless that is of another branch or known already.
    pub(crate) fn hear(&mut self, scout: Scout) {
        let is_news = scout.computed.frontier.step() > self.frontier().step();
        if !is_news || !scout.mission.has_route_of(&self.mission(scout.mission.limit)) {
            return;
        }
        let was_waiting = self.awaited_step().is_some();
        let old = std::mem::replace(self.computed_mut(), scout.computed);
        self.cursor.get_or_insert(old.frontier);
        match self.goal.take_if(|goal| was_waiting && matches!(goal, Goal::Ahead { .. })) {
            Some(Goal::Ahead { until, triggers }) if triggers.is_empty() => self.head_for(until),
            Some(Goal::Ahead { until, triggers }) => self.search_ahead(triggers, until),
            _ => {}
        }
        self.trim();
    }
}
