//! Lines of numbers, as people and spreadsheets write them.

use crate::files::{FileError, Source, offset_in};

/// More fields than any table of cells has. The rest of a longer line is not looked at.
const MAX_FIELDS: usize = 64;

/// What a spreadsheet writes behind a hash in place of a number. Such a row is no comment.
const FAULTS: [&str; 7] = ["DIV/0!", "N/A", "NAME?", "NULL!", "NUM!", "REF!", "VALUE!"];

/// A line that is not blank. Its fields are slices of the source, so each knows its place.
pub(super) struct Row<'a> {
    pub(super) fields: Vec<&'a str>,
    pub(super) offset: usize,
}

pub(super) fn rows(source: &Source) -> impl Iterator<Item = Row<'_>> {
    let lines = source.text.lines().map(|line| line.trim_matches(' '));
    lines.filter(|line| !line.to_ascii_lowercase().trim_matches('"').starts_with("sep=")).filter_map(|line| {
        // NumPy writes its header behind a hash; other comments then pass for titles.
        let fields = match line.strip_prefix('#').filter(|rest| !FAULTS.iter().any(|fault| rest.starts_with(fault))) {
            Some(comment) => Some(split(comment.rsplit(':').next().unwrap_or(comment))).filter(|fields| {
                fields.iter().all(|field| (field.len() <= 2 || axis(field).is_some()) && !is_number(field))
            })?,
            // After a number, a hash begins a comment. In a header it may name the column of ids.
            None => match line.split_once('#').map(|(before, _)| split(before)) {
                Some(fields) if fields.last().is_some_and(|last| is_number(last)) => fields,
                _ => split(line),
            },
        };
        (!fields.is_empty()).then(|| Row { fields, offset: offset_in(&source.text, line) })
    })
}

/// The coordinate that a column's name such as `X pos` or `cell_x` speaks of.
pub(super) fn axis(name: &str) -> Option<&'static str> {
    let words = || name.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    let is_named = |axis: &&str| words().count() == 2 && words().any(|word| word.eq_ignore_ascii_case(axis));
    ["x", "y", "q", "r"].into_iter().find(is_named)
}

fn split(line: &str) -> Vec<&str> {
    let separator = [';', '\t', ',']
        .into_iter()
        .find(|&separator| unquoted(line, move |letter| letter == separator).nth(1).is_some());
    let pieces = unquoted(line, |letter| separator.map_or(letter.is_whitespace(), |separator| letter == separator));
    let mut fields: Vec<_> =
        pieces.map(bare).filter(|field| separator.is_some() || !field.is_empty()).take(MAX_FIELDS).collect();
    while fields.pop_if(|field| field.is_empty()).is_some() {}
    match fields[..] {
        // A spreadsheet that did not know the separator keeps each line in one cell.
        [whole] if whole.len() < line.len() && !whole.contains('"') && !is_plain_number(whole) => split(whole),
        // Typed by hand, with tabs and spaces mixed.
        _ if separator == Some('\t')
            && fields.iter().flat_map(|field| field.split_whitespace()).all(is_number)
            && line.contains(' ') =>
        {
            fields.into_iter().flat_map(str::split_whitespace).take(MAX_FIELDS).collect()
        }
        _ => fields,
    }
}

/// Splits at separators outside double quotes.
fn unquoted(line: &str, is_separator: impl Fn(char) -> bool) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    line.split(move |letter| {
        quoted ^= letter == '"';
        !quoted && is_separator(letter)
    })
}

fn bare(field: &str) -> &str {
    let unquoted = field.trim_matches(|letter: char| letter.is_whitespace() || "\"'“”,".contains(letter));
    // Brackets go round pairs. Round one number they may be an accountant's minus, so they stay.
    if unquoted.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).is_some_and(is_plain_number) {
        return unquoted;
    }
    unquoted.trim_matches(|letter: char| letter.is_whitespace() || "\"'“”()[],".contains(letter))
}

fn is_plain_number(field: &str) -> bool {
    !field.contains(',') && is_number(field)
}

pub(super) fn is_number(field: &str) -> bool {
    value(field).is_some()
}

fn value(field: &str) -> Option<f64> {
    if let Ok(integer) = field.parse::<i32>() {
        return Some(integer.into());
    }
    let plain = field.replace(['−', '–'], "-").replace(',', ".");
    plain.parse().ok().filter(|value: &f64| value.is_finite())
}

impl Row<'_> {
    pub(super) fn line<'s>(&self, source: &'s Source) -> &'s str {
        source.text[self.offset..].lines().next().unwrap_or_default()
    }

    pub(super) fn is_numeric(&self) -> bool {
        self.fields.iter().any(|field| is_number(field))
            && self.fields.iter().all(|field| field.is_empty() || is_number(field))
    }

    /// The whole number in a column.
    pub(super) fn integer(&self, source: &Source, column: usize) -> Result<i64, FileError> {
        let Some(field) = self.fields.get(column).filter(|field| !field.is_empty()) else {
            let error = source.error_at(self.offset, format!("this row has nothing in column {}", column + 1));
            return Err(error.remedy("Give every row both coordinates. If it is the last, the file may be cut short."));
        };
        integer(field).map_err(|(cause, remedy)| source.error_at(offset_in(&source.text, field), cause).remedy(remedy))
    }
}

/// Reads a whole number, or gives the cause and the remedy.
pub(super) fn integer(field: &str) -> Result<i64, (String, &'static str)> {
    let whole_part = field.strip_suffix(".000").or(field.strip_suffix(",000")).and_then(value);
    match value(field) {
        _ if whole_part.is_some_and(|whole| whole != 0.0) => Err((
            format!("`{field}` is ambiguous: its zeros may be decimals or thousands"),
            "Write the number with no separator.",
        )),
        Some(value) if value.fract() == 0.0 => Ok(value as i64),
        Some(_) => Err((
            format!("`{field}` is not a whole number"),
            "Coordinates count cells; they are not points in the plane.",
        )),
        None => Err((format!("`{field}` is not a number"), "Correct it, or remove the row.")),
    }
}
