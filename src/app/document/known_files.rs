//! What a document's files hold. Whether it is saved is computed from this.

use std::path::{Path, PathBuf};

use super::serial::Serial;
use crate::{
    engine::Digest,
    files::{Source, ron_text::Outline},
};

/// All that the user has made of one scene and one run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Work {
    pub(crate) scene: Digest,
    /// The run's branches, interventions and bookmarks, if it has any.
    pub(crate) handiwork: Option<Digest>,
}

impl Work {
    pub(crate) fn covers(self, other: Self) -> bool {
        self.scene == other.scene
            && (other.handiwork.is_none() || self.handiwork == other.handiwork)
    }
}

/// What Save may write over a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Takes {
    Scene,
    /// Only this run, however it has been worked on since.
    Run(Serial),
    Nothing,
}

/// A file that the document was opened from or saved to.
#[derive(Clone, Debug)]
pub(crate) struct KnownFile {
    pub(crate) path: PathBuf,
    pub(crate) takes: Takes,
    pub(crate) holds: Work,
    /// Of its text as it was then.
    text: Option<Digest>,
    /// When it was last looked at, it still had that text.
    pub(crate) is_intact: bool,
}

/// What writing over a known file would cost.
pub(crate) enum Harm {
    OutsideChanges,
    Comments,
}

fn digest(path: &Path) -> Option<Digest> {
    // A pipe or a device may never answer.
    let source = path.is_file().then(|| Source::read(path))?.ok()?;
    Some(Digest::of(&source.text))
}

impl KnownFile {
    pub(crate) fn new(path: &Path, takes: Takes, holds: Work) -> Self {
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        Self {
            text: digest(&path),
            path,
            takes,
            holds,
            is_intact: true,
        }
    }

    pub(crate) fn for_reading(self) -> Self {
        Self {
            takes: Takes::Nothing,
            ..self
        }
    }

    pub(crate) fn recheck(&mut self) {
        self.is_intact = digest(&self.path) == self.text;
    }

    pub(crate) fn harm(&self) -> Option<Harm> {
        if !self.path.is_file() {
            return None;
        }
        match Source::read(&self.path) {
            Ok(source) if Some(Digest::of(&source.text)) == self.text => {
                let has_comments =
                    Outline::new(&source, &source.text).is_ok_and(|outline| outline.has_comments);
                has_comments.then_some(Harm::Comments)
            }
            _ => Some(Harm::OutsideChanges),
        }
    }
}
