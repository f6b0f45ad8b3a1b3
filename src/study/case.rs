//! One execution to be tried, and how it went.

use super::Progress;
use crate::{
    engine::Unrunnable,
    history::{COUNTEREXAMPLE, Script, Timeline},
    observe::{EventKind, Execution, Failure, Limit, Setup, Trigger},
    words::grouped,
};

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) setup: Setup,
    pub(crate) script: Script,
}

impl From<Setup> for Case {
    fn from(setup: Setup) -> Self {
        Self {
            setup,
            script: Script::default(),
        }
    }
}

impl Case {
    /// Runs to silence, to the first failed check or to the step limit, which is a failure unless
    /// it is not meant to end.
    pub(crate) async fn run(
        &self,
        progress: &Progress,
    ) -> Result<(Execution, Option<Failure>), Unrunnable> {
        let mut execution = Execution::new(self.setup.clone())?;
        self.script.arrive(&mut execution, None);
        let step = self.setup.trial_limit();
        while !Limit::step(step).stops(execution.view())
            && execution.failures().is_empty()
            && progress.goes_on().await
        {
            let slice = Limit::step(step).sliced(execution.view(), Progress::SLICE);
            self.script.advance(
                &mut execution,
                slice,
                &[Trigger::Event(Some(EventKind::FAILED_CHECK))],
                None,
            );
        }
        let is_overdue = !execution.is_silent()
            && execution.step() == step
            && !self.setup.algorithm.is_endless();
        let overdue = is_overdue.then(|| Failure {
            check: "step-limit",
            step,
            at: None,
            detail: format!("the system is not silent after {} steps", grouped(step)),
        });
        let failure = execution.failures().first().cloned().or(overdue);
        Ok((execution, failure))
    }

    /// The file of a run that opens at its failure.
    pub(crate) fn to_saved_failure(&self, failure: &Failure) -> String {
        let mut case = self.clone();
        case.setup.scene.name = COUNTEREXAMPLE.into();
        case.setup.scene.description = format!("The check {failure}.");
        let mut timeline = case.replay(failure.step, 0).expect("it has run before");
        timeline.finish();
        timeline.set_bookmark(
            timeline.current_branch(),
            failure.step,
            Some(format!("{} fails", failure.check)),
        );
        timeline.to_saved().to_ron()
    }

    /// A timeline that is heading for a step of this case, or with `u64::MAX` for its end.
    pub(crate) fn replay(&self, step: u64, budget: usize) -> Result<Timeline, Unrunnable> {
        let mut timeline = Timeline::scripted(
            Execution::new(self.setup.clone())?,
            self.script.clone(),
            budget,
        );
        if step < u64::MAX {
            timeline.follow_at_least_to(step);
        }
        timeline.head_for(step);
        Ok(timeline)
    }
}
