//! A move by hand. It is given in cells, and turned into the ports that the engine judges.

#[cfg(test)]
mod tests;

use super::Action;
use crate::{
    grid::{Cell, ParticleId, Place},
    observe::view::View,
    protocol::{Half, Move},
};

/// A file's moves are all tried when it is read, so their number is bounded.
pub(crate) const MAX_MOVES: u64 = 10_000;

const TOO_FAR: &str = "and the two cells are not neighbours";

fn half_on(place: Place, cell: Cell) -> Half {
    if cell == place.head {
        Half::Head
    } else {
        Half::Tail
    }
}

impl Action {
    pub(crate) fn is_move(&self) -> bool {
        matches!(
            self,
            Self::Expand(..) | Self::Contract(..) | Self::Handover(..) | Self::Pull(..)
        )
    }

    /// What it means to drag whoever holds one cell onto another. It need not be legal.
    pub(crate) fn of_drag(view: &dyn View, from: Cell, to: Cell) -> Option<Self> {
        let (mover, name) = (view.occupant(from)?, |particle| {
            view.network().shape.cell(particle)
        });
        let is_expanded = |particle| view.place(particle).tail.is_some();
        Some(match view.occupant(to) {
            Some(holder) if holder == mover => Self::Contract(name(mover), to),
            Some(other) if is_expanded(mover) && !is_expanded(other) => {
                let mut halves = [from].into_iter().chain(view.place(mover).cells());
                let given = halves.find(|half| half.distance_to(to) == 1);
                Self::Pull(name(other), given.unwrap_or(from))
            }
            Some(other) if is_expanded(other) => Self::Handover(name(mover), to),
            _ => Self::Expand(name(mover), to),
        })
    }

    /// Who acts in it, and how; `None` if it is no move. The error is a clause that says why it
    /// cannot be made now.
    pub(crate) fn as_move(&self, view: &dyn View) -> Option<Result<(ParticleId, Move), String>> {
        let (&Self::Expand(name, cell)
        | &Self::Contract(name, cell)
        | &Self::Handover(name, cell)
        | &Self::Pull(name, cell)) = self
        else {
            return None;
        };
        let particle = view.network().shape.at(name)?;
        let judge = |(actor, movement)| {
            let why = match view.refusal_of(actor, movement) {
                None if view.has_crashed(actor) => "has crashed",
                None => return Ok((actor, movement)),
                Some(why) => why,
            };
            Err(format!("{} {why}", view.place(actor).head))
        };
        Some(self.in_ports(view, particle, cell).and_then(judge))
    }

    fn in_ports(
        &self,
        view: &dyn View,
        particle: ParticleId,
        cell: Cell,
    ) -> Result<(ParticleId, Move), String> {
        let place = view.place(particle);
        let (head, port) = (place.head, |owner, way| {
            view.network().orientation(owner).port(way)
        });
        if let Self::Contract(..) = self {
            return match place.cells().any(|own| own == cell) || place.tail.is_none() {
                true => Ok((particle, Move::Contract(half_on(place, cell)))),
                false => Err(format!(
                    "{head} tries to contract into {cell}, which is neither of its halves"
                )),
            };
        }
        let way = place.cells().find_map(|own| own.direction_to(cell));
        match (self, view.occupant(cell)) {
            (Self::Pull(..), Some(holder)) => {
                let way = way.ok_or(format!("{cell} tries to pull {head}, {TOO_FAR}"))?;
                Ok((
                    holder,
                    Move::Pull(
                        half_on(view.place(holder), cell),
                        port(holder, way.opposite()),
                    ),
                ))
            }
            (Self::Pull(..), None) => Err(format!("nobody is on {cell} to pull {head}")),
            _ => {
                let port = port(
                    particle,
                    way.ok_or(format!("{head} tries to expand into {cell}, {TOO_FAR}"))?,
                );
                Ok((
                    particle,
                    if let Self::Expand(..) = self {
                        Move::Expand(port)
                    } else {
                        Move::Push(port)
                    },
                ))
            }
        }
    }
}
