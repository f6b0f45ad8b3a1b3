//! A task's words, above the editor.

use std::sync::Arc;

use egui::{Align, Label, Layout, ScrollArea, Ui};

use super::{Code, ShareTask};
use crate::{
    app::{
        queue::Queue,
        ui::{
            form::tighten,
            widgets::{bold, faint, link, row},
        },
    },
    figure::Ink,
    task::Task,
};

/// How much of a task is on show.
#[derive(Default)]
pub(super) struct Statement {
    title: String,
    is_hidden: bool,
    hints: usize,
    /// It has yet to be scrolled into sight.
    has_new_hint: bool,
}

impl Statement {
    pub(super) fn show(&mut self, ui: &mut Ui, task: &Arc<Task>, queue: &Queue) {
        if self.title != task.title {
            *self = Self {
                title: task.title.clone(),
                ..Self::default()
            };
        }
        // The editor keeps most of the panel.
        let most = 0.33 * ui.available_height();
        row(ui, Some(Ink::Well), |ui| {
            ui.vertical(|ui| {
                tighten(ui, 18.0, 4.0);
                ui.horizontal(|ui| {
                    ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.heading(ui))
                });
                if !self.is_hidden {
                    let area = ScrollArea::vertical().id_salt(&task.title).max_height(most);
                    area.auto_shrink([false, true])
                        .show(ui, |ui| self.words(ui, task));
                    ui.horizontal_wrapped(|ui| self.links(ui, task, queue));
                }
            })
        });
    }

    /// Laid out from the right.
    fn heading(&mut self, ui: &mut Ui) {
        self.is_hidden ^= link(ui, if self.is_hidden { "Show" } else { "Hide" }).clicked();
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(Label::new(bold(&self.title, 15.0)).truncate())
        });
    }

    fn words(&mut self, ui: &mut Ui, task: &Task) {
        for paragraph in &task.statement {
            ui.label(paragraph);
        }
        let allowed = task.judge.allowed_in_words();
        ui.label(faint(format!(
            "You may assume {allowed}. {}",
            task.judge.claims().join(" ")
        )));
        for (number, hint) in (1..).zip(&task.hints[..self.hints.min(task.hints.len())]) {
            ui.label(format!("Hint {number}: {hint}"));
        }
        if std::mem::take(&mut self.has_new_hint) {
            ui.scroll_to_cursor(Some(Align::BOTTOM));
        }
    }

    fn links(&mut self, ui: &mut Ui, task: &Arc<Task>, queue: &Queue) {
        ui.spacing_mut().item_spacing.x = 14.0;
        let offer = if self.hints == 0 {
            "A hint"
        } else {
            "Another hint"
        };
        if self.hints < task.hints.len() && link(ui, offer).clicked() {
            (self.hints, self.has_new_hint) = (self.hints + 1, true);
        }
        if link(ui, "Share the task").clicked() {
            queue.ask(ShareTask(Arc::clone(task)));
        }
        if link(ui, "Leave the task")
            .on_hover_text("Keep the program, and let its own checks count")
            .clicked()
        {
            queue.ask(Code::LeaveTask);
        }
    }
}
