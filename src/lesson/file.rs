//! The file of a lesson. Everything that can be checked without running is checked on reading.

use std::path::Path;

use ron::value::RawValue;
use serde::Deserialize;

use super::{Answer, Lesson, Moment, Question, Stop};
use crate::{
    Seed,
    engine::{Schedule, SchedulerKind},
    figure::Overlays,
    files::{FileError, Source, offset_in, ron_text, suggestion},
    grid::{Cell, Chirality},
    observe::{Algorithm, Diagram, Execution, Setup},
    protocol::Flaw,
    scene::{Family, MAX_PARTICLES, Scene, gallery},
};

/// Version 2 adds a stop's `view`.
const VERSION: u32 = 2;

#[derive(Deserialize)]
#[serde(rename = "Lesson", deny_unknown_fields)]
struct LessonFile<S> {
    #[serde(default)]
    version: u32,
    title: String,
    stops: Vec<S>,
}

#[derive(Deserialize)]
#[serde(rename = "Stop", deny_unknown_fields)]
struct StopEntry {
    /// If left out, the stop before goes on, and so does what was beside it.
    run: Option<RunEntry>,
    beside: Option<RunEntry>,
    #[serde(default)]
    twins: bool,
    #[serde(default)]
    moment: Moment,
    #[serde(default)]
    overlays: Overlays,
    #[serde(default)]
    round: Chirality,
    field: Option<String>,
    focus: Option<Cell>,
    zoom: Option<u32>,
    view: Option<Diagram>,
    text: String,
    question: Option<Question>,
}

#[derive(Deserialize)]
#[serde(rename = "Run", deny_unknown_fields)]
struct RunEntry {
    /// A built-in scene or a file beside the lesson; with `size`, a generator.
    scene: String,
    size: Option<usize>,
    protocol: Option<String>,
    flaw: Option<Flaw>,
    #[serde(default)]
    scheduler: SchedulerKind,
    #[serde(default)]
    seed: Seed,
    /// One for every particle, in place of the scene's.
    chirality: Option<Chirality>,
}

impl Lesson {
    /// `folder` is where scene files are looked for.
    pub(crate) fn read(source: &Source, folder: Option<&Path>) -> Result<Self, FileError> {
        let file: LessonFile<StopEntry> = ron_text::parse(source, VERSION)?;
        let places: LessonFile<&RawValue> = ron_text::parse(source, VERSION)?;
        let (mut stops, mut particles) = (Vec::<Stop>::new(), 0);
        for (entry, place) in file.stops.into_iter().zip(places.stops) {
            let offset = offset_in(&source.text, place.trim().get_ron());
            let error = |cause| source.error_at(offset, format!("in stop {}, {cause}", stops.len() + 1));
            if entry.view.is_some() && file.version < 2 {
                return Err(error("`view` needs `version: 2` at the top of the file".into()));
            }
            let stop = entry.resolve(stops.last(), folder).map_err(error)?;
            particles +=
                [&stop.setup].into_iter().chain(&stop.beside).map(|run| run.scene.particles.len()).sum::<usize>();
            if particles > 8 * MAX_PARTICLES {
                return Err(error("the lesson's scenes pass 2,000,000 particles in all, which is the limit".into()));
            }
            stops.push(stop);
        }
        if stops.is_empty() {
            return Err(source.error("the lesson has no stops").remedy("Give it one, as docs/lecturing.md shows."));
        }
        Ok(Self { title: file.title, stops })
    }
}

impl RunEntry {
    fn resolve(self, folder: Option<&Path>) -> Result<Setup, String> {
        let name = self.scene.as_str();
        let file = folder.map(|folder| folder.join(name)).filter(|path| path.is_file());
        let mut scene = match (self.size, file) {
            (Some(size), _) => {
                let unknown = || {
                    format!(
                        "there is no generator `{name}`. {}",
                        suggestion(name, Family::ALL.iter().map(|one| one.name()))
                    )
                };
                let family = Family::ALL.iter().find(|family| family.name() == name).ok_or_else(unknown)?;
                family.generate(size, self.seed).map_err(|error| error.to_string())?
            }
            (None, Some(path)) => Scene::open(path).map_err(|error| error.to_string())?.scene,
            (None, None) => gallery::find(name).ok_or_else(|| {
                format!(
                    "`{name}` is neither a file beside the lesson nor a built-in scene. {}",
                    suggestion(name, gallery::names())
                )
            })?,
        };
        if let Some(chirality) = self.chirality {
            scene = scene.with_chirality(chirality);
        }
        let algorithm = Algorithm::named(self.protocol.as_deref().unwrap_or(Algorithm::NAMES[0]), self.flaw)?;
        let setup = Setup { scene, algorithm, schedule: Schedule::new(self.scheduler, self.seed) };
        Execution::new(setup.clone()).map_err(|cause| cause.to_string())?;
        Ok(setup)
    }
}

impl StopEntry {
    fn resolve(self, before: Option<&Stop>, folder: Option<&Path>) -> Result<Stop, String> {
        let beside = self.beside.map(|beside| beside.resolve(folder)).transpose()?;
        let (setup, beside) = match (self.run, before) {
            (Some(run), _) => (run.resolve(folder)?, beside),
            (None, Some(before)) => (before.setup.clone(), beside.or_else(|| before.beside.clone())),
            (None, None) => return Err("there is no `run`, which the first stop needs".into()),
        };
        let names = || setup.algorithm.fields().map(|(.., name)| name);
        let field = self.field.map(|field| {
            setup
                .algorithm
                .fields()
                .find(|&(.., name)| name == field)
                .map(|(id, ..)| id)
                .ok_or_else(|| format!("there is no field `{field}`. {}", suggestion(&field, names())))
        });
        let Self { twins, moment, overlays, round, focus, zoom, view, text, question, .. } = self;
        let stop = Stop {
            field: field.transpose()?,
            setup,
            beside,
            twins,
            moment,
            overlays,
            round,
            focus,
            zoom,
            view,
            text,
            question,
        };
        stop.fault().map_or(Ok(stop), Err)
    }
}

impl Stop {
    fn fault(&self) -> Option<String> {
        let (shape, algorithm) = (self.setup.scene.shape(), &self.setup.algorithm);
        let (mut cells, mut edges) = (Vec::from_iter(self.focus), &[][..]);
        match self.question.as_ref().map(|question| &question.answer) {
            Some(Answer::Particles(particles)) => cells.extend(particles),
            Some(Answer::Edges(list)) => edges = list,
            _ => {}
        }
        cells.extend(edges.iter().flat_map(|&(one, other)| [one, other]));
        if let Some(cell) = cells.iter().find(|&&cell| shape.at(cell).is_none()) {
            return Some(format!("there is no particle on {cell}"));
        } else if let Some((one, other)) = edges.iter().find(|(one, other)| one.distance_to(*other) != 1) {
            return Some(format!("{one} and {other} are not neighbours"));
        }
        match &self.moment {
            Moment::Event(_, 0) | Moment::Before(_, 0) | Moment::Message(_, 0) | Moment::Unit(0) => {
                Some("moments count from 1".into())
            }
            Moment::Event(kind, _) | Moment::Before(kind, _) if !algorithm.events.contains(kind) => {
                Some(format!("{} has no event “{}”", algorithm.name(), kind.name()))
            }
            Moment::Message(name, _) if algorithm.kind_named(name).is_none() => {
                let known = algorithm.message_kinds().map(|(_, kind)| kind.name);
                Some(format!("there is no kind of message `{name}`. {}", suggestion(name, known)))
            }
            moment if self.beside.is_none() && (self.twins || *moment == Moment::BesideEnds) => {
                Some("there is no run `beside`".into())
            }
            _ if self.zoom.is_some() && self.focus.is_none() => Some("`zoom` needs a `focus`".into()),
            _ => algorithm.lacks(self.view?),
        }
    }
}
