//! `convert`.

use std::path::PathBuf;

use super::{
    Outcome,
    input::Input,
    output::{Content, Output, Overwriting},
    protocols,
    report::Ending,
    step::{Step, moment},
    stop::Stop,
};
use crate::{
    files::{FileError, Reading, Source},
    history::SavedRun,
    opened::{Opened, read_argument},
    scene::{
        Import,
        formats::{self, report::Moment},
        gallery,
    },
    words::grouped,
};

#[derive(clap::Args)]
#[command(mut_arg("scene", |scene| scene.value_name("IN").index(1)), mut_arg("output", |output| output.index(2)))]
pub(super) struct Convert {
    #[command(flatten)]
    input: Input,
    /// The file to write: .ron, .csv, .json or .txt; or - for RON on standard output
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// Write the shape that a saved run has after this many steps [default: its start]
    #[arg(long, value_name = "N|end", conflicts_with_all = ["layout", "contract"])]
    step: Option<Step>,
    #[command(flatten)]
    overwriting: Overwriting,
}

impl Convert {
    pub(super) fn execute(self) -> Outcome {
        let Some(step) = self.step else {
            let document = self.input.document()?;
            self.prepare()?
                .write_scene(&self.input.scene_of(document)?)?;
            return Ok(true);
        };
        let path = &self.input.path;
        if !path.is_file() && gallery::find(&path.to_string_lossy()).is_some() {
            return Err(self.has_no_steps().into());
        }
        let source = read_argument(path)?;
        if let Some(report) = Moment::read(&source) {
            return self.convert_report(&source, &report, step);
        }
        match Opened::read(&source, path.parent(), protocols::own())? {
            Opened::Run(run) => self.convert_run(*run, step),
            _ => Err(self.has_no_steps().into()),
        }
    }

    fn prepare(&self) -> Result<Output, FileError> {
        self.overwriting
            .prepare(&self.output, Content::Scene, Some(&self.input.path))
    }

    fn has_no_steps(&self) -> FileError {
        self.input
            .error("--step needs a saved run, and this is none")
            .remedy("Make one with `run --save`.")
    }

    fn convert_run(&self, run: SavedRun, step: Step) -> Outcome {
        let output = self.prepare()?;
        let (mut timeline, stop) = (run.restore(0), Stop::at_signal());
        let length = timeline.length();
        let execution = moment(&mut timeline, step.number(), &stop)?;
        let ending = Ending::of(&timeline, execution.step(), stop.cause());
        let is_well = ending.say_faults(&execution);
        if stop.cause().is_some() || timeline.departure().is_some() {
            self.input.note("No scene was written.");
            return Ok(false);
        }
        if step.number().is_none() {
            ending.say_limit(&execution, Some(length));
        }
        self.write(execution.moved_scene(), &output)?;
        Ok(is_well)
    }

    /// A report holds one moment.
    fn convert_report(&self, source: &Source, report: &Moment, step: Step) -> Outcome {
        if step.number().is_some_and(|step| step != report.steps) {
            let error = self.input.error(format!(
                "this report holds only step {}",
                grouped(report.steps)
            ));
            return Err(error
                .remedy("Give --step end, or a run from `run --save`.")
                .into());
        }
        let (output, start) = (
            self.prepare()?,
            formats::import(source, Reading::default())?.scene,
        );
        self.input
            .note("Read as a report. Left out: all but its particles.");
        self.write(report.scene(&start), &output)?;
        Ok(true)
    }

    fn write(&self, moved: Result<Import, String>, output: &Output) -> Result<(), FileError> {
        let Import { scene, notes, .. } = moved.map_err(|cause| self.input.error(cause))?;
        notes.iter().for_each(|note| self.input.note(note));
        output.write_scene(&scene)
    }
}
