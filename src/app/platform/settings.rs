//! The choices that last from one start to the next.

use bevy::prelude::Resource;
use serde::{Deserialize, Serialize};

use crate::{
    figure::{Overlays, Theme},
    history::DEFAULT_BUDGET,
};

pub(super) const VERSION: u32 = 1;

#[derive(Resource, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Settings {
    version: u32,
    pub(crate) theme: Theme,
    pub(crate) zoom_percent: u16,
    pub(crate) overlays: Overlays,
    /// `None` is flat out.
    pub(crate) steps_a_second: Option<u32>,
    pub(crate) history_mib: u16,
    pub(crate) welcomed: bool,
    pub(crate) recent: Vec<String>,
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

impl Settings {
    /// The bytes that a run's history may take.
    pub(crate) fn budget(&self) -> usize {
        usize::from(self.history_mib) << 20
    }

    pub(crate) fn remember(&mut self, path: &std::path::Path) {
        if let Some(path) = path.to_str() {
            self.recent.retain(|known| known != path);
            self.recent.insert(0, path.into());
            self.recent.truncate(8);
        }
    }
}
