//! How an election must end. Several observers share these checks.

use super::{Check, witness::Witness};
use crate::{engine::World, grid::ParticleId, protocol::Role, words::count};

pub(crate) const SOME_LEADER: Check =
    Check::at_silence("some-leader", "At silence there is a leader.");

pub(crate) const ONE_LEADER: Check = Check::at_silence(
    "one-leader",
    "At silence there is one leader, and every particle has decided and is contracted.",
);

/// Checks [`ONE_LEADER`], and gives the leader if it holds.
pub(crate) fn the_leader(world: &impl World, witness: &mut Witness) -> Option<ParticleId> {
    let is_unfinished = |&particle: &ParticleId| {
        matches!(
            world.role(particle),
            Role::Undecided | Role::Candidate | Role::Root
        ) || world.place(particle).tail.is_some()
    };
    let unfinished: Vec<_> = world
        .network()
        .shape
        .particles()
        .filter(is_unfinished)
        .collect();
    let leaders = world.leaders();
    if let ([leader], []) = (&leaders[..], &unfinished[..]) {
        return Some(*leader);
    }
    let rest = if unfinished.is_empty() {
        String::new()
    } else {
        format!(", and {} stuck", count(unfinished.len(), "particle"))
    };
    witness.fail(
        ONE_LEADER,
        unfinished.first().copied(),
        format!("it ends with {}{rest}", count(leaders.len(), "leader")),
    );
    None
}
