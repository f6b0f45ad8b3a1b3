//! `trace`.

mod json;
mod shiviz;
mod totals;

use std::io::{self, BufWriter, Write};

use super::{
    Outcome,
    choices::Scheduling,
    console,
    report::{Ending, check_interventions, last_step},
    step::Step,
    stop::Stop,
    subject::Subject,
    until::{Until, UntilFlag},
};
use crate::{history::Timeline, observe::Execution};

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// One object for each activation
    #[default]
    Json,
    /// A log with vector clocks, for ShiViz
    Shiviz,
    /// One row of totals for each activation unit
    Csv,
}

#[derive(clap::Args)]
#[command(mut_arg("scene", Subject::or_run))]
pub(super) struct Trace {
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    scheduling: Scheduling,
    /// The first step to write
    #[arg(long, value_name = "N", default_value_t = 1)]
    from: u64,
    /// The last step to write [default: the end]
    #[arg(long, value_name = "N|end")]
    step: Option<Step>,
    /// Stop after this many steps [default: none; 50n⁴ + 20,000 with a flaw or a broken assumption;
    /// about 3n³ activations for compression, and at least 2,000]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    #[command(flatten)]
    until: UntilFlag,
    /// What to write
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
}

/// Writes steps in one format.
trait Tracer {
    fn begin(&mut self, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }

    /// The step that the execution has just taken.
    fn step(&mut self, execution: &Execution, out: &mut dyn Write) -> io::Result<()>;

    fn end(&mut self, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }
}

impl Trace {
    pub(super) fn execute(self) -> Outcome {
        let asked = self.step.and_then(Step::number);
        if let Some(last) = asked.filter(|&last| last < self.from.max(1)) {
            return Err(format!(
                "--step {last} is before the first step to write, {}",
                self.from.max(1)
            )
            .into());
        }
        // With no budget it keeps no history, so memory does not grow with the run.
        let (mut timeline, length) =
            self.subject
                .timeline(self.subject.input.document()?, &self.scheduling, 0)?;
        if let Some(limit) = self.max_steps {
            timeline.set_horizon(limit);
        }
        let last = asked.unwrap_or(length);
        let stop = Stop::at_signal();
        let (mut until, before) = (
            self.until.read(&timeline)?,
            self.from.saturating_sub(1).min(last),
        );
        if let Some(until) = &mut until {
            until.run_to(&mut timeline, before, &stop)?;
            if let Some(step) = until.step.filter(|_| self.from > 1) {
                return Err(
                    format!("--until holds at step {step}, before --from {}", self.from).into(),
                );
            }
        }
        timeline.head_for(before);
        stop.finish(&mut timeline);
        if stop.cause().is_none() && (timeline.is_at_end() && self.from > 1 || self.from > last) {
            let end = last_step(timeline.execution());
            return Err(format!("--from {} is after the last step: {end}", self.from).into());
        }
        let mut tracer: Box<dyn Tracer> = match self.format {
            Format::Json => Box::new(json::Lines),
            Format::Shiviz => Box::new(shiviz::Clocks::new(timeline.execution())?),
            Format::Csv => Box::new(totals::Totals::new(timeline.execution())),
        };
        let mut out = BufWriter::new(io::stdout().lock());
        let mut written = tracer.begin(&mut out);
        let is_met =
            |until: &Option<Until>| until.as_ref().is_some_and(|until| until.step.is_some());
        while written.is_ok()
            && timeline.step() < last
            && !timeline.is_at_end()
            && timeline.departure().is_none()
            && !is_met(&until)
            && !stop.is_due()
        {
            match &mut until {
                Some(until) => until.take_step(&mut timeline)?,
                None => timeline.seek(timeline.step() + 1),
            }
            written = tracer.step(timeline.execution(), &mut out);
        }
        let written = written
            .and_then(|()| tracer.end(&mut out))
            .and_then(|()| out.flush());
        let has_no_reader = written.is_err();
        console::unless_closed(written)?;
        check_interventions(timeline.execution())?;
        until.iter().filter(|_| !has_no_reader).for_each(Until::say);
        let asked = until.and_then(|until| until.step).or(asked);
        Ok(has_no_reader || verdict(&mut timeline, asked, length, &stop))
    }
}

/// Says what is wrong with the run that was written, and whether all is well.
fn verdict(timeline: &mut Timeline, asked: Option<u64>, length: u64, stop: &Stop) -> bool {
    let execution = timeline.execution().clone();
    let is_at_limit =
        execution.step() < asked.unwrap_or(length) && !execution.is_over() && timeline.is_at_end();
    if stop.cause().is_none() {
        // Only a digest at or after the last step vouches for it.
        timeline.head_for(timeline.next_digest());
        stop.finish(timeline);
    }
    let ending = Ending::of(timeline, execution.step(), stop.cause());
    if is_at_limit || (asked.is_none() && execution.step() == length) {
        ending.say_limit(&execution, Some(length));
    }
    // A run that never falls silent has to end somewhere, but not before a step that was asked for.
    let is_cut_short = is_at_limit && (asked.is_some() || !execution.has_ended());
    ending.say_faults(&execution) && !is_cut_short
}
