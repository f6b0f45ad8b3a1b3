//! Scheduling particles that can be disabled before their turn.
//!
//! A particle draws a *ticket* when it is enabled, and keeps it until it is picked. The scheduler sees only
//! tickets, and one whose holder has nothing to do any more is thrown away.

use std::sync::Arc;

use super::MovingWorld;
use crate::{
    engine::{Network, Scheduler, readiness::Readiness},
    grid::{ParticleId, Shape},
    protocol::MovingProtocol,
};

#[derive(Clone)]
pub(crate) struct Tickets {
    network: Arc<Network>,
    steps: u64,
    drawn: Vec<Option<u64>>,
    receivers: Vec<ParticleId>,
}

impl Tickets {
    pub(crate) fn new<P: MovingProtocol>(world: &MovingWorld<P>) -> Self {
        let drawn = world.slots.iter().map(|slot| slot.enabled_since).collect();
        Self { network: Arc::clone(&world.network), steps: 0, drawn, receivers: Vec::new() }
    }

    /// The members of the next step. The world must not be silent.
    pub(crate) fn pick<P: MovingProtocol>(
        &mut self,
        scheduler: &mut Scheduler,
        world: &MovingWorld<P>,
    ) -> Vec<ParticleId> {
        let mut chosen = Vec::new();
        while chosen.is_empty() {
            scheduler.pick(self, &mut chosen);
            self.redeem(&mut chosen, world);
        }
        chosen
    }

    /// Takes their tickets, and keeps those that are enabled, each once.
    pub(crate) fn redeem<P: MovingProtocol>(&mut self, chosen: &mut Vec<ParticleId>, world: &MovingWorld<P>) {
        chosen.retain(|&particle| self.drawn[particle.index()].take().is_some() && world.is_enabled(particle));
    }

    /// Gives a ticket to each that the last step has left enabled and without one, and adds them to `woken`.
    pub(crate) fn issue<P: MovingProtocol>(&mut self, world: &MovingWorld<P>, woken: &mut Vec<ParticleId>) {
        self.steps = world.counters.steps;
        for &particle in &world.woken {
            if world.is_enabled(particle) && self.drawn[particle.index()].is_none() {
                self.drawn[particle.index()] = Some(self.steps);
                woken.push(particle);
            }
        }
        self.receivers.clear();
        self.receivers.extend(world.deeds.iter().flat_map(|deed| &deed.sent).map(|&(to, _)| to));
    }

    /// For how many steps a particle has held its ticket.
    pub(crate) fn age(&self, particle: ParticleId) -> Option<u64> {
        Some(self.steps - self.drawn[particle.index()]?)
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.drawn[..])
    }
}

impl Readiness for Tickets {
    fn shape(&self) -> &Shape {
        &self.network.shape
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn enabled_since(&self, particle: ParticleId) -> Option<u64> {
        self.drawn[particle.index()]
    }

    fn receivers(&self) -> impl Iterator<Item = ParticleId> {
        self.receivers.iter().copied()
    }
}
