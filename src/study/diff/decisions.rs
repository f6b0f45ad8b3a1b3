//! All that each particle of a run decides: its roles, its parents and its events.

use std::{borrow::Cow, collections::BTreeMap};

use super::Side;
use crate::{
    grid::{Cell, Direction, ParticleId},
    observe::{EventKind, Execution, Limit, Log, Sign, Trigger},
    protocol::Role,
    study::Progress,
};

/// A run that never ends may never stop deciding.
const MOST: usize = 2_000_000;

/// Decisions of one topic are compared in their order. Between topics the order is only timing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Topic {
    Role,
    Parent,
    Event(&'static str),
}

#[derive(Clone, PartialEq)]
pub(super) enum Choice {
    Role(Cow<'static, str>),
    /// Not a port, since two runs may number those differently.
    Parent(Option<Direction>),
    Event(&'static str),
}

pub(super) struct Decision {
    pub(super) choice: Choice,
    pub(super) step: u64,
    /// Where the particle stood.
    head: Cell,
}

impl Decision {
    /// To follow the particle's name.
    pub(super) fn predicate(&self) -> String {
        match &self.choice {
            Choice::Role(role) => format!("takes the role “{role}”"),
            Choice::Parent(Some(way)) => {
                format!("takes {} as its parent", self.head.neighbour(*way))
            }
            Choice::Parent(None) => "gives up its parent".into(),
            Choice::Event(name) => format!("has the event “{name}”"),
        }
    }
}

#[derive(Default)]
pub(super) struct Decisions {
    /// A particle is named by the cell that it began on.
    pub(super) lists: BTreeMap<(Cell, Topic), Vec<Decision>>,
    count: usize,
    /// How far the run has been followed.
    pub(super) last_step: u64,
    /// Nothing is left to decide after that.
    pub(super) is_over: bool,
}

impl Decisions {
    /// Of events, only those that both runs can have are taken.
    pub(super) async fn of(side: &Side, other: &Side, progress: &Progress) -> Self {
        let (mut all, mut run) = (Self::default(), side.start.clone());
        let particles = run.view().network().shape.len();
        let mut standings = vec![
            [
                Choice::Role(Role::Undecided.word().into()),
                Choice::Parent(None)
            ];
            particles
        ];
        let mut log = Log::new(64 + 8 * particles);
        let known = &other.start.setup().algorithm.description.events;
        // Who is the first to begin a stage is only timing.
        let is_decision = |kind: EventKind| {
            !kind.concerns_all()
                && kind.sign != Sign::Bar
                && known.iter().any(|one| one.name == kind.name)
        };
        all.note_standings(&run, &mut standings);
        while !Limit::step(side.horizon).stops(run.view())
            && all.count < MOST
            && progress.goes_on().await
        {
            // A fault may set a role.
            let until = side.horizon.min(side.script.next_after(run.step()));
            let (limit, before) = (
                Limit::step(until).sliced(run.view(), Progress::SLICE),
                run.step(),
            );
            let triggers = [Trigger::Decision, Trigger::Event(None)];
            side.script
                .advance(&mut run, limit, &triggers, Some(&mut log));
            all.note_standings(&run, &mut standings);
            for event in log.events.drain(..).filter(|event| is_decision(event.kind)) {
                if let Some(particle) = event.particle {
                    all.add(&run, particle, Choice::Event(event.kind.name));
                }
            }
            progress.add(run.step() - before);
        }
        Self {
            last_step: run.step(),
            is_over: run.is_over(),
            ..all
        }
    }

    fn note_standings(&mut self, run: &Execution, standings: &mut [[Choice; 2]]) {
        let (view, network) = (run.view(), run.view().network());
        for (particle, standing) in network.shape.particles().zip(standings) {
            let way = view
                .parent(particle)
                .map(|port| network.orientation(particle).direction(port));
            for (old, new) in standing
                .iter_mut()
                .zip([Choice::Role(view.role_word(particle)), Choice::Parent(way)])
            {
                if *old != new {
                    old.clone_from(&new);
                    self.add(run, particle, new);
                }
            }
        }
    }

    fn add(&mut self, run: &Execution, particle: ParticleId, choice: Choice) {
        let topic = match choice {
            Choice::Role(_) => Topic::Role,
            Choice::Parent(_) => Topic::Parent,
            Choice::Event(name) => Topic::Event(name),
        };
        let (name, head) = (
            run.view().network().shape.cell(particle),
            run.view().place(particle).head,
        );
        self.lists.entry((name, topic)).or_default().push(Decision {
            choice,
            step: run.step(),
            head,
        });
        self.count += 1;
    }
}
