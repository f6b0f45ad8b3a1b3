//! The document, and all that keeps it from being lost.

mod beside;
mod guard;
mod known_files;
mod opening;
mod protocol_files;
mod recovery;
mod saving;
mod serial;
mod value;
mod warnings;

pub(super) use beside::{Beside, CloseBeside, ReplaceBeside, TurnToOtherHalf};
use bevy::prelude::*;
pub(super) use guard::{IfNothingIsLost, Recheck, Stake};
pub(super) use opening::{OpenFile, OwnProtocols, Show, document_from};
pub(super) use protocol_files::{ProtocolFile, ProtocolFiles};
pub(super) use recovery::{LessonRecovered, ProtocolRecovered, Recover, UnsavedLesson};
pub(super) use saving::SaveTakesProtocol;
pub(super) use serial::Serial;
pub(super) use value::Document;
pub(super) use warnings::warning_of;
#[cfg(any(test, target_family = "wasm"))]
pub(super) use {protocol_files::RecoveryCopy, recovery::is_copy_of, value::savedness::Savedness};

use super::frame::{Settle, Settling};
pub(super) use super::platform::ChooseFile;
pub(super) use crate::showing::BesideRole;

/// Another document is on show.
#[derive(Event)]
pub(super) struct DocumentChanged;

/// The document's timeline has been replaced, or has ended.
#[derive(Event)]
pub(super) struct RunChanged;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Document>()
        .add_plugins((
            beside::plugin,
            guard::plugin,
            opening::plugin,
            protocol_files::plugin,
            recovery::plugin,
            saving::plugin,
            warnings::plugin,
        ))
        .add_systems(Settle, announce.in_set(Settling::Announce));
}

fn announce(
    mut document: ResMut<Document>,
    mut last_document: Local<Option<Serial>>,
    mut last_timeline: Local<Option<Serial>>,
    mut commands: Commands,
) {
    document.editor_mut().recount();
    if *last_document != Some(document.serial()) {
        *last_document = Some(document.serial());
        commands.trigger(DocumentChanged);
    }
    if *last_timeline != Some(document.timeline_serial()) {
        *last_timeline = Some(document.timeline_serial());
        commands.trigger(RunChanged);
    }
}
