//! Telling from a run alone that its scripted steps lead into a livelock.
//!
//! A saved run holds no verdicts, and no check of a single moment can see a cycle. So the steps are
//! taken again.

use std::collections::HashMap;

use serde::Serialize;

use futures_lite::future::block_on;

use super::{
    Progress,
    explore::{Limits, explore},
};
use crate::{
    grid::Cell,
    history::{DEFAULT_BUDGET, Script, Timeline},
    observe::{Execution, Failure, Limit},
    words::grouped,
};

pub(super) const CHECK: &str = "no-livelock";
/// How many particles' states may be hashed in looking for a cycle after the scripted steps.
const EFFORT: u64 = 1 << 18;

/// Steps that can be repeated for ever, and in which every particle has its turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Livelock {
    /// The cycle's first step.
    pub(crate) from_step: u64,
    /// Its last, after which the configuration is as it was before the first, or has only drifted.
    pub(crate) to_step: u64,
    /// For a protocol with coins, the step after which no outcome leads to silence.
    #[serde(skip)]
    trapped_at: Option<u64>,
}

impl Livelock {
    /// As `explore` reports it. Its detail is a clause that names the cycle's steps.
    pub(crate) fn failure(self) -> Failure {
        let cycle = match [self.from_step, self.to_step].map(grouped) {
            [from, to] if from == to => format!("step {to} can"),
            [from, to] => format!("steps {from} to {to} can"),
        };
        let cause = match self.trapped_at {
            Some(_) => "however the coins fall from here, the system never falls silent".into(),
            None => format!(
                "the system is back in its configuration of step {}",
                grouped(self.from_step - 1)
            ),
        };
        let detail = format!("{cause}, and {cycle} repeat for ever");
        Failure {
            check: CHECK,
            step: self.trapped_at.unwrap_or(self.to_step),
            at: None,
            detail,
        }
    }

    /// Who acts in each step of the cycle, by their first cells.
    pub(crate) fn activated(self, run: &Timeline) -> Vec<Vec<Cell>> {
        let mut execution = run.start().clone();
        let members = |step| {
            run.script()
                .advance(&mut execution, Limit::step(step), &[], None);
            let view = execution.view();
            view.activated()
                .into_iter()
                .flatten()
                .map(|particle| view.network().shape.cell(particle))
                .collect()
        };
        (self.from_step..=self.to_step).map(members).collect()
    }
}

impl Timeline {
    /// The livelock that this branch's opening steps lead into, if they are scripted. It takes them
    /// all again, so ask once for each branch.
    pub(crate) fn livelock(&self) -> Option<Livelock> {
        let (script, algorithm) = (self.script(), &self.setup().algorithm);
        let scripted = script.opening_steps();
        // With coins a system may be trapped from its start, and then a search saves no step.
        let is_scripted = scripted > 0
            || self
                .bookmarks()
                .iter()
                .any(|mark| mark.name.starts_with(CHECK));
        // Moves by hand repeat only for as long as somebody makes them.
        if algorithm.is_endless() || algorithm.description.is_by_hand || !is_scripted {
            return None;
        }
        let mut execution = self.start().clone();
        if !algorithm.description.powers.coins {
            return cycles(&mut execution, script, scripted).last();
        }
        // Coins can fall so as to repeat a configuration, which is a fault only if there is no way
        // out.
        script.advance(&mut execution, Limit::step(scripted), &[], None);
        let trap = execution.clone();
        let last = self
            .horizon()
            .min(scripted + EFFORT / self.setup().scene.particles.len() as u64);
        let cycle = cycles(&mut execution, script, last).next()?;
        script.advance(&mut execution, Limit::step(last), &[], None);
        (!execution.is_silent() && block_on(has_no_way_out(trap, u64::MAX, &Progress::default())))
            .then_some(Livelock {
                trapped_at: Some(scripted),
                ..cycle
            })
    }
}

/// Runs on to a step, and gives each fair cycle as it closes: one in which nobody is left waiting
/// throughout.
pub(super) fn cycles(
    execution: &mut Execution,
    script: &Script,
    last: u64,
) -> impl Iterator<Item = Livelock> {
    let mut first_seen = HashMap::from([(execution.view().configuration(), execution.step())]);
    // The last step in which each particle acted, or after which it had nothing to do.
    let mut served = vec![0; execution.setup().scene.particles.len()];
    std::iter::from_fn(move || {
        while !Limit::step(last).stops(execution.view()) {
            let step = execution.step() + 1;
            script.advance(execution, Limit::step(step), &[], None);
            let view = execution.view();
            let idle = view
                .network()
                .shape
                .particles()
                .filter(|&particle| view.wait(particle).is_none());
            for particle in idle.chain(view.activated().unwrap_or_default()) {
                served[particle.index()] = step;
            }
            let before = *first_seen.entry(view.configuration()).or_insert(step);
            if served.iter().all(|&step| step > before) {
                return Some(Livelock {
                    from_step: before + 1,
                    to_step: step,
                    trapped_at: None,
                });
            }
        }
        None
    })
}

/// It says no if it cannot tell within so many `states`.
pub(super) async fn has_no_way_out(trap: Execution, states: u64, progress: &Progress) -> bool {
    let (step, bytes) = (trap.step(), 2 * DEFAULT_BUDGET);
    let found = explore(trap, Limits { bytes, states }, progress).await;
    found.silent_states == 0
        && found
            .failure
            .is_some_and(|(_, failure)| failure.check == CHECK && failure.step == step)
}
