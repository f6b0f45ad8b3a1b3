//! Every schedule of a small scene, by a depth-first search of its configurations.
//!
//! A configuration is known by two independent 64-bit digests, so two of them are taken for one
//! with a probability far below that of a fault in the machine.

use std::{
    collections::{BTreeSet, HashMap, hash_map::Entry},
    time::Duration,
};

use web_time::Instant;

use super::{Case, Progress};
use crate::{
    grid::{Cell, ParticleId},
    history::{Action, Script},
    observe::{Execution, Failure},
    random::Throw,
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

/// A configuration on the path from the start, and the step that is being tried from it.
struct Frame {
    execution: Execution,
    /// Its place among the open configurations.
    place: usize,
    /// Each enabled particle, and whether the step includes it.
    choice: Vec<(ParticleId, bool)>,
    /// How that step's coins fall.
    throws: Vec<Throw>,
    /// The earliest open configuration that it is known to lead back to.
    earliest: usize,
    /// Whether it is silent, or is known to lead to a configuration that does not lead back.
    has_way_out: bool,
}

/// Whether a configuration may yet turn out to lie on a cycle with the path, by Tarjan's algorithm.
#[derive(Clone, Copy)]
enum Mark {
    /// With its place among the open ones.
    Open(u32),
    Closed,
}

impl Frame {
    fn new(execution: Execution, place: usize) -> Self {
        let view = execution.view();
        let enabled = view.network().shape.particles().filter(|&particle| view.wait(particle).is_some());
        Self {
            choice: enabled.map(|particle| (particle, false)).collect(),
            throws: Vec::new(),
            earliest: place,
            has_way_out: view.is_silent(),
            place,
            execution,
        }
    }

    /// Goes on to the next way for the coins to fall, or else to the next step; false after the last.
    fn next_choice(&mut self) -> bool {
        while let Some(Throw { outcome, sides }) = self.throws.pop() {
            if outcome + 1 < sides {
                self.throws.push(Throw { outcome: outcome + 1, sides });
                return true;
            }
        }
        if self.execution.setup().algorithm.is_sequential() {
            // A larger step would be no more than several of these.
            let next = self.choice.iter().position(|&(_, included)| included).map_or(0, |place| place + 1);
            for (place, (_, included)) in self.choice.iter_mut().enumerate() {
                *included = place == next;
            }
            return next < self.choice.len();
        }
        // Counting in binary.
        self.choice.iter_mut().any(|(_, included)| {
            *included = !*included;
            *included
        })
    }

    fn toss(&self) -> Action {
        Action::Toss(self.throws.iter().map(|throw| throw.outcome).collect())
    }

    fn take_step(&mut self) -> Execution {
        let mut next = self.execution.clone();
        self.toss().apply(&mut next);
        next.world.activate(&self.chosen(), &[], None);
        self.throws = next.world.dice().map(|dice| dice.throws().to_vec()).unwrap_or_default();
        next
    }

    fn chosen(&self) -> Vec<ParticleId> {
        self.choice.iter().filter(|(_, included)| *included).map(|&(particle, _)| particle).collect()
    }
}

pub(crate) fn explore(start: Execution, limits: Limits, progress: &Progress) -> Exploration {
    let mut found = Exploration { states: 1, ..Exploration::default() };
    let (frame_bytes, first) = (2 * start.view().bytes(), start.view().configuration());
    // Coins can fall so as to repeat a configuration. Then only a cycle with no way out is a fault.
    let (must_end, may_repeat) = (!start.setup().algorithm.is_endless(), start.setup().algorithm.powers.coins);
    let (mut seen, mut open) = (HashMap::from([(first, Mark::Open(0))]), vec![first]);
    found.silent_states = start.is_silent().into();
    found.failure = start.failures().first().map(|failure| (start.setup().clone().into(), failure.clone()));
    if found.failure.is_some() {
        return found;
    }
    let mut path = vec![Frame::new(start, 0)];
    let (began, mut granted) = (Instant::now(), 0);
    while let Some(frame) = path.last_mut() {
        if !frame.next_choice() {
            let Some(Frame { execution, place, earliest, has_way_out, .. }) = path.pop() else { break };
            if earliest == place {
                if must_end && !has_way_out {
                    let failure =
                        livelock(&execution, "however the coins fall from here, the system never falls silent");
                    found.failure =
                        Some((Case { setup: execution.setup().clone(), script: script_of(&path) }, failure));
                    return found;
                }
                seen.extend(open.drain(place..).map(|key| (key, Mark::Closed)));
            }
            if let Some(parent) = path.last_mut() {
                parent.earliest = parent.earliest.min(earliest);
                parent.has_way_out |= has_way_out;
            }
            continue;
        }
        if progress.is_cancelled() {
            return Exploration { stop: Some(Stop::Interrupt), ..found };
        } else if began.elapsed() > limits.time {
            return Exploration { stop: Some(Stop::Time), ..found };
        }
        let next = frame.take_step();
        found.transitions += 1;
        found.longest_queue = found.longest_queue.max(next.counters().longest_queue);
        let next_key = next.view().configuration();
        let entry = seen.entry(next_key);
        let mut cycle = None;
        if let Entry::Occupied(known) = &entry {
            match *known.get() {
                Mark::Closed => frame.has_way_out = true,
                Mark::Open(place) if may_repeat || !must_end => frame.earliest = frame.earliest.min(place as usize),
                Mark::Open(_) => {
                    cycle = Some(livelock(&next, "the system is back in a configuration that it was in before"))
                }
            }
        }
        if let Some(failure) = next.failures().first().cloned().or(cycle) {
            found.failure = Some((Case { setup: next.setup().clone(), script: script_of(&path) }, failure));
            return found;
        }
        if let Entry::Vacant(unseen) = entry {
            if found.states >= limits.states {
                return Exploration { stop: Some(Stop::States), ..found };
            }
            unseen.insert(Mark::Open(open.len() as u32));
            found.states += 1;
            progress.add(1);
            if next.is_silent() {
                found.silent_states += 1;
                found.winners.extend(next.leaders());
            }
            path.push(Frame::new(next, open.len()));
            open.push(next_key);
            let bytes = seen.len() * ENTRY_BYTES + size_of_val(&open[..]) + path.len() * frame_bytes;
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

fn livelock(execution: &Execution, detail: &str) -> Failure {
    Failure { check: "no-livelock", step: execution.step(), at: None, detail: detail.into() }
}

fn script_of(path: &[Frame]) -> Script {
    let mut script = Vec::new();
    for (step, frame) in (0..).zip(path) {
        let shape = &frame.execution.view().network().shape;
        script.extend((!frame.throws.is_empty()).then(|| (step, frame.toss())));
        script
            .push((step, Action::Activate(frame.chosen().into_iter().map(|particle| shape.cell(particle)).collect())));
    }
    Script(script)
}
