//! What the observers of the stretch election have in common.

use super::{Check, view::BoundaryMark, witness::Witness};
use crate::{
    engine::Network,
    grid::{Chirality, ParticleId, Port},
    protocol::stretch,
};

pub(super) const ON_BOUNDARY: Check =
    Check::always("stay-on-boundary", "Sender and receiver of a boundary message mean the same empty cell.");

/// Checks one hop, given each end's port to the empty cell that marks the boundary.
#[inline]
pub(super) fn check_hop(network: &Network, from: (ParticleId, Port), to: (ParticleId, Port), witness: &mut Witness) {
    let (meant, read) = (network.cell_at(from.0, from.1), network.cell_at(to.0, to.1));
    if meant != read || network.occupied(from.0).contains(from.1) {
        let (sender, receiver) = (network.shape.cell(from.0), network.shape.cell(to.0));
        let detail = format!("{sender} sends along the side of {meant}, but {receiver} takes it for that of {read}");
        witness.fail(ON_BOUNDARY, Some(from.0), detail);
    }
}

/// A position that the election enters by one port and leaves by the other.
pub(super) fn mark(
    network: &Network,
    particle: ParticleId,
    [from, to]: [Port; 2],
    sweep: Chirality,
    position: &stretch::Position,
) -> BoundaryMark {
    let orientation = network.orientation(particle);
    BoundaryMark {
        from: orientation.direction(from),
        to: orientation.direction(to),
        sweep,
        turn: position.turn(),
        count: position.head().map(stretch::Head::count),
        elected: position.head().is_some_and(|head| head.elected().is_some()),
        tail: position.is_tail(),
    }
}
