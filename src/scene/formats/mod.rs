//! Reading a scene from any format that people have, and writing our own.

mod amoebotsim2;
mod collector;
mod entries;
mod gokmen;
pub(crate) mod native;
mod numbers;
mod rows;
mod table;
mod visiblesim;

use std::path::Path;

pub(crate) use entries::Layout;
use rows::Rows;

use super::Scene;
use crate::files::{self, FileError, Source, ron_text::Outline};

/// A scene as read from a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Import {
    /// What was read.
    pub scene: Scene,
    /// What was left out, and how anything open to doubt was taken; a sentence each.
    pub notes: Vec<String>,
    /// Whether the file is in our own format, so that saving over it loses nothing.
    pub native: bool,
}

impl Scene {
    /// Reads a file in any supported format. The content decides which, not the extension.
    pub fn open(path: impl AsRef<Path>) -> Result<Import, FileError> {
        import(&Source::read(path.as_ref())?)
    }

    /// Like [`Scene::open`], for bytes in hand. Errors call them by `name`.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Import, FileError> {
        import(&Source::decode(name, bytes)?)
    }

    /// The scene's file, one particle a line. Equal scenes give equal text.
    pub fn to_ron(&self) -> String {
        native::write(self, "") + "\n"
    }

    /// Saves the scene's file. If that fails, a file that was there stays whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        files::save(path.as_ref(), self.to_ron().as_bytes())
    }
}

/// Whether the text begins like RON, and not like a table of bracketed pairs.
pub(crate) fn is_ron(source: &Source) -> bool {
    let text = source.text.trim_start();
    let unnamed = text.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
    let has_fields = unnamed.strip_prefix('(').is_some_and(|inside| {
        let after_name = inside.trim_start().trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
        after_name.trim_start().starts_with([':', '/'])
    });
    has_fields
        || ["//", "/*", "#!["].iter().any(|start| text.starts_with(start))
        || source.name.to_lowercase().ends_with(".ron")
}

/// Whether the text is RON with an outermost field of this name.
pub(crate) fn has_field(source: &Source, name: &str) -> bool {
    // Looking for the word first spares a large scene the outline.
    let has_it = |outline: Outline| outline.has_field(name);
    is_ron(source) && source.text.contains(name) && Outline::new(source, &source.text).is_ok_and(has_it)
}

pub(crate) fn import(source: &Source) -> Result<Import, FileError> {
    let mut import = match source.text.trim_start().chars().next() {
        None => return Err(source.error("the file is empty").remedy("Check that it was saved or copied in full.")),
        Some('{') => amoebotsim2::read(source)?,
        Some('<') => visiblesim::read(source)?,
        _ if is_ron(source) => Import { scene: native::read(source, &source.text)?, notes: Vec::new(), native: true },
        _ => match Rows::of(source) {
            rows if gokmen::recognises(rows) => gokmen::read(source, rows)?,
            rows => table::read(source, rows, None)?,
        },
    };
    if !import.native {
        let stem = Path::new(&source.name).file_stem().unwrap_or_default();
        import.scene.name = stem.to_string_lossy().into_owned();
    }
    import.notes.extend(source.guess.map(String::from));
    Ok(import)
}
