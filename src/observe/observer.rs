//! What it takes to watch a protocol, and an observer that suits any.

use super::{
    Detail, Report,
    leaders::SOME_LEADER,
    view::{Belt, BoundaryMark, Gauge},
    witness::Witness,
};
use crate::{
    engine::{Digest, Record, World},
    grid::{Cell, Chirality, ParticleId},
    protocol::{Goal, Role},
};

/// Watches one protocol, beyond what is watched in all. It is copied into every checkpoint, so it
/// holds no history.
pub(crate) trait Observer<W: World>: Clone + Send + Sync + 'static {
    /// What must be in sight while each of the first procedures is told of.
    const DETAILS: &'static [Detail] = &[];
    /// It tells of roles, procedures and stages itself, so they are not followed for it.
    const TELLS_ALL: bool = false;

    fn new(world: &W) -> Self;

    /// It must not take time in proportion to the scene.
    fn after(&mut self, _world: &W, _act: &W::Act, _witness: &mut Witness) {}

    /// A particle has been changed from outside.
    fn after_fault(&mut self, _world: &W, _particle: ParticleId, _witness: &mut Witness) {}

    fn at_silence(&mut self, _world: &W, _witness: &mut Witness) {}

    /// The memory that a copy takes beyond its own size, roughly.
    fn bytes(&self) -> usize {
        0
    }

    /// See [`View::operations`](super::view::View::operations).
    fn operations(&self) -> u64 {
        0
    }

    /// What it remembers that the world no longer shows, and that a later check depends on.
    fn memory(&self) -> Option<Digest> {
        None
    }

    /// From 0 to 1.
    fn progress(&self, world: &W) -> f32 {
        let shape = &world.network().shape;
        let has_decided = |&particle: &ParticleId| {
            !matches!(world.role(particle), Role::Undecided | Role::Candidate)
        };
        shape.particles().filter(has_decided).count() as f32 / shape.len() as f32
    }

    /// Whether a failure has left particles with nothing to keep them from walking off for ever.
    fn has_strays(&self) -> bool {
        false
    }

    /// Cells to tint, whoever stands on them.
    fn ground(&self, _world: &W) -> Vec<Cell> {
        Vec::new()
    }

    fn gauge(&self) -> Option<Gauge> {
        None
    }

    /// Fills in the parts of a report that only it knows.
    fn add_to(&self, _world: &W, _report: &mut Report) {}

    /// Particles with the same number share a tint.
    fn component(&self, _particle: ParticleId) -> Option<usize> {
        None
    }

    /// With these a message can be followed through a particle that keeps it for a while.
    fn belts(_world: &W, _record: &Record<W::Rules>) -> Vec<Belt> {
        Vec::new()
    }

    fn boundary_marks(_world: &W, _particle: ParticleId, _round: Chirality) -> Vec<BoundaryMark> {
        Vec::new()
    }
}

/// For a protocol that is known by its particles' roles alone.
#[derive(Clone)]
pub(crate) struct Plain;

impl<W: World> Observer<W> for Plain {
    fn new(_: &W) -> Self {
        Self
    }

    fn at_silence(&mut self, world: &W, witness: &mut Witness) {
        if witness.description.goal == Goal::Leader && world.leaders().is_empty() {
            witness.fail(
                SOME_LEADER,
                None,
                "the system is silent and has no leader".into(),
            );
        }
    }
}
