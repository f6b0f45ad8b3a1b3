//! Computing a branch's future apart from its timeline, so that another thread can do it.
//!
//! A lookahead only finds out sooner what the timeline would have computed. It never moves the
//! moment on show.

use std::sync::Arc;

use super::{Cursor, Script, Timeline, computed::Computed, seek::Goal};
use crate::observe::{Execution, Limit, Trigger};

/// A run this short is computed before anything asks for it, so that its whole timeline shows at
/// once.
const EAGER: Limit = Limit {
    step: u64::MAX,
    activations: 1 << 21,
    operations: 1 << 23,
};
/// In a larger scene that would not get far, and its copies are dear.
const MAX_EAGER_PARTICLES: usize = 2000;

/// Which branch to compute, and how far.
#[derive(Clone)]
pub(crate) struct Target {
    start: Arc<Execution>,
    script: Script,
    /// Its operations count from the start of the branch.
    limit: Limit,
}

fn without_operations(limit: Limit) -> Limit {
    Limit {
        operations: u64::MAX,
        ..limit
    }
}

fn has_reached(computed: &Computed, limit: Limit) -> bool {
    computed.operations >= limit.operations
        || without_operations(limit).stops(computed.frontier.view())
}

impl PartialEq for Target {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.start, &other.start)
            && self.script == other.script
            && self.limit == other.limit
    }
}

/// A copy of what a branch has computed, which is extended towards a target.
#[derive(Clone)]
pub(crate) struct Lookahead {
    target: Target,
    computed: Computed,
    space: usize,
}

impl Lookahead {
    pub(crate) fn new(run: &Timeline, target: Target) -> Self {
        Self {
            target,
            computed: run.computed().clone(),
            space: run.space(),
        }
    }

    pub(crate) fn is_done(&self) -> bool {
        has_reached(&self.computed, self.target.limit)
    }

    /// Spends about this many activations.
    pub(crate) fn work(&mut self, effort: u64) {
        let Target { script, limit, .. } = &self.target;
        let limit = without_operations(*limit).sliced(self.computed.frontier.view(), effort);
        while !limit.stops(self.computed.frontier.view()) {
            self.computed.extend(script, limit, &[]);
            while self.computed.bytes() > self.space && self.computed.thin_checkpoints() {}
        }
    }
}

impl Timeline {
    /// The step beyond the frontier that the goal waits for, if a lookahead can help with it.
    pub(crate) fn awaited_step(&self) -> Option<u64> {
        let step = match &self.goal {
            Goal::Step { step, .. } => *step,
            // Any other trigger is not in the log, so the timeline has to watch each step itself.
            Goal::Ahead { until, triggers }
                if triggers
                    .iter()
                    .all(|trigger| matches!(trigger, Trigger::Event(_))) =>
            {
                let can_skip = matches!(self.cursor, Cursor::Frontier)
                    && (triggers.is_empty() || !self.log().is_full());
                can_skip.then_some(*until)?
            }
            Goal::Idle | Goal::Ahead { .. } | Goal::Behind(_) => return None,
        };
        (self.end().is_none() && step > self.frontier().step()).then_some(step)
    }

    /// What a lookahead should be computing now, if anything.
    pub(crate) fn lookahead_target(&self, needs_the_end: bool) -> Option<Target> {
        let is_small = self.setup().scene.particles.len() <= MAX_EAGER_PARTICLES;
        let step = if needs_the_end {
            Some(u64::MAX)
        } else {
            self.awaited_step()
        };
        let limit = step.map(Limit::step).or(is_small.then_some(EAGER))?;
        let limit = Limit {
            step: limit.step.min(self.horizon()),
            ..limit
        };
        let target = || Target {
            start: self.computed().start(),
            script: self.script().clone(),
            limit,
        };
        (!has_reached(self.computed(), limit)).then(target)
    }

    /// Takes what a lookahead has found, unless that is of another branch or known already.
    pub(crate) fn adopt(&mut self, lookahead: Lookahead) {
        let Target { start, script, .. } = &lookahead.target;
        let is_of_this_branch =
            Arc::ptr_eq(start, &self.computed().start()) && script == self.script();
        if !is_of_this_branch || lookahead.computed.frontier.step() <= self.frontier().step() {
            return;
        }
        let was_waiting = self.awaited_step().is_some();
        let old = std::mem::replace(self.computed_mut(), lookahead.computed);
        if let Cursor::Frontier = self.cursor {
            self.cursor = Cursor::Replay(old.frontier);
        }
        match self.goal {
            Goal::Ahead {
                until,
                ref triggers,
            } if was_waiting && triggers.is_empty() => self.head_for(until),
            Goal::Ahead {
                until,
                ref triggers,
            } if was_waiting => self.search_ahead(triggers.clone(), until),
            _ => {}
        }
        self.trim();
    }
}
