//! What draw mode lays over the picture: the symmetry, previews, and the cell under the pointer.

use bevy::prelude::*;
use hexx::Vec2;

use super::{Brush, Symmetry};
use crate::{
    app::{
        canvas::{Marker, Pointer, Stage, hovered_edge},
        command::Tool,
        frame::{EachFrame, Part},
        session::Shown,
        ui::Screen,
    },
    figure::{self, Ink, RADIUS, Style, Symbol},
    grid::{Cell, Direction},
    scene::{Particle, editor::Piece},
};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EachFrame, show.in_set(Part::Marks));
}

fn show(
    screen: Res<Screen>,
    stage: Res<Stage>,
    pointer: Res<Pointer>,
    shown: Shown,
    brush: Res<Brush>,
) {
    let Some(ui) = screen.canvas.as_ref().filter(|_| shown.is_drawing()) else {
        return;
    };
    let hover = pointer
        .hover
        .filter(|_| hovered_edge(&pointer, &stage, &shown).is_none());
    let mut marker = Marker::new(&stage.main, 1.0);
    mark(
        &mut marker,
        &brush,
        hover.map(|at| stage.main.cell_from_screen(at)),
    );
    marker.paint(ui);
}

fn ghosts(marker: &mut Marker, pieces: &[Piece]) {
    for piece in pieces.iter().step_by(pieces.len() / Marker::MOST + 1) {
        let (style, at) = (Style::fill("preview", Ink::Accent), marker.at(piece.cell()));
        match piece {
            Piece::Obstacle(_) => marker
                .picture
                .symbol(style, Symbol::Hexagon, at, 0.3 * Vec2::X),
            Piece::Particle(particle) => {
                marker
                    .picture
                    .disc(style, at, RADIUS.max(1.5 * marker.point));
                if marker.point <= 1.0 / 34.0 {
                    figure::turning(&mut marker.picture, at, particle.chirality, 1.0);
                }
            }
        }
    }
}

fn mark(marker: &mut Marker, brush: &Brush, hovered: Option<Cell>) {
    if brush.symmetry != Symmetry::None || brush.tool == Tool::Centre {
        let (centre, style) = (
            marker.at(brush.centre),
            Style::stroke("axis", Ink::Accent, 1.5 * marker.point),
        );
        let arms: Vec<_> = match brush.symmetry {
            Symmetry::Fold(order) => (0..order)
                .map(|turn| Direction::East.turned(turn * 6 / order).vector())
                .collect(),
            _ => vec![Vec2::Y, -Vec2::Y],
        };
        for arm in arms {
            marker
                .picture
                .segment(style, centre, centre + (40.0 * marker.point).max(0.7) * arm);
        }
        marker.picture.disc(
            Style::fill("centre", Ink::Accent),
            centre,
            4.0 * marker.point,
        );
    }
    ghosts(marker, &brush.figure());
    if let Some(floating) = &brush.floating {
        for at in marker.places(floating.lifted.iter().copied()) {
            marker
                .picture
                .disc(Style::fill("lifted", Ink::Border), at, 1.05 * RADIUS);
        }
        ghosts(marker, &floating.pieces);
    } else if let Some(cell) = hovered.filter(|_| brush.tool != Tool::Select) {
        let images = brush.images(Piece::Particle(Particle::new(cell)));
        marker.outline(Ink::AccentSoft, images.into_iter().map(Piece::cell), 0.29);
    }
}
