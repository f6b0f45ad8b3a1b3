//! What the browser keeps for the site: settings, and each tab's unsaved work.

use bevy::prelude::Resource;

use crate::{
    app::platform::settings::{Settings, VERSION},
    engine::Digest,
    files::{FileError, Source, ron_text},
    page,
};

const SETTINGS: &str = "settings.ron";
/// A JSON list of the texts of files.
const UNSAVED: &str = "unsaved";

#[derive(Resource, Default)]
pub(crate) struct Store {
    /// From before the page was loaded.
    abandoned: Vec<String>,
    holds: Vec<Digest>,
    /// The settings could not be read, so they are not written either.
    spares_settings: bool,
}

fn write(key: &str, lasts: bool, text: &str) -> Result<(), FileError> {
    page::store(key, lasts, text).map_or(Ok(()), |cause| {
        Err(FileError::new("The browser's storage", cause))
    })
}

impl Store {
    pub(crate) fn of_user() -> Self {
        let abandoned = page::stored(UNSAVED, false)
            .map(|list| serde_json::from_str(&list).unwrap_or(vec![list]));
        Self {
            abandoned: abandoned.unwrap_or_default(),
            ..Self::default()
        }
    }

    pub(crate) fn read_settings(&mut self) -> Result<Settings, FileError> {
        let read = |text: String| {
            ron_text::parse(
                &Source::decode("This site's stored data", text.as_bytes())?,
                VERSION,
            )
        };
        page::stored(SETTINGS, true)
            .map_or(Ok(Settings::default()), read)
            .inspect_err(|_| self.spares_settings = true)
    }

    pub(in crate::app::platform) fn write_settings(
        &self,
        settings: &Settings,
    ) -> Result<(), FileError> {
        if self.spares_settings {
            Ok(())
        } else {
            write(SETTINGS, true, &settings.to_ron())
        }
    }

    pub(crate) fn lasting(&self, name: &str) -> Option<String> {
        page::stored(name, true)
    }

    /// It outlasts the tab.
    pub(crate) fn keep_lasting(&self, name: &str, text: &str) -> Result<(), FileError> {
        write(name, true, text)
    }

    pub(crate) fn has_abandoned_work(&self) -> bool {
        !self.abandoned.is_empty()
    }

    /// Work that cannot be read is handed to the user as a download.
    pub(crate) fn recover<T>(
        &mut self,
        is_wanted: impl Fn(&Source) -> bool,
        read: impl FnOnce(&Source) -> Result<T, FileError>,
    ) -> Option<Result<T, FileError>> {
        let decode = |text: &String| Source::decode("Unsaved work", text.as_bytes());
        let place = self
            .abandoned
            .iter()
            .position(|text| decode(text).ok().is_none_or(|source| is_wanted(&source)))?;
        let text = self.abandoned.remove(place);
        // Nothing has this digest, so the list is written again.
        self.holds = vec![Digest::of(&text)];
        let result = decode(&text).and_then(|source| read(&source));
        Some(result.inspect_err(|_| page::download("unsaved.unreadable", text.as_bytes())))
    }

    pub(crate) fn holds(&self, work: &[Digest]) -> bool {
        self.holds == work
    }

    pub(crate) fn keep(
        &mut self,
        work: &[Digest],
        text: impl Fn(usize) -> String,
    ) -> Result<(), FileError> {
        let texts: Vec<_> = (0..work.len())
            .map(text)
            .chain(self.abandoned.iter().cloned())
            .collect();
        write(UNSAVED, false, &serde_json::Value::from(texts).to_string())?;
        self.holds = work.into();
        Ok(())
    }

    /// A page ends with its tab, and the tab's storage with it.
    pub(crate) fn close(&mut self) {}
}
