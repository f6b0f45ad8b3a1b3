//! Answering a task: checking the program, and keeping it for the next visit.

use std::sync::Arc;

use bevy::prelude::*;

use super::Code;
use crate::{
    Seed,
    app::{
        command::{Command, Tab},
        document::{ProtocolFiles, Show},
        frame::{EachFrame, Phase},
        jobs::{JobKind, Jobs},
        notice::Notice,
        platform::{Store, StoreFailed},
        queue::{Queue, Request},
        study::{Found, code},
    },
    engine::Digest,
    observe::Algorithm,
    opened::Opened,
    task::{Task, Verdict},
};

#[derive(Event, Clone)]
pub(in crate::app) struct ShareTask(pub(in crate::app) Arc<Task>);

/// Comes once the task's starter is in the editor.
#[derive(Event, Clone)]
struct Resume(Arc<Task>);

/// With the [`code`] that it is about.
#[derive(Event, Clone)]
struct Checked(Digest, Box<Verdict>);

#[derive(Resource, Default)]
pub(super) struct LastCheck(Option<Checked>);

impl LastCheck {
    pub(super) fn of(&self, algorithm: &Algorithm) -> Option<&Verdict> {
        let Checked(checked, verdict) = self.0.as_ref()?;
        (*checked == code(algorithm)).then_some(verdict)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<LastCheck>()
        .add_observer(open)
        .add_observer(resume)
        .add_observer(take_verdict)
        .add_systems(EachFrame, keep_program.in_set(Phase::Sync));
}

pub(super) fn check(task: Arc<Task>, hand_in: Algorithm, jobs: &mut Jobs) {
    jobs.start(JobKind::Check, |progress| async move {
        let verdict = task.check(&hand_in, Seed(0), &progress).await;
        let verdict = verdict.ok_or("The check was cancelled.")?;
        Ok(Request::of(Checked(code(&hand_in), Box::new(verdict))))
    });
}

fn take_verdict(checked: On<Checked>, mut last: ResMut<LastCheck>, queue: Res<Queue>) {
    if let Some((case, failure)) = checked.1.failure.clone() {
        let words = format!("The check {} fails in this run.", failure.check);
        queue.follow(Found(Box::new(case), failure, words));
    }
    last.0 = Some(checked.clone());
    queue.follow(Command::Tab(Tab::Algorithm));
}

/// By the title alone, so that a lecturer can mend a task and its students lose nothing.
fn name_in_store(task: &Task) -> String {
    format!("task-{}.rhai", Digest::of(&task.title))
}

fn open(show: On<Show>, queue: Res<Queue>) {
    if let Opened::Task(task) = &show.opened {
        queue.follow(Command::Tab(Tab::Algorithm));
        queue.follow(Resume(Arc::clone(task)));
    }
}

fn resume(
    request: On<Resume>,
    mut files: ResMut<ProtocolFiles>,
    store: Res<Store>,
    mut notice: ResMut<Notice>,
    queue: Res<Queue>,
) {
    let task = &request.0;
    let kept = store.lasting(&name_in_store(task));
    // It may be out of the editor, behind a file with a mistake.
    if files.show(&task.program_name())
        && let Some(text) = kept.filter(|text| *text != task.starter)
    {
        files.resume(text);
        queue.follow(Code::Apply);
        notice.tell(
            "This is the program that you last typed for this task. Undo brings the starter back.",
        );
    }
}

/// Only typing counts. Looking at an older hand-in must not replace a newer program.
fn keep_program(
    files: Res<ProtocolFiles>,
    store: Res<Store>,
    mut last: Local<Option<(String, Digest)>>,
    mut commands: Commands,
) {
    let Some((file, task)) = files
        .shown()
        .and_then(|file| Some((file, file.task.as_ref()?)))
    else {
        return *last = None;
    };
    let now = (file.name.clone(), Digest::of(&file.text));
    let is_edited = last
        .replace(now.clone())
        .is_some_and(|last| last.0 == now.0 && last.1 != now.1);
    if is_edited
        && file.is_unsaved()
        && let Err(error) = store.keep_lasting(&name_in_store(task), &file.text)
    {
        commands.trigger(StoreFailed(error));
    }
}
