//! Tables of cells: AmoebotSim's `x,y` lines, `id,q,r` rows, and the paper's own (x, y).

use super::{
    Import,
    collector::{Collector, Coordinates, too_many},
    rows::{Row, axis, is_number, rows},
};
use crate::{
    files::{FileError, Source},
    scene::MAX_PARTICLES,
    words::count,
};

/// Which columns hold the coordinates.
#[derive(Clone, Copy)]
struct Columns {
    across: usize,
    up: usize,
    /// The table calls them q and r, so they are axial whatever their parity.
    axial: bool,
    /// The first column numbers the rows.
    numbered: bool,
    /// How many there are in all.
    width: usize,
}

fn header(row: &Row) -> Option<Columns> {
    let column = |name: &str| {
        let exact = row.fields.iter().position(|field| field.eq_ignore_ascii_case(name));
        exact.or_else(|| row.fields.iter().position(|field| axis(field) == Some(name)))
    };
    let named = |across, up, axial| {
        Some(Columns { across: column(across)?, up: column(up)?, axial, numbered: false, width: row.fields.len() })
    };
    named("q", "r", true).or_else(|| named("x", "y", false))
}

/// The last header above the data, so that a title which mentions x and y does not count.
fn find_header(source: &Source) -> Option<(Row<'_>, Columns)> {
    let above_data = rows(source).take_while(|row| !row.is_numeric());
    above_data.filter_map(|row| header(&row).map(|columns| (row, columns))).last()
}

pub(super) fn has_header(source: &Source) -> bool {
    find_header(source).is_some()
}

pub(super) fn read(source: &Source) -> Result<Import, FileError> {
    let mut notes = Vec::new();
    let (titles_end, data_start, columns) = match find_header(source) {
        Some((row, columns)) => {
            let spare = row
                .fields
                .iter()
                .enumerate()
                .filter(|&(at, name)| at != columns.across && at != columns.up && !name.is_empty());
            let spare: Vec<_> = spare.map(|(_, name)| format!("`{}`", name.escape_debug())).collect();
            if !spare.is_empty() {
                notes.push(format!("Columns left out: {}.", spare.join(", ")));
            }
            (row.offset, row.offset + 1, columns)
        }
        None => {
            let (start, columns) = columns_without_header(source)?;
            notes.extend(
                columns.numbered.then(|| "Three columns with the first counting up were read as id, q, r.".to_owned()),
            );
            (start, start, columns)
        }
    };
    let titles = || rows(source).take_while(|row| row.offset < titles_end);
    if let Some(last) = titles().last() {
        let (lines, text) = (count(titles().count(), "line"), last.line(source).chars().take(60).collect::<String>());
        notes.push(format!("Left out: {lines} of text above the table, ending with `{}`.", text.escape_debug()));
        if titles_end == data_start && last.fields.len() == columns.width {
            notes.push("That line names no x and y, so the column across was taken to come before the one up.".into());
        }
    }
    let pairs = read_pairs(source, data_start, columns)?;

    // A connected axial shape has every x + y even only along one diagonal, where the two
    // readings agree. So parity tells the paper's coordinates from axial ones.
    let odd: Vec<_> = pairs.iter().filter(|(_, x, y)| (x ^ y) & 1 == 1).collect();
    let is_axial = columns.axial || !odd.is_empty();
    let mut collector = Collector::new(source);
    for &(offset, x, y) in &pairs {
        collector.particle(offset, if is_axial { Coordinates::Axial(x, y) } else { Coordinates::Paper(x, y) })?;
    }
    notes.push(String::from(if is_axial {
        "Read as axial coordinates: East is (1, 0) and North-East is (0, 1)."
    } else {
        "Every x + y is even, so the table was read as the paper's coordinates."
    }));
    let mut import = collector.finish(notes);
    let is_doubtful = is_axial && !columns.axial && import.scene.shape().parts().len() > 1;
    if is_doubtful && odd.len() == pairs.len() {
        import.notes.push("Every x + y is odd. If these are the paper's coordinates, add 1 to each x.".into());
    }
    match odd.first() {
        Some((offset, x, y)) if is_doubtful && 4 * odd.len() <= pairs.len() => Err(source
            .error_at(
                *offset,
                format!("x + y is odd in ({x}, {y}), but even in most rows, as in the paper's coordinates"),
            )
            .remedy("Correct this row. If the coordinates are axial, put the header `q,r` above them.")),
        _ => Ok(import),
    }
}

fn columns_without_header(source: &Source) -> Result<(usize, Columns), FileError> {
    const REMEDY: &str =
        "A table has one cell a line, as `x,y`. With more columns it needs a header that names x and y, or q and r.";
    // A row of data with a slip in it must be an error, and not pass for a title such as `12 particles`.
    let is_data = |row: &Row| {
        let is_separated = row.line(source).contains([',', ';', '\t']);
        let is_terse = row.fields.iter().all(|field| field.len() <= 2 || is_number(field));
        let has_slip =
            row.fields.len() <= 3 && (is_separated || is_terse) && row.fields.iter().any(|field| is_number(field));
        row.is_numeric() || has_slip || row.fields.iter().take_while(|field| is_number(field)).count() >= 2
    };
    let Some(first) = rows(source).find(is_data) else {
        let mut all = rows(source);
        return Err(match (all.next(), all.next()) {
            (Some(only), None) if only.fields.len() > 6 && is_number(only.fields[0]) => lost_line_breaks(source, &only),
            _ => source.error_at(0, "this is in no format that Amoebot Lab reads").remedy(REMEDY),
        });
    };
    let margin = first.fields.iter().take_while(|field| field.is_empty()).count();
    let (width, numbered) = (first.fields.len(), first.fields.len() - margin == 3);
    match width - margin {
        2 | 3 => Ok((first.offset, Columns { across: width - 2, up: width - 1, axial: numbered, numbered, width })),
        7.. if rows(source).nth(1).is_none() => Err(lost_line_breaks(source, &first)),
        other => Err(source.error_at(first.offset, format!("this row has {}", count(other, "value"))).remedy(REMEDY)),
    }
}

fn lost_line_breaks(source: &Source, row: &Row) -> FileError {
    source
        .error_at(row.offset, "all the numbers are on one line: the file seems to have lost its line breaks")
        .remedy("Fetch it again, or put each cell on a line of its own.")
}

/// Each row's place and its two coordinates.
fn read_pairs(source: &Source, start: usize, columns: Columns) -> Result<Vec<(usize, i64, i64)>, FileError> {
    let mut pairs = Vec::new();
    let mut first_id = None;
    // Tables that were pasted together repeat their header.
    let is_repeated_header =
        |row: &Row| header(row).is_some_and(|again| (again.across, again.up) == (columns.across, columns.up));
    for row in rows(source).filter(|row| row.offset >= start && !is_repeated_header(row)) {
        if pairs.len() == MAX_PARTICLES {
            return Err(too_many(source, row.offset, "particles"));
        }
        if row.fields.len() > columns.width {
            let cause = format!(
                "this row has {} values, where the table has {}",
                row.fields.len(),
                count(columns.width, "column")
            );
            return Err(source
                .error_at(row.offset, cause)
                .remedy("Put each cell on a line of its own, and name every column."));
        }
        if row.fields.iter().any(|field| ["total", "sum"].iter().any(|word| field.eq_ignore_ascii_case(word))) {
            return Err(source.error_at(row.offset, "this row holds totals, not a cell").remedy("Remove it."));
        }
        if columns.numbered {
            let id = row.integer(source, columns.across - 1)?;
            let first = *first_id.get_or_insert(id);
            if !(0..=1).contains(&first) || id != first + pairs.len() as i64 {
                let cause =
                    "three columns are ambiguous: the first does not count up from 0 or 1, so it may not be an id";
                return Err(source
                    .error_at(row.offset, cause)
                    .remedy("Add a header, such as `id,q,r` or `x,y,class`."));
            }
        }
        pairs.push((row.offset, row.integer(source, columns.across)?, row.integer(source, columns.up)?));
    }
    Ok(pairs)
}
