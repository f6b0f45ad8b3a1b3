//! The choices that last from one start to the next.

use bevy::prelude::Resource;
use serde::{Deserialize, Serialize};

use crate::{
    figure::{Overlays, Theme},
    files::ron_text,
    history::DEFAULT_BUDGET,
};

/// Version 2 adds `animates`.
pub(super) const VERSION: u32 = 2;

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
    #[serde(skip_serializing_if = "Clone::clone")]
    pub(crate) animates: bool,
    pub(crate) welcomed: bool,
    pub(crate) recent: Vec<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: 1,
            theme: Theme::Light,
            zoom_percent: 100,
            overlays: Overlays::default(),
            steps_a_second: Some(300),
            history_mib: (DEFAULT_BUDGET >> 20) as u16,
            animates: true,
            welcomed: false,
            recent: Vec::new(),
        }
    }
}

impl Settings {
    /// In the oldest version that holds it all, so that an older release can still read it.
    pub(crate) fn to_ron(&self) -> String {
        ron_text::pretty(&Self { version: if self.animates { 1 } else { VERSION }, ..self.clone() })
    }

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
