//! Buttons and menu entries for commands.

use std::ops::Deref;

use bevy::{ecs::system::SystemParam, prelude::Res};
use egui::{Button, Response, RichText, Ui, vec2};

use super::{
    form::{is_handheld, tighten},
    theme::ink,
    widgets::strong_button,
};
use crate::{
    app::{
        availability::Availability,
        command::{Command, Panel},
        entries::Menu,
        queue::Queue,
    },
    figure::Ink,
};

/// All that a panel can do: see which commands apply, and queue requests.
#[derive(SystemParam)]
pub(crate) struct Controls<'w> {
    pub(crate) availability: Res<'w, Availability>,
    queue: Res<'w, Queue>,
}

impl Deref for Controls<'_> {
    type Target = Queue;

    fn deref(&self) -> &Queue {
        &self.queue
    }
}

pub(crate) fn shortcut(ui: &Ui, command: Command) -> String {
    let Some(shortcut) = command.entry().shortcut else {
        return String::new();
    };
    let (held, key) = (
        ui.ctx().format_modifiers(shortcut.modifiers),
        shortcut.logical_key,
    );
    let name = match key {
        egui::Key::ArrowLeft => "←",
        egui::Key::ArrowRight => "→",
        egui::Key::ArrowUp => "↑",
        egui::Key::ArrowDown => "↓",
        egui::Key::PageUp => "Page Up",
        egui::Key::PageDown => "Page Down",
        _ => key.symbol_or_name(),
    };
    format!("{held}{}{name}", if held.is_empty() { "" } else { "+" })
}

impl Controls<'_> {
    /// A button for a command, under its own name.
    pub(crate) fn button(&self, ui: &mut Ui, command: Command) -> Response {
        self.named_button(ui, command, command.entry().label, 0.0)
    }

    pub(crate) fn named_button(
        &self,
        ui: &mut Ui,
        command: Command,
        text: &str,
        width: f32,
    ) -> Response {
        let button = if self.availability.is_on(command) {
            strong_button(ui, text)
        } else {
            Button::new(text)
        };
        self.command_button(
            ui,
            command,
            button.min_size(vec2(width.max(ui.spacing().interact_size.y), 0.0)),
        )
    }

    pub(crate) fn command_button(&self, ui: &mut Ui, command: Command, button: Button) -> Response {
        let hint = match shortcut(ui, command).as_str() {
            "" => command.entry().label.into(),
            key => format!("{}  ({key})", command.entry().label),
        };
        let response = ui
            .add_enabled(self.availability.can(command), button)
            .on_hover_text(hint);
        if response.clicked() {
            self.ask(command);
        }
        response
    }

    pub(crate) fn shut_button(&self, ui: &mut Ui, panel: Panel) {
        let words = format!(
            "Put the {} away",
            Command::Panel(panel).entry().label.to_lowercase()
        );
        let button = ui.add(
            Button::new("×")
                .min_size(vec2(ui.spacing().interact_size.y, 0.0))
                .frame_when_inactive(false)
                .stroke(egui::Stroke::NONE),
        );
        button.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Button, true, &words));
        if button.on_hover_text(&words).clicked() {
            self.ask(Command::Panel(panel));
        }
    }

    /// A name that is underlined while its command is on.
    pub(crate) fn tab(&self, ui: &mut Ui, command: Command, name: &str, colour: Option<Ink>) {
        let is_on = self.availability.is_on(command);
        let colour = ink(
            ui,
            colour.unwrap_or(if is_on { Ink::Accent } else { Ink::Faint }),
        );
        let tab = Button::new(RichText::new(name).size(13.0).color(colour))
            .frame_when_inactive(false)
            .stroke(egui::Stroke::NONE);
        let rect = self.command_button(ui, command, tab).rect;
        if is_on {
            ui.painter()
                .hline(rect.x_range().shrink(2.0), rect.max.y + 1.0, (2.5, colour));
        }
    }

    pub(crate) fn menu_entries(&self, ui: &mut Ui, (_, groups): Menu) {
        for (place, group) in groups.iter().filter(|group| !group.is_empty()).enumerate() {
            if place > 0 {
                ui.separator();
            }
            self.entries(ui, &Vec::from_iter(group.iter().map(|entry| entry.command)));
        }
    }

    /// One group of a menu.
    pub(crate) fn entries(&self, ui: &mut Ui, commands: &[Command]) {
        tighten(ui, 22.0, 2.0);
        for &command in commands {
            let tick = if self.availability.is_on(command) {
                "  ✓"
            } else {
                ""
            };
            let mut button = Button::new(format!("{}{tick}", command.entry().label));
            if !is_handheld(ui.ctx()) {
                button = button.shortcut_text(shortcut(ui, command));
            }
            if ui
                .add_enabled(self.availability.can(command), button)
                .clicked()
            {
                self.ask(command);
            }
        }
    }
}
