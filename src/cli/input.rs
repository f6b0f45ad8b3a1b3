//! What the commands read.

use std::{
    fmt::{self, Display},
    path::PathBuf,
};

use super::{ProtocolChoice, console, protocols};
use crate::{
    Seed,
    engine::{Region, Schedule, SchedulerKind},
    files::FileError,
    grid::Chirality,
    history::{Script, Timeline},
    observe::{Execution, Setup},
    opened::Opened,
    scene::{Scene, formats::Layout},
};

/// What a command reads.
#[derive(clap::Args)]
pub(super) struct Input {
    /// A file in any supported format, the name of a built-in scene, a link, or - for standard input
    #[arg(id = "scene", value_name = "SCENE")]
    pub(super) path: PathBuf,
    /// How a table or a list names its cells [default: by its header and its numbers]
    #[arg(long)]
    layout: Option<Layout>,
}

impl Input {
    pub(super) fn document(&self) -> Result<Opened, FileError> {
        Opened::find_argument(&self.path, self.layout, protocols::own())
    }

    pub(super) fn error(&self, cause: impl Display) -> FileError {
        FileError::new(self, cause)
    }

    /// A scene from a file, from the gallery or from inside a saved run.
    pub(super) fn scene(&self) -> Result<Scene, FileError> {
        self.scene_of(self.document()?)
    }

    pub(super) fn scene_of(&self, document: Opened) -> Result<Scene, FileError> {
        let (scene, notes) = match document {
            Opened::Scene(import) => (import.scene, import.notes),
            Opened::Run(run) => (run.setup.scene, vec!["Read as a saved run. Left out: all but its scene.".into()]),
            Opened::Lesson(_) => {
                return Err(self
                    .error("this is a lesson, not a scene")
                    .remedy("Open it in the window, or give it to `info` or `export`."));
            }
        };
        for note in notes.iter() {
            console::say(format!("{self}: {note}"));
        }
        Ok(scene)
    }
}

impl Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.path.as_os_str() == "-" { f.write_str("standard input") } else { self.path.display().fmt(f) }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum Chiralities {
    /// As the scene has them
    #[default]
    Scene,
    /// All counter-clockwise
    Same,
    /// A coin for each, from the seed
    Random,
}

/// A scene, and what is to run on it.
#[derive(clap::Args)]
pub(super) struct Subject {
    #[command(flatten)]
    pub(super) input: Input,
    #[command(flatten)]
    protocol: ProtocolChoice,
    #[command(flatten)]
    turning: Turning,
}

#[derive(Default, PartialEq, Eq, clap::Args)]
pub(super) struct Turning {
    /// Which way the particles' ports run
    #[arg(long, value_enum, default_value_t)]
    chirality: Chiralities,
    /// Seeds every random choice
    #[arg(long, default_value_t)]
    seed: Seed,
}

#[derive(Default, PartialEq, Eq, clap::Args)]
pub(super) struct Scheduling {
    /// Who is activated when
    #[arg(long, value_enum, default_value_t)]
    scheduler: SchedulerKind,
    /// The most steps that an adversary may leave a particle waiting [default: 100 for each particle]
    #[arg(long, value_name = "STEPS")]
    max_wait: Option<u64>,
    /// A cell or region for `starve` to hold back; may be repeated [default: a seeded quarter]
    #[arg(long, value_name = "X,Y[,RADIUS]", allow_hyphen_values = true)]
    starve: Vec<Region>,
}

impl Subject {
    /// The help for a command that takes a saved run too.
    pub(super) fn or_run(scene: clap::Arg) -> clap::Arg {
        scene.value_name("SCENE or RUN").help("A scene, or a saved run with its own protocol and schedule")
    }

    /// The run of a scene or a saved run, and the step up to which it is to be followed.
    pub(super) fn timeline(
        &self,
        document: Opened,
        scheduling: &Scheduling,
        budget: usize,
    ) -> Result<(Timeline, u64), Box<dyn std::error::Error>> {
        match document {
            Opened::Run(_) if self.has_choices(scheduling) => {
                let error = self.input.error("a saved run has its own protocol, chiralities, scheduler and seed");
                Err(error.remedy("Leave those flags out, or take its scene out with `convert`.").into())
            }
            Opened::Run(run) => {
                let timeline = run.restore(budget);
                let length = Some(timeline.length()).filter(|&length| length > 0);
                Ok((timeline, length.unwrap_or(u64::MAX)))
            }
            document => {
                let start = self.start_on(self.input.scene_of(document)?, scheduling)?;
                Ok((Timeline::scripted(start, Script::default(), budget), u64::MAX))
            }
        }
    }

    /// Whether any flag asks for something other than its default.
    pub(super) fn has_choices(&self, scheduling: &Scheduling) -> bool {
        !self.protocol.is_default() || self.turning != Turning::default() || *scheduling != Scheduling::default()
    }

    pub(super) fn start(&self, scheduling: &Scheduling) -> Result<Execution, Box<dyn std::error::Error>> {
        self.start_on(self.input.scene()?, scheduling)
    }

    fn start_on(&self, scene: Scene, scheduling: &Scheduling) -> Result<Execution, Box<dyn std::error::Error>> {
        let setup = Setup { algorithm: self.protocol.algorithm()?, ..self.turning.set_up(scene, scheduling)? };
        if let Some(objection) = setup.algorithm.objection(&setup.scene) {
            console::say(format!("warning: {objection}"));
        }
        Ok(Execution::new(setup).map_err(|cause| self.input.error(cause))?)
    }
}

impl Turning {
    /// With the default protocol.
    pub(super) fn set_up(&self, scene: Scene, scheduling: &Scheduling) -> Result<Setup, String> {
        let Scheduling { scheduler, max_wait, starve } = scheduling;
        if !starve.is_empty() && *scheduler != SchedulerKind::Starve {
            return Err("--starve needs --scheduler starve".into());
        }
        if max_wait.is_some() && !scheduler.is_adversarial() {
            return Err("--max-wait needs --scheduler starve or newest-first".into());
        }
        if let Some(region) = starve.iter().find(|region| !scene.particles.iter().any(|one| region.contains(one.at))) {
            return Err(format!("--starve names the region at {}, where there is no particle", region.centre));
        }
        let scene = match self.chirality {
            Chiralities::Scene => scene,
            Chiralities::Same => scene.with_chirality(Chirality::CounterClockwise),
            Chiralities::Random => scene.with_random_chirality(self.seed),
        };
        let schedule = Schedule { max_wait: *max_wait, starve: starve.clone(), ..Schedule::new(*scheduler, self.seed) };
        Ok(Setup { scene, schedule, ..Setup::default() })
    }
}
