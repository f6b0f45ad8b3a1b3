//! One thing that the user does to an execution.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::hand_move::MAX_MOVES;
use crate::{
    engine::Schedule,
    files::suggestion,
    grid::{Cell, ParticleId, Port},
    observe::{Execution, Fault, Log},
    protocol::FieldId,
    words::{count, excerpt, grouped},
};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Action {
    /// Takes the place of the scheduler's next step, as a move does. The others take no time.
    Activate(Vec<Cell>),
    Hold(Vec<Cell>),
    Release(Vec<Cell>),
    Reschedule(Schedule),
    /// The outcomes of the next step's coins, as a search has chosen them.
    Toss(Vec<usize>),
    /// The oldest message at the port that has this number.
    Lose(Cell, usize),
    Crash(Vec<Cell>),
    /// A hold that the bound on waiting does not end. Only `Release` does.
    HoldForEver(Vec<Cell>),
    /// A field by its name, and its value.
    Set(Cell, String, String),
    /// The particle expands into the cell.
    Expand(Cell, Cell),
    /// The particle keeps the half on the cell.
    Contract(Cell, Cell),
    /// A push: the particle expands into the cell, which its holder leaves.
    Handover(Cell, Cell),
    /// The same change, but it is the holder that acts.
    Pull(Cell, Cell),
}

impl Action {
    fn cells(&self) -> &[Cell] {
        match self {
            Self::Activate(cells)
            | Self::Hold(cells)
            | Self::Release(cells)
            | Self::HoldForEver(cells)
            | Self::Crash(cells) => cells,
            Self::Lose(cell, _)
            | Self::Set(cell, ..)
            | Self::Expand(cell, _)
            | Self::Contract(cell, _)
            | Self::Handover(cell, _)
            | Self::Pull(cell, _) => std::slice::from_ref(cell),
            Self::Reschedule(_) | Self::Toss(_) => &[],
        }
    }

    /// The particles of one that can have any number of them.
    pub(crate) fn group(&self) -> Option<&[Cell]> {
        let is_group = matches!(
            self,
            Self::Activate(_)
                | Self::Hold(_)
                | Self::Release(_)
                | Self::HoldForEver(_)
                | Self::Crash(_)
        );
        is_group.then(|| self.cells())
    }

    pub(super) fn regroup(&mut self, new: Vec<Cell>) {
        if let Self::Activate(cells)
        | Self::Hold(cells)
        | Self::Release(cells)
        | Self::HoldForEver(cells)
        | Self::Crash(cells) = self
        {
            *cells = new;
        }
    }

    pub(crate) fn is_step(&self) -> bool {
        matches!(self, Self::Activate(_)) || self.is_move()
    }

    /// The step at which its effect shows, if so many were taken before it.
    pub(crate) fn shows_at(&self, before: u64) -> u64 {
        before.saturating_add(self.is_step().into())
    }

    /// Whether it breaks the model.
    pub(crate) fn is_fault(&self) -> bool {
        matches!(
            self,
            Self::Lose(..) | Self::Crash(_) | Self::HoldForEver(_) | Self::Set(..)
        )
    }

    /// Why it fits no moment of a run, to go after the run's name.
    pub(crate) fn objection(&self, run: &Execution) -> Option<String> {
        let shape = &run.view().network().shape;
        if let Some(cell) = self.cells().iter().find(|&&cell| shape.at(cell).is_none()) {
            return Some(format!("acts on {cell}, where there is no particle"));
        }
        match self {
            Self::Lose(_, port @ 6..) => Some(format!(
                "loses a message at port {port}, and ports go from 0 to 5"
            )),
            Self::Set(_, name, value) => {
                let why = settable(run, name, value).err()?;
                Some(format!("sets `{}`, but that field {why}", excerpt(name)))
            }
            _ if self.is_move() && !run.setup().algorithm.description.is_by_hand => Some(format!(
                "moves a particle by hand, which {} does not allow",
                run.setup().algorithm.name()
            )),
            _ => None,
        }
    }

    /// Why one that has no objection cannot be taken as the next step, as a clause.
    pub(crate) fn refusal(&self, moment: &Execution) -> Option<String> {
        if self.is_move() && moment.step() >= MAX_MOVES {
            return Some(format!(
                "a branch has at most {} moves by hand",
                grouped(MAX_MOVES)
            ));
        }
        self.as_move(moment.view())?.err()
    }

    /// Whom it acts on. For a step, these are the particles that are activated.
    pub(super) fn particles(&self, execution: &Execution) -> Vec<ParticleId> {
        if let Some(movement) = self.as_move(execution.view()) {
            return Vec::from_iter(movement.map(|(actor, _)| actor));
        }
        let shape = &execution.view().network().shape;
        self.cells()
            .iter()
            .filter_map(|&cell| shape.at(cell))
            .collect()
    }

    /// Does what takes no time, of one that has no objection. For a move, that is giving the order.
    pub(crate) fn apply(&self, execution: &mut Execution, log: Option<&mut Log>) {
        if let Some(Ok((actor, movement))) = self.as_move(execution.view()) {
            return execution.world.order(actor, Some(movement));
        }
        let particles = self.particles(execution);
        let (description, world) = (
            execution.setup().algorithm.description.clone(),
            &mut execution.world,
        );
        match self {
            Self::Activate(_)
            | Self::Expand(..)
            | Self::Contract(..)
            | Self::Handover(..)
            | Self::Pull(..) => {}
            Self::Hold(_) => world.hold(&particles, true),
            Self::Release(_) => world.hold(&particles, false),
            Self::Reschedule(schedule) => world.reschedule(schedule.clone()),
            Self::Toss(outcomes) => {
                if let Some(dice) = world.dice() {
                    dice.load(outcomes.clone());
                }
            }
            Self::Lose(_, port) => {
                world.break_model(Fault::Lose(particles[0], Port::ALL[*port]), log)
            }
            Self::Crash(_) => world.break_model(Fault::Crash(&particles), log),
            Self::HoldForEver(_) => world.break_model(Fault::HoldForEver(&particles), log),
            Self::Set(_, name, value) => {
                if let Some(field) = description.field_named(name) {
                    world.break_model(Fault::Set(particles[0], field, value), log);
                }
            }
        }
    }

    /// Takes back the order that [`Action::apply`] has given.
    pub(super) fn withdraw(&self, execution: &mut Execution) {
        if let Some(Ok((actor, _))) = self.as_move(execution.view()) {
            execution.world.order(actor, None);
        }
    }

    /// Does all of it at once, its step too.
    pub(crate) fn perform(&self, execution: &mut Execution) {
        self.apply(execution, None);
        if self.is_step() {
            let particles = self.particles(execution);
            execution.world.activate(&particles, &[], None);
        }
    }
}

/// As an entry of a list. A move names no particle, whose first cell would be no help.
impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let who = match self.cells() {
            [one] => one.to_string(),
            [one, other] => format!("{one} and {other}"),
            many => count(many.len(), "particle"),
        };
        match self {
            Self::Activate(_) => write!(f, "Activate {who}"),
            Self::Hold(_) => write!(f, "Hold {who} back"),
            Self::HoldForEver(_) => write!(f, "Hold {who} for ever"),
            Self::Release(_) => write!(f, "Release {who}"),
            Self::Reschedule(schedule) => write!(
                f,
                "Change to {}, seed {}",
                schedule.scheduler.name(),
                schedule.seed
            ),
            Self::Toss(_) => write!(f, "Fix the coins"),
            Self::Lose(_, port) => write!(f, "Lose a message at port {port} of {who}"),
            Self::Crash(_) => write!(f, "Crash {who}"),
            Self::Set(_, name, value) => {
                write!(f, "Set {} of {who} to {}", excerpt(name), excerpt(value))
            }
            Self::Expand(_, cell) => write!(f, "Expand into {cell}"),
            Self::Contract(_, cell) => write!(f, "Contract into {cell}"),
            Self::Handover(_, cell) => write!(f, "Push into {cell}"),
            Self::Pull(_, cell) => write!(f, "Pull into {cell}"),
        }
    }
}

/// The field of this name, if it can be given this value.
fn settable(run: &Execution, name: &str, value: &str) -> Result<FieldId, String> {
    let (view, description) = (run.view(), &run.setup().algorithm.description);
    let is_settable = |&field: &FieldId| view.values(field).is_some();
    let Some(field) = description.field_named(name).filter(is_settable) else {
        let others: Vec<_> = description
            .fields()
            .filter(|(field, _)| is_settable(field))
            .map(|(_, field)| field.spelling.as_str())
            .collect();
        return Err(match others[..] {
            [] => format!("cannot be set, nor can any other of {}", description.name),
            _ => {
                let advice = suggestion(name, others);
                format!(
                    "is not one that can be set. {}",
                    advice.trim_end_matches('.')
                )
            }
        });
    };
    view.refusal(field, value).map_or(Ok(field), Err)
}
