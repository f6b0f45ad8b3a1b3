//! A file, and a line on how to look at it, packed into the fragment of an address.
//!
//! A browser never sends the fragment, so a link tells the site's host nothing.

use std::path::Path;

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use miniz_oxide::{
    deflate::compress_to_vec_zlib,
    inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit},
};

use super::{FileError, Source, offset_in};

const NAME: &str = "The link";
const MARK: &str = "#amoebot";
/// Of the packing and the view. The file inside has a version of its own.
const VERSION: u32 = 2;
/// Browsers refuse an address of about twice this.
const MAX_LETTERS: usize = 1_000_000;
const MAX_UNPACKED: usize = 16 << 20;

pub(crate) struct Link {
    pub(crate) version: u32,
    /// One line.
    pub(crate) view: Source,
    pub(crate) file: Source,
}

impl Link {
    /// Whether it is meant as one, even if it is cut off.
    pub(crate) fn is_meant(text: &str) -> bool {
        let text = text.trim_start().trim_start_matches('<');
        let has_scheme = |scheme: &str| {
            text.get(..scheme.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(scheme))
        };
        // Only a local file's address may have spaces.
        let start = if has_scheme("file:") {
            text.lines().next()
        } else {
            text.split_whitespace().next()
        };
        has_scheme("http://")
            || has_scheme("https://")
            || start.is_some_and(|start| marks(start).next().is_some())
    }

    /// Whether there is one anywhere in a text.
    pub(crate) fn is_in(text: &str) -> bool {
        marks(text).next().is_some()
    }

    /// The one link among the words of a file, such as a mail, a web page or a browser's shortcut.
    pub(crate) fn address_in(source: &Source) -> Result<String, FileError> {
        let mut marks = marks(&source.text);
        let address = unwrapped(
            marks
                .next()
                .ok_or_else(|| source.error("there is no link in this file"))?,
        );
        let texts = |address: &str| {
            Self::read(address)
                .ok()
                .map(|link| (link.view.text, link.file.text))
        };
        // A page may give the same link as an address and as its words.
        match marks
            .enumerate()
            .find(|&(place, other)| place == 3 || texts(&unwrapped(other)) != texts(&address))
        {
            Some((_, other)) => Err(source
                .error_at(
                    offset_in(&source.text, other),
                    "there is more than one link in this file",
                )
                .remedy("Copy the one that you want.")),
            None => Ok(address),
        }
    }

    /// A file of the same name comes first.
    pub(crate) fn in_argument(path: &Path) -> Option<&str> {
        path.to_str()
            .filter(|text| Self::is_meant(text) && !path.exists())
    }

    /// All from the `#` on.
    pub(crate) fn fragment(version: u32, view: &str, file: &str) -> Result<String, FileError> {
        let text = format!("{view}\n{file}");
        let fragment = (text.len() <= MAX_UNPACKED).then(|| {
            format!(
                "{MARK}{version}.{}",
                BASE64.encode(compress_to_vec_zlib(text.as_bytes(), 9))
            )
        });
        fragment
            .filter(|fragment| fragment.len() <= MAX_LETTERS)
            .ok_or_else(too_large)
    }

    pub(crate) fn read(address: &str) -> Result<Self, FileError> {
        let broken = |cause: &str| {
            FileError::new(NAME, cause).remedy("Copy all of it again, or ask for a new one.")
        };
        let (_, fragment) = address
            .split_once(MARK)
            .ok_or_else(|| broken("it has no part that begins #amoebot"))?;
        // Mail wraps long lines, and a sentence puts its punctuation straight after an address.
        let fragment: String = fragment
            .trim_end()
            .trim_end_matches(['.', ',', ')', '>'])
            .split_whitespace()
            .collect();
        if fragment.len() > MAX_LETTERS {
            return Err(too_large());
        }
        let (version, letters) = fragment
            .split_once('.')
            .ok_or_else(|| broken("it is cut off"))?;
        let version = match version.parse() {
            Ok(known @ 1..=VERSION) => known,
            Ok(0) | Err(_) => return Err(broken("it has no format version after #amoebot")),
            Ok(newer) => {
                let cause = format!(
                    "it has format version {newer}, and this program reads up to {VERSION}"
                );
                return Err(FileError::new(NAME, cause).remedy("Open it with a newer Amoebot Lab."));
            }
        };
        let damaged = || broken("it is cut off, or has been changed");
        let packed = BASE64.decode(letters).map_err(|_| damaged())?;
        let bytes = decompress_to_vec_zlib_with_limit(&packed, MAX_UNPACKED).map_err(|error| {
            if error.status == TINFLStatus::HasMoreOutput {
                too_large()
            } else {
                damaged()
            }
        })?;
        let (view, file) = bytes.split_at(
            bytes
                .iter()
                .position(|&byte| byte == b'\n')
                .ok_or_else(damaged)?,
        );
        let decode = |bytes| {
            Source::decode(NAME, bytes).map(|source| Source {
                is_from_link: true,
                ..source
            })
        };
        Ok(Self {
            version,
            view: decode(view)?,
            file: decode(&file[1..])?,
        })
    }
}

/// The rest of a text from each mark that a version follows. In a table, the mark alone would begin
/// a comment.
fn marks(text: &str) -> impl Iterator<Item = &str> {
    let rests = text.match_indices(MARK).map(|(offset, _)| &text[offset..]);
    rests.filter(|rest| rest[MARK.len()..].starts_with(|next: char| next.is_ascii_digit()))
}

/// The fragment that a text begins with, over as many lines as a mail has wrapped it to.
///
/// A word on the next line cannot be told from more of it, and need not be: packed data marks its
/// own end.
fn unwrapped(text: &str) -> String {
    let is_letter = |letter: &char| letter.is_ascii_alphanumeric() || matches!(letter, '-' | '_');
    let mut rest = text[MARK.len()..]
        .lines()
        .flat_map(|line| line.trim_start_matches([' ', '\t', '>']).trim_end().chars());
    let version: String = rest.by_ref().take_while(char::is_ascii_digit).collect();
    let letters: String = rest.take_while(is_letter).take(MAX_LETTERS).collect();
    // Base64 comes in fours.
    let padding = "A".repeat(letters.len().next_multiple_of(4) - letters.len());
    format!("{MARK}{version}.{letters}{padding}")
}

fn too_large() -> FileError {
    FileError::new(
        NAME,
        "it is too large: the limit is 1,000,000 letters, which unpack to 16 MiB",
    )
    .remedy("Share a saved file instead.")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn error(address: &str) -> String {
        Link::read(address)
            .err()
            .expect("it is refused")
            .to_string()
    }

    fn example() -> String {
        format!(
            "https://example.org/lab/?embed{}",
            Link::fragment(1, "()", "0,0\n2,0 # é\n").unwrap()
        )
    }

    #[test]
    fn a_link_survives_a_mail() {
        let link = example();
        let (start, end) = link.split_at(50);
        for address in [
            link.clone(),
            format!(" <{start}\r\n {end}>\n"),
            format!("{link}."),
        ] {
            assert!(Link::is_meant(&address));
            let Link { view, file, .. } = Link::read(&address).unwrap();
            assert_eq!((&*view.text, &*file.text), ("()", "0,0\n2,0 # é\n"));
        }
    }

    #[test]
    fn a_link_that_is_cut_off_anywhere_is_refused() {
        let link = example();
        for length in 0..link.len() {
            assert!(
                error(&link[..length]).contains("Copy all of it again"),
                "{length}"
            );
        }
    }

    #[test]
    fn a_changed_letter_is_never_misread() {
        let link = example();
        for place in link.rfind('.').unwrap() + 1..link.len() {
            let changed = format!("{}A{}", &link[..place], &link[place + 1..]);
            assert!(
                Link::read(&changed)
                    .ok()
                    .is_none_or(|read| read.file.text == "0,0\n2,0 # é\n"),
                "{place}"
            );
        }
    }

    #[test]
    fn a_comment_is_no_link() {
        assert!(Link::is_meant("#amoebot1.") && !Link::is_meant("#amoebot positions\n0,0"));
    }

    #[test]
    fn a_newer_link_says_so() {
        assert!(error(&example().replace("#amoebot1", "#amoebot3")).contains("format version 3"));
    }

    #[test]
    fn what_a_link_unpacks_to_is_capped() {
        let bomb = BASE64.encode(compress_to_vec_zlib(&vec![b'\n'; MAX_UNPACKED + 1], 1));
        assert!(
            bomb.len() < MAX_LETTERS && error(&format!("#amoebot1.{bomb}")).contains("too large")
        );
        assert!(error(&format!("#amoebot1.{}", "A".repeat(MAX_LETTERS))).contains("too large"));
        assert!(Link::fragment(1, "()", &" ".repeat(MAX_UNPACKED)).is_err());
    }
}
