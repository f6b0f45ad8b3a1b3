//! The text files of Gokmen's simulator: `width height`, the count, then `q r` or `q r class`.

use super::{
    Import,
    collector::{Collector, Coordinates, too_many},
    rows::{Row, Rows, Skipped},
};
use crate::{
    files::{FileError, Source},
    scene::MAX_PARTICLES,
    words::count,
};

/// The rows from the first that holds only numbers. Titles may stand above it.
fn numeric_part(rows: Rows<'_>) -> impl Iterator<Item = Row<'_>> {
    rows.filled().skip_while(|row| !row.is_numeric())
}

/// No table has a row of two numbers and then a row of one, unless it is cut short there.
pub(super) fn recognises(rows: Rows) -> bool {
    numeric_part(rows)
        .take(2)
        .map(|row| row.fields.len())
        .eq([2, 1])
        && super::header::find(rows).is_none()
}

pub(super) fn read(source: &Source, rows: Rows) -> Result<Import, FileError> {
    let (mut notes, mut text) = (Vec::new(), Skipped::default());
    rows.check_quotes(&mut notes)?;
    let start = numeric_part(rows).next().map_or(0, |row| row.offset);
    for row in rows
        .all()
        .filter(|row| row.offset < start || row.fields.is_empty())
    {
        text.add(row.text);
    }
    // The box is of no use: real files overflow it.
    let mut rows = numeric_part(rows).skip(1);
    let count_row = rows.next().ok_or_else(|| source.truncated())?;
    let promised = count_row.integer(source, 0)?;
    if promised > MAX_PARTICLES as i64 {
        return Err(too_many(source, count_row.offset, "particles"));
    }
    let mut collector = Collector::new(source);
    let mut has_classes = false;
    for row in rows {
        if row.fields.len() > 3 {
            let error = source.error_at(row.offset, "this row has more than three values");
            return Err(error.remedy(
                "A row of Gokmen's format is `q r` or `q r class`; a line break may be lost.",
            ));
        }
        let (q, r) = (row.integer(source, 0)?, row.integer(source, 1)?);
        has_classes |= row.fields.len() == 3;
        collector.particle(
            row.offset,
            Coordinates::Axial(q.saturating_add(r), r.saturating_neg()),
        )?;
    }
    if promised != collector.len() as i64 {
        let cause = format!(
            "the count is {promised}, but the file lists {}",
            count(collector.len(), "particle")
        );
        let remedy = "The file may be cut short. If it is whole, correct the count. If it is a \
             plain table, complete this row.";
        return Err(source.error_at(count_row.offset, cause).remedy(remedy));
    }
    let left_out = if has_classes {
        "the box size and the particles' classes"
    } else {
        "the box size"
    };
    notes.push(format!("Read as Gokmen's format. Left out: {left_out}."));
    notes.extend(text.note("of text"));
    Ok(collector.finish(notes))
}
