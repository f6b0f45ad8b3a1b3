//! The keys that matter, and then every command with its shortcut.

use bevy::prelude::*;
use egui::{Align, Layout, RichText, Ui};

use crate::app::ui::form::tighten;
use crate::app::{
    command::{Command, Heading, Mode},
    entries::menus,
    frame::{EachFrame, Egui, Part},
    ui::{
        dialog::Dialog,
        shortcut,
        widgets::{faint, section},
    },
};

#[derive(Default)]
struct Help {
    shows_all: bool,
}

const FIRST_TEN: [Command; 10] = [
    Command::Play,
    Command::Step(Heading::Forward, None),
    Command::Step(Heading::Back, None),
    Command::Start,
    Command::End,
    Command::Page(Heading::Forward),
    Command::Mode(Mode::Draw),
    Command::Undo,
    Command::Fit,
    Command::Present,
];

pub(super) fn plugin(app: &mut App) {
    app.add_observer(open)
        .add_systems(EachFrame, show.in_set(Part::Dialogs));
}

fn open(command: On<Command>, mut dialog: ResMut<Dialog>) {
    if *command == Command::Help {
        dialog.open(Help::default());
    }
}

fn show(mut dialog: ResMut<Dialog>, egui: Res<Egui>) {
    let shows_all = dialog.draft().is_some_and(|help: &mut Help| help.shows_all);
    dialog.show(&egui, ("Shortcuts", if shows_all { 1180.0 } else { 380.0 }), |ui, help: &mut Help| {
        if help.shows_all {
            all(ui);
        } else {
            tighten(ui, 22.0, ui.spacing().item_spacing.y);
            FIRST_TEN.into_iter().for_each(|command| row(ui, command, 15.0));
            ui.label(faint("Drag to pan, and scroll to zoom. A right click offers what can be done to a particle."));
            help.shows_all = ui.button("All shortcuts").clicked();
        }
        false
    });
}

fn row(ui: &mut Ui, command: Command, size: f32) {
    ui.horizontal(|ui| {
        ui.label(RichText::new(command.entry().label).size(size));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.label(faint(shortcut(ui, command)).size(size))
        });
    });
}

fn all(ui: &mut Ui) {
    ui.label(faint(
        "Drag to pan (with the right button while drawing), and scroll to zoom the canvas or \
         the timeline. Digits choose a tool while drawing and an overlay while running. A full \
         stop also plays and pauses.",
    ));
    let count = ((ui.available_width() / 275.0) as usize).clamp(1, 4);
    ui.spacing_mut().item_spacing = egui::vec2(24.0, 1.0);
    tighten(ui, 17.0, ui.spacing().item_spacing.y);
    ui.columns(count, |columns| {
        for (name, groups) in menus() {
            let Some(ui) = columns
                .iter_mut()
                .min_by(|a, b| a.cursor().min.y.total_cmp(&b.cursor().min.y))
            else {
                return;
            };
            section(ui, name);
            for entry in groups
                .iter()
                .copied()
                .flatten()
                .filter(|entry| entry.shortcut.is_some())
            {
                row(ui, entry.command, 13.0);
            }
        }
    });
}
