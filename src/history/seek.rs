//! Going to a step, or to where something happens, in slices so that a window stays responsive.

use std::{mem, ops::RangeInclusive};

use super::{Cursor, Timeline};
use crate::observe::{Execution, Limit, Trigger};

/// How a goal ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Arrival {
    Reached,
    Hit(Trigger),
}

/// What [`Timeline::work`] is doing. Either search turns into `Step` once it knows the step, and
/// that into `Idle`.
pub(super) enum Goal {
    Idle,
    Step {
        step: u64,
        arrival: Arrival,
        keeps_copies: bool,
    },
    Ahead {
        until: u64,
        triggers: Vec<Trigger>,
    },
    Behind(Search),
}

/// An execution cannot run backwards, so this replays the stretches between checkpoints from the
/// latest to the earliest, and takes the last hit in the first that has one.
pub(super) struct Search {
    triggers: Vec<Trigger>,
    /// The steps still to be looked at, both included.
    earliest: u64,
    latest: u64,
    /// Where to go if nothing is found.
    otherwise: u64,
    /// The stretch under way, and the step that it began at.
    replay: Execution,
    began: u64,
    last_hit: Option<(u64, Trigger)>,
}

impl Timeline {
    pub(crate) fn head_for(&mut self, step: u64) {
        self.set_step_goal(step, Arrival::Reached);
    }

    fn set_step_goal(&mut self, step: u64, arrival: Arrival) {
        self.goal = Goal::Step {
            step,
            arrival,
            keeps_copies: step < self.step(),
        };
    }

    /// Heads for the next step that sets off a trigger, or else for `until`.
    pub(crate) fn search_ahead(&mut self, triggers: Vec<Trigger>, until: u64) {
        let known = until.min(self.frontier().step());
        let logged = self
            .log()
            .hits(&triggers, self.step() + 1..=known)
            .map(|mut hits| hits.next());
        match logged {
            Some(Some((step, trigger))) => self.set_step_goal(step, Arrival::Hit(trigger)),
            Some(None) if known == until => self.head_for(until),
            Some(None) => {
                (self.cursor, self.goal) = (Cursor::Frontier, Goal::Ahead { until, triggers })
            }
            None => self.goal = Goal::Ahead { until, triggers },
        }
    }

    /// Heads for the last of these steps that sets off a trigger, or else for `otherwise`.
    pub(crate) fn search_behind(
        &mut self,
        triggers: Vec<Trigger>,
        steps: RangeInclusive<u64>,
        otherwise: u64,
    ) {
        let (earliest, latest) = ((*steps.start()).max(1), *steps.end());
        let logged = self
            .log()
            .hits(&triggers, steps)
            .map(|mut hits| hits.next_back());
        match logged {
            Some(Some((step, trigger))) => self.set_step_goal(step, Arrival::Hit(trigger)),
            None if !triggers.is_empty() => {
                self.begin_stretch(triggers, earliest, latest, otherwise)
            }
            _ => self.head_for(otherwise),
        }
    }

    pub(crate) fn is_busy(&self) -> bool {
        !matches!(self.goal, Goal::Idle)
    }

    /// The step that it is heading for, if that is known.
    pub(crate) fn destination(&self) -> Option<u64> {
        match self.goal {
            Goal::Idle => Some(self.step()),
            Goal::Step { step, .. } => Some(step.min(self.last_allowed())),
            Goal::Ahead { .. } | Goal::Behind(_) => None,
        }
    }

    /// Works until the goal is met.
    pub(crate) fn finish(&mut self) -> Arrival {
        loop {
            if let Some(arrival) = self.work(1 << 20) {
                return arrival;
            }
        }
    }

    /// Spends about this many activations on the goal, and says how it ended if it has.
    pub(crate) fn work(&mut self, effort: u64) -> Option<Arrival> {
        match mem::replace(&mut self.goal, Goal::Idle) {
            Goal::Idle => return Some(Arrival::Reached),
            Goal::Step {
                step,
                arrival,
                keeps_copies,
            } => {
                if self.approach(step, keeps_copies, effort) {
                    let (step, branch) = (self.step(), &mut self.branches[self.current]);
                    branch.seen = branch.seen.max(step);
                    return Some(arrival);
                }
                self.goal = Goal::Step {
                    step,
                    arrival,
                    keeps_copies,
                };
            }
            Goal::Ahead { until, triggers } => match self.run(until, &triggers, effort) {
                Some(trigger) => self.set_step_goal(self.step(), Arrival::Hit(trigger)),
                None if self.step() >= until || self.is_at_end() => self.head_for(self.step()),
                None => self.goal = Goal::Ahead { until, triggers },
            },
            Goal::Behind(search) => self.replay_stretch(search, effort),
        }
        None
    }

    /// Computes more of the future, without moving the moment on show. It goes no further than the
    /// next checkpoint.
    pub(crate) fn compute_ahead(&mut self, effort: u64) {
        if self.end().is_none() {
            let shown = match mem::replace(&mut self.cursor, Cursor::Frontier) {
                Cursor::Frontier => self.frontier().clone(),
                Cursor::Replay(copy) => copy,
            };
            self.run(u64::MAX, &[], effort);
            self.cursor = Cursor::Replay(shown);
        }
    }

    /// Computes some more, and says whether it is at the end. Going to the end by seeking would
    /// take the last step twice, to show what it did; with no checkpoint that is the whole run
    /// twice.
    pub(crate) fn run_on(&mut self, effort: u64) -> bool {
        (self.cursor, self.goal) = (Cursor::Frontier, Goal::Idle);
        self.run(u64::MAX, &[], effort);
        self.is_at_end()
    }

    /// The same as far as a step or a trigger. It gives `None` while there is more to do.
    pub(crate) fn run_on_until(
        &mut self,
        until: u64,
        triggers: &[Trigger],
        effort: u64,
    ) -> Option<Arrival> {
        (self.cursor, self.goal) = (Cursor::Frontier, Goal::Idle);
        let hit = self.run(until, triggers, effort).map(Arrival::Hit);
        hit.or((self.step() >= until || self.is_at_end()).then_some(Arrival::Reached))
    }

    pub(super) fn last_allowed(&self) -> u64 {
        self.end().unwrap_or(self.horizon())
    }

    /// Runs on from the moment on show.
    fn run(&mut self, until: u64, triggers: &[Trigger], effort: u64) -> Option<Trigger> {
        if self.step() == self.frontier().step() {
            self.cursor = Cursor::Frontier;
        }
        let limit = Limit::step(until.min(self.horizon())).sliced(self.view(), effort);
        let branch = &mut self.branches[self.current];
        if let Cursor::Replay(copy) = &mut self.cursor {
            let limit = Limit {
                step: until.min(branch.state.computed().frontier.step()),
                ..limit
            };
            return branch.script.advance(copy, limit, triggers, None);
        }
        let hit = branch
            .state
            .computed_mut()
            .extend(&branch.script, limit, triggers);
        self.trim();
        hit
    }

    /// The latest copy from before a step, or the start.
    pub(super) fn copy_before(&self, step: u64) -> &Execution {
        let copies = self
            .nearby_copies
            .iter()
            .chain([self.frontier()])
            .filter(|copy| copy.step() < step);
        copies.fold(self.computed().before(step), |best, copy| {
            if copy.step() > best.step() {
                copy
            } else {
                best
            }
        })
    }

    /// Comes nearer to a step, and says whether it is there. The step itself is always taken
    /// afresh unless it was traced, so that what it did can be shown.
    fn approach(&mut self, step: u64, keeps_copies: bool, effort: u64) -> bool {
        let step = step.min(self.last_allowed());
        let is_there = |execution: &Execution| {
            execution.step() == step && execution.view().activated().is_some()
        };
        if is_there(self.execution()) {
            return true;
        }
        if self.frontier().step() < step || is_there(self.frontier()) {
            self.cursor = Cursor::Frontier;
        } else if !(self.copy_before(step).step()..step).contains(&self.step()) {
            self.cursor = Cursor::Replay(self.copy_before(step).clone());
            self.nearby_copies.retain(|copy| copy.step() < step);
        }
        // A copy is worth keeping if replaying from it costs more than copying it.
        let (counters, view) = (self.frontier().counters(), self.view());
        let worth = 64
            + 2 * view.network().shape.len() as u64 * counters.steps / counters.activations.max(1);
        let distance = step - self.step();
        let stop = if keeps_copies && distance > worth {
            step - distance / 2
        } else {
            step
        };
        self.run(stop, &[], effort);
        if stop < step && self.step() == stop {
            self.keep_nearby_copy();
        }
        is_there(self.execution())
    }

    fn keep_nearby_copy(&mut self) {
        self.nearby_copies.push(self.execution().clone());
        let mut space = self.budget / 8;
        let fits = |copy: &&Execution| {
            space
                .checked_sub(copy.view().bytes())
                .map(|left| space = left)
                .is_some()
        };
        let kept = self
            .nearby_copies
            .iter()
            .rev()
            .take(32)
            .take_while(fits)
            .count();
        self.nearby_copies.drain(..self.nearby_copies.len() - kept);
    }

    fn begin_stretch(
        &mut self,
        triggers: Vec<Trigger>,
        earliest: u64,
        latest: u64,
        otherwise: u64,
    ) {
        if latest < earliest {
            return self.head_for(otherwise);
        }
        let replay = self.copy_before(latest).clone();
        let began = replay.step();
        self.goal = Goal::Behind(Search {
            triggers,
            earliest,
            latest,
            otherwise,
            replay,
            began,
            last_hit: None,
        });
    }

    fn replay_stretch(&mut self, mut search: Search, effort: u64) {
        let replay = &mut search.replay;
        let limit = Limit::step(search.latest).sliced(replay.view(), effort);
        while let Some(trigger) = self.script().advance(replay, limit, &search.triggers, None) {
            search.last_hit =
                Some((replay.step(), trigger)).filter(|&(step, _)| step >= search.earliest);
        }
        match search.last_hit {
            _ if replay.step() < search.latest && !replay.is_over() => {
                self.goal = Goal::Behind(search)
            }
            Some((step, trigger)) => self.set_step_goal(step, Arrival::Hit(trigger)),
            None => self.begin_stretch(
                search.triggers,
                search.earliest,
                search.began,
                search.otherwise,
            ),
        }
    }
}
