//! Whatever a user may ask to open.

use std::{path::Path, sync::Arc};

use crate::{
    files::{FileError, Link, Reading, Source, suggestion},
    history::SavedRun,
    language,
    lesson::Lesson,
    observe::Algorithm,
    scene::{Import, Scene, formats, gallery},
    task::Task,
};

#[derive(Clone)]
pub(crate) enum Opened {
    Scene(Import),
    Run(Box<SavedRun>),
    Lesson(Lesson),
    /// The name and the text of a protocol file. It is not loaded, since one with a mistake must
    /// open too.
    Protocol(String, String),
    Task(Arc<Task>),
}

impl Opened {
    /// A scene that comes from no file.
    #[cfg(feature = "gui")]
    pub(crate) fn of_scene(scene: Scene) -> Self {
        Self::Scene(Import {
            scene,
            notes: Vec::new(),
            native: false,
        })
    }

    /// A file, or else the built-in scene or task of that name. A run may use one of the user's `own`
    /// protocols.
    #[cfg(feature = "gui")]
    pub(crate) fn find(path: &Path, own: &[Algorithm]) -> Result<Self, FileError> {
        Self::find_as(path, Reading::default(), own)
    }

    /// The same, in one of the readings that an error has offered.
    pub(crate) fn find_as(
        path: &Path,
        reading: Reading,
        own: &[Algorithm],
    ) -> Result<Self, FileError> {
        if let Some(task) = path
            .to_str()
            .and_then(Task::named)
            .filter(|_| !path.is_file())
        {
            return Self::read_as(
                &Source::decode("task", task.text().as_bytes())?,
                None,
                reading,
                own,
            );
        }
        match Self::built_in(path)? {
            Some(_) if reading.layout.is_some() => Err(formats::no_layout(&path.to_string_lossy())),
            Some(scene) => {
                let notes = Vec::from_iter(
                    reading
                        .contract
                        .then(|| formats::NOTHING_TO_CONTRACT.into()),
                );
                Ok(Self::Scene(Import {
                    scene,
                    notes,
                    native: false,
                }))
            }
            None => Self::read_as(
                &follow_link(Source::read(path)?)?,
                path.parent(),
                reading,
                own,
            ),
        }
    }

    /// What a command line names: also standard input, or a link.
    pub(crate) fn find_argument(
        path: &Path,
        reading: Reading,
        own: &[Algorithm],
    ) -> Result<Self, FileError> {
        if path == "-" || Link::in_argument(path).is_some() {
            Self::read_as(&read_argument(path)?, path.parent(), reading, own)
        } else {
            Self::find_as(path, reading, own)
        }
    }

    fn built_in(path: &Path) -> Result<Option<Scene>, FileError> {
        let name = path.to_string_lossy();
        match gallery::find(&name) {
            Some(scene) if !path.is_file() => Ok(Some(scene)),
            None if !path.exists() && !name.contains(['.', '/', '\\']) => {
                let error = FileError::new(
                    &name,
                    "there is no such file, and no built-in scene of that name",
                );
                Err(error.remedy(suggestion(&name, gallery::names())))
            }
            _ => Ok(None),
        }
    }

    /// `folder` is where a lesson's scene files are looked for.
    pub(crate) fn read(
        source: &Source,
        folder: Option<&Path>,
        own: &[Algorithm],
    ) -> Result<Self, FileError> {
        Self::read_as(source, folder, Reading::default(), own)
    }

    fn read_as(
        source: &Source,
        folder: Option<&Path>,
        reading: Reading,
        own: &[Algorithm],
    ) -> Result<Self, FileError> {
        if let Some(name) = language::name_in(&source.name) {
            language::check_size(&source.text).map_err(|mistake| source.error(mistake.words))?;
            return Ok(Self::Protocol(name.into(), source.text.clone()));
        }
        let has = |field| formats::has_field(source, field);
        // The second field tells the kind if the first is misspelt.
        let is_kind = |list, other| has(list) || (has(other) && !has("particles"));
        let (is_lesson, is_run) = (is_kind("stops", "title"), is_kind("branches", "schedule"));
        let is_task = Task::is_in(source);
        if !is_lesson && !is_run && !is_task {
            formats::import(source, reading).map(Self::Scene)
        } else if reading.layout.is_some() {
            Err(formats::no_layout(&source.name))
        } else if reading.contract {
            Err(source
                .error("--contract is for scenes, and not for a run, a lesson or a task")
                .remedy("Leave the flag out."))
        } else if is_task {
            Task::read(source).map(Self::Task)
        } else if is_lesson {
            Lesson::read(source, folder, own).map(Self::Lesson)
        } else {
            SavedRun::read_with(source, own).map(|run| Self::Run(Box::new(run)))
        }
    }
}

/// The text that a command line names: a file, standard input for `-`, or the file in a link,
/// wherever that stands.
pub(crate) fn read_argument(path: &Path) -> Result<Source, FileError> {
    follow_link(Source::read_argument(path)?)
}

fn holds_link(source: &Source) -> bool {
    !source.is_from_link
        && language::name_in(&source.name).is_none()
        && Link::is_in(&source.text)
        && !formats::has_cells(source)
}

fn follow_link(source: Source) -> Result<Source, FileError> {
    if holds_link(&source) {
        Ok(Link::read(&Link::address_in(&source)?)?.file)
    } else {
        Ok(source)
    }
}

/// The link that a file holds in place of a document. Following it gives its view too.
pub(crate) fn link_in_file(path: &Path) -> Option<String> {
    // A pipe can be read only once.
    let source = crate::files::is_file(path)
        .then(|| Source::read(path))?
        .ok()
        .filter(holds_link)?;
    Link::address_in(&source).ok()
}
