//! Opening and shutting the panels. The choice is remembered, except for one made at a lesson's stop.

use bevy::prelude::*;

use super::{
    availability::Availability,
    command::{Command, Panel},
    frame::{Egui, Settle, Settling},
    platform::Settings,
    session::{Embedded, Presenting, Shown},
    teaching::Teaching,
    ui::{HasControls, form::is_handheld},
};

pub(super) fn plugin(app: &mut App) {
    app.add_observer(obey)
        .add_systems(Settle, follow.in_set(Settling::Availability));
}

fn obey(
    command: On<Command>,
    mut settings: ResMut<Settings>,
    mut teaching: ResMut<Teaching>,
    shown: Shown,
    presenting: Res<Presenting>,
) {
    let in_lesson = teaching.wants_controls(&shown);
    match (*command, in_lesson) {
        (Command::Panel(Panel::Controls), Some(is_open)) => teaching.show_controls(!is_open),
        (Command::GoTo, Some(_)) => teaching.show_controls(true),
        (Command::Panel(panel), _) => settings.panels = &settings.panels ^ &[panel].into(),
        (Command::GoTo, None) => settings.panels.extend([Panel::Controls]),
        (Command::Tab(_), _) if !presenting.0 => settings.panels.extend([Panel::Details]),
        _ => {}
    }
}

fn follow(
    settings: Res<Settings>,
    (presenting, embedded): (Res<Presenting>, Res<Embedded>),
    (teaching, shown): (Res<Teaching>, Shown),
    egui: Option<Res<Egui>>,
    mut has_controls: ResMut<HasControls>,
    mut availability: ResMut<Availability>,
) {
    let is_wanted = teaching
        .wants_controls(&shown)
        .unwrap_or(settings.panels.contains(&Panel::Controls));
    has_controls.0 =
        is_wanted && !presenting.0 && !embedded.0 && !egui.is_some_and(|egui| is_handheld(&egui));
    availability.switch(Command::Panel(Panel::Controls), is_wanted);
    availability.switch(
        Command::Panel(Panel::Details),
        settings.panels.contains(&Panel::Details),
    );
}
