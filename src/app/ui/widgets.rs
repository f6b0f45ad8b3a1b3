//! The small parts that panels are made of.

use egui::{Button, Response, RichText, Sense, Ui, vec2};

use super::{
    form::{FINGER, LEAST_TYPE, is_handheld, tighten},
    paint,
    theme::{font, ink},
    typing,
};
use crate::figure::{self, Face, Ink, Picture};

pub(crate) fn bold(text: impl Into<String>, size: f32) -> RichText {
    RichText::new(text).font(font(Face::Bold, size))
}

pub(crate) fn faint(text: impl Into<String>) -> RichText {
    RichText::new(text).weak().size(13.0)
}

pub(crate) fn section(ui: &mut Ui, name: &str) {
    ui.add_space(8.0);
    super::terms::label(ui, bold(name.to_uppercase(), 12.0).weak());
}

/// A button in the accent colour: the main thing to do, or the choice that is on.
pub(crate) fn strong_button(ui: &Ui, text: &str) -> Button<'static> {
    Button::new(RichText::new(text).color(ink(ui, Ink::Panel)))
        .fill(ink(ui, Ink::Accent))
        .stroke(egui::Stroke::new(1.0, ink(ui, Ink::Accent)))
}

/// A word that acts when it is clicked.
pub(crate) fn link(ui: &mut Ui, text: &str) -> Response {
    if is_handheld(ui.ctx()) {
        return ui.add(
            Button::new(bold(text, 13.0).color(ink(ui, Ink::Accent)))
                .frame_when_inactive(false)
                .min_size(vec2(FINGER, 0.0)),
        );
    }
    ui.add(egui::Link::new(bold(text, 13.0)))
}

/// Gives a widget the name that a screen reader says.
pub(crate) fn name(widget: &Response, kind: egui::WidgetType, words: &str) {
    widget.widget_info(|| egui::WidgetInfo::labeled(kind, widget.enabled(), words));
}

/// A button that bears only a sign. Its meaning is its tip, and its name.
pub(crate) fn sign_button(ui: &mut Ui, sign: &str, meaning: &str, is_enabled: bool) -> Response {
    let button = ui.add_enabled(
        is_enabled,
        Button::new(sign).min_size(vec2(ui.spacing().interact_size.y, 0.0)),
    );
    name(&button, egui::WidgetType::Button, meaning);
    button.on_hover_text(meaning)
}

/// A number to drag or type, under the name that a screen reader says.
pub(crate) fn number(ui: &mut Ui, name: &str, field: egui::DragValue) {
    let field = ui.add(field);
    ui.ctx()
        .accesskit_node_builder(field.id, |node| node.set_label(name));
}

/// A rounded row, as wide as there is room for.
pub(crate) fn row<R>(ui: &mut Ui, ground: Option<Ink>, content: impl FnOnce(&mut Ui) -> R) -> R {
    let fill = ground.map_or(egui::Color32::TRANSPARENT, |ground| ink(ui, ground));
    let frame = egui::Frame::new()
        .fill(fill)
        .corner_radius(5)
        .inner_margin(egui::Margin::symmetric(6, 3));
    let shown = frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        if !is_handheld(ui.ctx()) {
            ui.spacing_mut().interact_size.y = 19.0;
            ui.spacing_mut().button_padding = vec2(4.0, 0.0);
        }
        ui.horizontal_top(content).inner
    });
    shown.inner
}

/// A column of a fixed width in a row, whose text wraps.
pub(crate) fn column<R>(ui: &mut Ui, width: f32, content: impl FnOnce(&mut Ui) -> R) -> R {
    let column = |ui: &mut Ui| {
        ui.set_width(width.max(1.0));
        ui.spacing_mut().item_spacing.y = 1.0;
        content(ui)
    };
    ui.vertical(column).inner
}

/// The sign of a kind of message, as on the canvas.
pub(crate) fn message_icon(ui: &mut Ui, letter: char) {
    let (rect, _) = ui.allocate_exact_size(vec2(22.0, 18.0), Sense::hover());
    let mut picture = Picture::default();
    figure::envelope(
        &mut picture,
        hexx::Vec2::ZERO,
        hexx::Vec2::X,
        letter,
        1.0,
        true,
    );
    let scale = 80.0;
    if is_handheld(ui.ctx()) {
        picture.grow_to_type(LEAST_TYPE / scale);
    }
    paint::placed(
        ui,
        ui.painter(),
        &picture,
        rect.center() - vec2(2.0, 0.0),
        scale,
    );
}

/// A text field that gives its text once, when the user has finished with it.
pub(crate) fn text_field(
    ui: &mut Ui,
    name: &str,
    shown: &str,
    shape: impl FnOnce(egui::TextEdit) -> egui::TextEdit,
) -> Option<String> {
    let id = field_id(name);
    let mut text = ui
        .data(|data| data.get_temp(id))
        .unwrap_or_else(|| shown.to_owned());
    let (mut output, resumes) = typing::edit(ui, (id, name), &mut text, |text| {
        shape(
            egui::TextEdit::singleline(text)
                .margin(vec2(8.0, 5.0))
                .vertical_align(egui::Align::Center),
        )
    });
    let was_editing = resumes || ui.data(|data| data.get_temp::<String>(id).is_some());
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
    (was_editing && text != shown && !ui.input(|input| input.key_pressed(egui::Key::Escape)))
        .then_some(text)
}

pub(crate) fn field_id(name: &str) -> egui::Id {
    egui::Id::new(("field", name))
}

/// A button that opens a menu.
pub(crate) fn drop_down<'a>(
    ui: &mut Ui,
    name: impl egui::IntoAtoms<'a>,
    content: impl FnOnce(&mut Ui),
) -> egui::InnerResponse<Option<()>> {
    ui.menu_button(name, |ui| within_screen(ui, content))
}

/// The inside of a menu, which scrolls where a small screen has no room for it.
pub(crate) fn within_screen(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    if !is_handheld(ui.ctx()) {
        return content(ui);
    }
    let space = ui.ctx().content_rect().size() - vec2(24.0, 24.0);
    ui.set_max_width(ui.available_width().min(space.x));
    egui::ScrollArea::vertical()
        .max_height(space.y)
        .min_scrolled_height(space.y)
        .show(ui, content);
}

/// A drop-down list. Gives the choice if it is another than the one that is on.
pub(crate) fn picker<T: Copy + PartialEq>(
    ui: &mut Ui,
    name: &str,
    (current, choices): (T, impl IntoIterator<Item = T>),
    width: f32,
    label: impl Fn(T) -> String,
) -> Option<T> {
    let mut choice = current;
    list(ui, name, label(current), width, |ui| {
        for one in choices {
            ui.selectable_value(&mut choice, one, label(one));
        }
    });
    (choice != current).then_some(choice)
}

/// The frame of a [`picker`], for a list that lays out its own `entries`.
pub(crate) fn list(
    ui: &mut Ui,
    name: &str,
    chosen: String,
    width: f32,
    entries: impl FnOnce(&mut Ui),
) {
    let list = egui::ComboBox::from_id_salt(name)
        .selected_text(chosen)
        .width(width)
        .height(ui.ctx().content_rect().height().min(430.0) - 30.0)
        .icon(chevron)
        .show_ui(ui, |ui| {
            // A list is never higher than 400 points, and should not have to scroll.
            tighten(ui, 22.0, 1.0);
            entries(ui);
        });
    list.response
        .widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::ComboBox, true, name));
}

pub(crate) fn chevron(
    ui: &Ui,
    rect: egui::Rect,
    visuals: &egui::style::WidgetVisuals,
    _is_open: bool,
) {
    let points =
        [vec2(-4.0, -2.0), vec2(0.0, 2.0), vec2(4.0, -2.0)].map(|offset| rect.center() + offset);
    ui.painter().line(points.into(), visuals.fg_stroke);
}

/// A panel's ground, and its margins.
pub(crate) fn ground(ui: &Ui, colour: Ink, across: i8, down: i8) -> egui::Frame {
    egui::Frame::new()
        .fill(ink(ui, colour))
        .inner_margin(egui::Margin::symmetric(across, down))
}

/// A strip under the canvas. They stack from the bottom up.
pub(crate) fn strip(ui: &mut Ui, name: &str, colour: Ink, content: impl FnOnce(&mut Ui)) {
    let (across, down) = if is_handheld(ui.ctx()) {
        (8, 4)
    } else {
        (16, 8)
    };
    let panel = egui::Panel::bottom(egui::Id::new(name)).frame(ground(ui, colour, across, down));
    panel.show_separator_line(false).show(ui, content);
}

/// A strip of words, which wrap in the room that its buttons leave. Those are laid out from the right.
pub(crate) fn strip_with_buttons(
    ui: &mut Ui,
    name: &str,
    colour: Ink,
    words: RichText,
    buttons: impl FnOnce(&mut Ui),
) {
    strip(ui, name, colour, |ui| {
        if is_handheld(ui.ctx()) {
            ui.add(egui::Label::new(words.size(13.0)).wrap());
            ui.horizontal_wrapped(buttons);
            return;
        }
        ui.horizontal(|ui| {
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Min), |ui| {
                buttons(ui);
                column(ui, ui.available_width(), |ui| {
                    ui.add_space(4.0);
                    ui.add(egui::Label::new(words).wrap())
                });
            });
        });
    });
}

pub(crate) fn scrolled(ui: &mut Ui, name: &str, content: impl FnOnce(&mut Ui)) {
    egui::ScrollArea::new([is_handheld(ui.ctx()), true])
        .id_salt(name)
        .auto_shrink(false)
        .show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 4.0;
            content(ui);
        });
}

pub(crate) fn progress_bar(ui: &mut Ui, share: f32, width: f32) {
    let (rect, _) = ui.allocate_exact_size(vec2(width, 8.0), Sense::hover());
    ui.painter().rect_filled(rect, 4.0, ink(ui, Ink::Border));
    let done = rect.with_max_x(rect.min.x + width * share.clamp(0.0, 1.0));
    ui.painter().rect_filled(done, 4.0, ink(ui, Ink::Accent));
}

/// A row for work that is under way. Says whether Cancel was clicked.
pub(crate) fn progress_row(ui: &mut Ui, label: &str, share: f32, counts: String) -> bool {
    let row = |ui: &mut Ui| {
        ui.label(label);
        let is_cancelled = ui.button("Cancel").clicked();
        progress_bar(ui, share, 120.0);
        ui.add_sized([160.0, 20.0], egui::Label::new(faint(counts)));
        is_cancelled
    };
    ui.horizontal_wrapped(row).inner
}

/// While a widget has the focus, the arrows do not move that on.
pub(crate) fn keep_arrows(widget: &Response) {
    let arrows = egui::EventFilter {
        horizontal_arrows: true,
        vertical_arrows: true,
        ..Default::default()
    };
    widget
        .ctx
        .memory_mut(|memory| memory.set_focus_lock_filter(widget.id, arrows));
}

/// Keeps the arrows for a widget that has the focus, and gives 1 for on or -1 for back.
pub(crate) fn arrow_keys(widget: &Response) -> Option<i8> {
    use egui::Key::{ArrowDown, ArrowLeft, ArrowRight, ArrowUp};
    keep_arrows(widget);
    let keys = [
        (ArrowRight, 1),
        (ArrowDown, 1),
        (ArrowLeft, -1),
        (ArrowUp, -1),
    ];
    let pressed = keys
        .into_iter()
        .find(|&(key, _)| widget.ctx.input(|input| input.key_pressed(key)));
    pressed
        .map(|(_, heading)| heading)
        .filter(|_| widget.has_focus())
}

/// How much this frame's scrolling and pinching zoom in. A touchpad reports points by the hundred
/// where a wheel reports a notch, so both are brought to notches, and to a few at most.
pub(crate) fn zoom_factor(input: &egui::InputState) -> f32 {
    const NOTCH: f32 = 1.2;
    let notches = input.events.iter().map(|event| match *event {
        egui::Event::MouseWheel {
            unit: egui::MouseWheelUnit::Point,
            delta,
            ..
        } => delta.y / 120.0,
        egui::Event::MouseWheel { delta, .. } => delta.y,
        egui::Event::Zoom(factor) => factor.log(NOTCH),
        _ => 0.0,
    });
    let pinch = input
        .multi_touch()
        .map_or(1.0, |fingers| fingers.zoom_delta);
    pinch
        * NOTCH.powf(
            notches
                .filter(|notches| notches.is_finite())
                .sum::<f32>()
                .clamp(-4.0, 4.0),
        )
}
