//! All that the features need of the system round them: settings, files, the clipboard and threads.

mod choice;
mod clipboard;
mod device;
mod settings;
#[cfg_attr(target_family = "wasm", path = "browser/mod.rs")]
#[cfg_attr(not(target_family = "wasm"), path = "desktop/mod.rs")]
mod system;
mod task;
mod worker;

use bevy::prelude::*;
use choice::Choice;
pub(super) use choice::ChooseFile;
pub(super) use clipboard::{CopyText, Pasted};
pub(super) use device::Device;
pub(super) use settings::Settings;
#[cfg(test)]
pub(super) use system::Copied;
pub(super) use system::{IS_BROWSER, SAVING, Store, usual_site};
pub(super) use task::{Task, Threads};
pub(super) use worker::{Waker, Worker};

use super::{
    frame::{EachFrame, Phase},
    notice::Notice,
};
use crate::files::FileError;

/// The settings as they were read or last written.
#[derive(Resource, Default)]
pub(super) struct StoredSettings(pub(super) Settings);

/// Something to open, which has come from outside the window.
#[derive(Event, Clone)]
pub(super) enum Arrived {
    File(std::path::PathBuf),
    Link(String),
}

/// The store cannot be written to.
#[derive(Event)]
pub(super) struct StoreFailed(pub(super) FileError);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Store>()
        .init_resource::<Settings>()
        .init_resource::<Device>()
        .init_resource::<StoredSettings>()
        .init_resource::<Threads>()
        .init_resource::<Waker>()
        .add_plugins(system::plugin)
        .add_observer(complain_once)
        .add_systems(EachFrame, keep_settings.in_set(Phase::Sync));
}

fn keep_settings(
    settings: Res<Settings>,
    mut stored: ResMut<StoredSettings>,
    store: Res<Store>,
    mut commands: Commands,
) {
    if *settings != stored.0 {
        stored.0.clone_from(&settings);
        if let Err(error) = store.write_settings(&settings) {
            commands.trigger(StoreFailed(error));
        }
    }
}

fn complain_once(
    failed: On<StoreFailed>,
    mut has_complained: Local<bool>,
    mut notice: ResMut<Notice>,
) {
    if !*has_complained {
        *has_complained = true;
        let cause = failed.0.to_string();
        let cause = cause.lines().next().unwrap_or_default();
        notice.warn(format!(
            "Settings and unsaved work will not outlast this window. {cause}"
        ));
    }
}
