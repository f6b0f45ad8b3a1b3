//! What of a document is in no file. It is worked out afresh each time, and never remembered.

use std::path::Path;

use super::Document;
use crate::{
    app::document::known_files::{KnownFile, Takes, Work},
    history::{SavedRun, Timeline},
    observe::Algorithm,
};

/// Something that closing the document would lose.
#[derive(Clone, Copy)]
pub(crate) enum Unsaved<'a> {
    /// The scene or the run on show.
    Present(&'a Document),
    /// A run that an edit, another protocol or a lesson has replaced, or a drawing that its
    /// particles have left.
    Earlier(&'a SavedRun, Work),
}

impl Unsaved<'_> {
    pub(crate) fn work(self) -> Work {
        match self {
            Self::Present(document) => document.work(),
            Self::Earlier(_, work) => work,
        }
    }

    /// A file that holds it.
    pub(crate) fn text(self) -> String {
        match self {
            Self::Present(document) => match document.run().filter(|run| run.has_handiwork()) {
                Some(run) => run.to_saved().to_ron(),
                None => document.scene().to_ron(),
            },
            Self::Earlier(run, work) if work.handiwork.is_none() => run.setup.scene.to_ron(),
            Self::Earlier(run, _) => run.to_ron(),
        }
    }
}

impl Document {
    pub(crate) fn work(&self) -> Work {
        Work {
            scene: self.scene_digest,
            handiwork: self.run().and_then(Timeline::handiwork),
        }
    }

    pub(crate) fn is_kept(&self, work: Work) -> bool {
        let in_files = self
            .files
            .iter()
            .filter(|file| file.is_intact)
            .map(|file| file.holds);
        in_files
            .chain(self.given.iter().copied())
            .any(|kept| kept.covers(work))
    }

    /// Whether it holds this now, or would after some undos.
    pub(crate) fn has_held(&self, work: Work) -> bool {
        self.editor
            .companions()
            .map(|snapshot| snapshot.work)
            .chain([self.work()])
            .any(|held| held.covers(work))
    }

    /// The file that Save writes to, and that the title names.
    pub(crate) fn home(&self) -> Option<&KnownFile> {
        let work = self.work();
        self.files.iter().find(|file| match file.takes {
            Takes::Scene => work.handiwork.is_none() || file.holds.scene != work.scene,
            Takes::Run(serial) => serial == self.run_serial,
            Takes::Nothing => false,
        })
    }

    pub(crate) fn is_scene_unsaved(&self) -> bool {
        self.editor.is_editing()
            || !self.is_kept(Work {
                scene: self.scene_digest,
                handiwork: None,
            })
    }

    /// Whether what is on show is in no file, or differs from its own.
    pub(crate) fn has_changes(&self) -> bool {
        let work = self.work();
        self.editor.is_editing()
            || !self.is_kept(work)
            || self.home().is_some_and(|home| home.holds != work)
    }

    /// The present first. What the user has undone or deleted is not among it.
    pub(crate) fn unsaved(&self) -> Vec<Unsaved<'_>> {
        let mut unsaved = Vec::from_iter(self.has_changes().then_some(Unsaved::Present(self)));
        let mut later = (self.run_serial, self.scene_digest);
        for snapshot in self.editor.companions() {
            let was_left = snapshot.run_serial != later.0;
            let was_moved_from = snapshot.has_moved && snapshot.work.scene != later.1;
            later = (snapshot.run_serial, snapshot.work.scene);
            if let Some(run) = &snapshot.run
                && was_left
                && (was_moved_from || snapshot.work.handiwork.is_some())
                && !self.is_kept(snapshot.work)
            {
                unsaved.push(Unsaved::Earlier(run, snapshot.work));
            }
        }
        unsaved
    }

    /// Whether Undo leads back to another run with branches or bookmarks.
    pub(crate) fn has_earlier_handiwork(&self) -> bool {
        self.editor
            .companions()
            .any(|then| then.run_serial != self.run_serial && then.work.handiwork.is_some())
    }

    /// The protocol file as it was, if an edit has changed what it does.
    pub(crate) fn program_before_last_edit(&self) -> Option<&Algorithm> {
        let code = |algorithm: &Algorithm| {
            algorithm
                .description
                .file
                .as_ref()
                .map(|file| file.behaviour)
        };
        let (now, earlier) = (
            code(&self.algorithm)?,
            self.editor.companions().map(|then| &then.algorithm),
        );
        earlier
            .filter(|one| one.name() == self.algorithm.name())
            .find(|one| code(one).is_some_and(|then| then != now))
    }

    pub(crate) fn title(&self) -> String {
        let file = self.home().and_then(|home| home.path.file_name());
        let name = file.map_or(self.name().into(), |file| file.to_string_lossy());
        let name: String = name
            .chars()
            .filter(|letter| !letter.is_control())
            .take(120)
            .collect();
        format!(
            "{}{name} – Amoebot Lab",
            if self.has_changes() { "*" } else { "" }
        )
    }

    /// A file that holds the scene on show, or the whole run.
    pub(crate) fn file_at(&self, path: &Path, has_run: bool) -> KnownFile {
        if has_run {
            KnownFile::new(path, Takes::Run(self.run_serial), self.work())
        } else {
            KnownFile::new(
                path,
                Takes::Scene,
                Work {
                    scene: self.scene_digest,
                    handiwork: None,
                },
            )
        }
    }

    pub(crate) fn note(&mut self, file: KnownFile) {
        self.files.retain(|known| known.path != file.path);
        // After Save As, the old name must never be written to again.
        for known in self
            .files
            .iter_mut()
            .filter(|known| known.takes == file.takes)
        {
            known.takes = Takes::Nothing;
        }
        self.files.insert(0, file);
    }

    /// A copy of the run on show. It knows what is kept, but has no file of its own.
    pub(crate) fn copy_of_run(&self, budget: usize) -> Option<Self> {
        let files = self
            .files
            .iter()
            .cloned()
            .map(KnownFile::for_reading)
            .collect();
        Some(Self {
            files,
            given: self.given.clone(),
            ..Self::of_run(self.run()?.to_saved().restore(budget))
        })
    }

    /// Looks whether another program has changed or removed its files.
    pub(crate) fn recheck_files(&mut self) {
        for file in &mut self.files {
            file.recheck();
        }
    }

    pub(crate) fn folder(&self) -> Option<&Path> {
        self.files.first()?.path.parent()
    }
}
