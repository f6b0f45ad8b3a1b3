//! Turning one particle's ports into cells: for what it sees, and for the moves that it asks for.

use super::Slot;
use crate::{
    engine::Network,
    grid::{Cell, Orientation, ParticleId, Place, Port, PortSet, Positions},
    protocol::{Half, Move, MovingRules, Neighbour, moving::Surroundings},
};

pub(super) struct Outlook<'a, R: MovingRules> {
    network: &'a Network,
    positions: &'a Positions,
    slots: &'a [Slot<R>],
    me: ParticleId,
    place: Place,
    orientation: Orientation,
}

impl<'a, R: MovingRules> Outlook<'a, R> {
    pub(super) fn new(
        network: &'a Network,
        positions: &'a Positions,
        slots: &'a [Slot<R>],
        me: ParticleId,
    ) -> Self {
        Self {
            network,
            positions,
            slots,
            me,
            place: positions.of(me),
            orientation: network.orientation(me),
        }
    }

    fn cell_at(&self, half: Half, port: Port) -> Option<Cell> {
        let own = if half == Half::Head {
            self.place.head
        } else {
            self.place.tail?
        };
        Some(own.neighbour(self.orientation.direction(port)))
    }

    fn other_at(&self, half: Half, port: Port) -> Option<(ParticleId, Cell)> {
        let cell = self.cell_at(half, port)?;
        Some((
            self.positions.at(cell).filter(|&other| other != self.me)?,
            cell,
        ))
    }

    /// The new places that a move leads to, the one that gives a cell up first; or why it cannot be
    /// made.
    pub(super) fn resolve(&self, movement: Move) -> Result<Vec<(ParticleId, Place)>, &'static str> {
        let Place { head, tail } = self.place;
        let into = |head, from| Place {
            head,
            tail: Some(from),
        };
        match (movement, tail) {
            (Move::Expand(_) | Move::Push(_), Some(_)) => {
                Err("tries to expand, though it is expanded already")
            }
            (Move::Contract(_) | Move::Pull(..), None) => {
                Err("tries to contract, though it is contracted already")
            }
            (Move::Expand(port), None) => match head.neighbour(self.orientation.direction(port)) {
                cell if self.network.obstacles.contains(&cell) => {
                    Err("tries to expand into an obstacle")
                }
                cell if self.positions.at(cell).is_some() => {
                    Err("tries to expand into a cell that is taken")
                }
                cell => Ok(vec![(self.me, into(cell, head))]),
            },
            (Move::Contract(kept), Some(tail)) => Ok(vec![(
                self.me,
                Place::on(if kept == Half::Head { head } else { tail }),
            )]),
            (Move::Push(port), None) => {
                let (other, cell) = self
                    .other_at(Half::Head, port)
                    .ok_or("tries to push where nobody is")?;
                let kept = self.positions.of(other).cells().find(|&own| own != cell);
                Ok(vec![
                    (
                        other,
                        Place::on(kept.ok_or("tries to push a contracted particle")?),
                    ),
                    (self.me, into(cell, head)),
                ])
            }
            (Move::Pull(given, port), Some(tail)) => {
                let (other, cell) = self
                    .other_at(given, port)
                    .ok_or("tries to pull where nobody is")?;
                let (given, kept) = if given == Half::Head {
                    (head, tail)
                } else {
                    (tail, head)
                };
                match self.positions.of(other).tail {
                    Some(_) => Err("tries to pull an expanded particle"),
                    None => Ok(vec![(self.me, Place::on(kept)), (other, into(given, cell))]),
                }
            }
        }
    }
}

fn tail_port(Place { head, tail }: Place, orientation: Orientation) -> Option<Port> {
    head.direction_to(tail?).map(|way| orientation.port(way))
}

impl<R: MovingRules> Surroundings<R::State> for Outlook<'_, R> {
    fn tail(&self) -> Option<Port> {
        tail_port(self.place, self.orientation)
    }

    fn has_mail(&self) -> bool {
        !self.slots[self.me.index()].inbox.is_empty()
    }

    fn occupied(&self) -> PortSet {
        Port::ALL
            .into_iter()
            .filter(|&port| self.other_at(Half::Head, port).is_some())
            .collect()
    }

    fn is_free(&self, port: Port) -> bool {
        let is_free =
            |cell| self.positions.at(cell).is_none() && !self.network.obstacles.contains(&cell);
        self.cell_at(Half::Head, port).is_some_and(is_free)
    }

    fn beside(&self, half: Half, port: Port) -> Option<Neighbour<'_, R::State>> {
        let (who, cell) = self.other_at(half, port)?;
        let place = self.positions.of(who);
        Some(Neighbour {
            state: &self.slots[who.index()].state,
            tail: tail_port(place, self.network.orientation(who)),
            half: if cell == place.head {
                Half::Head
            } else {
                Half::Tail
            },
            port: self
                .network
                .orientation(who)
                .port(self.orientation.direction(port).opposite()),
            who,
        })
    }
}
