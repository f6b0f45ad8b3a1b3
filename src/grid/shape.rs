//! A set of occupied cells, with who neighbours whom.

use std::collections::HashMap;

use super::{Cell, Chirality, Direction, Edge, EdgeColour, PortSet};

/// The observer's name for a particle: its place in the scene. Particles have no names themselves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ParticleId(u32);

impl ParticleId {
    #[inline]
    pub(crate) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// The particle's place in the scene's list.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Occupied cells in a fixed order.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    cells: Vec<Cell>,
    /// Only ever looked up, so its order cannot reach a run.
    occupants: HashMap<Cell, ParticleId>,
    neighbours: Vec<[Option<ParticleId>; 6]>,
}

impl Shape {
    /// The shape of these cells. A cell given twice counts once.
    pub fn new(cells: impl IntoIterator<Item = Cell>) -> Self {
        let mut shape = Self::default();
        for cell in cells {
            shape.occupants.entry(cell).or_insert_with(|| {
                shape.cells.push(cell);
                ParticleId::new(shape.cells.len() - 1)
            });
        }
        let around = |cell: &Cell| Direction::ALL.map(|way| shape.at(cell.neighbour(way)));
        shape.neighbours = shape.cells.iter().map(around).collect();
        shape
    }

    /// The number of particles.
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// Whether there is no particle.
    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// Every particle, in order.
    pub fn particles(&self) -> impl ExactSizeIterator<Item = ParticleId> + use<> {
        (0..self.len()).map(ParticleId::new)
    }

    /// Where a particle is.
    pub fn cell(&self, particle: ParticleId) -> Cell {
        self.cells[particle.index()]
    }

    /// Who is on a cell.
    pub fn at(&self, cell: Cell) -> Option<ParticleId> {
        self.occupants.get(&cell).copied()
    }

    /// Who is next to a particle in a direction.
    pub fn neighbour(&self, particle: ParticleId, direction: Direction) -> Option<ParticleId> {
        self.neighbours[particle.index()][direction as usize]
    }

    /// The ports that have a neighbour, if the particle has this chirality.
    pub fn occupied(&self, particle: ParticleId, chirality: Chirality) -> PortSet {
        let ways = Direction::ALL.into_iter();
        ways.filter(|&way| self.neighbour(particle, way).is_some()).map(|way| chirality.port(way)).collect()
    }

    /// The colour of the edge that leaves a particle in a direction, if there is one.
    pub fn colour(&self, particle: ParticleId, direction: Direction) -> Option<EdgeColour> {
        let chirality = Chirality::default();
        EdgeColour::at(self.occupied(particle, chirality), chirality.port(direction))
    }

    /// The edges of which a particle is the west end.
    pub fn edges_from(&self, west: ParticleId) -> impl Iterator<Item = Edge> {
        [Direction::SouthEast, Direction::East, Direction::NorthEast].into_iter().filter_map(move |way| {
            Some(Edge { ends: [west, self.neighbour(west, way)?], colour: self.colour(west, way)? })
        })
    }

    /// Every edge, once.
    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.particles().flat_map(|west| self.edges_from(west))
    }

    /// How many edges have a colour.
    pub fn count_edges(&self, colour: EdgeColour) -> usize {
        self.edges().filter(|edge| edge.colour == colour).count()
    }

    /// The connected parts. A shape that can run has exactly one.
    pub fn parts(&self) -> Partition {
        self.partition(|_, _| true)
    }

    /// The parts that remain when the dark-blue edges are cut.
    pub fn grey_components(&self) -> Partition {
        self.partition(|particle, way| self.colour(particle, way) != Some(EdgeColour::DarkBlue))
    }

    /// The number of enclosed regions of empty cells.
    pub fn holes(&self) -> usize {
        // Euler's formula: every bounded face is a triangle of particles or a hole. Each
        // triangle has one horizontal side, and that side's colour counts its triangles.
        let triangles_on = |edge: Edge| match edge.colour {
            EdgeColour::LightBlue => 1,
            EdgeColour::Grey if self.neighbour(edge.ends[0], Direction::East) == Some(edge.ends[1]) => 2,
            _ => 0,
        };
        let triangles: usize = self.edges().map(triangles_on).sum();
        self.edges().count() + self.parts().len() - self.len() - triangles
    }

    fn partition(&self, crosses: impl Fn(ParticleId, Direction) -> bool) -> Partition {
        const UNSEEN: usize = usize::MAX;
        let mut partition = Partition { part_of: vec![UNSEEN; self.len()], members: Vec::new() };
        for first in self.particles() {
            if partition.part_of[first.index()] != UNSEEN {
                continue;
            }
            let part = partition.members.len();
            partition.part_of[first.index()] = part;
            let mut members = vec![first];
            let mut visited = 0;
            while let Some(&particle) = members.get(visited) {
                visited += 1;
                for way in Direction::ALL {
                    if let Some(next) = self.neighbour(particle, way)
                        && partition.part_of[next.index()] == UNSEEN
                        && crosses(particle, way)
                    {
                        partition.part_of[next.index()] = part;
                        members.push(next);
                    }
                }
            }
            partition.members.push(members);
        }
        partition
    }
}

/// A division of the particles into parts, numbered in the order of their first particles.
#[derive(Clone, Debug, Default)]
pub struct Partition {
    part_of: Vec<usize>,
    members: Vec<Vec<ParticleId>>,
}

impl Partition {
    /// The number of parts.
    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// Whether there is no part, as for an empty shape.
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// The number of the part that holds a particle.
    pub fn part_of(&self, particle: ParticleId) -> usize {
        self.part_of[particle.index()]
    }

    /// The particles of a part, its first particle first.
    pub fn members(&self, part: usize) -> &[ParticleId] {
        &self.members[part]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ring_has_one_hole_and_two_grey_components() {
        let ring = Shape::new(Cell::ORIGIN.ring(1));
        assert_eq!(EdgeColour::ALL.map(|colour| ring.count_edges(colour)), [4, 0, 2]);
        assert_eq!((ring.parts().len(), ring.grey_components().len(), ring.holes()), (1, 2, 1));
    }

    #[test]
    fn a_hexagon_has_no_hole_and_light_blue_rims() {
        let hexagon = Shape::new(Cell::ORIGIN.hexagon(1));
        assert_eq!(EdgeColour::ALL.map(|colour| hexagon.count_edges(colour)), [10, 2, 0]);
        assert_eq!((hexagon.grey_components().len(), hexagon.holes()), (1, 0));
    }

    #[test]
    fn an_island_in_a_hole_is_a_separate_part() {
        let atoll = Shape::new(Cell::ORIGIN.ring(2).chain([Cell::ORIGIN, Cell::ORIGIN]));
        assert_eq!((atoll.len(), atoll.parts().len(), atoll.holes()), (13, 2, 1));
        assert_eq!(Shape::default().holes(), 0);
    }
}
