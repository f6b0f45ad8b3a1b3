//! Editing a protocol file beside the canvas: choosing one, applying an edit, and looking for a
//! failure.

mod answering;
mod highlight;
mod panel;
mod saving;
mod statement;
mod text_area;

pub(super) use answering::ShareTask;
use bevy::prelude::*;

use super::{
    command::{Command, Mode, Tab},
    document::{ProtocolFiles, ProtocolRecovered, Show},
    jobs::Jobs,
    notice::Notice,
    platform::Settings,
    playback::Player,
    queue::Queue,
    study::Search,
};
use crate::{language::shipped, opened::Opened, words::count};

#[derive(Event, Clone)]
pub(super) enum Code {
    /// An open file, an example, or the file of a built-in protocol, by its name.
    Choose(String),
    /// A file of one's own, under a name that is free.
    New,
    /// Runs the text in the editor to the step on show.
    Apply,
    /// The same, and then tries small shapes, or all that the file's task names.
    FindFailure,
    /// Lets the file's own checks count again.
    LeaveTask,
}

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((answering::plugin, panel::plugin, saving::plugin))
        .add_observer(carry_out)
        .add_observer(open)
        .add_observer(recover);
}

fn carry_out(
    request: On<Code>,
    mut files: ResMut<ProtocolFiles>,
    mut player: Player,
    settings: Res<Settings>,
    (mut jobs, mut notice): (Jobs, ResMut<Notice>),
    queue: Res<Queue>,
) {
    if let Code::New = *request {
        let name = files.free_name("mine");
        files.open(&name, shipped::NEW, None);
        return queue.follow(Code::Choose(name));
    } else if let Code::Choose(name) = &*request {
        let shipped = || shipped::find(name);
        let is_open = files.show(name) || shipped().is_some_and(|file| files.show(file.name()));
        if let Some((text, file)) = shipped::text(name).zip(shipped()).filter(|_| !is_open) {
            files.open(file.name(), text, None);
        }
        queue.follow(Command::Mode(Mode::Run));
        queue.follow(Command::Tab(Tab::Algorithm));
    }
    let Some(file) = files.shown_mut() else {
        return;
    };
    file.mistake = None;
    if let Code::LeaveTask = *request {
        file.task = None;
    }
    if !file.is_applied(&player.document) {
        let algorithm = match file.load() {
            Ok(algorithm) => algorithm,
            Err(mistake) => return file.mistake = Some(mistake),
        };
        if algorithm.name() == player.document.algorithm().name() {
            if let many @ 1.. = player.document.rerun_with(algorithm, settings.budget()) {
                notice.warn(format!(
                    "Left out: {} that set a field which no longer fits.",
                    count(many, "intervention")
                ));
            }
        } else {
            let schedule = player.document.schedule().clone();
            notice.part_with(player.document.run());
            player.document.restart(algorithm, schedule);
        }
    }
    if let Code::FindFailure = *request {
        let algorithm = player.document.algorithm().clone();
        match file.task.clone() {
            Some(task) => answering::check(task, algorithm, &mut jobs),
            None => queue.follow(Search::Failure),
        }
    }
}

fn open(show: On<Show>, mut files: ResMut<ProtocolFiles>, queue: Res<Queue>) {
    if let Opened::Protocol(name, text) = &show.opened {
        let task = files.shown().and_then(|file| file.task.clone());
        let file = files.open(name, text, show.path.as_deref());
        file.task = task;
        queue.follow(Code::Choose(file.name.clone()));
    }
}

fn recover(recovered: On<ProtocolRecovered>, mut files: ResMut<ProtocolFiles>, queue: Res<Queue>) {
    files.recover(&recovered.0);
    if let Some(file) = files.shown() {
        queue.follow(Code::Choose(file.name.clone()));
    }
}
