//! A text as rows of fields. The `csv` crate finds them, and this file tidies what people add.

use super::{
    names::axis,
    numbers::{integer_at, is_number},
};
use crate::{
    files::{FileError, Source, offset_in, ron_text::after_comments},
    words::{count, excerpt},
};

/// More fields than any table of cells has. The rest of a longer line is not looked at.
const MAX_FIELDS: usize = 64;
/// If two fit a table equally well, the earlier is taken: a comma may be a decimal one.
const DELIMITERS: [u8; 5] = [b';', b'\t', b'|', b',', b' '];
/// What a spreadsheet writes behind a hash in place of a number. Such a row is no comment.
const FAULTS: [&str; 7] = [
    "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!",
];

/// A record that is not blank. Its fields are slices of the source, so each knows its place.
pub(super) struct Row<'a> {
    pub(super) text: &'a str,
    pub(super) offset: usize,
    /// Up to any comment. A row that is all comment has none.
    pub(super) fields: Vec<&'a str>,
    /// If there is a comment, the fields with its hash as ordinary text, as in a colour.
    pub(super) with_hash: Option<Vec<&'a str>>,
}

/// The rows of a source, which can be gone through again and again.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub(super) source: &'a Source,
    delimiter: u8,
}

impl<'a> Rows<'a> {
    /// Takes the delimiter under which most of the first rows have two numbers.
    pub(super) fn of(source: &'a Source) -> Self {
        let fit = |rows: &Self| {
            let has_pair = |fields: &Vec<&str>| {
                fields.iter().filter(|field| is_number(bare(field))).count() >= 2
            };
            rows.records()
                .take(200)
                .map(|(_, fields)| fields)
                .filter(has_pair)
                .count()
        };
        let candidates = DELIMITERS.map(|delimiter| Self { source, delimiter });
        candidates
            .into_iter()
            .rev()
            .max_by_key(fit)
            .expect("there are delimiters")
    }

    /// Each record's text, and its fields.
    fn records(self) -> impl Iterator<Item = (&'a str, Vec<&'a str>)> {
        let text = self.source.text.as_str();
        let mut options = csv::ReaderBuilder::new();
        let mut reader = options
            .delimiter(self.delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let mut record = csv::StringRecord::new();
        std::iter::from_fn(move || {
            let start = reader.position().byte() as usize;
            reader
                .read_record(&mut record)
                .expect("it is text in memory, and rows may differ")
                .then_some(())?;
            let raw = text[start..reader.position().byte() as usize].trim_matches('\n');
            let fields = record
                .iter()
                .filter(|field| self.delimiter != b' ' || !field.is_empty());
            Some((raw, locate(raw, fields.take(MAX_FIELDS))))
        })
    }

    /// Every row, comments too.
    pub(super) fn all(self) -> impl Iterator<Item = Row<'a>> {
        let whole = &self.source.text;
        let opening = after_comments(whole).map_or(0, |rest| whole.len() - rest.len());
        self.records()
            .filter(|(raw, _)| !is_rule(raw))
            .filter_map(move |(raw, fields)| {
                let (text, fields) = (raw.trim_matches(' '), tidy(raw, fields));
                let offset = offset_in(&self.source.text, text);
                let (fields, with_hash) = match before_comment(text, &fields) {
                    _ if !fields.is_empty()
                        && (offset + text.len() <= opening || text.starts_with("//")) =>
                    {
                        (Vec::new(), None)
                    }
                    Some(before) => (before, Some(fields)),
                    None if fields.is_empty() => return None,
                    None => (fields, None),
                };
                Some(Row {
                    text,
                    offset,
                    fields,
                    with_hash,
                })
            })
    }

    /// The rows that are not comments.
    pub(super) fn filled(self) -> impl Iterator<Item = Row<'a>> {
        self.all().filter(|row| !row.fields.is_empty())
    }

    /// Refuses a quote that runs over rows where that cannot be meant, and tells of any other.
    pub(super) fn check_quotes(self, notes: &mut Vec<String>) -> Result<(), FileError> {
        let has_quotes = self.source.text.contains('"');
        let mut long = self
            .all()
            .take_while(|_| has_quotes)
            .filter(|row| row.text.contains('\n'))
            .peekable();
        if let Some(first) = long.peek() {
            let line = self.source.line_of(first.offset);
            notes.push(format!(
                "The quoted text on line {line} goes on past the end of that line."
            ));
        }
        let is_open = |row: &Row| row.text.matches('"').count() % 2 == 1 || row.text.contains("# ");
        long.find(is_open).map_or(Ok(()), |row| {
            let error = self.source.error_at(
                row.offset,
                "a quote on this line is not closed, and swallows the next",
            );
            Err(error.remedy("Close it, or remove it."))
        })
    }
}

/// Whether a line is only drawn, as that under the header of a table in Markdown is.
pub(super) fn is_rule(line: &str) -> bool {
    let is_stroke = |letter| "-=+|: ".contains(letter) || ('─'..='╿').contains(&letter);
    // A lone hyphen stands for a missing value.
    line.chars().all(is_stroke)
        && ["--", "==", ":-", "-:", "|-|", "─", "━", "═"]
            .iter()
            .any(|stroke| line.contains(stroke))
}

/// Finds a record's fields again in its text.
fn locate<'a, 'r>(raw: &'a str, fields: impl Iterator<Item = &'r str>) -> Vec<&'a str> {
    let (mut rest, mut found) = (raw, Vec::<&str>::new());
    for field in fields {
        let place = |written: &str| {
            rest.find(written)
                .map(|start| (start, start + written.len()))
        };
        // Text that is stuck to a closing quote is found nowhere, and so is taken for no number.
        let (start, end) = place(field)
            .or_else(|| place(&field.replace('"', "\"\"")))
            .unwrap_or((0, rest.len()));
        // The crate takes a quote behind a space for a letter, and so splits within it.
        let is_open = |last: &mut &str| last.starts_with(" \"") && last.matches('"').count() == 1;
        let start = found
            .pop_if(is_open)
            .map_or(offset_in(raw, rest) + start, |open| offset_in(raw, open));
        let end = offset_in(raw, rest) + end;
        found.push(&raw[start..end]);
        rest = &raw[end..];
    }
    found
}

fn tidy<'a>(raw: &str, fields: Vec<&'a str>) -> Vec<&'a str> {
    let mut fields: Vec<_> = fields.into_iter().map(bare).collect();
    while fields.pop_if(|field| field.is_empty()).is_some() {}
    let words = || fields.iter().flat_map(|field| field.split_whitespace());
    match fields[..] {
        // A line with a delimiter of its own, or one that a spreadsheet has kept in one cell.
        [whole] if !is_number(whole) || whole.contains(',') => split(whole),
        // Typed by hand, with tabs and spaces mixed.
        _ if raw.contains('\t') && raw.contains(' ') && words().all(is_number) => {
            words().take(MAX_FIELDS).collect()
        }
        _ => fields,
    }
}

pub(super) fn split(line: &str) -> Vec<&str> {
    let mut fields: Vec<_> = match [';', '\t', '|', ',']
        .into_iter()
        .find(|&delimiter| line.contains(delimiter))
    {
        Some(delimiter) => line.split(delimiter).map(bare).take(MAX_FIELDS).collect(),
        None => line
            .split_whitespace()
            .map(bare)
            .filter(|field| !field.is_empty())
            .take(MAX_FIELDS)
            .collect(),
    };
    while fields.pop_if(|field| field.is_empty()).is_some() {}
    fields
}

fn bare(field: &str) -> &str {
    let unquoted =
        field.trim_matches(|letter: char| letter.is_whitespace() || "\"'“”,".contains(letter));
    // Markdown's bold, code and mathematics
    let within = |mark| unquoted.strip_prefix(mark)?.strip_suffix(mark);
    let unquoted = ["**", "`", "$"]
        .into_iter()
        .find_map(within)
        .unwrap_or(unquoted);
    // Brackets go round pairs. Round one number they may be an accountant's minus, so they stay.
    let inside = unquoted
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    if inside.is_some_and(|inside| is_number(inside) && !inside.contains(',')) {
        return unquoted;
    }
    unquoted.trim_matches(|letter: char| letter.is_whitespace() || "\"'“”()[],".contains(letter))
}

/// The fields that are left of a row with a comment; `None` if it has no comment.
fn before_comment<'a>(text: &'a str, fields: &[&'a str]) -> Option<Vec<&'a str>> {
    if text
        .trim_matches('"')
        .get(..4)
        .is_some_and(|start| start.eq_ignore_ascii_case("sep="))
    {
        return Some(Vec::new());
    }
    if let Some(comment) = text
        .strip_prefix('#')
        .filter(|_| !FAULTS.iter().any(|fault| text.starts_with(fault)))
    {
        // NumPy writes its header behind a hash.
        let names = split(comment.rsplit(':').next().unwrap_or(comment));
        let is_header = names
            .iter()
            .all(|name| (name.len() <= 2 || axis(name).is_some()) && !is_number(name));
        return Some(if is_header && names.len() > 1 {
            names
        } else {
            Vec::new()
        });
    }
    // After a number, a hash or two slashes begin a comment. In a header a hash may name the column
    // of ids.
    let start = |field: &str| field.find('#').into_iter().chain(field.find("//")).min();
    let (place, start) = fields
        .iter()
        .enumerate()
        .find_map(|(place, field)| Some((place, start(field)?)))?;
    let last = Some(bare(&fields[place][..start])).filter(|last| !last.is_empty());
    let before = tidy(text, fields[..place].iter().copied().chain(last).collect());
    (before.last().is_some_and(|last| is_number(last)) && !FAULTS.contains(&fields[place]))
        .then_some(before)
}

impl Row<'_> {
    pub(super) fn is_numeric(&self) -> bool {
        self.fields.iter().any(|field| is_number(field))
            && self
                .fields
                .iter()
                .all(|field| field.is_empty() || is_number(field))
    }

    /// The whole number in a column.
    pub(super) fn integer(&self, source: &Source, column: usize) -> Result<i64, FileError> {
        let Some(field) = self.fields.get(column).filter(|field| !field.is_empty()) else {
            let error = source.error_at(
                self.offset,
                format!("this row has nothing in column {}", column + 1),
            );
            return Err(error.remedy(
                "Give every row both coordinates. If it is the last, the file may be cut short.",
            ));
        };
        integer_at(source, field)
    }
}

/// Lines of one kind that give no cell, so that a note can tell of them.
#[derive(Default)]
pub(super) struct Skipped<'a> {
    lines: usize,
    last: &'a str,
}

impl<'a> Skipped<'a> {
    pub(super) fn add(&mut self, text: &'a str) {
        self.lines += 1;
        self.last = text;
    }

    /// `kind` follows the number of lines, as in "of comment".
    pub(super) fn note(&self, kind: &str) -> Option<String> {
        (self.lines > 0).then(|| {
            format!(
                "Left out: {} {kind}, ending with `{}`.",
                count(self.lines, "line"),
                excerpt(self.last)
            )
        })
    }
}
