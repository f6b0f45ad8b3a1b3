//! What `verify` and `explore` do with a failing run.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::{
    console,
    output::{Content, Overwriting},
};
use crate::{
    files::{self, FileError},
    observe::Failure,
    study::Case,
    words::count,
};

#[derive(clap::Args)]
pub(super) struct Findings {
    /// Where to save a failing run [default: counterexample.ron, with a number if that is taken]
    #[arg(long, value_name = "RUN")]
    save: Option<PathBuf>,
    #[command(flatten)]
    overwriting: Overwriting,
    /// Print the result as JSON
    #[arg(long)]
    pub(super) json: bool,
}

impl Findings {
    pub(super) fn prepare(&self, input: Option<&Path>) -> Result<(), FileError> {
        self.prepare_path(self.save.as_deref(), input)
    }

    pub(super) fn prepare_path(
        &self,
        path: Option<&Path>,
        input: Option<&Path>,
    ) -> Result<(), FileError> {
        path.iter().try_for_each(|path| {
            self.overwriting
                .prepare(path, Content::Run, input)
                .map(drop)
        })
    }

    pub(super) fn save_at(&self, path: &Path, run: &str) -> Result<(), FileError> {
        self.overwriting
            .output(path, Content::Run)
            .write(run.as_bytes())
    }

    /// Saves a failing run so that it opens at its failure, and describes it.
    pub(super) fn keep(&self, (case, failure): &(Case, Failure)) -> (String, Value) {
        let place = self
            .save_somewhere(case.to_saved_failure(failure).as_bytes())
            .map(|path| path.display().to_string());
        let (particles, scheduler) = (
            case.setup.scene.particles.len(),
            case.setup.schedule.scheduler,
        );
        let whereabouts = place
            .as_ref()
            .map_or("not saved".into(), |path| format!("saved as {path}"));
        let facts = json!({
            "check": failure.check, "step": failure.step, "detail": failure.detail,
            "particles": particles, "scheduler": scheduler, "run": place,
        });
        (
            format!("{}, {whereabouts}; {failure}", count(particles, "particle")),
            facts,
        )
    }

    /// It may have taken hours to find, so if one place fails the next is tried.
    fn save_somewhere(&self, run: &[u8]) -> Option<PathBuf> {
        let in_folder = |folder: PathBuf| {
            files::reserve(|number| match number {
                1 => folder.join("counterexample.ron"),
                _ => folder.join(format!("counterexample-{number}.ron")),
            })
        };
        let places = self.save.clone().map(Ok).into_iter().chain(
            [PathBuf::new(), std::env::temp_dir()]
                .into_iter()
                .map(in_folder),
        );
        let mut attempts = places.map(|path| {
            let output = self.overwriting.output(&path?, Content::Run);
            output.write(run).map(|()| output.path)
        });
        attempts.find_map(|attempt| {
            attempt
                .inspect_err(|error| console::say(format!("error: {error}")))
                .ok()
        })
    }
}
