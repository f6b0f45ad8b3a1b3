//! Every schedule of a small scene, by a depth-first search of its configurations.
//!
//! A configuration is known by two independent 64-bit digests, so two of them are taken for one
//! with a probability far below that of a fault in the machine.

use std::{
    collections::{BTreeSet, HashMap, hash_map::Entry},
    time::{Duration, Instant},
};

use super::{Case, Progress};
use crate::{
    engine::Digest,
    grid::{Cell, ParticleId},
    history::{Action, Script},
    observe::{Execution, Failure},
};

/// A configuration in the table, with the table's spare room and its copy while it grows.
const ENTRY_BYTES: usize = 64;

/// How much more memory may be taken before the system is asked again whether it has any.
const STRIDE_BYTES: usize = 8 << 20;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) bytes: usize,
    pub(crate) states: u64,
    pub(crate) time: Duration,
}

/// Why a search ended with no failure and before its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Stop {
    Memory,
    /// The system had less memory than the limit allows.
    SystemMemory,
    States,
    Time,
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

type Key = [Digest; 2];

/// A configuration on the path from the start, and the step that is being tried from it.
struct Frame {
    execution: Execution,
    key: Key,
    /// Each enabled particle, and whether the step includes it.
    choice: Vec<(ParticleId, bool)>,
}

impl Frame {
    fn new(execution: Execution, key: Key) -> Self {
        let view = execution.view();
        let enabled = view.network().shape.particles().filter(|&particle| view.wait(particle).is_some());
        Self { choice: enabled.map(|particle| (particle, false)).collect(), execution, key }
    }

    /// Counts on in binary to the next set that is not empty; false after the last.
    fn next_choice(&mut self) -> bool {
        self.choice.iter_mut().any(|(_, included)| {
            *included = !*included;
            *included
        })
    }

    fn chosen(&self) -> Vec<ParticleId> {
        self.choice.iter().filter(|(_, included)| *included).map(|&(particle, _)| particle).collect()
    }
}

pub(crate) fn explore(start: Execution, limits: Limits, progress: &Progress) -> Exploration {
    let mut found = Exploration { states: 1, ..Exploration::default() };
    let (frame_bytes, first) = (2 * start.view().bytes(), start.view().configuration());
    // Whether each configuration is on the path. To meet such a one again is to close a cycle.
    let mut seen = HashMap::from([(first, true)]);
    let mut path = vec![Frame::new(start, first)];
    let (began, mut granted) = (Instant::now(), 0);
    while let Some(frame) = path.last_mut() {
        if !frame.next_choice() {
            seen.insert(frame.key, false);
            path.pop();
            continue;
        }
        if progress.is_cancelled() {
            return Exploration { stop: Some(Stop::Interrupt), ..found };
        } else if began.elapsed() > limits.time {
            return Exploration { stop: Some(Stop::Time), ..found };
        }
        let mut next = frame.execution.clone();
        next.world.activate(&frame.chosen(), &[], None);
        found.transitions += 1;
        found.longest_queue = found.longest_queue.max(next.counters().longest_queue);
        let next_key = next.view().configuration();
        let entry = seen.entry(next_key);
        let cycle = matches!(&entry, Entry::Occupied(on_path) if *on_path.get()).then(|| Failure {
            check: "no-livelock",
            step: next.step(),
            at: None,
            detail: "the system is back in a configuration that it was in before".into(),
        });
        if let Some(failure) = next.failures().first().cloned().or(cycle) {
            found.failure = Some((Case { setup: next.setup().clone(), script: script_of(&path) }, failure));
            return found;
        }
        if let Entry::Vacant(unseen) = entry {
            if found.states == limits.states {
                return Exploration { stop: Some(Stop::States), ..found };
            }
            unseen.insert(true);
            found.states += 1;
            progress.add(1);
            if next.is_silent() {
                found.silent_states += 1;
                found.winners.extend(next.leaders());
            }
            path.push(Frame::new(next, next_key));
            let bytes = seen.len() * ENTRY_BYTES + path.len() * frame_bytes;
            if bytes > limits.bytes {
                return Exploration { stop: Some(Stop::Memory), ..found };
            }
            if bytes > granted || seen.len() == seen.capacity() || path.len() == path.capacity() {
                granted = bytes + STRIDE_BYTES;
                if seen.try_reserve(1).and(path.try_reserve(1)).is_err()
                    || !has_room(16 * STRIDE_BYTES + 4 * frame_bytes)
                {
                    return Exploration { stop: Some(Stop::SystemMemory), ..found };
                }
            }
        }
    }
    Exploration { complete: true, ..found }
}

/// Copying an execution cannot fail without ending the program, so the search asks beforehand.
fn has_room(bytes: usize) -> bool {
    let mut room = Vec::<u8>::new();
    let is_granted = room.try_reserve_exact(bytes).is_ok();
    // Or the compiler may leave out an allocation that nothing uses.
    std::hint::black_box(room);
    is_granted
}

fn script_of(path: &[Frame]) -> Script {
    let step = |frame: &Frame| {
        let shape = &frame.execution.view().network().shape;
        Action::Activate(frame.chosen().into_iter().map(|particle| shape.cell(particle)).collect())
    };
    Script((0..).zip(path.iter().map(step)).collect())
}
