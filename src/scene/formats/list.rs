//! Lists of cells as scripts print them: JSON, Python's lists and sets, and lines of `x=0, y=0`.

use super::{
    Import,
    entries::Entries,
    frame,
    list_cell::{Cells, REMEDY, error, is_cell},
    literal::{self, Item, Token, named, unquoted},
    names::{self, Naming, is_bare_axis},
    numbers::integer_at,
    rows::Skipped,
};
use crate::{
    files::{FileError, Reading, Source, offset_in, ron_text::after_comments},
    words::excerpt,
};

/// What our own JSON says that it is, and its latest version.
pub(super) const FORMAT: (&str, i64) = ("amoebot-lab scene", 1);

/// Where a list begins, if the source holds one below any titles. A table with one bracketed pair
/// on each line is not one.
pub(super) fn start(source: &Source) -> Option<usize> {
    let is_filled =
        |line: &&str| !line.is_empty() && !line.starts_with('#') && !line.starts_with("//");
    let lines = after_comments(&source.text)?
        .lines()
        .map(str::trim)
        .filter(is_filled);
    let mut above_numbers = lines
        .take(50)
        .take_while(|line| !line.starts_with(|first: char| first.is_ascii_digit()));
    let line = above_numbers
        .find(|line| opens_list(line, &source.text[offset_in(&source.text, line)..]))?;
    Some(offset_in(&source.text, line))
}

fn opens_list(line: &str, rest: &str) -> bool {
    use Token::{Close, Names, Open, Word};
    let first: Vec<_> = literal::tokens(rest)
        .filter(|&(token, _)| token != Token::Comma)
        .take(9)
        .collect();
    let is_on_line = |text: &str| offset_in(rest, text) < line.len();
    let is_coordinate = |name: &str| is_bare_axis(unquoted(name));
    let names = first
        .windows(2)
        .filter(|pair| pair[1].0 == Names && is_on_line(pair[1].1) && is_coordinate(pair[0].1));
    let value = match first[..] {
        [(Word, _), (Names, "="), ..] => &first[2..],
        _ => &first[..],
    };
    match *value {
        _ if names.count() >= 2 => true,
        // A coordinate's values, as in `x = [0, 1, 2]`.
        [(Open, _), ..]
            if first[1..].first().is_some_and(|next| next.0 == Names)
                && is_coordinate(first[0].1) =>
        {
            true
        }
        // Rows of `id, q, r`, each on its own line, are a table.
        [
            (Open, _),
            (Open, _),
            (Word, _),
            (Word, _),
            (Word, _),
            (Close, _),
            (_, next),
            ..,
        ] => is_on_line(next),
        [(Open, _), (Open | Close, _), ..] | [(Open, "{"), (Word, _), (Names, _), ..] => true,
        [
            (Open, _),
            (Word, _),
            (Word, _),
            (Close, _),
            (Open, next),
            ..,
        ] => is_on_line(next),
        _ => false,
    }
}

struct Reader<'a> {
    source: &'a Source,
    cells: Cells<'a>,
    /// The scene's name and description, if the file is our own.
    words: Option<[String; 2]>,
    /// It has a list called `particles`, which may well be empty.
    is_scene: bool,
}

pub(super) fn read(source: &Source, start: usize, reading: Reading) -> Result<Import, FileError> {
    let items = by_lines(source, literal::parse(source, start)?);
    let mut reader = Reader {
        source,
        cells: Cells::new(source),
        words: None,
        is_scene: false,
    };
    reader.gather(&items, false)?;
    let Cells {
        entries: mut list,
        naming,
        left_out,
        ..
    } = reader.cells;
    if list.is_empty() && !reader.is_scene {
        return Err(source
            .error_at(start, "there is no cell in this list")
            .remedy(REMEDY));
    }
    let (above, below) = source.text.split_at(start);
    let comments = below
        .lines()
        .map(str::trim)
        .filter(|line| ["#", "//", "/*"].iter().any(|mark| line.starts_with(mark)));
    let mut text = Skipped::default();
    for line in above
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .chain(comments)
    {
        text.add(line);
    }
    let mut notes = Vec::from_iter(text.note("of text"));
    if !left_out.is_empty() {
        let names: Vec<_> = left_out
            .iter()
            .take(12)
            .map(|name| format!("`{}`", excerpt(name)))
            .collect();
        notes.push(format!(
            "Left out: {}{}.",
            names.join(", "),
            if left_out.len() > 12 { ", …" } else { "" }
        ));
    }
    let title = names::in_title(above).filter(|_| naming.flatten().is_none());
    for entry in list
        .iter_mut()
        .filter(|_| title.is_some_and(|axes| axes.pair == [1, 0]))
    {
        let swapped = |(row, column)| (column, row);
        (entry.pair, entry.tail) = (swapped(entry.pair), entry.tail.map(swapped));
    }
    let naming = title
        .map(|axes| axes.naming)
        .or(naming.flatten())
        .unwrap_or(Naming::Plain);
    let mut import = Entries {
        list,
        naming,
        start,
        notes,
    }
    .place(source, reading)?;
    if let Some([name, description]) = reader.words {
        import.scene.name = name;
        import.scene.description = description;
    }
    Ok(import)
}

/// Named words outside any bracket make a cell of each line.
fn by_lines<'a>(source: &Source, items: Vec<Item<'a>>) -> Vec<Item<'a>> {
    if items.iter().any(|item| item.group.is_some()) {
        return items;
    }
    let (mut lines, mut end_of_line) = (Vec::<Item>::new(), 0);
    for item in items {
        let start = item.name.unwrap_or(item.text);
        let offset = offset_in(&source.text, start);
        match lines
            .last_mut()
            .and_then(|line| line.group.as_mut())
            .filter(|_| offset < end_of_line)
        {
            Some(line) => line.push(item),
            None => {
                end_of_line = offset
                    + source.text[offset..]
                        .find('\n')
                        .unwrap_or(source.text.len());
                lines.push(Item {
                    name: None,
                    text: start,
                    group: Some(vec![item]),
                });
            }
        }
    }
    lines
}

impl<'a> Reader<'a> {
    /// Takes the cells of a list, or of the one list that these items wrap.
    fn gather(&mut self, items: &[Item<'a>], are_obstacles: bool) -> Result<(), FileError> {
        let nameless: Vec<_> = items.iter().filter(|item| item.name.is_none()).collect();
        self.cells.left_out.extend(
            items
                .iter()
                .filter(|_| !nameless.is_empty())
                .filter_map(|item| item.name),
        );
        if let Some(frame) = frame::read(self.source, items)? {
            frame
                .cells
                .iter()
                .try_for_each(|cell| self.cells.add(cell, are_obstacles))?;
            return self.take_lists(&frame.rest, None);
        }
        match nameless[..] {
            [] => self.unwrap(items),
            [
                Item {
                    group: Some(inside),
                    ..
                },
            ] if !is_cell(inside) => self.gather(inside, are_obstacles),
            _ => nameless
                .into_iter()
                .try_for_each(|item| self.cells.add(item, are_obstacles)),
        }
    }

    /// Finds the lists among named items.
    fn unwrap(&mut self, items: &[Item<'a>]) -> Result<(), FileError> {
        let is_list = |item: &&Item| item.group.as_deref().is_some_and(|inside| !is_cell(inside));
        let lists: Vec<_> = items
            .iter()
            .filter(is_list)
            .filter(|item| !item.is_named("obstacles"))
            .collect();
        let likely = ["nodes", "shape", "data"]
            .iter()
            .find_map(|name| lists.iter().copied().find(|list| list.is_named(name)));
        let particles = match (
            named(items, "particles")
                .or(named(items, "cells"))
                .or(likely),
            &lists[..],
        ) {
            (Some(list), _) | (None, &[list]) => Some(list),
            (None, [_, second, ..]) => {
                return Err(error(self.source, second, "there is more than one list")
                    .remedy("Call the one that holds the cells `particles`."));
            }
            (None, []) => None,
        };
        self.is_scene |= named(items, "particles").is_some();
        self.take_lists(items, particles)
    }

    /// Takes the list of particles and any of obstacles, and leaves the other items out.
    fn take_lists(
        &mut self,
        items: &[Item<'a>],
        particles: Option<&Item>,
    ) -> Result<(), FileError> {
        let is_ours =
            named(items, "format").is_some_and(|format| unquoted(format.text) == FORMAT.0);
        if is_ours {
            self.read_own_fields(items)?;
        }
        for item in items {
            let is_own_field = is_ours
                && ["format", "version", "name", "description"]
                    .iter()
                    .any(|name| item.is_named(name));
            let is_particles = particles.is_some_and(|list| list.name == item.name);
            match &item.group {
                Some(inside) if is_particles || item.is_named("obstacles") => {
                    self.gather(inside, !is_particles)?
                }
                None if is_particles => {
                    return Err(error(self.source, item, "this is not a list of cells"));
                }
                _ if is_own_field => {}
                _ => self.cells.left_out.extend(item.name),
            }
        }
        Ok(())
    }

    fn read_own_fields(&mut self, items: &[Item]) -> Result<(), FileError> {
        if let Some(item) = named(items, "version") {
            let version = integer_at(self.source, unquoted(item.text))?;
            if version > FORMAT.1 {
                let cause = format!(
                    "the file has format version {version}, and this program reads up to {}",
                    FORMAT.1
                );
                return Err(
                    error(self.source, item, cause).remedy("Open it with a newer Amoebot Lab.")
                );
            }
        }
        let text = |name| match named(items, name) {
            Some(item) => serde_json::from_str(item.text).map_err(|_| {
                error(
                    self.source,
                    item,
                    format!("the {name} is not a JSON string"),
                )
                .remedy("Put it in double quotes.")
            }),
            None => Ok(String::new()),
        };
        self.words = Some([text("name")?, text("description")?]);
        Ok(())
    }
}
