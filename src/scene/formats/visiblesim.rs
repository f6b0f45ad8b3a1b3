//! VisibleSim's flat worlds, in XML: Catoms2D, which stand upright, and Hexanodes, which lie down.

use std::collections::BTreeSet;

use quick_xml::{
    Reader,
    events::{BytesStart, Event},
};

use super::{
    Import,
    collector::{Collector, Coordinates},
    numbers::integer,
};
use crate::{
    files::{FileError, MAX_DEPTH, Source},
    scene::MAX_PARTICLES,
};

const LAYOUT: &str = "XML is read as a flat VisibleSim world: world > blockList > block. Its gridSize is \
     \"n,1,m\" with each position \"c,0,z\", or \"n,m,1\" with each \"x,y,0\", or \"n,m\" \
     with each \"c,z\".";
/// The lists that are read, and what each holds.
const LISTS: [(&str, &str); 2] = [("blockList", "block"), ("obstacleList", "obstacle")];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Plane {
    Upright,
    Lying,
    /// An upright world of an early version, which has only two coordinates.
    Early,
}

pub(super) fn read(source: &Source) -> Result<Import, FileError> {
    let mut reader = Reader::from_str(&source.text);
    let mut collector = Collector::new(source);
    let mut path: Vec<String> = Vec::new();
    let mut left_out = BTreeSet::new();
    let (mut plane, mut lists_seen) = (Plane::Upright, [0_usize; 2]);
    // A line of blocks that names no plane is in that of the line before.
    let mut height = 0;
    let list_named = |name: &str| {
        LISTS
            .iter()
            .position(|(list, _)| list.eq_ignore_ascii_case(name))
    };
    loop {
        let offset = reader.buffer_position() as usize;
        let (element, stays_open) = match reader.read_event() {
            Ok(Event::Start(element)) => (element, true),
            Ok(Event::Empty(element)) => (element, false),
            Ok(Event::End(_)) => {
                path.pop();
                continue;
            }
            Ok(Event::Eof) if path.is_empty() => break,
            Ok(Event::Eof) => return Err(source.truncated()),
            Ok(_) => continue,
            Err(_) if !source.text.trim_end().ends_with('>') => return Err(source.truncated()),
            Err(error) => {
                return Err(source
                    .error_at(reader.error_position() as usize, error)
                    .remedy(LAYOUT));
            }
        };
        let written = String::from_utf8_lossy(element.local_name().into_inner()).into_owned();
        let name = written.to_ascii_lowercase();
        match path.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            _ if name == "world" => plane = plane_of(source, offset, &element)?,
            [.., "world"] => match list_named(&name) {
                Some(list) => lists_seen[list] += 1,
                None if left_out.len() < 8 => {
                    left_out.extend([written.chars().take(40).collect::<String>()])
                }
                None => {}
            },
            [.., "world", parent] => match list_named(parent).filter(|&list| lists_seen[list] == 1)
            {
                Some(0) if name == "blocksline" => {
                    for at in line_of_blocks(source, offset, &element, plane, &mut height)? {
                        collector.particle(offset, at)?;
                    }
                }
                // Other ways to list cells exist. Passing over one would give a wrong shape.
                Some(list) if name != LISTS[list].1 => {
                    let (list, entry) = LISTS[list];
                    let error = source.error_at(
                        offset,
                        format!("`{written}` in the {list} is not supported"),
                    );
                    return Err(
                        error.remedy(format!("List each cell as <{entry} position=\"…\"/>."))
                    );
                }
                Some(0) => {
                    collector.particle(offset, position(source, offset, &element, plane)?)?
                }
                Some(_) => {
                    collector.obstacle(offset, position(source, offset, &element, plane)?)?
                }
                None => {}
            },
            _ => {}
        }
        if path.len() == MAX_DEPTH {
            return Err(source.too_deep(offset));
        }
        path.extend(stays_open.then_some(name));
    }
    if lists_seen[0] == 0 {
        return Err(source
            .error_at(0, "there is no blockList in a world")
            .remedy(LAYOUT));
    }
    let left_out: Vec<_> = left_out
        .iter()
        .map(String::as_str)
        .chain(["the blocks' colours"])
        .collect();
    let mut notes = vec![format!(
        "Read as a VisibleSim world. Left out: {}.",
        left_out.join(", ")
    )];
    for ((list, _), _) in LISTS.iter().zip(lists_seen).filter(|&(_, seen)| seen > 1) {
        notes.push(format!(
            "Left out: every {list} after the first, which is the only one that VisibleSim reads."
        ));
    }
    let robots = match plane {
        Plane::Upright => None,
        Plane::Lying => Some("Hexanodes, with (x, y) axial"),
        Plane::Early => Some("Catoms2D, with the odd rows shifted right"),
    };
    notes.extend(robots.map(|robots| {
        format!(
            "Read as {robots}. A world on a square grid looks the same in the file, and \
             would gain contacts here."
        )
    }));
    Ok(collector.finish(notes))
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    // Looking for repeated attributes would take quadratic time.
    let mut all = attributes.with_checks(false).flatten();
    let found =
        all.find(|attribute| attribute.key.as_ref().eq_ignore_ascii_case(name.as_bytes()))?;
    Some(String::from_utf8_lossy(&found.value).into_owned())
}

/// The numbers of an attribute, up to one more than any should have; none if it is not there.
fn numbers(
    source: &Source,
    offset: usize,
    element: &BytesStart,
    name: &str,
) -> Result<Vec<i64>, FileError> {
    let text = attribute(element, name);
    let numbers = text
        .iter()
        .flat_map(|text| text.split(','))
        .take(4)
        .map(|number| integer(number.trim()));
    numbers
        .collect::<Result<_, _>>()
        .map_err(|(cause, remedy)| source.error_at(offset, cause).remedy(remedy))
}

fn plane_of(source: &Source, offset: usize, world: &BytesStart) -> Result<Plane, FileError> {
    let cause = match numbers(source, offset, world, "gridSize")?[..] {
        [] | [_, 1, _] => return Ok(Plane::Upright),
        [_, _, 1] => return Ok(Plane::Lying),
        [_, _] => return Ok(Plane::Early),
        [1, _, _] => "this world lies in no plane that is read",
        [_, _, _] => "no side of the gridSize is 1: this world is three-dimensional",
        _ => "the gridSize is neither two nor three numbers",
    };
    Err(source.error_at(offset, cause).remedy(LAYOUT))
}

impl Plane {
    fn cell(self, position: &[i64]) -> Result<Coordinates, String> {
        match (self, position) {
            (Self::Upright | Self::Early, &[c, 0, z] | &[c, z]) => {
                Ok(Coordinates::Axial(c.saturating_sub(z.div_euclid(2)), z))
            }
            (Self::Lying, &[x, y, 0]) => Ok(Coordinates::Axial(x, y)),
            (_, [x, y, z]) => Err(format!(
                "the position {x},{y},{z} is off the plane: this world is three-dimensional"
            )),
            (_, []) => Err("this has no position".into()),
            _ => Err("this position is not three numbers".into()),
        }
    }
}

fn position(
    source: &Source,
    offset: usize,
    element: &BytesStart,
    plane: Plane,
) -> Result<Coordinates, FileError> {
    let position = numbers(source, offset, element, "position")?;
    plane
        .cell(&position)
        .map_err(|cause| source.error_at(offset, cause).remedy(LAYOUT))
}

/// The cells of a `blocksLine`, whose `values` have a 1 for each block along the first axis.
fn line_of_blocks(
    source: &Source,
    offset: usize,
    element: &BytesStart,
    plane: Plane,
    height: &mut i64,
) -> Result<Vec<Coordinates>, FileError> {
    let error = |cause: &str| source.error_at(offset, cause).remedy(LAYOUT);
    let number = |name, default| match numbers(source, offset, element, name)?[..] {
        [] => Ok(default),
        [number] => Ok(number),
        _ => Err(error(&format!("the {name} is not one number"))),
    };
    *height = number("plane", *height)?;
    let line = number("line", 0)?;
    let values =
        attribute(element, "values").ok_or_else(|| error("this line of blocks has no values"))?;
    if let Some(stray) = values.chars().find(|value| !matches!(value, '0' | '1')) {
        return Err(error(&format!("the value `{stray}` is neither 0 nor 1"))
            .remedy("Write a 1 for each block."));
    }
    let [y, z] = if plane == Plane::Early && *height == 0 {
        [0, line]
    } else {
        [line, *height]
    };
    let blocks = (0..)
        .zip(values.bytes())
        .filter(|&(_, value)| value == b'1')
        .take(MAX_PARTICLES + 1);
    blocks
        .map(|(x, _)| plane.cell(&[x, y, z]).map_err(|cause| error(&cause)))
        .collect()
}
