//! The small parts that panels are made of.

use egui::{Button, Response, RichText, Sense, Ui, vec2};

use super::{
    Lab,
    canvas::paint,
    command::{Command, Menu},
    theme::{font, ink},
};
use crate::figure::{self, Face, Ink, Picture};

pub(super) fn bold(text: impl Into<String>, size: f32) -> RichText {
    RichText::new(text).font(font(Face::Bold, size))
}

pub(super) fn faint(text: impl Into<String>) -> RichText {
    RichText::new(text).weak().size(13.0)
}

pub(super) fn section(ui: &mut Ui, name: &str) {
    ui.add_space(8.0);
    ui.label(bold(name.to_uppercase(), 11.5).weak());
}

/// A button in the accent colour: the main thing to do, or the choice that is on.
pub(super) fn strong_button(ui: &Ui, text: &str) -> Button<'static> {
    Button::new(RichText::new(text).color(ink(ui, Ink::Panel)))
        .fill(ink(ui, Ink::Accent))
        .stroke(egui::Stroke::new(1.0, ink(ui, Ink::Accent)))
}

/// A word that acts when it is clicked.
pub(super) fn link(ui: &mut Ui, text: &str) -> Response {
    ui.add(egui::Link::new(bold(text, 13.0)))
}

/// A rounded row, as wide as there is room for.
pub(super) fn row<R>(ui: &mut Ui, ground: Option<Ink>, content: impl FnOnce(&mut Ui) -> R) -> R {
    let fill = ground.map_or(egui::Color32::TRANSPARENT, |ground| ink(ui, ground));
    let frame = egui::Frame::new().fill(fill).corner_radius(5).inner_margin(egui::Margin::symmetric(6, 3));
    let shown = frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().interact_size.y = 19.0;
        ui.spacing_mut().button_padding = vec2(4.0, 0.0);
        ui.horizontal_top(content).inner
    });
    shown.inner
}

/// A column of a fixed width in a row, whose text wraps.
pub(super) fn column<R>(ui: &mut Ui, width: f32, content: impl FnOnce(&mut Ui) -> R) -> R {
    let column = |ui: &mut Ui| {
        ui.set_width(width.max(1.0));
        ui.spacing_mut().item_spacing.y = 1.0;
        content(ui)
    };
    ui.vertical(column).inner
}

/// The sign of a kind of message, as on the canvas.
pub(super) fn message_icon(ui: &mut Ui, letter: char) {
    let (rect, _) = ui.allocate_exact_size(vec2(22.0, 18.0), Sense::hover());
    let mut picture = Picture::default();
    figure::envelope(&mut picture, hexx::Vec2::ZERO, hexx::Vec2::X, letter, 1.0, true);
    paint::placed(ui, ui.painter(), &picture, rect.center() - vec2(2.0, 0.0), 80.0);
}

/// A text field that gives its text once, when the user has finished with it.
pub(super) fn text_field(
    ui: &mut Ui,
    name: &str,
    shown: &str,
    shape: impl FnOnce(egui::TextEdit) -> egui::TextEdit,
) -> Option<String> {
    let id = field_id(name);
    let mut text = ui.data(|data| data.get_temp(id)).unwrap_or_else(|| shown.to_owned());
    let mut output = shape(egui::TextEdit::singleline(&mut text).id(id).margin(vec2(8.0, 5.0))).show(ui);
    output.response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::TextEdit, true, name));
    let was_editing = ui.data(|data| data.get_temp::<String>(id).is_some());
    if output.response.has_focus() {
        if !was_editing {
            let all = egui::text::CCursorRange::two(
                egui::text::CCursor::new(0),
                egui::text::CCursor::new(text.chars().count()),
            );
            output.state.cursor.set_char_range(Some(all));
            output.state.store(ui.ctx(), id);
        }
        ui.data_mut(|data| data.insert_temp(id, text));
        return None;
    }
    ui.data_mut(|data| data.remove::<String>(id));
    (was_editing && text != shown && !ui.input(|input| input.key_pressed(egui::Key::Escape))).then_some(text)
}

pub(super) fn field_id(name: &str) -> egui::Id {
    egui::Id::new(("field", name))
}

/// A drop-down list. Gives the choice if it is another than the one that is on.
pub(super) fn picker<T: Copy + PartialEq>(
    ui: &mut Ui,
    name: &str,
    (current, choices): (T, impl IntoIterator<Item = T>),
    width: f32,
    label: impl Fn(T) -> String,
) -> Option<T> {
    let mut choice = current;
    let list =
        egui::ComboBox::from_id_salt(name).selected_text(label(current)).width(width).icon(chevron).show_ui(ui, |ui| {
            choices.into_iter().for_each(|one| drop(ui.selectable_value(&mut choice, one, label(one))));
        });
    list.response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::ComboBox, true, name));
    (choice != current).then_some(choice)
}

pub(super) fn chevron(ui: &Ui, rect: egui::Rect, visuals: &egui::style::WidgetVisuals, _is_open: bool) {
    let points = [vec2(-4.0, -2.0), vec2(0.0, 2.0), vec2(4.0, -2.0)].map(|offset| rect.center() + offset);
    ui.painter().line(points.into(), visuals.fg_stroke);
}

pub(super) fn shortcut(ui: &Ui, command: Command) -> String {
    let shortcut = command.entry().shortcut;
    let (held, key) = (ui.ctx().format_modifiers(shortcut.modifiers), shortcut.logical_key);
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

impl Lab {
    /// A button for a command, under its own name.
    pub(super) fn button(&self, ui: &mut Ui, command: Command) -> Response {
        self.named_button(ui, command, command.entry().label, 0.0)
    }

    pub(super) fn named_button(&self, ui: &mut Ui, command: Command, text: &str, width: f32) -> Response {
        let button = if self.is_on(command) == Some(true) { strong_button(ui, text) } else { Button::new(text) };
        self.command_button(ui, command, button.min_size(vec2(width, 0.0)))
    }

    pub(super) fn command_button(&self, ui: &mut Ui, command: Command, button: Button) -> Response {
        let hint = format!("{}  ({})", command.entry().label, shortcut(ui, command));
        let response = ui.add_enabled(self.can(command), button).on_hover_text(hint);
        if response.clicked() {
            self.ask(command);
        }
        response
    }

    pub(super) fn menu_entries(&self, ui: &mut Ui, (_, groups): Menu) {
        ui.spacing_mut().interact_size.y = 22.0;
        ui.spacing_mut().item_spacing.y = 2.0;
        for (place, group) in groups.iter().enumerate() {
            if place > 0 {
                ui.separator();
            }
            for entry in *group {
                let tick = if self.is_on(entry.command) == Some(true) { "  ✓" } else { "" };
                let button = Button::new(format!("{}{tick}", entry.label)).shortcut_text(shortcut(ui, entry.command));
                if ui.add_enabled(self.can(entry.command), button).clicked() {
                    self.ask(entry.command);
                }
            }
        }
    }
}
