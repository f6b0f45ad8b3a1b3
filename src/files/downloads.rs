//! Files in a browser: those that the page has been given are read, and saving is a download.

use std::{
    io::{self, Cursor, ErrorKind, Read},
    path::{Path, PathBuf},
};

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

/// A download replaces nothing, so the file is its own copy.
pub(crate) fn keep_copy(path: &Path) -> Result<PathBuf, FileError> {
    Ok(path.to_owned())
}
