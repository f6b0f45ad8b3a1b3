//! `explore`.

use std::path::PathBuf;

use clap::value_parser;
use futures_lite::future::block_on;
use serde_json::{Value, json};

use super::{
    Outcome,
    choices::Scheduling,
    console,
    findings::Findings,
    stop::{self, Cause, TimeLimit},
    subject::Subject,
};
use crate::{
    files::FileError,
    observe::Failure,
    study::{
        Case,
        explore::{self, Limits, Stop},
        shorten, smaller_scene,
    },
    words::{count, grouped},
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
    /// Where to save a run of a smaller scene that fails the same check, if one is found
    #[arg(long, value_name = "RUN")]
    save_smaller: Option<PathBuf>,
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
        self.findings
            .prepare_path(self.save_smaller.as_deref(), Some(&self.subject.input.path))?;
        let limits = Limits {
            bytes: (self.memory as usize).saturating_mul(1 << 20),
            states: self.max_states.unwrap_or(u64::MAX),
        };
        let mut found = stop.watch("states", |progress| {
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
            .take()
            .map(|failure| self.simplify(failure, &stop))
            .transpose()?;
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

    /// Shortens a counterexample and saves it, and then looks for a smaller one. Gives words and JSON
    /// on both.
    fn simplify(
        &self,
        found: (Case, Failure),
        stop: &stop::Stop,
    ) -> Result<(String, Value), FileError> {
        let length = found.1.step;
        let short = stop.watch("attempts", |progress| block_on(shorten(found, progress)));
        let (words, mut facts) = self.findings.keep(&short);
        let smaller = stop.watch("scenes", |progress| {
            block_on(smaller_scene(&short, progress))
        });
        if let Some(cause) = stop.cause() {
            cause.say("the counterexample may not be as short or as small as it could be");
        }
        facts["found_at_step"] = length.into();
        facts["smaller"] = Value::Null;
        if let Some((case, failure)) = smaller {
            let (particles, place) = (
                case.setup.scene.particles.len(),
                self.save_smaller.as_deref(),
            );
            let offer = match place {
                Some(path) => {
                    self.findings
                        .save_at(path, &case.to_saved_failure(&failure))?;
                    format!("it is saved as {}", path.display())
                }
                None => "--save-smaller RUN saves it".into(),
            };
            let (size, steps) = (count(particles, "particle"), count(failure.step, "step"));
            console::say(format!(
                "A scene of {size} fails that check too, in {steps}; {offer}."
            ));
            facts["smaller"] =
                json!({ "particles": particles, "step": failure.step, "run": place });
        }
        Ok((words, facts))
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
