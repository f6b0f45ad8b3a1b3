//! What a screen reader is told without being asked. A text is announced whenever it changes.

use std::collections::BTreeMap;

use bevy::prelude::*;
use egui::{
    Context, Id,
    accesskit::{Live, Role},
};

use crate::app::frame::{EachFrame, Egui, Part};

/// Each has one text at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Channel {
    Dialog,
    News,
    Lesson,
    Verdict,
    Caption,
    Term,
    Cursor,
}

/// All that the last frame said.
#[derive(Resource, Clone, Default)]
pub(crate) struct Speech(pub(crate) BTreeMap<Channel, String>);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Speech>()
        .add_systems(EachFrame, publish.in_set(Part::End));
}

pub(crate) fn say(context: &Context, channel: Channel, text: impl Into<String>) {
    context.data_mut(|data| {
        data.get_temp_mut_or_default::<Speech>(Id::NULL)
            .0
            .insert(channel, text.into())
    });
}

fn publish(egui: Res<Egui>, mut speech: ResMut<Speech>) {
    *speech = egui
        .data_mut(|data| data.remove_temp(Id::NULL))
        .unwrap_or_default();
    for (channel, text) in &speech.0 {
        egui.accesskit_node_builder(Id::new(channel), |node| {
            node.set_role(Role::Status);
            node.set_live(Live::Polite);
            node.set_label(text.trim());
        });
    }
}
