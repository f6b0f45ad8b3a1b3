//! What a scheduler needs to know of a world.

use super::World;
use crate::{
    grid::{ParticleId, Shape},
    protocol::Protocol,
};

/// A particle that is enabled stays so until it has been picked.
pub(crate) trait Readiness {
    fn shape(&self) -> &Shape;
    fn steps(&self) -> u64;
    fn enabled_since(&self, particle: ParticleId) -> Option<u64>;
    /// The receiver of each message that the last step sent.
    fn receivers(&self) -> impl Iterator<Item = ParticleId>;
}

impl<P: Protocol> Readiness for World<P> {
    fn shape(&self) -> &Shape {
        &self.network().shape
    }

    #[inline]
    fn steps(&self) -> u64 {
        self.counters().steps
    }

    #[inline]
    fn enabled_since(&self, particle: ParticleId) -> Option<u64> {
        World::enabled_since(self, particle)
    }

    fn receivers(&self) -> impl Iterator<Item = ParticleId> {
        self.sent().map(|sent| sent.to)
    }
}
