//! What the observers of the stretch election have in common.

use crate::{
    engine::Network,
    grid::{Cell, Chirality, ParticleId, Port},
    observe::{Check, EventKind, RareCase, Sign, Witness, view::BoundaryMark},
    protocol::stretch,
};

pub(super) const ON_BOUNDARY: Check = Check::always(
    "stay-on-boundary",
    "Sender and receiver of a boundary message mean the same empty cell.",
);

pub(crate) const HEAD_ELECTED: EventKind =
    EventKind::new("HeadElected", "Head elected", Sign::Square, 10)
        .within("Bazzi–Briones stretch election");

/// What the legend calls a candidate.
pub(super) const CANDIDATE: &str = "competing head";

/// By the number of heads that tie.
pub(super) const SYMMETRIES: [(u8, RareCase); 3] = [
    (2, RareCase("two-heads")),
    (3, RareCase("three-heads")),
    (6, RareCase("six-heads")),
];

pub(super) fn note_symmetry(heads: u8, witness: &mut Witness) {
    if let Some(&(_, case)) = SYMMETRIES.iter().find(|&&(tied, _)| tied == heads) {
        witness.reach(case);
    }
}

/// Checks one hop, given each end's port to the empty cell that marks the boundary.
#[inline(always)]
pub(super) fn check_hop(
    network: &Network,
    from: (ParticleId, Port),
    to: (ParticleId, Port),
    witness: &mut Witness,
) {
    let (meant, read) = (network.cell_at(from.0, from.1), network.cell_at(to.0, to.1));
    if meant != read || network.occupied(from.0).contains(from.1) {
        fail_hop(network, [from.0, to.0], [meant, read], witness);
    }
}

#[cold]
fn fail_hop(
    network: &Network,
    ends: [ParticleId; 2],
    [meant, read]: [Cell; 2],
    witness: &mut Witness,
) {
    let [sender, receiver] = ends.map(|end| network.shape.cell(end));
    let detail = format!(
        "{sender} sends along the side of {meant}, but {receiver} takes it for that of {read}"
    );
    witness.fail(ON_BOUNDARY, Some(ends[0]), detail);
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

/// Why the stretch election has ended with this many heads, and what becomes of a tie.
pub(super) fn tell_heads(heads: u8, tie: &str) -> String {
    match heads {
        1 => "One stretch has absorbed the whole outer boundary: its turns add up to 6, a \
             full circle. Its head is elected."
            .into(),
        _ => {
            format!("The outer boundary ends as {heads} equal stretches, so their heads tie. {tie}")
        }
    }
}
