//! `explore`.

use clap::value_parser;
use serde_json::json;

use super::{
    Outcome, console,
    findings::Findings,
    input::{Scheduling, Subject},
};
use crate::{study::explore, words::grouped};

#[derive(clap::Args)]
pub(super) struct Explore {
    #[command(flatten)]
    subject: Subject,
    /// Stop, incomplete, at this much memory
    #[arg(long, value_name = "MIB", default_value_t = 512, value_parser = value_parser!(u32).range(1..))]
    memory: u32,
    #[command(flatten)]
    findings: Findings,
}

impl Explore {
    pub(super) fn execute(self) -> Outcome {
        let start = self.subject.start(&Scheduling::default())?;
        self.findings.prepare(Some(&self.subject.input.path))?;
        let memory = (self.memory as usize).saturating_mul(1 << 20);
        let found = console::watch("states", |progress| explore::explore(start, memory, progress));
        let failure = found.failure.as_ref().map(|failure| self.findings.keep(failure));
        if self.findings.json {
            console::print_json(&json!({
                "complete": found.complete, "states": found.states, "transitions": found.transitions,
                "silent_states": found.silent_states, "longest_queue": found.longest_queue, "winners": found.winners,
                "counterexample": failure.map(|(_, facts)| facts),
            }))?;
            return Ok(found.complete);
        }
        let verdict = match failure {
            Some((words, _)) => format!("a check fails: {words}"),
            None if found.complete => "complete: every check holds in every state, and no schedule can cycle".into(),
            None => format!(
                "incomplete: it stopped at the limit of {} MiB, with no failure so far; see --memory",
                self.memory
            ),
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
