//! What all files have in common: reading them as text, saving them whole, and saying what is wrong.

mod error;
pub(crate) mod ron_text;
mod source;

use std::{fs, io::Write, path::Path};

use atomic_write_file::AtomicWriteFile;
pub use error::FileError;
pub(crate) use error::suggestion;
pub(crate) use source::{Source, offset_in};

/// The largest file that is read.
pub(crate) const MAX_BYTES: u64 = 64 << 20;
/// How deep brackets or elements may nest.
pub(crate) const MAX_DEPTH: usize = 64;

/// Replaces a file all at once, so that a failure leaves the old one whole.
pub(crate) fn save(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    let write = || {
        // Through a link, so that the link stays one.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        match fs::metadata(&target) {
            // A device or a pipe must be written to, not replaced.
            Ok(old) if !old.is_file() => return fs::write(&target, bytes),
            Ok(old) if old.permissions().readonly() => return Err(std::io::ErrorKind::PermissionDenied.into()),
            _ => {}
        }
        let mut file = AtomicWriteFile::open(&target)?;
        file.write_all(bytes)?;
        file.commit()
    };
    write().map_err(|error| {
        FileError::new(path.display(), format!("cannot be saved: {error}"))
            .remedy("Nothing was overwritten. Choose a folder that exists, has room, and that you may write to.")
    })
}
