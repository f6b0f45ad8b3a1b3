//! Saving a protocol file, and taking up what another program has written to it.

use std::{path::PathBuf, time::Duration};

use bevy::prelude::*;

use super::Code;
use crate::{
    app::{
        command::{Command, Tab},
        document::{ChooseFile, ProtocolFile, ProtocolFiles, SaveTakesProtocol},
        frame::{EachFrame, Elapsed, NextFrame, Phase},
        notice::Notice,
        platform::{IS_BROWSER, Settings},
        queue::{Queue, Request},
        session::Shown,
        ui::dialog::Prompt,
    },
    engine::Digest,
    files::{self, Source},
    language,
};

const BETWEEN_LOOKS: Duration = Duration::from_millis(400);

#[derive(Event, Clone)]
pub(super) enum SaveProtocol {
    /// To its own file, if it has one that nobody else has changed.
    Usual,
    As,
    To(PathBuf),
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(obey)
        .add_observer(save)
        .add_systems(EachFrame, (claim_save, watch).in_set(Phase::Sync));
}

fn claim_save(
    shown: Shown,
    tab: Res<Tab>,
    files: Res<ProtocolFiles>,
    mut takes: ResMut<SaveTakesProtocol>,
) {
    // A student who saves twice must not be handed the scene the second time.
    let is_meant =
        |file: &ProtocolFile| file.task.is_some() || (*tab == Tab::Algorithm && file.is_unsaved());
    takes.0 = shown.run().is_some() && files.shown().is_some_and(is_meant);
}

fn obey(command: On<Command>, takes: Res<SaveTakesProtocol>, queue: Res<Queue>) {
    if *command == Command::Save && takes.0 {
        queue.follow(SaveProtocol::Usual);
    }
}

/// `None` if it is gone, or cannot be read.
fn on_disk(path: &std::path::Path) -> Option<String> {
    let is_small = path
        .metadata()
        .is_ok_and(|file| file.is_file() && file.len() <= 4 * language::limits::FILE_BYTES as u64);
    Some(is_small.then(|| Source::read(path))?.ok()?.text)
}

fn save(
    request: On<SaveProtocol>,
    mut files: ResMut<ProtocolFiles>,
    mut settings: ResMut<Settings>,
    mut notice: ResMut<Notice>,
    queue: Res<Queue>,
) {
    let Some(file) = files.shown_mut() else {
        return;
    };
    let save_as = || Request::of(SaveProtocol::As);
    match (&*request, &file.path) {
        (SaveProtocol::Usual, Some(path)) => {
            let write = SaveProtocol::To(path.clone());
            if on_disk(path).is_none_or(|text| file.kept == Some(Digest::of(&text))) {
                return queue.follow(write);
            }
            let name = path.file_name().unwrap_or_default().display();
            let text =
                format!("Another program has changed {name}. Replacing it loses those changes.");
            queue.follow(
                Prompt::question("Replace the file?", text)
                    .answer("Save as…", save_as())
                    .answer("Replace", Request::of(write)),
            );
        }
        (SaveProtocol::Usual | SaveProtocol::As, _) => {
            let choice = ChooseFile::to_save("Save the protocol", ".rhai", |path| {
                Request::of(SaveProtocol::To(path))
            });
            queue.follow(choice.named_after(&file.name));
        }
        (SaveProtocol::To(path), _) => match files::save(path, file.text.as_bytes()) {
            Ok(()) => {
                (file.path, file.kept) = (Some(path.clone()), Some(Digest::of(&file.text)));
                settings.remember(path);
                notice.tell(format!("Saved {}.", path.display()));
            }
            Err(error) => queue
                .follow(Prompt::error("This cannot be saved", error).answer("Save as…", save_as())),
        },
    }
}

#[derive(Default)]
struct Watched {
    since_last_look: Duration,
    /// The text on disk that the user has last been warned of.
    warned: Option<Digest>,
}

fn watch(
    mut files: ResMut<ProtocolFiles>,
    (mut watched, elapsed): (Local<Watched>, Res<Elapsed>),
    mut next_frame: ResMut<NextFrame>,
    mut notice: ResMut<Notice>,
    queue: Res<Queue>,
) {
    let Some(file) = files.shown_mut().filter(|_| !IS_BROWSER) else {
        return;
    };
    let Some(path) = &file.path else { return };
    next_frame.at_latest(NextFrame::Later);
    watched.since_last_look += elapsed.0;
    if watched.since_last_look < BETWEEN_LOOKS {
        return;
    }
    watched.since_last_look = Duration::ZERO;
    // An editor that saves may leave the file empty for a moment.
    let Some(text) = on_disk(path).filter(|text| !text.is_empty()) else {
        return;
    };
    let digest = Some(Digest::of(&text));
    if digest == file.kept {
        return;
    }
    if !file.is_unsaved() || text == file.text {
        (file.text, file.kept) = (text, digest);
        queue.follow(Code::Apply);
        next_frame.at_latest(NextFrame::Now);
    } else if std::mem::replace(&mut watched.warned, digest) != digest {
        notice.warn(format!(
            "Another program has changed {}. Your unsaved text stays here.",
            path.display()
        ));
    }
}
