//! `verify`.

use std::collections::BTreeMap;

use clap::value_parser;
use futures_lite::future::block_on;
use serde_json::json;

use super::{
    Outcome, ProtocolChoice, console,
    findings::Findings,
    stop::{Stop, TimeLimit},
};
use crate::{
    Seed,
    observe::{Algorithm, Failure},
    study::{
        self, Case,
        verify::{self, Population, Shard, Tally},
    },
    words::{count, grouped},
};

#[derive(clap::Args)]
pub(super) struct Verify {
    /// Every connected shape of up to this many particles, under every scheduler
    #[arg(long, value_name = "N", default_value_t = 7, value_parser = value_parser!(u8).range(1..=20))]
    max_size: u8,
    /// In its place, this many seeded larger shapes under hostile schedules
    #[arg(long, value_name = "RUNS", conflicts_with = "max_size", value_parser = value_parser!(u64).range(1..))]
    swarm: Option<u64>,
    #[command(flatten)]
    protocol: ProtocolChoice,
    /// Seeds every random choice
    #[arg(long, default_value_t)]
    seed: Seed,
    /// Do only part I of N; I may count from 1 or from 0
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    time_limit: TimeLimit,
    #[command(flatten)]
    findings: Findings,
}

impl Verify {
    pub(super) fn execute(self) -> Outcome {
        self.findings.prepare(None)?;
        let population = self.swarm.map_or(
            Population::ShapesUpTo(self.max_size.into()),
            Population::Swarm,
        );
        let plan = verify::Plan {
            algorithm: self.protocol.algorithm()?,
            population,
            seed: self.seed,
            shard: self.shard.unwrap_or_default(),
        };
        let pool = crate::threads::pool(self.threads.unwrap_or(0).into())?;
        let stop = self.time_limit.start();
        let mut tally = stop.watch("shapes", |progress| pool.install(|| plan.run(progress)));
        let shrunk = tally.first_failure.take().map(|found| shrink(found, &stop));
        let is_half_shrunk = shrunk
            .as_ref()
            .is_some_and(|(_, is_cut_short)| *is_cut_short);
        let cause = stop
            .cause()
            .filter(|_| tally.is_cut_short || is_half_shrunk);
        let kept = shrunk.map(|(found, _)| self.findings.keep(&found));
        if self.findings.json {
            let algorithm = &plan.algorithm;
            console::print_json(&json!({
                "complete": cause.is_none(), "stopped_by": cause,
                "protocol": algorithm.name(), "flaw": algorithm.variant.flaw, "bias": algorithm.bias(), "seed": self.seed,
                "max_size": self.swarm.is_none().then_some(self.max_size), "swarm": self.swarm,
                "shard": self.shard.map(|shard| shard.to_string()),
                "shapes": tally.shapes, "skipped": tally.skipped, "runs": tally.runs, "failures": tally.failures,
                "longest_queue": tally.longest_queue, "rare_cases": BTreeMap::from_iter(rare_cases(&tally, algorithm)),
                "counterexample": kept.map(|(_, facts)| facts),
            }))?;
        } else {
            let mut rows = Vec::from_iter(self.shard.map(|shard| ("Shard", shard.to_string())));
            rows.extend(counts(&tally, &plan.algorithm));
            rows.extend(kept.map(|(words, _)| ("Counterexample", words)));
            rows.extend(cause.map(|cause| ("Verdict", format!("incomplete: {}", cause.clause()))));
            console::print_table(&rows)?;
        }
        match cause {
            Some(cause) if tally.is_cut_short => cause.say("counts the shapes that were finished"),
            Some(cause) => cause.say("its counterexample is the smallest so far"),
            None if tally.runs == 0 => {
                console::say("warning: this shard has no run, so nothing was checked.")
            }
            None => {}
        }
        Ok(tally.failures == 0 && cause.is_none())
    }
}

/// The simplest failing case that there is time to find, and whether the search for it was cut
/// short.
fn shrink(found: (Case, Failure), stop: &Stop) -> ((Case, Failure), bool) {
    if stop.is_due() {
        return (found, true);
    }
    let mut size = found.0.setup.scene.particles.len();
    console::say(format!(
        "The check {} fails on {}. Shrinking that case.",
        found.1.check,
        count(size, "particle")
    ));
    let tell = move |case: &Case| {
        if std::mem::replace(&mut size, case.setup.scene.particles.len()) > size {
            console::say(format!("Shrunk to {}.", count(size, "particle")));
        }
    };
    stop.watch("simpler cases tried", |progress| {
        (
            block_on(study::shrink(found, progress, tell)),
            progress.is_cancelled(),
        )
    })
}

/// Those that the protocol has, each with the number of runs that reached it.
fn rare_cases(tally: &Tally, algorithm: &Algorithm) -> impl Iterator<Item = (&'static str, u64)> {
    algorithm
        .description
        .rare_cases
        .iter()
        .map(|case| (case.0, tally.rare.get(case).copied().unwrap_or(0)))
}

fn counts(tally: &Tally, algorithm: &Algorithm) -> Vec<(&'static str, String)> {
    let mut rows = vec![("Shapes", grouped(tally.shapes))];
    rows.extend((tally.skipped > 0).then(|| {
        (
            "Skipped",
            format!("{}, for their holes", grouped(tally.skipped)),
        )
    }));
    rows.extend([
        ("Runs", grouped(tally.runs)),
        ("Failures", grouped(tally.failures)),
    ]);
    rows.push(("Longest queue", tally.longest_queue.to_string()));
    let reached = |(name, runs)| {
        (
            name,
            format!("a rare case, reached in {}", count(runs, "run")),
        )
    };
    rows.extend(rare_cases(tally, algorithm).map(reached));
    rows
}
