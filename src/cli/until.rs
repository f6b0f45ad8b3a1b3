//! `--until`.

use serde::Serialize;

use super::{
    console::{self, Bar},
    stop::Stop,
};
use crate::{
    grid::Cell,
    history::{Arrival, Timeline},
    observe::{Condition, Execution, Trigger},
    study::Progress,
    words::{count, excerpt, grouped},
};

#[derive(clap::Args)]
pub(super) struct UntilFlag {
    /// Stop after the first step at which this holds of some particle, as in 'role == "leader" && x > 4'.
    /// It may read the particle's fields, role, x, y and waiting, and step
    #[arg(long, value_name = "CONDITION")]
    until: Option<String>,
}

impl UntilFlag {
    pub(super) fn is_given(&self) -> bool {
        self.until.is_some()
    }

    /// For a run at its start.
    pub(super) fn read(&self, run: &Timeline) -> Result<Option<Until>, String> {
        let Some(text) = &self.until else {
            return Ok(None);
        };
        let condition = Condition::read(text, &run.setup().algorithm.description);
        let mut until = Until {
            triggers: [Trigger::Condition(
                condition.map_err(|why| format!("in --until, {why}"))?,
            )],
            step: None,
            at: Vec::new(),
        };
        until.judge(run.execution())?;
        Ok(Some(until))
    }
}

/// A condition, and where it has held, if it has.
#[derive(Serialize)]
pub(super) struct Until {
    #[serde(skip)]
    triggers: [Trigger; 1],
    pub(super) step: Option<u64>,
    at: Vec<Cell>,
}

impl Until {
    fn conditions(&self) -> impl Iterator<Item = &Condition> {
        self.triggers.iter().filter_map(Trigger::condition)
    }

    fn judge(&mut self, execution: &Execution) -> Result<(), String> {
        let (view, step) = (execution.view(), execution.step());
        let holders: Result<Vec<_>, _> = self.conditions().map(|one| one.holders(view)).collect();
        let holders =
            holders.map_err(|why| format!("in --until, at step {}, {why}", grouped(step)))?;
        self.at = holders
            .concat()
            .into_iter()
            .map(|one| view.place(one).head)
            .collect();
        self.step = (!self.at.is_empty()).then_some(step);
        Ok(())
    }

    /// Runs on until it holds, but not past a step.
    pub(super) fn run_to(
        &mut self,
        run: &mut Timeline,
        last: u64,
        stop: &Stop,
    ) -> Result<(), String> {
        let bar = Bar::new();
        while self.step.is_none() {
            match run.run_on_until(last, &self.triggers, Progress::SLICE) {
                Some(Arrival::Hit(_)) => self.judge(run.execution())?,
                None if !stop.is_due() => bar.show_run(run.execution()),
                Some(Arrival::Reached) | None => break,
            }
        }
        Ok(())
    }

    /// Takes one step, which is traced.
    pub(super) fn take_step(&mut self, run: &mut Timeline) -> Result<(), String> {
        run.search_ahead(self.triggers.to_vec(), run.step() + 1);
        match run.finish() {
            Arrival::Hit(_) => self.judge(run.execution()),
            Arrival::Reached => Ok(()),
        }
    }

    pub(super) fn say(&self) {
        let text: String = self.conditions().map(|one| excerpt(&one.text)).collect();
        let whom = match self.at[..] {
            [] => return console::say(format!("`{text}` has held of no particle.")),
            [cell] => cell.to_string(),
            _ => count(self.at.len(), "particle"),
        };
        let step = grouped(self.step.unwrap_or_default());
        console::say(format!("At step {step}, `{text}` holds of {whom}."));
    }
}
