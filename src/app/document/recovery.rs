//! Keeping a copy of all unsaved work on disk, and taking it up after a crash.

use std::time::Duration;

use bevy::prelude::*;

use super::{Beside, Document, IfNothingIsLost, OwnProtocols, Stake, opening::document_of};
use crate::{
    app::{
        command::{Command, Mode},
        frame::{EachFrame, Egui, Elapsed, NextFrame, Phase},
        notice::Notice,
        offers::Offers,
        platform::{Settings, Store, StoreFailed},
        queue::{Queue, Request},
        ui::dialog::Prompt,
    },
    engine::Digest,
    opened::Opened,
};

/// A scene of more particles is copied only after a lull.
const COPIED_AT_ONCE: usize = 5000;
const LULL: Duration = Duration::from_secs(1);

/// Takes up abandoned work, if there is any, with no question.
#[derive(Event, Clone)]
pub(crate) struct Recover;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(obey)
        .add_observer(recover)
        .add_systems(EachFrame, (offer.in_set(Phase::Input), keep_copies.in_set(Phase::Sync)));
}

/// Another window may end at any time, so this looks whenever the user presses anything.
fn offer(store: Res<Store>, egui: Res<Egui>, mut offers: ResMut<Offers>) {
    let is_key = |event: &egui::Event| matches!(event, egui::Event::Key { .. });
    if egui.input(|input| input.pointer.any_pressed() || input.raw.events.iter().any(is_key)) {
        offers.allow([Command::Recover], store.has_abandoned_work());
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
    match store.recover(|source| Opened::read(source, None, &own.0)) {
        None => {}
        Some(Ok(opened)) => {
            let Some(recovered) = document_of(opened, &document, settings.budget()) else { return };
            queue.follow(Command::Mode(if recovered.run().is_some() { Mode::Run } else { Mode::Draw }));
            *document = recovered;
            let more =
                if store.has_abandoned_work() { " More is waiting under File, Recover unsaved work." } else { "" };
            notice.tell(format!("This is the work that was unsaved when the window last ended.{more}"));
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
}

fn keep_copies(
    document: Res<Document>,
    beside: Res<Beside>,
    mut store: ResMut<Store>,
    mut backlog: Local<Backlog>,
    elapsed: Res<Elapsed>,
    mut next_frame: ResMut<NextFrame>,
    mut commands: Commands,
) {
    let unsaved = [document.unsaved(), beside.unsaved(&document)].concat();
    let digests: Vec<_> = unsaved.iter().map(|unsaved| Digest::of(&unsaved.work())).collect();
    if document.editor().is_editing() || store.holds(&digests) || backlog.failed.as_ref() == Some(&digests) {
        backlog.overdue = Duration::ZERO;
    } else if document.shape().len() > COPIED_AT_ONCE && backlog.overdue < LULL {
        backlog.overdue += elapsed.0.min(LULL / 4);
        next_frame.at_latest(NextFrame::Soon);
    } else if let Err(error) = store.keep(&digests, |place| unsaved[place].text()) {
        backlog.failed = Some(digests);
        commands.trigger(StoreFailed(error));
    }
}
