//! What says which run is which in the side-by-side view, and otherwise the comparison's card.

use bevy::prelude::*;
use egui::{Align2, Rect, Ui, pos2, vec2};

use super::stage::{HEADING, Stage, shield};
use crate::{
    app::{
        document::{Beside, BesideRole},
        frame::{EachFrame, Part},
        session::{Looking, Shown},
        ui::{
            Screen, paint,
            theme::{font, ink},
        },
    },
    figure::{Face, Ink, Subject, card, halves},
    grid::Cell,
    lesson,
    words::{count, grouped},
};

/// In points, for one of the two halves.
const NARROW: f32 = 260.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EachFrame, (show_card, show_headings).in_set(Part::Legend));
}

fn show_card(screen: Res<Screen>, stage: Res<Stage>, shown: Shown, looking: Looking) {
    let Some(ui) = &screen.canvas else { return };
    let Some((corner, scale)) = stage.card else {
        return;
    };
    let Some(run) = shown.run() else { return };
    let Some((picture, ends)) = card::draw(Subject::Run(run.execution()), &looking.look()) else {
        return;
    };
    let [west, east] = ends.map(|end| {
        stage
            .main
            .screen_from_cell(shown.document.shape().cell(end))
    });
    let (rect, painter) = (
        Rect::from_min_size(corner, scale * vec2(card::SIZE.x, card::SIZE.y)),
        ui.painter_at(stage.main.rect),
    );
    let edge = west.lerp(east, 0.5);
    if stage.main.rect.contains(edge) {
        let ends = [rect.clamp(edge), edge - vec2(0.0, 0.16 * stage.main.scale)];
        let is_clear = |dash: &egui::Shape| {
            let (view, at) = (
                &stage.main,
                stage
                    .main
                    .world_from_screen(dash.visual_bounding_rect().center()),
            );
            let cell = Cell::nearest(view.origin, at);
            shown.subject().occupant(cell).is_none()
                || at.distance(view.world_from_cell(cell)) > 0.32
        };
        // So that it seems to pass behind the particles.
        let dashes = egui::Shape::dashed_line(&ends, (1.2, ink(ui, Ink::Halo)), 5.0, 4.0);
        painter.extend(dashes.into_iter().filter(is_clear));
    }
    paint::placed(ui, &painter, &picture, corner, scale);
    shield(ui, rect, "card");
}

fn show_headings(screen: Res<Screen>, stage: Res<Stage>, shown: Shown, beside: Res<Beside>) {
    let Some(ui) = &screen.canvas else { return };
    let Some(left) = beside.run() else { return };
    let Some(right) = shown.run() else { return };
    let mut facts = [(left, right), (right, left)].map(|(run, other)| {
        let state = if run.view().is_silent() {
            format!("silent at step {}", grouped(run.step()))
        } else {
            format!("step {}", grouped(run.step()))
        };
        let difference = halves::difference(run, other);
        let is_needless = beside.role == BesideRole::Before
            || (stage.main.rect.width() < NARROW && difference == halves::difference(other, run));
        let kind = if is_needless {
            String::new()
        } else {
            difference + " · "
        };
        format!(
            "{kind}{} · {state}",
            count(run.view().leaders().len(), "leader")
        )
    });
    if beside.role == BesideRole::Twins {
        let twins = lesson::twins(right.execution(), left.execution());
        let leaders = twins.iter().filter(|(_, is_leader)| *is_leader).count();
        facts[1] = match leaders {
            0 | 1 => format!("{} in their twin's state", twins.len()),
            _ => format!("{} in their twin's state; {leaders} lead", twins.len()),
        };
    }
    let names = [left, right].map(halves::name);
    let names = if beside.role == BesideRole::Before {
        if beside.is_right {
            ["After", "Before"]
        } else {
            ["Before", "After"]
        }
    } else {
        names
    };
    for ((name, half), facts) in names
        .into_iter()
        .zip([stage.beside.rect, stage.main.rect])
        .zip(facts)
    {
        heading(ui, half.with_min_y(half.min.y + stage.chips), name, facts);
    }
    let own = stage.main.rect.shrink2(vec2(12.0, 0.0));
    ui.painter().hline(
        own.x_range(),
        own.min.y + stage.top() - 1.0,
        (2.5, ink(ui, Ink::Accent)),
    );
    ui.painter().vline(
        stage.beside.rect.max.x.min(stage.main.rect.max.x),
        stage.beside.rect.y_range(),
        (1.0, ink(ui, Ink::Border)),
    );
}

fn heading(ui: &Ui, half: Rect, name: &str, facts: String) {
    let (painter, rect) = (
        ui.painter_at(half),
        half.shrink2(vec2(1.0, 0.0))
            .with_max_y(half.min.y + HEADING),
    );
    painter.rect_filled(rect, 0.0, ink(ui, Ink::Paper));
    let response = ui.interact(
        rect,
        ui.id().with(("heading", half.min.x as i32)),
        egui::Sense::hover(),
    );
    response.widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::Other, true, &facts));
    // A phone's half has no room for the facts in one line.
    let lines = match facts.rsplit_once(" · ") {
        Some((first, last)) if half.width() < NARROW => vec![
            (name, font(Face::Bold, 14.0), 11.0),
            (first, font(Face::Regular, 12.0), 28.0),
            (last, font(Face::Regular, 12.0), 44.0),
        ],
        _ => vec![
            (name, font(Face::Bold, 17.0), 18.0),
            (&facts, font(Face::Regular, 16.0), 41.0),
        ],
    };
    let margin = if half.width() < NARROW { 4.0 } else { 24.0 };
    for (text, font, down) in lines {
        // A little smaller, before anything is cut off.
        let width = painter
            .layout_no_wrap(text.into(), font.clone(), ink(ui, Ink::Text))
            .size()
            .x;
        let size = (font.size * (half.width() - margin - 6.0) / width)
            .floor()
            .clamp(12.0, font.size);
        let mut job = egui::text::LayoutJob::simple_singleline(
            text.into(),
            egui::FontId { size, ..font },
            ink(ui, Ink::Text),
        );
        job.wrap = egui::text::TextWrapping::truncate_at_width(half.width() - margin);
        let galley = painter.layout_job(job);
        let place = Align2::CENTER_CENTER
            .anchor_size(pos2(half.center().x, half.min.y + down), galley.size());
        painter.galley(place.min, galley, ink(ui, Ink::Text));
    }
}
