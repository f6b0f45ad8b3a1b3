//! AmoebotSim 2.0's set-ups (`.aminit`) and runs (`.amalgo`), both JSON.

use serde::Deserialize;
use serde_json::{Value, value::RawValue};

use super::{
    Import,
    collector::{Bounded, Collector, Coordinates},
    literal::unquoted,
    numbers::integer,
};
use crate::{
    files::{FileError, MAX_DEPTH, Reading, Source, offset_in, ron_text::after_comments},
    grid::{Cell, Chirality, Direction},
};

// The text is put in lower case first, so the names here are.

#[derive(Deserialize)]
struct File<'a> {
    #[serde(borrow)]
    particles: Bounded<&'a RawValue>,
    #[serde(borrow, default)]
    objects: Option<Bounded<&'a RawValue>>,
}

/// A script that has changed the file may have written it as `1.0` or `"1"`.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(try_from = "Value")]
struct Whole(i64);

impl TryFrom<Value> for Whole {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        value
            .as_i64()
            .map_or_else(|| integer(unquoted(&value.to_string())), Ok)
            .map(Self)
            .map_err(|(cause, _)| cause)
    }
}

#[derive(Clone, Copy, Deserialize)]
struct Point {
    x: Whole,
    y: Whole,
}

/// A value in each round. Only the first matters here.
#[derive(Deserialize)]
struct History<T> {
    values: Bounded<T>,
}

#[derive(Deserialize)]
struct Particle {
    tailpos: Option<Point>,
    tailpositionhistory: Option<History<Point>>,
    expansiondir: Option<Whole>,
    expansiondirhistory: Option<History<Whole>>,
    chirality: Option<bool>,
    #[serde(default, alias = "comdir")]
    compassdir: Whole,
}

#[derive(Deserialize)]
struct Object {
    positionhistory: History<Point>,
    occupiedrel: Bounded<Point>,
}

fn first<T: Copy>(history: Option<&History<T>>) -> Option<T> {
    history?.values.0.first().copied()
}

pub(super) fn recognises(source: &Source) -> bool {
    let name = source.name.to_lowercase();
    let has_its_fields = || {
        let text = source.text.to_ascii_lowercase();
        text.contains("\"tailpos\"") || text.contains("\"tailpositionhistory\"")
    };
    after_comments(&source.text).is_some_and(|text| text.starts_with('{'))
        && (name.ends_with(".aminit") || name.ends_with(".amalgo") || has_its_fields())
}

pub(super) fn read(source: &Source, reading: Reading) -> Result<Import, FileError> {
    check_depth(source)?;
    let text = source.text.to_ascii_lowercase();
    let file: File = parse(source, &text, after_comments(&text).unwrap_or(&text))?;
    let mut collector = Collector::new(source);
    let mut is_run = false;
    for raw in file.particles.0 {
        let offset = offset_in(&text, raw.get());
        let error = |cause: String, remedy| source.error_at(offset, cause).remedy(remedy);
        let particle: Particle = parse(source, &text, raw.get())?;
        is_run |= particle.tailpositionhistory.is_some();
        let Some(Point {
            x: Whole(x),
            y: Whole(y),
        }) = particle
            .tailpos
            .or(first(particle.tailpositionhistory.as_ref()))
        else {
            return Err(error(
                "this particle has no position".into(),
                "It needs `tailPos` or `tailPositionHistory`.",
            ));
        };
        let way = |code: i64, what: &str| {
            let cause = || {
                format!(
                    "the {what} code {code} points at no neighbour, so it cannot be represented"
                )
            };
            let way = Direction::ALL
                .into_iter()
                .find(|&way| 2 * way as i64 == code);
            way.ok_or_else(|| error(cause(), "Use one of 0, 2, 4, 6, 8 and 10."))
        };
        let (mut head, compass) = (
            Coordinates::Axial(x, y),
            way(particle.compassdir.0, "compass")?,
        );
        let expansion = particle
            .expansiondir
            .or(first(particle.expansiondirhistory.as_ref()));
        if let Some(code) = expansion.map(|code| code.0).filter(|&code| code != -1) {
            let (tail, step) = (head, Cell::ORIGIN.neighbour(way(code, "expansion")?));
            head = Coordinates::Axial(
                x.saturating_add(i64::from(step.x() - step.y()) / 2),
                y.saturating_add(step.y().into()),
            );
            collector.contract(offset, [head, tail], reading)?;
        }
        let chirality = if particle.chirality == Some(false) {
            Chirality::Clockwise
        } else {
            Chirality::CounterClockwise
        };
        collector.turned_particle(offset, head, chirality, compass)?;
    }
    for raw in file.objects.unwrap_or_default().0 {
        let offset = offset_in(&text, raw.get());
        let object: Object = parse(source, &text, raw.get())?;
        let Some(origin) = first(Some(&object.positionhistory)) else {
            return Err(source
                .error_at(offset, "this object has no position")
                .remedy("Its `positionHistory` needs a value."));
        };
        for Point {
            x: Whole(x),
            y: Whole(y),
        } in object.occupiedrel.0
        {
            collector.obstacle(
                offset,
                Coordinates::Axial(origin.x.0.saturating_add(x), origin.y.0.saturating_add(y)),
            )?;
        }
    }
    let note = if is_run {
        "Read as an AmoebotSim 2.0 run, at its first round. Left out: the later rounds, the \
         algorithm and its attributes."
    } else {
        "Read as an AmoebotSim 2.0 set-up. Left out: the algorithm and its parameters."
    };
    Ok(collector.finish(vec![note.into()]))
}

/// Parses a slice of the lower-case text.
fn parse<'a, T: Deserialize<'a>>(
    source: &Source,
    text: &str,
    part: &'a str,
) -> Result<T, FileError> {
    serde_json::from_str(part).map_err(|error| {
        if error.is_eof() {
            return source.truncated();
        }
        let line = part
            .split_inclusive('\n')
            .nth(error.line().saturating_sub(1))
            .unwrap_or(part);
        let cause = if error.is_syntax() {
            format!("this is not valid JSON: {error}")
        } else {
            error.to_string()
        };
        source
            .error_at(
                offset_in(text, line) + error.column().saturating_sub(1),
                cause.split(" at line ").next().unwrap_or_default(),
            )
            .remedy("JSON is read as a set-up or a run saved by AmoebotSim 2.0.")
    })
}

/// The parser skips unknown fields at any depth, so the limit is kept here.
fn check_depth(source: &Source) -> Result<(), FileError> {
    let (mut depth, mut quoted, mut escaped) = (0_usize, false, false);
    for (offset, byte) in source.text.bytes().enumerate() {
        match byte {
            b'"' if !escaped => quoted = !quoted,
            b'{' | b'[' if !quoted && depth == MAX_DEPTH => return Err(source.too_deep(offset)),
            b'{' | b'[' if !quoted => depth += 1,
            b'}' | b']' if !quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        escaped = byte == b'\\' && !escaped;
    }
    Ok(())
}
