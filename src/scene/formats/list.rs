//! Lists of cells as scripts print them: JSON, Python's lists and sets, and lines of `x=0, y=0`.

use std::collections::BTreeSet;

use super::{
    Import,
    entries::{DETAILS, Entries, Entry, Layout},
    literal::{self, Item, Token, unquoted},
    numbers::integer_at,
    rows::Skipped,
};
use crate::{
    files::{FileError, Source, offset_in},
    words::{count, excerpt},
};

/// What our own JSON says that it is, and its latest version.
pub(super) const FORMAT: (&str, i64) = ("amoebot-lab scene", 1);
const PAIRS: [[&str; 2]; 4] = [["q", "r"], ["x", "y"], ["col", "row"], ["column", "row"]];
const REMEDY: &str = "Write each cell as [x, y], or as {\"x\": 0, \"y\": 0}; q and r will do too.";

/// Where a list begins, if the source holds one below any titles. A table with one bracketed pair
/// on each line is not one.
pub(super) fn start(source: &Source) -> Option<usize> {
    let lines = source.text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let mut above_numbers = lines.take(50).take_while(|line| !line.starts_with(|first: char| first.is_ascii_digit()));
    let line = above_numbers.find(|line| opens_list(line, &source.text[offset_in(&source.text, line)..]))?;
    Some(offset_in(&source.text, line))
}

fn opens_list(line: &str, rest: &str) -> bool {
    use Token::{Close, Names, Open, Word};
    let first: Vec<_> = literal::tokens(rest).filter(|&(token, _)| token != Token::Comma).take(9).collect();
    let is_on_line = |text: &str| offset_in(rest, text) < line.len();
    let is_coordinate =
        |name: &str| PAIRS.as_flattened().iter().any(|known| known.eq_ignore_ascii_case(unquoted(name)));
    let names = first.windows(2).filter(|pair| pair[1].0 == Names && is_on_line(pair[1].1) && is_coordinate(pair[0].1));
    let value = match first[..] {
        [(Word, _), (Names, "="), ..] => &first[2..],
        _ => &first[..],
    };
    match *value {
        _ if names.count() >= 2 => true,
        // Rows of `id, q, r`, each on its own line, are a table.
        [(Open, _), (Open, _), (Word, _), (Word, _), (Word, _), (Close, _), (_, next), ..] => is_on_line(next),
        [(Open, _), (Open | Close, _), ..] | [(Open, "{"), (Word, _), (Names, _), ..] => true,
        [(Open, _), (Word, _), (Word, _), (Close, _), (Open, next), ..] => is_on_line(next),
        _ => false,
    }
}

struct Reader<'a> {
    source: &'a Source,
    entries: Vec<Entry<'a>>,
    /// What the first cell calls its coordinates.
    names: Option<Option<[&'static str; 2]>>,
    left_out: BTreeSet<&'a str>,
    /// The scene's name and description, if the file is our own.
    words: Option<[String; 2]>,
    /// It has a list called `particles`, which may well be empty.
    is_scene: bool,
}

pub(super) fn read(source: &Source, start: usize, layout: Option<Layout>) -> Result<Import, FileError> {
    let items = by_lines(source, literal::parse(source, start)?);
    let mut reader =
        Reader { source, entries: Vec::new(), names: None, left_out: BTreeSet::new(), words: None, is_scene: false };
    reader.gather(&items, false)?;
    if reader.entries.is_empty() && !reader.is_scene {
        return Err(source.error_at(start, "there is no cell in this list").remedy(REMEDY));
    }
    let mut text = Skipped::default();
    let lines = source.text.lines().map(str::trim).filter(|line| !line.is_empty());
    let is_text =
        |line: &&str| offset_in(&source.text, line) < start || line.starts_with('#') || line.starts_with("//");
    for line in lines.filter(is_text) {
        text.add(line);
    }
    let mut notes = Vec::from_iter(text.note("of text"));
    if !reader.left_out.is_empty() {
        let names: Vec<_> = reader.left_out.iter().take(12).map(|name| format!("`{}`", excerpt(name))).collect();
        notes.push(format!("Left out: {}{}.", names.join(", "), if reader.left_out.len() > 12 { ", …" } else { "" }));
    }
    let names = reader.names.flatten();
    if names.is_some_and(|[_, up]| up == "row") && layout.is_none() {
        let error = source.error_at(start, "columns and rows can be laid out in more than one way");
        return Err(error.remedy("Give --layout odd-r or --layout even-r, whichever rows are shifted right."));
    }
    let entries = Entries { list: reader.entries, named_axial: names == Some(PAIRS[0]), notes };
    let mut import = entries.place(source, layout)?;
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
        match lines.last_mut().and_then(|line| line.group.as_mut()).filter(|_| offset < end_of_line) {
            Some(line) => line.push(item),
            None => {
                end_of_line = offset + source.text[offset..].find('\n').unwrap_or(source.text.len());
                lines.push(Item { name: None, text: start, group: Some(vec![item]) });
            }
        }
    }
    lines
}

fn named<'i, 'a>(items: &'i [Item<'a>], name: &str) -> Option<&'i Item<'a>> {
    items.iter().find(|item| item.is_named(name))
}

fn is_cell(items: &[Item]) -> bool {
    let is_coordinate =
        |item: &Item| item.is_named("at") || PAIRS.as_flattened().iter().any(|name| item.is_named(name));
    let nameless = || items.iter().filter(|item| item.name.is_none());
    nameless().all(|item| item.group.is_none()) && (nameless().next().is_some() || items.iter().any(is_coordinate))
}

impl<'a> Reader<'a> {
    fn error(&self, item: &Item, cause: impl std::fmt::Display) -> FileError {
        self.source.error_at(offset_in(&self.source.text, item.text), cause).remedy(REMEDY)
    }

    /// Takes the cells of a list, or of the one list that these items wrap.
    fn gather(&mut self, items: &[Item<'a>], are_obstacles: bool) -> Result<(), FileError> {
        let nameless: Vec<_> = items.iter().filter(|item| item.name.is_none()).collect();
        self.left_out.extend(items.iter().filter(|_| !nameless.is_empty()).filter_map(|item| item.name));
        match nameless[..] {
            [] => self.unwrap(items),
            [Item { group: Some(inside), .. }] if !is_cell(inside) => self.gather(inside, are_obstacles),
            _ => nameless.into_iter().try_for_each(|item| self.cell(item, are_obstacles)),
        }
    }

    /// Finds the lists among named items.
    fn unwrap(&mut self, items: &[Item<'a>]) -> Result<(), FileError> {
        let is_list = |item: &&Item| item.group.as_deref().is_some_and(|inside| !is_cell(inside));
        let lists: Vec<_> = items.iter().filter(is_list).filter(|item| !item.is_named("obstacles")).collect();
        let likely =
            ["nodes", "shape", "data"].iter().find_map(|name| lists.iter().copied().find(|list| list.is_named(name)));
        let particles = match (named(items, "particles").or(named(items, "cells")).or(likely), &lists[..]) {
            (Some(list), _) | (None, &[list]) => Some(list),
            (None, [_, second, ..]) => {
                let error = self.error(second, "there is more than one list");
                return Err(error.remedy("Call the one that holds the cells `particles`."));
            }
            (None, []) => None,
        };
        self.is_scene |= named(items, "particles").is_some();
        let is_ours = named(items, "format").is_some_and(|format| unquoted(format.text) == FORMAT.0);
        if is_ours {
            self.read_own_fields(items)?;
        }
        for item in items {
            let is_own_field =
                is_ours && ["format", "version", "name", "description"].iter().any(|name| item.is_named(name));
            let is_particles = particles.is_some_and(|list| list.name == item.name);
            match &item.group {
                Some(inside) if is_particles || item.is_named("obstacles") => self.gather(inside, !is_particles)?,
                None if is_particles => return Err(self.error(item, "this is not a list of cells")),
                _ if is_own_field => {}
                _ => self.left_out.extend(item.name),
            }
        }
        Ok(())
    }

    fn read_own_fields(&mut self, items: &[Item]) -> Result<(), FileError> {
        if let Some(item) = named(items, "version") {
            let version = integer_at(self.source, item.text)?;
            if version > FORMAT.1 {
                let cause = format!("the file has format version {version}, and this program reads up to {}", FORMAT.1);
                return Err(self.error(item, cause).remedy("Open it with a newer Amoebot Lab."));
            }
        }
        let text = |name| match named(items, name) {
            Some(item) => serde_json::from_str(item.text).map_err(|_| {
                self.error(item, format!("the {name} is not a JSON string")).remedy("Put it in double quotes.")
            }),
            None => Ok(String::new()),
        };
        self.words = Some([text("name")?, text("description")?]);
        Ok(())
    }

    fn cell(&mut self, item: &Item<'a>, is_obstacle: bool) -> Result<(), FileError> {
        let Some(fields) = item.group.as_deref() else {
            return Err(self.error(item, format!("`{}` is not a cell", excerpt(item.text))));
        };
        let by_name =
            PAIRS.into_iter().find_map(|pair| Some((pair, [named(fields, pair[0])?, named(fields, pair[1])?])));
        let (names, pair) = match (by_name, named(fields, "at").and_then(|at| at.group.as_deref()).unwrap_or(fields)) {
            (Some((names, pair)), _) => (Some(names), pair),
            (None, [across, up]) if across.name.or(up.name).is_none() => (None, [across, up]),
            (None, values) if values.iter().all(|value| value.name.is_none()) => {
                return Err(self.error(item, format!("this has {}, and a cell has two", count(values.len(), "value"))));
            }
            (None, _) => return Err(self.error(item, "this does not name both coordinates of a cell")),
        };
        if *self.names.get_or_insert(names) != names {
            return Err(self.error(item, "this cell's coordinates are not named as the first one's are"));
        }
        for (place, field) in fields.iter().enumerate().filter(|(_, field)| field.name.is_some()) {
            let mut known = names.iter().flatten().chain(&DETAILS).chain(names.is_none().then_some(&"at"));
            match known.find(|name| field.is_named(name)) {
                Some(name) if named(&fields[..place], name).is_some() => {
                    return Err(self.error(field, format!("`{name}` is given twice for one cell")));
                }
                Some(_) => {}
                None => self.left_out.extend(field.name),
            }
        }
        if let Some(stray) = fields.iter().find(|field| field.name.is_none() && by_name.is_some()) {
            return Err(self.error(stray, "this value has no name"));
        }
        let number = |value: &Item| integer_at(self.source, unquoted(value.text));
        let detail = |name| named(fields, name).map(|field| unquoted(field.text)).filter(|&word| word != "null");
        let mut details = DETAILS.map(|name| detail(name).unwrap_or_default());
        if is_obstacle {
            details[2] = "obstacle";
        }
        let (offset, pair) = (offset_in(&self.source.text, item.text), (number(pair[0])?, number(pair[1])?));
        self.entries.push(Entry { offset, pair, details });
        Ok(())
    }
}
