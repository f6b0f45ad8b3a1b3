//! Our own scene file.

use ron::value::RawValue;
use serde::Deserialize;

use super::collector::{Bounded, Collector, Coordinates};
use crate::{
    files::{
        FileError, Source,
        ron_text::Outline,
        ron_writing::{inline, list, record},
    },
    grid::{Chirality, Direction},
    scene::Scene,
};

const VERSION: u32 = 1;

/// The names are in lower case, as the outline folds them.
#[derive(Deserialize)]
#[serde(rename = "scene", deny_unknown_fields)]
struct SceneFile<P, O> {
    #[serde(default, rename = "version")]
    _version: u32,
    #[serde(default)]
    name: String,
    #[serde(default)]
    description: String,
    particles: Bounded<P>,
    #[serde(default = "Bounded::default")]
    obstacles: Bounded<O>,
}

#[derive(Deserialize)]
#[serde(rename = "particle", deny_unknown_fields)]
struct Entry {
    at: (i64, i64),
    #[serde(default)]
    chirality: Turning,
    #[serde(default)]
    compass: i64,
}

#[derive(Default, Deserialize)]
enum Turning {
    #[default]
    #[serde(rename = "counterclockwise")]
    CounterClockwise,
    #[serde(rename = "clockwise")]
    Clockwise,
}

/// Reads the scene in `text`, which is the whole source or the part of a run that holds its scene.
pub(crate) fn read(source: &Source, text: &str) -> Result<Scene, FileError> {
    let outline = Outline::new(source, text)?;
    for (field, kind) in [("branches", "saved run"), ("stops", "lesson")] {
        if outline.has_field(field) {
            return Err(source
                .error(format!("this is a {kind}, not a scene"))
                .remedy("Open it in the window."));
        }
    }
    outline.check_version(source, VERSION)?;
    let file: SceneFile<Entry, (i64, i64)> = outline.parse_folded(source)?;
    // Finding where each entry stands takes a second parse, which only an error needs.
    let scene = collect(source, &file, |_| 0).or_else(|error| {
        let raw: SceneFile<&RawValue, &RawValue> =
            outline.parse_folded(source).map_err(|_| error)?;
        let entries: Vec<_> = raw.particles.0.iter().chain(&raw.obstacles.0).collect();
        collect(source, &file, |index| {
            outline.offset_of(entries[index].trim().get_ron())
        })
    })?;
    Ok(Scene {
        name: file.name,
        description: file.description,
        ..scene
    })
}

fn collect(
    source: &Source,
    file: &SceneFile<Entry, (i64, i64)>,
    offset: impl Fn(usize) -> usize,
) -> Result<Scene, FileError> {
    let mut collector = Collector::new(source);
    for (
        index,
        Entry {
            at: (x, y),
            chirality,
            compass,
        },
    ) in file.particles.0.iter().enumerate()
    {
        let Some(&compass) = usize::try_from(*compass)
            .ok()
            .and_then(|sixths| Direction::ALL.get(sixths))
        else {
            let error = source.error_at(
                offset(index),
                format!("the compass {compass} is not from 0 to 5"),
            );
            return Err(error.remedy("It counts sixths of a turn counter-clockwise from East."));
        };
        let chirality = match chirality {
            Turning::CounterClockwise => Chirality::CounterClockwise,
            Turning::Clockwise => Chirality::Clockwise,
        };
        collector.turned_particle(
            offset(index),
            Coordinates::Paper(*x, *y),
            chirality,
            compass,
        )?;
    }
    for (index, &(x, y)) in (file.particles.0.len()..).zip(&file.obstacles.0) {
        collector.obstacle(offset(index), Coordinates::Paper(x, y))?;
    }
    Ok(collector.finish(Vec::new()).scene)
}

pub(crate) fn write(scene: &Scene) -> String {
    let particles = scene.particles.iter().map(|particle| {
        let chirality = if particle.chirality == Chirality::Clockwise {
            ", chirality: Clockwise"
        } else {
            ""
        };
        match particle.compass as u8 {
            0 => format!("(at: {}{chirality})", particle.at),
            compass => format!("(at: {}{chirality}, compass: {compass})", particle.at),
        }
    });
    record([
        ("version", Some(inline(&VERSION))),
        ("name", Some(inline(&scene.name))),
        ("description", Some(inline(&scene.description))),
        ("particles", Some(list(particles))),
        (
            "obstacles",
            (!scene.obstacles.is_empty())
                .then(|| list(scene.obstacles.iter().map(ToString::to_string))),
        ),
    ])
}
