//! What the canvas itself lays over the picture: the selection, separate parts, and an edge's ports
//! and colour.

use bevy::prelude::*;
use egui::{Align2, Pos2, Rect, StrokeKind, Ui, vec2};
use hexx::Vec2;

use super::{Marker, Pointer, Stage};
use crate::{
    app::{
        frame::{EachFrame, Part},
        session::{Looking, Selection, Shown},
        ui::{
            Screen,
            theme::{font, ink},
        },
    },
    figure::{Face, Ink, Subject, explain_edge},
    grid::Cell,
};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EachFrame, show.after(Part::Marks).before(Part::Legend));
}

/// The edge that the pointer asks about.
pub(crate) fn hovered_edge(
    pointer: &Pointer,
    stage: &Stage,
    shown: &Shown,
) -> Option<(Cell, Cell)> {
    let explains = !pointer.is_occupied && stage.main.scale >= 24.0;
    stage
        .main
        .edge_at(shown.subject(), pointer.hover.filter(|_| explains)?, 0.2)
}

fn show(
    screen: Res<Screen>,
    stage: Res<Stage>,
    pointer: Res<Pointer>,
    shown: Shown,
    selection: Res<Selection>,
    looking: Looking,
) {
    let Some(ui) = &screen.canvas else { return };
    let (census, shape) = (shown.document.editor().census(), shown.document.shape());
    let mut marker = Marker::new(&stage.main, looking.look().weight);
    for (number, &first) in (1..)
        .zip(&census.firsts)
        .take(200)
        .filter(|_| census.parts > 1)
    {
        let at = marker.at(shape.cell(first)) + (0.25 + 12.0 * marker.point) * Vec2::Y;
        marker.tag(Ink::Alarm, at, format!("part {number}"));
    }
    if !pointer.carries {
        let subject = shown.subject();
        marker.outline(
            Ink::Accent,
            selection
                .cells()
                .iter()
                .flat_map(|&name| subject.whereabouts(name).cells()),
            Marker::RING,
        );
    }
    let edge = hovered_edge(&pointer, &stage, &shown);
    let explanation = edge.and_then(|edge| explain(&mut marker, shown.subject(), edge));
    marker.paint(ui);
    if let Some(start) = pointer.box_start
        && let Some(end) = pointer.latest
    {
        let stroke = (1.5, ink(ui, Ink::Accent));
        ui.painter_at(stage.main.rect).rect_stroke(
            Rect::from_two_pos(start, end),
            0.0,
            stroke,
            StrokeKind::Middle,
        );
    }
    if let Some(words) = explanation
        && let Some(at) = pointer.hover
    {
        hint(ui, &stage, at, &words);
    }
}

/// Marks an edge's two port numbers and what its colour depends on, and puts them in words.
fn explain(marker: &mut Marker, subject: Subject, (west, east): (Cell, Cell)) -> Option<String> {
    let (there, back) = (
        subject.port_number(west, east)?,
        subject.port_number(east, west)?,
    );
    for (from, to, port) in [(west, east, there), (east, west, back)] {
        // Where the overlay has the same number.
        let beside = (marker.at(to) - marker.at(from)).rotate(Vec2::new(0.335, -0.14));
        marker.tag(Ink::Accent, marker.at(from) + beside, port.to_string());
    }
    let ports = format!("This is port {there} of {west}, and port {back} of {east}.");
    if !subject.has_common_direction() || subject.moves() {
        return Some(ports);
    }
    let (common, reason) = explain_edge(subject.shape(), west, east);
    marker.outline(Ink::Accent, common, 0.3);
    Some(format!("{ports}\n{reason}"))
}

fn hint(ui: &Ui, stage: &Stage, at: Pos2, reason: &str) {
    let painter = ui.painter_at(stage.main.rect);
    let galley = painter.layout(
        reason.into(),
        font(Face::Regular, 14.0),
        ink(ui, Ink::Text),
        (stage.main.rect.width() - 28.0).min(300.0),
    );
    // Clear of the common neighbours, and inside the canvas.
    let below = Align2::CENTER_TOP
        .anchor_size(at + vec2(0.0, 1.2 * stage.main.scale + 14.0), galley.size());
    let space = stage.main.rect.shrink(14.0);
    let above = below.translate(vec2(0.0, 2.0 * (at.y - below.center().y)));
    let place = if below.max.y > space.max.y {
        above
    } else {
        below
    };
    let place = place.translate(vec2(
        (space.min.x - place.min.x).max(0.0) + (space.max.x - place.max.x).min(0.0),
        (space.min.y - place.min.y).max(0.0),
    ));
    painter.rect(
        place.expand(9.0),
        8.0,
        ink(ui, Ink::Panel),
        (1.0, ink(ui, Ink::Border)),
        StrokeKind::Inside,
    );
    painter.galley(place.min, galley, ink(ui, Ink::Text));
    let label = || egui::WidgetInfo::labeled(egui::WidgetType::Label, true, reason);
    ui.interact(place, ui.id().with("edge"), egui::Sense::hover())
        .widget_info(label);
}
