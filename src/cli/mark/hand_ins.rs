//! Finding the hand-ins among files, folders and ZIP files, as a course system exports them.

use std::{
    collections::BTreeSet,
    fs::{self, File},
    io::{Cursor, Read, Seek},
    path::{Path, PathBuf},
};

use serde::Serialize;
use zip::ZipArchive;

use crate::{
    files::{FileError, MAX_BYTES, Source},
    language::{self, limits::FILE_BYTES},
};

const MOST_FILES: usize = 20_000;
/// Of all that is read or unpacked.
const MOST_BYTES: u64 = 512 << 20;
/// A class's ZIP file may hold each student's own.
const MOST_NESTING: usize = 3;
/// Enough for the largest protocol in any encoding. What is longer fails on its first part.
const READ_BYTES: u64 = 4 * FILE_BYTES as u64;

pub(super) struct HandIn {
    /// A file in a ZIP file is named as if that were a folder.
    pub(super) file: String,
    /// Or why it cannot be read.
    pub(super) bytes: Result<Vec<u8>, String>,
}

#[derive(Serialize)]
pub(super) struct Skipped {
    pub(super) file: String,
    pub(super) reason: &'static str,
}

/// Both lists are in the order of their names.
#[derive(Default)]
pub(super) struct Found {
    pub(super) hand_ins: Vec<HandIn>,
    pub(super) skipped: Vec<Skipped>,
    bytes: u64,
    /// So that no link leads round in a circle, and no file is marked twice.
    seen: std::collections::HashSet<PathBuf>,
}

type Outcome = Result<(), FileError>;

impl Found {
    pub(super) fn among(paths: &[PathBuf]) -> Result<Self, FileError> {
        let mut found = Self::default();
        for path in paths {
            let error = |cause| FileError::new(path.display(), format!("cannot be read: {cause}"));
            path.metadata().map_err(error)?;
            found.visit(path)?;
        }
        found
            .hand_ins
            .sort_by(|one, other| one.file.cmp(&other.file));
        found
            .skipped
            .sort_by(|one, other| one.file.cmp(&other.file));
        Ok(found)
    }

    /// Those with skipped files and no hand-in. Each may be a student who would get no row.
    pub(super) fn barren_folders(&self) -> BTreeSet<&Path> {
        let hand_ins = self.hand_ins.iter().map(|hand_in| Path::new(&hand_in.file));
        let fertile: BTreeSet<_> = hand_ins.flat_map(Path::ancestors).collect();
        let skipped = self
            .skipped
            .iter()
            .filter(|one| !one.file.contains("__MACOSX"));
        skipped
            .filter_map(|one| Path::new(&one.file).parent())
            .filter(|folder| !fertile.contains(folder) && !folder.as_os_str().is_empty())
            .collect()
    }

    fn visit(&mut self, path: &Path) -> Outcome {
        let file = path.display().to_string();
        if path
            .canonicalize()
            .is_ok_and(|real| !self.seen.insert(real))
        {
            self.skip(file, "it has been met already, under this name or another")
        } else if path.is_dir() {
            let entries = |list: fs::ReadDir| list.map(|entry| Ok(entry?.path())).collect();
            match fs::read_dir(path).and_then::<Vec<PathBuf>, _>(entries) {
                Ok(entries) if entries.is_empty() => self.skip(file, "the folder is empty"),
                Ok(mut entries) => {
                    entries.sort();
                    entries.iter().try_for_each(|entry| self.visit(entry))
                }
                Err(cause) => self.add(file, Err(unreadable(cause))),
            }
        } else if path.exists() && !path.is_file() {
            self.skip(file, "it is neither a file nor a folder")
        } else if let Some(reason) = reason_to_skip(&file) {
            self.skip(file, reason)
        } else {
            match File::open(path) {
                Ok(content) if is_zip(&file) => self.unpack(file, content, 1),
                Ok(content) => self.read(file, content),
                Err(cause) => self.add(file, Err(unreadable(cause))),
            }
        }
    }

    /// Nothing is written to the disk, so an entry's name can do no harm.
    fn unpack(&mut self, name: String, content: impl Read + Seek, nesting: usize) -> Outcome {
        let mut archive = match ZipArchive::new(content) {
            Ok(archive) if archive.is_empty() => return self.skip(name, "the ZIP file is empty"),
            Ok(archive) => archive,
            Err(cause) => return self.add(name, Err(unreadable(cause))),
        };
        for place in 0..archive.len() {
            let file = format!("{name}/{}", entry_name(&mut archive, place));
            if file.ends_with('/') {
                continue;
            } else if let Some(reason) = reason_to_skip(&file) {
                self.skip(file, reason)?;
                continue;
            }
            match archive.by_index(place) {
                Err(cause) => self.add(file, Err(unreadable(cause)))?,
                Ok(entry) if !is_zip(&file) => self.read(file, entry)?,
                Ok(_) if nesting == MOST_NESTING => {
                    let cause = format!("ZIP files are nested more than {MOST_NESTING} deep.");
                    self.add(file, Err(cause))?;
                }
                Ok(entry) => match self.take(entry, MAX_BYTES) {
                    Ok(bytes) => self.unpack(file, Cursor::new(bytes), nesting + 1)?,
                    Err(cause) => self.add(file, Err(cause))?,
                },
            }
        }
        Ok(())
    }

    fn read(&mut self, file: String, content: impl Read) -> Outcome {
        let bytes = self.take(content, READ_BYTES);
        let is_program = |bytes: &Vec<u8>| {
            let source = Source::decode(&file, bytes);
            source.is_ok_and(|source| {
                ["fn wake", "fn act"]
                    .iter()
                    .any(|hook| source.text.contains(hook))
            })
        };
        if language::name_in(&file).is_some() || bytes.as_ref().is_ok_and(is_program) {
            self.add(file, bytes)
        } else {
            self.skip(file, "it is a text that holds no protocol")
        }
    }

    fn take(&mut self, content: impl Read, most: u64) -> Result<Vec<u8>, String> {
        let mut bytes = Vec::new();
        let read = content.take(most + 1).read_to_end(&mut bytes);
        self.bytes += bytes.len() as u64;
        match read.map_err(unreadable)? as u64 > most {
            true => Err(format!(
                "It is larger than {} KiB, and was not read.",
                most >> 10
            )),
            false => Ok(bytes),
        }
    }

    fn add(&mut self, file: String, bytes: Result<Vec<u8>, String>) -> Outcome {
        self.check_limits(&file)?;
        self.hand_ins.push(HandIn { file, bytes });
        Ok(())
    }

    fn skip(&mut self, file: String, reason: &'static str) -> Outcome {
        self.check_limits(&file)?;
        self.skipped.push(Skipped { file, reason });
        Ok(())
    }

    fn check_limits(&self, file: &str) -> Outcome {
        if self.hand_ins.len() + self.skipped.len() < MOST_FILES && self.bytes <= MOST_BYTES {
            return Ok(());
        }
        let cause = "with this, there are more than 20,000 files, or more than 512 MiB to read";
        Err(FileError::new(file, cause).remedy("Leave it out, or mark the class in parts."))
    }
}

/// A Mac writes UTF-8 without saying so, and Windows may write backslashes.
fn entry_name(archive: &mut ZipArchive<impl Read + Seek>, place: usize) -> String {
    let declared = archive.name_for_index(place).unwrap_or_default().to_owned();
    let raw = archive.by_index_raw(place).ok();
    let name = raw.and_then(|entry| String::from_utf8(entry.name_raw().into()).ok());
    name.unwrap_or(declared).replace('\\', "/")
}

fn is_zip(file: &str) -> bool {
    file.to_lowercase().ends_with(".zip")
}

fn reason_to_skip(file: &str) -> Option<&'static str> {
    if file.rsplit(['/', '\\']).next()?.starts_with("._") {
        Some("it holds only what a Mac notes about another file")
    } else if ![".rhai", ".txt", ".zip"]
        .iter()
        .any(|end| file.to_lowercase().ends_with(end))
    {
        Some("its name does not end in .rhai, .txt or .zip")
    } else {
        None
    }
}

fn unreadable(cause: impl std::fmt::Display) -> String {
    format!("It cannot be read: {cause}.")
}
