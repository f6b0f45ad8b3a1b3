//! Files in a browser: those that the page has been given are read, and saving is a download.

use std::{
    io::{self, Cursor, ErrorKind, Read, Write},
    path::{Path, PathBuf},
};

use zip::{ZipWriter, write::SimpleFileOptions};

use super::FileError;
use crate::page;

/// With its length.
pub(super) fn open(path: &Path) -> io::Result<(impl Read, u64)> {
    let bytes = page::file(&path.to_string_lossy()).ok_or(ErrorKind::NotFound)?;
    let length = bytes.len() as u64;
    Ok((Cursor::new(bytes), length))
}

pub(crate) fn is_file(path: &Path) -> bool {
    open(path).is_ok()
}

pub(crate) fn save(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    page::download(&path.to_string_lossy(), bytes);
    Ok(())
}

/// Files that belong together, as one ZIP archive. Of many downloads in a row, a browser drops most
/// in silence.
pub(crate) struct Series {
    path: PathBuf,
    archive: ZipWriter<Cursor<Vec<u8>>>,
}

impl Series {
    pub(crate) fn named(path: &Path) -> Self {
        Self {
            path: path.with_extension("zip"),
            archive: ZipWriter::new(Cursor::default()),
        }
    }

    pub(crate) fn add(&mut self, path: &Path, bytes: &[u8]) -> Result<(), FileError> {
        let begun = self
            .archive
            .start_file(path.display(), SimpleFileOptions::default())
            .map_err(io::Error::from);
        begun
            .and_then(|()| self.archive.write_all(bytes))
            .map_err(|cause| FileError::new(path.display(), cause))
    }

    /// Gives the name to tell the user.
    pub(crate) fn finish(self) -> Result<PathBuf, FileError> {
        let bytes = self
            .archive
            .finish()
            .map_err(|cause| FileError::new(self.path.display(), cause))?;
        save(&self.path, bytes.get_ref()).map(|()| self.path)
    }
}

/// A download replaces nothing, so the file is its own copy.
pub(crate) fn keep_copy(path: &Path) -> Result<PathBuf, FileError> {
    Ok(path.to_owned())
}

/// A download replaces nothing, so no copy is needed.
pub(crate) fn keep_copy_unless_ours(_: &Path) -> Result<Option<PathBuf>, FileError> {
    Ok(None)
}
