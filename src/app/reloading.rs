//! Keeping the user's place, so that a page that is reloaded goes on where it was.
//!
//! Unsaved work has copies of its own. So if a place is too large to keep, or cannot be read, only
//! the place is lost.

use std::time::Duration;

use bevy::{ecs::system::SystemParam, prelude::*};
use serde::{Deserialize, Serialize};

use super::{
    canvas::{Camera, Stage},
    command::{Command, Tab},
    document::{
        Beside, Document, OwnProtocols, ProtocolFiles, Recover, RecoveryCopy, Savedness, is_copy_of,
    },
    frame::{EachFrame, Egui, Elapsed, MayBeLastFrame, NextFrame, Part},
    links,
    notice::Notice,
    platform::Store,
    playback::Playback,
    queue::{Acted, Queue},
    session::Presenting,
    showing::{OnShow, PutOnShow},
    teaching::{Authoring, KeptDraft},
    ui::{
        dialog::Dialog,
        typing::{self, Typing},
    },
};
use crate::{
    files::{FileError, Source, ron_text, ron_writing},
    showing::Showing,
};

const VERSION: u32 = 1;
const NAME: &str = "The page's place";
/// A tab's storage holds about five million letters, and the copies of unsaved work come first.
const MAX_LETTERS: usize = 1_500_000;
const MAX_PARTICLES: usize = 50_000;
/// A longer place takes too long to write in every frame, and waits for a lull. So does any place
/// during play.
const KEPT_AT_ONCE: usize = 60_000;
const LULL: Duration = Duration::from_millis(600);

#[derive(Event, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Place {
    version: u32,
    showing: Showing,
    saved: Savedness,
    left_saved: Option<Savedness>,
    /// A link has the zoom only to the nearest cell, and that would shift a drawing under its
    /// author's hand.
    camera: Option<Camera>,
    tab: Tab,
    presenting: bool,
    lesson: Option<KeptDraft>,
    typing: Option<Typing>,
    /// The name of the protocol file in the editor.
    #[serde(default)]
    edited: Option<String>,
}

/// The place as text, for the page to store. It is empty if there is none.
#[derive(Resource, Default, PartialEq)]
pub(super) struct KeptPlace(pub(super) String);

/// Goes back to the place that a page had kept.
#[derive(Event, Clone)]
pub(super) struct Reloaded(pub(super) String);

#[derive(SystemParam)]
struct Whereabouts<'w> {
    on_show: OnShow<'w>,
    stage: Res<'w, Stage>,
    tab: Res<'w, Tab>,
    presenting: Res<'w, Presenting>,
    authoring: Res<'w, Authoring>,
    dialog: Res<'w, Dialog>,
    files: Res<'w, ProtocolFiles>,
    egui: Res<'w, Egui>,
}

impl Whereabouts<'_> {
    /// `None` if it is too large.
    fn text(&self) -> Option<String> {
        let (document, left) = (
            &self.on_show.shown.document,
            self.on_show.beside.document.as_ref(),
        );
        if document.shape().len() + left.map_or(0, |left| left.shape().len()) > MAX_PARTICLES {
            return None;
        }
        let place = Place {
            version: VERSION,
            showing: self.on_show.showing(),
            saved: document.savedness(),
            left_saved: left.map(Document::savedness),
            camera: self.stage.main.camera(),
            tab: *self.tab,
            presenting: self.presenting.0,
            lesson: self.authoring.keep(&self.dialog),
            typing: Typing::now(&self.egui),
            edited: self.files.shown().map(|file| file.name.clone()),
        };
        Some(ron_writing::inline(&place)).filter(|text| text.len() <= MAX_LETTERS)
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<KeptPlace>()
        .add_observer(go_back)
        .add_observer(resume_panels)
        .add_observer(resume_work)
        .add_observer(|_: On<Acted>, egui: Res<Egui>| typing::stop_waiting(&egui))
        .add_systems(EachFrame, keep.in_set(Part::End));
}

/// How far the kept place is behind.
#[derive(Default)]
struct Backlog {
    overdue: Duration,
    is_dear: bool,
}

fn keep(
    now: Whereabouts,
    (playback, elapsed, is_last): (Res<Playback>, Res<Elapsed>, Res<MayBeLastFrame>),
    mut backlog: Local<Backlog>,
    mut kept: ResMut<KeptPlace>,
    mut next_frame: ResMut<NextFrame>,
) {
    if now.on_show.shown.document.editor().is_editing() {
        return;
    }
    backlog.overdue += elapsed.0.min(LULL / 2);
    if (backlog.is_dear || playback.heading().is_some()) && backlog.overdue < LULL && !is_last.0 {
        return next_frame.at_latest(NextFrame::Soon);
    }
    let text = now.text();
    *backlog = Backlog {
        overdue: Duration::ZERO,
        is_dear: text.as_ref().is_none_or(|text| text.len() > KEPT_AT_ONCE),
    };
    kept.set_if_neq(KeptPlace(text.unwrap_or_default()));
}

fn go_back(reloaded: On<Reloaded>, own: Res<OwnProtocols>, queue: Res<Queue>) {
    let read = || -> Result<_, FileError> {
        let place: Place = ron_text::parse(&Source::decode(NAME, reloaded.0.as_bytes())?, VERSION)?;
        Ok((place.showing.clone().unpack(NAME, &own.0)?, place))
    };
    let Ok((unpacked, place)) = read() else {
        return queue.follow(Recover);
    };
    queue.follow(PutOnShow(unpacked));
    queue.follow(place);
}

fn resume_panels(
    place: On<Place>,
    (mut tab, mut presenting): (ResMut<Tab>, ResMut<Presenting>),
    mut stage: ResMut<Stage>,
    egui: Res<Egui>,
    queue: Res<Queue>,
) {
    if let Some(camera) = place.camera {
        stage.main.take_camera(camera);
    }
    (*tab, presenting.0) = (place.tab, place.presenting);
    if let Some(typing) = place.typing.clone() {
        if typing.field == links::SITE {
            queue.follow(Command::CopyLink);
        }
        typing.resume(&egui);
    }
}

/// What was unsaved is unsaved again, and its copies are this window's own once more.
fn resume_work(
    place: On<Place>,
    (mut document, mut beside): (ResMut<Document>, ResMut<Beside>),
    (mut authoring, mut dialog): (ResMut<Authoring>, ResMut<Dialog>),
    (mut store, own, mut files): (ResMut<Store>, Res<OwnProtocols>, ResMut<ProtocolFiles>),
    mut notice: ResMut<Notice>,
) {
    document.take_as(place.saved);
    if let Some((left, saved)) = beside.document.as_mut().zip(place.left_saved) {
        left.take_as(saved);
    }
    if let Some(Err(error)) = place
        .lesson
        .as_ref()
        .map(|kept| authoring.resume(kept, &mut dialog))
    {
        notice.warn(error.to_string());
    }
    let documents: Vec<_> = [&*document].into_iter().chain(&beside.document).collect();
    let is_back = |source: &Source| is_copy_of(source, &documents, authoring.draft(), &own.0);
    while store.recover(is_back, |_| Ok(())).is_some() {}
    let is_protocol = |source: &Source| RecoveryCopy::read(source).is_ok();
    while let Some(Ok(copy)) = store.recover(is_protocol, RecoveryCopy::read) {
        files.recover(&copy);
    }
    files.show(
        place
            .edited
            .as_deref()
            .unwrap_or(document.algorithm().name()),
    );
    if store.has_abandoned_work() {
        notice.tell("Earlier unsaved work is waiting under File, Recover unsaved work.");
    }
}
