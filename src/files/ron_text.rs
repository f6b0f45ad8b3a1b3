//! Reading the RON files: scenes, runs, lessons and settings.
//!
//! `ron` parses the values. It offers no lexer, so the small one here does what has to
//! come before a parse: it finds the version and the kind of a file that may not parse, sees the
//! comments that `ron` drops, mends pasted signs and case outside strings, and tells TeX, deep
//! nesting or a missing end from other mistakes.

use ron::value::RawValue;
use serde::Deserialize;

use super::{FileError, MAX_DEPTH, Source, backslashes, offset_in, suggestion};

/// The remedy for a mistake in a scene, a run or the settings, if there is no better one.
pub(crate) const SEE_MANUAL: &str = "Compare it with the example in docs/files.md.";
/// What Markdown puts round code.
const FENCE: &str = "```";

/// What one quick pass over a RON text shows, before a parser is trusted with it.
pub(crate) struct Outline {
    /// The text with ASCII for the typographic signs outside strings, byte for byte in the same
    /// places.
    plain: String,
    /// The same, with everything outside strings in lower case.
    folded: String,
    /// The names of the outermost fields, and where their values begin.
    fields: Vec<(String, usize)>,
    /// Saving what was read would lose them.
    /// Other than a seal.
    pub(crate) has_comments: bool,
    /// Where the text begins in its file.
    base: usize,
}

impl Outline {
    /// Outlines `text`, a part of the source. It refuses deep nesting and a missing end.
    pub(crate) fn new(source: &Source, text: &str) -> Result<Self, FileError> {
        let base = offset_in(&source.text, text);
        let [plain, folded] = [(); 2].map(|()| String::with_capacity(text.len()));
        let mut outline = Self {
            plain,
            folded,
            fields: Vec::new(),
            has_comments: false,
            base,
        };
        let (mut depth, mut word) = (0_usize, "");
        let mut rest = text;
        while let Some(letter) = rest.chars().next() {
            let offset = text.len() - rest.len();
            let token = &rest[..token_length(rest, letter).ok_or_else(|| source.truncated())?];
            rest = &rest[token.len()..];
            match letter {
                '(' | '[' | '{' if depth == MAX_DEPTH => return Err(source.too_deep(base + offset)),
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' => depth = depth.saturating_sub(1),
                ':' if depth == 1 && outline.fields.len() < 64 => {
                    outline.fields.push((word.to_lowercase(), offset + 1))
                }
                '/' => {
                    outline.has_comments |=
                        token.len() > 1 && !super::seal::is_comment(token.trim_end())
                }
                '"' if let Some((within, cause, remedy)) = backslashes::fault(token) => {
                    return Err(source
                        .error_at(base + offset + within, cause)
                        .remedy(remedy));
                }
                '“' | '”' | '„' => return Err(typographic_quote(source, base + offset)),
                _ if letter.is_ascii_alphabetic() => word = token,
                _ => {}
            }
            outline.push(token, letter);
        }
        if depth > 0 {
            Err(source.truncated())
        } else {
            Ok(outline)
        }
    }

    /// Outlines a whole file of a format whose latest version is `newest`.
    pub(crate) fn of_file(source: &Source, newest: u32) -> Result<Self, FileError> {
        source.check_filled()?;
        let outline = Self::new(source, &source.text)?;
        outline.check_version(source, newest)?;
        Ok(outline)
    }

    fn push(&mut self, token: &str, first: char) {
        let start = self.plain.len();
        let blanks = |length| std::iter::repeat_n(' ', length);
        match first {
            '−' | '–' => self.plain.extend(blanks(token.len() - 1).chain(['-'])),
            _ if (is_blank(first) && !first.is_ascii()) || token.starts_with(FENCE) => {
                self.plain.extend(blanks(token.len()));
            }
            _ => self.plain.push_str(token),
        }
        self.folded.push_str(&self.plain[start..]);
        if !token.ends_with(['"', '#']) {
            self.folded[start..].make_ascii_lowercase();
        }
    }

    pub(crate) fn has_field(&self, name: &str) -> bool {
        self.fields.iter().any(|(field, _)| field == name)
    }

    /// Where the value of an outermost field begins in the file.
    pub(crate) fn place_of(&self, name: &str) -> Option<usize> {
        let &(_, start) = self.fields.iter().find(|(field, _)| field == name)?;
        Some(self.offset_of(&self.folded[start..]))
    }

    /// Refuses a file from a later release, before its new fields are taken for mistakes.
    pub(crate) fn check_version(&self, source: &Source, newest: u32) -> Result<(), FileError> {
        let Some(&(_, start)) = self.fields.iter().find(|(field, _)| field == "version") else {
            return Ok(());
        };
        let value = self.folded[start..].trim_start();
        let error = |cause| source.error_at(self.base + offset_in(&self.folded, value), cause);
        match value
            .split(|letter: char| !letter.is_ascii_digit())
            .next()
            .and_then(|digits| digits.parse::<u64>().ok())
        {
            Some(0) => {
                Err(error("there is no format version 0".to_owned()).remedy("Versions begin at 1."))
            }
            Some(version) if version > u64::from(newest) => Err(error(format!(
                "the file has format version {version}, and this program reads up to {newest}"
            ))
            .remedy("Open it with a newer Amoebot Lab.")),
            _ => Ok(()),
        }
    }

    /// An error has a remedy only if there is a better one than to read the manual.
    pub(crate) fn parse<'a, T: Deserialize<'a>>(&'a self, source: &Source) -> Result<T, FileError> {
        parse_at(source, &self.plain, self.base)
    }

    /// A value from [`Self::parse`], as the file has it.
    pub(crate) fn original<'s>(&self, source: &'s Source, value: &RawValue) -> &'s str {
        let value = value.trim().get_ron();
        let start = self.base + offset_in(&self.plain, value);
        &source.text[source.text.floor_char_boundary(start)
            ..source.text.ceil_char_boundary(start + value.len())]
    }

    /// Parses the lower-case text, for a format whose keywords may be in either case.
    pub(crate) fn parse_folded<'a, T: Deserialize<'a>>(
        &'a self,
        source: &Source,
    ) -> Result<T, FileError> {
        parse_at(source, &self.folded, self.base).map_err(|error| error.or_remedy(SEE_MANUAL))
    }

    /// Where a slice of the lower-case text stands in the file.
    pub(crate) fn offset_of(&self, slice: &str) -> usize {
        self.base + offset_in(&self.folded, slice.trim_start())
    }
}

/// Also the spaces that web pages and word processors leave in what is copied from them.
fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

/// The text from the first thing that is no space, comment or fence; `None` if a comment has no
/// end.
pub(crate) fn after_comments(mut text: &str) -> Option<&str> {
    loop {
        text = text.trim_start_matches(is_blank);
        if !["//", "/*", FENCE]
            .iter()
            .any(|start| text.starts_with(start))
        {
            return Some(text);
        }
        text = &text[token_length(text, text.chars().next()?)?..];
    }
}

/// A sentence on any TeX in the strings of a RON text that reads without an error, but not as it
/// was meant.
pub(crate) fn tex_warning(text: &str) -> Option<String> {
    let (mut rest, mut first, mut names) = (
        Some(text).filter(|text| text.contains('\\'))?,
        None,
        Vec::new(),
    );
    while let Some(letter) = rest.chars().next() {
        let (token, after) = rest.split_at(token_length(rest, letter)?);
        for (within, name) in backslashes::misread(if letter == '"' { token } else { "" }) {
            first.get_or_insert(offset_in(text, token) + within);
            names.extend((!names.contains(&name)).then_some(name));
        }
        rest = after;
    }
    Some(backslashes::warning(
        text[..first?].matches('\n').count() + 1,
        &names,
    ))
}

fn typographic_quote(source: &Source, offset: usize) -> FileError {
    source
        .error_at(offset, "a typographic quote does not begin or end a text")
        .remedy("Type a straight one: \".")
}

/// The length of the string, comment, fence, word or single letter that `rest` begins with; `None`
/// if it has no end.
fn token_length(rest: &str, first: char) -> Option<usize> {
    let hashes = rest
        .strip_prefix('r')
        .map(|after| &after[..after.len() - after.trim_start_matches('#').len()]);
    if let Some(hashes) = hashes.filter(|hashes| rest[1 + hashes.len()..].starts_with('"')) {
        let open = hashes.len() + 2;
        return Some(open + rest[open..].find(&format!("\"{hashes}"))? + hashes.len() + 1);
    }
    Some(match first {
        '"' => quoted_length(rest, '"')?,
        '/' if rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
        '/' if rest.starts_with("/*") => comment_length(rest)?,
        '`' if rest.starts_with(FENCE) => {
            rest.len()
                - rest
                    .trim_start_matches('`')
                    .trim_start_matches(|letter: char| letter.is_ascii_alphabetic())
                    .len()
        }
        'a'..='z' | 'A'..='Z' => rest
            .find(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_')
            .unwrap_or(rest.len()),
        _ => first.len_utf8(),
    })
}

/// Of the string that `rest` begins with, if it ends.
pub(crate) fn quoted_length(rest: &str, quote: char) -> Option<usize> {
    let mut escaped = true;
    let end = rest.find(|letter| {
        let ends = letter == quote && !escaped;
        escaped = letter == '\\' && !escaped;
        ends
    });
    Some(end? + 1)
}

/// Comments between `/*` and `*/` nest.
fn comment_length(rest: &str) -> Option<usize> {
    let (mut depth, mut length) = (0_usize, 0);
    loop {
        (depth, length) = match rest.as_bytes().get(length..length + 2)? {
            b"*/" if depth == 1 => return Some(length + 2),
            b"*/" => (depth - 1, length + 2),
            b"/*" => (depth + 1, length + 2),
            _ => (depth, length + 1),
        };
    }
}

/// Parses a whole file of a format whose latest version is `newest`.
pub(crate) fn parse<T: serde::de::DeserializeOwned>(
    source: &Source,
    newest: u32,
) -> Result<T, FileError> {
    Outline::of_file(source, newest)?
        .parse(source)
        .map_err(|error| error.or_remedy(SEE_MANUAL))
}

pub(super) fn options() -> ron::Options {
    ron::Options::default()
        .with_default_extension(
            ron::extensions::Extensions::IMPLICIT_SOME
                | ron::extensions::Extensions::UNWRAP_VARIANT_NEWTYPES,
        )
        .with_recursion_limit(2 * MAX_DEPTH)
}

fn parse_at<'a, T: Deserialize<'a>>(
    source: &Source,
    text: &'a str,
    base: usize,
) -> Result<T, FileError> {
    if after_comments(text) == Some("") {
        return Err(source
            .error("the file holds nothing but comments")
            .remedy("Check that it was copied in full."));
    }
    options()
        .from_str(text)
        .map_err(|ron::error::SpannedError { code, span }| {
            let offset = |at: ron::error::Position| {
                let line = text
                    .split_inclusive('\n')
                    .nth(at.line.saturating_sub(1))
                    .unwrap_or(&text[text.len()..]);
                let within = line
                    .char_indices()
                    .nth(at.col.saturating_sub(1))
                    .map_or(line.len(), |(within, _)| within);
                base + offset_in(text, line) + within
            };
            let (start, end) = (offset(span.start), offset(span.end));
            match code {
                ron::Error::Eof => source.truncated(),
                ron::Error::NoSuchStructField {
                    expected, found, ..
                } => source
                    .error_at(
                        end.saturating_sub(found.len()),
                        format!("there is no field `{found}` here"),
                    )
                    .remedy(suggestion(&found, expected.iter().copied())),
                ron::Error::NoSuchEnumVariant {
                    expected, found, ..
                } => source
                    .error_at(
                        end.saturating_sub(found.len()),
                        format!("`{found}` means nothing here"),
                    )
                    .remedy(suggestion(&found, expected.iter().copied())),
                ron::Error::MissingStructField { field, .. } => source
                    .error_at(end, format!("the field `{field}` is missing"))
                    .remedy("Add it before this bracket."),
                ron::Error::Message(cause) => source.error_at(start, cause),
                ron::Error::ExpectedComma if source.text.as_bytes().get(end) == Some(&b'.') => {
                    source
                        .error_at(end, "this must be a whole number")
                        .remedy("Leave out the point and what follows it.")
                }
                ron::Error::SuggestRawIdentifier(_) => source
                    .error_at(start, "the name of a field is missing here")
                    .remedy("Write it before its value, as `at` is in `(at: (0, 0))`."),
                ron::Error::ExpectedComma => source
                    .error_at(end, "a comma is missing before this")
                    .remedy("Put one after each entry."),
                other => source.error_at(end, other),
            }
        })
}
