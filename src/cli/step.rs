//! The value of `--step`, and going there.

use std::str::FromStr;

use super::{report::last_step, stop::Stop};
use crate::{history::Timeline, observe::Execution};

/// A number of steps, or `end`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step(Option<u64>);

impl Step {
    pub(super) fn number(self) -> Option<u64> {
        self.0
    }
}

impl FromStr for Step {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number =
            (text != "end").then(|| text.parse().map_err(|_| "give a number of steps, or `end`"));
        number.transpose().map(Self)
    }
}

/// A step of a saved run, or its end. It runs on to the next digest, so that the step is vouched
/// for.
pub(super) fn moment(
    timeline: &mut Timeline,
    step: Option<u64>,
    stop: &Stop,
) -> Result<Execution, String> {
    match step.or(Some(timeline.length()).filter(|&length| length > 0)) {
        Some(goal) => {
            timeline.head_for(goal);
            stop.finish(timeline);
        }
        None => stop.run_out(timeline),
    }
    let execution = timeline.execution().clone();
    if stop.cause().is_some() {
        return Ok(execution);
    } else if step.is_some_and(|step| step > execution.step()) && timeline.departure().is_none() {
        return Err(format!("there is no such step: {}", last_step(&execution)));
    } else if timeline.next_digest() > execution.step() {
        timeline.head_for(timeline.next_digest());
        stop.finish(timeline);
    }
    Ok(execution)
}
