//! `verify`.

use std::collections::BTreeMap;

use clap::value_parser;
use serde_json::json;

use super::{Outcome, ProtocolChoice, console, findings::Findings};
use crate::{
    Seed,
    observe::RareCase,
    study::{
        self,
        verify::{self, Population, Shard},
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
    findings: Findings,
}

impl Verify {
    pub(super) fn execute(self) -> Outcome {
        self.findings.prepare(None)?;
        let population = self.swarm.map_or(Population::ShapesUpTo(self.max_size.into()), Population::Swarm);
        let plan = verify::Plan {
            algorithm: self.protocol.algorithm()?,
            population,
            seed: self.seed,
            shard: self.shard.unwrap_or_default(),
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0).into()).build()?;
        let tally = console::watch("shapes", |progress| pool.install(|| plan.run(progress)));
        let shrunk = tally.first_failure.map(|(case, failure)| self.findings.keep(&study::shrink(case, failure)));
        let cases =
            RareCase::ALL.into_iter().zip(tally.rare).filter(|(case, _)| plan.algorithm.rare_cases.contains(case));
        let rare: Vec<_> = cases.map(|(case, runs)| (case.name(), runs)).collect();
        if self.findings.json {
            console::print_json(&json!({
                "complete": !tally.is_cut_short, "protocol": plan.algorithm.name(), "flaw": plan.algorithm.flaw(), "seed": self.seed,
                "shapes": tally.shapes, "skipped": tally.skipped, "runs": tally.runs, "failures": tally.failures,
                "longest_queue": tally.longest_queue, "rare_cases": BTreeMap::from_iter(rare),
                "counterexample": shrunk.map(|(_, facts)| facts),
            }))?;
        } else {
            let mut rows = vec![("Shapes", grouped(tally.shapes))];
            rows.extend(
                (tally.skipped > 0).then(|| ("Skipped", format!("{}, for their holes", grouped(tally.skipped)))),
            );
            rows.extend([("Runs", grouped(tally.runs)), ("Failures", grouped(tally.failures))]);
            rows.push(("Longest queue", tally.longest_queue.to_string()));
            rows.extend(
                rare.into_iter().map(|(name, runs)| (name, format!("a rare case, reached in {}", count(runs, "run")))),
            );
            rows.extend(shrunk.map(|(words, _)| ("Counterexample", words)));
            rows.extend(tally.is_cut_short.then(|| ("Verdict", "incomplete: it was interrupted".into())));
            console::print_table(&rows)?;
        }
        if tally.is_cut_short {
            console::say("Interrupted. The result is incomplete, and counts the shapes that were finished.");
        }
        Ok(tally.failures == 0 && !tally.is_cut_short)
    }
}
