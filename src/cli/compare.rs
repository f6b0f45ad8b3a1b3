//! `compare`.

use futures_lite::future::block_on;
use serde_json::json;

use super::{
    Outcome,
    choices::{Scheduling, Turning},
    console,
    input::Input,
    protocols,
    stop::TimeLimit,
    subject::Subject,
};
use crate::{
    observe::{Algorithm, Execution, Setup},
    protocol::Variant,
    study::compare::{self, HEADINGS, Row, TERMINATES, WHOSE},
    words::count,
};

#[derive(clap::Args)]
#[command(mut_arg("scene", Subject::or_run))]
pub(super) struct Compare {
    #[command(flatten)]
    input: Input,
    /// Add a row for a protocol file, or for an example; may be repeated
    #[arg(long, value_name = "FILE")]
    protocol: Vec<String>,
    #[command(flatten)]
    turning: Turning,
    #[command(flatten)]
    scheduling: Scheduling,
    #[command(flatten)]
    time_limit: TimeLimit,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl Compare {
    pub(super) fn execute(self) -> Outcome {
        let stop = self.time_limit.start_before(&self.input.path);
        let setup = self.input.setup(self.input.document()?, |old| {
            Ok(self.turning.over(old, &self.scheduling)?)
        })?;
        Execution::new(setup.clone()).map_err(|cause| self.input.error(cause))?;
        compare::left_out(&setup).iter().for_each(console::say);
        let mut own = protocols::own().to_vec();
        for name in &self.protocol {
            let algorithm = protocols::find(name, &Variant::default())?;
            compare::left_out(&Setup {
                algorithm: algorithm.clone(),
                ..Setup::default()
            })
            .iter()
            .for_each(console::say);
            let is_it = |one: &Algorithm| one.behaviour() == algorithm.behaviour();
            if !Algorithm::built_in()
                .chain(own.clone())
                .any(|one| is_it(&one))
            {
                own.push(algorithm);
            }
        }
        let rows = stop.watch("elections", |progress| {
            block_on(compare::compare(&setup, &own, progress))
        });
        let unfinished = Vec::from_iter(
            rows.iter()
                .filter(|row| row.is_unfinished())
                .flat_map(|row| row.reason.clone()),
        );
        let cause = stop.cause().filter(|_| !unfinished.is_empty());
        if self.json {
            console::print_json(&json!({
                "complete": unfinished.is_empty(), "stopped_by": cause,
                "scheduler": setup.schedule.scheduler, "seed": setup.schedule.seed, "protocols": rows,
            }))?;
        } else {
            let verdict =
                cause.map(|cause| format!("This table is incomplete: {}.\n", cause.clause()));
            console::print(&(table(&rows) + &verdict.unwrap_or_default()))?;
        }
        if let Some(cause) = cause {
            cause.say(&format!(
                "lacks {}: {}",
                count(unfinished.len(), "election"),
                unfinished.join("; ")
            ));
        }
        let mut measured = rows.iter().flat_map(|row| &row.measured);
        Ok(unfinished.is_empty() && measured.all(|measured| measured.failure.is_none()))
    }
}

fn table(rows: &[Row]) -> String {
    let heading = ("Protocol", HEADINGS.map(String::from), "Assumes".to_owned());
    let entry = |row: &Row| {
        (
            row.algorithm.name(),
            row.cells().unwrap_or_else(|| HEADINGS.map(|_| "-".into())),
            row.needs(),
        )
    };
    let entries: Vec<_> = [heading]
        .into_iter()
        .chain(rows.iter().map(entry))
        .collect();
    let names = entries
        .iter()
        .map(|(name, ..)| name.chars().count())
        .max()
        .unwrap_or(0);
    let width = |column: usize| {
        entries
            .iter()
            .map(|(_, cells, _)| cells[column].len())
            .max()
            .unwrap_or(0)
    };
    let line = |(name, cells, needs): &(&str, [String; 5], String)| {
        let cells: String = cells
            .iter()
            .enumerate()
            .map(|(column, cell)| format!("{cell:>0$}  ", width(column)))
            .collect();
        format!("{name:names$}  {cells}{needs}\n")
    };
    let remarks: String = rows
        .iter()
        .filter_map(Row::remark)
        .map(|remark| remark + "\n")
        .collect();
    format!(
        "{}\n{TERMINATES}\n{WHOSE}\n{remarks}",
        entries.iter().map(line).collect::<String>()
    )
}
