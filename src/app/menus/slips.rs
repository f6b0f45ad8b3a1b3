//! A key may be pressed by mistake, so one that has changed the scene or the run says so.

use bevy::prelude::*;

use crate::{
    app::{
        command::Command,
        document::Document,
        notice::{News, Notice},
        queue::Queue,
    },
    engine::Digest,
};

/// A command that has come by its key.
#[derive(Event, Clone)]
pub(super) struct Pressed(pub(super) Command);

/// How things stood before it was carried out.
#[derive(Event, Clone)]
struct Before {
    command: Command,
    depth: usize,
    scene: Digest,
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(carry_out).add_observer(tell);
}

fn carry_out(pressed: On<Pressed>, document: Res<Document>, queue: Res<Queue>) {
    let Pressed(command) = *pressed;
    queue.ask(command);
    // What these do is all that they are for, or is a lesson's doing.
    if !matches!(
        command,
        Command::Redo
            | Command::Place
            | Command::Page(_)
            | Command::ReturnToStop
            | Command::Mode(_)
            | Command::SwapSides
    ) {
        queue.follow(Before {
            command,
            depth: document.editor().depth(),
            scene: document.scene_digest(),
        });
    }
}

fn tell(before: On<Before>, document: Res<Document>, mut notice: ResMut<Notice>) {
    if document.editor().depth() > before.depth {
        let what = if document.scene_digest() == before.scene {
            "run"
        } else {
            "scene"
        };
        let words = format!("“{}” has changed the {what}.", before.command.entry().label);
        notice.0.get_or_insert(News::plain(words)).offers_undo = true;
    }
}
