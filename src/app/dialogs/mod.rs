//! Dialogs. One is open at a time, and nothing behind it takes input.

mod export;
mod files;
mod help;
mod scenes;
mod sweep;

use egui::{Align, Context, Id, Layout, RichText, Ui};

use super::{
    Lab,
    command::Command,
    lab::{Mode, Purpose, Request},
    widgets::{faint, strong_button},
};
use crate::scene::Scene;

pub(super) enum Dialog {
    Error(&'static str, String),
    /// Holds the request that would lose the work.
    Unsaved(Box<Request>),
    File(Purpose, Box<egui_file_dialog::FileDialog>),
    Gallery(Vec<Scene>),
    Generator(Box<scenes::Generator>),
    Export(export::Choices),
    Sweep(sweep::Choices),
    Help,
}

fn modal(context: &Context, title: &str, width: f32, content: impl FnOnce(&mut Ui) -> bool) -> bool {
    modal_left_by("Close", context, title, width, content)
}

/// Shows a dialog with a title and a button to leave by, and says whether it stays open. `content`
/// says whether it is done.
fn modal_left_by(
    button: &str,
    context: &Context,
    title: &str,
    width: f32,
    content: impl FnOnce(&mut Ui) -> bool,
) -> bool {
    let room = (context.content_rect().size() - egui::vec2(64.0, 110.0)).max(egui::vec2(20.0, 20.0));
    let frame = egui::Frame::window(&context.global_style());
    let shown = egui::Modal::new(Id::new(title)).frame(frame).show(context, |ui| {
        ui.set_width(width.min(room.x));
        let is_closed = ui.horizontal(|ui| {
            ui.heading(title);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.button(button).clicked()).inner
        });
        egui::ScrollArea::vertical().max_height(room.y).min_scrolled_height(room.y).show(ui, content).inner
            || is_closed.inner
    });
    !(shown.inner || shown.should_close())
}

impl Lab {
    pub(super) fn dialogs(&mut self, context: &Context) {
        self.news(context);
        let Some(mut dialog) = self.dialog.take() else { return self.welcome(context) };
        let mut answer = None;
        let stays = match &mut dialog {
            Dialog::Error(title, text) => modal(context, title, 680.0, |ui| {
                ui.add(egui::Label::new(RichText::new(&*text).monospace()).selectable(true));
                false
            }),
            // "Close" would read as closing the program.
            Dialog::Unsaved(_) => modal_left_by("Cancel", context, "Save your work?", 420.0, |ui| {
                answer = self.ask_to_save(ui);
                answer.is_some()
            }),
            Dialog::File(purpose, files) => self.file_dialog(context, purpose, files),
            Dialog::Gallery(scenes) => modal(context, "Gallery", 960.0, |ui| self.gallery(ui, scenes)),
            Dialog::Generator(generator) => {
                modal(context, "Generate a shape", 620.0, |ui| self.generator(ui, generator))
            }
            Dialog::Export(choices) => modal(context, "Export", 470.0, |ui| self.export_dialog(ui, choices)),
            Dialog::Sweep(choices) => modal(context, "Measure a family", 760.0, |ui| self.sweep_dialog(ui, choices)),
            Dialog::Help => modal(context, "Shortcuts", 1180.0, help::show),
        };
        match (dialog, answer) {
            (Dialog::Unsaved(next), Some(true)) => self.ask(Request::SaveThen(next)),
            (Dialog::Unsaved(next), Some(false)) => self.ask(Request::Discard(next)),
            (dialog, _) => self.dialog = stays.then_some(dialog),
        }
    }

    /// Whether to save, once the user has said.
    fn ask_to_save(&self, ui: &mut Ui) -> Option<bool> {
        let name: String = self.scene_name().chars().take(80).collect();
        ui.label(if self.has_unsaved_work() {
            format!("“{name}” has a drawing, branches or bookmarks that are in no file yet.")
        } else {
            format!("An earlier run of “{name}” has branches or bookmarks that are in no file yet.")
        });
        ui.add_space(8.0);
        let buttons = |ui: &mut Ui| (ui.add(strong_button(ui, "Save")).clicked(), ui.button("Discard").clicked());
        let (saves, discards) = ui.horizontal(buttons).inner;
        (saves || discards).then_some(saves)
    }

    /// A small card on first launch. It is in nobody's way: the window works behind it.
    fn welcome(&self, context: &Context) {
        if self.settings.welcomed
            || self.notice.is_some()
            || self.mode == Mode::Draw
            || self.camera.canvas.width() < 300.0
        {
            return;
        }
        let corner = self.camera.canvas.right_top() + egui::vec2(-12.0, 48.0);
        egui::Area::new(Id::new("welcome")).pivot(egui::Align2::RIGHT_TOP).fixed_pos(corner).show(context, |ui| {
            egui::Frame::window(ui.style()).show(ui, |ui| {
                ui.set_width((0.36 * self.camera.canvas.width() - 30.0).clamp(170.0, 322.0));
                ui.heading("Welcome");
                ui.label(faint("These particles can elect a leader. Press Play to watch, or:"));
                ui.horizontal_wrapped(|ui| {
                    let offers = [
                        (Command::FirstLesson, "Take the first lesson"),
                        (Command::New, "Draw a shape"),
                        (Command::Gallery, "Open the gallery"),
                    ];
                    let taken = offers.map(|(command, text)| self.named_button(ui, command, text, 0.0).clicked());
                    if ui.button("Not now").clicked() || taken.contains(&true) {
                        self.ask(Request::Dismiss);
                    }
                });
            });
        });
    }
}
