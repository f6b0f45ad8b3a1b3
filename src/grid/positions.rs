//! Where particles are, once they can move.

use std::collections::{HashMap, HashSet, VecDeque};

use foldhash::fast::FixedState;

use super::{Cell, Direction, Orientation, ParticleId, Port, Shape};

/// Cells are looked up many times for each particle and each move, which the standard hasher would
/// make slow. These are only ever looked up, so their order cannot reach a run.
pub(crate) type CellMap<T> = HashMap<Cell, T, FixedState>;
pub(crate) type CellSet = HashSet<Cell, FixedState>;

/// The one or two cells of a particle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    /// The cell that it entered last.
    pub(crate) head: Cell,
    /// `None` while it is contracted.
    pub(crate) tail: Option<Cell>,
}

impl Place {
    pub(crate) fn on(head: Cell) -> Self {
        Self { head, tail: None }
    }

    pub(crate) fn cells(self) -> impl Iterator<Item = Cell> + Clone {
        [self.head].into_iter().chain(self.tail)
    }

    /// The cell that it held before its expansion.
    pub(crate) fn rear(self) -> Cell {
        self.tail.unwrap_or(self.head)
    }

    /// Its six or ten ports in the order of their numbers, each as the cell that it is on and the
    /// way that it faces.
    ///
    /// They run round its outline in its own sense of turning. Port 0 faces the way of its compass;
    /// if both halves have such a port, it is the one whose far cell touches only that half.
    pub(crate) fn ports(self, orientation: Orientation) -> Vec<(Cell, Direction)> {
        let far = |(half, port): (Cell, Port)| half.neighbour(orientation.direction(port));
        let other = |half| self.cells().find(|&own| own != half);
        let is_first = |&(half, port): &_| {
            other(half).is_none_or(|other| far((half, port)).distance_to(other) == 2)
        };
        let first = self.cells().map(|half| (half, Port::ALL[0])).find(is_first);
        let next = |&(half, port): &(Cell, Port)| match other(half) {
            // Past the neck, the next port leads to the same cell from the other half.
            Some(other) if far((half, port.plus(1))) == other => Some((other, port.plus(-1))),
            _ => Some((half, port.plus(1))),
        };
        let round =
            std::iter::successors(first, next).take(if self.tail.is_some() { 10 } else { 6 });
        round
            .map(|(half, port)| (half, orientation.direction(port)))
            .collect()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Positions {
    places: Vec<Place>,
    occupants: CellMap<ParticleId>,
    /// The cells furthest West, East, South and North that have ever been held.
    reach: [Cell; 4],
    is_reach_fixed: bool,
}

impl Positions {
    pub(crate) fn new(shape: &Shape) -> Self {
        let places: Vec<_> = shape
            .particles()
            .map(|particle| Place::on(shape.cell(particle)))
            .collect();
        let reach = [places.first().map_or(Cell::ORIGIN, |first| first.head); 4];
        let mut positions = Self {
            places,
            occupants: CellMap::default(),
            reach,
            is_reach_fixed: false,
        };
        for particle in shape.particles() {
            positions.enter(particle);
        }
        positions
    }

    pub(crate) fn of(&self, particle: ParticleId) -> Place {
        self.places[particle.index()]
    }

    pub(crate) fn all(&self) -> &[Place] {
        &self.places
    }

    #[inline]
    pub(crate) fn at(&self, cell: Cell) -> Option<ParticleId> {
        self.occupants.get(&cell).copied()
    }

    /// Every cell that is held.
    pub(crate) fn shape(&self) -> Shape {
        Shape::new(self.places.iter().flat_map(|place| place.cells()))
    }

    pub(crate) fn reach(&self) -> [Cell; 4] {
        self.reach
    }

    /// Leaves later moves out of the reach, so that a view which is fitted to it does not chase
    /// strays.
    pub(crate) fn fix_reach(&mut self) {
        self.is_reach_fixed = true;
    }

    /// In a handover, the one that gives a cell up must move first.
    pub(crate) fn put(&mut self, particle: ParticleId, place: Place) {
        for cell in self.of(particle).cells() {
            self.occupants.remove(&cell);
        }
        self.places[particle.index()] = place;
        self.enter(particle);
    }

    fn enter(&mut self, particle: ParticleId) {
        for cell in self.of(particle).cells() {
            self.occupants.insert(cell, particle);
            if self.is_reach_fixed {
                continue;
            }
            let keys: [fn(Cell) -> i32; 4] = [|cell| -cell.x(), Cell::x, |cell| -cell.y(), Cell::y];
            for (furthest, key) in self.reach.iter_mut().zip(keys) {
                *furthest = std::cmp::max_by_key(cell, *furthest, |&cell| key(cell));
            }
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.places[..])
            + self.occupants.capacity() * (1 + size_of::<(Cell, ParticleId)>())
    }
}

impl Cell {
    /// Whether the held cells round this one are still joined to each other without it. If they lie
    /// in one arc, as they nearly always do, that takes no search.
    pub(crate) fn leaves_joined(self, is_held: impl Fn(Self) -> bool) -> bool {
        let around = self.neighbours();
        let held = around.map(&is_held);
        let mut arcs: Vec<_> = (0..6)
            .filter(|&way| held[way] && !held[(way + 1) % 6])
            .map(|way| around[way])
            .collect();
        let mut waiting = VecDeque::from_iter(arcs.pop());
        let mut seen = CellSet::default();
        while let Some(cell) = waiting.pop_front().filter(|_| !arcs.is_empty()) {
            arcs.retain(|&arc| arc != cell);
            waiting.extend(
                cell.neighbours()
                    .into_iter()
                    .filter(|&next| next != self && is_held(next) && seen.insert(next)),
            );
        }
        arcs.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::Chirality;

    /// For a tail in each of the particle's own directions, the half and the direction of ports 0
    /// to 9, as AmoebotSim has them.
    const TEN_PORTS: [&str; 6] = [
        "T0 T1 T2 H1 H2 H3 H4 H5 T4 T5",
        "T0 T1 T2 T3 H2 H3 H4 H5 H0 T5",
        "H0 H1 T0 T1 T2 T3 T4 H3 H4 H5",
        "H0 H1 H2 T1 T2 T3 T4 T5 H4 H5",
        "H0 H1 H2 H3 T2 T3 T4 T5 T0 H5",
        "T0 T1 H0 H1 H2 H3 H4 T3 T4 T5",
    ];

    #[test]
    fn an_expanded_particle_has_the_same_ten_ports_in_any_frame() {
        for (chirality, compass) in [Chirality::Clockwise, Chirality::CounterClockwise]
            .into_iter()
            .flat_map(|way| Direction::ALL.map(|compass| (way, compass)))
        {
            let (orientation, head) = (Orientation { chirality, compass }, Cell::ORIGIN);
            let spelt = |tail| {
                let ports = Place { head, tail }.ports(orientation).into_iter();
                let spell = |(half, way)| {
                    format!(
                        "{}{}",
                        if half == head { 'H' } else { 'T' },
                        orientation.port(way)
                    )
                };
                Vec::from_iter(ports.map(spell)).join(" ")
            };
            assert_eq!(spelt(None), "H0 H1 H2 H3 H4 H5");
            assert_eq!(
                Port::ALL.map(|port| spelt(Some(head.neighbour(orientation.direction(port))))),
                TEN_PORTS
            );
        }
    }

    #[test]
    fn a_ring_survives_one_gap_and_not_two() {
        let [one, other] = [Cell::from_axial(3, 0), Cell::from_axial(-3, 0)];
        let ring = |cell: Cell| cell.distance_to(Cell::ORIGIN) == 3;
        assert!(one.leaves_joined(ring));
        assert!(!one.leaves_joined(|cell| ring(cell) && cell != other));
    }
}
