//! Telling of the moments at which fairness shows.

use super::ObservedWorld;
use crate::{
    engine::Forced,
    observe::{EventKind, Log, Model, Observer, Remark, Witness, view::View},
    words::count,
};

impl Forced {
    /// At the step that it belongs to.
    pub(crate) fn sentence(self, view: &dyn View) -> String {
        let cell = view.place(self.particle).head;
        if self.is_due {
            let bound = view.schedule().bound(view.network().shape.len());
            format!(
                "{cell} has reached the bound on waiting, {}, so fairness makes it act.",
                count(bound, "step")
            )
        } else {
            format!("{cell} is held back, but nobody else can act, so it must.")
        }
    }
}

impl<W: Model, O: Observer<W>> ObservedWorld<W, O> {
    /// After anything that may change who is enabled or held.
    pub(super) fn watch_for_stall(&mut self, log: Option<&mut Log>) {
        let held = self.scheduler.held_for_ever().iter().copied();
        let mut waiting = held.filter(|&particle| self.world.is_enabled(particle));
        let (first, number) = (waiting.next(), 1 + waiting.count());
        let stalled_on = first.filter(|_| number == self.world.enabled());
        let was_stalled = std::mem::replace(&mut self.findings.is_stalled, stalled_on.is_some());
        if let Some(particle) = stalled_on.filter(|_| !was_stalled) {
            let who = match number {
                1 => format!("{} has work to do, and it is", self.world.head(particle)),
                many => format!("{} have work to do, and they are", count(many, "particle")),
            };
            let text = || {
                format!(
                    "The run stalls. Only {who} held for ever. A fair scheduler could not do that."
                )
            };
            Witness::new(&self.description, &self.world, &mut self.findings, log).event(
                EventKind::STALL,
                Some(particle),
                text,
            );
        }
    }

    /// Adds the first of each kind to the story, unless that has ended.
    pub(super) fn tell_of_force(&mut self, log: Option<&mut Log>) {
        let Some(forced) = self.forced().filter(|_| log.is_some() && !self.is_over()) else {
            return;
        };
        let (topic, sentence) = (
            if forced.is_due {
                "Fairness"
            } else {
                "Nobody else"
            },
            forced.sentence(self),
        );
        Witness::new(&self.description, &self.world, &mut self.findings, log).tell(topic, || {
            Remark::at_step(sentence).marking(forced.particle, "must act")
        });
    }
}
