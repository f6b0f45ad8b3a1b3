//! What a run starts from, and how far it is followed.

use super::Algorithm;
use crate::{
    engine::{Schedule, SchedulerKind},
    protocol::Goal,
    scene::Scene,
};

/// All that fixes an execution.
#[derive(Clone, Debug, Default)]
pub struct Setup {
    /// Where the particles are.
    pub scene: Scene,
    /// What they run.
    pub algorithm: Algorithm,
    /// In what order.
    pub schedule: Schedule,
}

impl Setup {
    /// The step past which a run is not followed unasked: none, unless it may never fall silent.
    pub(crate) fn horizon(&self) -> u64 {
        self.horizon_under(self.schedule.scheduler)
    }

    /// The same once another scheduler has taken over.
    pub(crate) fn horizon_under(&self, scheduler: SchedulerKind) -> u64 {
        if self.algorithm.is_endless() {
            // Long enough for a row to compress.
            return self.steps_for(
                scheduler,
                (self.scene.particles.len() as u64)
                    .saturating_pow(3)
                    .saturating_mul(3)
                    .clamp(2000, 50_000_000),
            );
        }
        let is_sound = self.algorithm.variant.flaw.is_none()
            && self.algorithm.description.file.is_none()
            && self.algorithm.objection(&self.scene).is_none();
        if is_sound {
            u64::MAX
        } else {
            self.step_limit()
        }
    }

    /// The step at which a search gives a run up, or has seen enough of one that never ends.
    pub(crate) fn trial_limit(&self) -> u64 {
        match self.algorithm.description.goal {
            Goal::Endless => self.steps_for(
                self.schedule.scheduler,
                200 * self.scene.particles.len() as u64,
            ),
            _ => self.step_limit(),
        }
    }

    /// About how many steps hold this many activations, if every particle is always enabled.
    fn steps_for(&self, scheduler: SchedulerKind, activations: u64) -> u64 {
        let particles = self.scene.particles.len().max(1) as u64;
        match scheduler {
            SchedulerKind::Synchronous => activations.div_ceil(particles),
            SchedulerKind::RandomSubset => activations.div_ceil(particles.div_ceil(2)),
            _ => activations,
        }
    }

    /// Far more steps than a sound run takes: the competition has O(n²) rounds of O(n²) messages.
    pub fn step_limit(&self) -> u64 {
        step_limit(self.scene.particles.len())
    }
}

pub(crate) fn step_limit(particles: usize) -> u64 {
    (particles as u64)
        .saturating_pow(4)
        .saturating_mul(50)
        .saturating_add(20_000)
}
