//! VisibleSim's worlds of Catoms2D, in XML.

use std::collections::BTreeSet;

use quick_xml::{
    Reader,
    events::{BytesStart, Event},
};

use super::{
    Import,
    collector::{Collector, Coordinates},
    rows::integer,
};
use crate::files::{FileError, MAX_DEPTH, Source};

const LAYOUT: &str = "XML is read as a VisibleSim world of Catoms2D: world > blockList > block position=\"c,0,z\".";

pub(super) fn read(source: &Source) -> Result<Import, FileError> {
    let mut reader = Reader::from_str(&source.text);
    let mut collector = Collector::new(source);
    let mut path: Vec<String> = Vec::new();
    let mut left_out = BTreeSet::new();
    let mut has_list = false;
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
        match (path.iter().map(String::as_str).collect::<Vec<_>>().as_slice(), name.as_str()) {
            ([.., "world"], "blocklist") => has_list = true,
            ([.., "world", "blocklist"], "block") => collector.particle(offset, position(source, offset, &element)?)?,
            // Other ways to list blocks exist. Passing over one would give a wrong shape.
            ([.., "world", "blocklist"], _) => {
                let error = source.error_at(offset, format!("`{written}` in a blockList is not supported"));
                return Err(error.remedy("List each block as <block position=\"c,0,z\"/>."));
            }
            ([.., "world"], _) if left_out.len() < 8 => left_out.extend([written.chars().take(40).collect::<String>()]),
            _ => {}
        }
        if path.len() == MAX_DEPTH {
            return Err(source.too_deep(offset));
        }
        path.extend(stays_open.then_some(name));
    }
    if !has_list {
        return Err(source.error_at(0, "there is no blockList in a world").remedy(LAYOUT));
    }
    let left_out: Vec<_> = left_out.iter().map(String::as_str).chain(["the blocks' colours"]).collect();
    Ok(collector.finish(vec![format!("Read as a VisibleSim world. Left out: {}.", left_out.join(", "))]))
}

fn position(source: &Source, offset: usize, block: &BytesStart) -> Result<Coordinates, FileError> {
    let error = |cause: String, remedy| source.error_at(offset, cause).remedy(remedy);
    let mut attributes = block.attributes();
    // Looking for repeated attributes would take quadratic time.
    let found = attributes
        .with_checks(false)
        .flatten()
        .find(|attribute| attribute.key.as_ref().eq_ignore_ascii_case(b"position"));
    let position = found.ok_or_else(|| error("this block has no position".into(), LAYOUT))?;
    let position = String::from_utf8_lossy(&position.value);
    let numbers: Result<Vec<_>, _> = position.split(',').take(4).map(|number| integer(number.trim())).collect();
    match numbers.map_err(|(cause, remedy)| error(cause, remedy))?[..] {
        [c, 0, z] => Ok(Coordinates::Axial(c.saturating_sub(z.div_euclid(2)), z)),
        [_, _, _] => {
            Err(error(format!("the block at {position} is off the plane: this world is three-dimensional"), LAYOUT))
        }
        _ => Err(error(format!("the position `{position}` is not three numbers"), LAYOUT)),
    }
}
