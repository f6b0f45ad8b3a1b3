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
use crate::files::{FileError, MAX_DEPTH, Source};

const LAYOUT: &str = "XML is read as a flat VisibleSim world: world > blockList > block. Its gridSize is \"n,1,m\" \
                      with each position \"c,0,z\", or \"n,m,1\" with each \"x,y,0\".";
/// The lists that are read, and what each holds.
const LISTS: [(&str, &str); 2] = [("blockList", "block"), ("obstacleList", "obstacle")];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Plane {
    Upright,
    Lying,
}

pub(super) fn read(source: &Source) -> Result<Import, FileError> {
    let mut reader = Reader::from_str(&source.text);
    let mut collector = Collector::new(source);
    let mut path: Vec<String> = Vec::new();
    let mut left_out = BTreeSet::new();
    let (mut plane, mut lists_seen) = (Plane::Upright, [0_usize; 2]);
    let list_named = |name: &str| LISTS.iter().position(|(list, _)| list.eq_ignore_ascii_case(name));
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
            Err(error) => return Err(source.error_at(reader.error_position() as usize, error).remedy(LAYOUT)),
        };
        let written = String::from_utf8_lossy(element.local_name().into_inner()).into_owned();
        let name = written.to_ascii_lowercase();
        match path.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            _ if name == "world" => plane = plane_of(source, offset, &element)?,
            [.., "world"] => match list_named(&name) {
                Some(list) => lists_seen[list] += 1,
                None if left_out.len() < 8 => left_out.extend([written.chars().take(40).collect::<String>()]),
                None => {}
            },
            [.., "world", parent] => match list_named(parent).filter(|&list| lists_seen[list] == 1) {
                // Other ways to list cells exist. Passing over one would give a wrong shape.
                Some(list) if name != LISTS[list].1 => {
                    let (list, entry) = LISTS[list];
                    let error = source.error_at(offset, format!("`{written}` in the {list} is not supported"));
                    return Err(error.remedy(format!("List each cell as <{entry} position=\"…\"/>.")));
                }
                Some(0) => collector.particle(offset, position(source, offset, &element, plane)?)?,
                Some(_) => collector.obstacle(offset, position(source, offset, &element, plane)?)?,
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
        return Err(source.error_at(0, "there is no blockList in a world").remedy(LAYOUT));
    }
    let left_out: Vec<_> = left_out.iter().map(String::as_str).chain(["the blocks' colours"]).collect();
    let mut notes = vec![format!("Read as a VisibleSim world. Left out: {}.", left_out.join(", "))];
    for ((list, _), _) in LISTS.iter().zip(lists_seen).filter(|&(_, seen)| seen > 1) {
        notes.push(format!("Left out: every {list} after the first, which is the only one that VisibleSim reads."));
    }
    notes.extend((plane == Plane::Lying).then(|| {
        "Read as Hexanodes, with (x, y) axial. A world on a square grid looks the same in the file, and would \
         gain contacts here."
            .into()
    }));
    Ok(collector.finish(notes))
}

/// The three numbers of an attribute, if it is there.
fn triple(source: &Source, offset: usize, element: &BytesStart, name: &str) -> Result<Option<[i64; 3]>, FileError> {
    let mut attributes = element.attributes();
    // Looking for repeated attributes would take quadratic time.
    let mut all = attributes.with_checks(false).flatten();
    let Some(found) = all.find(|attribute| attribute.key.as_ref().eq_ignore_ascii_case(name.as_bytes())) else {
        return Ok(None);
    };
    let text = String::from_utf8_lossy(&found.value);
    let numbers: Result<Vec<_>, _> = text.split(',').take(4).map(|number| integer(number.trim())).collect();
    let numbers = numbers.map_err(|(cause, remedy)| source.error_at(offset, cause).remedy(remedy))?;
    let not_three = |_| source.error_at(offset, format!("the {name} `{text}` is not three numbers")).remedy(LAYOUT);
    numbers.try_into().map(Some).map_err(not_three)
}

fn plane_of(source: &Source, offset: usize, world: &BytesStart) -> Result<Plane, FileError> {
    match triple(source, offset, world, "gridSize")? {
        None | Some([_, 1, _]) => Ok(Plane::Upright),
        Some([_, _, 1]) => Ok(Plane::Lying),
        Some([1, _, _]) => Err(source.error_at(offset, "this world lies in no plane that is read").remedy(LAYOUT)),
        Some(_) => {
            Err(source.error_at(offset, "no side of the gridSize is 1: this world is three-dimensional").remedy(LAYOUT))
        }
    }
}

fn position(source: &Source, offset: usize, element: &BytesStart, plane: Plane) -> Result<Coordinates, FileError> {
    let cause = match (plane, triple(source, offset, element, "position")?) {
        (Plane::Upright, Some([c, 0, z])) => return Ok(Coordinates::Axial(c.saturating_sub(z.div_euclid(2)), z)),
        (Plane::Lying, Some([x, y, 0])) => return Ok(Coordinates::Axial(x, y)),
        (_, Some([x, y, z])) => format!("the position {x},{y},{z} is off the plane: this world is three-dimensional"),
        (_, None) => "this has no position".into(),
    };
    Err(source.error_at(offset, cause).remedy(LAYOUT))
}
