//! Keeping a copy of all unsaved work on disk, and taking it up after a crash.

use std::time::Duration;

use bevy::prelude::*;

use super::{
    Beside, Document, IfNothingIsLost, OwnProtocols, ProtocolFiles, Stake, opening::document_of,
    protocol_files::RecoveryCopy,
};
use crate::{
    app::{
        availability::Availability,
        command::{Command, Mode},
        frame::{EachFrame, Egui, Elapsed, MayBeLastFrame, NextFrame, Phase},
        notice::Notice,
        platform::{Settings, Store, StoreFailed},
        queue::{Queue, Request},
        ui::dialog::Prompt,
    },
    engine::Digest,
    files::{FileError, Source},
    lesson::Draft,
    observe::Algorithm,
    opened::Opened,
    scene::formats::has_field,
};

/// A scene of more particles is copied only after a lull.
const COPIED_AT_ONCE: usize = 5000;
const LULL: Duration = Duration::from_secs(1);

/// Takes up abandoned work, if there is any, with no question.
#[derive(Event, Clone)]
pub(crate) struct Recover;

/// The lesson that is being built, while it is in no file.
#[derive(Resource, Default)]
pub(crate) struct UnsavedLesson(pub(crate) Option<Draft>);

#[derive(Event, Clone)]
pub(crate) struct LessonRecovered(pub(crate) Draft);

#[derive(Event, Clone)]
pub(crate) struct ProtocolRecovered(pub(crate) RecoveryCopy);

enum Work {
    Protocol(RecoveryCopy),
    Document(Opened),
    Lesson(Draft),
}

impl Work {
    fn read(source: &Source, own: &[Algorithm]) -> Result<Self, FileError> {
        if has_field(source, "stops") {
            Draft::read_unchecked(source).map(Self::Lesson)
        } else if has_field(source, "text") {
            RecoveryCopy::read(source).map(Self::Protocol)
        } else {
            Opened::read(source, None, own).map(Self::Document)
        }
    }
}

/// Whether a copy of unsaved work holds nothing but one of these documents, or this lesson.
#[cfg(any(test, target_family = "wasm"))]
pub(crate) fn is_copy_of(
    source: &Source,
    documents: &[&Document],
    lesson: &Draft,
    own: &[Algorithm],
) -> bool {
    match Work::read(source, own) {
        Ok(Work::Lesson(draft)) => draft == *lesson,
        Ok(Work::Document(opened)) => {
            document_of(opened, &Document::default(), 0).is_some_and(|copy| {
                documents
                    .iter()
                    .any(|document| document.work().covers(copy.work()))
            })
        }
        Ok(Work::Protocol(_)) | Err(_) => false,
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<UnsavedLesson>()
        .add_observer(obey)
        .add_observer(recover)
        .add_systems(
            EachFrame,
            (
                update_availability.in_set(Phase::Input),
                keep_copies.in_set(Phase::Sync),
            ),
        );
}

/// Another window may end at any time, so this looks whenever the user presses anything.
fn update_availability(store: Res<Store>, egui: Res<Egui>, mut availability: ResMut<Availability>) {
    let is_key = |event: &egui::Event| matches!(event, egui::Event::Key { .. });
    if egui.input(|input| input.pointer.any_pressed() || input.raw.events.iter().any(is_key)) {
        availability.allow([Command::Recover], store.has_abandoned_work());
    }
}

fn obey(command: On<Command>, queue: Res<Queue>) {
    if *command == Command::Recover {
        queue.follow(IfNothingIsLost(Stake::Document, Request::of(Recover)));
    }
}

fn recover(
    _: On<Recover>,
    mut store: ResMut<Store>,
    mut document: ResMut<Document>,
    own: Res<OwnProtocols>,
    settings: Res<Settings>,
    mut notice: ResMut<Notice>,
    queue: Res<Queue>,
) {
    match store.recover(|_| true, |source| Work::read(source, &own.0)) {
        None => {}
        // It replaces no document, so the next piece of work can come back with it.
        Some(Ok(Work::Lesson(draft))) => {
            notice.tell("This is the lesson that was unsaved when the window last ended.");
            queue.follow(LessonRecovered(draft));
            queue.follow(Recover);
        }
        Some(Ok(Work::Protocol(copy))) => {
            notice.tell("This is the protocol that was unsaved when the window last ended.");
            // The scene first, so that the protocol then runs on it.
            queue.follow(Recover);
            queue.follow(ProtocolRecovered(copy));
        }
        Some(Ok(Work::Document(opened))) => {
            let Some(recovered) = document_of(opened, &document, settings.budget()) else {
                return;
            };
            queue.follow(Command::Mode(if recovered.run().is_some() {
                Mode::Run
            } else {
                Mode::Draw
            }));
            *document = recovered;
            let more = if store.has_abandoned_work() {
                " More is waiting under File, Recover unsaved work."
            } else {
                ""
            };
            notice.tell(format!(
                "This is the work that was unsaved when the window last ended.{more}"
            ));
        }
        Some(Err(error)) => {
            let text = format!("{error}\nThe file is kept, with the ending .unreadable.");
            queue.follow(Prompt::error("Unsaved work cannot be recovered", text));
        }
    }
}

/// How far the copies are behind.
#[derive(Default)]
struct Backlog {
    overdue: Duration,
    /// What could not be written, and is not tried again.
    failed: Option<Vec<Digest>>,
    /// The unsaved lesson as a file, which is too dear to make in every frame.
    lesson: Option<(Digest, String)>,
}

fn keep_copies(
    document: Res<Document>,
    (beside, lesson, files): (Res<Beside>, Res<UnsavedLesson>, Res<ProtocolFiles>),
    mut store: ResMut<Store>,
    mut backlog: Local<Backlog>,
    (elapsed, is_last): (Res<Elapsed>, Res<MayBeLastFrame>),
    mut next_frame: ResMut<NextFrame>,
    mut commands: Commands,
) {
    let unsaved = [document.unsaved(), beside.unsaved(&document)].concat();
    if lesson.is_changed() {
        backlog.lesson = lesson
            .0
            .as_ref()
            .map(Draft::to_ron)
            .map(|text| (Digest::of(&text), text));
    }
    let Backlog {
        overdue,
        failed,
        lesson,
    } = &mut *backlog;
    let files: Vec<_> = files.unsaved().collect();
    let others = unsaved.iter().map(|unsaved| Digest::of(&unsaved.work()));
    let digests: Vec<_> = lesson
        .iter()
        .map(|&(digest, _)| digest)
        .chain(others)
        .chain(
            files
                .iter()
                .map(|file| Digest::of(&(&file.name, &file.text))),
        )
        .collect();
    let text = |place: usize| match &*lesson {
        Some((_, text)) if place == 0 => text.clone(),
        _ => {
            let place = place - usize::from(lesson.is_some());
            unsaved.get(place).map_or_else(
                || files[place - unsaved.len()].to_copy(),
                |work| work.text(),
            )
        }
    };
    if document.editor().is_editing() || store.holds(&digests) || failed.as_ref() == Some(&digests)
    {
        *overdue = Duration::ZERO;
    } else if document.shape().len() > COPIED_AT_ONCE && *overdue < LULL && !is_last.0 {
        *overdue += elapsed.0.min(LULL / 4);
        next_frame.at_latest(NextFrame::Soon);
    } else if let Err(error) = store.keep(&digests, text) {
        *failed = Some(digests);
        commands.trigger(StoreFailed(error));
    }
}
