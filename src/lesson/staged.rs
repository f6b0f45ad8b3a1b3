//! A stop as the class sees it, once its runs have come to its last step.

use std::sync::Arc;

use super::{
    Answer, Exercise, Mark, Reached, Stop,
    fact::{Fact, Sources},
    text::fill,
};
use crate::{
    figure::{Frame, Look, Note, Notes, Subject, Target, Viewpoint, diagram::Table},
    grid::{Cell, Shape},
    history::why::Chain,
    observe::Execution,
    words::{printable, underline_labels},
};

#[derive(Clone, Default)]
pub(crate) struct Staged {
    pub(crate) from: u64,
    pub(crate) to: u64,
    pub(crate) text: String,
    /// For the speaker.
    pub(crate) note: String,
    pub(crate) board: Option<Table>,
    pub(crate) exercise: Option<Exercise>,
    /// Its Why? chain. A window finds that by itself.
    pub(super) chain: Chain,
    notes: Arc<Notes>,
    /// What stays of them at other steps.
    lasting_notes: Arc<Notes>,
    other_notes: Arc<Notes>,
    /// All that is not as the stop says.
    pub(crate) faults: Vec<String>,
}

impl Staged {
    /// While its runs are on their way.
    pub(crate) fn pending(stop: &Stop) -> Self {
        Self {
            text: fill(&stop.text, |_| "…".into()).unwrap_or_default(),
            ..Self::default()
        }
    }

    /// It keeps going past the parts that fail.
    pub(crate) fn new(
        stop: &Stop,
        reached: Reached,
        run: &Execution,
        left: Option<&Execution>,
    ) -> Self {
        let mut faults = Vec::new();
        let (written, names, mut stop) = (stop, stop.names(), stop.clone());
        let sources = Sources {
            run,
            left,
            names: &names,
        };
        for text in stop.texts_mut() {
            let mut read = |fact: Fact| fact.read(sources).map_err(|fault| faults.push(fault));
            *text = fill(text, |fact| {
                read(fact).map_or("?".into(), |value| underline_labels(&value))
            })
            .unwrap_or_default();
        }
        let mut notes_on = |run: &Execution, marks: Vec<Mark>| {
            let notes = marks.into_iter().filter_map(|mark| {
                mark.notes(run.view())
                    .map_err(|fault| faults.push(fault))
                    .ok()
            });
            Notes {
                list: notes.flatten().collect(),
                dims_the_rest: stop.dim,
            }
        };
        let mut notes = notes_on(run, stop.marks);
        let goal = |&cell| Note {
            target: Target::Goal(cell),
            words: String::new(),
            is_wrong: false,
        };
        notes
            .list
            .extend(written.goal().into_iter().flatten().map(goal));
        let mut other_notes = left
            .map(|left| notes_on(left, stop.beside_marks))
            .unwrap_or_default();
        let is_name = |note: &&Note| matches!(note.target, Target::Named(_));
        other_notes.list.extend(
            notes
                .list
                .iter()
                .filter(is_name)
                .filter(|_| stop.before)
                .cloned(),
        );
        let lasts = |note: &&Note| {
            is_name(note)
                || (note.words.is_empty()
                    && matches!(
                        note.target,
                        Target::Cell(_) | Target::Goal(_) | Target::Edge(..)
                    ))
        };
        let faults = faults
            .into_iter()
            .map(|fault| format!("At this stop's moment, {fault}."));
        Self {
            from: reached.from,
            to: reached.to,
            text: stop.text,
            note: stop.note,
            exercise: written
                .question
                .as_ref()
                .zip(stop.question)
                .map(|(old, new)| Exercise::new(old, new, sources)),
            board: stop.board.map(|board| board.table(run.setup(), stop.lit)),
            lasting_notes: Notes {
                list: notes.list.iter().filter(lasts).cloned().collect(),
                dims_the_rest: false,
            }
            .into(),
            chain: Chain::default(),
            notes: notes.into(),
            other_notes: other_notes.into(),
            faults: reached.fault.into_iter().chain(faults).collect(),
        }
    }

    /// Its text, and its question without the answer.
    pub(crate) fn words(&self) -> String {
        let question = self
            .exercise
            .as_ref()
            .map(|exercise| exercise.question.with_options());
        format!("{}\n{}", self.text, question.unwrap_or_default())
            .trim()
            .into()
    }

    /// Adds what the stop points at to the look of a step.
    pub(crate) fn annotate(&self, stop: &Stop, step: u64, look: &mut Look) {
        look.notes = Arc::clone(if step == self.to {
            &self.notes
        } else {
            &self.lasting_notes
        });
        look.other_notes = Arc::clone(&self.other_notes);
        look.lines = if (self.from..=self.to).contains(&step) {
            stop.lines.clone()
        } else {
            Vec::new()
        };
    }
}

impl Stop {
    /// The cells that its question asks to have the particles moved onto.
    pub(crate) fn goal(&self) -> Option<&[Cell]> {
        self.question.as_ref()?.goal()
    }

    pub(super) fn names(&self) -> Vec<(Cell, String)> {
        let name = |mark: &Mark| {
            if let Mark::Name(cell, name) = mark {
                Some((*cell, name.clone()))
            } else {
                None
            }
        };
        self.marks.iter().filter_map(name).collect()
    }

    /// The names, rings and edges that still hold on a shape which has been edited since. Notes may
    /// not.
    pub(crate) fn marks_on(&self, shape: &Shape) -> Notes {
        let note = |mark: &Mark| {
            let (target, words) = match mark {
                Mark::Name(cell, name) => (
                    Target::Named(shape.at(*cell)?),
                    name.chars().map(printable).collect(),
                ),
                &Mark::Cell(cell, _) => (Target::Cell(cell), String::new()),
                &Mark::Edge(one, other, _) => shape
                    .at(one)
                    .and(shape.at(other))
                    .map(|_| (Target::Edge(one, other), String::new()))?,
                _ => return None,
            };
            Some(Note {
                target,
                words,
                is_wrong: false,
            })
        };
        // Where particles move, an edit begins from other cells than the marks name.
        let marks = self
            .marks
            .iter()
            .filter(|_| !self.run.setup.algorithm.description.powers.movement);
        Notes {
            list: marks.filter_map(note).collect(),
            dims_the_rest: false,
        }
    }

    pub(crate) fn look(&self) -> Look {
        Look {
            is_plain: self.plain,
            ..self.viewpoint().look(&self.run.setup.algorithm)
        }
    }

    pub(crate) fn viewpoint(&self) -> Viewpoint {
        let Self {
            round,
            field,
            focus,
            ..
        } = *self;
        let overlays = self.overlays.clone();
        let look = Look {
            overlays,
            round,
            field,
            focus,
            hidden_kinds: self.hidden_kinds.clone(),
            ..Look::default()
        };
        Viewpoint {
            incoming: self.incoming,
            selected: self.selected.clone(),
            why: self.why.clone(),
            around: self.around.clone(),
            diagram: self.view,
            lanes: self.lanes.clone(),
            order: self.order,
            strokes: self.strokes.clone(),
            ..Viewpoint::of(&look, &self.run.setup.algorithm)
        }
    }

    /// What must be in sight, if that is not just the scene.
    pub(crate) fn frame(&self, run: &Execution) -> Option<Frame> {
        if let Some(focus) = self.focus
            && let Some(radius) = self.zoom
        {
            return Some(Frame::around(
                [Subject::Run(run).whereabouts(focus).head],
                radius.min(1 << 20) as f32 + 0.6,
            ));
        } else if !self.around.is_empty() {
            return Some(Frame::around(self.around.iter().copied(), 0.75));
        } else if let Some(Answer::Shape(_, example)) =
            self.question.as_ref().map(|question| &question.answer)
        {
            return Some(Frame::around(example.iter().copied(), 1.4));
        }
        let particles = self
            .run
            .setup
            .scene
            .particles
            .iter()
            .map(|particle| particle.at);
        if let Some(goal) = self.goal() {
            return Some(Frame::around(particles.chain(goal.iter().copied()), 1.3));
        }
        let needs_space = !self.marks.is_empty()
            && !self.before
            && !self.run.setup.algorithm.description.powers.movement;
        needs_space.then(|| {
            Frame::around(
                particles.chain(self.marks.iter().flat_map(Mark::cells)),
                0.75,
            )
        })
    }
}
