//! Trying a hand-in on all that its task names. The verdict is the same on every machine.

use serde::{Deserialize, Serialize};

use super::Task;
use crate::{
    Seed,
    observe::{Algorithm, Execution, Failure},
    study::{
        Case, Progress,
        explore::{Limits, explore},
        shrink_among,
    },
    words::{count, full_stop, grouped},
};

/// A search of every schedule keeps its whole path, so this bounds its memory.
const LIMITS: Limits = Limits {
    bytes: usize::MAX,
    states: 10_000,
};
/// The searches together, and the shrinking, each get this part of the task's operations besides.
const PARTS: u64 = 4;

#[derive(Clone)]
pub(crate) struct Verdict {
    pub(crate) passed: bool,
    /// What went wrong, or else what was tried.
    pub(crate) words: String,
    /// If one run is to blame.
    pub(crate) failure: Option<(Case, Failure)>,
    pub(crate) costs: Costs,
}

/// Sums over the runs that were made, apart from the searches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Costs {
    pub(crate) runs: u64,
    pub(crate) messages: u64,
    pub(crate) activation_units: u64,
    pub(crate) moves: u64,
    pub(crate) operations: u64,
}

/// Why the trying has ended early.
enum Stop {
    Failed(Box<(Case, Failure)>),
    OutOfOperations,
    Cancelled,
}

struct Trial<'a> {
    task: &'a Task,
    hand_in: &'a Algorithm,
    seed: Seed,
    /// The user's, on which only runs and searches are counted.
    progress: &'a Progress,
    costs: Costs,
}

impl Task {
    /// `hand_in` comes from [`Task::load`]. It gives `None` if it is cancelled.
    pub(crate) async fn check(
        &self,
        hand_in: &Algorithm,
        seed: Seed,
        progress: &Progress,
    ) -> Option<Verdict> {
        let mut trial = Trial {
            task: self,
            hand_in,
            seed,
            progress,
            costs: Costs::default(),
        };
        let outcome = trial.try_all().await;
        let (passed, mut failure) = (outcome.is_ok(), None);
        let words = match outcome {
            Ok(tried) => tried,
            Err(Stop::Cancelled) => return None,
            Err(Stop::OutOfOperations) => format!(
                "It needs more than the {} operations that the task allows, and had used them up \
                 after {}.",
                grouped(self.plan.operations),
                count(trial.costs.runs, "run")
            ),
            Err(Stop::Failed(found)) => sentence(failure.insert(trial.shrink(*found).await)),
        };
        // What is half shrunk would depend on the moment of the cancelling.
        (!progress.is_cancelled()).then_some(Verdict {
            passed,
            words,
            failure,
            costs: trial.costs,
        })
    }

    /// What a hand-in is tried on.
    pub(crate) fn trials_in_words(&self) -> String {
        let plan = &self.plan;
        let each_seed = if self.judge.allows("seed") {
            ", with each as the seed"
        } else {
            ""
        };
        let parts = [
            (plan.every > 0).then(|| {
                format!(
                    "every shape of up to {}{each_seed}",
                    count(plan.every, "particle")
                )
            }),
            (plan.every_schedule > 0).then(|| {
                format!(
                    "every schedule of up to {}",
                    count(plan.every_schedule, "particle")
                )
            }),
            (plan.largest() > plan.every.max(plan.every_schedule))
                .then(|| format!("some shapes of up to {}", count(plan.largest(), "particle"))),
        ];
        Vec::from_iter(parts.into_iter().flatten()).join("; ")
    }
}

fn sentence((case, failure): &(Case, Failure)) -> String {
    format!(
        "On a shape of {}, the check {} fails at step {}: {}{}",
        count(case.setup.scene.particles.len(), "particle"),
        failure.check,
        grouped(failure.step),
        failure.detail,
        full_stop(&failure.detail)
    )
}

impl Trial<'_> {
    /// Says what was tried.
    async fn try_all(&mut self) -> Result<String, Stop> {
        let (plan, hand_in, seed) = (&self.task.plan, self.hand_in, self.seed);
        let starts: Vec<_> = plan.smallest(hand_in, seed).collect();
        let runs = plan.small(hand_in, seed).chain(plan.larger(hand_in, seed));
        self.progress.expect((runs.count() + starts.len()) as u64);

        self.run_each(plan.small(hand_in, seed)).await?;
        let (searches, unfinished) = (starts.len(), self.search_each(starts).await?);
        self.run_each(plan.larger(hand_in, seed)).await?;

        let shortfall = match unfinished {
            0 => String::new(),
            _ => format!(
                " Of the {searches} searches of every schedule, {unfinished} were too large to finish."
            ),
        };
        Ok(format!(
            "It passes {}: {}.{shortfall} That is not a proof.",
            count(self.costs.runs, "run"),
            self.task.trials_in_words()
        ))
    }

    async fn run_each(&mut self, cases: impl Iterator<Item = Case>) -> Result<(), Stop> {
        for case in cases {
            let left = self.task.plan.operations - self.costs.operations;
            let part = self.progress.part(left);
            let (execution, failure) = case.run(&part).await.expect("the plan's shapes can be run");
            let (costs, counters) = (&mut self.costs, execution.counters());
            costs.runs += 1;
            costs.messages += counters.messages;
            costs.activation_units += counters.activation_units;
            costs.moves += counters.moves;
            costs.operations += left - part.operations_left();
            self.progress.add(1);
            if let Some(failure) = failure {
                return Err(Stop::Failed(Box::new((case, failure))));
            } else if !self.progress.goes_on().await {
                return Err(Stop::Cancelled);
            } else if !execution.is_silent() {
                return Err(Stop::OutOfOperations);
            }
        }
        Ok(())
    }

    /// Gives the number that were too large to finish. A right answer may have very many states,
    /// so that is no failure.
    async fn search_each(&self, starts: Vec<Case>) -> Result<usize, Stop> {
        let share = self.task.plan.operations / PARTS / starts.len().max(1) as u64;
        let mut unfinished = 0;
        for Case { setup, .. } in starts {
            let start = Execution::new(setup).expect("the plan's shapes can be run");
            let found = explore(start, LIMITS, &self.progress.part(share)).await;
            if let Some(failure) = found.failure {
                return Err(Stop::Failed(Box::new(failure)));
            } else if self.progress.is_cancelled() {
                return Err(Stop::Cancelled);
            }
            unfinished += usize::from(!found.complete);
            self.progress.add(1);
        }
        Ok(unfinished)
    }

    async fn shrink(&self, found: (Case, Failure)) -> (Case, Failure) {
        let (plan, first) = (&self.task.plan, found.0.clone());
        let part = self.progress.part(plan.operations / PARTS);
        shrink_among(found, &part, |simpler| plan.covers(simpler, &first)).await
    }
}
