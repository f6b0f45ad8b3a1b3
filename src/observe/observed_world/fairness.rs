//! Telling of the moments at which fairness shows.

use super::ObservedWorld;
use crate::{
    engine::Forced,
    observe::{Log, Model, Observer, Remark, Witness, view::View},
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
