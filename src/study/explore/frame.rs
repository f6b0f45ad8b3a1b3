//! The steps that can be taken from one configuration, one after another.

use crate::{grid::ParticleId, history::Action, observe::Execution, random::Throw};

/// A configuration, and the step that is being tried from it.
pub(super) struct Frame {
    pub(super) execution: Execution,
    /// Each enabled particle, and whether the step includes it.
    choice: Vec<(ParticleId, bool)>,
    /// How that step's coins fall.
    throws: Vec<Throw>,
}

impl Frame {
    pub(super) fn new(execution: Execution) -> Self {
        let view = execution.view();
        let enabled = view
            .network()
            .shape
            .particles()
            .filter(|&particle| view.wait(particle).is_some());
        Self {
            choice: enabled.map(|particle| (particle, false)).collect(),
            throws: Vec::new(),
            execution,
        }
    }

    /// Goes on to the next way for the coins to fall, or else to the next step; false after the
    /// last.
    pub(super) fn next_choice(&mut self) -> bool {
        while let Some(Throw { outcome, sides }) = self.throws.pop() {
            if outcome + 1 < sides {
                self.throws.push(Throw {
                    outcome: outcome + 1,
                    sides,
                });
                return true;
            }
        }
        if self.execution.setup().algorithm.is_sequential() {
            // A larger step would be no more than several of these.
            let next = self
                .choice
                .iter()
                .position(|&(_, included)| included)
                .map_or(0, |place| place + 1);
            for (place, (_, included)) in self.choice.iter_mut().enumerate() {
                *included = place == next;
            }
            return next < self.choice.len();
        }
        // Counting in binary.
        self.choice.iter_mut().any(|(_, included)| {
            *included = !*included;
            *included
        })
    }

    pub(super) fn take_step(&mut self) -> Execution {
        let mut next = self.execution.clone();
        self.toss().apply(&mut next, None);
        next.world
            .activate(&self.enabled(true).collect::<Vec<_>>(), &[], None);
        self.throws = next
            .world
            .dice()
            .map(|dice| dice.throws().to_vec())
            .unwrap_or_default();
        next
    }

    /// Those that are enabled, and that the step leaves waiting, in order.
    pub(super) fn passed_over(&self) -> Vec<ParticleId> {
        self.enabled(false).collect()
    }

    /// The step as a script has it.
    pub(super) fn actions(&self) -> impl Iterator<Item = (u64, Action)> + use<> {
        let (shape, step) = (
            &self.execution.view().network().shape,
            self.execution.step(),
        );
        let activate = Action::Activate(
            self.enabled(true)
                .map(|particle| shape.cell(particle))
                .collect(),
        );
        (!self.throws.is_empty())
            .then(|| self.toss())
            .into_iter()
            .chain([activate])
            .map(move |action| (step, action))
    }

    /// Its memory, with as much again for what the allocator wastes.
    pub(super) fn bytes(&self) -> usize {
        2 * (size_of::<Self>() + self.execution.view().bytes() + size_of_val(&self.choice[..]))
    }

    fn toss(&self) -> Action {
        Action::Toss(self.throws.iter().map(|throw| throw.outcome).collect())
    }

    fn enabled(&self, is_included: bool) -> impl Iterator<Item = ParticleId> {
        self.choice
            .iter()
            .filter(move |(_, included)| *included == is_included)
            .map(|&(particle, _)| particle)
    }
}
