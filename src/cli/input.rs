//! What the commands read.

use std::{
    fmt::{self, Display},
    path::{Path, PathBuf},
};

use super::{choices::changes, console, protocols};
use crate::{
    files::{FileError, Link, Reading, suggestion},
    history::{SavedRun, Timeline},
    observe::Setup,
    opened::{Opened, read_argument},
    scene::{Scene, formats::report::STARTING_CELLS},
    words::count,
};

/// What a command reads.
#[derive(clap::Args)]
pub(super) struct Input {
    /// A file in any supported format, the name of a built-in scene, a link, or - for standard
    /// input
    #[arg(id = "scene", value_name = "SCENE")]
    pub(super) path: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

impl Input {
    pub(super) fn document(&self) -> Result<Opened, FileError> {
        let document = Opened::find_argument(&self.path, self.reading, protocols::own())?;
        if super::linked::showing(&self.path)
            .is_ok_and(|link| link.is_some_and(|link| link.choice.is_some()))
        {
            console::say(
                "Left out of the link: the protocol and the scheduler that were chosen for \
                 its drawing.",
            );
        }
        if let Opened::Lesson(lesson) = &document
            && let Some(warning) = lesson.warning()
        {
            console::say(format!("warning: {self}: {warning}"));
        }
        Ok(document)
    }

    pub(super) fn error(&self, cause: impl Display) -> FileError {
        FileError::new(self, cause)
    }

    pub(super) fn note(&self, note: impl Display) {
        console::say(format!("{self}: {note}"));
    }

    /// A scene from a file, from the gallery or from inside a saved run.
    pub(super) fn scene_of(&self, document: Opened) -> Result<Scene, FileError> {
        let (scene, notes) = match document {
            Opened::Scene(import) => (import.scene, import.notes),
            Opened::Run(run) => {
                let moved = run
                    .setup
                    .algorithm
                    .description
                    .powers
                    .movement
                    .then_some(STARTING_CELLS);
                let notes = ["Read as a saved run. Left out: all but its scene."]
                    .into_iter()
                    .chain(moved);
                (run.setup.scene, notes.map(String::from).collect())
            }
            Opened::Protocol(..) => {
                return Err(self
                    .error("this is a protocol file, not a scene")
                    .remedy("Name a scene, such as figure-1, and give this file to --protocol."));
            }
            Opened::Task(_) => {
                return Err(self
                    .error("this is a task, not a scene")
                    .remedy("Open it in the window, or give it to `info` or `mark`."));
            }
            Opened::Lesson(_) => {
                return Err(self
                    .error("this is a lesson, not a scene")
                    .remedy("Open it in the window, or give it to `info` or `export`."));
            }
        };
        notes.iter().for_each(|note| self.note(note));
        Ok(scene)
    }

    /// What `flags` make of a scene with the defaults, or of the set-up that is in force in a saved
    /// run. It says what they change about that, and what a set-up cannot hold.
    pub(super) fn setup(
        &self,
        document: Opened,
        flags: impl FnOnce(Setup) -> Result<Setup, Box<dyn std::error::Error>>,
    ) -> Result<Setup, Box<dyn std::error::Error>> {
        let Opened::Run(run) = document else {
            let scene = self.scene_of(document)?;
            return flags(Setup {
                scene,
                algorithm: protocols::default(),
                ..Setup::default()
            });
        };
        let old = run.setup_in_force();
        let new = flags(old.clone())?;
        self.note_run(&run);
        let changes = changes(&old, &new);
        if !changes.is_empty() {
            self.note(format!("The flags override it: {}.", changes.join("; ")));
        }
        match run.script().0.len() {
            0 => {}
            many => self.note(format!("Left out: its {}.", count(many, "intervention"))),
        }
        Ok(new)
    }

    /// Says what a saved run brings with it.
    pub(super) fn note_run(&self, run: &SavedRun) {
        let Setup {
            algorithm,
            schedule,
            ..
        } = run.setup_in_force();
        let (name, scheduler, seed) = (
            algorithm.full_name(),
            schedule.scheduler.name(),
            schedule.seed,
        );
        self.note(format!(
            "Read as a saved run of {name}, under the scheduler {scheduler} with seed {seed}."
        ));
        match run.other_branches() {
            0 => {}
            1 => self.note("Left out: its other branch."),
            others => self.note(format!("Left out: its {others} other branches.")),
        }
    }
}

impl Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&name_of(&self.path))
    }
}

/// A saved run, on the branch that has this name or else on the one that it was saved on.
pub(super) fn open_run(
    path: &Path,
    branch: Option<&str>,
    budget: usize,
) -> Result<Timeline, FileError> {
    let mut run = SavedRun::read_with(&read_argument(path)?, protocols::own())?.restore(budget);
    if let Some(name) = branch {
        let names = || run.branches().iter().map(|branch| branch.name.as_str());
        let missing = || FileError::new(name_of(path), format!("there is no branch `{name}`"));
        let index = names().position(|known| known == name);
        let index = index.ok_or_else(|| missing().remedy(suggestion(name, names())))?;
        run.switch_branch(index);
    }
    Ok(run)
}

/// What notes and errors call an argument. A link may be a million letters long.
pub(super) fn name_of(path: &Path) -> String {
    match Link::in_argument(path) {
        Some(_) => "the link".into(),
        None if path == "-" => "standard input".into(),
        None => path.display().to_string(),
    }
}
