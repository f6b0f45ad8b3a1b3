//! Making a stop of what the window shows.

use super::{
    Mark, Moment, Staged, Stop, entry::StopEntry, mark::MAX_MARKS, run::RunEntry, text::literal,
};
use crate::{
    figure::{Subject, Viewpoint},
    history::Timeline,
};

/// What the window shows.
pub(crate) struct Snapshot<'a> {
    pub(crate) run: &'a Timeline,
    pub(crate) beside: Option<&'a Timeline>,
    pub(crate) view: Viewpoint,
    pub(crate) caption: &'a str,
    /// The stop of a lesson whose words are on show in place of the caption.
    pub(crate) stop: Option<(&'a Stop, &'a Staged)>,
}

impl Snapshot<'_> {
    pub(super) fn entry(&self) -> StopEntry {
        let entry = match self.stop {
            Some((stop, staged)) if self.is_as_staged(stop, staged) => self.with_all_of(stop),
            Some((stop, staged)) => self.with_words_of(stop, staged),
            None => self.bare(),
        };
        // A mark on each selected particle is where the form puts a note.
        let own: Vec<_> = self
            .stop
            .iter()
            .flat_map(|(stop, _)| stop.viewpoint().selection().collect::<Vec<_>>())
            .collect();
        let selected = self.view.selection().filter(|name| !own.contains(name));
        let rings = selected.map(|name| {
            Mark::Cell(
                Subject::Run(self.run.execution()).whereabouts(name).head,
                String::new(),
            )
        });
        StopEntry {
            marks: entry
                .marks
                .into_iter()
                .chain(rings)
                .take(MAX_MARKS)
                .collect(),
            ..entry
        }
    }

    /// Whether all that the stop says is still about what is on show.
    fn is_as_staged(&self, stop: &Stop, staged: &Staged) -> bool {
        let has_its_left = match (&stop.beside, self.beside) {
            (Some(own), Some(left)) => own.is_on(left),
            (own, left) => own.is_none() && left.is_none(),
        };
        self.run.step() == staged.to && stop.run.is_on(self.run) && has_its_left
    }

    fn bare(&self) -> StopEntry {
        let (algorithm, view) = (&self.run.setup().algorithm, self.view.clone());
        let is_particle = |cell: &_| self.run.view().network().shape.at(*cell).is_some();
        let kinds = algorithm
            .description
            .message_kinds()
            .map(|(_, kind)| kind.name.to_owned());
        let entry_of = |run: &Timeline| RunEntry::of(run.setup(), run.script());
        StopEntry {
            run: Some(entry_of(self.run)),
            beside: self.beside.map(entry_of),
            moment: if self.run.step() == 0 {
                Moment::Start
            } else {
                Moment::Step(self.run.step())
            },
            overlays: view.overlays,
            round: view.round,
            incoming: view.incoming,
            field: view.field,
            focus: view.focus.filter(is_particle),
            selected: view.selected.into_iter().filter(is_particle).collect(),
            why: view.why,
            around: view.around,
            messages: (!view.hidden.is_empty())
                .then(|| kinds.filter(|kind| !view.hidden.contains(kind)).collect()),
            view: view
                .diagram
                .filter(|&diagram| algorithm.lacks(diagram).is_none()),
            lanes: view.lanes.into_iter().filter(is_particle).collect(),
            order: view.order,
            strokes: view.strokes,
            text: literal(self.caption),
            ..StopEntry::default()
        }
    }

    /// At another step the facts would read otherwise, and only the names hold.
    fn with_words_of(&self, stop: &Stop, staged: &Staged) -> StopEntry {
        let names = stop
            .marks
            .iter()
            .filter(|mark| matches!(mark, Mark::Name(..)));
        StopEntry {
            text: literal(&staged.text),
            marks: names.cloned().collect(),
            plain: stop.plain,
            ..self.bare()
        }
    }

    fn with_all_of(&self, stop: &Stop) -> StopEntry {
        let (stop, bare) = (stop.clone(), self.bare());
        StopEntry {
            twins: stop.twins,
            moment: stop.moment,
            until: stop.until,
            seconds: stop.seconds,
            before: stop.before,
            plain: stop.plain,
            marks: stop.marks,
            beside_marks: stop.beside_marks,
            dim: stop.dim,
            lines: stop.lines.iter().map(ToString::to_string).collect(),
            // A diagram that has been opened since may need the board's room.
            lit: if bare.view == stop.view {
                stop.lit
            } else {
                Vec::new()
            },
            board: stop.board.filter(|_| bare.view == stop.view),
            title: stop.title,
            text: stop.text,
            note: stop.note,
            question: stop.question,
            ..bare
        }
    }
}
