//! A set of occupied cells, with who neighbours whom.

use super::{
    Cell, CellMap, Census, Chirality, Direction, Edge, EdgeColour, Partition, Port, PortSet,
};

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
    occupants: CellMap<ParticleId>,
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
        ways.filter(|&way| self.neighbour(particle, way).is_some())
            .map(|way| chirality.port(way))
            .collect()
    }

    /// The colour of the edge that leaves a particle in a direction, if there is one.
    pub fn colour(&self, particle: ParticleId, direction: Direction) -> Option<EdgeColour> {
        if !matches!(direction, Direction::East | Direction::West) {
            return self
                .neighbour(particle, direction)
                .map(|_| EdgeColour::Grey);
        }
        // Counter-clockwise, a port's number is that of its direction.
        let around = &self.neighbours[particle.index()];
        let occupied = Port::ALL
            .into_iter()
            .filter(|port| around[port.index()].is_some())
            .collect();
        EdgeColour::at(occupied, Port::ALL[direction as usize])
    }

    /// The edges of which a particle is the west end.
    pub(crate) fn edges_from(&self, west: ParticleId) -> impl Iterator<Item = Edge> {
        [Direction::SouthEast, Direction::East, Direction::NorthEast]
            .into_iter()
            .filter_map(move |way| {
                Some(Edge {
                    ends: [west, self.neighbour(west, way)?],
                    colour: self.colour(west, way)?,
                })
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
        Partition::new(self.len(), self.edges().map(|edge| edge.ends))
    }

    /// The parts that remain when the dark-blue edges are cut.
    pub fn grey_components(&self) -> Partition {
        // A horizontal edge that is not dark blue has a detour by two diagonal ones.
        let diagonal = |way| {
            self.particles()
                .filter_map(move |west| Some([west, self.neighbour(west, way)?]))
        };
        Partition::new(
            self.len(),
            diagonal(Direction::NorthEast).chain(diagonal(Direction::SouthEast)),
        )
    }

    /// The number of enclosed regions of empty cells.
    pub fn holes(&self) -> usize {
        Census::of(self).holes
    }

    /// Adds a particle on a free cell, as the last.
    pub(crate) fn push(&mut self, cell: Cell) {
        self.cells.push(cell);
        self.neighbours.push([None; 6]);
        self.link(cell, Some(ParticleId::new(self.len() - 1)));
    }

    /// Takes the last particle away.
    pub(crate) fn pop(&mut self) {
        if let Some(&cell) = self.cells.last() {
            self.link(cell, None);
            self.cells.pop();
            self.neighbours.pop();
        }
    }

    /// Lets two particles trade their places in the order.
    pub(crate) fn swap(&mut self, one: usize, other: usize) {
        self.cells.swap(one, other);
        self.occupants
            .extend([one, other].map(|place| (self.cells[place], ParticleId::new(place))));
        for place in [one, other] {
            self.link(self.cells[place], Some(ParticleId::new(place)));
        }
    }

    /// Says who is on a cell now, and tells the neighbours.
    fn link(&mut self, cell: Cell, occupant: Option<ParticleId>) {
        let around = Direction::ALL.map(|way| self.at(cell.neighbour(way)));
        for (way, neighbour) in Direction::ALL.into_iter().zip(around) {
            if let Some(neighbour) = neighbour {
                self.neighbours[neighbour.index()][way.opposite() as usize] = occupant;
            }
        }
        if let Some(occupant) = occupant {
            self.occupants.insert(cell, occupant);
            self.neighbours[occupant.index()] = around;
        } else {
            self.occupants.remove(&cell);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ring_has_one_hole_and_two_grey_components() {
        let ring = Shape::new(Cell::ORIGIN.ring(1));
        assert_eq!(
            EdgeColour::ALL.map(|colour| ring.count_edges(colour)),
            [4, 0, 2]
        );
        assert_eq!(
            (
                ring.parts().len(),
                ring.grey_components().len(),
                ring.holes()
            ),
            (1, 2, 1)
        );
    }

    #[test]
    fn a_hexagon_has_no_hole_and_light_blue_rims() {
        let hexagon = Shape::new(Cell::ORIGIN.hexagon(1));
        assert_eq!(
            EdgeColour::ALL.map(|colour| hexagon.count_edges(colour)),
            [10, 2, 0]
        );
        assert_eq!((hexagon.grey_components().len(), hexagon.holes()), (1, 0));
    }

    #[test]
    fn an_island_in_a_hole_is_a_separate_part() {
        let atoll = Shape::new(Cell::ORIGIN.ring(2).chain([Cell::ORIGIN, Cell::ORIGIN]));
        assert_eq!(
            (atoll.len(), atoll.parts().len(), atoll.holes()),
            (13, 2, 1)
        );
        assert_eq!(Shape::default().holes(), 0);
    }
}
