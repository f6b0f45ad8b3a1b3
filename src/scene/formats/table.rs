//! Tables of cells: AmoebotSim's `x,y` lines, `id,q,r` rows, and the paper's own (x, y).

use super::{
    Import,
    collector::too_many,
    entries::{DETAILS, Entries, Entry, Layout},
    numbers::is_number,
    rows::{Row, Rows, Skipped, axis},
};
use crate::{
    files::{FileError, Source},
    scene::MAX_PARTICLES,
    words::{count, excerpt},
};

const REMEDY: &str =
    "A table has one cell a line, as `x,y`. With more columns it needs a header that names x and y, or q and r.";

/// Which columns hold what.
#[derive(Clone, Copy, Default)]
struct Columns {
    across: usize,
    up: usize,
    /// In the order of [`DETAILS`].
    details: [Option<usize>; 3],
    /// The table calls them q and r.
    axial: bool,
    /// The first column numbers the rows.
    numbered: bool,
    /// How many there are in all.
    width: usize,
}

fn column(row: &Row, name: &str) -> Option<usize> {
    let exact = row.fields.iter().position(|field| field.eq_ignore_ascii_case(name));
    exact.or_else(|| row.fields.iter().position(|field| axis(field) == Some(name)))
}

fn header(row: &Row, layout: Option<Layout>) -> Option<Columns> {
    let named = |across, up, axial| {
        let (across, up, details) = (column(row, across)?, column(row, up)?, DETAILS.map(|name| column(row, name)));
        Some(Columns { across, up, details, axial, numbered: false, width: row.fields.len() })
    };
    let by_rows = || ["col", "column"].into_iter().find_map(|across| named(across, "row", false));
    named("q", "r", true).or_else(|| named("x", "y", false)).or_else(|| layout.and_then(|_| by_rows()))
}

/// The last header above the data, so that a title which mentions x and y does not count.
fn find_header(rows: Rows<'_>, layout: Option<Layout>) -> Option<(Row<'_>, Columns)> {
    let mut found: Option<(Row, Columns)> = None;
    for row in rows.filled() {
        if row.is_numeric() || found.as_ref().is_some_and(|(_, columns)| columns.fit(&row.fields)) {
            break;
        }
        found = header(&row, layout).map(|columns| (row, columns)).or(found);
    }
    found
}

pub(super) fn has_header(rows: Rows) -> bool {
    find_header(rows, None).is_some()
}

/// Whether a line above a place, and not a comment, names the columns.
pub(super) fn has_header_above(rows: Rows, place: usize) -> bool {
    rows.filled()
        .take_while(|row| row.offset < place)
        .any(|row| row.with_hash.is_none() && header(&row, None).is_some())
}

impl Columns {
    /// Whether these fields have numbers where the coordinates are.
    fn fit(self, fields: &[&str]) -> bool {
        [self.across, self.up].iter().all(|&column| fields.get(column).is_some_and(|field| is_number(field)))
    }

    /// Whether these fields fit, or would but for a slip in one coordinate, which must be an error.
    fn nearly_fit(self, fields: &[&str]) -> bool {
        // A hash in front of a coordinate comments the row out.
        let may_begin_with_hash = self.across.min(self.up) > 0;
        let has_number = |column: usize| fields.get(column).is_some_and(|field| is_number(field));
        self.fit(fields) || (may_begin_with_hash && (has_number(self.across) || has_number(self.up)))
    }

    fn spare_note(self, header: &Row) -> Option<String> {
        let is_read = |at| at == self.across || at == self.up || self.details.contains(&Some(at));
        let spare = header.fields.iter().enumerate().filter(|&(at, name)| !is_read(at) && !name.is_empty());
        let spare: Vec<_> = spare.map(|(_, name)| format!("`{}`", excerpt(name))).collect();
        (!spare.is_empty()).then(|| format!("Columns left out: {}.", spare.join(", ")))
    }
}

pub(super) fn read(source: &Source, rows: Rows, layout: Option<Layout>) -> Result<Import, FileError> {
    let mut notes = Vec::new();
    rows.check_quotes(&mut notes)?;
    let heading = find_header(rows, layout);
    let (start, columns) = match &heading {
        Some((row, columns)) => (row.offset, *columns),
        None => columns_without_header(source, rows)?,
    };
    notes.extend(heading.as_ref().and_then(|(row, _)| columns.spare_note(row)));
    notes.extend(columns.numbered.then(|| "Three columns with the first counting up were read as id, q, r.".into()));

    let above = || rows.all().take_while(|row| row.offset < start);
    let mut titles = Skipped::default();
    for row in above() {
        titles.add(row.text);
    }
    notes.extend(titles.note("of text above the table"));
    if let Some(last) = above().last().filter(|last| heading.is_none() && last.fields.len() == columns.width) {
        if let Some(name) = ["x", "y", "q", "r"].into_iter().find(|name| column(&last, name).is_some()) {
            let error = source.error_at(last.offset, format!("this header names {name}, but not the other coordinate"));
            return Err(error.remedy("Name both: x and y, or q and r."));
        }
        notes.push("That line names no x and y, so the column across was taken to come before the one up.".into());
    }

    let below = || rows.all().filter(|row| row.offset >= start).skip(usize::from(heading.is_some()));
    // Among rows that begin with a number, `#3` is a row that has been commented out.
    let has_ids = below().find(|row| !row.fields.is_empty()).is_some_and(|row| is_number(row.fields[0]));
    let (mut list, mut first_id) = (Vec::new(), None);
    let [mut comments, mut headers, mut hashed] = [(); 3].map(|()| Skipped::default());
    for mut row in below() {
        let is_comment = row.text.starts_with("# ") || (has_ids && row.text.starts_with('#'));
        let is_cell = |whole: &mut Vec<_>| whole.len() <= columns.width && columns.nearly_fit(whole);
        if !is_comment
            && !columns.fit(&row.fields)
            && let Some(whole) = row.with_hash.take_if(is_cell)
        {
            row.fields = whole;
            hashed.add(row.text);
        }
        if row.fields.is_empty() {
            comments.add(row.text);
        } else if !columns.fit(&row.fields)
            && header(&row, layout).is_some_and(|again| (again.across, again.up) == (columns.across, columns.up))
        {
            // Tables that were pasted together repeat their header.
            headers.add(row.text);
        } else if list.len() == 2 * MAX_PARTICLES {
            return Err(too_many(source, row.offset, "particles"));
        } else {
            if columns.numbered {
                check_id(source, &row, columns.across - 1, &mut first_id, list.len())?;
            }
            list.push(entry(source, &row, columns)?);
        }
    }
    if list.is_empty() {
        return Err(source.error_at(start, "this looks like a header, but no cell follows it").remedy(REMEDY));
    }
    notes.extend([comments.note("of comment"), headers.note("with the header again")].into_iter().flatten());
    notes.extend(hashed.note("").map(|_| "Rows with a `#` that fit the header were read as cells.".into()));
    Entries { list, named_axial: columns.axial, notes }.place(source, layout)
}

fn columns_without_header(source: &Source, rows: Rows) -> Result<(usize, Columns), FileError> {
    // A row of data with a slip in it must be an error, and not pass for a title such as `12 particles`.
    let is_data = |row: &Row| {
        let is_separated = row.text.contains([',', ';', '\t']);
        let is_terse = row.fields.iter().all(|field| field.len() <= 2 || is_number(field));
        let has_slip =
            row.fields.len() <= 3 && (is_separated || is_terse) && row.fields.iter().any(|field| is_number(field));
        row.is_numeric() || has_slip || row.fields.iter().take_while(|field| is_number(field)).count() >= 2
    };
    let Some(first) = rows.filled().find(is_data) else {
        let mut all = rows.filled();
        return Err(match (all.next(), all.next()) {
            (Some(only), None) if only.fields.len() > 6 && is_number(only.fields[0]) => lost_line_breaks(source, &only),
            _ => source.error_at(0, "this is in no format that Amoebot Lab reads").remedy(REMEDY),
        });
    };
    let margin = first.fields.iter().take_while(|field| field.is_empty()).count();
    let (width, numbered) = (first.fields.len(), first.fields.len() - margin == 3);
    match width - margin {
        2 | 3 => {
            let (across, up) = (width - 2, width - 1);
            Ok((first.offset, Columns { across, up, axial: numbered, numbered, width, ..Columns::default() }))
        }
        7.. if rows.filled().nth(1).is_none() => Err(lost_line_breaks(source, &first)),
        other => Err(source.error_at(first.offset, format!("this row has {}", count(other, "value"))).remedy(REMEDY)),
    }
}

fn lost_line_breaks(source: &Source, row: &Row) -> FileError {
    source
        .error_at(row.offset, "all the numbers are on one line: the file seems to have lost its line breaks")
        .remedy("Fetch it again, or put each cell on a line of its own.")
}

/// The first of three nameless columns is an id only if it counts the rows.
fn check_id(source: &Source, row: &Row, column: usize, first: &mut Option<i64>, place: usize) -> Result<(), FileError> {
    let id = row.integer(source, column)?;
    let first = *first.get_or_insert(id);
    if (0..=1).contains(&first) && id == first + place as i64 {
        return Ok(());
    }
    let cause = "three columns are ambiguous: the first does not count up from 0 or 1, so it may not be an id";
    Err(source.error_at(row.offset, cause).remedy("Add a header, such as `id,q,r` or `x,y,class`."))
}

fn entry<'a>(source: &Source, row: &Row<'a>, columns: Columns) -> Result<Entry<'a>, FileError> {
    if row.fields.len() > columns.width {
        let width = count(columns.width, "column");
        let cause = format!("this row has {} values, where the table has {width}", row.fields.len());
        let remedy = "Put each cell on a line of its own, and name every column.";
        return Err(source.error_at(row.offset, cause).remedy(remedy));
    }
    if row.fields.iter().any(|field| ["total", "sum"].iter().any(|word| field.eq_ignore_ascii_case(word))) {
        return Err(source.error_at(row.offset, "this row holds totals, not a cell").remedy("Remove it."));
    }
    Ok(Entry {
        offset: row.offset,
        pair: (row.integer(source, columns.across)?, row.integer(source, columns.up)?),
        details: columns.details.map(|column| column.and_then(|at| row.fields.get(at).copied()).unwrap_or_default()),
    })
}
