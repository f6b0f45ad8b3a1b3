//! A log for ShiViz: each activation with its vector clock. The clocks are the observer's, and
//! start with the log.

use std::{
    collections::{BTreeMap, HashMap},
    io::{self, Write},
    rc::Rc,
};

use super::Tracer;
use crate::{
    grid::{Cell, ParticleId},
    observe::{Execution, view::Activation},
    words::grouped,
};

/// Each particle and each waiting message has a clock with an entry for every particle.
const MAX_PARTICLES: usize = 2000;
/// The first line of a log tells ShiViz how to read the rest.
const PARSER: &str = r"(?<host>\S*) (?<clock>{.*})\n(?<event>.*)";

type Clock = Rc<[u64]>;

pub(super) struct Clocks {
    clocks: Vec<Clock>,
    /// For each receiver, the clocks of what waits for it, by sender and step.
    waiting: HashMap<ParticleId, BTreeMap<(ParticleId, u64), Clock>>,
    /// The clock of the last change that each cell shows.
    marks: HashMap<Cell, Clock>,
}

impl Clocks {
    pub(super) fn new(execution: &Execution) -> Result<Self, String> {
        let particles = execution.setup().scene.particles.len();
        if particles > MAX_PARTICLES {
            let [most, particles] = [MAX_PARTICLES, particles].map(|number| grouped(number as u64));
            return Err(format!(
                "a ShiViz log has room for {most} particles, and this scene has {particles}. \
                 Use --format json"
            ));
        }
        Ok(Self {
            clocks: vec![vec![0; particles].into(); particles],
            waiting: HashMap::new(),
            marks: HashMap::new(),
        })
    }

    fn tick(&mut self, activation: &Activation) -> Clock {
        let (me, mut clock) = (
            activation.particle,
            self.clocks[activation.particle.index()].to_vec(),
        );
        let mut merge = |theirs: &Clock| {
            for (own, &theirs) in clock.iter_mut().zip(theirs.iter()) {
                *own = theirs.max(*own);
            }
        };
        let waiting = self.waiting.entry(me).or_default();
        for theirs in activation
            .consumed
            .iter()
            .filter_map(|(mail, _)| waiting.remove(&(mail.from, mail.sent)))
        {
            merge(&theirs);
        }
        for theirs in activation
            .seen
            .iter()
            .filter_map(|news| self.marks.get(&news.cell))
        {
            merge(theirs);
        }
        clock[me.index()] += 1;
        let clock = Clock::from(clock);
        for &(to, ..) in &activation.sent {
            self.waiting
                .entry(to)
                .or_default()
                .insert((me, activation.step), Rc::clone(&clock));
        }
        self.marks.extend(
            activation
                .marked
                .iter()
                .map(|&cell| (cell, Rc::clone(&clock))),
        );
        self.clocks[me.index()] = Rc::clone(&clock);
        clock
    }
}

impl Tracer for Clocks {
    fn begin(&mut self, out: &mut dyn Write) -> io::Result<()> {
        // The second line would say what parts several runs in one log.
        writeln!(out, "{PARSER}\n")
    }

    fn step(&mut self, execution: &Execution, out: &mut dyn Write) -> io::Result<()> {
        for activation in execution.view().activations() {
            let clock = self.tick(&activation);
            let known = clock.iter().enumerate().filter(|&(_, &ticks)| ticks > 0);
            let entries: Vec<_> = known
                .map(|(particle, ticks)| format!("\"p{particle}\":{ticks}"))
                .collect();
            writeln!(
                out,
                "p{} {{{}}}",
                activation.particle.index(),
                entries.join(", ")
            )?;
            write!(
                out,
                "Step {} at {}",
                activation.step,
                execution.view().network().shape.cell(activation.particle)
            )?;
            for (mail, text) in &activation.consumed {
                write!(out, "; takes “{text}” from p{}", mail.from.index())?;
            }
            for (to, _, text) in &activation.sent {
                write!(out, "; sends “{text}” to p{}", to.index())?;
            }
            for (mover, place) in &activation.moved {
                let action = if place.tail.is_some() {
                    "expands"
                } else {
                    "contracts"
                };
                write!(out, "; p{} {action} into {}", mover.index(), place.head)?;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}
