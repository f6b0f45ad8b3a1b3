//! The user's hand in a run: choosing what runs, intervening, branches, bookmarks and breakpoints.

use super::{Heading, Lab, Why};
use crate::{
    engine::Schedule,
    grid::Cell,
    history::{Action, MAX_BRANCHES, Timeline},
    observe::Trigger,
    words::grouped,
};

impl Lab {
    pub(in crate::app) fn schedule_in_force(&self) -> &Schedule {
        self.shown_run().map_or(&self.schedule, |run| run.view().schedule())
    }

    /// Starts another run of the same scene. Undo brings the old one back.
    pub(super) fn restart_with(&mut self, change: impl FnOnce(&mut Self)) {
        let parked = self.park();
        if parked.is_unsaved {
            self.tell("This is a new run. Undo brings back the old one, with its branches.");
        }
        self.breakpoints.clone_from(&parked.breakpoints);
        self.editor.commit(parked);
        self.forget_run_path();
        change(self);
    }

    /// In the middle of a run this opens a branch. At either end it starts afresh.
    pub(super) fn reschedule(&mut self, schedule: Schedule) {
        self.pause();
        let Some(run) = self.run.as_mut().filter(|_| self.mode == super::Mode::Run) else {
            return self.restart_with(|lab| lab.schedule = schedule);
        };
        if (run.step() == 0 || run.is_at_end()) && !run.has_handiwork() {
            return self.restart_with(|lab| lab.schedule = schedule);
        } else if run.is_at_end() {
            run.seek(0);
        }
        self.intervene(Action::Reschedule(schedule));
    }

    pub(super) fn enabled_selection(&self) -> Vec<Cell> {
        let Some(view) = self.shown_run().filter(|run| !run.is_at_end()).map(Timeline::view) else { return Vec::new() };
        let is_enabled =
            |&cell: &Cell| view.network().shape.at(cell).is_some_and(|particle| view.wait(particle).is_some());
        self.selection.iter().copied().filter(is_enabled).collect()
    }

    pub(super) fn activate(&mut self) {
        self.intervene(Action::Activate(self.enabled_selection()));
        self.playback.gliding = 1.0;
    }

    pub(in crate::app) fn is_focus_held(&self) -> bool {
        self.shown_run().zip(self.focus()).is_some_and(|(run, focus)| run.view().is_held(focus))
    }

    pub(super) fn hold(&mut self) {
        let cells = self.selection.iter().copied().filter(|&cell| self.editor.shape().at(cell).is_some()).collect();
        self.intervene(if self.is_focus_held() { Action::Release(cells) } else { Action::Hold(cells) });
    }

    fn intervene(&mut self, action: Action) {
        self.pause();
        let Some(run) = &mut self.run else { return };
        if run.branches().len() == MAX_BRANCHES {
            return self.warn(format!("A run has at most {MAX_BRANCHES} branches. Delete one under Branches first."));
        }
        let (step, old) = (run.step(), run.branches()[run.current_branch()].name.clone());
        if run.intervene(action) {
            let new = &run.branches()[run.current_branch()].name;
            let news = format!("“{new}” begins at step {}. The old future is kept as “{old}”.", grouped(step));
            self.tell(news);
        }
        self.why = Why::default();
        self.annotate(|_| {});
    }

    /// Changes something that belongs in the run's file.
    pub(super) fn annotate(&mut self, change: impl FnOnce(&mut Timeline)) {
        if let Some(run) = &mut self.run {
            change(run);
            self.papers.note_run_changed();
        }
    }

    pub(super) fn switch_branch(&mut self, index: usize) {
        self.go(|run| run.switch_branch(index));
        (self.why, self.playback.window) = (Why::default(), None);
    }

    pub(super) fn delete_branch(&mut self, index: usize) {
        let Some(name) = self.run.as_ref().and_then(|run| Some(run.branches().get(index)?.name.clone())) else {
            return;
        };
        self.pause();
        let parked = self.parked();
        self.editor.commit(parked);
        self.annotate(|run| run.delete_branch(index));
        self.why = Why::default();
        self.tell(format!("“{name}” is deleted. Undo brings it back."));
    }

    pub(super) fn toggle_bookmark(&mut self) {
        self.annotate(|run| {
            let is_new = run.bookmarks().iter().all(|bookmark| bookmark.step != run.step());
            run.set_bookmark(run.step(), is_new.then(|| format!("Bookmark {}", run.bookmarks().len() + 1)));
        });
    }

    pub(super) fn bookmark_towards(&self, heading: Heading) -> Option<u64> {
        let run = self.shown_run()?;
        let mut steps = run.bookmarks().iter().map(|bookmark| bookmark.step);
        match heading {
            Heading::Forward => steps.find(|&step| step > run.step()),
            Heading::Back => steps.rfind(|&step| step < run.step()),
        }
    }

    pub(super) fn toggle_breakpoint(&mut self, trigger: Trigger) {
        if self.breakpoints.extract_if(.., |&mut set| set == trigger).count() == 0 {
            self.breakpoints.push(trigger);
        }
        // Flat-out play has taken its breakpoints with it, and must set out again.
        self.set_speed(self.settings.steps_a_second);
    }

    /// A trigger in words.
    pub(in crate::app) fn describe(&self, trigger: Trigger) -> String {
        let cell = |particle| self.editor.shape().cell(particle);
        match trigger {
            Trigger::Event(kind) => kind.map_or("any event".into(), |kind| kind.name().to_lowercase()),
            Trigger::Stage => "a new round".into(),
            Trigger::Unit => "the end of an activation unit".into(),
            Trigger::Activated(particle) => format!("{} is activated", cell(particle)),
            Trigger::Field(particle, field) => {
                format!("“{}” changes at {}", self.algorithm.fields[field].1, cell(particle))
            }
            Trigger::Message(kind) => format!("a message “{}” is sent", self.algorithm.message_kinds[kind].name),
        }
    }
}
