//! Every command with its shortcut.

use bevy::prelude::*;
use egui::{Align, Layout, RichText, Ui};

use crate::app::{
    command::Command,
    entries::menus,
    frame::{EachFrame, Egui, Part},
    ui::{
        dialog::Dialog,
        shortcut,
        widgets::{faint, section},
    },
};

struct Help;

pub(super) fn plugin(app: &mut App) {
    app.add_observer(open)
        .add_systems(EachFrame, show.in_set(Part::Dialogs));
}

fn open(command: On<Command>, mut dialog: ResMut<Dialog>) {
    if *command == Command::Help {
        dialog.open(Help);
    }
}

fn show(mut dialog: ResMut<Dialog>, egui: Res<Egui>) {
    dialog.show(&egui, ("Shortcuts", 1180.0), |ui, Help| list(ui));
}

fn list(ui: &mut Ui) -> bool {
    ui.label(faint(
        "Drag to pan (with the right button while drawing), and scroll to zoom the canvas or \
         the timeline. Digits choose a tool while drawing and an overlay while running. A full \
         stop also plays and pauses.",
    ));
    let count = ((ui.available_width() / 275.0) as usize).clamp(1, 4);
    ui.spacing_mut().item_spacing = egui::vec2(24.0, 1.0);
    ui.spacing_mut().interact_size.y = 17.0;
    ui.columns(count, |columns| {
        for (name, groups) in menus() {
            let Some(ui) = columns
                .iter_mut()
                .min_by(|a, b| a.cursor().min.y.total_cmp(&b.cursor().min.y))
            else {
                return;
            };
            section(ui, name);
            for entry in groups.iter().copied().flatten() {
                ui.horizontal(|ui| {
                    ui.label(RichText::new(entry.label).size(13.0));
                    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                        ui.label(faint(shortcut(ui, entry.command)))
                    });
                });
            }
        }
    });
    false
}
