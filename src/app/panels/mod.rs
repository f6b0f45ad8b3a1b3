//! The layout of the window, and its panels. They read the lab and queue requests.

mod branches;
mod breakpoints;
mod caption;
mod checks;
mod draw;
mod events;
mod inspector;
mod timeline;
mod top_bar;
mod transport;

use egui::{Frame, Margin, Panel, RichText, Ui, Vec2, vec2};

use super::{
    Lab,
    command::{Command, TABS},
    lab::{Mode, Purpose, Request, Tab},
    theme::{self, ink},
};
use crate::figure::{Ink, Theme};

/// The least room, in points, that the panels need. A smaller window scales the interface down.
const LEAST: Vec2 = vec2(820.0, 560.0);
/// The size in points of a presentation, whatever the screen.
const SLIDE: Vec2 = vec2(800.0, 600.0);
/// Fewer pixels than this to a point, and words cannot be read.
const LEAST_PIXELS: f32 = 0.6;

impl Lab {
    pub(super) fn show(&mut self, ui: &mut Ui) {
        let context = ui.ctx().clone();
        if !theme::install(&context) {
            return;
        }
        context.set_theme(if self.settings.theme == Theme::Dark { egui::Theme::Dark } else { egui::Theme::Light });
        ui.set_style(context.global_style());
        self.choose_zoom(&context);
        self.read_keys(&context);
        for file in context.input(|input| input.raw.dropped_files.clone()).iter().take(1) {
            self.ask(Request::File(Purpose::Open, file.path().to_owned()));
        }
        let size = ui.max_rect().size();
        if self.presenting {
            self.presentation(ui);
        } else if size.x > 0.8 * LEAST.x && size.y > 0.8 * LEAST.y {
            self.workbench(ui);
        }
        egui::CentralPanel::no_frame().show(ui, |ui| self.canvas(ui));
        self.dialogs(&context);
        self.after_typing.take().into_iter().for_each(|command| self.ask(command));
        // A panel learns its new height only by being drawn, so a changed layout needs another frame.
        let (id, layout) = (egui::Id::new("layout"), (size, self.camera.canvas));
        let before = context.data_mut(|data| std::mem::replace(data.get_temp_mut_or(id, layout), layout));
        if self.is_restless() || before != layout {
            context.request_repaint();
        }
    }

    fn choose_zoom(&self, context: &egui::Context) {
        let native = context.native_pixels_per_point().unwrap_or(1.0);
        // In whole pixels, so that rounding cannot make the zoom hunt.
        let pixels = (context.input(|input| input.viewport_rect().size() * input.pixels_per_point)).round();
        let wanted = native * f32::from(self.settings.zoom_percent.clamp(70, 200)) / 100.0;
        let scale = if self.presenting { (pixels / SLIDE).min_elem() } else { wanted.min((pixels / LEAST).min_elem()) };
        let zoom = ((scale * 50.0 + 0.01).floor() / 50.0).max(LEAST_PIXELS) / native;
        // The window's size reaches egui a frame after the zoom does, so one change must settle first.
        let (id, frame) = (egui::Id::new("zoomed"), context.cumulative_frame_nr());
        if context.data(|data| data.get_temp::<u64>(id)).is_some_and(|then| frame < then + 3) {
            context.request_repaint();
        } else if (zoom - context.zoom_factor()).abs() > 0.001 {
            context.set_zoom_factor(zoom);
            context.data_mut(|data| data.insert_temp(id, frame));
        }
    }

    fn workbench(&mut self, ui: &mut Ui) {
        Panel::top("top bar").frame(ground(ui, Ink::Panel, 12, 8)).show(ui, |ui| self.top_bar(ui));
        if self.shown_run().is_some() {
            Panel::bottom("time").frame(ground(ui, Ink::Panel, 14, 8)).show_separator_line(false).show(ui, |ui| {
                self.transport(ui);
                self.timeline(ui, false);
            });
        }
        self.captions(ui);
        let width = (0.35 * ui.available_width()).clamp(330.0, 372.0);
        let side = Panel::right("side").resizable(false).frame(ground(ui, Ink::Panel, 10, 6));
        if self.mode == Mode::Draw {
            side.exact_size(300.0).show(ui, |ui| scrolled(ui, "draw", |ui| self.draw_panel(ui)));
        } else if self.run.is_some() {
            side.exact_size(width).show(ui, |ui| self.tabs(ui));
        }
    }

    fn presentation(&mut self, ui: &mut Ui) {
        if self.run.is_some() {
            Panel::bottom("slim time")
                .frame(ground(ui, Ink::Panel, 12, 3))
                .show_separator_line(false)
                .show(ui, |ui| self.timeline(ui, true));
        }
        self.captions(ui);
    }

    fn tabs(&self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            ui.spacing_mut().button_padding.x = (ui.available_width() - 276.0) / 10.0;
            for entry in TABS.1[0] {
                let is_on = self.is_on(entry.command) == Some(true);
                let has_failed = entry.command == Command::Tab(Tab::Checks)
                    && self.run.iter().any(|run| !run.frontier().failures().is_empty());
                let colour = ink(
                    ui,
                    if has_failed {
                        Ink::Alarm
                    } else if is_on {
                        Ink::Accent
                    } else {
                        Ink::Faint
                    },
                );
                let tab = egui::Button::new(RichText::new(entry.label).size(13.0).color(colour))
                    .frame_when_inactive(false)
                    .stroke(egui::Stroke::NONE);
                let rect = self.command_button(ui, entry.command, tab).rect;
                if is_on {
                    ui.painter().hline(rect.x_range().shrink(2.0), rect.max.y + 1.0, (2.5, colour));
                }
            }
        });
        let Some(run) = &self.run else { return };
        ui.add_space(2.0);
        match self.tab {
            Tab::Particle => scrolled(ui, "particle", |ui| self.inspector(ui, run)),
            Tab::Events => self.events(ui, run),
            Tab::Breakpoints => scrolled(ui, "breakpoints", |ui| self.breakpoint_panel(ui)),
            Tab::Checks => scrolled(ui, "checks", |ui| self.checks(ui, run)),
            Tab::Branches => scrolled(ui, "branches", |ui| self.branches(ui, run)),
        }
    }
}

fn ground(ui: &Ui, colour: Ink, across: i8, down: i8) -> Frame {
    Frame::new().fill(ink(ui, colour)).inner_margin(Margin::symmetric(across, down))
}

fn scrolled(ui: &mut Ui, name: &str, content: impl FnOnce(&mut Ui)) {
    egui::ScrollArea::vertical().id_salt(name).auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 4.0;
        content(ui);
    });
}
