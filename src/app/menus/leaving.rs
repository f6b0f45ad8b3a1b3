//! Escape and Quit. Each must know of all that is under way.

use bevy::{ecs::system::SystemParam, prelude::*};

use crate::app::{
    coding::Code,
    command::Command,
    debugging::{Follow, Why},
    document::{Beside, IfNothingIsLost, ProtocolFiles, Stake},
    editing::{Brush, Edit},
    jobs::{CancelJob, Job, JobKind},
    notice::Notice,
    platform::Store,
    playback::{Go, Playback},
    queue::{Queue, Request},
    session::{Presenting, Select, Shown},
    study::Measured,
    teaching::Authoring,
    ui::dialog::Prompt,
};

#[derive(Event, Clone)]
struct Exit;

#[derive(SystemParam)]
struct UnderWay<'w> {
    brush: Res<'w, Brush>,
    playback: Res<'w, Playback>,
    shown: Shown<'w>,
    beside: Res<'w, Beside>,
    presenting: Res<'w, Presenting>,
    job: Res<'w, Job>,
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(escape)
        .add_observer(quit)
        .add_observer(exit);
}

/// Backs out of the most recent thing there is to back out of. A sweep or an export has too much to
/// lose.
fn escape(
    command: On<Command>,
    now: UnderWay,
    mut notice: ResMut<Notice>,
    mut why: ResMut<Why>,
    queue: Res<Queue>,
) {
    if *command != Command::Escape {
        return;
    }
    if now.brush.has_gesture() {
        queue.follow(Edit::DropGesture);
    } else if now.playback.heading().is_some()
        || now
            .shown
            .run()
            .is_some_and(|run| run.is_busy() || now.beside.run().is_some_and(|left| left.is_busy()))
    {
        queue.follow(Go::Pause);
    } else if now.presenting.0 {
        queue.follow(Command::Present);
    } else if notice.0.is_some() {
        notice.0 = None;
    } else if matches!(
        now.job.kind(),
        Some(
            JobKind::Trials | JobKind::Search | JobKind::Check | JobKind::Diff | JobKind::Simplify
        )
    ) {
        queue.follow(CancelJob);
    } else {
        why.forget();
        queue.follow(Follow::Stop);
        queue.follow(Select {
            cells: Vec::new(),
            adds: false,
        });
    }
}

fn quit(
    command: On<Command>,
    job: Res<Job>,
    measured: Res<Measured>,
    authoring: Res<Authoring>,
    files: Res<ProtocolFiles>,
    queue: Res<Queue>,
) {
    if *command != Command::Quit {
        return;
    }
    let quit = Request::of(IfNothingIsLost(Stake::Both, Request::of(Exit)));
    let quit = if authoring.is_unsaved() {
        let question = Prompt::question(
            "Quit now?",
            "Your lesson has changes that are in no file yet.",
        );
        Request::of(
            question
                .answer("Show it", Request::of(Command::EditLesson))
                .answer("Quit anyway", quit),
        )
    } else {
        quit
    };
    let quit = files.unsaved().fold(quit, |quit, file| {
        let question = Prompt::question(
            "Quit now?",
            format!(
                "The protocol “{}” has changes that are in no file yet.",
                file.name
            ),
        );
        Request::of(
            question
                .answer("Show it", Request::of(Code::Choose(file.name.clone())))
                .answer("Quit anyway", quit),
        )
    });
    let question = match job.kind() {
        Some(kind @ (JobKind::Sweep | JobKind::Export)) => Prompt::question(
            "Quit now?",
            format!(
                "{} is still under way, and would be cut short.",
                kind.label()
            ),
        ),
        _ if measured.is_unsaved() => {
            Prompt::question("Quit now?", "The last measurements are in no file yet.")
                .answer("Show them", Request::of(Command::Sweep))
        }
        _ => return queue.follow_with(quit),
    };
    queue.follow(question.answer("Quit anyway", quit));
}

fn exit(_: On<Exit>, mut store: ResMut<Store>, mut exit: MessageWriter<AppExit>) {
    store.close();
    exit.write(AppExit::Success);
}
