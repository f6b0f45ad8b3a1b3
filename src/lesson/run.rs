//! What a stop runs, and how a lesson's file says so.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::cells::{check_range, particle_on};
use crate::{
    Seed,
    engine::{Region, Schedule, SchedulerKind},
    files::{is_file, ron_writing::is_default, suggestion},
    grid::{Cell, Chirality, Direction},
    history::{Action, Script, Timeline},
    language::shipped,
    observe::{Algorithm, Execution, Setup},
    protocol::{Bias, FlawKind, Values, Variant},
    scene::{Family, MAX_PARTICLES, Scene, gallery},
};

/// The name of a scene that a lesson gives as bare cells.
const UNNAMED: &str = "An example";

/// It is known to be runnable.
#[derive(Clone, Debug, Default)]
pub(crate) struct Run {
    pub(crate) setup: Setup,
    pub(super) script: Script,
}

impl Run {
    /// Whether a timeline has its particles and its protocol, so that what is said of one fits the
    /// other.
    pub(crate) fn fits(&self, run: &Timeline) -> bool {
        let (own, other) = (&self.setup, run.setup());
        own.scene.particles == other.scene.particles
            && own.algorithm.vocabulary() == other.algorithm.vocabulary()
    }

    /// Whether a timeline's branch on show takes the very same steps.
    pub(crate) fn is_on(&self, run: &Timeline) -> bool {
        let rest = |setup: &Setup| {
            (
                setup.scene.obstacles.clone(),
                setup.algorithm.behaviour(),
                setup.schedule.clone(),
            )
        };
        self.fits(run) && rest(&self.setup) == rest(run.setup()) && self.script.0 == run.script().0
    }

    pub(crate) fn timeline(&self, budget: usize) -> Timeline {
        let start =
            Execution::new(self.setup.clone()).expect("a lesson's runs are tried when it is read");
        Timeline::scripted(start, self.script.clone(), budget)
    }
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Run", default, deny_unknown_fields)]
pub(super) struct RunEntry {
    /// A built-in scene or a file beside the lesson; with `size`, a generator.
    #[serde(skip_serializing_if = "is_default")]
    scene: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    size: Option<usize>,
    #[serde(skip_serializing_if = "is_default")]
    name: Option<String>,
    /// In place of `scene`.
    #[serde(skip_serializing_if = "is_default")]
    cells: Vec<Cell>,
    #[serde(skip_serializing_if = "is_default")]
    clockwise: Vec<Cell>,
    #[serde(skip_serializing_if = "is_default")]
    compasses: Vec<(Cell, usize)>,
    #[serde(skip_serializing_if = "is_default")]
    obstacles: Vec<Cell>,
    #[serde(skip_serializing_if = "is_default")]
    protocol: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    flaw: Option<FlawKind>,
    /// The lines of a protocol file, which `protocol` then names.
    #[serde(skip_serializing_if = "is_default")]
    source: Vec<String>,
    /// The lines of the task that it answers.
    #[serde(skip_serializing_if = "is_default")]
    task: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    seed_at: Option<Cell>,
    #[serde(skip_serializing_if = "is_default")]
    bias: Option<Bias>,
    #[serde(skip_serializing_if = "is_default")]
    parameters: Values,
    #[serde(skip_serializing_if = "is_default")]
    scheduler: SchedulerKind,
    #[serde(skip_serializing_if = "is_default")]
    seed: Seed,
    #[serde(skip_serializing_if = "is_default")]
    max_wait: Option<u64>,
    #[serde(skip_serializing_if = "is_default")]
    starve: Vec<Region>,
    /// One for every particle, in place of the scene's.
    #[serde(skip_serializing_if = "is_default")]
    chirality: Option<Chirality>,
    #[serde(skip_serializing_if = "is_default")]
    interventions: Vec<(u64, Action)>,
}

impl RunEntry {
    /// All that it takes to run it again, with no file.
    pub(super) fn of(
        Setup {
            scene,
            algorithm,
            schedule,
        }: &Setup,
        script: &Script,
    ) -> Self {
        let entry = Self {
            scene: gallery::names()
                .find(|name| gallery::find(name).as_ref() == Some(scene))
                .map(String::from),
            protocol: (algorithm.name() != Algorithm::NAMES[0]
                || algorithm.description.file.is_some())
            .then(|| algorithm.name().into()),
            source: algorithm.source(),
            task: algorithm.task_lines(),
            seed_at: algorithm.variant.seed_at,
            flaw: algorithm.variant.flaw,
            bias: algorithm.bias(),
            parameters: algorithm.variant.other_values(),
            scheduler: schedule.scheduler,
            seed: schedule.seed,
            max_wait: schedule.max_wait,
            starve: schedule.starve.clone(),
            interventions: script.0.clone(),
            ..Self::default()
        };
        if entry.scene.is_some() {
            return entry;
        }
        let particles = || scene.particles.iter();
        let turned = particles().filter(|one| one.compass != Direction::East);
        Self {
            name: Some(scene.name.clone()).filter(|name| !name.is_empty()),
            cells: particles().map(|one| one.at).collect(),
            clockwise: particles()
                .filter(|one| one.chirality == Chirality::Clockwise)
                .map(|one| one.at)
                .collect(),
            compasses: turned.map(|one| (one.at, one.compass as usize)).collect(),
            obstacles: scene.obstacles.clone(),
            ..entry
        }
    }

    pub(super) fn name(&self) -> &str {
        self.name
            .as_deref()
            .or(self.scene.as_deref())
            .unwrap_or(UNNAMED)
    }

    /// Whether it needs the third version of the format.
    pub(super) fn has_protocol_file(&self) -> bool {
        let is_example = |name: &str| shipped::examples().any(|example| example == name);
        !self.source.is_empty()
            || self.seed_at.is_some()
            || self.protocol.as_deref().is_some_and(is_example)
    }

    /// This protocol came with the third version.
    pub(super) fn is_by_hand(&self) -> bool {
        let named = self
            .protocol
            .as_ref()
            .and_then(|name| Algorithm::named(name, None).ok());
        named.is_some_and(|algorithm| algorithm.description.is_by_hand)
    }

    /// This needs the third version too.
    pub(super) fn breaks_model(&self) -> bool {
        self.interventions
            .iter()
            .any(|(_, action)| action.is_fault())
    }

    /// A field that the first version of the format lacks.
    pub(super) fn newer_field(&self) -> Option<&'static str> {
        let fields = [
            ("name", self.name.is_some()),
            ("cells", !self.cells.is_empty()),
            ("clockwise", !self.clockwise.is_empty()),
            ("compasses", !self.compasses.is_empty()),
            ("obstacles", !self.obstacles.is_empty()),
            ("bias", self.bias.is_some()),
            ("parameters", !self.parameters.is_empty()),
            ("max_wait", self.max_wait.is_some()),
            ("starve", !self.starve.is_empty()),
            ("interventions", !self.interventions.is_empty()),
        ];
        fields
            .into_iter()
            .find_map(|(name, is_used)| is_used.then_some(name))
    }

    pub(super) fn resolve(self, folder: Option<&Path>, own: &[Algorithm]) -> Result<Run, String> {
        let scene = self.adjust(self.find_scene(folder)?)?;
        let variant = Variant {
            seed_at: self.seed_at,
            ..Variant::stored(self.flaw, self.bias, self.parameters)
        };
        let unnamed = if self.source.is_empty() {
            Algorithm::NAMES[0]
        } else {
            "untitled"
        };
        let algorithm = Algorithm::restore(
            own,
            self.protocol.as_deref().unwrap_or(unnamed),
            &self.source,
            &self.task,
            &variant,
        )?;
        let schedule = Schedule {
            max_wait: self.max_wait,
            starve: self.starve,
            ..Schedule::new(self.scheduler, self.seed)
        };
        let (setup, script) = (
            Setup {
                scene,
                algorithm,
                schedule,
            },
            Script(self.interventions),
        );
        let start = Execution::new(setup.clone()).map_err(|cause| cause.to_string())?;
        match script.objection(&start) {
            Some(fault) => Err(format!("the run {fault}")),
            None => Ok(Run { setup, script }),
        }
    }

    fn find_scene(&self, folder: Option<&Path>) -> Result<Scene, String> {
        let name = match (&self.scene, &self.cells[..]) {
            (Some(name), []) => name.as_str(),
            (None, []) => return Err("a run needs a `scene` or `cells`".into()),
            (None, cells) if self.size.is_none() => {
                return Ok(Scene {
                    name: UNNAMED.into(),
                    ..Scene::from_cells(cells.iter().copied())
                });
            }
            _ => return Err("a run with `cells` has no `scene` and no `size`".into()),
        };
        let file = folder
            .map(|folder| folder.join(name))
            .filter(|path| is_file(path));
        match (self.size, file) {
            (Some(size), _) => {
                let names = Family::ALL.iter().map(|one| one.name());
                let unknown = || {
                    format!(
                        "there is no generator `{name}`. {}",
                        suggestion(name, names)
                    )
                };
                let family = Family::ALL
                    .iter()
                    .find(|family| family.name() == name)
                    .ok_or_else(unknown)?;
                family
                    .generate(size, self.seed)
                    .map_err(|error| error.to_string())
            }
            (None, Some(path)) => Ok(Scene::open(path).map_err(|error| error.to_string())?.scene),
            (None, None) => gallery::find(name).ok_or_else(|| {
                let advice = suggestion(name, gallery::names());
                format!(
                    "`{name}` is neither a file beside the lesson nor a built-in scene. {advice}"
                )
            }),
        }
    }

    fn adjust(&self, mut scene: Scene) -> Result<Scene, String> {
        scene.obstacles.extend(&self.obstacles);
        if scene.particles.len().max(scene.obstacles.len()) > MAX_PARTICLES {
            return Err(
                "the scene has more than 250,000 particles or obstacles, which is the limit".into(),
            );
        }
        check_range(self.cells.iter().chain(&self.obstacles).copied())?;
        let mut taken = std::collections::HashSet::new();
        let mut cells = scene
            .particles
            .iter()
            .map(|particle| &particle.at)
            .chain(&scene.obstacles);
        if let Some(cell) = cells.find(|&&cell| !taken.insert(cell)) {
            return Err(format!("{cell} is given twice"));
        }
        if let Some(chirality) = self.chirality {
            scene = scene.with_chirality(chirality);
        }
        let shape = scene.shape();
        let place = |cell| particle_on(&shape, cell).map(|one| one.index());
        for &cell in &self.clockwise {
            scene.particles[place(cell)?].chirality = Chirality::Clockwise;
        }
        for &(cell, sixths) in &self.compasses {
            let compass = Direction::ALL
                .get(sixths)
                .ok_or(format!("the compass {sixths} is not from 0 to 5"))?;
            scene.particles[place(cell)?].compass = *compass;
        }
        Ok(Scene {
            name: self.name.clone().unwrap_or(scene.name),
            ..scene
        })
    }
}
