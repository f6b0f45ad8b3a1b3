//! What it takes to watch a protocol, and a watcher that suits any.

use super::{
    Check, ComparisonReport, Diagram, EventKind, RareCase,
    view::{AgentMark, BoundaryMark, Contest, Tournament},
    witness::Witness,
};
use crate::{
    engine::{Digest, World},
    grid::{Chirality, ParticleId},
    protocol::{
        Protocol, Role,
        common_direction::{EdgeStatus, Side},
    },
};

/// Watches one protocol. It is copied into every checkpoint, so it holds no history of its own.
pub(super) trait Observer<P: Protocol>: Clone + Send + Sync + 'static {
    /// Its checks, apart from the two that every protocol gets.
    const CHECKS: &'static [Check];
    /// The events it can raise, apart from silence and failed checks.
    const EVENTS: &'static [EventKind];
    /// The corners of the protocol that it can tell have been reached.
    const RARE_CASES: &'static [RareCase] = &[];
    /// The diagrams that it has the facts for, beyond those of any protocol.
    const DIAGRAMS: &'static [Diagram] = &[];

    fn new(world: &World<P>) -> Self;

    fn after_step(&mut self, world: &World<P>, activated: &[ParticleId], witness: &mut Witness);

    fn at_silence(&mut self, world: &World<P>, witness: &mut Witness);

    /// The memory that a copy takes, roughly.
    fn bytes(&self) -> usize;

    /// What it remembers that the world no longer shows, and that a later check depends on.
    fn memory(&self) -> Option<Digest> {
        None
    }

    /// From 0 to 1, if there is a way to tell.
    fn progress(&self) -> f32 {
        0.0
    }

    /// The grey component whose leader a particle follows, or will.
    fn component(&self, _particle: ParticleId) -> Option<usize> {
        None
    }

    fn grey_label(&self, _particle: ParticleId) -> Option<String> {
        None
    }

    fn tour(_world: &World<P>, _member: ParticleId) -> Option<Vec<ParticleId>> {
        None
    }

    fn comparisons(&self) -> Vec<ComparisonReport> {
        Vec::new()
    }

    fn contests(&self, _world: &World<P>) -> Vec<Contest> {
        Vec::new()
    }

    fn tournament(&self, _world: &World<P>) -> Tournament {
        Tournament::default()
    }

    fn edge_status(_world: &World<P>, _west: ParticleId) -> Option<EdgeStatus> {
        None
    }

    fn boundary_marks(_world: &World<P>, _particle: ParticleId, _round: Chirality) -> Vec<BoundaryMark> {
        Vec::new()
    }

    fn agent_marks(_world: &World<P>, _particle: ParticleId, _copy: Side) -> Vec<AgentMark> {
        Vec::new()
    }
}

pub(super) fn leaders<P: Protocol>(world: &World<P>) -> impl Iterator<Item = ParticleId> {
    world.network().shape.particles().filter(|&particle| P::role(world.state(particle)) == Role::Leader)
}

/// Knows a protocol only by its particles' roles.
#[derive(Clone)]
pub(super) struct RoleObserver {
    roles: Vec<Role>,
    /// How many procedures of the outline some particle has come to.
    begun: usize,
}

pub(super) const SOME_LEADER: Check = Check::at_silence("some-leader", "At silence there is a leader.");

impl<P: Protocol> Observer<P> for RoleObserver {
    const CHECKS: &'static [Check] = &[SOME_LEADER];
    const EVENTS: &'static [EventKind] = &[EventKind::Withdrawal, EventKind::Leader];

    fn new(world: &World<P>) -> Self {
        Self { roles: vec![P::role(&P::State::default()); world.network().shape.len()], begun: 0 }
    }

    fn after_step(&mut self, world: &World<P>, activated: &[ParticleId], witness: &mut Witness) {
        for &particle in activated {
            let reached = P::procedure(world.state(particle)).saturating_add(1);
            if reached > self.begun {
                for (id, _) in witness.description.outline.procedures().take(reached).skip(self.begun) {
                    witness.tell_gist(id, None);
                }
                self.begun = reached;
            }
            let role = P::role(world.state(particle));
            if self.roles[particle.index()] == role {
                continue;
            }
            self.roles[particle.index()] = role;
            let (kind, deed) = match role {
                Role::Leader => (EventKind::Leader, "becomes a leader"),
                Role::Withdrawn => (EventKind::Withdrawal, "withdraws"),
                _ => continue,
            };
            witness.event(kind, Some(particle), || format!("{} {deed}.", world.network().shape.cell(particle)));
        }
    }

    fn at_silence(&mut self, world: &World<P>, witness: &mut Witness) {
        if leaders(world).next().is_none() {
            witness.fail(SOME_LEADER, None, "the system is silent and has no leader".into());
        }
    }

    fn bytes(&self) -> usize {
        self.roles.len()
    }

    fn progress(&self) -> f32 {
        let decided = self.roles.iter().filter(|role| !matches!(role, Role::Undecided | Role::Candidate));
        decided.count() as f32 / self.roles.len() as f32
    }
}
