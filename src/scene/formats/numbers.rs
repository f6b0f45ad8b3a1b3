//! Numbers, as people and spreadsheets write them.

use crate::files::{FileError, Source, offset_in};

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

/// The whole number in a slice of the source.
pub(super) fn integer_at(source: &Source, field: &str) -> Result<i64, FileError> {
    integer(field).map_err(|(cause, remedy)| {
        source
            .error_at(offset_in(&source.text, field), cause)
            .remedy(remedy)
    })
}

/// Reads a whole number, or gives the cause and the remedy.
pub(super) fn integer(field: &str) -> Result<i64, (String, &'static str)> {
    let whole_part = field
        .strip_suffix(".000")
        .or(field.strip_suffix(",000"))
        .and_then(value);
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
        None => Err((
            format!("`{field}` is not a number"),
            "Correct it, or remove the row.",
        )),
    }
}
