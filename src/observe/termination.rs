//! Holding a protocol to its claim that it terminates. A particle says that it has finished by
//! taking a role that is one of the protocol's answers.

use super::{Check, witness::Witness};
use crate::{engine::World, grid::ParticleId, protocol::Role};

pub(crate) const FINAL: Check = Check::always(
    "answers-final",
    "A particle that says that it has finished never changes its answer.",
);
pub(super) const ALL: Check = Check::at_silence(
    "all-terminate",
    "At silence every particle has said that it has finished.",
);

#[cold]
pub(super) fn check_change(
    world: &impl World,
    particle: ParticleId,
    old: Role,
    witness: &mut Witness,
) {
    if witness.description.terminates == Some(true) && witness.description.answers.contains(&old) {
        let (cell, old, new) = (
            world.head(particle),
            old.word(),
            world.role(particle).word(),
        );
        witness.fail(
            FINAL,
            Some(particle),
            format!("{cell} had finished as “{old}”, and is now “{new}”"),
        );
    }
}

pub(super) fn check_end(world: &impl World, witness: &mut Witness) {
    let is_late =
        |&particle: &ParticleId| !witness.description.answers.contains(&world.role(particle));
    if witness.description.terminates == Some(true)
        && let Some(late) = world.network().shape.particles().find(is_late)
    {
        let answers: Vec<_> = witness
            .description
            .answers
            .iter()
            .map(|role| format!("“{}”", role.word()))
            .collect();
        let detail = format!(
            "{} has not terminated: it is “{}”, and not {}",
            world.head(late),
            world.role(late).word(),
            answers.join(" or ")
        );
        witness.fail(ALL, Some(late), detail);
    }
}
