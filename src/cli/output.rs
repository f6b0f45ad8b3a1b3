//! The one way in which commands write: checked before the work, and never at the cost of a
//! person's own.

use std::{
    fs,
    path::{Path, PathBuf},
};

use super::console;
use crate::{
    figure::export::Format,
    files::{self, FileError, Source, ron_text::Outline, seal},
    opened::Opened,
    scene::{
        Scene,
        formats::{self, Encoding},
    },
    study::sweep,
};

/// Extensions that promise a format.
const FORMATS: [&str; 20] = [
    "ron", "csv", "tsv", "json", "jsonl", "ndjson", "xml", "yaml", "yml", "toml", "xlsx", "xls",
    "ods", "parquet", "md", "html", "gz", "zip", "jpg", "jpeg",
];

/// What a command writes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Scene,
    Run,
    Table,
    Picture,
}

#[derive(Clone, Copy, clap::Args)]
pub(super) struct Overwriting {
    /// Replace a file that would be protected, such as one with comments or branches
    #[arg(long)]
    force: bool,
}

/// What replacing a file would cost.
enum Loss {
    /// It is empty, or the same kind of result under an intact seal.
    None,
    /// It cannot be told, so a copy is kept.
    Unknown,
    /// What the file holds, so it is refused.
    Certain(&'static str),
}

/// A place that a result can go to.
#[derive(Clone)]
pub(super) struct Output {
    pub(super) path: PathBuf,
    content: Content,
    force: bool,
}

impl Overwriting {
    /// Refuses a name that promises something else, a place that cannot be written to, and a file
    /// whose loss cannot have been meant. `input` is what the result is made from.
    pub(super) fn prepare(
        self,
        path: &Path,
        content: Content,
        input: Option<&Path>,
    ) -> Result<Output, FileError> {
        let output = self.output(path, content);
        output.check_name()?;
        output.note_format();
        if path == "-" || !files::can_save(path)? || self.force {
            return Ok(output);
        }
        let is_input =
            input.is_some_and(|input| input.canonicalize().ok() == path.canonicalize().ok());
        let cause = match output.loss() {
            Loss::Certain(old) => format!("this file holds {old}, which would be lost"),
            _ if is_input && content != Content::Scene => {
                "this is the input, which would be lost".into()
            }
            Loss::None | Loss::Unknown => return Ok(output),
        };
        Err(FileError::new(path.display(), cause).remedy("Choose another name, or give --force."))
    }

    /// With no check beforehand. It keeps a copy of what it would have refused to replace.
    pub(super) fn output(self, path: &Path, content: Content) -> Output {
        Output {
            path: path.to_owned(),
            content,
            force: self.force,
        }
    }
}

impl Output {
    fn check_name(&self) -> Result<(), FileError> {
        let refuse =
            |cause: &str, remedy| Err(FileError::new(self.path.display(), cause).remedy(remedy));
        match (self.content, Format::of(&self.path)) {
            (Content::Picture, format) => format.map(drop),
            (Content::Table, Ok(_)) => refuse(
                "this is the name of a picture, not of a table",
                "For one, use --plot.",
            ),
            (_, Ok(_)) => refuse(
                "this is the name of a picture, and none would be written",
                "For one, use `export`.",
            ),
            (Content::Run, _) if self.path == Path::new("-") => refuse(
                "a run cannot go to standard output, which has the report",
                "Give a file's name.",
            ),
            (Content::Scene, _) => Encoding::of(&self.path).map(drop),
            _ => Ok(()),
        }
    }

    /// Says so if the name promises a format that is not written. Scripts use such names, so they
    /// are not refused.
    fn note_format(&self) {
        let extension = self
            .path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        let (fitting, note): (&[_], _) = match self.content {
            Content::Picture => return,
            Content::Scene => (
                &["ron", "csv", "json"],
                "a scene is written as RON, unless the name ends in .csv, .json or .txt.",
            ),
            Content::Run => (
                &["ron"],
                "a run is saved as RON, whatever its name. For a report as JSON, give --json.",
            ),
            Content::Table => (&["csv"], "the table is written as CSV, whatever its name."),
        };
        if FORMATS.contains(&extension.as_str()) && !fitting.contains(&extension.as_str()) {
            console::say(format!(
                "warning: {} will not hold {}: {note}",
                self.path.display(),
                extension.to_uppercase()
            ));
        }
    }

    fn loss(&self) -> Loss {
        let is_sealed = files::is_sealed(&self.path);
        // A person's change need leave no other trace than a broken seal.
        let unless_sealed = if is_sealed { Loss::None } else { Loss::Unknown };
        let source = match Source::read(&self.path) {
            Ok(source) if source.text.trim().is_empty() => return Loss::None,
            Ok(source) => source,
            Err(_) if self.content == Content::Picture => return unless_sealed,
            Err(_) => return Loss::Unknown,
        };
        let is_sweep = source.text.starts_with(sweep::HEADER);
        let is_marks = source.text.starts_with(super::mark::HEADER);
        let encoding = Encoding::of(&self.path)
            .ok()
            .filter(|_| self.content == Content::Scene);
        Loss::Certain(match self.content {
            Content::Table if is_sweep || is_marks => return Loss::Unknown,
            _ if is_marks => "a table of marks",
            _ if is_sweep => "a sweep's table",
            // The numbers in a drawing could pass for a list of cells.
            Content::Picture if !formats::is_ron(&source) => return unless_sealed,
            content => match Opened::read(&source, self.path.parent(), super::protocols::own()) {
                Ok(Opened::Scene(import)) if !import.native => match encoding {
                    Some(encoding) if is_written_as(&import.scene, encoding, &source) => {
                        return Loss::Unknown;
                    }
                    _ => "another program's scene",
                },
                Ok(Opened::Scene(_)) if content != Content::Scene => "a scene",
                Ok(Opened::Run(_)) if content != Content::Run => "a saved run",
                Ok(Opened::Lesson(_)) => "a lesson",
                Ok(Opened::Task(_)) => "a task",
                Ok(Opened::Protocol(..)) => "a protocol",
                Ok(Opened::Run(run)) if !is_sealed && run.has_handiwork() => {
                    "a run with branches, bookmarks or interventions"
                }
                Ok(_)
                    if Outline::new(&source, &source.text)
                        .is_ok_and(|outline| outline.has_comments) =>
                {
                    "comments"
                }
                Ok(_) => return unless_sealed,
                Err(_)
                    if content != Content::Picture && formats::looks_like_a_document(&source) =>
                {
                    "a scene or a run that has a mistake or comes from a newer release"
                }
                Err(_) => return Loss::Unknown,
            },
        })
    }

    /// The file may have changed during the work, so this looks again; but by now there is a
    /// result to lose too, so it keeps a copy where it would have refused.
    pub(super) fn write(&self, bytes: &[u8]) -> Result<(), FileError> {
        self.replace(bytes, || !matches!(self.loss(), Loss::None))
    }

    /// For a part of a result, which must not cost an earlier whole one.
    pub(super) fn write_incomplete(&self, bytes: &[u8]) -> Result<(), FileError> {
        self.replace(bytes, || true)
    }

    fn replace(&self, bytes: &[u8], needs_copy: impl Fn() -> bool) -> Result<(), FileError> {
        if self.path == Path::new("-") {
            return console::print(&String::from_utf8_lossy(bytes));
        }
        let (is_replacing, plain) = (files::can_save(&self.path)?, bytes);
        // Pictures come sealed, and what goes into a stream is never looked at again.
        let needs_seal = self.content != Content::Picture && (is_replacing || !self.path.exists());
        let bytes = &if needs_seal {
            seal::add(plain.into())
        } else {
            plain.into()
        };
        let is_the_same = || holds(&self.path, bytes) || holds(&self.path, plain);
        let is_at_risk = !self.force && is_replacing && needs_copy() && !is_the_same();
        let copy = is_at_risk
            .then(|| files::keep_copy(&self.path))
            .transpose()?;
        let saved = files::save(&self.path, bytes);
        match (copy, &saved) {
            (Some(copy), Ok(())) => console::say(format!(
                "The old {} is kept as {}.",
                self.path.display(),
                copy.display()
            )),
            (Some(copy), Err(_)) => drop(fs::remove_file(copy)),
            (None, _) => {}
        }
        saved
    }

    pub(super) fn write_scene(&self, scene: &Scene) -> Result<(), FileError> {
        let encoding = Encoding::of(&self.path)?;
        self.write(
            encoding
                .write(scene)
                .map_err(|cause| FileError::new(self.path.display(), cause))?
                .as_bytes(),
        )?;
        for note in encoding.notes(scene).iter() {
            console::say(format!("{}: {note}", self.path.display()));
        }
        Ok(())
    }
}

fn holds(path: &Path, bytes: &[u8]) -> bool {
    fs::metadata(path).is_ok_and(|old| old.len() == bytes.len() as u64)
        && fs::read(path).is_ok_and(|old| old == bytes)
}

/// Whether it looks like our own. These formats have no seal, so it may have been edited all the
/// same.
fn is_written_as(scene: &Scene, encoding: Encoding, source: &Source) -> bool {
    let is_bare_pair = |line: &str| {
        line.split_once(',')
            .is_some_and(|(x, y)| x.parse::<i32>().and(y.parse::<i32>()).is_ok())
    };
    match encoding {
        Encoding::Lines => source.text.lines().all(is_bare_pair),
        // A scene with no name is read back with its file's.
        _ => [
            scene.clone(),
            Scene {
                name: String::new(),
                ..scene.clone()
            },
        ]
        .iter()
        .any(|scene| encoding.write(scene).is_ok_and(|text| text == source.text)),
    }
}
