//! Whatever a user may ask to open.

use std::path::Path;

use crate::{
    files::{FileError, Link, Source, suggestion},
    history::SavedRun,
    lesson::Lesson,
    observe::Algorithm,
    scene::{
        Import, Scene,
        formats::{self, Layout},
        gallery,
    },
};

#[derive(Clone)]
pub(crate) enum Opened {
    Scene(Import),
    Run(Box<SavedRun>),
    Lesson(Lesson),
}

impl Opened {
    /// A scene that comes from no file.
    pub(crate) fn of_scene(scene: Scene) -> Self {
        Self::Scene(Import { scene, notes: Vec::new(), native: false })
    }

    /// A file, or else the built-in scene of that name. A run may use one of the user's `own` protocols.
    pub(crate) fn find(path: &Path, own: &[Algorithm]) -> Result<Self, FileError> {
        Self::built_in(path)?.map_or_else(|| Self::read(&follow_link(Source::read(path)?)?, path.parent(), own), Ok)
    }

    /// What a command line names: also standard input, a link, and a table in a layout of the user's choice.
    pub(crate) fn find_argument(path: &Path, layout: Option<Layout>, own: &[Algorithm]) -> Result<Self, FileError> {
        let built_in = if path == "-" || Link::in_argument(path).is_some() { None } else { Self::built_in(path)? };
        match (built_in, layout) {
            (Some(document), None) => Ok(document),
            (Some(_), Some(_)) => Err(formats::no_layout(&path.to_string_lossy())),
            (None, None) => Self::read(&read_argument(path)?, path.parent(), own),
            (None, Some(_)) => formats::import(&read_argument(path)?, layout).map(Self::Scene),
        }
    }

    fn built_in(path: &Path) -> Result<Option<Self>, FileError> {
        let name = path.to_string_lossy();
        match gallery::find(&name) {
            Some(scene) if !path.is_file() => Ok(Some(Self::of_scene(scene))),
            None if !path.exists() && !name.contains(['.', '/', '\\']) => {
                let error = FileError::new(&name, "there is no such file, and no built-in scene of that name");
                Err(error.remedy(suggestion(&name, gallery::names())))
            }
            _ => Ok(None),
        }
    }

    /// `folder` is where a lesson's scene files are looked for.
    pub(crate) fn read(source: &Source, folder: Option<&Path>, own: &[Algorithm]) -> Result<Self, FileError> {
        let has = |field| formats::has_field(source, field);
        // The second field tells the kind if the first is misspelt.
        let is_kind = |list, other| has(list) || (has(other) && !has("particles"));
        if is_kind("stops", "title") {
            Lesson::read(source, folder, own).map(Self::Lesson)
        } else if is_kind("branches", "schedule") {
            SavedRun::read_with(source, own).map(|run| Self::Run(Box::new(run)))
        } else {
            formats::import(source, None).map(Self::Scene)
        }
    }
}

/// The text that a command line names: a file, standard input for `-`, or the file in a link, wherever that stands.
pub(crate) fn read_argument(path: &Path) -> Result<Source, FileError> {
    follow_link(Source::read_argument(path)?)
}

fn holds_link(source: &Source) -> bool {
    !source.is_from_link && Link::is_in(&source.text) && !formats::has_cells(source)
}

fn follow_link(source: Source) -> Result<Source, FileError> {
    if holds_link(&source) { Ok(Link::read(&Link::address_in(&source)?)?.file) } else { Ok(source) }
}

/// The link that a file holds in place of a document. The window follows it, and so shows its view too.
#[cfg(feature = "gui")]
pub(crate) fn link_in_file(path: &Path) -> Option<String> {
    // A pipe can be read only once.
    let source = crate::files::is_file(path).then(|| Source::read(path))?.ok().filter(holds_link)?;
    Link::address_in(&source).ok()
}
