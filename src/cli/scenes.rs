//! `info` and `generate`.

use std::path::PathBuf;

use serde_json::json;

use super::{
    Outcome, console,
    input::Input,
    output::{Content, Overwriting},
};
use crate::{
    Seed,
    figure::typefaces::missing_signs,
    grid::EdgeColour,
    observe::EdgeReport,
    opened::Opened,
    scene::{Family, Scene},
    words::{count, grouped},
};

/// A scene's name and size.
pub(super) fn heading(scene: &Scene) -> String {
    let particles = count(scene.particles.len(), "particle");
    if scene.name.is_empty() {
        particles
    } else {
        format!("{} ({particles})", scene.name)
    }
}

#[derive(clap::Args)]
#[command(mut_arg("scene", |scene| scene.value_name("SCENE, LESSON or TASK")))]
pub(super) struct Info {
    #[command(flatten)]
    input: Input,
    /// Print JSON, with every particle and edge too, or a task's hints
    #[arg(long)]
    json: bool,
}

impl Info {
    pub(super) fn execute(self) -> Outcome {
        let scene = match self.input.document()? {
            Opened::Lesson(lesson) => return super::lessons::info(&lesson, self.json),
            Opened::Task(task) => return super::mark::info(&task, self.json),
            document => self.input.scene_of(document)?,
        };
        console::warn(missing_signs([scene.name.as_str(), &scene.description]));
        let shape = scene.shape();
        let (parts, holes, grey_components) = (
            shape.parts().len(),
            shape.holes(),
            shape.grey_components().len(),
        );
        if self.json {
            let particles = scene
                .particles
                .iter()
                .map(|one| json!({ "at": one.at, "chirality": one.chirality.name() }));
            console::print_json(&json!({
                "name": scene.name,
                "particles": particles.collect::<Vec<_>>(),
                "edges": EdgeReport::all(&shape),
                "obstacles": scene.obstacles,
                "connected": parts == 1,
                "holes": holes,
                "grey_components": grey_components,
            }))?;
            return Ok(true);
        }
        let edges = EdgeColour::ALL.map(|colour| {
            format!(
                "{} {}",
                grouped(shape.count_edges(colour) as u64),
                colour.name()
            )
        });
        console::print_table(&[
            ("Scene", heading(&scene)),
            ("Edges", edges.join(", ")),
            (
                "Connected",
                if parts == 1 {
                    "yes".into()
                } else {
                    format!("no: {}", count(parts, "part"))
                },
            ),
            ("Holes", grouped(holes as u64)),
            ("Grey components", grouped(grey_components as u64)),
            ("Obstacles", grouped(scene.obstacles.len() as u64)),
        ])?;
        Ok(true)
    }
}

#[derive(clap::Args)]
pub(super) struct Generate {
    kind: Family,
    /// The exact number of particles of a blob, porous, tree or line [default: 50]
    #[arg(long, value_name = "N")]
    count: Option<usize>,
    /// The size of a hexagon or ring [default: 3]
    #[arg(long, value_name = "N")]
    radius: Option<usize>,
    /// The size of a spiral [default: 3]
    #[arg(long, value_name = "N")]
    turns: Option<usize>,
    /// The size of a winding-path, figure-5, figure-6 or slow [default: 3]
    #[arg(long, value_name = "N")]
    copies: Option<usize>,
    /// Seeds the shape and the chiralities
    #[arg(long, default_value_t)]
    seed: Seed,
    /// The file to write: .ron, .csv, .json or .txt; or - for RON on standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    overwriting: Overwriting,
}

impl Generate {
    pub(super) fn execute(self) -> Outcome {
        let output = self
            .overwriting
            .prepare(&self.output, Content::Scene, None)?;
        let flag = self.kind.size_name();
        let mut size = if flag == "count" { 50 } else { 3 };
        for (name, given) in [
            ("count", self.count),
            ("radius", self.radius),
            ("turns", self.turns),
            ("copies", self.copies),
        ] {
            if given.is_some() && name != flag {
                return Err(format!("{} takes --{flag}, not --{name}", self.kind.name()).into());
            }
            size = given.unwrap_or(size);
        }
        output.write_scene(&self.kind.generate(size, self.seed)?)?;
        Ok(true)
    }
}
