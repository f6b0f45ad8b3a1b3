//! Boundaries of grey components: as one particle sees them, and as the observer does.

use std::collections::HashSet;

use super::{Chirality, ParticleId, Port, PortSet, Shape};

/// A run of empty ports between two neighbours: one position on a boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Gap {
    /// The occupied port just below the run.
    pub(crate) before: Port,
    /// The occupied port just above it; the same port if the particle has one neighbour.
    pub(crate) after: Port,
}

impl Gap {
    /// The gaps of a particle, in the order of their `before` ports.
    pub(crate) fn all(occupied: PortSet) -> impl Iterator<Item = Self> {
        occupied
            .iter()
            .filter(move |before| !occupied.contains(before.plus(1)))
            .map(move |before| {
                let after = (2..6)
                    .map(|steps| before.plus(steps))
                    .find(|&port| occupied.contains(port));
                Self {
                    before,
                    after: after.unwrap_or(before),
                }
            })
    }

    /// The gap of a particle with this chirality, in counter-clockwise port numbers.
    pub(crate) fn counter_clockwise(self, chirality: Chirality) -> Self {
        let mirrored = |port| Chirality::CounterClockwise.port(chirality.direction(port));
        match chirality {
            Chirality::CounterClockwise => self,
            Chirality::Clockwise => Self {
                before: mirrored(self.after),
                after: mirrored(self.before),
            },
        }
    }

    /// The empty ones.
    pub(crate) fn ports(self) -> PortSet {
        (1..=self.turn() + 2)
            .map(|steps| self.before.plus(steps))
            .collect()
    }

    /// How far the boundary turns here, in sixths of a turn: the number of empty ports less two.
    pub(crate) fn turn(self) -> i8 {
        let empty = (self.after.index() + 5 - self.before.index()) % 6;
        empty as i8 - 2
    }
}

/// One closed boundary of a grey component.
#[derive(Clone, Debug)]
pub(crate) struct Boundary {
    /// Its positions in order, with each gap in counter-clockwise port numbers.
    pub(crate) positions: Vec<(ParticleId, Gap)>,
}

impl Boundary {
    /// Whether it runs round its component and not round a hole: its turns sum to +6, not −6.
    pub(crate) fn is_outer(&self) -> bool {
        self.positions
            .iter()
            .map(|(_, gap)| i64::from(gap.turn()))
            .sum::<i64>()
            > 0
    }
}

impl Shape {
    fn gaps(&self, particle: ParticleId, cuts_dark_blue: bool) -> impl Iterator<Item = Gap> {
        let occupied = self.occupied(particle, Chirality::CounterClockwise);
        Gap::all(if cuts_dark_blue {
            occupied.without_dark_blue()
        } else {
            occupied
        })
    }

    /// The boundaries that a particle lies on: of its grey component, or else of the whole shape.
    pub(crate) fn boundaries_through(
        &self,
        particle: ParticleId,
        cuts_dark_blue: bool,
    ) -> impl Iterator<Item = Boundary> {
        self.gaps(particle, cuts_dark_blue)
            .map(move |gap| self.boundary_from((particle, gap), cuts_dark_blue))
    }

    fn boundary_from(&self, start: (ParticleId, Gap), cuts_dark_blue: bool) -> Boundary {
        let successor = |&(particle, gap): &(ParticleId, Gap)| {
            let next =
                self.neighbour(particle, Chirality::CounterClockwise.direction(gap.after))?;
            let gap = self
                .gaps(next, cuts_dark_blue)
                .find(|there| there.before == gap.after.plus(3))?;
            Some((next, gap)).filter(|&position| position != start)
        };
        Boundary {
            positions: std::iter::successors(Some(start), successor).collect(),
        }
    }

    /// Every boundary of every grey component, or else of the whole shape. A lone particle has
    /// none.
    pub(crate) fn boundaries(&self, cuts_dark_blue: bool) -> Vec<Boundary> {
        let (mut boundaries, mut seen) = (Vec::new(), HashSet::new());
        for start in self.particles().flat_map(|particle| {
            self.gaps(particle, cuts_dark_blue)
                .map(move |gap| (particle, gap))
        }) {
            if !seen.contains(&start) {
                let boundary = self.boundary_from(start, cuts_dark_blue);
                seen.extend(boundary.positions.iter().copied());
                boundaries.push(boundary);
            }
        }
        boundaries
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::Cell;

    fn turn_sums(shape: &Shape) -> Vec<i8> {
        let sum = |boundary: &Boundary| boundary.positions.iter().map(|(_, gap)| gap.turn()).sum();
        let mut sums: Vec<i8> = shape.boundaries(true).iter().map(sum).collect();
        sums.sort_unstable();
        sums
    }

    #[test]
    fn turns_sum_to_six_outside_and_minus_six_round_a_hole() {
        let thick_ring = Cell::ORIGIN.ring(1).chain(Cell::ORIGIN.ring(2));
        assert_eq!(turn_sums(&Shape::new(thick_ring)), [-6, 6]);
    }

    #[test]
    fn dark_blue_edges_open_a_thin_ring() {
        assert_eq!(turn_sums(&Shape::new(Cell::ORIGIN.ring(1))), [6, 6]);
    }
}
