//! The text of a protocol file, with its lines numbered and marked.
//!
//! The editor crates for egui have no gutter that can be clicked or marked, so this stands on
//! egui's own text field. That brings selection, the clipboard and undo.

use std::ops::Range;

use egui::{
    Align, Align2, Event, Id, Key, Margin, Rect, ScrollArea, Sense, Shape, TextEdit, Ui,
    epaint::text::PlacedRow,
    pos2,
    style::ScrollAnimation,
    text::{CCursor, CCursorRange},
    text_edit::TextEditOutput,
    vec2,
};

use super::highlight::{self, SIZE};
use crate::{
    app::ui::{
        theme::{font, ink},
        widgets::field_id,
    },
    figure::{Face, Ink},
};

const NAME: &str = "Protocol's text";
const INDENT: &str = "    ";
const GUTTER: i8 = 46;

/// Lines count from 1.
#[derive(Default)]
pub(super) struct Marks {
    pub(super) lit: Vec<usize>,
    pub(super) breakpoints: Vec<usize>,
    pub(super) mistake: Option<usize>,
    /// What the search looks for.
    pub(super) wanted: String,
    /// A line to bring into sight.
    pub(super) reveal: Option<usize>,
}

pub(super) fn id() -> Id {
    field_id(NAME)
}

/// In letters, as egui counts.
fn selection(ui: &Ui) -> Option<Range<usize>> {
    let range = TextEdit::load_state(ui.ctx(), id())?.cursor.char_range()?;
    let [start, end] = range
        .sorted_cursors()
        .map(|cursor| usize::from(cursor.index));
    Some(start..end)
}

/// Selects the next match after the cursor, or else the first, and gives its line.
pub(super) fn select_next(ui: &Ui, text: &str, wanted: &str) -> Option<usize> {
    let letters = |bytes: usize| text[..bytes].chars().count();
    let cursor = selection(ui).map_or(0, |range| range.end);
    let cursor = text
        .char_indices()
        .nth(cursor)
        .map_or(text.len(), |(byte, _)| byte);
    let all = highlight::matches(text, wanted);
    let found = all
        .iter()
        .find(|found| found.start >= cursor)
        .or(all.first())?;
    let mut state = TextEdit::load_state(ui.ctx(), id()).unwrap_or_default();
    let [start, end] = [found.start, found.end].map(|byte| CCursor::new(letters(byte)));
    state
        .cursor
        .set_char_range(Some(CCursorRange::two(start, end)));
    state.store(ui.ctx(), id());
    Some(text[..found.start].matches('\n').count() + 1)
}

/// Enter keeps the indentation, and deepens it after an opening bracket. Tab is spaces.
fn indent(ui: &Ui, text: &str) {
    let Some(selection) = selection(ui).filter(|_| ui.memory(|memory| memory.has_focus(id())))
    else {
        return;
    };
    let mut before: String = text.chars().take(selection.start).collect();
    ui.input_mut(|input| {
        for event in &mut input.events {
            let line = before.rsplit('\n').next().unwrap_or_default();
            let is_plain = |wanted| matches!(*event, Event::Key { key, pressed: true, modifiers, .. } if key == wanted && modifiers.is_none());
            if is_plain(Key::Enter) {
                let deeper = if line.trim_end().ends_with(['{', '[', '(']) { INDENT } else { "" };
                *event = Event::Paste(format!("\n{}{deeper}", &line[..line.len() - line.trim_start().len()]));
            } else if is_plain(Key::Tab) && selection.is_empty() {
                *event = Event::Paste(INDENT.into());
            }
            // Several keys may come in one frame.
            if let Event::Text(typed) | Event::Paste(typed) = event {
                before.push_str(typed);
            }
        }
    });
}

/// Gives the line whose number has been clicked.
pub(super) fn show(ui: &mut Ui, file: &str, text: &mut String, marks: &Marks) -> Option<usize> {
    indent(ui, text);
    let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, width: f32| {
        let mut job = highlight::layout(ui, text.as_str(), &marks.wanted);
        job.wrap.max_width = width;
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    };
    let margin = Margin {
        left: GUTTER + 6,
        ..Margin::same(2)
    };
    let height = ui.available_height() - 4.0;
    let area = ScrollArea::vertical()
        .id_salt((NAME, file))
        .auto_shrink(false);
    let shown = area.show(ui, |ui| {
        let grounds = ui.painter().add(Shape::Noop);
        let output = TextEdit::multiline(text)
            .id(id())
            .code_editor()
            .frame(egui::Frame::new().inner_margin(margin))
            .desired_width(f32::INFINITY)
            .min_size(vec2(0.0, height))
            .layouter(&mut layouter)
            .show(ui);
        output
            .response
            .widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::TextEdit, true, NAME));
        let lines = line_rects(&output);
        let rect_of = |line: usize| lines.get(line.checked_sub(1)?).copied();
        let lit = marks
            .lit
            .iter()
            .map(|&line| (line, ink(ui, Ink::Highlight)));
        let wrong = marks
            .mistake
            .map(|line| (line, ink(ui, Ink::Alarm).gamma_multiply(0.22)));
        let ground = |(line, colour)| Some(Shape::rect_filled(rect_of(line)?, 0.0, colour));
        ui.painter().set(
            grounds,
            Shape::Vec(lit.chain(wrong).filter_map(ground).collect()),
        );
        if let Some(rect) = marks.reveal.and_then(rect_of)
            && !ui
                .clip_rect()
                .shrink2(vec2(0.0, 30.0))
                .y_range()
                .contains(rect.center().y)
        {
            ui.scroll_to_rect_animation(rect, Some(Align::Center), ScrollAnimation::none());
        }
        gutter(ui, output.response.rect, &lines, marks)
    });
    shown.inner
}

/// A line that is too long takes several rows.
fn line_rects(output: &TextEditOutput) -> Vec<Rect> {
    let (across, top) = (output.response.rect.x_range(), output.galley_pos.y);
    let rect = |rows: &[PlacedRow]| {
        Rect::from_x_y_ranges(
            across,
            top + rows[0].min_y()..=top + rows[rows.len() - 1].max_y(),
        )
    };
    output
        .galley
        .rows
        .split_inclusive(|row| row.ends_with_newline)
        .map(rect)
        .collect()
}

fn gutter(ui: &Ui, field: Rect, lines: &[Rect], marks: &Marks) -> Option<usize> {
    let whole = field.with_max_x(field.left() + f32::from(GUTTER));
    ui.painter().rect_filled(whole, 0.0, ink(ui, Ink::Well));
    let response = ui
        .interact(whole, id().with("gutter"), Sense::CLICK)
        .on_hover_text_at_pointer("Click a line's number to break there");
    response
        .widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Other, true, "Line numbers"));
    for (line, rect) in (1..)
        .zip(lines)
        .filter(|(_, rect)| ui.is_rect_visible(**rect))
    {
        let colour = if marks.mistake == Some(line) {
            Ink::Alarm
        } else {
            Ink::Faint
        };
        let middle = rect.top() + 0.66 * SIZE;
        ui.painter().text(
            pos2(whole.right() - 4.0, middle),
            Align2::RIGHT_CENTER,
            line,
            font(Face::Mono, (SIZE - 1.5).max(12.0)),
            ink(ui, colour),
        );
        if marks.breakpoints.contains(&line) {
            ui.painter()
                .circle_filled(pos2(whole.left() + 7.0, middle), 4.5, ink(ui, Ink::Alarm));
        }
    }
    let click = response
        .interact_pointer_pos()
        .filter(|_| response.clicked())?;
    Some(
        lines
            .iter()
            .position(|rect| rect.y_range().contains(click.y))?
            + 1,
    )
}
