//! Keeping the settings and a copy of unsaved work on disk, and taking that copy up after a crash.

use std::time::Duration;

use crate::{
    app::{Lab, dialogs::Dialog, lab::Mode},
    opened::Opened,
    scene::Scene,
};

impl Lab {
    pub(in crate::app::lab) fn recover(&mut self) {
        let Some(path) = self.papers.has_abandoned_work.then(|| self.papers.store.claim_abandoned_work()).flatten()
        else {
            return;
        };
        match Opened::find(&path, &self.own) {
            Ok(document) => {
                self.mode = Mode::Draw;
                self.show_document(document, None);
                (self.papers.saved_revision, self.papers.run_is_unsaved) = (None, self.run.is_some());
                self.tell("This is the work that was unsaved when the window last ended.");
            }
            Err(error) => {
                self.papers.store.set_aside();
                let text = format!("{error}\nThe file is kept, with the ending .unreadable.");
                self.dialog = Some(Dialog::Error("Unsaved work cannot be recovered", text));
            }
        }
        self.papers.has_abandoned_work = self.papers.store.has_abandoned_work();
    }

    pub(in crate::app::lab) fn quit(&mut self) {
        self.papers.store.forget_work();
        self.outside.quit = true;
    }

    fn state_to_keep(&self) -> Option<(u64, u64, bool, bool)> {
        let state = (self.papers.changes, self.editor.revision(), self.papers.run_is_unsaved, self.has_unsaved_work());
        self.has_work_to_lose().then_some(state)
    }

    pub(in crate::app::lab) fn has_papers_to_keep(&self) -> bool {
        self.state_to_keep() != self.papers.kept && self.brush.stroke.is_none() && !self.outside.quit
    }

    /// Brings the settings and the recovery file up to date. A large scene waits for a lull.
    pub(in crate::app::lab) fn keep_papers(&mut self, elapsed: Duration) {
        let mut result = Ok(());
        if self.settings != self.papers.stored_settings {
            self.papers.stored_settings.clone_from(&self.settings);
            result = self.papers.store.write_settings(&self.settings);
        }
        self.papers.overdue = if self.has_papers_to_keep() { self.papers.overdue + elapsed } else { Duration::ZERO };
        if self.has_papers_to_keep()
            && (self.editor.shape().len() < 5000 || self.papers.overdue > Duration::from_secs(1))
        {
            self.papers.kept = self.state_to_keep();
            let text = match self.run.as_ref().filter(|_| self.papers.run_is_unsaved) {
                _ if !self.has_unsaved_work() => self.stranded().map(|(_, run)| run.to_ron()),
                Some(run) => Some(run.to_saved().to_ron()),
                None => Some(Scene::to_ron(self.editor.scene())),
            };
            match text {
                Some(text) => result = self.papers.store.keep_work(&text),
                None => self.papers.store.forget_work(),
            }
        }
        if let Some(error) = result.err().filter(|_| !std::mem::replace(&mut self.papers.has_complained, true)) {
            let cause = error.to_string();
            self.warn(format!(
                "Settings and unsaved work will not outlast this window. {}",
                cause.lines().next().unwrap_or_default()
            ));
        }
    }
}
