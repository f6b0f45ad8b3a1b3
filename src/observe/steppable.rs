//! What history, the searches and the window need of a world of either kind.

use super::{Fault, Log, Trigger, view::View};
use crate::{engine::Schedule, grid::ParticleId, protocol::Move, random::Dice};

/// How far one call may run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limit {
    /// The step to stop at.
    pub(crate) step: u64,
    /// Stops sooner once the activations reach this total, since a step may be of any size.
    pub(crate) activations: u64,
    /// The same for the operations of a protocol that is interpreted.
    pub(crate) operations: u64,
}

impl Limit {
    pub(crate) fn step(step: u64) -> Self {
        Self {
            step,
            activations: u64::MAX,
            operations: u64::MAX,
        }
    }

    /// The same, but no more than so many activations or operations after the moment in view.
    pub(crate) fn sliced(self, view: &dyn View, effort: u64) -> Self {
        Self {
            activations: self
                .activations
                .min(view.counters().activations.saturating_add(effort)),
            operations: self
                .operations
                .min(view.operations().saturating_add(effort)),
            ..self
        }
    }

    /// Whether an execution can go no further under it.
    #[inline]
    pub(crate) fn stops(self, view: &(impl View + ?Sized)) -> bool {
        view.counters().steps >= self.step
            || view.counters().activations >= self.activations
            || view.operations() >= self.operations
            || view.is_over()
    }
}

/// Everything that can be done to an execution. The loops lie behind this trait, so hiding the
/// protocol's types costs nothing for each step.
pub(crate) trait Steppable: View + Send + Sync {
    /// Runs to the limit, to silence, or to the end of a step that sets off a trigger, which it
    /// gives.
    fn advance(
        &mut self,
        limit: Limit,
        triggers: &[Trigger],
        log: Option<&mut Log>,
    ) -> Option<Trigger>;
    /// Takes one step with these particles in place of the scheduler's choice.
    fn activate(
        &mut self,
        particles: &[ParticleId],
        triggers: &[Trigger],
        log: Option<&mut Log>,
    ) -> Option<Trigger>;
    /// Tells a particle that is moved by hand which move to make, which enables it. `None` takes
    /// that back.
    fn order(&mut self, particle: ParticleId, movement: Option<Move>);
    fn hold(&mut self, particles: &[ParticleId], held: bool);
    fn reschedule(&mut self, schedule: Schedule);
    fn break_model(&mut self, fault: Fault, log: Option<&mut Log>);
    /// Just after a step that was watched: the condition that its faults have made true, if any.
    fn judge_faults(&mut self) -> Option<Trigger>;
    /// Records what was found before the first step, when there was no log yet.
    fn log_start(&self, log: &mut Log);

    fn duplicate(&self) -> Box<dyn Steppable>;

    /// If anything but the scheduler is left to chance.
    fn dice(&mut self) -> Option<&mut Dice>;
}
