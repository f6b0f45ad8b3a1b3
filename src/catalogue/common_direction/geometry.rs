//! What follows from the scene alone.

use crate::grid::{Gap, ParticleId, Partition, Shape};

/// A position on a boundary, with its gap in counter-clockwise port numbers.
pub(super) type Position = (ParticleId, Gap);

pub(super) struct Geometry {
    pub(super) grey: Partition,
    /// Each grey component's outer boundary, in order.
    rims: Vec<Vec<Position>>,
    /// The positions of all boundaries, by particle.
    positions: Vec<Position>,
}

impl Geometry {
    pub(super) fn new(shape: &Shape) -> Self {
        let grey = shape.grey_components();
        let (mut rims, mut positions) = (vec![Vec::new(); grey.len()], Vec::new());
        for boundary in shape.boundaries(true) {
            positions.extend_from_slice(&boundary.positions);
            if boundary.is_outer() {
                let component = grey.part_of(boundary.positions[0].0);
                rims[component] = boundary.positions;
            }
        }
        positions.sort_unstable_by_key(|&(particle, _)| particle);
        Self {
            grey,
            rims,
            positions,
        }
    }

    /// The outer boundary of a particle's grey component; empty if the particle is alone in it.
    pub(super) fn rim(&self, member: ParticleId) -> &[Position] {
        &self.rims[self.grey.part_of(member)]
    }

    pub(super) fn positions_of(&self, particle: ParticleId) -> &[Position] {
        let from = &self.positions[self
            .positions
            .partition_point(|&(earlier, _)| earlier < particle)..];
        &from[..from
            .iter()
            .take_while(|&&(holder, _)| holder == particle)
            .count()]
    }
}
