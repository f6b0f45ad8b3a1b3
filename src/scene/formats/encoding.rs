//! Writing a scene in the format that a file's name promises.

use std::path::Path;

use serde_json::json;

use super::list::FORMAT;
use crate::{
    files::FileError,
    grid::{Cell, Chirality, Direction},
    scene::{Particle, Scene},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Ron,
    Csv,
    Json,
    /// AmoebotSim's `x,y` lines.
    Lines,
}

impl Encoding {
    pub(crate) fn of(path: &Path) -> Result<Self, FileError> {
        match path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
            .as_str()
        {
            "csv" => Ok(Self::Csv),
            "json" => Ok(Self::Json),
            "txt" => Ok(Self::Lines),
            "xml" | "aminit" | "amalgo" | "xlsx" | "xls" | "ods" => Err(FileError::new(
                path.display(),
                "this is the name of another program's file, which is not written",
            )
            .remedy("End it in .ron, .csv, .json or .txt.")),
            _ => Ok(Self::Ron),
        }
    }

    /// The error says why the file would not open again.
    pub(crate) fn write(self, scene: &Scene) -> Result<String, &'static str> {
        let axial = |cell: Cell| format!("{},{}\n", (cell.x() - cell.y()) / 2, cell.y());
        match self {
            Self::Ron => Ok(scene.to_ron()),
            Self::Json => Ok(to_json(scene)),
            _ if scene.particles.is_empty() => {
                Err("a table cannot hold a scene with no particle; use .ron or .json")
            }
            Self::Csv => Ok(to_csv(scene)),
            Self::Lines => Ok(scene
                .particles
                .iter()
                .map(|particle| axial(particle.at))
                .collect()),
        }
    }

    /// What the file lacks of this scene, and how to read it back if that is not plain.
    pub(crate) fn notes(self, scene: &Scene) -> Vec<String> {
        let any =
            |has: fn(&Particle) -> bool| self == Self::Lines && scene.particles.iter().any(has);
        let is_table = matches!(self, Self::Csv | Self::Lines);
        let losses = [
            (is_table && !scene.name.is_empty(), "the name"),
            (is_table && !scene.description.is_empty(), "the description"),
            (
                any(|particle| particle.chirality != Chirality::default()),
                "the chiralities",
            ),
            (
                any(|particle| particle.compass != Direction::East),
                "the compasses",
            ),
            (
                self == Self::Lines && !scene.obstacles.is_empty(),
                "the obstacles",
            ),
        ];
        let lost: Vec<_> = losses
            .into_iter()
            .filter(|&(is_lost, _)| is_lost)
            .map(|(_, what)| what)
            .collect();
        let mut notes = Vec::new();
        if self == Self::Lines {
            notes.push(
                "Written as AmoebotSim's lines, which are axial and hold no chirality.".into(),
            );
            if !any(|particle| (particle.at.x() + particle.at.y()) % 4 != 0)
                || scene.shape().parts().len() > 1
            {
                notes.push("To read it back to the same cells, give --layout axial.".into());
            }
        }
        notes.extend((!lost.is_empty()).then(|| format!("Left out: {}.", lost.join(", "))));
        notes
    }
}

/// The paper's coordinates, with the columns for compasses and obstacles only if there are any.
fn to_csv(scene: &Scene) -> String {
    let has_compass = scene
        .particles
        .iter()
        .any(|particle| particle.compass != Direction::East);
    let wanted = [true, true, true, has_compass, !scene.obstacles.is_empty()];
    let line = |fields: [&str; 5]| {
        fields
            .into_iter()
            .zip(wanted)
            .filter(|&(_, is_wanted)| is_wanted)
            .map(|(field, _)| field)
            .collect::<Vec<_>>()
            .join(",")
            + "\n"
    };
    let row = |at: Cell, chirality, compass: &str, kind| {
        line([
            &at.x().to_string(),
            &at.y().to_string(),
            chirality,
            compass,
            kind,
        ])
    };
    let particles = scene.particles.iter().map(|one| {
        row(
            one.at,
            one.chirality.name(),
            &(one.compass as u8).to_string(),
            "particle",
        )
    });
    let obstacles = scene
        .obstacles
        .iter()
        .map(|&at| row(at, "", "", "obstacle"));
    [line(["x", "y", "chirality", "compass", "kind"])]
        .into_iter()
        .chain(particles)
        .chain(obstacles)
        .collect()
}

/// One particle a line, under the names that `info --json` gives them.
fn to_json(scene: &Scene) -> String {
    let particle = |one: &Particle| json!({ "at": one.at, "chirality": one.chirality.name(), "compass": one.compass as u8 });
    let particles: Vec<_> = scene
        .particles
        .iter()
        .map(|one| format!("\n    {}", particle(one)))
        .collect();
    let fields = [
        ("format", json!(FORMAT.0).to_string()),
        ("version", FORMAT.1.to_string()),
        ("name", json!(scene.name).to_string()),
        ("description", json!(scene.description).to_string()),
        ("particles", format!("[{}\n  ]", particles.join(","))),
        ("obstacles", json!(scene.obstacles).to_string()),
    ];
    format!(
        "{{\n{}\n}}\n",
        fields
            .map(|(name, value)| format!("  \"{name}\": {value}"))
            .join(",\n")
    )
}
