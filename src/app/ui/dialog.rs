//! Dialogs. One is open at a time, and nothing behind it takes input.

use std::any::Any;

use bevy::prelude::*;
use egui::{Align, Context, Id, Key, Layout, Modifiers, RichText, Ui};

use super::{
    form::is_handheld,
    speech::{self, Channel},
    widgets::strong_button,
};
use crate::{
    app::{
        frame::{EachFrame, Egui, Part},
        queue::{Queue, Request},
    },
    files::{FileError, Reading},
};

/// The open dialog's draft. Each kind is a type of its feature's, and a system there shows it.
#[derive(Resource, Default)]
pub(crate) struct Dialog(Option<Box<dyn Any + Send + Sync>>);

impl Dialog {
    pub(crate) fn open(&mut self, draft: impl Any + Send + Sync) {
        self.0 = Some(Box::new(draft));
    }

    pub(crate) fn close(&mut self) {
        self.0 = None;
    }

    pub(crate) fn is_open(&self) -> bool {
        self.0.is_some()
    }

    #[cfg(any(test, target_family = "wasm"))]
    pub(crate) fn peek<T: Any>(&self) -> Option<&T> {
        self.0.as_ref()?.downcast_ref()
    }

    pub(crate) fn draft<T: Any>(&mut self) -> Option<&mut T> {
        self.0.as_mut()?.downcast_mut()
    }

    /// If the dialog is of this kind, shows it under a title. `content` says whether it is done.
    pub(crate) fn show<T: Any>(
        &mut self,
        context: &Context,
        (title, width): (&str, f32),
        content: impl FnOnce(&mut Ui, &mut T) -> bool,
    ) {
        if self
            .draft()
            .is_some_and(|draft| modal(context, title, width, "Close", |ui| content(ui, draft)))
        {
            self.close();
        }
    }
}

/// Says whether it is done, or has been left.
fn modal(
    context: &Context,
    title: &str,
    width: f32,
    way_out: &str,
    content: impl FnOnce(&mut Ui) -> bool,
) -> bool {
    speech::say(context, Channel::Dialog, title);
    let is_sheet = is_handheld(context);
    let (mut frame, mut area) = (
        egui::Frame::window(&context.global_style()),
        egui::Modal::default_area(Id::new(title)),
    );
    let margins = if is_sheet {
        frame.inner_margin = egui::Margin::same(8);
        area = area.anchor(egui::Align2::CENTER_BOTTOM, egui::Vec2::ZERO);
        egui::vec2(18.0, 76.0)
    } else {
        egui::vec2(64.0, 110.0)
    };
    let space = (context.content_rect().size() - margins).max(egui::vec2(20.0, 20.0));
    let shown = egui::Modal::new(Id::new(title))
        .area(area)
        .frame(frame)
        .show(context, |ui| {
            ui.set_width(width.min(space.x));
            let is_left = ui.horizontal(|ui| {
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    let is_left = ui.button(way_out).clicked();
                    let heading = egui::Label::new(RichText::new(title).heading()).truncate();
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(heading));
                    is_left
                })
                .inner
            });
            egui::ScrollArea::new([is_sheet, true])
                .max_height(space.y)
                .min_scrolled_height(space.y)
                .show(ui, content)
                .inner
                || is_left.inner
        });
    shown.inner || shown.should_close()
}

/// A question or an error. Enter gives the first answer.
#[derive(Event, Clone)]
pub(crate) struct Prompt {
    pub(crate) title: &'static str,
    text: String,
    /// It may quote a line of a file, with a mark under the place.
    is_error: bool,
    pub(crate) answers: Vec<(&'static str, Request)>,
}

impl Prompt {
    pub(crate) fn question(title: &'static str, text: impl ToString) -> Self {
        Self {
            title,
            text: text.to_string(),
            is_error: false,
            answers: Vec::new(),
        }
    }

    pub(crate) fn error(title: &'static str, text: impl ToString) -> Self {
        Self {
            is_error: true,
            ..Self::question(title, text)
        }
    }

    /// If a choice would let the file be read, it has a button for each, in place of the advice on
    /// flags.
    pub(crate) fn refusal(
        title: &'static str,
        error: FileError,
        again: impl Fn(Reading) -> Request,
    ) -> Self {
        let answers: Vec<_> = error
            .readings()
            .iter()
            .map(|&reading| (reading.label(), again(reading)))
            .collect();
        let error = if answers.is_empty() {
            error
        } else {
            error.without_remedy()
        };
        Self {
            answers,
            ..Self::error(title, error)
        }
    }

    pub(crate) fn answer(mut self, label: &'static str, request: Request) -> Self {
        self.answers.push((label, request));
        self
    }

    fn show(&self, ui: &mut Ui) -> Option<&Request> {
        speech::say(
            ui.ctx(),
            Channel::Dialog,
            format!("{} {}", self.title, self.text),
        );
        let text = RichText::new(&self.text);
        ui.add(
            egui::Label::new(if self.is_error {
                text.monospace()
            } else {
                text
            })
            .selectable(self.is_error),
        );
        let (first, _) = self.answers.first()?;
        let has_focus = ui.memory(|memory| memory.focused().is_some());
        let is_entered =
            !has_focus && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
        ui.add_space(8.0);
        let mut chosen = is_entered.then(|| &self.answers[0].1);
        ui.horizontal_wrapped(|ui| {
            for (label, request) in &self.answers {
                if ui
                    .add(if label == first {
                        strong_button(ui, label)
                    } else {
                        egui::Button::new(*label)
                    })
                    .clicked()
                {
                    chosen = Some(request);
                }
            }
        });
        chosen
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Dialog>()
        .add_observer(open_prompt)
        .add_systems(EachFrame, show_prompt.in_set(Part::Dialogs));
}

fn open_prompt(prompt: On<Prompt>, mut dialog: ResMut<Dialog>) {
    dialog.open(prompt.clone());
}

fn show_prompt(mut dialog: ResMut<Dialog>, egui: Res<Egui>, queue: Res<Queue>) {
    let Some(prompt) = dialog.draft::<Prompt>() else {
        return;
    };
    // Beside a question, "Close" would read as closing the program.
    let way_out = if prompt.answers.is_empty() {
        "Close"
    } else {
        "Cancel"
    };
    let is_done = modal(
        &egui,
        prompt.title,
        if prompt.is_error { 680.0 } else { 440.0 },
        way_out,
        |ui| {
            let Some(answer) = prompt.show(ui) else {
                return false;
            };
            queue.ask_for(answer.clone());
            true
        },
    );
    if is_done {
        dialog.close();
    }
}
