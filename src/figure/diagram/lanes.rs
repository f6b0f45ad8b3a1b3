//! Which particles get a lane in the diagram of space and time, and in what order.

use std::collections::BTreeSet;

use super::Facts;
use crate::{
    grid::{Direction, ParticleId, Port},
    observe::view::View,
};

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize, clap::ValueEnum,
)]
pub(crate) enum LaneOrder {
    /// Round a boundary
    Boundary,
    /// As the tours of the trees first visit them
    Tour,
    #[value(skip)]
    Selection,
}

pub(super) struct Lanes {
    pub(super) particles: Vec<ParticleId>,
    pub(super) title: &'static str,
    /// The last is a neighbour of the first.
    pub(super) is_ring: bool,
}

impl Lanes {
    pub(super) fn new(facts: Facts) -> Self {
        let (view, selection) = (facts.run.view(), &facts.choices.selection);
        let has_trees = || {
            view.network()
                .shape
                .particles()
                .any(|particle| view.parent(particle).is_some())
        };
        let order = facts
            .choices
            .order
            .unwrap_or_else(|| match selection.len() {
                2.. => LaneOrder::Selection,
                // A boundary is one of the shape that they began in.
                _ if has_trees() || view.counters().moves > 0 => LaneOrder::Tour,
                _ => LaneOrder::Boundary,
            });
        let tours = |title| Self {
            particles: tours(view),
            title,
            is_ring: false,
        };
        match order {
            LaneOrder::Selection => Self {
                particles: selection.clone(),
                title: "The selection",
                is_ring: false,
            },
            LaneOrder::Boundary => {
                boundary(facts).unwrap_or_else(|| tours("No boundary, so all particles"))
            }
            LaneOrder::Tour => tours(if has_trees() {
                "In the order of the trees' tours"
            } else {
                "No tree yet, so from West to East"
            }),
        }
    }
}

/// The boundary of the particle of interest, or the nearest to its West; with none, the westmost.
fn boundary(facts: Facts) -> Option<Lanes> {
    let (shape, cuts) = (
        &facts.run.view().network().shape,
        facts
            .run
            .setup()
            .algorithm
            .description
            .assumes
            .common_direction,
    );
    let through = |particle| shape.boundaries_through(particle, cuts);
    let westwards = std::iter::successors(facts.focus(), |&particle| {
        shape.neighbour(particle, Direction::West)
    });
    let mut all: Vec<_> = shape.particles().collect();
    all.sort_unstable_by_key(|&particle| shape.cell(particle));
    let found = westwards
        .chain(all)
        .find_map(|particle| through(particle).max_by_key(|boundary| boundary.is_outer()))?;
    // From its westmost particle, so that choosing another on it does not move the lanes.
    let mut particles: Vec<_> = found
        .positions
        .iter()
        .map(|&(particle, _)| particle)
        .collect();
    let first = (0..particles.len()).min_by_key(|&place| {
        (
            shape.cell(particles[place]),
            found.positions[place].1.before,
        )
    })?;
    particles.rotate_left(first);
    let mut seen = BTreeSet::new();
    particles.retain(|&particle| seen.insert(particle));
    let title = if found.is_outer() {
        "An outer boundary, counter-clockwise"
    } else {
        "The boundary of a hole, clockwise"
    };
    Some(Lanes {
        particles,
        title,
        is_ring: true,
    })
}

/// Tree after tree from West to East. A particle that is in none counts as a tree by itself.
fn tours(view: &dyn View) -> Vec<ParticleId> {
    let network = view.network();
    let mut roots: Vec<_> = network.shape.particles().collect();
    // While a path is being reversed, parents can point at each other, and a tree has no root.
    roots.sort_unstable_by_key(|&particle| {
        (
            view.parent(particle).is_some(),
            network.shape.cell(particle),
        )
    });
    roots.reverse();
    let (mut waiting, mut order, mut is_placed) =
        (roots, Vec::new(), vec![false; network.shape.len()]);
    while let Some(particle) = waiting.pop() {
        if !is_placed[particle.index()] {
            is_placed[particle.index()] = true;
            order.push(particle);
            waiting.extend(children(view, particle).rev());
        }
    }
    order
}

/// In the order of its ports, and those at its head first.
fn children(view: &dyn View, parent: ParticleId) -> impl DoubleEndedIterator<Item = ParticleId> {
    let way = move |particle, port| view.network().orientation(particle).direction(port);
    let own: Vec<_> = view.place(parent).cells().collect();
    own.into_iter().flat_map(move |cell| {
        let around = Port::ALL
            .into_iter()
            .filter_map(move |port| view.occupant(cell.neighbour(way(parent, port))));
        around.filter(move |&child| {
            view.parent(child)
                .is_some_and(|port| view.place(child).head.neighbour(way(child, port)) == cell)
        })
    })
}
