//! Checks on where a command is to write, made before it does any work.

use std::path::Path;

use crate::{document::Document, figure::export::Format, files::FileError};

/// What a command writes as text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Scene,
    Run,
    Table,
}

impl Content {
    /// Refuses a name that promises something else, and a file whose loss cannot have been meant.
    pub(super) fn may_go_to(self, path: &Path) -> Result<(), FileError> {
        let (name, for_pictures) = match self {
            Self::Scene => ("a scene", "For a picture, use `export`."),
            Self::Run => ("a run", "For a picture, use `export`."),
            Self::Table => ("a CSV table", "For a picture, use --plot."),
        };
        let refuse = |cause: String, remedy: &str| Err(FileError::new(path.display(), cause).remedy(remedy));
        if Format::of(path).is_ok() {
            return refuse(format!("this is the name of a picture, but {name} would be written"), for_pictures);
        } else if path == "-" && self == Self::Run {
            return refuse("a run cannot go to standard output, which has the report".into(), "Give a file's name.");
        }
        let old = match path.is_file().then(|| Document::find(path, &[])) {
            Some(Ok(Document::Scene(import))) if !import.native => "another program's scene",
            Some(Ok(Document::Scene(_))) if self != Self::Scene => "a scene",
            Some(Ok(Document::Run(_))) if self != Self::Run => "a saved run",
            Some(Ok(Document::Lesson(_))) => "a lesson",
            _ => return Ok(()),
        };
        refuse(format!("this file holds {old}, which would be lost"), "Choose another name, or delete it first.")
    }
}

/// Refuses to write something of another kind over the file that it was made from.
pub(super) fn keep_apart(input: &Path, output: &Path) -> Result<(), FileError> {
    match (input.canonicalize(), output.canonicalize()) {
        (Ok(one), Ok(other)) if one == other && one.is_file() => {
            Err(FileError::new(output.display(), "this is the input, which would be lost")
                .remedy("Choose another name."))
        }
        _ => Ok(()),
    }
}
