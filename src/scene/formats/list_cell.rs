//! One cell of a list: a pair, or named fields that may give a head and a tail.

use std::{collections::BTreeSet, fmt::Display};

use super::{
    entries::{self, DETAILS, Entry, is_blank},
    literal::{Item, named, unquoted},
    names::{Axes, Naming, axis, is_bare_axis},
    numbers::integer_at,
};
use crate::{
    files::{FileError, Source, offset_in},
    words::{count, excerpt},
};

pub(super) const REMEDY: &str =
    "Write each cell as [x, y], or as {\"x\": 0, \"y\": 0}; q and r will do too.";
/// The fields that may hold a particle's cell, best first.
const PLACES: [&str; 5] = ["at", "head", "position", "pos", "tail"];

pub(super) fn error(source: &Source, item: &Item, cause: impl Display) -> FileError {
    source
        .error_at(offset_in(&source.text, item.text), cause)
        .remedy(REMEDY)
}

/// Whether the items of a group are those of one cell, and not of a list of them.
pub(super) fn is_cell(items: &[Item]) -> bool {
    let is_coordinate = |item: &Item| match (item.name, &item.group) {
        (Some(name), None) => is_bare_axis(name),
        (_, Some(inside)) => is_place(item) && inside.iter().all(|value| value.group.is_none()),
        (None, None) => false,
    };
    let has_pair = || axes(items).is_some_and(|axes| items[axes.pair[0]].group.is_none());
    let nameless = || items.iter().filter(|item| item.name.is_none());
    nameless().all(|item| item.group.is_none())
        && (nameless().next().is_some() || items.iter().any(is_coordinate) || has_pair())
}

fn is_place(item: &Item) -> bool {
    PLACES.iter().any(|name| item.is_named(name))
}

pub(super) fn axes(fields: &[Item]) -> Option<Axes> {
    Axes::among(
        &fields
            .iter()
            .take(64)
            .map(|field| field.name.unwrap_or_default())
            .collect::<Vec<_>>(),
    )
}

/// Whether a field is one that a cell's reading depends on, wherever it stands.
pub(super) fn is_known(field: &Item) -> bool {
    field.name.is_some_and(|name| axis(name).is_some())
        || is_place(field)
        || DETAILS.iter().any(|name| field.is_named(name))
}

pub(super) struct Cells<'a> {
    source: &'a Source,
    pub(super) entries: Vec<Entry<'a>>,
    /// What the first cell calls its coordinates, if it names them.
    pub(super) naming: Option<Option<Naming>>,
    pub(super) left_out: BTreeSet<&'a str>,
    /// The names last looked at, and their meaning. Nearly every cell has the same.
    known: (Vec<Option<&'a str>>, Option<Axes>),
}

impl<'a> Cells<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        let (entries, left_out) = (Vec::new(), BTreeSet::new());
        Self {
            source,
            entries,
            naming: None,
            left_out,
            known: (Vec::new(), None),
        }
    }

    pub(super) fn add(&mut self, item: &Item<'a>, is_obstacle: bool) -> Result<(), FileError> {
        let source = self.source;
        let Some(fields) = item.group.as_deref() else {
            return Err(error(
                source,
                item,
                format!("`{}` is not a cell", excerpt(item.text)),
            ));
        };
        let (offset, axes) = (offset_in(&source.text, item.text), self.axes(fields));
        let group = |name| named(fields, name).filter(|field| field.group.is_some());
        let place = PLACES
            .into_iter()
            .find_map(group)
            .filter(|_| axes.is_none());
        let pair = self.pair(place.unwrap_or(item))?;
        // In the report of a run, the head and the tail are those of a later moment.
        let is_report = place.is_some_and(|place| place.is_named("at")) && group("head").is_some();
        let tail_field = named(fields, "tail")
            .filter(|tail| !is_report && (tail.group.is_some() || is_blank(tail.text)));
        let tail = match (axes.and_then(|axes| axes.tail), tail_field) {
            (Some(tail), _) => entries::tail(
                source,
                offset,
                tail.map(|place| unquoted(fields[place].text)),
            )?,
            (
                None,
                Some(
                    tail @ Item {
                        group: Some(inside),
                        ..
                    },
                ),
            ) if !inside.is_empty() => Some(self.pair(tail)?),
            _ => None,
        };
        self.check_names(
            fields,
            axes,
            [place, tail_field].map(|field| field.and_then(|field| field.name)),
        )?;
        let detail = |name| {
            named(fields, name)
                .map(|field| unquoted(field.text))
                .filter(|&word| !is_blank(word))
        };
        let mut details = DETAILS.map(|name| detail(name).unwrap_or_default());
        if is_obstacle {
            details[2] = "obstacle";
        }
        self.entries.push(Entry {
            offset,
            pair,
            tail,
            details,
        });
        Ok(())
    }

    fn axes(&mut self, fields: &[Item<'a>]) -> Option<Axes> {
        let names = || fields.iter().map(|field| field.name);
        names().flatten().next()?;
        if !names().eq(self.known.0.iter().copied()) {
            self.known = (names().collect(), axes(fields));
        }
        self.known.1
    }

    /// The coordinates in a group.
    fn pair(&mut self, item: &Item<'a>) -> Result<(i64, i64), FileError> {
        let (source, fields) = (self.source, item.group.as_deref().unwrap_or_default());
        let axes = self.axes(fields);
        let [across, up] = match (axes, fields) {
            (Some(axes), _) => axes.pair.map(|place| &fields[place]),
            // pandas calls nameless columns 0 and 1.
            (None, [across, up])
                if matches!(
                    (across.name, up.name),
                    (None, None) | (Some("0"), Some("1"))
                ) =>
            {
                [across, up]
            }
            (None, values) if values.iter().all(|value| value.name.is_none()) => {
                return Err(error(
                    source,
                    item,
                    format!(
                        "this has {}, and a cell has two",
                        count(values.len(), "value")
                    ),
                ));
            }
            (None, _) => {
                return Err(error(
                    source,
                    item,
                    "this does not name both coordinates of a cell",
                ));
            }
        };
        let naming = axes.map(|axes| axes.naming);
        if *self.naming.get_or_insert(naming) != naming {
            return Err(error(
                source,
                item,
                "this cell's coordinates are not named as the first one's are",
            ));
        }
        Ok((
            integer_at(source, unquoted(across.text))?,
            integer_at(source, unquoted(up.text))?,
        ))
    }

    /// Refuses a field that was read and is given twice, and remembers those that were not read.
    fn check_names(
        &mut self,
        fields: &[Item<'a>],
        axes: Option<Axes>,
        places: [Option<&str>; 2],
    ) -> Result<(), FileError> {
        let coordinates =
            (0..fields.len()).filter(|&place| axes.is_some_and(|axes| axes.contains(place)));
        let labels = ["0", "1"].into_iter().filter(|_| axes.is_none());
        let read: Vec<_> = coordinates
            .filter_map(|place| fields[place].name)
            .chain(places.into_iter().flatten())
            .chain(DETAILS)
            .chain(labels)
            .collect();
        for (place, field) in fields.iter().enumerate() {
            match read.iter().find(|name| field.is_named(name)) {
                Some(name) if named(&fields[..place], name).is_some() => {
                    return Err(error(
                        self.source,
                        field,
                        format!("`{name}` is given twice for one cell"),
                    ));
                }
                Some(_) => {}
                None if field.name.is_none() && axes.is_some() => {
                    return Err(error(self.source, field, "this value has no name"));
                }
                None => self.left_out.extend(field.name),
            }
        }
        Ok(())
    }
}
