//! Files on a disk, which are written without harming what is there.

use std::{
    fs::{self, File, OpenOptions},
    io::{self, ErrorKind, Read, Write},
    path::{Path, PathBuf},
};

use atomic_write_file::AtomicWriteFile;

use super::{FileError, seal};
use crate::system::System;

/// More links in a row than any system follows.
const MAX_LINKS: usize = 64;
/// A larger file is not read to look for its seal.
const MAX_SEALED: u64 = 512 << 20;

/// With its length, or 0 if that is not known.
pub(super) fn open(path: &Path) -> io::Result<(impl Read, u64)> {
    let file = File::open(path)?;
    let length = file.metadata().map_or(0, |about| about.len());
    Ok((file, length))
}

pub(crate) fn is_file(path: &Path) -> bool {
    path.is_file()
}

/// Files that are saved one after another, and belong together.
#[cfg(feature = "gui")]
pub(crate) struct Series(PathBuf);

#[cfg(feature = "gui")]
impl Series {
    pub(crate) fn named(path: &Path) -> Self {
        Self(path.to_owned())
    }

    pub(crate) fn add(&mut self, path: &Path, bytes: &[u8]) -> Result<(), FileError> {
        save(path, bytes)
    }

    /// Gives the name to tell the user.
    pub(crate) fn finish(self) -> Result<PathBuf, FileError> {
        Ok(self.0)
    }
}

enum Target {
    File(PathBuf),
    /// A device, a pipe or an open descriptor, which is written to and not replaced.
    Stream,
}

/// Follows links by hand, since the last may lead to a file that does not exist yet.
fn target(path: &Path) -> io::Result<Target> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        let real_folder = folder.canonicalize().unwrap_or_default();
        if real_folder.ends_with("fd")
            && (real_folder.starts_with("/proc") || real_folder.starts_with("/dev"))
        {
            return Ok(Target::Stream);
        }
        match fs::symlink_metadata(&path) {
            Ok(old) if old.is_symlink() => path = folder.join(fs::read_link(&path)?),
            Ok(old) if old.is_dir() => return Err(ErrorKind::IsADirectory.into()),
            Ok(old) if !old.is_file() => return Ok(Target::Stream),
            Ok(old) if old.permissions().readonly() => return Err(io::Error::other(READ_ONLY)),
            _ => return Ok(Target::File(path)),
        }
    }
    Err(io::Error::other("its links go round in a circle"))
}

const READ_ONLY: &str = "the file is read-only";

fn unsaved(path: &Path, error: io::Error) -> FileError {
    let remedy = remedy(&error, path.is_file(), System::NATIVE);
    FileError::new(path.display(), format!("cannot be saved: {error}")).remedy(remedy)
}

fn remedy(error: &io::Error, exists: bool, system: System) -> &'static str {
    // Windows replaces no file that is open. It then denies access, or reports a violation of sharing or of a lock.
    let is_in_use =
        system == System::Windows && exists && matches!(error.raw_os_error(), Some(5 | 32 | 33));
    match error.kind() {
        _ if is_in_use => {
            "Nothing was overwritten. If another program has the file open, close it there, or choose another name."
        }
        ErrorKind::NotFound => "Its folder does not exist. Make that, or choose another.",
        _ if error.to_string() == READ_ONLY => {
            "Choose another name, or allow writing to this file."
        }
        ErrorKind::IsADirectory => "Give the name of a file.",
        _ => "Nothing was overwritten. Choose a folder that has room, and that you may write to.",
    }
}

/// Replaces a file all at once, so that a failure leaves the old one whole.
pub(crate) fn save(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    let write = || match target(path)? {
        Target::Stream => OpenOptions::new().append(true).open(path)?.write_all(bytes),
        Target::File(path) => {
            let mut file = AtomicWriteFile::open(path)?;
            file.write_all(bytes)?;
            file.commit()
        }
    };
    write().map_err(|error| unsaved(path, error))
}

/// Finds out before long work whether its result could be saved, and says whether that would
/// replace a file. It changes nothing.
pub(crate) fn can_save(path: &Path) -> Result<bool, FileError> {
    let rehearse = || match target(path)? {
        Target::Stream => Ok(false),
        Target::File(path) => AtomicWriteFile::open(&path)?
            .discard()
            .map(|()| path.exists()),
    };
    rehearse().map_err(|error| unsaved(path, error))
}

/// Creates an empty file under the first free name, so that no other process can take it too.
pub(crate) fn reserve(name: impl Fn(u32) -> PathBuf) -> Result<PathBuf, FileError> {
    let attempt = |path: PathBuf| match File::create_new(&path) {
        Ok(_) => Some(Ok(path)),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => None,
        Err(error) => Some(Err(unsaved(&path, error))),
    };
    (1..)
        .map(name)
        .find_map(attempt)
        .expect("no folder holds so many files")
}

/// Copies a file to `NAME.bak`, with a number if that is taken.
pub(crate) fn keep_copy(path: &Path) -> Result<PathBuf, FileError> {
    let copy = reserve(|number| {
        path.with_added_extension(if number == 1 {
            "bak".into()
        } else {
            format!("{number}.bak")
        })
    })?;
    fs::copy(path, &copy).map_err(|error| {
        let _ = fs::remove_file(&copy);
        unsaved(&copy, error)
    })?;
    Ok(copy)
}

/// Whether a file is our own output, and not a byte of it has changed.
pub(crate) fn is_sealed(path: &Path) -> bool {
    let is_worth_reading =
        fs::metadata(path).is_ok_and(|old| old.is_file() && old.len() <= MAX_SEALED);
    is_worth_reading && fs::read(path).is_ok_and(|old| seal::is_intact(&old))
}

/// Comes before an export is saved. It keeps a copy of whatever a person may have made or changed,
/// and gives its name.
pub(crate) fn keep_copy_unless_ours(path: &Path) -> Result<Option<PathBuf>, FileError> {
    let holds_something = can_save(path)? && !fs::metadata(path).is_ok_and(|old| old.len() == 0);
    (holds_something && !is_sealed(path))
        .then(|| keep_copy(path))
        .transpose()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_a_viewer_has_locked_is_to_be_closed() {
        for code in [5, 32] {
            let advises_closing = |exists, system| {
                remedy(&io::Error::from_raw_os_error(code), exists, system).contains("close it")
            };
            assert!(advises_closing(true, System::Windows));
            assert!(
                !advises_closing(false, System::Windows) && !advises_closing(true, System::Linux)
            );
        }
    }

    #[test]
    fn an_export_is_copied_only_once_it_has_been_changed() {
        let folder = tempfile::tempdir().unwrap();
        let (path, ours) = (
            folder.path().join("a.svg"),
            seal::add(b"<svg></svg>".into()),
        );
        assert_eq!(keep_copy_unless_ours(&path).unwrap(), None);
        for harmless in [&[][..], &ours] {
            save(&path, harmless).unwrap();
            assert_eq!(keep_copy_unless_ours(&path).unwrap(), None);
        }
        let changed = [&ours[..], b"\n"].concat();
        save(&path, &changed).unwrap();
        assert_eq!(
            fs::read(keep_copy_unless_ours(&path).unwrap().unwrap()).unwrap(),
            changed
        );
    }
}
