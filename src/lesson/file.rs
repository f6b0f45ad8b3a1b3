//! The file of a lesson. Everything that can be checked without running is checked on reading.

use std::{num::NonZeroU16, path::Path};

use ron::value::RawValue;
use serde::Deserialize;

use super::{
    Board, Lesson, Mark, Moment, Question, Stop,
    moment::{kind_named, line_named},
    run::RunEntry,
    text::literal,
};
use crate::{
    figure::Overlays,
    files::{FileError, Source, offset_in, ron_text, suggestion},
    grid::{Cell, Chirality},
    observe::Diagram,
    scene::MAX_PARTICLES,
};

/// What version 2 adds is listed in the functions `newer_field`.
const VERSION: u32 = 2;

pub(super) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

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
    until: Option<Moment>,
    seconds: Option<NonZeroU16>,
    #[serde(default)]
    before: bool,
    #[serde(default)]
    overlays: Overlays,
    #[serde(default)]
    round: Chirality,
    field: Option<String>,
    focus: Option<Cell>,
    zoom: Option<u32>,
    #[serde(default)]
    around: Vec<Cell>,
    /// The only kinds that are drawn.
    messages: Option<Vec<String>>,
    #[serde(default)]
    plain: bool,
    #[serde(default)]
    marks: Vec<Mark>,
    #[serde(default)]
    beside_marks: Vec<Mark>,
    #[serde(default)]
    dim: bool,
    #[serde(default)]
    lines: Vec<String>,
    view: Option<Diagram>,
    board: Option<Board>,
    #[serde(default)]
    lit: Vec<usize>,
    text: String,
    question: Option<Question>,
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
            if let Some(field) = entry.newer_field().filter(|_| file.version < 2) {
                return Err(error(format!("`{field}` needs `version: 2` at the top of the file")));
            }
            let mut stop = entry.resolve(stops.last(), folder).map_err(error)?;
            for text in stop.texts_mut().filter(|_| file.version < 2) {
                *text = literal(text);
            }
            stop.check().map_err(error)?;
            particles += stop.runs().map(|run| run.setup.scene.particles.len()).sum::<usize>();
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

impl StopEntry {
    /// Something that the first version of the format lacks.
    fn newer_field(&self) -> Option<&'static str> {
        let fields = [
            ("view", self.view.is_some()),
            ("until", self.until.is_some()),
            ("around", !self.around.is_empty()),
            ("messages", self.messages.is_some()),
            ("plain", self.plain),
            ("marks", !self.marks.is_empty()),
            ("beside_marks", !self.beside_marks.is_empty()),
            ("dim", self.dim),
            ("board", self.board.is_some()),
            ("lines", !self.lines.is_empty()),
            ("Step", matches!(self.moment, Moment::Step(_))),
            ("Line", matches!(self.moment, Moment::Line(..))),
        ];
        let own = fields.into_iter().find_map(|(name, is_used)| is_used.then_some(name));
        own.or_else(|| self.question.as_ref()?.newer_field())
            .or_else(|| self.run.iter().chain(&self.beside).find_map(RunEntry::newer_field))
    }

    fn resolve(self, before: Option<&Stop>, folder: Option<&Path>) -> Result<Stop, String> {
        let beside = self.beside.map(|beside| beside.resolve(folder)).transpose()?;
        let (run, beside) = match (self.run, before) {
            (Some(run), _) => (run.resolve(folder)?, beside),
            (None, Some(before)) => (before.run.clone(), beside.or_else(|| before.beside.clone())),
            (None, None) => return Err("there is no `run`, which the first stop needs".into()),
        };
        let algorithm = &run.setup.algorithm;
        let names = || algorithm.fields().map(|(.., name)| name);
        let field = self.field.map(|field| {
            let found = algorithm.fields().find(|&(.., name)| name == field).map(|(id, ..)| id);
            found.ok_or_else(|| format!("there is no field `{field}`. {}", suggestion(&field, names())))
        });
        let shown_kinds: Vec<_> =
            self.messages.iter().flatten().map(|name| kind_named(algorithm, name)).collect::<Result<_, _>>()?;
        let kinds = algorithm.message_kinds().map(|(kind, _)| kind);
        let stop = Stop {
            hidden_kinds: kinds.filter(|kind| self.messages.is_some() && !shown_kinds.contains(kind)).collect(),
            lines: self.lines.iter().map(|name| line_named(algorithm, name)).collect::<Result<_, _>>()?,
            field: field.transpose()?,
            run,
            beside,
            twins: self.twins,
            moment: self.moment,
            until: self.until,
            seconds: self.seconds,
            before: self.before,
            overlays: self.overlays,
            round: self.round,
            focus: self.focus,
            zoom: self.zoom,
            around: self.around,
            plain: self.plain,
            marks: self.marks,
            beside_marks: self.beside_marks,
            dim: self.dim,
            view: self.view.or((!self.lines.is_empty()).then_some(Diagram::Algorithm)),
            board: self.board,
            lit: self.lit,
            text: self.text,
            question: self.question,
        };
        Ok(stop)
    }
}
