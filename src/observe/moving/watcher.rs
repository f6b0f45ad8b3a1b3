//! What it takes to watch a moving protocol, and checks that several of them share.

use crate::{
    engine::moving::{Deed, MovingWorld},
    grid::{Cell, ParticleId},
    observe::{
        Check, Detail, Diagram, EventKind,
        observer::SOME_LEADER,
        view::{BoundaryMark, Perimeter},
        witness::Witness,
    },
    protocol::{Goal, MovingProtocol, Role},
    words::count,
};

/// Watches one protocol, beyond its roles, its moves and its connectivity. It is copied into every checkpoint.
/// What it does after an activation must not take time in proportion to the scene.
pub(in crate::observe) trait Watcher<P: MovingProtocol>: Clone + Send + Sync + 'static {
    const CHECKS: &'static [Check];
    /// The events that can come, apart from silence and failed checks.
    const EVENTS: &'static [EventKind];
    /// What the legend calls the cells of [`Watcher::ground`].
    const GROUND: Option<&'static str> = None;
    /// What must be in sight while each of the first procedures is told of.
    const DETAILS: &'static [Detail] = &[];
    const DIAGRAMS: &'static [Diagram] = &[];

    fn new(world: &MovingWorld<P>) -> Self;

    /// If several particles acted at once, the world already shows what all of them did.
    fn after(&mut self, _world: &MovingWorld<P>, _deed: &Deed<P>, _witness: &mut Witness) {}

    fn at_silence(&mut self, world: &MovingWorld<P>, witness: &mut Witness);

    fn bytes(&self) -> usize {
        0
    }

    /// Whether a failure has left particles with nothing to keep them from walking off for ever.
    fn has_strays(&self) -> bool {
        false
    }

    /// Cells to tint, whoever stands on them.
    fn ground(&self, _world: &MovingWorld<P>) -> Vec<Cell> {
        Vec::new()
    }

    fn perimeter(&self) -> Option<Perimeter> {
        None
    }

    fn boundary_marks(_world: &MovingWorld<P>, _particle: ParticleId) -> Vec<BoundaryMark> {
        Vec::new()
    }
}

/// For a user's protocol.
#[derive(Clone)]
pub(in crate::observe) struct Plain;

impl<P: MovingProtocol> Watcher<P> for Plain {
    const CHECKS: &'static [Check] = if matches!(P::GOAL, Goal::Leader) { &[SOME_LEADER] } else { &[] };
    const EVENTS: &'static [EventKind] = &[EventKind::Withdrawal, EventKind::Retirement, EventKind::Leader];

    fn new(_: &MovingWorld<P>) -> Self {
        Self
    }

    fn at_silence(&mut self, world: &MovingWorld<P>, witness: &mut Witness) {
        if P::GOAL == Goal::Leader && leaders(world).next().is_none() {
            witness.fail(SOME_LEADER, None, "the system is silent and has no leader".into());
        }
    }
}

pub(in crate::observe) const ONE_LEADER: Check = Check::at_silence(
    "one-leader",
    "At silence there is one leader, and every particle has decided and is contracted.",
);

pub(in crate::observe) fn leaders<P: MovingProtocol>(world: &MovingWorld<P>) -> impl Iterator<Item = ParticleId> {
    world.network().shape.particles().filter(|&particle| P::role(world.state(particle)) == Role::Leader)
}

/// Checks [`ONE_LEADER`], and gives the leader if it holds.
pub(in crate::observe) fn the_leader<P: MovingProtocol>(
    world: &MovingWorld<P>,
    witness: &mut Witness,
) -> Option<ParticleId> {
    let is_unfinished = |&particle: &ParticleId| {
        matches!(P::role(world.state(particle)), Role::Undecided | Role::Candidate | Role::Root)
            || world.positions().of(particle).tail.is_some()
    };
    let unfinished: Vec<_> = world.network().shape.particles().filter(is_unfinished).collect();
    let leaders: Vec<_> = leaders(world).collect();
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
