//! Everything that is counted about a shape, in few enough passes to follow a brush.

use super::{Direction, EdgeColour, ParticleId, Partition, Shape};

#[derive(Clone, Debug, Default)]
pub(crate) struct Census {
    /// In the order of [`EdgeColour::ALL`].
    pub(crate) edges: [usize; 3],
    pub(crate) grey_components: Partition,
    pub(crate) parts: usize,
    /// The first particle of each part.
    pub(crate) firsts: Vec<ParticleId>,
    pub(crate) holes: usize,
}

impl Census {
    pub(crate) fn of(shape: &Shape) -> Self {
        let (mut edges, mut triangles, mut dark) = ([0; 3], 0, Vec::new());
        for west in shape.particles() {
            let common = [Direction::NorthEast, Direction::SouthEast]
                .map(|way| usize::from(shape.neighbour(west, way).is_some()));
            edges[EdgeColour::Grey as usize] += common[0] + common[1];
            if let Some(east) = shape.neighbour(west, Direction::East) {
                // Each triangle has one horizontal side.
                triangles += common[0] + common[1];
                edges[2 - common[0] - common[1]] += 1;
                dark.extend((common == [0, 0]).then_some([west, east]));
            }
        }
        let grey = shape.grey_components();
        let joins = dark
            .into_iter()
            .map(|ends| ends.map(|end| ParticleId::new(grey.part_of(end))));
        let joined = Partition::new(grey.len(), joins);
        let (parts, mut firsts) = (joined.len(), Vec::new());
        for particle in shape.particles() {
            match firsts.len() {
                found if found == parts => break,
                found if found == joined.part_of(ParticleId::new(grey.part_of(particle))) => {
                    firsts.push(particle)
                }
                _ => {}
            }
        }
        // Euler's formula: every bounded face is a triangle of particles or a hole.
        let holes = edges.iter().sum::<usize>() + parts - shape.len() - triangles;
        Self {
            edges,
            grey_components: grey,
            parts,
            firsts,
            holes,
        }
    }
}
