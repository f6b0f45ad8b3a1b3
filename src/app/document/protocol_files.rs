//! The protocol files that are open. Choosing another protocol closes none, so it loses no text.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Document, Serial};
use crate::{
    app::frame::{Settle, Settling},
    engine::Digest,
    files::{FileError, Source, ron_text, ron_writing},
    language::{self, Mistake},
    observe::Algorithm,
    task::Task,
};

pub(crate) struct ProtocolFile {
    pub(crate) name: String,
    /// As it has been typed, which may not be what runs.
    pub(crate) text: String,
    pub(crate) path: Option<PathBuf>,
    /// Of the text that the user can have again: from `path`, or from where the file came.
    pub(crate) kept: Option<Digest>,
    /// The task that it answers.
    pub(crate) task: Option<Arc<Task>>,
    /// Why the text could not be applied.
    pub(crate) mistake: Option<Mistake>,
    /// Of each text that has run, and that Undo can therefore bring back.
    applied: Vec<Digest>,
}

impl ProtocolFile {
    pub(crate) fn is_unsaved(&self) -> bool {
        self.kept != Some(Digest::of(&self.text))
    }

    /// Whether the document runs this very text.
    pub(crate) fn is_applied(&self, document: &Document) -> bool {
        let algorithm = document.algorithm();
        algorithm.name() == self.name
            && algorithm.task() == self.task.as_ref().map(|task| task.judge.task())
            && algorithm
                .description
                .file
                .as_ref()
                .is_some_and(|file| *file.text == self.text)
    }

    pub(super) fn to_copy(&self) -> String {
        let (protocol, text) = (self.name.clone(), self.text.clone());
        ron_writing::inline(&RecoveryCopy {
            version: 1,
            protocol,
            text,
            task: self.task.as_ref().map(|task| task.text().into()),
        })
    }

    pub(crate) fn load(&self) -> Result<Algorithm, Mistake> {
        let judge = self.task.as_ref().map(|task| &task.judge);
        language::load_for(judge, &self.name, &self.text)
    }
}

/// A copy of a task's file was read when it was made.
fn task_of(text: &str) -> Option<Arc<Task>> {
    Task::of_text("task", text).ok()
}

/// An unsaved file as it outlasts a crash or a reload.
#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct RecoveryCopy {
    version: u32,
    protocol: String,
    text: String,
    #[serde(default)]
    task: Option<String>,
}

impl RecoveryCopy {
    pub(crate) fn read(source: &Source) -> Result<Self, FileError> {
        ron_text::parse(source, 1)
    }
}

#[derive(Resource, Default)]
pub(crate) struct ProtocolFiles {
    files: Vec<ProtocolFile>,
    /// The place of the one in the editor. It is the one that runs, unless it has a mistake.
    shown: Option<usize>,
}

impl ProtocolFiles {
    pub(crate) fn all(&self) -> &[ProtocolFile] {
        &self.files
    }

    pub(crate) fn unsaved(&self) -> impl Iterator<Item = &ProtocolFile> {
        self.files.iter().filter(|file| file.is_unsaved())
    }

    pub(crate) fn shown(&self) -> Option<&ProtocolFile> {
        self.files.get(self.shown?)
    }

    pub(crate) fn shown_mut(&mut self) -> Option<&mut ProtocolFile> {
        self.files.get_mut(self.shown?)
    }

    /// Says whether there is one of that name.
    pub(crate) fn show(&mut self, name: &str) -> bool {
        self.shown = self.files.iter().position(|file| file.name == name);
        self.shown.is_some()
    }

    /// This name, with a number if a file has it.
    pub(crate) fn free_name(&self, name: &str) -> String {
        let stem: String = name.chars().take(50).collect();
        let numbered = (2..).map(|number| format!("{stem}-{number}"));
        std::iter::once(name.into())
            .chain(numbered)
            .find(|name| self.files.iter().all(|file| file.name != *name))
            .unwrap_or_default()
    }

    /// Shows a text that needs no saving. Any other unsaved text of that name gets a number.
    pub(crate) fn open(
        &mut self,
        name: &str,
        text: &str,
        path: Option<&Path>,
    ) -> &mut ProtocolFile {
        let name = language::short_name(name);
        let spare = self.free_name(&name);
        self.files
            .retain(|file| file.name != name || (file.is_unsaved() && file.text != text));
        if let Some(other) = self.files.iter_mut().find(|file| file.name == name) {
            (other.name, other.path) = (spare, None);
        }
        let (text, path) = (text.to_owned(), path.map(Path::to_owned));
        self.shown = Some(self.files.len());
        self.files.push_mut(ProtocolFile {
            name,
            kept: Some(Digest::of(&text)),
            text,
            path,
            task: None,
            mistake: None,
            applied: Vec::new(),
        })
    }

    pub(crate) fn recover(&mut self, copy: &RecoveryCopy) {
        let file = self.open(&copy.protocol, &copy.text, None);
        (file.kept, file.task) = (None, copy.task.as_deref().and_then(task_of));
    }

    /// Puts a text in the editor, in place of any other answer to a task that has this very text.
    pub(crate) fn resume(&mut self, text: String) {
        let Some(name) = self.shown().map(|file| file.name.clone()) else {
            return;
        };
        self.files
            .retain(|file| file.name == name || file.task.is_none() || file.text != text);
        self.show(&name);
        if let Some(file) = self.shown_mut() {
            file.text = text;
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<ProtocolFiles>()
        .add_systems(Settle, follow_document.in_set(Settling::CatchUp));
}

/// What the document ran when it was last looked at.
#[derive(Default)]
struct Followed {
    /// Its name, its text and its task.
    protocol: (&'static str, Option<Arc<str>>, Option<Arc<str>>),
    document: Option<Serial>,
}

/// Shows the file that the document has come to run: by an edit, by Undo, or from a run or a link.
fn follow_document(
    document: Res<Document>,
    mut last: Local<Followed>,
    mut files: ResMut<ProtocolFiles>,
) {
    let algorithm = document.algorithm();
    let protocol = (
        algorithm.name(),
        algorithm
            .description
            .file
            .as_ref()
            .map(|file| Arc::clone(&file.text)),
        algorithm.task().cloned(),
    );
    let is_same_document = last.document.replace(document.serial()) == Some(document.serial());
    if std::mem::replace(&mut last.protocol, protocol.clone()) == protocol {
        return;
    }
    let (name, Some(text), task) = protocol else {
        files.shown = None;
        return;
    };
    let digest = Digest::of(&text);
    files.show(name);
    let file = match files.shown_mut() {
        Some(file) if file.text == *text => file,
        Some(file) if is_same_document && file.applied.contains(&digest) => {
            // Typing that has never run is in no undo, so it stays.
            if file.applied.contains(&Digest::of(&file.text)) {
                (file.text, file.mistake) = (text.to_string(), None);
            }
            file
        }
        _ => files.open(name, &text, None),
    };
    file.applied.push(digest);
    if !file.task.iter().map(|own| own.text()).eq(task.as_deref()) {
        file.task = task.as_deref().and_then(task_of);
    }
}

impl Algorithm {
    /// The same file, with a word after its name.
    pub(crate) fn renamed(&self, word: &str, own: &[Self]) -> Result<Self, String> {
        let stem: String = self.name().chars().take(50).collect();
        Self::restore(
            own,
            &format!("{stem}-{word}"),
            &self.source(),
            &self.task_lines(),
            &self.variant,
        )
    }
}
