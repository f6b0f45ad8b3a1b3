//! The legend, which lists only what is in sight, and the switches for the overlays.

use egui::{Button, Rect, RichText, StrokeKind, Ui, UiBuilder, pos2, vec2};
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
    figure::{self, Face, Ink, Overlay, Picture, Style, Subject, Symbol},
    grid::EdgeColour,
    observe::EventKind,
    protocol::Role,
};

/// How long a kind of message stays in the legend after the last of it has gone, while playing.
const LINGER_SECONDS: f64 = 3.0;

fn icon(draw: impl FnOnce(&mut Picture)) -> Picture {
    let mut picture = Picture::default();
    draw(&mut picture);
    picture
}

impl Lab {
    fn legend_entries(&mut self, now: f64) -> Vec<(Picture, String)> {
        let mut seen = std::mem::take(&mut self.canvas.kinds_seen);
        let (subject, mut entries) = (self.subject(), Vec::new());
        let is_near = self.camera.scale >= 22.0;
        if subject.has_common_direction() {
            for colour in EdgeColour::ALL {
                let edge =
                    icon(|picture| picture.segment(figure::edge_style(colour, 1.3), -0.26 * Vec2::X, 0.26 * Vec2::X));
                entries.push((edge, format!("{} edge", colour.name())));
            }
        }
        if let Subject::Run(execution) = subject {
            let (view, algorithm) = (execution.view(), &execution.setup().algorithm);
            if self.look.overlays.has(Overlay::Tree) && algorithm.events.contains(&EventKind::TreeDone) && is_near {
                entries.push((
                    icon(|picture| figure::arrow(picture, Vec2::ZERO, Vec2::X, 1.4)),
                    "towards the parent".into(),
                ));
            }
            let visible = if is_near { subject.visible(self.camera.frame()) } else { Vec::new() };
            for (role, name) in
                [(Role::Leader, "leader"), (Role::Candidate, "elected head"), (Role::Withdrawn, "withdrawn")]
            {
                if role == Role::Leader || visible.iter().any(|&(particle, _)| view.role(particle) == role) {
                    entries.push((icon(|picture| figure::body(picture, Vec2::ZERO, role)), name.into()));
                }
            }
            seen.resize(algorithm.message_kinds.len(), f64::MIN);
            let kinds = visible.iter().flat_map(|&(particle, _)| view.inbox(particle)).map(|mail| mail.kind);
            kinds.for_each(|kind| seen.get_mut(kind).into_iter().for_each(|when| *when = now));
            let linger = if self.playback.heading.is_some() { LINGER_SECONDS } else { 0.0 };
            for (place, kind) in
                algorithm.message_kinds.iter().enumerate().filter(|_| self.look.overlays.has(Overlay::Messages))
            {
                if now - seen[place] <= linger && !self.look.hidden_kinds.contains(&place) {
                    entries.push((
                        icon(|picture| figure::envelope(picture, -0.04 * Vec2::X, Vec2::X, kind.letter, 1.7, true)),
                        kind.name.into(),
                    ));
                }
            }
            if self.camera.scale < 8.0 && self.look.overlays.has(Overlay::Messages) {
                let dot = icon(|picture| picture.disc(Style::fill("busy", Ink::message('L')), Vec2::ZERO, 0.12));
                entries.push((dot, "has work to do".into()));
            }
        }
        if subject.has_common_direction() {
            let east = icon(|picture| {
                picture.segment(Style::stroke("east", Ink::Faint, 0.035), -0.26 * Vec2::X, 0.2 * Vec2::X);
                picture.symbol(Style::fill("east", Ink::Faint), Symbol::Arrowhead, 0.18 * Vec2::X, 0.1 * Vec2::X);
            });
            entries.push((east, "East, for everyone".into()));
        }
        self.canvas.kinds_seen = seen;
        entries
    }

    /// A card in the corner, or a strip along the foot.
    pub(super) fn legend(&mut self, ui: &Ui, canvas: Rect, is_strip: bool) {
        let (size, painter) = (if self.presenting { 16.0 } else { 13.5 }, ui.painter_at(canvas));
        let (icon_width, row_height, padding) =
            (2.3 * size, 1.75 * size, if is_strip { vec2(8.0, 2.0) } else { vec2(10.0, 8.0) });
        let (mut cursor, mut extent, mut placed) = (vec2(0.0, 0.0), vec2(0.0, 0.0), Vec::new());
        for (icon, text) in self.legend_entries(ui.input(|input| input.time)) {
            let galley = painter.layout_no_wrap(text, font(Face::Regular, size), ink(ui, Ink::Text));
            let width = icon_width + 4.0 + galley.size().x + 8.0;
            if cursor.x > 0.0 && (!is_strip || cursor.x + width > canvas.width() - 32.0) {
                cursor = vec2(0.0, cursor.y + row_height);
            }
            placed.push((cursor, icon, galley));
            cursor.x += width;
            extent = extent.max(cursor + vec2(0.0, row_height));
        }
        let outer = extent + 2.0 * padding;
        let corner = if is_strip {
            pos2(canvas.min.x + 8.0, canvas.max.y - outer.y - 6.0)
        } else {
            canvas.max - outer - vec2(12.0, 12.0)
        };
        let rect = Rect::from_min_size(corner, outer);
        // Room for two rows is kept whether or not they are in use, so that the scene holds still.
        self.canvas.legend_size = vec2(outer.x, if self.shown_run().is_some() { 2.0 * row_height } else { row_height });
        if placed.is_empty() {
            return;
        }
        painter.rect(rect, 8.0, ink(ui, Ink::Panel), (1.0, ink(ui, Ink::Border)), StrokeKind::Inside);
        for (offset, icon, galley) in placed {
            let middle = corner + padding + offset + vec2(icon_width / 2.0, row_height / 2.0);
            paint::placed(ui, &painter, &icon, middle, 3.5 * size);
            painter.galley(middle + vec2(icon_width / 2.0 + 4.0, -galley.size().y / 2.0), galley, ink(ui, Ink::Text));
        }
        shield(ui, rect, "legend");
    }

    /// The switches along the top of the canvas, as many as fit; the rest are under "More". Gives their height.
    pub(super) fn overlay_chips(&self, ui: &mut Ui, canvas: Rect) -> f32 {
        let strip = Rect::from_min_size(canvas.min + vec2(12.0, 10.0), vec2((canvas.width() - 24.0).max(0.0), 28.0));
        // In a layer of their own, above the picture that is painted after them.
        let layer = egui::LayerId::new(egui::Order::Middle, ui.id().with("chips"));
        let mut chips = ui.new_child(
            UiBuilder::new().layer_id(layer).max_rect(strip).layout(egui::Layout::left_to_right(egui::Align::Center)),
        );
        let ui = &mut chips;
        ui.set_clip_rect(canvas);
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
                    column(ui, 230.0, |ui| self.menu_entries(ui, OVERLAYS));
                    ui.add_space(12.0);
                    column(ui, 190.0, |ui| self.filters(ui));
                });
            },
        );
        super::TOP - 6.0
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
