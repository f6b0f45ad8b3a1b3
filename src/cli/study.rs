//! `verify`, `explore` and `sweep`.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use clap::value_parser;
use serde_json::{Value, json};

use super::{
    Outcome, ProtocolChoice, console,
    input::{Scheduling, Subject},
    output::{self, Content},
};
use crate::{
    Seed,
    engine::SchedulerKind,
    figure::{
        Theme,
        export::{Format, Page},
    },
    observe::{Algorithm, Failure, RareCase},
    scene::Family,
    study::{
        self, Case, explore,
        sweep::{self, Measure, Phase},
        verify::{self, Population, Shard},
    },
    words::{count, grouped},
};

#[derive(clap::Args)]
struct Findings {
    /// Where to save a failing run [default: counterexample.ron, with a number if that is taken]
    #[arg(long, value_name = "RUN")]
    save: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl Findings {
    /// Saves a failing run so that it opens at its failure, and describes it.
    fn keep(&self, (case, failure): &(Case, Failure)) -> (String, Value) {
        let numbered = (2..).map(|number| PathBuf::from(format!("counterexample-{number}.ron")));
        let free = || [PathBuf::from("counterexample.ron")].into_iter().chain(numbered).find(|path| !path.exists());
        let path = self.save.clone().or_else(free).unwrap_or_default();
        let mut case = case.clone();
        (case.setup.scene.name, case.setup.scene.description) =
            ("A counterexample".into(), format!("The check {failure}."));
        let mut timeline = case.replay(failure.step, 0).expect("it has run before");
        timeline.finish();
        timeline.set_bookmark(failure.step, Some(format!("{} fails", failure.check)));
        let saved =
            timeline.save(&path).inspect_err(|error| console::say(format!("error: {error}"))).ok().map(|()| path);
        let (particles, scheduler) = (case.setup.scene.particles.len(), case.setup.schedule.scheduler);
        let place = saved.as_deref().map(Path::display).map(|path| path.to_string());
        let whereabouts = place.as_ref().map_or("not saved".into(), |path| format!("saved as {path}"));
        let facts = json!({
            "check": failure.check, "step": failure.step, "detail": failure.detail,
            "particles": particles, "scheduler": scheduler, "run": place,
        });
        (format!("{}, {whereabouts}; {failure}", count(particles, "particle")), facts)
    }
}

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
        self.findings.save.iter().try_for_each(|path| Content::Run.may_go_to(path))?;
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
                "protocol": plan.algorithm.name(), "flaw": plan.algorithm.flaw(), "seed": self.seed,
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
            rows.extend(rare.into_iter().map(|(name, runs)| (name, format!("reached in {}", count(runs, "run")))));
            rows.extend(shrunk.map(|(words, _)| ("Counterexample", words)));
            console::print_table(&rows)?;
        }
        Ok(tally.failures == 0)
    }
}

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
        self.findings.save.iter().try_for_each(|path| output::keep_apart(&self.subject.input.path, path))?;
        self.findings.save.iter().try_for_each(|path| Content::Run.may_go_to(path))?;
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

#[derive(clap::Args)]
pub(super) struct Sweep {
    family: Family,
    /// Numbers of particles, between commas; each is rounded up to one the family has [default: six, up to 200]
    #[arg(long, value_name = "N,N", value_delimiter = ',')]
    sizes: Vec<usize>,
    /// How many seeds to run at each size
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = value_parser!(u64).range(1..=10_000))]
    seeds: u64,
    /// The election to run
    #[arg(long, default_value = Algorithm::NAMES[0], value_parser = Algorithm::NAMES.to_vec())]
    protocol: String,
    /// Who is activated when. Under synchronous, an activation unit is one step
    #[arg(long, value_enum, default_value_t = SchedulerKind::Synchronous)]
    scheduler: SchedulerKind,
    /// The CSV file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also draw a log-log plot: .svg, .pdf, .png or .tex
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// What the plot shows
    #[arg(long, value_enum, default_value_t)]
    measure: Measure,
}

impl Sweep {
    pub(super) fn execute(self) -> Outcome {
        self.plot.as_deref().map(Format::of).transpose()?;
        self.output.iter().try_for_each(|path| Content::Table.may_go_to(path))?;
        let particles = if self.sizes.is_empty() { sweep::Plan::sizes_up_to(200) } else { self.sizes };
        let algorithm = Algorithm::named(&self.protocol, None)?;
        let plan =
            sweep::Plan { family: self.family, algorithm, scheduler: self.scheduler, particles, seeds: self.seeds };
        let sweep = console::watch("runs", |progress| plan.run(progress))?;
        let saved = console::deliver(self.output.as_deref(), &sweep.to_csv());
        if saved.is_err() {
            // A failed save must not cost a long sweep its result.
            console::print(&sweep.to_csv())?;
        }
        sweep.faults.iter().for_each(|fault| console::say(format!("Left out: {fault}")));
        for phase in Phase::ALL {
            let fitted = |measure| {
                let bound = sweep
                    .bound(phase, measure)
                    .map_or(String::new(), |bound| format!(" (the paper's bound: n^{bound})"));
                sweep
                    .fit(phase, measure)
                    .map(|(exponent, _)| format!("{} n^{exponent:.2}{bound}", Measure::name(measure)))
            };
            let fits: Vec<_> = Measure::ALL.into_iter().filter_map(fitted).collect();
            if !fits.is_empty() {
                console::say(format!("{}: {}", phase.name(), fits.join(", ")));
            }
        }
        self.plot.iter().try_for_each(|path| Page::of_plot(&sweep, self.measure, Theme::Light).save(path))?;
        saved?;
        Ok(sweep.faults.is_empty())
    }
}
