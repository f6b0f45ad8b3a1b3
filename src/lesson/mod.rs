//! Lessons: a series of stops, each a moment of a real run with something to say about it.

mod approach;
mod board;
mod cells;
mod check;
mod course;
mod draft;
mod entry;
mod exercise;
mod fact;
mod file;
mod glossary;
mod mark;
mod moment;
mod practice;
mod question;
mod reading;
mod rehearsal;
mod run;
mod sameness;
mod signs;
mod slides;
mod snapshot;
mod staged;
mod standing;
#[cfg(test)]
mod tests;
mod text;
mod twins;
mod working;

use std::{num::NonZeroU16, sync::LazyLock};

use board::Board;

use crate::{
    figure::{Diagram, Overlays, Strokes, diagram::LaneOrder},
    files::Source,
    grid::{Cell, Chirality},
    history::why::StoredChain,
    protocol::{FieldId, KindId, Line},
    words::{excerpt, printable},
};

pub(crate) use approach::{Approach, Reached};
pub(crate) use cells::check_range;
pub(crate) use course::Course;
pub(crate) use draft::{Draft, DraftStop, QuestionForm};
pub(crate) use exercise::{Attempt, Exercise, Pick, Verdict};
pub(crate) use glossary::{Scope, Term};
pub(crate) use mark::Mark;
pub(crate) use moment::Moment;
pub(crate) use practice::{Drill, Practice};
pub(crate) use question::{Answer, MAX_CELLS, Question};
pub(crate) use rehearsal::Rehearsal;
pub(crate) use run::Run;
pub(crate) use snapshot::Snapshot;
pub(crate) use staged::Staged;
pub(crate) use standing::Standing;
pub(crate) use twins::twins;

macro_rules! embed {
    ($($name:literal),*) => { [$(include_str!(concat!("../../assets/lessons/", $name, ".ron"))),*] };
}

const BUILT_IN: [&str; 14] = embed!(
    "01-programmable-matter",
    "02-model",
    "03-edges",
    "04-boundaries",
    "05-heads",
    "06-grey-leader",
    "07-trees",
    "08-competition",
    "09-one-leader",
    "10-find-the-bug",
    "11-termination",
    "12-time",
    "13-assumptions",
    "14-write-a-protocol"
);

#[derive(Clone, Debug)]
pub(crate) struct Lesson {
    pub(crate) title: String,
    /// Never empty.
    pub(crate) stops: Vec<Stop>,
    /// Its file, which a link carries.
    pub(crate) text: String,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Stop {
    /// For the list of stops.
    title: String,
    pub(crate) run: Run,
    /// A second run, shown on the left and kept in step.
    pub(crate) beside: Option<Run>,
    /// Marks the particles whose state equals their twin's in the run beside.
    pub(crate) twins: bool,
    pub(crate) moment: Moment,
    /// The end of a passage that plays from the moment on. Its occurrences count from there.
    pub(crate) until: Option<Moment>,
    pub(crate) seconds: Option<NonZeroU16>,
    /// The run on the left is this one, kept at the start of the passage.
    pub(crate) before: bool,
    pub(crate) overlays: Overlays,
    pub(crate) round: Chirality,
    /// The label ring shows its incoming copy.
    incoming: bool,
    /// A field to write under every particle.
    pub(crate) field: Option<FieldId>,
    pub(crate) focus: Option<Cell>,
    /// The rest of the selection.
    selected: Vec<Cell>,
    why: Option<StoredChain>,
    /// Shows only the cells within this many steps of the focus.
    pub(crate) zoom: Option<u32>,
    /// Or else it shows these cells.
    pub(crate) around: Vec<Cell>,
    pub(crate) hidden_kinds: Vec<KindId>,
    /// Edges have no colours.
    pub(crate) plain: bool,
    pub(crate) marks: Vec<Mark>,
    pub(crate) beside_marks: Vec<Mark>,
    /// Dims all that is not marked.
    pub(crate) dim: bool,
    pub(crate) lines: Vec<Line>,
    /// Shown together with the canvas.
    pub(crate) view: Option<Diagram>,
    /// The particles that get a lane in space and time, in order.
    pub(crate) lanes: Vec<Cell>,
    order: Option<LaneOrder>,
    strokes: Strokes,
    board: Option<Board>,
    /// Rows of the board.
    lit: Vec<usize>,
    pub(crate) text: String,
    pub(crate) question: Option<Question>,
    /// For the speaker.
    note: String,
}

impl Lesson {
    pub(crate) fn has_notes(&self) -> bool {
        self.stops.iter().any(|stop| !stop.note.is_empty())
    }

    /// The course.
    pub(crate) fn built_in() -> &'static [Self] {
        static LESSONS: LazyLock<[Lesson; BUILT_IN.len()]> =
            LazyLock::new(|| BUILT_IN.map(Lesson::embedded));
        &*LESSONS
    }

    /// The whole paper in 45 minutes.
    pub(crate) fn lecture() -> &'static Self {
        static LECTURE: LazyLock<Lesson> = LazyLock::new(|| Lesson::embedded(embed!("lecture")[0]));
        &LECTURE
    }

    fn embedded(text: &str) -> Self {
        Source::decode("lesson", text.as_bytes())
            .and_then(|source| Self::read(&source, None, &[]))
            .expect("the tests read every built-in lesson")
    }
}

impl Stop {
    /// All its words that may hold facts.
    fn texts_mut(&mut self) -> impl Iterator<Item = &mut String> {
        let marks = self
            .marks
            .iter_mut()
            .chain(&mut self.beside_marks)
            .map(Mark::words_mut);
        let board = self.board.iter_mut().flat_map(Board::texts_mut);
        [&mut self.text, &mut self.note]
            .into_iter()
            .chain(marks)
            .chain(board)
            .chain(self.question.iter_mut().flat_map(Question::texts_mut))
    }

    /// Its title, or else its first words.
    pub(crate) fn name(&self) -> String {
        let ask = self.question.as_ref().map_or("", |question| &question.ask);
        let mut words = [&self.title, &self.text, ask].into_iter().map(str::trim);
        let first = words.find(|words| !words.is_empty()).unwrap_or_default();
        if self.title.is_empty() {
            excerpt(&text::fill(first, |_| "…".into()).unwrap_or_default())
        } else {
            first.chars().map(printable).collect()
        }
    }

    /// The run on the left.
    pub(crate) fn left(&self) -> Option<&Run> {
        if self.before {
            Some(&self.run)
        } else {
            self.beside.as_ref()
        }
    }

    /// For a passage of this many steps. Left to itself it shows each step, unless that would take
    /// too long.
    pub(crate) fn steps_a_second(&self, steps: u64) -> f64 {
        let steps = steps as f64;
        steps
            / self
                .seconds
                .map_or((steps / 0.8).clamp(1.0, 12.0), |seconds| {
                    seconds.get().into()
                })
    }

    fn runs(&self) -> impl Iterator<Item = &Run> {
        [&self.run].into_iter().chain(&self.beside)
    }
}
