//! Following particles through their roles, procedures and stages.

use super::{EventKind, Observer, termination, witness::Witness};
use crate::{
    engine::World,
    grid::{Cell, ParticleId},
    protocol::{ProcedureId, Role, Rules},
};

/// For particles whose states may just have changed.
#[inline(always)]
pub(super) fn follow<W: World, O: Observer<W>>(
    world: &W,
    particles: impl Iterator<Item = ParticleId>,
    witness: &mut Witness,
) {
    if O::TELLS_ALL {
        return;
    }
    let (outline, stages) = (&witness.description.outline, &witness.description.stages);
    for particle in particles {
        let procedure = world.rules().procedure(world.state(particle));
        while witness.findings.next_procedure <= procedure.0
            && witness.findings.next_procedure < outline.listings.len()
        {
            let next = witness.findings.next_procedure;
            witness.tell_gist(ProcedureId(next), O::DETAILS.get(next).copied());
            witness.findings.next_procedure += 1;
        }
        let chapter = outline.get(procedure).map_or(0, |listing| listing.chapter);
        while witness.findings.stage_of(particle) < chapter.min(stages.len() - 1) {
            witness.advance_stage(particle);
        }
        let role = world.role(particle);
        let old = std::mem::replace(&mut witness.findings.roles[particle.index()], role);
        if old != role {
            termination::check_change(world, particle, old, witness);
            announce(role, particle, world.head(particle), witness);
        }
    }
}

fn announce(role: Role, particle: ParticleId, cell: Cell, witness: &mut Witness) {
    let (kind, predicate) = match role {
        Role::Leader => (EventKind::LEADER, "becomes a leader"),
        Role::Withdrawn => (EventKind::WITHDRAWAL, "withdraws"),
        Role::Retired => (EventKind::RETIREMENT, "is in place, and retires"),
        _ => return,
    };
    if witness.description.events.contains(&kind) {
        witness.event(kind, Some(particle), || format!("{cell} {predicate}."));
    }
}
