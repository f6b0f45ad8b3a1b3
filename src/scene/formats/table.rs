//! Tables of cells: AmoebotSim's `x,y` lines, `id,q,r` rows, and the paper's own (x, y).

use super::{
    Import,
    collector::too_many,
    entries::{self, Entries, Entry},
    header::{self, Columns, REMEDY},
    numbers::is_number,
    rows::{Row, Rows, Skipped},
};
use crate::{
    files::{FileError, Reading, Source},
    scene::MAX_PARTICLES,
    words::count,
};

pub(super) fn read(source: &Source, rows: Rows, reading: Reading) -> Result<Import, FileError> {
    let mut notes = Vec::new();
    rows.check_quotes(&mut notes)?;
    let heading = header::find(rows);
    let (start, columns) = match &heading {
        Some((row, columns)) => (row.offset, *columns),
        None => header::guess(rows, &mut notes)?,
    };
    notes.extend(
        heading
            .as_ref()
            .and_then(|(row, _)| columns.spare_note(row)),
    );

    let mut titles = Skipped::default();
    for row in rows.all().take_while(|row| row.offset < start) {
        titles.add(row.text);
    }
    notes.extend(titles.note("of text above the table"));

    let below = || {
        rows.all()
            .filter(|row| row.offset >= start)
            .skip(usize::from(heading.is_some()))
    };
    // Among rows that begin with a number, `#3` is a row that has been commented out.
    let has_ids = below()
        .find(|row| !row.fields.is_empty())
        .is_some_and(|row| is_number(row.fields[0]));
    let (mut list, mut first_id) = (Vec::new(), None);
    let [mut comments, mut headers, mut hashed] = [(); 3].map(|()| Skipped::default());
    for mut row in below() {
        let is_comment = row.text.starts_with("# ") || (has_ids && row.text.starts_with('#'));
        let is_cell =
            |whole: &mut Vec<_>| whole.len() <= columns.width && columns.nearly_fit(whole);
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
            && Columns::named(&row.fields).is_some_and(|again| again.axes == columns.axes)
        {
            // Tables that were pasted together repeat their header.
            headers.add(row.text);
        } else if list.len() == 2 * MAX_PARTICLES {
            return Err(too_many(source, row.offset, "particles"));
        } else {
            if let Some(id) = columns.id {
                check_id(source, &row, id, &mut first_id, list.len())?;
            }
            list.push(entry(source, &row, columns)?);
        }
    }
    if list.is_empty() {
        return Err(source
            .error_at(start, "this looks like a header, but no cell follows it")
            .remedy(REMEDY));
    }
    notes.extend(
        [
            comments.note("of comment"),
            headers.note("with the header again"),
        ]
        .into_iter()
        .flatten(),
    );
    notes.extend(
        hashed
            .note("")
            .map(|_| "Rows with a `#` that fit the header were read as cells.".into()),
    );
    Entries {
        list,
        naming: columns.axes.naming,
        start,
        notes,
    }
    .place(source, reading)
}

/// A nameless first column is an id only if it counts the rows.
fn check_id(
    source: &Source,
    row: &Row,
    column: usize,
    first: &mut Option<i64>,
    place: usize,
) -> Result<(), FileError> {
    let id = row.integer(source, column)?;
    let first = *first.get_or_insert(id);
    if (0..=1).contains(&first) && id == first + place as i64 {
        return Ok(());
    }
    let cause = "the columns are ambiguous: the first has no name and does not count up from 0 or \
         1, so it may not be an id";
    Err(source
        .error_at(row.offset, cause)
        .remedy("Name every column in a header, such as `id,q,r` or `x,y,class`."))
}

fn entry<'a>(source: &Source, row: &Row<'a>, columns: Columns) -> Result<Entry<'a>, FileError> {
    if row.fields.len() > columns.width {
        let width = count(columns.width, "column");
        let cause = format!(
            "this row has {} values, where the table has {width}",
            row.fields.len()
        );
        let remedy = "Put each cell on a line of its own, and name every column.";
        return Err(source.error_at(row.offset, cause).remedy(remedy));
    }
    if row.fields.iter().any(|field| {
        ["total", "sum"]
            .iter()
            .any(|word| field.eq_ignore_ascii_case(word))
    }) {
        return Err(source
            .error_at(row.offset, "this row holds totals, not a cell")
            .remedy("Remove it."));
    }
    let (field, [across, up]) = (
        |at: usize| row.fields.get(at).copied().unwrap_or_default(),
        columns.axes.pair,
    );
    Ok(Entry {
        offset: row.offset,
        pair: (row.integer(source, across)?, row.integer(source, up)?),
        tail: entries::tail(
            source,
            row.offset,
            columns.axes.tail.map_or(["", ""], |tail| tail.map(field)),
        )?,
        details: columns
            .details
            .map(|column| column.map(field).unwrap_or_default()),
    })
}
