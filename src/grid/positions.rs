//! Where particles are, once they can move.

use std::collections::{HashMap, HashSet, VecDeque};

use foldhash::fast::FixedState;

use super::{Cell, ParticleId, Shape};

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

    #[test]
    fn a_ring_survives_one_gap_and_not_two() {
        let [one, other] = [Cell::from_axial(3, 0), Cell::from_axial(-3, 0)];
        let ring = |cell: Cell| cell.distance_to(Cell::ORIGIN) == 3;
        assert!(one.leaves_joined(ring));
        assert!(!one.leaves_joined(|cell| ring(cell) && cell != other));
    }
}
