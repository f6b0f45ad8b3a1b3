//! `run` and `replay`.

use std::path::PathBuf;

use super::{
    Outcome,
    choices::Scheduling,
    console::{self, Bar},
    input::open_run,
    output::{Content, Output, Overwriting},
    report::{Ending, check_interventions},
    step::{Step, moment},
    stop::{Stop, TimeLimit},
    subject::{Subject, warn_of_objection},
    until::UntilFlag,
};
use crate::{
    files::FileError,
    history::{INCOMPLETE, Script, Timeline},
    observe::{Execution, Limit},
    opened::Opened,
    study::Progress,
};

#[derive(clap::Args)]
#[command(mut_arg("scene", Subject::or_run))]
pub(super) struct Run {
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    scheduling: Scheduling,
    /// Stop after this many steps [default: none; 50n⁴ + 20,000 with a flaw or a broken assumption;
    /// about 3n³ activations for compression, and at least 2,000]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    #[command(flatten)]
    until: UntilFlag,
    #[command(flatten)]
    time_limit: TimeLimit,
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
        let input = &self.subject.input;
        let stop = self.time_limit.start_before(&input.path);
        let prepare = |path| {
            self.overwriting
                .prepare(path, Content::Run, Some(&input.path))
        };
        let output = || self.save.as_deref().map(prepare).transpose();
        match input.document()? {
            Opened::Run(run) if self.subject.agrees_with(&run, &self.scheduling) => {
                input.note_run(&run);
                warn_of_objection(&run.setup);
                let mut timeline = run.afresh(0);
                if let Some(livelock) = timeline.livelock() {
                    // It might never end otherwise.
                    timeline.set_horizon(livelock.to_step);
                }
                self.follow(timeline, output()?, &stop)
            }
            document => match (self.subject.start(document, &self.scheduling)?, output()?) {
                (start, None) if !self.until.is_given() => self.run_unrecorded(start, &stop),
                (start, output) => self.follow(
                    Timeline::scripted(start, Script::default(), 0),
                    output,
                    &stop,
                ),
            },
        }
    }

    /// With no history and no digests, which is the fastest way.
    fn run_unrecorded(&self, mut execution: Execution, stop: &Stop) -> Outcome {
        let step = self.max_steps.unwrap_or(execution.setup().horizon());
        let bar = Bar::new();
        while !Limit::step(step).stops(execution.view()) && !stop.is_due() {
            let slice = Limit::step(step).sliced(execution.view(), Progress::SLICE);
            execution.world.advance(slice, &[], None);
            bar.show_run(&execution);
        }
        drop(bar);
        self.report(&execution, &Ending::plain(stop.cause()))
    }

    fn follow(&self, mut timeline: Timeline, output: Option<Output>, stop: &Stop) -> Outcome {
        timeline.set_horizon(self.max_steps.unwrap_or(timeline.horizon()));
        let mut until = self.until.read(&timeline)?;
        match &mut until {
            Some(until) => until.run_to(&mut timeline, u64::MAX, stop)?,
            None => stop.run_out(&mut timeline),
        }
        let saved = output
            .map(|output| save(&mut timeline, &output, stop))
            .transpose();
        // A failed save must not cost a long run its report.
        let is_well = self.report(
            timeline.execution(),
            &Ending::of(&timeline, timeline.step(), stop.cause()).watched(until),
        )?;
        saved?;
        Ok(is_well)
    }

    fn report(&self, execution: &Execution, ending: &Ending) -> Outcome {
        check_interventions(execution)?;
        let is_sound = ending.say_faults(execution);
        ending.print(execution, self.json)?;
        ending.say_limit(execution, None);
        Ok((execution.has_ended() || ending.is_met()) && is_sound)
    }
}

fn save(timeline: &mut Timeline, output: &Output, stop: &Stop) -> Result<(), FileError> {
    let Some(cause) = stop.cause() else {
        return output.write(timeline.to_saved().to_ron().as_bytes());
    };
    // A bookmark needs no newer version of the file, and shows in the window.
    timeline.set_bookmark(
        timeline.current_branch(),
        timeline.step(),
        Some(format!("{INCOMPLETE}: {}", cause.clause())),
    );
    output.write_incomplete(timeline.to_saved().to_ron().as_bytes())
}

#[derive(clap::Args)]
pub(super) struct Replay {
    /// A file from `run --save`, from `verify` or from the window
    run: PathBuf,
    /// Report on the moment after this many steps [default: the end]
    #[arg(long, value_name = "N")]
    step: Option<Step>,
    #[command(flatten)]
    until: UntilFlag,
    /// The branch to follow [default: the one it was saved on]
    #[arg(long, value_name = "NAME")]
    branch: Option<String>,
    /// Print the full report as JSON
    #[arg(long)]
    json: bool,
}

impl Replay {
    pub(super) fn execute(self) -> Outcome {
        let mut timeline = open_run(&self.run, self.branch.as_deref(), 0)?;
        let asked = self.step.and_then(Step::number);
        let length = timeline.length();
        if length == 0 {
            console::say(
                "This run was saved with no digests, so nothing can be verified. It is run afresh.",
            );
        }
        let stop = Stop::at_signal();
        let mut until = self.until.read(&timeline)?;
        if let Some(until) = &mut until {
            let last = asked.or((length > 0).then_some(length));
            until.run_to(&mut timeline, last.unwrap_or(u64::MAX), &stop)?;
        }
        let asked = until.as_ref().and_then(|until| until.step).or(asked);
        let execution = match stop.cause() {
            Some(_) => timeline.execution().clone(),
            None => moment(&mut timeline, asked, &stop)?,
        };
        let ending = Ending::of(&timeline, execution.step(), stop.cause()).watched(until);
        check_interventions(&execution)?;
        let is_sound = ending.say_faults(&execution);
        ending.print(&execution, self.json)?;
        if asked.is_none() {
            ending.say_limit(&execution, Some(length));
        }
        Ok(((execution.has_ended() && length > 0) || asked.is_some()) && is_sound)
    }
}
