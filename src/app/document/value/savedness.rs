//! How much of a document is in a file, as that outlasts a reload. The page then knows no files any
//! more.

use serde::{Deserialize, Serialize};

use super::Document;
use crate::app::document::known_files::Work;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) enum Savedness {
    All,
    /// But not the run's branches and bookmarks.
    Scene,
    Nothing,
}

impl Document {
    pub(crate) fn savedness(&self) -> Savedness {
        match (self.is_scene_unsaved(), self.has_changes()) {
            (true, _) => Savedness::Nothing,
            (false, true) => Savedness::Scene,
            (false, false) => Savedness::All,
        }
    }

    pub(crate) fn take_as(&mut self, savedness: Savedness) {
        self.given = match savedness {
            Savedness::All => vec![self.work()],
            Savedness::Scene => vec![Work {
                handiwork: None,
                ..self.work()
            }],
            Savedness::Nothing => Vec::new(),
        };
    }
}
