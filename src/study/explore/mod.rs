//! Every schedule of a small scene, by a depth-first search of its configurations.
//!
//! A configuration is known by two independent 64-bit digests, so two of them are taken for one
//! with a probability far below that of a fault in the machine.

mod cycles;
mod frame;
#[cfg(test)]
mod tests;
mod tour;

use std::collections::BTreeSet;

use cycles::{Cycles, Key, Reached};
use frame::Frame;

use super::{Case, Progress};
use crate::{
    grid::Cell,
    history::Script,
    observe::{Execution, Failure},
};

/// How much more memory may be taken before the system is asked again whether it has any.
const STRIDE_BYTES: usize = 8 << 20;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) bytes: usize,
    pub(crate) states: u64,
}

/// Why a search ended with no failure and before its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Stop {
    Memory,
    /// The system had less memory than the limit allows.
    SystemMemory,
    States,
    Interrupt,
}

#[derive(Debug, Default)]
pub(crate) struct Exploration {
    /// Every configuration was reached: neither a limit nor a failure ended the search.
    pub(crate) complete: bool,
    pub(crate) stop: Option<Stop>,
    pub(crate) states: u64,
    pub(crate) transitions: u64,
    pub(crate) silent_states: u64,
    pub(crate) longest_queue: usize,
    /// Who is a leader in some silent configuration.
    pub(crate) winners: BTreeSet<Cell>,
    pub(crate) failure: Option<(Case, Failure)>,
}

pub(crate) async fn explore(start: Execution, limits: Limits, progress: &Progress) -> Exploration {
    let mut search = Search {
        limits,
        progress,
        found: Exploration::default(),
        path: Vec::new(),
        path_bytes: 0,
        granted: 0,
        cycles: Cycles::default(),
    };
    match search.run(start).await {
        Ok(failure) => Exploration {
            complete: failure.is_none(),
            failure,
            ..search.found
        },
        Err(stop) => Exploration {
            stop: Some(stop),
            ..search.found
        },
    }
}

struct Search<'a> {
    limits: Limits,
    progress: &'a Progress,
    found: Exploration,
    /// From the start to the configuration whose steps are being tried.
    path: Vec<Frame>,
    path_bytes: usize,
    /// The memory that may be taken before the system is asked again.
    granted: usize,
    cycles: Cycles,
}

impl Search<'_> {
    /// Gives the first failure, if there is one.
    async fn run(&mut self, start: Execution) -> Result<Option<(Case, Failure)>, Stop> {
        let (setup, algorithm) = (start.setup().clone(), &start.setup().algorithm);
        // Coins can fall so as to repeat a configuration. Then only a cycle with no way out is a
        // fault.
        let (must_end, may_repeat) = (!algorithm.is_endless(), algorithm.description.powers.coins);
        let fail = |script, failure| Ok(Some((Case { setup, script }, failure)));
        let failure = start.failures().first().cloned();
        self.enter(start.view().configuration(), start);
        if let Some(failure) = failure {
            return fail(Script::default(), failure);
        }
        while let Some(frame) = self.path.last_mut() {
            if !frame.next_choice() {
                if let Some(trap) = self.leave().filter(|_| must_end) {
                    let detail = "however the coins fall from here, the system never falls silent";
                    return fail(script_of(&self.path), livelock(&trap, detail));
                }
                continue;
            }
            let next = frame.take_step();
            self.pause().await?;
            self.found.transitions += 1;
            self.found.longest_queue = self.found.longest_queue.max(next.counters().longest_queue);
            if let Some(failure) = next.failures().first() {
                return fail(script_of(&self.path), failure.clone());
            }
            let key = next.view().configuration();
            match self.cycles.step_to(key, &self.path) {
                Reached::New => self.go_deeper(key, next)?,
                Reached::FairCycle(depth) if must_end && !may_repeat => {
                    let (tour, mut script) =
                        (self.tour(depth).await?, script_of(&self.path[..depth]));
                    script.0.extend(tour.script.0);
                    let detail = "the system is back in a configuration that it was in before";
                    return fail(script, livelock(&tour.end, detail));
                }
                Reached::Known | Reached::FairCycle(_) => {}
            }
        }
        Ok(None)
    }

    fn go_deeper(&mut self, key: Key, next: Execution) -> Result<(), Stop> {
        if self.found.states >= self.limits.states {
            return Err(Stop::States);
        }
        if self.cycles.is_full() || self.path.len() == self.path.capacity() {
            // What grows may take all that the system has granted.
            self.granted = 0;
            self.cycles
                .grow()
                .and(self.path.try_reserve(1))
                .map_err(|_| Stop::SystemMemory)?;
        }
        self.progress.add(1);
        self.enter(key, next);
        self.check_memory(0)
    }

    fn enter(&mut self, key: Key, execution: Execution) {
        self.found.states += 1;
        if execution.is_silent() {
            self.found.silent_states += 1;
            self.found.winners.extend(execution.leaders());
        }
        self.cycles
            .enter(key, self.path.len(), execution.is_silent());
        let frame = Frame::new(execution);
        self.path_bytes += frame.bytes();
        self.path.push(frame);
    }

    /// Takes the last configuration off the path, and gives it if silence cannot be reached from
    /// it.
    fn leave(&mut self) -> Option<Execution> {
        let frame = self.path.pop()?;
        self.path_bytes -= frame.bytes();
        self.cycles
            .leave(self.path.len())
            .then_some(frame.execution)
    }

    async fn pause(&self) -> Result<(), Stop> {
        if self.progress.goes_on().await {
            Ok(())
        } else {
            Err(Stop::Interrupt)
        }
    }

    /// `besides` is what is held apart from the path and the table.
    fn check_memory(&mut self, besides: usize) -> Result<(), Stop> {
        let bytes = self.cycles.bytes() + self.path_bytes + besides;
        if bytes > self.limits.bytes {
            return Err(Stop::Memory);
        } else if bytes > self.granted {
            self.granted = bytes + STRIDE_BYTES;
            if !has_space(16 * STRIDE_BYTES + 4 * self.path.last().map_or(0, Frame::bytes)) {
                return Err(Stop::SystemMemory);
            }
        }
        Ok(())
    }
}

/// Copying an execution cannot fail without ending the program, so the search asks beforehand.
fn has_space(bytes: usize) -> bool {
    let mut space = Vec::<u8>::new();
    let is_granted = space.try_reserve_exact(bytes).is_ok();
    // Or the compiler may leave out an allocation that nothing uses.
    std::hint::black_box(space);
    is_granted
}

fn livelock(execution: &Execution, detail: &str) -> Failure {
    Failure {
        check: "no-livelock",
        step: execution.step(),
        at: None,
        detail: detail.into(),
    }
}

fn script_of(path: &[Frame]) -> Script {
    Script(path.iter().flat_map(Frame::actions).collect())
}
