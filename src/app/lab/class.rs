//! A lesson in progress.

use super::{Beside, Heading, Lab, Mode, Request};
use crate::{
    figure::{Frame, Look},
    history::Timeline,
    lesson::{Approach, Lesson, Pick, Question, Stop},
};

pub(in crate::app) struct Class {
    pub(in crate::app) lesson: Lesson,
    pub(in crate::app) index: usize,
    /// Set while the run is on its way to the stop's moment.
    pub(super) approach: Option<Approach>,
    /// The step of that moment.
    pub(in crate::app) step: Option<u64>,
    /// The right answers, once they are shown.
    pub(in crate::app) answers: Option<Vec<Pick>>,
    /// What the class clicked last.
    pub(in crate::app) guess: Option<Pick>,
}

impl Class {
    pub(in crate::app) fn stop(&self) -> &Stop {
        &self.lesson.stops[self.index]
    }

    pub(in crate::app) fn open_question(&self) -> Option<&Question> {
        self.stop().question.as_ref().filter(|_| self.answers.is_none())
    }

    pub(super) fn can_turn(&self, heading: Heading) -> bool {
        match heading {
            Heading::Forward => self.index + 1 < self.lesson.stops.len() || self.open_question().is_some(),
            Heading::Back => self.index > 0,
        }
    }
}

impl Lab {
    pub(super) fn begin_lesson(&mut self, lesson: Lesson) {
        self.class = Some(Class { lesson, index: 0, approach: None, step: None, answers: None, guess: None });
        self.go_to_stop(0);
    }

    pub(super) fn close_lesson(&mut self) {
        (self.class, self.beside, self.papers.run_is_unsaved) = (None, None, false);
        self.look = Look { overlays: self.settings.overlays, focus: self.look.focus, ..Look::default() };
    }

    /// Forwards shows the answer first, so that a clicker alone gets through a lesson.
    pub(super) fn turn_page(&mut self, heading: Heading) {
        let Some(class) = &self.class else { return };
        if heading == Heading::Forward && class.open_question().is_some() {
            self.answer(None);
        } else {
            self.handle(Request::Stop(class.index.saturating_add_signed(heading.sign() as isize)));
        }
    }

    pub(super) fn go_to_stop(&mut self, index: usize) {
        let Some(Class { lesson, .. }) = self.class.take_if(|class| index < class.lesson.stops.len()) else { return };
        let stop = &lesson.stops[index];
        self.mode = Mode::Run;
        self.replace(stop.setup.clone());
        let beside = stop.beside.clone().and_then(|setup| Timeline::new(setup, self.budget()).ok());
        self.beside = beside.map(|run| Beside { marks_twins: stop.twins, ..Beside::new(run) });
        self.look = Look { overlays: stop.overlays, round: stop.round, field: stop.field, ..Look::default() };
        self.select(stop.focus);
        if let (Some(focus), Some(radius)) = (stop.focus, stop.zoom) {
            self.camera.target = Some(Frame::around([focus], radius.min(1 << 20) as f32 + 0.6));
        }
        let approach = Some(Approach::new(&stop.moment));
        self.class = Some(Class { lesson, index, approach, step: None, answers: None, guess: None });
    }

    /// Works towards the stop's moment, and says whether there was work.
    pub(super) fn approach_stop(&mut self, effort: u64) -> bool {
        let (Some(class), Some(run)) = (&mut self.class, &mut self.run) else { return false };
        let Some(approach) = &mut class.approach else { return false };
        if let Some(result) = approach.work(run, self.beside.as_mut().map(|beside| &mut beside.run), effort) {
            (class.approach, class.step) = (None, Some(run.step()));
            result.unwrap_or_else(|cause| self.warn(cause));
        }
        true
    }

    /// Judges a click, or with `None` gives the answer away.
    pub(super) fn answer(&mut self, guess: Option<Pick>) {
        let (Some(class), Some(run)) = (&mut self.class, &mut self.run) else { return };
        let Some(answer) = class.open_question().map(|question| question.answer.clone()) else { return };
        if answer.needs_the_end() {
            (0..64).for_each(|_| run.scout(1 << 16));
            if run.end().is_none() {
                return self.tell("The answer is not known yet. Run to the end to find out.");
            }
        }
        let answers = answer.picks(run.frontier());
        class.guess = guess;
        class.answers = guess.is_none_or(|guess| answers.contains(&guess)).then_some(answers);
    }
}
