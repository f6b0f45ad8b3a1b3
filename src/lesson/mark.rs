//! What a stop marks on the canvas.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::cells::{check_neighbours, check_range, particle_on};
use crate::{
    catalogue::common_direction::facts,
    figure::{Note, Target},
    grid::{Cell, ParticleId, Port, Shape},
    observe::view::View,
    words::printable,
};

/// More would only hide the scene, and take long to place.
pub(super) const MAX_MARKS: usize = 200;

/// Each has a note, which may be empty. A particle goes by the cell that it began on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Mark {
    /// Writes a letter on a particle, by which the text can name it.
    Name(Cell, String),
    Cell(Cell, String),
    /// A cell, in red.
    Wrong(Cell, String),
    Port(Cell, usize, String),
    Edge(Cell, Cell, String),
    /// From a sender to a receiver.
    Message(Cell, Cell, String),
    Path(Vec<Cell>, String),
    /// In red.
    OtherPath(Vec<Cell>, String),
    /// Numbers the visits round a particle's tree.
    Tour(Cell, String),
}

pub(super) fn tour_of(view: &dyn View, cell: Cell) -> Result<Vec<ParticleId>, String> {
    facts::tour(view, particle_on(&view.network().shape, cell)?)
        .ok_or_else(|| format!("{cell} is in no whole tree"))
}

impl Mark {
    pub(super) fn cells(&self) -> Vec<Cell> {
        match self {
            Self::Name(cell, _)
            | Self::Cell(cell, _)
            | Self::Wrong(cell, _)
            | Self::Port(cell, ..)
            | Self::Tour(cell, _) => {
                vec![*cell]
            }
            Self::Edge(one, other, _) | Self::Message(one, other, _) => vec![*one, *other],
            Self::Path(cells, _) | Self::OtherPath(cells, _) => cells.clone(),
        }
    }

    pub(super) fn words_mut(&mut self) -> &mut String {
        match self {
            Self::Name(_, words)
            | Self::Cell(_, words)
            | Self::Wrong(_, words)
            | Self::Port(.., words) => words,
            Self::Edge(.., words) | Self::Message(.., words) => words,
            Self::Path(_, words) | Self::OtherPath(_, words) | Self::Tour(_, words) => words,
        }
    }

    /// Whatever can be told without running.
    pub(super) fn check(&self, shape: &Shape) -> Result<(), String> {
        let cells = self.cells();
        check_range(cells.iter().copied())?;
        cells
            .windows(2)
            .try_for_each(|hop| check_neighbours(hop[0], hop[1]))?;
        match self {
            Self::Port(_, port @ 6.., _) => Err(format!("there is no port {port}")),
            Self::Name(cell, _) | Self::Port(cell, ..) | Self::Tour(cell, _) => {
                particle_on(shape, *cell).map(drop)
            }
            Self::Path(..) | Self::OtherPath(..) if cells.len() < 2 => {
                Err("a path needs two cells".into())
            }
            _ => Ok(()),
        }
    }

    /// What it draws at a moment.
    pub(super) fn notes(mut self, view: &dyn View) -> Result<Vec<Note>, String> {
        let words = self.words_mut().chars().map(printable).collect();
        let shape = &view.network().shape;
        let target = match self {
            Self::Name(cell, _) => Target::Named(particle_on(shape, cell)?),
            Self::Cell(cell, _) | Self::Wrong(cell, _) => Target::Cell(cell),
            Self::Port(cell, port, _) => Target::Port(particle_on(shape, cell)?, Port::ALL[port]),
            Self::Edge(one, other, _) => Target::Edge(one, other),
            Self::Message(from, to, _) => {
                waiting(view, from, to).map(|_| Target::Message(from, to))?
            }
            Self::Path(ref cells, _) | Self::OtherPath(ref cells, _) => Target::Path(cells.clone()),
            Self::Tour(cell, _) => {
                return Ok(number_visits(
                    tour_of(view, cell)?
                        .iter()
                        .map(|&one| shape.cell(one))
                        .collect(),
                    words,
                ));
            }
        };
        Ok(vec![Note {
            target,
            words,
            is_wrong: matches!(self, Self::Wrong(..) | Self::OtherPath(..)),
        }])
    }
}

/// The text of the first message that waits from one cell for another.
pub(super) fn waiting(view: &dyn View, from: Cell, to: Cell) -> Result<String, String> {
    let find = |receiver| {
        let place = view
            .inbox(receiver)
            .iter()
            .position(|mail| Some(mail.from) == view.occupant(from))?;
        Some(view.message_text(receiver, place))
    };
    view.occupant(to)
        .and_then(find)
        .ok_or_else(|| format!("no message waits from {from} for {to}"))
}

fn number_visits(tour: Vec<Cell>, words: String) -> Vec<Note> {
    let mut visits: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (number, &cell) in (1..).zip(&tour) {
        visits.entry(cell).or_default().push(format!("{number}"));
    }
    let note = |target, words| Note {
        target,
        words,
        is_wrong: false,
    };
    let numbers = visits
        .into_iter()
        .take(MAX_MARKS)
        .map(|(cell, numbers)| note(Target::Cell(cell), numbers.join(", ")));
    numbers.chain([note(Target::Walk(tour), words)]).collect()
}
