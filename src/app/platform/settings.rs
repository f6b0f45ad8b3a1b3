//! The choices that last from one start to the next.

use std::collections::BTreeSet;

use bevy::prelude::Resource;
use serde::{Deserialize, Serialize};

use crate::{
    app::command::Panel,
    figure::{Overlays, Theme},
    files::ron_writing,
    history::DEFAULT_BUDGET,
};

/// Version 2 adds `animates`, `fixed_pace` and `site`, and version 3 `panels`, `finished` and two overlays.
pub(super) const VERSION: u32 = 3;
/// Version 1 wrote this speed for everyone who had chosen none, so by itself it stands for the
/// story's pace.
const UNCHOSEN_SPEED: Option<u32> = Some(300);

#[derive(Resource, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Settings {
    version: u32,
    pub(crate) theme: Theme,
    pub(crate) zoom_percent: u16,
    pub(crate) overlays: Overlays,
    /// `None` is flat out.
    pub(crate) steps_a_second: Option<u32>,
    /// That speed was chosen after all.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    fixed_pace: bool,
    pub(crate) history_mib: u16,
    #[serde(skip_serializing_if = "Clone::clone")]
    pub(crate) animates: bool,
    /// Those that are open.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub(crate) panels: BTreeSet<Panel>,
    /// The titles of the course's lessons that have been taken to their ends.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub(crate) finished: BTreeSet<String>,
    /// Only earlier releases read it.
    welcomed: bool,
    pub(crate) recent: Vec<String>,
    /// The address that links begin with, if it is not the usual one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) site: Option<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: 1,
            theme: Theme::Light,
            zoom_percent: 100,
            overlays: Overlays::default(),
            steps_a_second: UNCHOSEN_SPEED,
            fixed_pace: false,
            history_mib: (DEFAULT_BUDGET >> 20) as u16,
            animates: true,
            panels: BTreeSet::new(),
            finished: BTreeSet::new(),
            welcomed: false,
            recent: Vec::new(),
            site: None,
        }
    }
}

impl Settings {
    /// In the oldest version that holds it all, so that an older release can still read it.
    pub(crate) fn to_ron(&self) -> String {
        let is_old = self.animates && !self.fixed_pace && self.site.is_none();
        let version = match is_old {
            _ if self.overlays.need_newer_version()
                || !self.panels.is_empty()
                || !self.finished.is_empty() =>
            {
                VERSION
            }
            true => 1,
            false => 2,
        };
        ron_writing::with_depth(
            &Self {
                version,
                ..self.clone()
            },
            1,
        ) + "\n"
    }

    /// For one who has come to debug.
    pub(crate) fn open_all_panels(&mut self) {
        self.panels.extend([Panel::Controls, Panel::Details]);
    }

    pub(crate) fn animates_on(&self, device: super::Device) -> bool {
        self.animates && !device.wants_less_motion
    }

    /// Whether Play goes at the story's pace.
    pub(crate) fn tells_story(&self) -> bool {
        self.steps_a_second == UNCHOSEN_SPEED && !self.fixed_pace
    }

    pub(crate) fn tell_story(&mut self) {
        (self.steps_a_second, self.fixed_pace) = (UNCHOSEN_SPEED, false);
    }

    pub(crate) fn fix_speed(&mut self, speed: Option<u32>) {
        (self.steps_a_second, self.fixed_pace) = (speed, speed == UNCHOSEN_SPEED);
    }

    /// The bytes that a run's history may take.
    pub(crate) fn budget(&self) -> usize {
        usize::from(self.history_mib).saturating_mul(1 << 20)
    }

    /// A page cannot open a file again by its name.
    pub(crate) fn remember(&mut self, path: &std::path::Path) {
        if let Some(path) = path.to_str().filter(|_| !super::IS_BROWSER) {
            self.recent.retain(|known| known != path);
            self.recent.insert(0, path.into());
            self.recent.truncate(8);
        }
    }
}
