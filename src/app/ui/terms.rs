//! Finding the terms and the cells in words that have been drawn, so that they can be pointed at.

use std::{collections::HashSet, ops::Range, sync::Arc};

use egui::{
    Context, Galley, Id, Label, Pos2, Rect, Response, Sense, Shape, Ui, Vec2, WidgetText,
    text::CCursor, vec2,
};

use super::{
    form::FINGER,
    theme::{font, ink},
};
use crate::{
    figure::{Anchor, Form, Ink, Picture},
    grid::Cell,
    lesson::{Scope, Term, check_range},
};

/// Of one text. It is searched in every frame, and a lesson's may have any length.
const MOST_BYTES: usize = 2000;

/// One underlined use of a term.
#[derive(Clone)]
pub(crate) struct Mention {
    pub(crate) term: &'static Term,
    pub(crate) response: Response,
    /// Where a tap may mean it. Lines of text are lower than a finger, so these overlap.
    pub(crate) reach: Rect,
}

/// What this frame's words have named so far.
#[derive(Clone, Default)]
pub(crate) struct Mentions {
    scope: Scope,
    pub(crate) terms: Vec<Mention>,
    /// The one under the pointer.
    pub(crate) cell: Option<Cell>,
}

impl Mentions {
    pub(crate) fn begin(egui: &Context, scope: Scope) {
        egui.data_mut(|data| {
            data.insert_temp(
                Id::NULL,
                Self {
                    scope,
                    ..Self::default()
                },
            )
        });
    }

    pub(crate) fn take(egui: &Context) -> Self {
        Self::with(egui, std::mem::take)
    }

    fn with<R>(egui: &Context, act: impl FnOnce(&mut Self) -> R) -> R {
        egui.data_mut(|data| act(data.get_temp_mut_or_default(Id::NULL)))
    }
}

/// A label whose terms explain themselves.
pub(crate) fn label(ui: &mut Ui, text: impl Into<WidgetText>) -> Response {
    let (corner, galley, response) = Label::new(text).layout_in_ui(ui);
    response
        .widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Label, true, galley.text()));
    let colour = ui.visuals().text_color();
    ui.painter().galley(corner, Arc::clone(&galley), colour);
    Passage::new(ui).galley(corner, &galley);
    response
}

/// Words that are read together. Only the first use of each term in them is underlined.
pub(crate) struct Passage<'a> {
    ui: &'a Ui,
    scope: Scope,
    seen: HashSet<&'static str>,
}

impl<'a> Passage<'a> {
    pub(crate) fn new(ui: &'a Ui) -> Self {
        let scope = Mentions::with(ui.ctx(), |mentions| mentions.scope);
        Self {
            ui,
            scope,
            seen: HashSet::new(),
        }
    }

    pub(crate) fn galley(&mut self, corner: Pos2, galley: &Galley) {
        let text = &galley.text()[..galley.text().floor_char_boundary(MOST_BYTES)];
        let place = |bytes| first_row(galley, bytes).translate(corner.to_vec2());
        for (bytes, term) in Term::all_in(text, self.scope) {
            let rect = place(bytes);
            if self.ui.clip_rect().contains(rect.center()) && self.seen.insert(term.name) {
                self.underline(rect, term);
            }
        }
        for (bytes, cell) in cells_in(text) {
            let rect = place(bytes);
            if self.ui.rect_contains_pointer(rect) {
                self.ui.painter().hline(
                    rect.x_range(),
                    rect.bottom(),
                    (2.0, ink(self.ui, Ink::Accent)),
                );
                Mentions::with(self.ui.ctx(), |mentions| mentions.cell = Some(cell));
            }
        }
    }

    /// The lines of text in a picture that [`paint::placed`](super::paint::placed) has painted.
    pub(crate) fn picture(&mut self, picture: &Picture, origin: Pos2, scale: f32) {
        for mark in &picture.0 {
            if let Form::Text {
                text,
                at,
                size,
                face,
                anchor: Anchor::Start,
            } = &mark.form
            {
                let font = font(*face, super::paint::type_size(size * scale));
                let galley = self.ui.painter().layout_no_wrap(
                    text.clone(),
                    font,
                    egui::Color32::PLACEHOLDER,
                );
                self.galley(
                    origin + scale * vec2(at.x, -at.y) - vec2(0.0, galley.size().y / 2.0),
                    &galley,
                );
            }
        }
    }

    /// It senses no clicks, which belong to whatever the words stand on.
    fn underline(&self, rect: Rect, term: &'static Term) {
        let ui = self.ui;
        let id = Id::new(("term", term.name, rect.min.x as i32, rect.min.y as i32));
        let response = ui.interact(rect, id, Sense::focusable_noninteractive());
        response.widget_info(|| {
            egui::WidgetInfo::labeled(
                egui::WidgetType::Link,
                true,
                format!("Term: {}", term.name.to_lowercase()),
            )
        });
        let ends = [rect.left_bottom(), rect.right_bottom()].map(|end| end - vec2(0.0, 0.5));
        if response.has_focus() || response.contains_pointer() {
            ui.painter().line_segment(ends, (2.0, ink(ui, Ink::Accent)));
        } else {
            ui.painter()
                .extend(Shape::dotted_line(&ends, ink(ui, Ink::Faint), 3.5, 0.7));
        }
        let reach = Rect::from_center_size(rect.center(), rect.size().max(Vec2::splat(FINGER)));
        let mention = Mention {
            term,
            response,
            reach,
        };
        Mentions::with(ui.ctx(), |mentions| mentions.terms.push(mention));
    }
}

/// The place of some bytes of a text, as far as they are on one row.
fn first_row(galley: &Galley, bytes: Range<usize>) -> Rect {
    let edge = |byte: usize, prefer_next_row| {
        let cursor = CCursor::new(galley.text()[..byte].chars().count());
        galley.pos_from_cursor(CCursor {
            prefer_next_row,
            ..cursor
        })
    };
    let (start, end) = (edge(bytes.start, true), edge(bytes.end, false));
    if end.top() < start.center().y {
        return start.union(end);
    }
    let row = galley
        .rows
        .iter()
        .find(|row| row.rect().y_range().contains(start.center().y));
    start.with_max_x(row.map_or(start.right(), |row| row.rect().right()))
}

/// Cells as the program writes them, such as (12, -4).
fn cells_in(text: &str) -> impl Iterator<Item = (Range<usize>, Cell)> {
    text.match_indices('(').filter_map(|(start, _)| {
        let (inside, _) = text[start + 1..].split_once(')')?;
        let (x, y) = inside.split_once(',')?;
        let [x, y] = [x, y].map(|number| number.trim().replace('−', "-").parse().ok());
        let cell = Cell::new(x?, y?).ok()?;
        check_range([cell]).ok()?;
        Some((start..start + inside.len() + 2, cell))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_cells_of_the_grid_are_found() {
        let text = "(1, 2) (a, b) (2147483647, -2147483647) ((−3, 1) (4, 0";
        let found: Vec<_> = cells_in(text)
            .map(|(bytes, cell)| (&text[bytes], cell.into()))
            .collect();
        assert_eq!(found, [("(−3, 1)", (-3, 1))]);
    }
}
