//! Which of a table's columns hold what, by its header or else by its numbers.

use super::{
    entries::DETAILS,
    names::{self, Axes, Naming, axis},
    numbers::{integer, is_number},
    rows::{Row, Rows, is_rule, split},
};
use crate::{
    files::{FileError, Source},
    words::{count, excerpt},
};

pub(super) const REMEDY: &str = "A table has one cell a line, as `x,y`. With more columns it needs a header that \
     names x and y, or q and r.";

const UNKNOWN_NAMES: &str = "The line above the table names no x and y, so the column across was taken to come \
     before the one up.";
const MAY_BE_LABELS: &str = "The first row, 0 and 1, was read as a cell. If those are the labels that pandas \
     gives to columns, remove it.";

#[derive(Clone, Copy, Default)]
pub(super) struct Columns {
    pub(super) axes: Axes,
    /// In the order of [`DETAILS`].
    pub(super) details: [Option<usize>; 3],
    /// One with no name, which must number the rows.
    pub(super) id: Option<usize>,
    /// How many there are in all.
    pub(super) width: usize,
}

impl Columns {
    pub(super) fn named(names: &[&str]) -> Option<Self> {
        let axes = Axes::among(names)?;
        let details = DETAILS.map(|detail| {
            names
                .iter()
                .position(|name| name.eq_ignore_ascii_case(detail))
        });
        Some(Self {
            axes,
            details,
            id: None,
            width: names.len(),
        })
    }

    /// Whether these fields have numbers where the coordinates are.
    pub(super) fn fit(self, fields: &[&str]) -> bool {
        self.axes
            .pair
            .iter()
            .all(|&column| fields.get(column).is_some_and(|field| is_number(field)))
    }

    /// Whether these fields fit, or would but for a slip in one coordinate, which must be an error.
    pub(super) fn nearly_fit(self, fields: &[&str]) -> bool {
        // A hash in front of a coordinate comments the row out.
        let may_begin_with_hash = !self.axes.pair.contains(&0);
        let has_number = |column: usize| fields.get(column).is_some_and(|field| is_number(field));
        self.fit(fields) || (may_begin_with_hash && self.axes.pair.into_iter().any(has_number))
    }

    pub(super) fn spare_note(self, header: &Row) -> Option<String> {
        let is_read = |at| self.axes.contains(at) || self.details.contains(&Some(at));
        let spare = header
            .fields
            .iter()
            .enumerate()
            .filter(|&(at, name)| !is_read(at) && !name.is_empty());
        let spare: Vec<_> = spare
            .map(|(_, name)| format!("`{}`", excerpt(name)))
            .collect();
        (!spare.is_empty()).then(|| format!("Columns left out: {}.", spare.join(", ")))
    }
}

/// The last header above the data, so that a title which mentions x and y does not count.
pub(super) fn find(rows: Rows<'_>) -> Option<(Row<'_>, Columns)> {
    let (mut found, mut comment): (Option<(Row, Columns)>, _) = (None, None);
    // The header may have no name for the first column.
    let is_data = |columns: Columns, row: &Row| {
        columns.fit(&row.fields)
            || (row.fields.len() == columns.width + 1 && columns.fit(&row.fields[1..]))
    };
    for row in rows.all() {
        if row.fields.is_empty() {
            comment = Some(row);
        } else if row.is_numeric()
            || found
                .as_ref()
                .is_some_and(|(_, columns)| is_data(*columns, &row))
        {
            return found
                .and_then(|header| over(rows.source, header, &row))
                .or_else(|| in_comment(comment?, &row));
        } else {
            found = Columns::named(&row.fields)
                .map(|columns| (row, columns))
                .or(found);
        }
    }
    found
}

/// A header of names between spaces, in the light of the first row of data.
fn over<'a>(
    source: &Source,
    (mut header, columns): (Row<'a>, Columns),
    first: &Row,
) -> Option<(Row<'a>, Columns)> {
    if header.text.contains([',', ';', '|']) {
        return Some((header, columns));
    }
    // pandas and R print no name over the rows' numbers. One indents its header, and the other
    // quotes it.
    let may_lack_a_name =
        source.text[..header.offset].ends_with(' ') || header.text.starts_with('"');
    if may_lack_a_name && first.fields.len() == columns.width + 1 {
        header.fields.insert(0, "");
        let columns = Columns {
            id: Some(0),
            ..Columns::named(&header.fields)?
        };
        return Some((header, columns));
    }
    let is_sentence = columns.width > 3
        && !header.text.contains('\t')
        && first.fields.len() == 2
        && !columns.fit(&first.fields);
    (!is_sentence).then_some((header, columns))
}

/// A comment that has a name for each column of the first row of data.
fn in_comment<'a>(comment: Row<'a>, first: &Row) -> Option<(Row<'a>, Columns)> {
    let fields = split(
        comment
            .text
            .rsplit(':')
            .next()?
            .trim_start_matches(['#', '/']),
    );
    let is_header = fields.len() == first.fields.len()
        && !fields.iter().any(|&name| name == "and" || is_number(name));
    let columns = Columns::named(&fields).filter(|_| is_header)?;
    Some((Row { fields, ..comment }, columns))
}

/// Whether a line above a place, and not a comment, names the columns.
pub(super) fn is_above(rows: Rows, place: usize) -> bool {
    let is_header = |row: Row| {
        // A title may speak of rows and columns.
        let is_title =
            |columns: &Columns| columns.axes.naming == Naming::Offset && columns.width > 3;
        row.with_hash.is_none()
            && Columns::named(&row.fields).is_some_and(|columns| !is_title(&columns))
    };
    rows.filled()
        .take_while(|row| row.offset < place)
        .any(is_header)
}

/// Where the data of a table with no header begins, and its columns.
pub(super) fn guess(rows: Rows, notes: &mut Vec<String>) -> Result<(usize, Columns), FileError> {
    let (source, first) = (rows.source, first_data(rows)?);
    let (margin, width) = (
        first
            .fields
            .iter()
            .take_while(|field| field.is_empty())
            .count(),
        first.fields.len(),
    );
    let from = |across| Columns {
        axes: Axes {
            pair: [across, across + 1],
            ..Axes::default()
        },
        width,
        ..Columns::default()
    };
    let mut columns = match width - margin {
        2 => from(margin),
        3 if is_cube(rows, &first, margin)? => {
            notes.push("Three columns that sum to 0 in every row were read as q, r, s.".into());
            from(margin)
        }
        3 => {
            notes.push("Three columns with the first counting up were read as id, q, r.".into());
            Columns {
                id: Some(margin),
                ..from(margin + 1)
            }
        }
        7.. if rows.filled().nth(1).is_none() => return Err(lost_line_breaks(source, &first)),
        other => {
            return Err(source
                .error_at(
                    first.offset,
                    format!("this row has {}", count(other, "value")),
                )
                .remedy(REMEDY));
        }
    };
    if let Some(Axes { pair, naming, .. }) = names::in_title(&source.text[..first.offset]) {
        columns.axes = Axes {
            pair: pair.map(|place| columns.axes.pair[place]),
            tail: None,
            naming,
        };
        return Ok((first.offset, columns));
    }
    if width - margin == 3 {
        columns.axes.naming = Naming::Axial;
    }
    match rows
        .all()
        .take_while(|row| row.offset < first.offset)
        .last()
        .filter(|last| last.fields.len() == width)
    {
        Some(last) if let Some(axes) = names::within_words(&last.fields) => columns.axes = axes,
        Some(last) => {
            check_not_half_named(source, &last, columns)?;
            notes.push(UNKNOWN_NAMES.into());
        }
        None if first.fields == ["0", "1"] => notes.push(MAY_BE_LABELS.into()),
        None => {}
    }
    Ok((first.offset, columns))
}

fn first_data(rows: Rows<'_>) -> Result<Row<'_>, FileError> {
    // A row of data with a slip in it must be an error, and not pass for a title such as `12
    // particles`.
    let is_data = |row: &Row| {
        let is_separated = row.text.contains([',', ';', '\t', '|']);
        let is_terse = row
            .fields
            .iter()
            .all(|field| field.len() <= 2 || is_number(field));
        let has_slip = row.fields.len() <= 3
            && (is_separated || is_terse)
            && row.fields.iter().any(|field| is_number(field));
        row.is_numeric()
            || has_slip
            || row
                .fields
                .iter()
                .take_while(|field| is_number(field))
                .count()
                >= 2
    };
    let mut data = rows.filled().skip_while(|row| !is_data(row));
    let Some(first) = data.next() else {
        let mut all = rows.filled();
        return Err(match (all.next(), all.next()) {
            (Some(only), None) if only.fields.len() > 6 && is_number(only.fields[0]) => {
                lost_line_breaks(rows.source, &only)
            }
            _ => rows
                .source
                .error_at(0, "this is in no format that Amoebot Lab reads")
                .remedy(REMEDY),
        });
    };
    Ok(data
        .next()
        .filter(|second| are_labels(rows.source, &first, second))
        .unwrap_or(first))
}

/// pandas calls nameless columns 0 and 1. That shows if it numbers the rows too, or draws a rule
/// below.
fn are_labels(source: &Source, first: &Row, second: &Row) -> bool {
    let next_line = source.text[first.offset..]
        .lines()
        .nth(1)
        .unwrap_or_default();
    let is_ruled = is_rule(next_line) && !next_line.starts_with('+');
    first
        .fields
        .iter()
        .filter(|field| !field.is_empty())
        .eq(&["0", "1"])
        && (is_ruled
            || second
                .fields
                .iter()
                .filter(|field| !field.is_empty())
                .count()
                == 3)
}

/// Whether three nameless columns are cube coordinates, and not an id and a pair.
fn is_cube(rows: Rows, first: &Row, margin: usize) -> Result<bool, FileError> {
    let triple = |row: Row| {
        let [a, b, c] = [0, 1, 2].map(|place| integer(row.fields.get(margin + place)?).ok());
        Some([a?, b?, c?])
    };
    let triples = || {
        rows.filled()
            .filter(|row| row.offset >= first.offset)
            .map(triple)
    };
    if !triples()
        .all(|triple| triple.is_some_and(|[a, b, c]| a.saturating_add(b).saturating_add(c) == 0))
    {
        return Ok(false);
    }
    let counts_from = |start: i64| {
        triples()
            .flatten()
            .zip(start..)
            .all(|([id, ..], expected)| id == expected)
    };
    // One particle is the same shape either way.
    if (counts_from(0) || counts_from(1)) && triples().nth(1).is_some() {
        let cause =
            "three columns are ambiguous: every row sums to 0, and the first column counts up too";
        return Err(rows
            .source
            .error_at(first.offset, cause)
            .remedy("Add the header `q,r,s` or `id,q,r`."));
    }
    Ok(true)
}

fn check_not_half_named(source: &Source, header: &Row, columns: Columns) -> Result<(), FileError> {
    // The rows' numbers may well be headed `row`.
    let is_coordinate = |&(place, name): &(usize, &str)| columns.id != Some(place) || name != "row";
    let mut named = header
        .fields
        .iter()
        .enumerate()
        .filter_map(|(place, name)| Some((place, axis(name)?)));
    named.find(is_coordinate).map_or(Ok(()), |(_, name)| {
        let error = source.error_at(
            header.offset,
            format!("this header names {name}, but not the other coordinate"),
        );
        Err(error.remedy("Name both: x and y, q and r, or col and row."))
    })
}

fn lost_line_breaks(source: &Source, row: &Row) -> FileError {
    source
        .error_at(
            row.offset,
            "all the numbers are on one line: the file seems to have lost its line breaks",
        )
        .remedy("Fetch it again, or put each cell on a line of its own.")
}
