//! Every command with its shortcut.

use egui::{Align, Layout, RichText, Ui};

use crate::app::{
    command::MENUS,
    widgets::{faint, section, shortcut},
};

pub(super) fn show(ui: &mut Ui) -> bool {
    ui.label(faint(
        "Drag to pan (with the right button while drawing), and scroll to zoom the canvas or the timeline. \
         Digits choose a tool while drawing and an overlay while running. A full stop also plays and pauses.",
    ));
    let count = ((ui.available_width() / 275.0) as usize).clamp(1, 4);
    ui.spacing_mut().item_spacing = egui::vec2(24.0, 1.0);
    ui.spacing_mut().interact_size.y = 17.0;
    ui.columns(count, |columns| {
        for (name, groups) in MENUS {
            let Some(ui) = columns.iter_mut().min_by(|a, b| a.cursor().min.y.total_cmp(&b.cursor().min.y)) else {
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
