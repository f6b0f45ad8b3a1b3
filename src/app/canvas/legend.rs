//! The legend, which lists only what is in sight, and the switches for the overlays.

use egui::{Button, Rect, RichText, StrokeKind, Ui, vec2};
use hexx::Vec2;

use super::{paint, shield};
use crate::{
    app::{
        Lab,
        command::{Command, OVERLAYS},
        lab::Request,
        theme::{font, ink},
        widgets::{column, message_icon, section},
    },
    figure::{self, Face, Ink, Overlay, Picture, Style, Subject},
};

/// How long a kind of message stays in the legend after the last of it has gone, while playing.
const LINGER_SECONDS: f64 = 3.0;

impl Lab {
    fn legend_entries(&mut self, now: f64) -> Vec<(Picture, String)> {
        let (subject, frame) = (self.subject(), self.camera.frame());
        let mut kinds = figure::legend::kinds_in_sight(subject, frame);
        if let Some(beside) =
            self.beside.as_ref().filter(|beside| beside.run.setup().algorithm.name() == self.algorithm.name())
        {
            kinds.extend(figure::legend::kinds_in_sight(Subject::Run(beside.run.execution()), beside.camera.frame()));
        }
        let seen = &mut self.canvas.kinds_seen;
        seen.resize(self.algorithm.message_kinds.len(), f64::MIN);
        kinds.iter().for_each(|&kind| seen.get_mut(kind).into_iter().for_each(|when| *when = now));
        let linger = if self.playback.heading.is_some() { LINGER_SECONDS } else { 0.0 };
        let kinds = (0..seen.len()).filter(|&kind| now - seen[kind] <= linger).collect();
        let extras = figure::legend::Extras { kinds, everything: false, hurried: self.is_hurried() };
        let entries = figure::legend::entries(self.subject(), frame, &self.look, &extras);
        let mut entries: Vec<_> = entries.into_iter().map(|entry| (entry.sign, entry.meaning)).collect();
        if self.camera.scale < 8.0 && self.look.overlays.has(Overlay::Messages) && self.subject().view().is_some() {
            let mut dot = Picture::default();
            dot.disc(Style::fill("busy", Ink::message('L')), Vec2::ZERO, 0.12);
            entries.push((dot, "has work to do".into()));
        }
        entries
    }

    fn legend_font_size(&self) -> f32 {
        if self.presenting { 16.0 } else { 13.5 }
    }

    /// The width that it needs as a card, and the height as a strip. Neither depends on what it
    /// lists at the moment, so that the scene holds still.
    pub(super) fn legend_room(&self) -> (f32, f32) {
        (13.5 * self.legend_font_size(), 3.3 * self.legend_font_size() + 4.0)
    }

    /// A card in the corner of `room`, or a strip that fills it.
    pub(super) fn legend(&mut self, ui: &Ui, room: Rect, is_strip: bool) {
        let (entries, painter) = (self.legend_entries(ui.input(|input| input.time)), ui.painter_at(room));
        let padding = if is_strip { vec2(8.0, 2.0) } else { vec2(10.0, 8.0) };
        let lay_out = |size: f32| {
            let (mut cursor, mut extent, mut placed) = (vec2(0.0, 0.0), vec2(0.0, 0.0), Vec::new());
            for (_, text) in &entries {
                let galley = painter.layout_no_wrap(text.clone(), font(Face::Regular, size), ink(ui, Ink::Text));
                let width = 2.3 * size + galley.size().x + 12.0;
                if cursor.x > 0.0 && (!is_strip || cursor.x + width > room.width() - 2.0 * padding.x) {
                    cursor = vec2(0.0, cursor.y + 1.65 * size);
                }
                placed.push((cursor + size * vec2(1.15, 0.825), galley));
                cursor.x += width;
                extent = extent.max(cursor + vec2(0.0, 1.65 * size));
            }
            (size, extent + 2.0 * padding, placed)
        };
        let height = room.height() - if is_strip { -0.1 } else { 12.0 };
        let mut smaller = (0..7_u8).map(|less| lay_out(self.legend_font_size() - f32::from(less)));
        let Some((size, outer, placed)) =
            smaller.find(|(_, outer, _)| outer.y <= height).filter(|_| !entries.is_empty())
        else {
            return;
        };
        let rect = if is_strip { room } else { Rect::from_min_size(room.max - outer - vec2(12.0, 12.0), outer) };
        let (radius, rim) = if is_strip { (0.0, 0.0) } else { (8.0, 1.0) };
        painter.rect(rect, radius, ink(ui, Ink::Panel), (rim, ink(ui, Ink::Border)), StrokeKind::Inside);
        for ((offset, galley), (icon, _)) in placed.into_iter().zip(&entries) {
            let middle = rect.center() - outer / 2.0 + padding + offset;
            paint::placed(ui, &painter, icon, middle, 3.2 * size);
            painter.galley(middle + vec2(1.15 * size + 4.0, -galley.size().y / 2.0), galley, ink(ui, Ink::Text));
        }
        shield(ui, rect, "legend");
    }

    /// The switches along the top of the canvas, as many as fit; the rest are under "More". Gives their height.
    pub(super) fn overlay_chips(&self, ui: &mut Ui, canvas: Rect) -> f32 {
        // In an area of their own: above the picture that is painted after them, and below any dialog.
        let area = egui::Area::new(ui.id().with("chips")).fixed_pos(canvas.min + vec2(12.0, 10.0));
        area.constrain(false).fade_in(false).show(ui.ctx(), |ui| {
            ui.set_clip_rect(canvas);
            ui.set_max_width((canvas.width() - 24.0).max(0.0));
            ui.horizontal(|ui| self.chips(ui));
        });
        super::TOP - 6.0
    }

    fn chips(&self, ui: &mut Ui) {
        let chip = |ui: &Ui, text: &str, is_on: bool| {
            let (words, ground, rim) = if is_on {
                (Ink::Accent, Ink::AccentWash, Ink::AccentSoft)
            } else {
                (Ink::Faint, Ink::Panel, Ink::Border)
            };
            let text = RichText::new(text).size(13.0).color(ink(ui, words));
            Button::new(text).fill(ink(ui, ground)).stroke((1.0, ink(ui, rim))).corner_radius(14)
        };
        for overlay in Overlay::ALL {
            if ui.available_width() < 7.5 * overlay.name().len() as f32 + 100.0 {
                break;
            }
            self.command_button(
                ui,
                Command::Overlay(overlay),
                chip(ui, overlay.name(), self.look.overlays.has(overlay)),
            );
        }
        let is_filtering = !self.look.hidden_kinds.is_empty() || self.look.field.is_some();
        let stays_open =
            egui::containers::menu::MenuConfig::new().close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
        egui::containers::menu::MenuButton::from_button(chip(ui, "More…", is_filtering)).config(stays_open).ui(
            ui,
            |ui| {
                ui.horizontal_top(|ui| {
                    column(ui, 230.0, |ui| {
                        ui.with_layout(egui::Layout::top_down_justified(egui::Align::Min), |ui| {
                            self.menu_entries(ui, OVERLAYS)
                        })
                    });
                    ui.add_space(12.0);
                    column(ui, 190.0, |ui| self.filters(ui));
                });
            },
        );
    }

    fn filters(&self, ui: &mut Ui) {
        let mut look = self.look.clone();
        ui.spacing_mut().interact_size.y = 22.0;
        section(ui, "Messages shown");
        for (place, kind) in self.algorithm.message_kinds.iter().enumerate() {
            ui.horizontal(|ui| {
                message_icon(ui, kind.letter);
                let mut is_shown = !look.hidden_kinds.contains(&place);
                if ui.checkbox(&mut is_shown, kind.name).changed() {
                    look.hidden_kinds.retain(|&hidden| hidden != place);
                    look.hidden_kinds.extend((!is_shown).then_some(place));
                }
            });
        }
        section(ui, "Under every particle");
        let name = |field: Option<usize>| field.map_or("Nothing", |field| self.algorithm.fields[field].1);
        egui::containers::menu::SubMenuButton::new(name(look.field)).ui(ui, |ui| {
            ui.spacing_mut().interact_size.y = 18.0;
            ui.spacing_mut().item_spacing.y = 1.0;
            for field in [None].into_iter().chain((0..self.algorithm.fields.len()).map(Some)) {
                ui.selectable_value(&mut look.field, field, name(field));
            }
        });
        if look != self.look {
            self.ask(Request::Look(look));
        }
    }
}
