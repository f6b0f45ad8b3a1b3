//! The one place where bytes become text.

use std::{fmt::Display, io::Read, path::Path};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{FileError, Link, MAX_BYTES, MAX_DEPTH, disk};

/// A file's text, with `\n` for every line end.
pub(crate) struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
    /// Set if the encoding had to be guessed and the guess could matter.
    pub(crate) guess: Option<&'static str>,
    /// Anyone may have made it, so nothing that it names is looked for on the disk.
    pub(crate) is_from_link: bool,
}

impl Source {
    pub(crate) fn read(path: &Path) -> Result<Self, FileError> {
        let name = path.display().to_string();
        let (file, length) = disk::open(path).map_err(|error| unreadable(&name, error))?;
        if length > MAX_BYTES {
            return Err(too_large(&name));
        }
        Self::drain(&name, file)
    }

    /// A file, standard input for `-`, or the file in a link.
    pub(crate) fn read_argument(path: &Path) -> Result<Self, FileError> {
        match Link::in_argument(path) {
            Some(address) => Link::read(address).map(|link| link.file),
            None if path == "-" => Self::drain("standard input", std::io::stdin()),
            None => Self::read(path),
        }
    }

    fn drain(name: &str, stream: impl Read) -> Result<Self, FileError> {
        // A pipe does not say how long it is.
        let mut bytes = Vec::new();
        stream
            .take(MAX_BYTES + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| unreadable(name, error))?;
        Self::decode(name, &bytes)
    }

    pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<Self, FileError> {
        if bytes.len() as u64 > MAX_BYTES {
            return Err(too_large(name));
        }
        // Every format begins with ASCII, so a zero byte gives away UTF-16 that has no mark.
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or(match bytes {
            [1..=127, 0, ..] => (UTF_16LE, 0),
            [0, 1..=127, ..] => (UTF_16BE, 0),
            _ if str::from_utf8(bytes).is_err_and(|error| error.error_len().is_some()) => {
                (WINDOWS_1252, 0)
            }
            _ => (UTF_8, 0),
        });
        let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
        // Old DOS editors end a file with Ctrl-Z.
        let text = text
            .trim_start_matches('\u{FEFF}')
            .trim_end_matches('\u{1A}');
        let text = text
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n");
        let guess = (encoding == WINDOWS_1252)
            .then_some("The file is not UTF-8, so it was read as Windows-1252.");
        let source = Self {
            name: name.to_owned(),
            text,
            guess,
            is_from_link: false,
        };
        if source.text.contains('\0') {
            let remedy = "If it is a spreadsheet, save it as CSV. If it is text, save it as UTF-8.";
            return Err(
                FileError::new(name, "is not text in UTF-8, UTF-16 or Windows-1252").remedy(remedy),
            );
        }
        match source
            .text
            .find(char::REPLACEMENT_CHARACTER)
            .filter(|_| damaged)
        {
            Some(offset) => Err(source
                .error_at(offset, format!("this is not valid {}", encoding.name()))
                .remedy("The file is damaged or cut short. Save it again as UTF-8.")),
            None => Ok(source),
        }
    }

    pub(crate) fn check_filled(&self) -> Result<(), FileError> {
        if self.text.trim_start().is_empty() {
            return Err(self
                .error("the file is empty")
                .remedy("Check that it was saved or copied in full."));
        }
        Ok(())
    }

    /// An error about the file as a whole.
    pub(crate) fn error(&self, cause: impl Display) -> FileError {
        FileError::new(&self.name, cause)
    }

    pub(crate) fn error_at(&self, offset: usize, cause: impl Display) -> FileError {
        self.error(cause).at(&self.text, offset)
    }

    pub(crate) fn truncated(&self) -> FileError {
        self.error_at(self.text.trim_end().len(), "the file ends too soon")
            .remedy("It may have been cut short: copy it again, or close what is still open.")
    }

    pub(crate) fn too_deep(&self, offset: usize) -> FileError {
        self.error_at(offset, format!("this is nested more than {MAX_DEPTH} deep"))
            .remedy("No format nests so deeply. Check that this is the right file.")
    }

    pub(crate) fn line_of(&self, offset: usize) -> usize {
        self.text.as_bytes()[..offset.min(self.text.len())]
            .iter()
            .filter(|&&byte| byte == b'\n')
            .count()
            + 1
    }
}

/// Where a slice that was borrowed from a text begins in it.
pub(crate) fn offset_in(text: &str, slice: &str) -> usize {
    slice.as_ptr().addr().saturating_sub(text.as_ptr().addr())
}

fn unreadable(name: &str, error: std::io::Error) -> FileError {
    FileError::new(name, format!("cannot be read: {error}"))
}

fn too_large(name: &str) -> FileError {
    FileError::new(name, "is larger than the limit of 64 MiB")
        .remedy("Check that this is the right file.")
}
