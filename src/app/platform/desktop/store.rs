//! What the program keeps between starts: settings, and copies of unsaved work.

use std::{
    fs::{self, File},
    path::PathBuf,
};

use bevy::prelude::Resource;

use crate::{
    app::platform::settings::{Settings, VERSION},
    engine::Digest,
    files::{self, FileError, Source, ron_text},
};

/// For all windows together.
const MAX_COPIES: usize = 64;

/// A recovery file, with the lock that tells other windows that it is not abandoned.
struct Slot {
    path: PathBuf,
    _lock: File,
    holds: Option<Digest>,
}

/// With no folder it keeps nothing.
#[derive(Resource, Default)]
pub(crate) struct Store {
    folder: Option<PathBuf>,
    slots: Vec<Slot>,
    /// The settings file could not be read, so it is not written either.
    spares_settings: bool,
    /// The window is ending, and keeps no more copies.
    is_closed: bool,
}

impl Store {
    pub(crate) fn of_user() -> Self {
        let usual = || {
            directories::ProjectDirs::from("", "", "amoebot-lab")
                .map(|folders| folders.config_dir().to_owned())
        };
        Self::at(
            std::env::var_os("AMOEBOT_LAB_HOME")
                .map(PathBuf::from)
                .or_else(usual),
        )
    }

    pub(crate) fn at(folder: Option<PathBuf>) -> Self {
        Self {
            folder,
            ..Self::default()
        }
    }

    pub(crate) fn read_settings(&mut self) -> Result<Settings, FileError> {
        let path = self
            .folder
            .as_ref()
            .map(|folder| folder.join("settings.ron"))
            .filter(|path| path.exists());
        let read = |path: PathBuf| ron_text::parse(&Source::read(&path)?, VERSION);
        path.map_or(Ok(Settings::default()), read)
            .inspect_err(|_| self.spares_settings = true)
    }

    pub(in crate::app::platform) fn write_settings(
        &self,
        settings: &Settings,
    ) -> Result<(), FileError> {
        let Some(folder) = self.folder.as_ref().filter(|_| !self.spares_settings) else {
            return Ok(());
        };
        // If this fails, saving says why.
        fs::create_dir_all(folder).unwrap_or_default();
        files::save(&folder.join("settings.ron"), settings.to_ron().as_bytes())
    }

    /// A text that [`Store::keep_lasting`] has kept.
    pub(crate) fn lasting(&self, name: &str) -> Option<String> {
        Some(Source::read(&self.folder.as_ref()?.join(name)).ok()?.text)
    }

    /// Keeps a text until it is replaced.
    pub(crate) fn keep_lasting(&self, name: &str, text: &str) -> Result<(), FileError> {
        let Some(folder) = &self.folder else {
            return Ok(());
        };
        // If this fails, saving says why.
        fs::create_dir_all(folder).unwrap_or_default();
        files::save(&folder.join(name), text.as_bytes())
    }

    /// The slots that no running window holds: those that have a file, or those that have none.
    fn free_slots(&self, with_file: bool) -> impl Iterator<Item = Slot> {
        let paths_in = |folder: &'_ PathBuf| -> Vec<_> {
            (1..=MAX_COPIES)
                .map(|number| folder.join(format!("unsaved-{number}.ron")))
                .collect()
        };
        let is_free = move |path: &PathBuf| {
            self.slots.iter().all(|own| own.path != *path) && path.exists() == with_file
        };
        self.folder
            .iter()
            .flat_map(paths_in)
            .filter(is_free)
            .filter_map(|path| {
                let lock = File::create(path.with_extension("lock")).ok()?;
                lock.try_lock().is_ok().then_some(Slot {
                    path,
                    _lock: lock,
                    holds: None,
                })
            })
    }

    pub(crate) fn has_abandoned_work(&self) -> bool {
        self.free_slots(true).next().is_some()
    }

    /// Takes over a wanted recovery file of a window that is gone, and gives what `read` makes of
    /// it. One that cannot be read is left where the user can find it.
    pub(crate) fn recover<T>(
        &mut self,
        is_wanted: impl Fn(&Source) -> bool,
        read: impl FnOnce(&Source) -> Result<T, FileError>,
    ) -> Option<Result<T, FileError>> {
        let slot = self.free_slots(true).find(|slot| {
            Source::read(&slot.path)
                .ok()
                .is_none_or(|source| is_wanted(&source))
        })?;
        let result = Source::read(&slot.path).and_then(|source| read(&source));
        if result.is_ok() {
            self.slots.push(slot);
        } else {
            let name = |number| slot.path.with_extension(format!("{number}.unreadable"));
            files::reserve(name)
                .map(|aside| fs::rename(&slot.path, aside).unwrap_or_default())
                .unwrap_or_default();
        }
        Some(result)
    }

    /// Whether the recovery files hold just these.
    pub(crate) fn holds(&self, work: &[Digest]) -> bool {
        self.is_closed
            || self.folder.is_none()
            || self
                .slots
                .iter()
                .map(|slot| slot.holds)
                .eq(work.iter().copied().map(Some))
    }

    /// Makes them hold just these. `text` gives the one at a place in the list.
    pub(crate) fn keep(
        &mut self,
        work: &[Digest],
        text: impl Fn(usize) -> String,
    ) -> Result<(), FileError> {
        let Some(folder) = self.folder.clone() else {
            return Ok(());
        };
        // If this fails, there is no slot.
        fs::create_dir_all(&folder).unwrap_or_default();
        while self.slots.len() < work.len() {
            let slot = self
                .free_slots(false)
                .next()
                .ok_or_else(|| FileError::new(folder.display(), "cannot be written to"))?;
            self.slots.push(slot);
        }
        // They are recovered in the order of their numbers.
        self.slots
            .sort_by_key(|slot| (slot.path.as_os_str().len(), slot.path.clone()));
        // From the last, since older work moves down the list and must be safe before its place is
        // reused.
        for (place, (slot, &digest)) in self.slots.iter_mut().zip(work).enumerate().rev() {
            if slot.holds != Some(digest) {
                files::save(&slot.path, text(place).as_bytes())?;
                slot.holds = Some(digest);
            }
        }
        self.drop_copies_from(work.len());
        Ok(())
    }

    fn drop_copies_from(&mut self, place: usize) {
        for slot in self.slots.drain(place..) {
            // A copy that stays is only offered once too often.
            fs::remove_file(&slot.path).unwrap_or_default();
        }
    }

    /// For a window that ends in good order.
    pub(crate) fn close(&mut self) {
        self.drop_copies_from(0);
        self.is_closed = true;
    }
}
