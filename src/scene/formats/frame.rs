//! Data frames, in the forms that pandas and R write, as plain lists of cells.

use std::collections::HashMap;

use super::{
    list_cell::{axes, error, is_cell, is_known},
    literal::{Item, named, unquoted},
    names::Axes,
    numbers::is_number,
};
use crate::{
    files::{FileError, Source},
    words::{count, excerpt},
};

const REMEDY: &str = "Give every column one value for each particle.";

pub(super) struct Frame<'a> {
    pub(super) cells: Vec<Item<'a>>,
    /// The named items that are no part of it.
    pub(super) rest: Vec<Item<'a>>,
}

/// `None` if these items are not a frame.
pub(super) fn read<'a>(
    source: &Source,
    items: &[Item<'a>],
) -> Result<Option<Frame<'a>>, FileError> {
    let all_but = |names: &[&str]| {
        items
            .iter()
            .filter(|item| !names.iter().any(|name| item.is_named(name)))
            .cloned()
            .collect()
    };
    if let [header @ Item { name: None, .. }, rows @ ..] = items {
        let names = words(header).filter(|names| Axes::among(names).is_some());
        names
            .map(|names| {
                Ok(Frame {
                    cells: by_rows(source, &names, rows)?,
                    rest: Vec::new(),
                })
            })
            .transpose()
    } else if named(items, "particles")
        .or(named(items, "cells"))
        .is_some()
    {
        Ok(None)
    } else if let Some(names) = named(items, "columns").and_then(words)
        && let Some(rows) = named(items, "data").and_then(values)
    {
        Ok(Some(Frame {
            cells: by_rows(source, &names, rows)?,
            rest: all_but(&["columns", "data"]),
        }))
    } else if let Some(first) = first_column(items) {
        by_columns(source, items, first).map(Some)
    } else {
        Ok(is_by_index(items).then(|| Frame {
            cells: items.to_vec(),
            rest: Vec::new(),
        }))
    }
}

/// The items of a group, also within `array(…)`.
fn values<'i, 'a>(item: &'i Item<'a>) -> Option<&'i [Item<'a>]> {
    match item.group.as_deref()? {
        [
            inner @ Item {
                name: None,
                group: Some(_),
                ..
            },
            ..,
        ] if item.text.len() > 1 => values(inner),
        inside => Some(inside),
    }
}

/// Of a group that has nothing else, and could be a header.
fn words<'a>(item: &Item<'a>) -> Option<Vec<&'a str>> {
    let word = |item: &Item<'a>| {
        (item.name.is_none() && item.group.is_none()).then(|| unquoted(item.text))
    };
    values(item)
        .filter(|values| values.len() <= 64)?
        .iter()
        .map(word)
        .collect()
}

fn by_rows<'a>(
    source: &Source,
    names: &[&'a str],
    rows: &[Item<'a>],
) -> Result<Vec<Item<'a>>, FileError> {
    let cell = |row: &Item<'a>| {
        let values = row.group.as_deref().unwrap_or_default();
        if values.len() != names.len() {
            let cause = format!(
                "this row has {}, for {}",
                count(values.len(), "value"),
                count(names.len(), "column")
            );
            return Err(error(source, row, cause).remedy(REMEDY));
        }
        let fields = names.iter().zip(values).map(|(&name, value)| Item {
            name: value.name.or(Some(name)),
            ..value.clone()
        });
        Ok(Item {
            name: None,
            text: row.text,
            group: Some(fields.collect()),
        })
    };
    rows.iter().map(cell).collect()
}

/// The column of the coordinate across, if the items are columns.
fn first_column<'i, 'a>(items: &'i [Item<'a>]) -> Option<&'i Item<'a>> {
    let is_map_of_words = |item| {
        values(item).is_some_and(|inside| {
            inside
                .iter()
                .all(|value| value.group.is_none() && value.name.is_some_and(is_number))
        })
    };
    let [across, up] = match items {
        [across, up]
            if across.is_named("0") && up.is_named("1") && items.iter().all(is_map_of_words) =>
        {
            [across, up]
        }
        _ => axes(items)?.pair.map(|place| &items[place]),
    };
    let length = values(up).and(values(across))?.len();
    // Beside a list of cells, `x` and `y` are something else, such as its bounds.
    let is_other_list = |item: &Item| {
        let is_list = |inside: &[Item]| {
            inside.len() != length && inside.first().is_some_and(|first| first.group.is_some())
        };
        !item.is_named("obstacles") && !item.is_named("edges") && values(item).is_some_and(is_list)
    };
    (!items.iter().any(is_other_list)).then_some(across)
}

/// Each column is a list, or a map from the rows' labels.
fn by_columns<'a>(
    source: &Source,
    items: &[Item<'a>],
    first: &Item<'a>,
) -> Result<Frame<'a>, FileError> {
    let rows = values(first).unwrap_or_default();
    let mut cells: Vec<_> = rows
        .iter()
        .map(|row| Item {
            name: None,
            text: row.text,
            group: Some(Vec::new()),
        })
        .collect();
    let mut rest = Vec::new();
    for item in items {
        let is_needed = is_known(item) || item.name.is_some_and(is_number);
        let Some(column) = values(item).filter(|_| is_needed) else {
            rest.push(item.clone());
            continue;
        };
        let name = |item: &Item| excerpt(item.name.unwrap_or_default());
        let fault = |cause: String| {
            error(source, item, format!("`{}` has {cause}", name(item))).remedy(REMEDY)
        };
        if column.len() != rows.len() {
            return Err(fault(format!(
                "{}, and `{}` has {}",
                count(column.len(), "value"),
                name(first),
                rows.len()
            )));
        }
        let labelled: HashMap<_, _> = column
            .iter()
            .filter_map(|value| Some((value.name?, value)))
            .collect();
        for ((row, in_order), cell) in rows.iter().zip(column).zip(&mut cells) {
            let value = match row.name {
                Some(label) if row.name != in_order.name => *labelled
                    .get(label)
                    .ok_or_else(|| fault(format!("no value for `{}`", excerpt(label))))?,
                _ => in_order,
            };
            cell.group.get_or_insert_default().push(Item {
                name: item.name,
                ..value.clone()
            });
        }
    }
    Ok(Frame { cells, rest })
}

/// Whether the items are a map from the rows' labels to cells.
fn is_by_index(items: &[Item]) -> bool {
    let is_row = |item: &Item| {
        let is_numbered = item.name.is_some_and(is_number);
        let names_pair = |fields| items.len() > 1 && axes(fields).is_some();
        item.group
            .as_deref()
            .is_some_and(|fields| is_cell(fields) && (is_numbered || names_pair(fields)))
    };
    !items.is_empty() && items.iter().all(is_row)
}
