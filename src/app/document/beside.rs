//! The half of the side-by-side view that the user is not at work in. It is a whole document too, so
//! swapping loses nothing.

use std::path::PathBuf;

use bevy::prelude::*;

use super::{
    ChooseFile, Document, IfNothingIsLost, OwnProtocols, Stake, opening::document_from,
    value::Unsaved,
};
use crate::{
    app::{
        command::Command,
        notice::Notice,
        platform::Settings,
        queue::{Queue, Request},
        ui::dialog::Prompt,
    },
    files::FileError,
    history::Timeline,
    opened::{Opened, link_in_file},
    showing::BesideRole,
};

#[derive(Resource, Default)]
pub(crate) struct Beside {
    /// It always has a run.
    pub(crate) document: Option<Document>,
    pub(crate) role: BesideRole,
    /// It is on the left, unless the user has turned to that half.
    pub(crate) is_right: bool,
}

impl Beside {
    pub(crate) fn of(run: Timeline, role: BesideRole) -> Self {
        Self {
            document: Some(Document::of_run(run).given()),
            role,
            is_right: false,
        }
    }

    pub(crate) fn run(&self) -> Option<&Timeline> {
        self.document.as_ref()?.run()
    }

    /// Unless it is only an earlier step of the run on the right.
    pub(crate) fn other_run(&self) -> Option<&Timeline> {
        self.run().filter(|_| self.role != BesideRole::Before)
    }

    pub(crate) fn run_mut(&mut self) -> Option<&mut Timeline> {
        self.document.as_mut()?.run_mut()
    }

    /// What is in no file, and not in the document on the right either.
    pub(crate) fn unsaved(&self, right: &Document) -> Vec<Unsaved<'_>> {
        let Some(left) = &self.document else {
            return Vec::new();
        };
        let is_elsewhere = |work| left.is_kept(work) || right.is_kept(work) || right.has_held(work);
        left.unsaved()
            .into_iter()
            .filter(|unsaved| !is_elsewhere(unsaved.work()))
            .collect()
    }
}

/// With no question. A lesson needs none, since its left is given or is a copy of the right.
#[derive(Event, Clone)]
pub(crate) struct CloseBeside;

/// Goes on with a request that replaces the left half, once nothing in that would be lost.
#[derive(Event, Clone)]
pub(crate) struct ReplaceBeside(pub(crate) Request);

/// Makes the other half the one that the panels and the timeline are about. Both stay where they are.
#[derive(Event, Clone)]
pub(crate) struct TurnToOtherHalf;

#[derive(Event, Clone)]
struct OpenBeside(PathBuf);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Beside>()
        .add_observer(obey)
        .add_observer(open)
        .add_observer(close)
        .add_observer(replace)
        .add_observer(turn);
}

fn replace(request: On<ReplaceBeside>, beside: Res<Beside>, queue: Res<Queue>) {
    if beside.is_right {
        queue.follow(TurnToOtherHalf);
    }
    queue.follow(IfNothingIsLost(Stake::Beside, request.0.clone()));
}

fn turn(
    _: On<TurnToOtherHalf>,
    mut document: ResMut<Document>,
    mut beside: ResMut<Beside>,
    (settings, own): (Res<Settings>, Res<OwnProtocols>),
) {
    if let Some(other) = &mut beside.document {
        other.keep_apart_from(document.algorithm(), &own.0, settings.budget());
        std::mem::swap(other, &mut document);
        beside.is_right ^= true;
        if beside.role == BesideRole::Twins {
            beside.role = BesideRole::InStep;
        }
    }
}

fn close(_: On<CloseBeside>, mut beside: ResMut<Beside>, queue: Res<Queue>) {
    if beside.document.is_some() {
        *beside = Beside::default();
        queue.follow(Command::Fit);
    }
}

fn obey(
    command: On<Command>,
    mut document: ResMut<Document>,
    mut beside: ResMut<Beside>,
    (settings, own): (Res<Settings>, Res<OwnProtocols>),
    mut notice: ResMut<Notice>,
    queue: Res<Queue>,
) {
    match (*command, &mut beside.document) {
        (Command::PinBeside, Some(_)) => queue.follow(ReplaceBeside(Request::of(CloseBeside))),
        (Command::PinBeside, None) => {
            *beside = Beside {
                document: document.copy_of_run(settings.budget()),
                ..default()
            };
            notice.tell(
                "This run is pinned on the left. Change the protocol, schedule or scene \
                 for the right.",
            );
            queue.follow(Command::Fit);
        }
        (Command::OpenBeside, _) => {
            queue.follow(ChooseFile::to_open(move |path| {
                Request::of(ReplaceBeside(Request::of(OpenBeside(path))))
            }));
        }
        (Command::SwapSides, Some(left)) => {
            left.keep_apart_from(document.algorithm(), &own.0, settings.budget());
            std::mem::swap(left, &mut document);
            beside.role = if beside.role.is_frozen() {
                BesideRole::Frozen
            } else {
                BesideRole::InStep
            };
        }
        _ => {}
    }
}

fn open(
    request: On<OpenBeside>,
    document: Res<Document>,
    mut beside: ResMut<Beside>,
    own: Res<OwnProtocols>,
    settings: Res<Settings>,
    queue: Res<Queue>,
) {
    let read = |path: &PathBuf| {
        // A file that holds a link is not the run's own, and must never be saved over.
        let home = (path.is_file() && link_in_file(path).is_none()).then_some(path.as_path());
        let left = document_from(
            &Opened::find(path, &own.0)?,
            home,
            &document,
            settings.budget(),
        );
        let mut left = left.ok_or_else(|| {
            FileError::new(path.display(), "this is a lesson, not a scene or a run")
        })?;
        left.start_run(settings.budget());
        match (left.run(), left.objection()) {
            (None, Some(objection)) => Err(FileError::new(path.display(), objection)),
            _ => Ok(left),
        }
    };
    match read(&request.0) {
        Ok(left) => {
            *beside = Beside {
                document: Some(left),
                ..default()
            };
            queue.follow(Command::Fit);
        }
        Err(error) => queue.follow(Prompt::error("This cannot be opened", error)),
    }
}
