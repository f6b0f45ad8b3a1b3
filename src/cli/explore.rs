//! `explore`.

use std::time::Duration;

use clap::value_parser;
use serde_json::json;

use super::{
    Outcome, console,
    findings::Findings,
    input::{Scheduling, Subject},
};
use crate::{
    study::explore::{self, Limits, Stop},
    words::grouped,
};

#[derive(clap::Args)]
pub(super) struct Explore {
    #[command(flatten)]
    subject: Subject,
    /// Stop, incomplete, at this much memory
    #[arg(long, value_name = "MIB", default_value_t = 512, value_parser = value_parser!(u32).range(1..))]
    memory: u32,
    /// Stop, incomplete, at this many states
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    max_states: Option<u64>,
    /// Stop, incomplete, after this long
    #[arg(long, value_name = "N", value_parser = seconds)]
    max_seconds: Option<Duration>,
    #[command(flatten)]
    findings: Findings,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("give a number of seconds above 0")
}

impl Explore {
    pub(super) fn execute(self) -> Outcome {
        let start = self.subject.start(&Scheduling::default())?;
        let assurance = match &start.setup().algorithm {
            algorithm if algorithm.is_endless() => "",
            algorithm if algorithm.powers.coins => ", and silence is within reach of each",
            _ => ", and no schedule can cycle",
        };
        self.findings.prepare(Some(&self.subject.input.path))?;
        let limits = Limits {
            bytes: (self.memory as usize).saturating_mul(1 << 20),
            states: self.max_states.unwrap_or(u64::MAX),
            time: self.max_seconds.unwrap_or(Duration::MAX),
        };
        let found = console::watch("states", |progress| explore::explore(start, limits, progress));
        let failure = found.failure.as_ref().map(|failure| self.findings.keep(failure));
        if self.findings.json {
            console::print_json(&json!({
                "complete": found.complete, "stopped_by": found.stop,
                "states": found.states, "transitions": found.transitions,
                "silent_states": found.silent_states, "longest_queue": found.longest_queue, "winners": found.winners,
                "counterexample": failure.map(|(_, facts)| facts),
            }))?;
            return Ok(found.complete);
        }
        let incomplete = |why: &str| format!("incomplete, with no failure so far: {why}");
        let verdict = match (failure, found.stop) {
            (Some((words, _)), _) => format!("a check fails: {words}"),
            (None, None) => format!("complete: every check holds in every state{assurance}"),
            (None, Some(Stop::Memory)) => incomplete(&format!("it stopped at {} MiB; see --memory", self.memory)),
            (None, Some(Stop::SystemMemory)) => incomplete("the system has no more memory to give"),
            (None, Some(Stop::States)) => incomplete("it stopped at --max-states"),
            (None, Some(Stop::Time)) => incomplete("it stopped at --max-seconds"),
            (None, Some(Stop::Interrupt)) => incomplete("it was interrupted"),
        };
        let winners: Vec<_> = found.winners.iter().map(ToString::to_string).collect();
        console::print_table(&[
            ("States", grouped(found.states)),
            ("Transitions", grouped(found.transitions)),
            ("Silent states", grouped(found.silent_states)),
            ("Longest queue", found.longest_queue.to_string()),
            ("Can win", if winners.is_empty() { "none found".into() } else { winners.join(" ") }),
            ("Verdict", verdict),
        ])?;
        Ok(found.complete)
    }
}
