//! `compare`.

use futures_lite::future::block_on;
use serde_json::json;

use super::{
    Outcome, console,
    input::{Input, Scheduling, Turning},
    protocols,
};
use crate::{
    observe::Execution,
    study::compare::{self, HEADINGS, Row, TERMINATES},
};

#[derive(clap::Args)]
pub(super) struct Compare {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    turning: Turning,
    #[command(flatten)]
    scheduling: Scheduling,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl Compare {
    pub(super) fn execute(self) -> Outcome {
        let setup = self.turning.set_up(self.input.scene()?, &self.scheduling)?;
        Execution::new(setup.clone()).map_err(|cause| self.input.error(cause))?;
        let (rows, is_whole) = console::watch("elections", |progress| {
            (block_on(compare::compare(&setup, protocols::own(), progress)), !progress.is_cancelled())
        });
        if self.json {
            let (scheduler, seed) = (setup.schedule.scheduler, setup.schedule.seed);
            console::print_json(
                &json!({ "complete": is_whole, "scheduler": scheduler, "seed": seed, "protocols": rows }),
            )?;
        } else {
            console::print(&table(&rows))?;
        }
        Ok(is_whole && rows.iter().flat_map(|row| &row.measured).all(|measured| measured.failure.is_none()))
    }
}

fn table(rows: &[Row]) -> String {
    let heading = ("Protocol", HEADINGS.map(String::from), "Assumes".to_owned());
    let entry =
        |row: &Row| (row.algorithm.name(), row.cells().unwrap_or_else(|| HEADINGS.map(|_| "-".into())), row.needs());
    let entries: Vec<_> = [heading].into_iter().chain(rows.iter().map(entry)).collect();
    let names = entries.iter().map(|(name, ..)| name.len()).max().unwrap_or(0);
    let width = |column: usize| entries.iter().map(|(_, cells, _)| cells[column].len()).max().unwrap_or(0);
    let line = |(name, cells, needs): &(&str, [String; 5], String)| {
        let cells: String =
            cells.iter().enumerate().map(|(column, cell)| format!("{cell:>0$}  ", width(column))).collect();
        format!("{name:names$}  {cells}{needs}\n")
    };
    let remarks: String = rows.iter().filter_map(Row::remark).map(|remark| remark + "\n").collect();
    format!("{}\n{TERMINATES}\n{remarks}", entries.iter().map(line).collect::<String>())
}
