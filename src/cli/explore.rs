//! `explore`.

use clap::value_parser;
use futures_lite::future::block_on;
use serde_json::json;

use super::{
    Outcome,
    choices::Scheduling,
    console,
    findings::Findings,
    stop::{Cause, TimeLimit},
    subject::Subject,
};
use crate::{
    study::explore::{self, Limits, Stop},
    words::grouped,
};

#[derive(clap::Args)]
#[command(mut_arg("scene", Subject::or_run))]
pub(super) struct Explore {
    #[command(flatten)]
    subject: Subject,
    /// Stop, incomplete, at this much memory
    #[arg(long, value_name = "MIB", default_value_t = 512, value_parser = value_parser!(u32).range(1..))]
    memory: u32,
    /// Stop, incomplete, at this many states
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    max_states: Option<u64>,
    #[command(flatten)]
    time_limit: TimeLimit,
    #[command(flatten)]
    findings: Findings,
}

impl Explore {
    pub(super) fn execute(self) -> Outcome {
        let stop = self.time_limit.start_before(&self.subject.input.path);
        let start = self
            .subject
            .start(self.subject.input.document()?, &Scheduling::default())?;
        let assurance = match &start.setup().algorithm {
            algorithm if algorithm.is_endless() => "",
            algorithm if algorithm.description.powers.coins => {
                ", and silence is within reach of each"
            }
            _ => ", and no fair schedule can cycle",
        };
        self.findings.prepare(Some(&self.subject.input.path))?;
        let limits = Limits {
            bytes: (self.memory as usize).saturating_mul(1 << 20),
            states: self.max_states.unwrap_or(u64::MAX),
        };
        let found = stop.watch("states", |progress| {
            block_on(explore::explore(start, limits, progress))
        });
        let cause = stop.cause().filter(|_| found.stop == Some(Stop::Interrupt));
        let why = found
            .stop
            .map(|limit| cause.map_or_else(|| self.clause(limit), |cause| cause.clause().into()));
        match (cause, &why) {
            (Some(cause), _) => cause.say("counts the states that were reached"),
            (None, Some(why)) if self.findings.json => {
                console::say(format!("The result is incomplete: {why}."))
            }
            (None, _) => {}
        }
        let failure = found
            .failure
            .as_ref()
            .map(|failure| self.findings.keep(failure));
        if self.findings.json {
            console::print_json(&json!({
                "complete": found.complete, "stopped_by": cause.map_or(json!(found.stop), |cause| json!(cause)),
                "states": found.states, "transitions": found.transitions,
                "silent_states": found.silent_states, "longest_queue": found.longest_queue, "winners": found.winners,
                "counterexample": failure.map(|(_, facts)| facts),
            }))?;
            return Ok(found.complete);
        }
        let verdict = match (failure, why) {
            (Some((words, _)), _) => format!("a check fails: {words}"),
            (None, Some(why)) => format!("incomplete, with no failure so far: {why}"),
            (None, None) => format!("complete: every check holds in every state{assurance}"),
        };
        let winners: Vec<_> = found.winners.iter().map(ToString::to_string).collect();
        console::print_table(&[
            ("States", grouped(found.states)),
            ("Transitions", grouped(found.transitions)),
            ("Silent states", grouped(found.silent_states)),
            ("Longest queue", found.longest_queue.to_string()),
            (
                "Can win",
                if winners.is_empty() {
                    "none found".into()
                } else {
                    winners.join(" ")
                },
            ),
            ("Verdict", verdict),
        ])?;
        Ok(found.complete)
    }

    fn clause(&self, limit: Stop) -> String {
        match limit {
            Stop::Memory => format!("it stopped at {} MiB; see --memory", self.memory),
            Stop::SystemMemory => "the system has no more memory to give".into(),
            Stop::States => "it stopped at --max-states".into(),
            Stop::Interrupt => Cause::Interrupt.clause().into(),
        }
    }
}
