//! How the user is looking at the document: the mode, the tab, the overlays and the selection.

mod selection;

use std::sync::Arc;

use bevy::{ecs::system::SystemParam, prelude::*};

use super::{
    availability::Availability,
    command::{Command, Heading, Mode, Tab, after},
    document::{Beside, Document},
    entries::TABS,
    frame::{Settle, Settling},
    platform::{Device, Settings},
};
use crate::{
    engine::Digest,
    figure::{Look, Overlay, Subject, Theme},
    grid::Chirality,
    history::Timeline,
    observe::Remark,
};

pub(super) use selection::{Reveal, Select, Selection};

#[derive(Resource, Default)]
pub(super) struct Presenting(pub(super) bool);

/// A presentation has the selected particle's state beside its canvas.
#[derive(Resource, Default)]
pub(super) struct StateOnSlide(pub(super) bool);

/// The user is the scheduler: enabled particles are marked, and a click activates one.
#[derive(Resource, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Scheduling {
    #[default]
    Off,
    OneByOne,
    /// Clicks select particles, for one step.
    Gathering,
}

/// It is part of another page, which has room only for the canvas, the caption and the timeline.
#[derive(Resource, Default)]
pub(super) struct Embedded(pub(super) bool);

#[derive(Resource, Default)]
pub(super) struct ChosenLook {
    pub(super) look: Look,
    /// A lesson has set it, so it is not kept in the settings.
    pub(super) is_lent: bool,
}

/// The remark of the story that is on show.
#[derive(Resource, Default)]
pub(super) struct Told(pub(super) Option<Arc<Remark>>);

#[derive(Event, Clone)]
pub(super) struct SetLook(pub(super) Look);

#[derive(Event)]
pub(super) struct ModeChanged(pub(super) Mode);

/// The document as the mode shows it.
#[derive(SystemParam)]
pub(super) struct Shown<'w> {
    pub(super) document: Res<'w, Document>,
    mode: Res<'w, Mode>,
}

impl Shown<'_> {
    pub(super) fn is_drawing(&self) -> bool {
        *self.mode == Mode::Draw
    }

    /// The run, if it is what the canvas shows.
    pub(super) fn run(&self) -> Option<&Timeline> {
        self.document.run().filter(|_| !self.is_drawing())
    }

    pub(super) fn subject(&self) -> Subject<'_> {
        let editor = self.document.editor();
        let has_east = self
            .document
            .algorithm()
            .description
            .assumes
            .common_direction;
        let draft = Subject::Draft(
            editor.scene(),
            editor.shape(),
            has_east.then_some(&editor.census().grey_components),
        );
        self.run()
            .map_or(draft, |run| Subject::Run(run.execution()))
    }
}

/// All that decides how a moment is drawn.
#[derive(SystemParam)]
pub(super) struct Looking<'w> {
    chosen: Res<'w, ChosenLook>,
    selection: Res<'w, Selection>,
    presenting: Res<'w, Presenting>,
    told: Res<'w, Told>,
    scheduling: Res<'w, Scheduling>,
}

impl Looking<'_> {
    pub(super) fn is_presenting(&self) -> bool {
        self.presenting.0
    }

    pub(super) fn look(&self) -> Look {
        let weight = if self.presenting.0 { 1.3 } else { 1.0 };
        let mut look = Look {
            focus: self.selection.focus(),
            weight,
            ..self.chosen.look.clone()
        };
        if *self.scheduling != Scheduling::Off {
            look.overlays.add(Overlay::ENABLED);
        }
        look.telling(self.told.0.clone())
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Mode>()
        .init_resource::<Tab>()
        .init_resource::<Presenting>()
        .init_resource::<Embedded>()
        .init_resource::<ChosenLook>()
        .init_resource::<Told>()
        .init_resource::<Scheduling>()
        .init_resource::<StateOnSlide>()
        .add_plugins(selection::plugin)
        .add_observer(change_view)
        .add_observer(change_look)
        .add_observer(|request: On<SetLook>, mut chosen: ResMut<ChosenLook>| {
            chosen.look = request.0.clone()
        })
        .add_systems(Settle, start_run.in_set(Settling::StartRun))
        .add_systems(Settle, follow_protocol.in_set(Settling::CatchUp))
        .add_systems(
            Settle,
            (update_view_commands, update_look_commands).in_set(Settling::Availability),
        );
}

fn start_run(mode: Res<Mode>, mut document: ResMut<Document>, settings: Res<Settings>) {
    if *mode == Mode::Run {
        document.start_run(settings.budget());
    }
}

/// Fields and kinds of message go by their places in a protocol's lists.
fn follow_protocol(
    document: Res<Document>,
    mut protocol: Local<Option<Digest>>,
    mut chosen: ResMut<ChosenLook>,
) {
    if *protocol != Some(document.algorithm().vocabulary()) {
        *protocol = Some(document.algorithm().vocabulary());
        chosen.look.field = None;
        chosen.look.hidden_kinds.clear();
    }
}

fn change_view(
    command: On<Command>,
    mut mode: ResMut<Mode>,
    mut tab: ResMut<Tab>,
    mut presenting: ResMut<Presenting>,
    (mut settings, mut device): (ResMut<Settings>, ResMut<Device>),
    mut commands: Commands,
) {
    match *command {
        Command::Mode(new) if new != *mode => {
            *mode = new;
            commands.trigger(ModeChanged(new));
        }
        Command::Present => {
            presenting.0 = !presenting.0;
            if presenting.0 {
                commands.trigger(Command::Mode(Mode::Run));
            }
        }
        Command::Tab(new) => *tab = new,
        Command::Theme => settings.theme = after(&[Theme::Light, Theme::Dark], settings.theme),
        // One who asks for animation overrules the system, for as long as this window lasts.
        Command::Animate => {
            settings.animates = !settings.animates_on(*device);
            device.wants_less_motion = false;
        }
        Command::ZoomInterface(heading) => {
            settings.zoom_percent = settings
                .zoom_percent
                .saturating_add_signed(10 * heading.sign() as i16);
        }
        _ => {}
    }
}

fn change_look(
    command: On<Command>,
    mut chosen: ResMut<ChosenLook>,
    mut settings: ResMut<Settings>,
) {
    let ChosenLook { look, is_lent } = &mut *chosen;
    match *command {
        Command::Overlay(overlay) => {
            look.overlays.toggle(overlay);
            if !*is_lent {
                settings.overlays = look.overlays.clone();
            }
        }
        Command::OtherDirection => look.round = look.round.flipped(),
        Command::OtherRing => look.incoming = !look.incoming,
        _ => {}
    }
}

fn update_view_commands(
    shown: Shown,
    beside: Res<Beside>,
    (tab, presenting): (Res<Tab>, Res<Presenting>),
    (settings, device): (Res<Settings>, Res<Device>),
    mut availability: ResMut<Availability>,
) {
    let (has_run, has_beside) = (shown.run().is_some(), beside.document.is_some());
    for mode in [Mode::Draw, Mode::Run] {
        availability.switch(Command::Mode(mode), mode == *shown.mode);
    }
    for entry in TABS {
        availability.allow([entry.command], has_run);
        availability.switch(entry.command, entry.command == Command::Tab(*tab));
    }
    availability.allow(
        [Command::ZoomInterface(Heading::Forward)],
        settings.zoom_percent < 200,
    );
    availability.allow(
        [Command::ZoomInterface(Heading::Back)],
        settings.zoom_percent > 70,
    );
    availability.switch(Command::Present, presenting.0);
    availability.switch(Command::Theme, settings.theme == Theme::Dark);
    availability.switch(Command::Animate, settings.animates_on(*device));
    availability.allow([Command::SaveRun, Command::OpenBeside], has_run);
    availability.allow([Command::PinBeside], has_run || has_beside);
    availability.allow([Command::SwapSides], has_run && has_beside);
    availability.switch(Command::PinBeside, has_beside);
}

fn update_look_commands(chosen: Res<ChosenLook>, mut availability: ResMut<Availability>) {
    for &overlay in Overlay::all() {
        availability.switch(Command::Overlay(overlay), chosen.look.overlays.has(overlay));
    }
    availability.switch(
        Command::OtherDirection,
        chosen.look.round == Chirality::Clockwise,
    );
    availability.switch(Command::OtherRing, chosen.look.incoming);
}

/// A condition for the system that fills a tab.
pub(super) fn tab_is(wanted: Tab) -> impl Fn(Res<Mode>, Res<Tab>) -> bool {
    move |mode, tab| *mode == Mode::Run && *tab == wanted
}
