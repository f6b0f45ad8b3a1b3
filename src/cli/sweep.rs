//! `sweep`.

use std::path::PathBuf;

use clap::value_parser;
use futures_lite::future::block_on;

use super::{
    Outcome, ProtocolChoice, console,
    output::{Content, Output, Overwriting},
    stop::TimeLimit,
};
use crate::{
    engine::SchedulerKind,
    figure::{Theme, export::Page},
    scene::Family,
    study::sweep::{self, Measure},
    words::count,
};

#[derive(clap::Args)]
pub(super) struct Sweep {
    family: Family,
    /// Numbers of particles, between commas; each is rounded up to one the family has [default:
    /// six, up to 200]
    #[arg(long, value_name = "N,N", value_delimiter = ',')]
    sizes: Vec<usize>,
    /// How many seeds to run at each size
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = value_parser!(u64).range(1..=10_000))]
    seeds: u64,
    #[command(flatten)]
    protocol: ProtocolChoice,
    /// Who is activated when. Under synchronous, an activation unit is one step
    #[arg(long, value_enum, default_value_t = SchedulerKind::Synchronous)]
    scheduler: SchedulerKind,
    /// The CSV file to write, or - for standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// Also draw a log-log plot: .svg, .pdf, .png or .tex
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// What the plot shows
    #[arg(long, value_enum, default_value_t)]
    measure: Measure,
    #[command(flatten)]
    time_limit: TimeLimit,
    #[command(flatten)]
    overwriting: Overwriting,
}

impl Sweep {
    pub(super) fn execute(self) -> Outcome {
        let plot = self
            .plot
            .map(|path| self.overwriting.prepare(&path, Content::Picture, None))
            .transpose()?;
        let table = self
            .overwriting
            .prepare(&self.output, Content::Table, None)?;
        let particles = if self.sizes.is_empty() {
            sweep::Plan::sizes_up_to(200)
        } else {
            self.sizes
        };
        let algorithm = self.protocol.algorithm()?;
        if !self.measure.suits(&algorithm) {
            return Err(format!(
                "{} has no {} to plot",
                algorithm.name(),
                self.measure.name()
            )
            .into());
        }
        let plan = sweep::Plan {
            family: self.family,
            algorithm,
            scheduler: self.scheduler,
            particles,
            seeds: self.seeds,
        };
        let stop = self.time_limit.start();
        let sweep = stop.watch("runs", |progress| block_on(plan.run(progress)))?;
        for fault in sweep.faults.iter() {
            console::say(format!("Left out: {fault}"));
        }
        let is_whole = sweep.faults.is_empty() && sweep.unfinished == 0;
        if let Some(cause) = stop.cause().filter(|_| sweep.unfinished > 0) {
            cause.say(&format!("lacks {}", count(sweep.unfinished, "run")));
        }
        if sweep.is_empty() {
            console::say("No run was measured, so no file was written.");
            if self.output.as_os_str() == "-" {
                console::print(&sweep.to_csv())?;
            }
            return Ok(false);
        }
        let write = if is_whole {
            Output::write
        } else {
            Output::write_incomplete
        };
        let saved = write(&table, sweep.to_csv().as_bytes());
        if saved.is_err() {
            // A failed save must not cost a long sweep its result.
            console::print(&sweep.to_csv())?;
        }
        for phase in sweep.phases() {
            let fitted = |measure| {
                let bound = sweep.bound(phase, measure).map_or(String::new(), |bound| {
                    format!(" (the paper's bound: n^{bound})")
                });
                sweep.fit(phase, measure).map(|(exponent, _)| {
                    format!("{} n^{exponent:.2}{bound}", Measure::name(measure))
                })
            };
            let fits: Vec<_> = Measure::ALL.into_iter().filter_map(fitted).collect();
            if !fits.is_empty() {
                console::say(format!("{}: {}", phase.name, fits.join(", ")));
            }
        }
        if let Some(plot) = plot {
            write(
                &plot,
                &Page::of_plot(&sweep, self.measure, Theme::Light).to_bytes(&plot.path)?,
            )?;
        }
        saved?;
        Ok(is_whole)
    }
}
