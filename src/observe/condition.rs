//! Conditions on a particle, and noticing the steps that make one true.

use std::{fmt, sync::Arc};

use super::{Trigger, view::View};
use crate::grid::ParticleId;

/// An expression about one particle. The language of protocol files reads it, and stands above this
/// module.
pub(crate) trait Expression: Send + Sync {
    /// The error says why it cannot be judged.
    fn holds(&self, view: &dyn View, particle: ParticleId) -> Result<bool, String>;
}

#[derive(Clone)]
pub(crate) struct Condition {
    /// As the user wrote it.
    pub(crate) text: Arc<str>,
    pub(crate) expression: Arc<dyn Expression>,
    /// It can then come true of a particle that a step has left alone.
    pub(crate) reads_step: bool,
}

impl Condition {
    /// One that cannot be judged counts as met, so that a search stops there and says so.
    pub(crate) fn is_met(&self, view: &dyn View, particle: ParticleId) -> bool {
        self.expression.holds(view, particle) != Ok(false)
    }

    /// The particles of which it holds now, or why it cannot be judged of one.
    pub(crate) fn holders(&self, view: &dyn View) -> Result<Vec<ParticleId>, String> {
        let judge = |particle| match self.expression.holds(view, particle) {
            Ok(holds) => holds.then_some(Ok(particle)),
            Err(why) => Some(Err(format!("at {}, {why}", view.place(particle).head))),
        };
        view.network().shape.particles().filter_map(judge).collect()
    }
}

impl PartialEq for Condition {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Eq for Condition {}

impl fmt::Debug for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text.fmt(f)
    }
}

/// Of whom each condition held at the last step that was watched. With it, a step costs only the
/// judging of those that it has changed.
#[derive(Clone, Default)]
pub(super) struct Watch {
    verdicts: Vec<(Condition, Vec<bool>)>,
    /// `None` if the world has been changed from outside since.
    pub(super) step: Option<u64>,
}

impl Watch {
    /// Judges everybody, unless it has watched these very conditions up to now.
    pub(super) fn catch_up(&mut self, triggers: &[Trigger], view: &dyn View) {
        let (conditions, now) = (
            triggers.iter().filter_map(Trigger::condition),
            view.counters().steps,
        );
        if self.step != Some(now)
            || !conditions
                .clone()
                .eq(self.verdicts.iter().map(|(own, _)| own))
        {
            let everybody = || view.network().shape.particles();
            let judge = |condition: &Condition| {
                let verdicts = everybody().map(|particle| condition.is_met(view, particle));
                (condition.clone(), verdicts.collect())
            };
            (self.verdicts, self.step) = (conditions.map(judge).collect(), Some(now));
        }
    }

    /// Judges those that have changed, and gives the first condition that has come true of one.
    pub(super) fn update(&mut self, view: &dyn View, changed: &[ParticleId]) -> Option<Trigger> {
        let (step, mut hit) = (view.counters().steps, None);
        for (condition, verdicts) in &mut self.verdicts {
            let everybody = view
                .network()
                .shape
                .particles()
                .take_while(|_| condition.reads_step);
            for particle in changed.iter().copied().chain(everybody) {
                let is_met = condition.is_met(view, particle);
                let was_met = std::mem::replace(&mut verdicts[particle.index()], is_met);
                if is_met && !was_met && hit.is_none() {
                    hit = Some(Trigger::Condition(condition.clone()));
                }
            }
        }
        self.step = Some(step);
        hit
    }
}
