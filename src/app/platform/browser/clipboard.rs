//! The browser's clipboard.

use bevy::prelude::*;

use crate::{
    app::{
        command::Command,
        frame::{EachFrame, Phase},
        notice::News,
        platform::{CopyText, Pasted},
        queue::Queue,
    },
    page,
};

/// The news for when the browser has taken the text. If it refuses, the page shows the text to copy
/// by hand.
#[derive(Resource, Default)]
struct Copying(String);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Copying>()
        .add_observer(copy)
        .add_observer(paste)
        .add_systems(EachFrame, take_answers.in_set(Phase::Input));
}

fn copy(request: On<CopyText>, mut copying: ResMut<Copying>) {
    copying.0.clone_from(&request.news);
    page::copy(&request.text);
}

fn paste(command: On<Command>) {
    if *command == Command::Paste {
        page::paste();
    }
}

fn take_answers(copying: Res<Copying>, queue: Res<Queue>) {
    if page::take_copied() {
        queue.follow(News::plain(&copying.0));
    }
    if let Some(text) = page::take_pasted() {
        queue.follow(Pasted(text));
    }
    if page::take_refused_paste() {
        queue.follow(News::warning(
            "The browser does not let a button read the clipboard. Paste with the keyboard.",
        ));
    }
}
