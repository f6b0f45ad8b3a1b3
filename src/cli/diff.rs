//! `diff`.

use std::path::PathBuf;

use futures_lite::future::block_on;
use serde_json::json;

use super::{
    Outcome, console,
    input::{name_of, open_run},
    stop::{Cause, TimeLimit},
};
use crate::{
    files::FileError,
    history::Timeline,
    study::diff::{self, Difference, Side},
    words::{count, grouped},
};

#[derive(clap::Args)]
pub(super) struct Diff {
    /// A saved run
    run: PathBuf,
    /// Another run of the same shape [default: the same file; with no --branch, the sound run from which it has strayed]
    #[arg(value_name = "RUN")]
    other: Option<PathBuf>,
    /// The branch to follow in the first run and, if it is given again, in the second [default: the one it was saved on]
    #[arg(long, value_name = "NAME")]
    branch: Vec<String>,
    #[command(flatten)]
    time_limit: TimeLimit,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl Diff {
    pub(super) fn execute(self) -> Outcome {
        let stop = self.time_limit.start_before(&self.run);
        let runs = self.open()?;
        let sides = Side::both(runs.each_ref())?;
        let found = stop.watch("steps", |progress| block_on(diff::diff(&sides, progress)));
        let (first, places) = match self.wants_sound_run() {
            true => (
                found.first_missing.or(found.first),
                ["here", "in the sound run"],
            ),
            false => (found.first, ["in the first run", "in the second run"]),
        };
        let cause = stop.cause();
        if let Some(cause) = cause {
            cause.say("compares only the steps that were taken");
        } else if !found.is_complete {
            console::say("A run has not fallen silent, and is compared as far as its step limit.");
        }
        if self.json {
            let facts = |one: Difference| json!({ "at": one.at, "steps": one.steps, "what": one.sentence(places) });
            console::print_json(&json!({
                "complete": found.is_complete, "stopped_by": cause.map(Cause::name),
                "difference": first.map(facts), "parting": found.parting.map(facts),
                "differing": Vec::from_iter(found.differing.keys()),
            }))?;
            return Ok(cause.is_none());
        }
        let mut rows = match first {
            None => vec![(
                "Decisions",
                "the same; any difference is in timing alone".into(),
            )],
            Some(first) => vec![
                ("Difference", first.sentence(places)),
                ("Steps", first.steps.map(grouped).join(" and ")),
                (
                    "In the end",
                    format!(
                        "{} decided differently",
                        count(found.differing.len(), "particle")
                    ),
                ),
            ],
        };
        let in_words = |one: Difference| {
            format!(
                "at step {}: {}",
                grouped(one.steps[0]),
                one.sentence(places)
            )
        };
        rows.extend(found.parting.map(|one| ("Steps part", in_words(one))));
        console::print_table(&rows)?;
        Ok(cause.is_none())
    }

    fn wants_sound_run(&self) -> bool {
        self.other.is_none() && self.branch.is_empty()
    }

    fn open(&self) -> Result<[Timeline; 2], FileError> {
        let error = |cause| FileError::new(name_of(&self.run), cause);
        if self.branch.len() > 2 {
            return Err(error("--branch is given more than twice"));
        }
        let branch = |side: usize| self.branch.get(side).map(String::as_str);
        let one = open_run(&self.run, branch(0), 0)?;
        let mut other = open_run(self.other.as_ref().unwrap_or(&self.run), branch(1), 0)?;
        if self.wants_sound_run() && one.script().first_fault().is_none() {
            return Err(error("there is nothing to compare it with")
                .remedy("Name a second run, or a branch with --branch."));
        } else if self.wants_sound_run() {
            other.switch_to_sound_branch();
        }
        Ok([one, other])
    }
}
