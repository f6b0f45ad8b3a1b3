//! `run` and `replay`.

use std::path::PathBuf;

use super::{
    Outcome,
    console::{self, Bar},
    input::{Scheduling, Subject},
    output::{Content, Overwriting},
    report::{Cycle, Ending},
};
use crate::{
    files::{FileError, Source},
    history::{SavedRun, Script, Timeline},
    observe::{Execution, Limit},
    words::count,
};

#[derive(clap::Args)]
pub(super) struct Run {
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    scheduling: Scheduling,
    /// Stop after this many steps [default: none; 50n⁴ + 20,000 with a flaw or a broken assumption;
    /// about 3n³ activations for compression, and at least 2,000]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Save the run, for the window and `replay`
    #[arg(long, value_name = "RUN")]
    save: Option<PathBuf>,
    #[command(flatten)]
    overwriting: Overwriting,
    /// Print the full report as JSON
    #[arg(long)]
    json: bool,
}

impl Run {
    pub(super) fn execute(self) -> Outcome {
        let mut execution = self.subject.start(&self.scheduling)?;
        let step = self.max_steps.unwrap_or(execution.setup().horizon());
        let mut saved = Ok(());
        if let Some(path) = &self.save {
            let output = self.overwriting.prepare(path, Content::Run, Some(&self.subject.input.path))?;
            let mut timeline = Timeline::scripted(execution, Script::default(), 0);
            timeline.set_horizon(step);
            console::run_out(&mut timeline);
            saved = output.write(timeline.to_saved().to_ron().as_bytes());
            execution = timeline.execution().clone();
        }
        let bar = Bar::new();
        while !Limit::step(step).stops(execution.view()) {
            execution.world.advance(
                Limit { step, activations: execution.counters().activations + (1 << 20) },
                &[],
                None,
            );
            bar.show_run(&execution);
        }
        drop(bar);
        // The report comes first, so that a failed save does not cost a long run its result.
        let ending = Ending::default();
        let is_sound = ending.say_faults(&execution);
        ending.print(&execution, self.json)?;
        saved?;
        if !execution.has_ended() {
            console::say_cut_short(step);
        }
        Ok(execution.has_ended() && is_sound)
    }
}

#[derive(clap::Args)]
pub(super) struct Replay {
    /// A file from `run --save`, from `verify` or from the window
    run: PathBuf,
    /// Report on the moment after this many steps [default: the end]
    #[arg(long, value_name = "N")]
    step: Option<super::export::Step>,
    /// The branch to follow [default: the one it was saved on]
    #[arg(long, value_name = "NAME")]
    branch: Option<String>,
    /// Print the full report as JSON
    #[arg(long)]
    json: bool,
}

impl Replay {
    pub(super) fn execute(self) -> Outcome {
        let mut timeline = SavedRun::read_with(&Source::read_argument(&self.run)?, super::protocols::own())?.restore(0);
        if let Some(name) = &self.branch {
            let names = || timeline.branches().iter().map(|branch| branch.name.as_str());
            let missing = || FileError::new(self.run.display(), format!("there is no branch `{name}`"));
            let index = names().position(|known| known == name);
            let index = index.ok_or_else(|| missing().remedy(crate::files::suggestion(name, names())))?;
            timeline.switch_branch(index);
        }
        let asked = self.step.and_then(super::export::Step::number);
        let has_digests = timeline.length() > 0;
        if !has_digests {
            console::say("This run was saved with no digests, so nothing can be verified. It is run afresh.");
        }
        let execution = if has_digests || asked.is_some() {
            moment(&mut timeline, asked)?
        } else {
            console::run_out(&mut timeline);
            timeline.execution().clone()
        };
        let ending = Ending { departure: timeline.departure(), livelock: Cycle::of(&timeline, execution.step()) };
        let is_sound = ending.say_faults(&execution);
        ending.print(&execution, self.json)?;
        Ok(((execution.has_ended() && has_digests) || asked.is_some()) && is_sound)
    }
}

/// A step of a saved run, or its end. It runs on to the next digest, so that the step is vouched for.
pub(super) fn moment(timeline: &mut Timeline, step: Option<u64>) -> Result<Execution, String> {
    timeline.head_for(step.unwrap_or(timeline.length()));
    console::finish(timeline);
    let execution = timeline.execution().clone();
    if step.is_some_and(|step| step > execution.step()) && timeline.departure().is_none() {
        return Err(format!("there is no such step: the run ends after {}", count(execution.step(), "step")));
    }
    timeline.head_for(timeline.next_digest());
    console::finish(timeline);
    Ok(execution)
}
