//! Reading a scene from any format that people have, and writing our own.

mod amoebotsim2;
mod collector;
mod encoding;
mod entries;
mod frame;
mod gokmen;
mod header;
mod list;
mod list_cell;
mod literal;
mod names;
pub(crate) mod native;
mod numbers;
pub(crate) mod report;
mod rows;
mod table;
#[cfg(test)]
mod tests;
mod visiblesim;

use std::path::Path;

pub(crate) use encoding::Encoding;
use rows::Rows;

use super::Scene;
use crate::files::{
    self, FileError, Reading, Source,
    ron_text::{Outline, after_comments, tex_warning},
};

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
        import(&Source::read(path.as_ref())?, Reading::default())
    }

    /// Like [`Scene::open`], for bytes in hand. Errors call them by `name`.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Import, FileError> {
        import(&Source::decode(name, bytes)?, Reading::default())
    }

    /// The scene's file, one particle a line. Equal scenes give equal text.
    pub fn to_ron(&self) -> String {
        native::write(self) + "\n"
    }

    /// Saves the scene's file. If that fails, a file that was there stays whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        files::save(path.as_ref(), self.to_ron().as_bytes())
    }
}

/// Whether the text begins like RON, and not like a table of bracketed pairs.
pub(crate) fn is_ron(source: &Source) -> bool {
    let Some(text) = after_comments(&source.text) else {
        return true;
    };
    has_fields(text)
        || text.is_empty()
        || text.starts_with("#![")
        || source.name.to_lowercase().ends_with(".ron")
}

fn has_fields(text: &str) -> bool {
    let after_name = |text| {
        after_comments(
            after_comments(text)?.trim_start_matches(|letter: char| letter.is_ascii_alphabetic()),
        )
    };
    let inside = after_name(text).and_then(|rest| rest.strip_prefix('('));
    inside.is_some_and(|inside| after_name(inside).is_none_or(|rest| rest.starts_with(':')))
}

/// Whether the text is RON with an outermost field of this name.
pub(crate) fn has_field(source: &Source, name: &str) -> bool {
    // Looking for the word first spares a large scene the outline.
    let has_it = |outline: Outline| outline.has_field(name);
    is_ron(source)
        && source.text.contains(name)
        && Outline::new(source, &source.text).is_ok_and(has_it)
}

/// `reading` takes the place of what the file seems to say itself.
pub(crate) fn import(source: &Source, reading: Reading) -> Result<Import, FileError> {
    let unfenced = without_fences(source);
    let source = unfenced.as_ref().unwrap_or(source);
    let mut import = read(source, reading)?;
    if reading.contract
        && !import
            .notes
            .iter()
            .any(|note| note.starts_with(collector::CONTRACTED))
    {
        import.notes.push(NOTHING_TO_CONTRACT.into());
    }
    if !import.native && import.scene.name.is_empty() {
        let stem = Path::new(&source.name).file_stem().unwrap_or_default();
        import.scene.name = stem.to_string_lossy().into_owned();
    }
    import.native &= !source.is_from_link;
    if unfenced.is_some() {
        import.native = false;
        import.notes.push("Left out: the ``` fences.".into());
    }
    import
        .notes
        .extend(report::Moment::read(source).and_then(|moment| moment.note()));
    import.notes.extend(source.guess.map(String::from));
    Ok(import)
}

fn read(source: &Source, reading: Reading) -> Result<Import, FileError> {
    source.check_filled()?;
    let has_own_layout = || {
        reading
            .layout
            .map_or(Ok(()), |_| Err(no_layout(&source.name)))
    };
    if source.text.trim_start().starts_with('<') {
        return has_own_layout().and_then(|()| visiblesim::read(source));
    }
    if amoebotsim2::recognises(source) {
        return has_own_layout().and_then(|()| amoebotsim2::read(source, reading));
    }
    if is_ron(source) {
        let scene = has_own_layout().and_then(|()| native::read(source, &source.text))?;
        return Ok(Import {
            scene,
            notes: Vec::from_iter(tex_warning(&source.text)),
            native: true,
        });
    }
    match (list::start(source), Rows::of(source)) {
        (Some(start), rows) if !header::is_above(rows, start) => list::read(source, start, reading),
        (_, rows) if gokmen::recognises(rows) => {
            has_own_layout().and_then(|()| gokmen::read(source, rows))
        }
        (_, rows) => table::read(source, rows, reading),
    }
}

/// Whether a text that cannot be read was meant for a scene, a run or a lesson all the same.
pub(crate) fn looks_like_a_document(source: &Source) -> bool {
    let text = source.text.to_ascii_lowercase();
    [
        "particles",
        "branches",
        "stops",
        "blocklist",
        "version:",
        "at:",
    ]
    .iter()
    .any(|word| text.contains(word))
        || list::start(source).is_some()
        || Rows::of(source)
            .filled()
            .take(50)
            .any(|row| row.is_numeric() && row.fields.len() > 1)
}

/// Whether a text has cells of its own, so that a link in it is only a remark.
pub(crate) fn has_cells(source: &Source) -> bool {
    let rows = Rows::of(source);
    let has_them = has_fields(&source.text)
        || source.text.trim_start().starts_with("#![")
        || source.text.to_ascii_lowercase().contains("<blocklist")
        || list::start(source).is_some()
        || header::find(rows).is_some()
        || rows
            .filled()
            .any(|row| row.is_numeric() && row.fields.len() > 1);
    // Windows begins a shortcut with brackets that would pass for a list.
    has_them && !source.text.contains("[InternetShortcut]")
}

pub(crate) const NOTHING_TO_CONTRACT: &str =
    "No particle is expanded, so --contract changed nothing.";

pub(crate) fn no_layout(name: &str) -> FileError {
    FileError::new(
        name,
        "--layout is for tables and lists, and this has a layout of its own",
    )
    .remedy("Leave the flag out.")
}

/// Text copied from Markdown, with blanks for its fences so that all else stays in its place.
fn without_fences(source: &Source) -> Option<Source> {
    let is_fence = |line: &str| {
        let language = line
            .trim()
            .strip_prefix("```")
            .map(|rest| rest.trim_start_matches('`'));
        language.is_some_and(|language| language.chars().all(|letter| letter.is_ascii_alphabetic()))
    };
    // In a scene, such a line could only be part of a description.
    let is_fenced = source.text.contains("```")
        && source.text.lines().any(is_fence)
        && (source.text.trim_start().starts_with("```") || !is_ron(source));
    is_fenced.then(|| {
        let blank = |line: &str| {
            if is_fence(line) {
                " ".repeat(line.len())
            } else {
                line.to_owned()
            }
        };
        let text = source
            .text
            .split('\n')
            .map(blank)
            .collect::<Vec<_>>()
            .join("\n");
        Source {
            name: source.name.clone(),
            text,
            ..*source
        }
    })
}
