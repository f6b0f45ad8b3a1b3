//! Files on a disk, which are written without harming what is there.

use std::{
    fs::{self, File, OpenOptions},
    io::{self, ErrorKind, Read, Write},
    path::{Path, PathBuf},
};

use atomic_write_file::AtomicWriteFile;

use super::FileError;

/// More links in a row than any system follows.
const MAX_LINKS: usize = 64;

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
        if real_folder.ends_with("fd") && (real_folder.starts_with("/proc") || real_folder.starts_with("/dev")) {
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
    let remedy = match error.kind() {
        ErrorKind::NotFound => "Its folder does not exist. Make that, or choose another.",
        _ if error.to_string() == READ_ONLY => "Choose another name, or allow writing to this file.",
        ErrorKind::IsADirectory => "Give the name of a file.",
        _ => "Nothing was overwritten. Choose a folder that has room, and that you may write to.",
    };
    FileError::new(path.display(), format!("cannot be saved: {error}")).remedy(remedy)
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
        Target::File(path) => AtomicWriteFile::open(&path)?.discard().map(|()| path.exists()),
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
    (1..).map(name).find_map(attempt).expect("no folder holds so many files")
}

/// Copies a file to `NAME.bak`, with a number if that is taken.
pub(crate) fn keep_copy(path: &Path) -> Result<PathBuf, FileError> {
    let copy =
        reserve(|number| path.with_added_extension(if number == 1 { "bak".into() } else { format!("{number}.bak") }))?;
    fs::copy(path, &copy).map_err(|error| {
        let _ = fs::remove_file(&copy);
        unsaved(&copy, error)
    })?;
    Ok(copy)
}
