//! What the program keeps between starts: settings, and a copy of unsaved work.

use std::{
    fs::{self, File},
    path::PathBuf,
};

use serde::{Deserialize, Serialize};

use crate::{
    figure::{Overlays, Theme},
    files::{self, FileError, Source, ron_text},
    history::DEFAULT_BUDGET,
};

const VERSION: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Settings {
    version: u32,
    pub(super) theme: Theme,
    pub(super) zoom_percent: u16,
    pub(super) overlays: Overlays,
    /// `None` is flat out.
    pub(super) steps_a_second: Option<u32>,
    pub(super) history_mib: u16,
    pub(super) welcomed: bool,
    pub(super) recent: Vec<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: VERSION,
            theme: Theme::Light,
            zoom_percent: 100,
            overlays: Overlays::default(),
            steps_a_second: Some(300),
            history_mib: (DEFAULT_BUDGET >> 20) as u16,
            welcomed: false,
            recent: Vec::new(),
        }
    }
}

/// With no folder it keeps nothing.
#[derive(Default)]
pub(super) struct Store {
    folder: Option<PathBuf>,
    /// This window's recovery file, and the lock that tells other windows it is not abandoned.
    slot: Option<(PathBuf, File)>,
    /// The settings file could not be read, so it is not written either.
    spares_settings: bool,
}

impl Store {
    pub(super) fn of_user() -> Self {
        let usual =
            || directories::ProjectDirs::from("", "", "amoebot-lab").map(|folders| folders.config_dir().to_owned());
        Self::at(std::env::var_os("AMOEBOT_LAB_HOME").map(PathBuf::from).or_else(usual))
    }

    pub(super) fn at(folder: Option<PathBuf>) -> Self {
        Self { folder, ..Self::default() }
    }

    pub(super) fn read_settings(&mut self) -> Result<Settings, FileError> {
        let path = self.folder.as_ref().map(|folder| folder.join("settings.ron")).filter(|path| path.exists());
        let read = |path: PathBuf| ron_text::parse(&Source::read(&path)?, VERSION);
        path.map_or(Ok(Settings::default()), read).inspect_err(|_| self.spares_settings = true)
    }

    pub(super) fn write_settings(&self, settings: &Settings) -> Result<(), FileError> {
        let Some(folder) = self.folder.as_ref().filter(|_| !self.spares_settings) else { return Ok(()) };
        // If this fails, saving says why.
        fs::create_dir_all(folder).unwrap_or_default();
        files::save(&folder.join("settings.ron"), ron_text::pretty(settings).as_bytes())
    }

    /// Places for recovery files that no running window holds, each with its lock: those that have
    /// a file, or those that have none.
    fn free_slots(&self, with_file: bool) -> impl Iterator<Item = (PathBuf, File)> + use<> {
        let folder = self.folder.clone();
        (1..=32).filter_map(move |number| {
            let path = folder.as_ref()?.join(format!("unsaved-{number}.ron"));
            let lock = (path.exists() == with_file).then(|| File::create(path.with_extension("lock")).ok())??;
            lock.try_lock().is_ok().then_some((path, lock))
        })
    }

    pub(super) fn has_abandoned_work(&self) -> bool {
        self.free_slots(true).next().is_some()
    }

    /// Takes over the recovery file of a window that is gone, and gives its path.
    pub(super) fn claim_abandoned_work(&mut self) -> Option<PathBuf> {
        let slot = self.free_slots(true).next()?;
        self.forget_work();
        Some(self.slot.insert(slot).0.clone())
    }

    /// Leaves a file that could not be recovered where the user can find it.
    pub(super) fn set_aside(&mut self) {
        if let Some((path, _)) = self.slot.take() {
            fs::rename(&path, path.with_extension("unreadable")).unwrap_or_default();
        }
    }

    pub(super) fn keep_work(&mut self, text: &str) -> Result<(), FileError> {
        let Some(folder) = &self.folder else { return Ok(()) };
        // If this fails, there is no slot.
        fs::create_dir_all(folder).unwrap_or_default();
        self.slot = self.slot.take().or_else(|| self.free_slots(false).next());
        let (path, _) = self.slot.as_ref().ok_or_else(|| FileError::new(folder.display(), "cannot be written to"))?;
        files::save(path, text.as_bytes())
    }

    pub(super) fn forget_work(&mut self) {
        if let Some((path, _)) = &self.slot {
            // A copy that stays is only offered once too often.
            fs::remove_file(path).unwrap_or_default();
        }
    }
}
