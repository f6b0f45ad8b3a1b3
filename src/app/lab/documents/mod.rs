//! Opening and saving, and knowing what is unsaved.

mod recovery;

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use super::{Beside, ExportOptions, Lab, Mode, Parked, Request, frame_of};
use crate::{
    app::{
        camera::Camera,
        dialogs::Dialog,
        store::{Settings, Store},
    },
    files::{self, FileError},
    history::{SavedRun, Timeline},
    observe::{Algorithm, Setup},
    opened::Opened,
    scene::{editor::Editor, gallery},
};

/// What a file is being chosen for.
#[derive(Clone, Debug)]
pub(in crate::app) enum Purpose {
    Open,
    OpenBeside,
    SaveScene,
    SaveRun,
    /// A run that only undo or redo still holds.
    SaveStrandedRun,
    Export(ExportOptions),
}

/// Where the work belongs, and how far its files are behind.
pub(in crate::app) struct Papers {
    store: Store,
    stored_settings: Settings,
    scene_path: Option<PathBuf>,
    run_path: Option<PathBuf>,
    /// The editor's revision that is on disk, or that came from the gallery.
    saved_revision: Option<u64>,
    pub(super) run_is_unsaved: bool,
    pub(super) has_abandoned_work: bool,
    /// Counts changes of the run and of the document as a whole.
    changes: u64,
    /// The state that the recovery file holds, and how long it has been behind.
    kept: Option<(u64, u64, bool, bool)>,
    overdue: Duration,
    has_complained: bool,
    /// What waits for a save that needs a name first.
    after_saving: Option<Request>,
}

impl Papers {
    pub(super) fn new(store: Store, stored_settings: Settings) -> Self {
        Self {
            has_abandoned_work: store.has_abandoned_work(),
            store,
            stored_settings,
            scene_path: None,
            run_path: None,
            saved_revision: Some(0),
            run_is_unsaved: false,
            changes: 0,
            kept: None,
            overdue: Duration::ZERO,
            has_complained: false,
            after_saving: None,
        }
    }

    pub(super) fn note_run_changed(&mut self) {
        self.run_is_unsaved = true;
        self.changes += 1;
    }
}

impl Lab {
    /// Starts on a set-up from the library's user.
    pub(in crate::app) fn adopt(&mut self, setup: Setup) {
        self.own.extend((!Algorithm::NAMES.contains(&setup.algorithm.name())).then(|| setup.algorithm.clone()));
        self.settings.welcomed = true;
        self.papers.stored_settings.welcomed = true;
        self.replace(setup);
    }

    pub(in crate::app) fn begin_with(&mut self, opening: Option<(Opened, PathBuf)>) {
        match opening {
            Some((document, path)) => {
                self.show_document(document, Some(path));
                if self.papers.has_abandoned_work {
                    self.tell("Unsaved work from an earlier window is waiting, under File, Recover unsaved work.");
                }
            }
            None => {
                self.replace(Setup { scene: gallery::find("figure-1").unwrap_or_default(), ..Setup::default() });
                self.recover();
            }
        }
    }

    pub(in crate::app) fn title(&self) -> String {
        let file = self.papers.run_path.as_ref().or(self.papers.scene_path.as_ref()).and_then(|path| path.file_name());
        let name = file.map_or(self.scene_name().into(), |file| file.to_string_lossy());
        let name: String = name.chars().filter(|letter| !letter.is_control()).take(120).collect();
        format!("{}{name} – Amoebot Lab", if self.has_unsaved_work() { "*" } else { "" })
    }

    pub(in crate::app) fn scene_name(&self) -> &str {
        Some(self.editor.scene().name.trim()).filter(|name| !name.is_empty()).unwrap_or("Untitled")
    }

    pub(in crate::app) fn is_scene_unsaved(&self) -> bool {
        self.editor.is_editing() || self.papers.saved_revision != Some(self.editor.revision())
    }

    pub(in crate::app) fn has_unsaved_work(&self) -> bool {
        self.is_scene_unsaved() || (self.papers.run_is_unsaved && self.class.is_none())
    }

    /// A run with unsaved work that an edit or another protocol has replaced.
    fn stranded(&self) -> Option<(&Parked, &SavedRun)> {
        let mut stranded = self.editor.companions().filter(|parked| parked.is_stranded.get());
        stranded.find_map(|parked| Some((parked, parked.run.as_ref()?)))
    }

    /// Whether closing the document would lose anything.
    pub(super) fn has_work_to_lose(&self) -> bool {
        self.has_unsaved_work() || self.stranded().is_some()
    }

    /// Puts another scene in the editor, with no history and nothing to save.
    pub(super) fn replace(&mut self, Setup { scene, algorithm, schedule }: Setup) {
        self.cancel_gesture();
        self.end_run();
        self.select([]);
        self.choose_algorithm(algorithm);
        (self.camera, self.editor, self.schedule) = (Camera::on(frame_of(&scene)), Editor::new(scene), schedule);
        (self.papers.scene_path, self.papers.run_path, self.papers.saved_revision) = (None, None, Some(0));
        self.papers.changes += 1;
        self.canvas = Default::default();
        self.start_run();
    }

    fn replace_with_run(&mut self, run: Timeline) {
        self.mode = Mode::Draw;
        self.replace(run.setup().clone());
        self.set_run(run);
        self.mode = Mode::Run;
    }

    pub(super) fn show_document(&mut self, document: Opened, path: Option<PathBuf>) {
        let path = path.filter(|path| path.is_file()).map(|path| path.canonicalize().unwrap_or(path));
        if self.class.is_some() {
            self.close_lesson();
        }
        match document {
            Opened::Scene(import) => {
                // Regions to starve belong to the old scene.
                let schedule = crate::engine::Schedule { starve: Vec::new(), ..self.schedule.clone() };
                self.replace(Setup { scene: import.scene, algorithm: self.algorithm.clone(), schedule });
                self.papers.scene_path = path.clone().filter(|_| import.native);
                if !import.notes.is_empty() {
                    self.tell(import.notes.join(" "));
                }
            }
            Opened::Run(run) => {
                self.replace_with_run(run.restore(self.budget()));
                self.papers.run_path.clone_from(&path);
            }
            Opened::Lesson(lesson) => self.begin_lesson(lesson),
        }
        self.settings.welcomed = true;
        path.iter().for_each(|path| self.remember(path));
    }

    pub(super) fn swap_sides(&mut self) {
        if self.has_unsaved_work() {
            return self.warn("Save the work on the right first: the run on the left cannot be saved.");
        }
        if let (Some(beside), Some(run)) = (self.beside.take(), self.run.take()) {
            self.class = None;
            self.replace_with_run(beside.run);
            self.beside = Some(Beside::new(run));
        }
    }

    pub(super) fn choose_file(&mut self, purpose: Purpose) {
        let Papers { scene_path, run_path, .. } = &self.papers;
        let near = run_path.as_deref().or(scene_path.as_deref()).or(self.settings.recent.first().map(Path::new));
        self.dialog = Some(Dialog::file(purpose, near.and_then(Path::parent), self.scene_name()));
    }

    pub(super) fn use_file(&mut self, purpose: Purpose, path: PathBuf) {
        let (title, result) = match purpose {
            Purpose::Open => {
                let found = Opened::find(&path, &self.own);
                (
                    "This cannot be opened",
                    found.map(|document| self.handle(Request::Show(Box::new(document), Some(path)))),
                )
            }
            Purpose::OpenBeside => ("This cannot be opened", self.open_beside(&path)),
            Purpose::SaveScene | Purpose::SaveRun => {
                ("This cannot be saved", self.save_to(matches!(purpose, Purpose::SaveRun), path))
            }
            Purpose::SaveStrandedRun => ("This cannot be saved", self.save_stranded(&path)),
            Purpose::Export(options) => return self.export(options, path),
        };
        match (result, self.papers.after_saving.take()) {
            (Err(error), _) => self.dialog = Some(Dialog::Error(title, error.to_string())),
            (Ok(()), Some(next)) => self.handle(next),
            (Ok(()), None) => {}
        }
    }

    /// The user has closed the file dialog without choosing.
    pub(in crate::app) fn forget_what_waited(&mut self) {
        self.papers.after_saving = None;
    }

    fn open_beside(&mut self, path: &Path) -> Result<(), FileError> {
        let run = match Opened::find(path, &self.own)? {
            Opened::Run(run) => run.restore(self.budget()),
            Opened::Scene(import) => Timeline::new(Setup { scene: import.scene, ..self.setup() }, self.budget())
                .map_err(|cause| FileError::new(path.display(), cause))?,
            Opened::Lesson(_) => {
                return Err(FileError::new(path.display(), "this is a lesson, not a scene or a run"));
            }
        };
        self.beside = Some(Beside::new(run));
        Ok(())
    }

    /// Saves the scene if that has changed and has a file. Otherwise it saves the run, which holds
    /// the scene, if the user has worked on that or opened one.
    pub(super) fn save(&mut self) {
        let Papers { scene_path, run_path, run_is_unsaved, .. } = &self.papers;
        let scene_first = scene_path.is_some() && self.is_scene_unsaved();
        let is_run =
            self.run.is_some() && !scene_first && (*run_is_unsaved || (run_path.is_some() && !self.is_scene_unsaved()));
        // An edit starts another run, which must not replace the file of the old one unasked.
        let run_path = run_path.clone().filter(|_| !self.is_scene_unsaved());
        match if is_run { (Purpose::SaveRun, run_path) } else { (Purpose::SaveScene, scene_path.clone()) } {
            (purpose, Some(path)) => self.use_file(purpose, path),
            (purpose, None) => self.choose_file(purpose),
        }
    }

    pub(super) fn save_then(&mut self, next: Request) {
        self.papers.after_saving = Some(next);
        if self.has_unsaved_work() { self.save() } else { self.choose_file(Purpose::SaveStrandedRun) }
    }

    fn save_stranded(&mut self, path: &Path) -> Result<(), FileError> {
        if let Some((parked, run)) = self.stranded() {
            files::save(path, run.to_ron().as_bytes())?;
            parked.is_stranded.set(false);
        }
        self.remember(path);
        Ok(())
    }

    fn save_to(&mut self, is_run: bool, path: PathBuf) -> Result<(), FileError> {
        match self.run.as_ref().filter(|_| is_run) {
            Some(run) => {
                run.save(&path)?;
                (self.papers.run_path, self.papers.run_is_unsaved) = (Some(path.clone()), false);
            }
            None => {
                self.editor.scene().save(&path)?;
                (self.papers.scene_path, self.papers.run_path) = (Some(path.clone()), None);
            }
        }
        if !is_run || self.papers.scene_path.is_none() {
            self.papers.saved_revision = Some(self.editor.revision());
        }
        self.remember(&path);
        self.tell(format!("Saved {}.", path.display()));
        Ok(())
    }

    /// The run has been replaced, so saving it must not overwrite the old one's file unasked.
    pub(super) fn forget_run_path(&mut self) {
        self.papers.run_path = None;
    }

    fn remember(&mut self, path: &Path) {
        if let Some(path) = path.to_str() {
            self.settings.recent.retain(|known| known != path);
            self.settings.recent.insert(0, path.into());
            self.settings.recent.truncate(8);
        }
    }
}
