//! The switches along the top of the canvas: the usual overlays, and any other that is on. The rest
//! are under "More".

use bevy::{ecs::system::SystemParam, prelude::*};
use egui::{
    Button, RichText, Ui,
    containers::menu::{MenuButton, MenuConfig, SubMenuButton},
    vec2,
};

use super::Stage;
use crate::{
    app::{
        command::Command,
        document::Document,
        entries::OVERLAYS,
        frame::{EachFrame, Egui, Part},
        session::{ChosenLook, SetLook},
        ui::{
            Controls,
            form::tighten,
            theme::ink,
            widgets::{column, message_icon, section},
        },
    },
    figure::{Ink, Overlay},
    protocol::FieldId,
};

#[derive(SystemParam)]
struct Chips<'w> {
    controls: Controls<'w>,
    document: Res<'w, Document>,
    chosen: Res<'w, ChosenLook>,
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EachFrame, show.in_set(Part::Legend));
}

fn show(egui: Res<Egui>, stage: Res<Stage>, chips: Chips) {
    if stage.chips > 0.0 {
        let area = egui::Area::new("chips".into()).fixed_pos(stage.whole.min + vec2(12.0, 10.0));
        area.constrain(false).fade_in(false).show(&egui, |ui| {
            ui.set_clip_rect(stage.whole);
            ui.set_max_width((stage.whole.width() - 24.0).max(0.0));
            ui.horizontal(|ui| chips.chips(ui));
        });
    }
}

impl Chips<'_> {
    fn chips(&self, ui: &mut Ui) {
        let chip = |ui: &Ui, text: &str, is_on: bool| {
            let (words, ground, rim) = if is_on {
                (Ink::Accent, Ink::AccentWash, Ink::AccentSoft)
            } else {
                (Ink::Faint, Ink::Panel, Ink::Border)
            };
            let text = RichText::new(text).size(13.0).color(ink(ui, words));
            Button::new(text)
                .fill(ink(ui, ground))
                .stroke((1.0, ink(ui, rim)))
                .corner_radius(14)
        };
        let switch = |ui: &mut Ui, overlay: Overlay| {
            if ui.available_width() >= 7.5 * overlay.name.len() as f32 + 100.0 {
                let button = chip(ui, overlay.name, self.chosen.look.overlays.has(overlay));
                self.controls
                    .command_button(ui, Command::Overlay(overlay), button);
            }
        };
        let own = &self.document.algorithm().description.pictures().overlays;
        let (usual, others): (Vec<_>, Vec<_>) = Overlay::all()
            .iter()
            .copied()
            .filter(|one| Overlay::COMMON.contains(one) || own.contains(one))
            .partition(|one| one.is_usual);
        usual.into_iter().for_each(|overlay| switch(ui, overlay));
        let is_filtering =
            !self.chosen.look.hidden_kinds.is_empty() || self.chosen.look.field.is_some();
        let stays_open =
            MenuConfig::new().close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
        MenuButton::from_button(chip(ui, "More…", is_filtering))
            .config(stays_open)
            .ui(ui, |ui| {
                ui.horizontal_top(|ui| {
                    let justified = egui::Layout::top_down_justified(egui::Align::Min);
                    column(ui, 230.0, |ui| {
                        ui.with_layout(justified, |ui| self.controls.menu_entries(ui, *OVERLAYS))
                    });
                    ui.add_space(12.0);
                    column(ui, 190.0, |ui| self.filters(ui));
                });
            });
        // After the menu, which would otherwise move from under the pointer with each tick.
        others
            .into_iter()
            .filter(|&one| self.chosen.look.overlays.has(one))
            .for_each(|overlay| switch(ui, overlay));
    }

    fn filters(&self, ui: &mut Ui) {
        let mut look = self.chosen.look.clone();
        tighten(ui, 22.0, ui.spacing().item_spacing.y);
        section(ui, "Messages shown");
        for (place, kind) in self.document.algorithm().description.message_kinds() {
            ui.horizontal(|ui| {
                message_icon(ui, kind.letter);
                let mut is_shown = !look.hidden_kinds.contains(&place);
                if ui.checkbox(&mut is_shown, &kind.name).changed() {
                    look.hidden_kinds.retain(|&hidden| hidden != place);
                    look.hidden_kinds.extend((!is_shown).then_some(place));
                }
            });
        }
        section(ui, "Under every particle");
        let name = |field: Option<FieldId>| {
            field.map_or("Nothing", |field| {
                self.document.algorithm().description.field_name(field)
            })
        };
        SubMenuButton::new(name(look.field)).ui(ui, |ui| {
            tighten(ui, 18.0, 1.0);
            for field in [None].into_iter().chain(
                self.document
                    .algorithm()
                    .description
                    .fields()
                    .map(|(field, _)| Some(field)),
            ) {
                ui.selectable_value(&mut look.field, field, name(field));
            }
        });
        if look != self.chosen.look {
            self.controls.ask(SetLook(look));
        }
    }
}
