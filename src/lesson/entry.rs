//! A stop as a lesson's file has it.

use std::{num::NonZeroU16, path::Path};

use serde::{Deserialize, Serialize};

use super::{
    Board, Mark, Moment, Question, Stop,
    moment::{kind_named, line_named},
    run::RunEntry,
};
use crate::{
    catalogue::common_direction::events,
    figure::{Diagram, Overlays, Strokes, diagram::LaneOrder},
    files::{ron_writing::is_default, suggestion},
    grid::{Cell, Chirality},
    history::why::StoredChain,
    observe::Algorithm,
};

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Stop", deny_unknown_fields)]
pub(super) struct StopEntry {
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) title: String,
    /// If left out, the stop before goes on, and so does what was beside it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) run: Option<RunEntry>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) beside: Option<RunEntry>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) twins: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) moment: Moment,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) until: Option<Moment>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) seconds: Option<NonZeroU16>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) before: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) overlays: Overlays,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) round: Chirality,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) incoming: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) field: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) focus: Option<Cell>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) selected: Vec<Cell>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) why: Option<StoredChain>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) zoom: Option<u32>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) around: Vec<Cell>,
    /// The only kinds that are drawn.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) messages: Option<Vec<String>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) plain: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) marks: Vec<Mark>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) beside_marks: Vec<Mark>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) dim: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) lines: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) view: Option<Diagram>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) lanes: Vec<Cell>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) order: Option<LaneOrder>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) board: Option<Board>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) lit: Vec<usize>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) strokes: Strokes,
    pub(super) text: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) note: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) question: Option<Question>,
}

impl StopEntry {
    /// The latest version of the format that it needs, and for what. `None` stands for the first.
    pub(super) fn needs(&self) -> Option<(&'static str, u32)> {
        let third = self.third_version_field().map(|field| (field, 3));
        third.or_else(|| Some((self.newer_field()?, 2)))
    }

    fn third_version_field(&self) -> Option<&'static str> {
        let steps_down = |moment: &Moment| matches!(moment, Moment::Event(kind, _) | Moment::Before(kind, _) if *kind == events::STEP_DOWN);
        let fields = [
            ("incoming", self.incoming),
            (
                self.view.map_or("", |view| view.name),
                self.view.is_some_and(|view| view.needs_newer_version),
            ),
            ("strokes", !self.strokes.is_empty()),
            ("title", !self.title.is_empty()),
            ("note", !self.note.is_empty()),
            ("selected", !self.selected.is_empty()),
            ("why", self.why.is_some()),
            ("order", self.order.is_some()),
            (
                "source",
                self.run
                    .iter()
                    .chain(&self.beside)
                    .any(RunEntry::has_protocol_file),
            ),
            (
                "Lose, Crash, HoldForEver or Set",
                self.run
                    .iter()
                    .chain(&self.beside)
                    .any(RunEntry::breaks_model),
            ),
            (
                "by-hand",
                self.run
                    .iter()
                    .chain(&self.beside)
                    .any(RunEntry::is_by_hand),
            ),
            ("Unit or Coordinates", self.overlays.need_newer_version()),
            (
                "Reach",
                self.question
                    .as_ref()
                    .is_some_and(|question| question.goal().is_some()),
            ),
            (
                "StepDown",
                [&self.moment]
                    .into_iter()
                    .chain(&self.until)
                    .any(steps_down),
            ),
            (
                "at least",
                self.question
                    .as_ref()
                    .is_some_and(Question::has_a_least_value),
            ),
        ];
        fields
            .into_iter()
            .find_map(|(name, is_used)| is_used.then_some(name))
    }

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
            ("lanes", !self.lanes.is_empty()),
            ("board", self.board.is_some()),
            ("lines", !self.lines.is_empty()),
            ("Step", matches!(self.moment, Moment::Step(_))),
            ("Line", matches!(self.moment, Moment::Line(..))),
        ];
        let own = fields
            .into_iter()
            .find_map(|(name, is_used)| is_used.then_some(name));
        own.or_else(|| self.question.as_ref()?.newer_field())
            .or_else(|| {
                self.run
                    .iter()
                    .chain(&self.beside)
                    .find_map(RunEntry::newer_field)
            })
    }

    pub(super) fn resolve(
        self,
        before: Option<&Stop>,
        folder: Option<&Path>,
        own: &[Algorithm],
    ) -> Result<Stop, String> {
        let beside = self
            .beside
            .map(|beside| beside.resolve(folder, own))
            .transpose()?;
        let (run, beside) = match (self.run, before) {
            (Some(run), _) => (run.resolve(folder, own)?, beside),
            (None, Some(before)) => (
                before.run.clone(),
                beside.or_else(|| before.beside.clone().filter(|_| !self.before)),
            ),
            (None, None) => return Err("there is no `run`, which the first stop needs".into()),
        };
        let algorithm = &run.setup.algorithm;
        let names = || {
            algorithm
                .description
                .fields()
                .map(|(_, field)| field.name.as_str())
        };
        let field = self.field.map(|field| {
            let found = algorithm.description.field_named(&field);
            found.ok_or_else(|| {
                format!(
                    "there is no field `{field}`. {}",
                    suggestion(&field, names())
                )
            })
        });
        let shown_kinds: Vec<_> = self
            .messages
            .iter()
            .flatten()
            .map(|name| kind_named(algorithm, name))
            .collect::<Result<_, _>>()?;
        let kinds = algorithm.description.message_kinds().map(|(kind, _)| kind);
        let stop = Stop {
            hidden_kinds: kinds
                .filter(|kind| self.messages.is_some() && !shown_kinds.contains(kind))
                .collect(),
            lines: self
                .lines
                .iter()
                .map(|name| line_named(algorithm, name))
                .collect::<Result<_, _>>()?,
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
            incoming: self.incoming,
            focus: self.focus,
            selected: self.selected,
            why: self.why,
            zoom: self.zoom,
            around: self.around,
            plain: self.plain,
            marks: self.marks,
            beside_marks: self.beside_marks,
            dim: self.dim,
            view: self
                .view
                .or((!self.lines.is_empty()).then_some(Diagram::ALGORITHM)),
            board: self.board,
            lit: self.lit,
            lanes: self.lanes,
            order: self.order,
            text: self.text,
            title: self.title,
            strokes: self.strokes,
            note: self.note,
            question: self.question,
        };
        Ok(stop)
    }
}
