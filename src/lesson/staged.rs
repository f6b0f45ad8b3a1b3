//! A stop as the class sees it, once its runs have come to its last step.

use std::sync::Arc;

use super::{Mark, Reached, Stop};
use crate::{
    figure::{Frame, Look, Note, Notes, Target},
    history::Timeline,
    observe::Execution,
};

#[derive(Clone, Default)]
pub(crate) struct Staged {
    pub(crate) from: u64,
    pub(crate) to: u64,
    pub(crate) text: String,
    notes: Arc<Notes>,
    /// What stays of them at other steps.
    lasting_notes: Arc<Notes>,
    other_notes: Arc<Notes>,
    /// All that is not as the stop says.
    pub(crate) faults: Vec<String>,
}

/// Works out a stop's parts, and keeps going past those that fail.
struct Stager<'a> {
    stop: &'a Stop,
    faults: Vec<String>,
}

impl Stager<'_> {
    fn or_default<T: Default>(&mut self, result: Result<T, String>) -> T {
        result.map_err(|fault| self.faults.push(format!("At this stop's moment, {fault}."))).unwrap_or_default()
    }

    fn notes(&mut self, marks: &[Mark], run: &Execution) -> Notes {
        let notes = |mark: &Mark| {
            let words = mark.words().into();
            self.or_default(mark.notes(run.view(), words))
        };
        Notes { list: marks.iter().flat_map(notes).collect(), dims_the_rest: self.stop.dim }
    }
}

impl Staged {
    pub(crate) fn new(stop: &Stop, reached: Reached, run: &Execution, left: Option<&Execution>) -> Self {
        let mut stager = Stager { stop, faults: reached.fault.into_iter().collect() };
        let notes = stager.notes(&stop.marks, run);
        let lasts = |note: &Note| match note.target {
            Target::Named(_) => Some(note.clone()),
            Target::Message(..) | Target::Walk(_) => None,
            _ => note.words.is_empty().then(|| note.clone()),
        };
        let lasting_notes = Notes { list: notes.list.iter().filter_map(lasts).collect(), dims_the_rest: false };
        let mut other_notes = left.map(|left| stager.notes(&stop.beside_marks, left)).unwrap_or_default();
        if stop.before {
            other_notes.list.extend(notes.list.iter().filter(|note| matches!(note.target, Target::Named(_))).cloned());
        }
        Self {
            from: reached.from,
            to: reached.to,
            text: stop.text.clone(),
            notes: notes.into(),
            lasting_notes: lasting_notes.into(),
            other_notes: other_notes.into(),
            faults: stager.faults,
        }
    }

    /// Adds what the stop points at to the look of a step.
    pub(crate) fn annotate(&self, stop: &Stop, step: u64, look: &mut Look) {
        look.notes = Arc::clone(if step == self.to { &self.notes } else { &self.lasting_notes });
        look.other_notes = Arc::clone(&self.other_notes);
        look.lines = if step == self.to { stop.lines.clone() } else { Vec::new() };
    }
}

impl Stop {
    /// With no window. It gives the run and the one on the left too.
    pub(crate) fn stage(&self, budget: usize) -> (Staged, Timeline, Option<Timeline>) {
        let (mut run, mut left) = (self.run.timeline(budget), self.left().map(|left| left.timeline(budget)));
        let mut approach = super::Approach::new(self);
        let reached = loop {
            if let Some(reached) = approach.work(&mut run, left.as_mut(), 1 << 20) {
                break reached;
            }
        };
        (Staged::new(self, reached, run.execution(), left.as_ref().map(Timeline::execution)), run, left)
    }

    pub(crate) fn look(&self) -> Look {
        let Self { overlays, round, field, focus, plain: is_plain, .. } = *self;
        Look { overlays, round, field, focus, is_plain, hidden_kinds: self.hidden_kinds.clone(), ..Look::default() }
    }

    /// What must be in sight, if that is not just the scene.
    pub(crate) fn frame(&self) -> Option<Frame> {
        if let (Some(focus), Some(radius)) = (self.focus, self.zoom) {
            return Some(Frame::around([focus], radius.min(1 << 20) as f32 + 0.6));
        } else if !self.around.is_empty() {
            return Some(Frame::around(self.around.iter().copied(), 0.75));
        }
        let particles = self.run.setup.scene.particles.iter().map(|particle| particle.at);
        let needs_room = !self.marks.is_empty() && !self.before && !self.run.setup.algorithm.powers.movement;
        needs_room.then(|| Frame::around(particles.chain(self.marks.iter().flat_map(Mark::cells)), 0.75))
    }
}
