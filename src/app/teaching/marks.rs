//! What a lesson lays over the canvas: twins, right and wrong clicks, and the class's drawing.

use bevy::prelude::*;
use hexx::Vec2;

use super::Teaching;
use crate::{
    app::{
        canvas::{Marker, Stage},
        document::{Beside, BesideRole},
        frame::{EachFrame, Part},
        session::{Looking, Shown},
        ui::{Screen, theme::ink},
    },
    figure::{Ink, Look, Style, Subject, halves},
    grid::Cell,
    lesson::{self, Attempt, Pick},
    scene::Scene,
};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EachFrame, mark.in_set(Part::Marks));
}

fn mark(
    screen: Res<Screen>,
    stage: Res<Stage>,
    teaching: Res<Teaching>,
    shown: Shown,
    beside: Res<Beside>,
    looking: Looking,
) {
    let Some(ui) = &screen.canvas else { return };
    let Some(class) = &teaching.0 else { return };
    let Some(run) = shown.run() else { return };
    let (standing, look) = (&class.standing, looking.look());
    let mut marker = Marker::new(&stage.main, look.weight);
    if let Some(left) = beside.run().filter(|_| beside.role == BesideRole::Twins) {
        let twins = lesson::twins(run.execution(), left.execution());
        let cells: Vec<_> = twins.iter().map(|&(cell, _)| cell).collect();
        halves::mark_twins(&mut marker.picture, stage.main.frame(), &cells);
    }
    if let Some(drawing) = teaching.drawing_on_show(&shown) {
        ui.painter()
            .rect_filled(stage.main.rect, 0.0, ink(ui, Ink::Paper));
        sketch(&mut marker, drawing, &stage, look);
    }
    let right = standing.picks.iter().map(|&pick| (pick, Ink::Success, "✓"));
    let wrong = match standing.attempt {
        Some(Attempt::Click(pick)) if !standing.is_closed => Some((pick, Ink::Alarm, "✗")),
        _ => None,
    };
    for (pick, ink, sign) in right.chain(wrong) {
        let at = match pick {
            Pick::Particle(name) => {
                let cell = shown.subject().whereabouts(name).head;
                marker.outline(ink, [cell], Marker::RING);
                marker.at(cell) + 0.35 * Vec2::Y
            }
            Pick::Edge(west, east) => marker.at(west).midpoint(marker.at(east)) + 0.12 * Vec2::Y,
        };
        marker.tag(ink, at + 14.0 * marker.point * Vec2::Y, sign.into());
    }
    marker.paint(ui);
}

fn sketch(marker: &mut Marker, cells: &[Cell], stage: &Stage, look: Look) {
    let (scene, frame) = (Scene::from_cells(cells.iter().copied()), stage.main.frame());
    let free = frame
        .origin
        .hexagon(12)
        .filter(|cell| frame.pixels > 20.0 && !cells.contains(cell));
    let (shape, look) = (
        scene.shape(),
        Look {
            notes: Default::default(),
            ..look
        },
    );
    marker.picture =
        Subject::Draft(&scene, &shape, Some(&shape.grey_components())).draw(frame, &look);
    for at in marker.places(free) {
        marker
            .picture
            .disc(Style::fill("free cell", Ink::Border), at, 0.05);
    }
}
