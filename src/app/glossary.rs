//! The card that explains a term, and the circle round a cell that a sentence names.

use std::collections::HashMap;

use bevy::prelude::*;
use egui::{Key, Popup, Rect, RectAlign, Response, Sense, Ui, vec2};

use super::{
    canvas::{Marker, Stage},
    document::{Document, Show},
    frame::{EachFrame, Egui, Part},
    queue::Queue,
    session::Embedded,
    ui::{
        Screen,
        form::is_handheld,
        paint,
        terms::{Mention, Mentions},
        theme::ink,
        widgets::{bold, faint, link},
    },
};
use crate::{
    app::ui::speech::{self, Channel},
    figure::{Frame, Ink, Picture},
    lesson::{Scope, Term},
    opened::Opened,
};

const PICTURE: egui::Vec2 = vec2(340.0, 200.0);
/// A pointer that is only passing opens nothing.
const REST_SECONDS: f32 = 0.35;

#[derive(Default)]
struct Card {
    /// The mention that it belongs to, and the room that both take.
    open: Option<(egui::Id, Rect)>,
    pictures: HashMap<(&'static str, u32), (Picture, Frame)>,
}

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        EachFrame,
        (begin.in_set(Part::Begin), show.in_set(Part::Dialogs)),
    );
}

fn begin(egui: Res<Egui>, document: Res<Document>) {
    Mentions::begin(&egui, Scope::of(document.algorithm()));
}

fn show(
    egui: Res<Egui>,
    (screen, stage): (Res<Screen>, Res<Stage>),
    (queue, embedded): (Res<Queue>, Res<Embedded>),
    mut card: Local<Card>,
) {
    let mentions = Mentions::take(&egui);
    if let (Some(ui), Some(cell)) = (&screen.canvas, mentions.cell) {
        let mut marker = Marker::new(&stage.main, 1.6);
        marker.outline(Ink::Accent, [cell], 0.34);
        marker.paint(ui);
    }
    // A finger that has been lifted is nowhere, so the card stays until the next touch.
    let pointer = egui.pointer_hover_pos();
    let stays = card
        .open
        .take()
        .filter(|(_, room)| pointer.is_none_or(|at| room.contains(at)));
    let is_open = |one: &&Mention| stays.is_some_and(|(id, _)| id == one.response.id);
    let asked = mentions
        .terms
        .iter()
        .find(|one| is_asked_about(&one.response))
        .or_else(|| tapped_near(&egui, &mentions.terms, stage.main.rect));
    let Some(Mention {
        term,
        response: mention,
        reach,
    }) = asked.or_else(|| mentions.terms.iter().find(is_open))
    else {
        return;
    };
    let shown = Popup::from_response(mention)
        .kind(egui::PopupKind::Tooltip)
        .align(RectAlign::TOP_START)
        .gap(2.0)
        .show(|ui| {
            card.explain(ui, term);
            !embedded.0 && offers_lesson(ui, term, mention.has_focus())
        });
    let Some(shown) = shown else { return };
    if shown.inner {
        let (_, lesson, stop) = term.lesson();
        mention.surrender_focus();
        queue.ask(
            Show::new(Opened::Lesson(lesson.clone()), None)
                .at_stop(stop)
                .guarded(),
        );
    } else if !mention.has_focus() {
        let near = if is_handheld(&egui) {
            *reach
        } else {
            mention.rect.expand(5.0)
        };
        let card_rect = shown.response.rect.expand(3.0);
        card.open = pointer
            .is_none_or(|at| near.contains(at) || card_rect.contains(at))
            .then(|| (mention.id, near.union(card_rect)));
    }
}

/// The term that a finger has only just missed, unless it has hit the scene or a control.
fn tapped_near<'a>(
    egui: &egui::Context,
    mentions: &'a [Mention],
    canvas: Rect,
) -> Option<&'a Mention> {
    let at = egui.input(|input| {
        input
            .pointer
            .interact_pos()
            .filter(|_| input.pointer.any_click())
    })?;
    let hit = egui
        .interaction_snapshot(|snapshot| snapshot.clicked)
        .and_then(|id| egui.read_response(id));
    if !is_handheld(egui) || canvas.contains(at) || hit.is_some_and(|hit| hit.sense.is_focusable())
    {
        return None;
    }
    let layer = egui.layer_id_at(at).unwrap_or(egui::LayerId::background());
    let distance = |one: &Mention| one.response.rect.distance_sq_to_pos(at);
    mentions
        .iter()
        .filter(|one| one.reach.contains(at) && one.response.layer_id == layer)
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

fn is_asked_about(mention: &Response) -> bool {
    if !mention.contains_pointer() {
        return mention.has_focus();
    }
    let (rest, is_pressed, is_touched) = mention.ctx.input(|input| {
        (
            input.pointer.time_since_last_movement(),
            input.pointer.any_click(),
            input.any_touches(),
        )
    });
    // A finger that comes down on a term may be about to scroll the text.
    if is_touched {
        return false;
    }
    if rest < REST_SECONDS {
        mention.ctx.request_repaint_after_secs(REST_SECONDS - rest);
    }
    rest >= REST_SECONDS || is_pressed || mention.has_focus()
}

/// Says whether the offer is taken.
fn offers_lesson(ui: &mut Ui, term: &Term, has_focus: bool) -> bool {
    let (number, lesson, _) = term.lesson();
    let row = |ui: &mut Ui| {
        let is_clicked = link(ui, &format!("Lesson {number}: {}", lesson.title)).clicked();
        if has_focus {
            ui.label(faint("Enter"));
        }
        is_clicked || (has_focus && ui.input(|input| input.key_pressed(Key::Enter)))
    };
    ui.horizontal(row).inner
}

impl Card {
    fn explain(&mut self, ui: &mut Ui, term: &'static Term) {
        // A small screen has room for less, and one on its side for the words alone.
        let screen = ui.ctx().content_rect().size();
        let size = vec2(PICTURE.x.min(screen.x - 24.0), PICTURE.y);
        ui.set_width(size.x);
        speech::say(
            ui.ctx(),
            Channel::Term,
            format!("{}: {}", term.name, term.meaning),
        );
        ui.label(bold(term.name, 17.0).color(ink(ui, Ink::Accent)));
        ui.label(egui::RichText::new(term.meaning).size(15.0));
        if screen.y < 2.0 * size.y {
            return;
        }
        let (picture, frame) = self
            .pictures
            .entry((term.name, size.x as u32))
            .or_insert_with(|| term.picture(hexx::Vec2::new(size.x, size.y)));
        let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
        ui.painter().rect_filled(rect, 4.0, ink(ui, Ink::Paper));
        let origin = rect.min + frame.pixels * vec2(-frame.low.x, frame.high.y);
        paint::placed(ui, &ui.painter_at(rect), picture, origin, frame.pixels);
    }
}
