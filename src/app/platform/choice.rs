//! Asking the user for a file.

use std::{path::PathBuf, sync::Arc};

use bevy::prelude::Event;

use crate::app::queue::Request;

/// What is to happen with the file travels with the question, so cancelling leaves nothing waiting.
#[derive(Event, Clone)]
pub(crate) struct ChooseFile {
    pub(super) title: &'static str,
    /// What follows the scene's name in the name that is suggested; `None` to open a file.
    pub(super) ending: Option<String>,
    /// In place of the scene's name.
    subject: Option<String>,
    pub(crate) then: Arc<dyn Fn(PathBuf) -> Request + Send + Sync>,
}

/// The same, with what the document suggests.
#[derive(Event, Clone)]
pub(crate) struct Choice {
    pub(super) request: ChooseFile,
    pub(super) name: String,
    pub(super) folder: Option<PathBuf>,
}

impl ChooseFile {
    pub(crate) fn to_open(then: impl Fn(PathBuf) -> Request + Send + Sync + 'static) -> Self {
        Self {
            title: "Open a scene, a run, a lesson or a protocol",
            ending: None,
            subject: None,
            then: Arc::new(then),
        }
    }

    pub(crate) fn to_save(
        title: &'static str,
        ending: &str,
        then: impl Fn(PathBuf) -> Request + Send + Sync + 'static,
    ) -> Self {
        Self {
            title,
            ending: Some(ending.into()),
            subject: None,
            then: Arc::new(then),
        }
    }

    pub(crate) fn named_after(self, subject: &str) -> Self {
        Self {
            subject: Some(subject.into()),
            ..self
        }
    }

    pub(crate) fn is_saving(&self) -> bool {
        self.ending.is_some()
    }

    pub(crate) fn suggesting(&self, scene: &str, folder: Option<PathBuf>) -> Choice {
        let subject = self.subject.as_deref().unwrap_or(scene);
        let words = subject
            .split(|letter: char| !letter.is_alphanumeric())
            .filter(|word| !word.is_empty());
        let stem: String = words
            .collect::<Vec<_>>()
            .join("-")
            .to_lowercase()
            .chars()
            .take(60)
            .collect();
        let name = format!(
            "{}{}",
            if stem.is_empty() { "untitled" } else { &stem },
            self.ending.as_deref().unwrap_or("")
        );
        Choice {
            request: self.clone(),
            name,
            folder,
        }
    }
}
