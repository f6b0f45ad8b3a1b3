//! The desktop's clipboard.

use bevy::prelude::*;
use bevy_egui::EguiClipboard;

use crate::app::{
    command::Command,
    notice::News,
    platform::{CopyText, Pasted},
    queue::Queue,
};

/// What was last copied here, for where the system has no clipboard.
#[derive(Resource, Default)]
pub(crate) struct Copied(pub(crate) Option<String>);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Copied>()
        .add_observer(copy)
        .add_observer(paste);
}

fn copy(
    request: On<CopyText>,
    system: Option<ResMut<EguiClipboard>>,
    mut copied: ResMut<Copied>,
    queue: Res<Queue>,
) {
    if let Some(mut system) = system {
        system.set_text(&request.text);
    }
    copied.0 = Some(request.text.clone());
    queue.follow(News::plain(&request.news));
}

fn paste(
    command: On<Command>,
    system: Option<ResMut<EguiClipboard>>,
    copied: Res<Copied>,
    queue: Res<Queue>,
) {
    if *command == Command::Paste {
        let text = system
            .and_then(|mut system| system.get_text())
            .filter(|text| !text.is_empty());
        queue.follow(Pasted(
            text.or_else(|| copied.0.clone()).unwrap_or_default(),
        ));
    }
}
