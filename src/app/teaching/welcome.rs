//! A small card on first launch. It is in nobody's way: the window works behind it.

use bevy::prelude::*;

use super::Teaching;
use crate::app::{
    canvas::Stage,
    command::Command,
    frame::{EachFrame, Egui, Part, Phase},
    notice::Notice,
    platform::Settings,
    session::{Embedded, Shown},
    ui::{Controls, dialog::Dialog, widgets::faint},
};

#[derive(Event, Clone)]
struct Dismiss;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(|_: On<Dismiss>, mut settings: ResMut<Settings>| settings.welcomed = true)
        .add_systems(
            EachFrame,
            (
                dismiss_once_begun.in_set(Phase::Drive),
                show.in_set(Part::Dialogs).run_if(is_wanted),
            ),
        );
}

fn dismiss_once_begun(shown: Shown, teaching: Res<Teaching>, mut settings: ResMut<Settings>) {
    settings.welcomed |= teaching.0.is_some() || shown.run().is_some_and(|run| run.step() > 0);
}

fn is_wanted(
    settings: Res<Settings>,
    notice: Res<Notice>,
    dialog: Res<Dialog>,
    shown: Shown,
    embedded: Res<Embedded>,
) -> bool {
    !embedded.0
        && !settings.welcomed
        && notice.0.is_none()
        && !dialog.is_open()
        && !shown.is_drawing()
}

fn show(egui: Res<Egui>, stage: Res<Stage>, controls: Controls) {
    let canvas = stage.main.rect;
    if canvas.width() < 300.0 {
        return;
    }
    let area = egui::Area::new("welcome".into()).pivot(egui::Align2::RIGHT_TOP);
    area.fixed_pos(canvas.right_top() + egui::vec2(-12.0, 48.0))
        .show(&egui, |ui| {
            egui::Frame::window(ui.style()).show(ui, |ui| {
                ui.set_width((0.36 * canvas.width() - 30.0).clamp(170.0, 322.0));
                // Beside the heading, so that a small window has room for the legend below.
                let sides = egui::Sides::new();
                let (_, declined) = sides.show(
                    ui,
                    |ui| ui.heading("Welcome"),
                    |ui| ui.button("Not now").clicked(),
                );
                ui.label(faint(
                    "These particles can elect a leader. Press Play to watch, or:",
                ));
                ui.horizontal_wrapped(|ui| {
                    let offers = [
                        (Command::FirstLesson, "Take the first lesson"),
                        (Command::New, "Draw a shape"),
                        (Command::Gallery, "Open the gallery"),
                    ];
                    let taken = offers.map(|(command, text)| {
                        controls.named_button(ui, command, text, 0.0).clicked()
                    });
                    if declined || taken.contains(&true) {
                        controls.ask(Dismiss);
                    }
                });
            });
        });
}
