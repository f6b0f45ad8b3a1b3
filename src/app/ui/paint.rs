//! A picture in egui's shapes.

use std::sync::Arc;

use egui::{
    Align2, Color32, FontId, Galley, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Ui, vec2,
};
use hexx::Vec2;

use super::theme::{font, from_rgb, theme_of};
use crate::figure::{Anchor, Form, Mark, Picture, Symbol, Theme};

/// Paints a picture with its origin at a point, and `scale` points to its unit.
pub(crate) fn placed(ui: &Ui, painter: &Painter, picture: &Picture, origin: Pos2, scale: f32) {
    let lay_out = |text, font, colour| painter.layout_no_wrap(text, font, colour);
    painter.extend(shapes(picture, origin, scale, theme_of(ui), lay_out));
}

pub(crate) fn shapes(
    picture: &Picture,
    origin: Pos2,
    scale: f32,
    theme: Theme,
    mut lay_out: impl FnMut(String, FontId, Color32) -> Arc<Galley>,
) -> Vec<Shape> {
    let screen = |at: Vec2| origin + scale * vec2(at.x, -at.y);
    let mut shapes = Vec::with_capacity(picture.0.len());
    for Mark { style, form } in &picture.0 {
        let (colour, is_filled) = (from_rgb(style.rgb(theme)), style.width == 0.0);
        let stroke = Stroke::new((style.width * scale).max(1.0), colour);
        let line = |points: Vec<Pos2>| match style.dashed {
            true => Shape::Vec(Shape::dashed_line(
                &points,
                stroke,
                (style.dash() * scale).max(2.0),
                (style.dash() * scale).max(2.0),
            )),
            false => Shape::line(points, stroke),
        };
        shapes.push(match form {
            Form::Segment(from, to) if !style.dashed => {
                Shape::line_segment([screen(*from), screen(*to)], stroke)
            }
            Form::Segment(from, to) => line(vec![screen(*from), screen(*to)]),
            Form::Path(points) => line(points.iter().copied().map(screen).collect()),
            Form::Disc(at, radius) if is_filled => {
                Shape::circle_filled(screen(*at), radius * scale, colour)
            }
            Form::Disc(at, radius) if !style.dashed => {
                Shape::circle_stroke(screen(*at), radius * scale - stroke.width / 2.0, stroke)
            }
            Form::Disc(at, radius) => {
                let round = (0..=24_u8)
                    .map(|part| Vec2::from_angle(f32::from(part) * std::f32::consts::TAU / 24.0));
                line(round.map(|way| screen(*at + *radius * way)).collect())
            }
            Form::Box(one, other, radius) => {
                let rect = Rect::from_two_pos(screen(*one), screen(*other));
                if is_filled {
                    Shape::rect_filled(rect, radius * scale, colour)
                } else {
                    Shape::rect_stroke(rect, radius * scale, stroke, StrokeKind::Middle)
                }
            }
            Form::Symbol {
                symbol,
                at,
                heading,
            } => {
                let points: Vec<_> = symbol
                    .outline()
                    .iter()
                    .map(|&corner| screen(*at + heading.rotate(corner)))
                    .collect();
                symbol_shape(*symbol, points, colour, stroke)
            }
            Form::Text {
                text,
                at,
                size,
                face,
                anchor,
            } => {
                let font = font(*face, type_size(size * scale));
                let galley = lay_out(text.clone(), font, colour);
                let align = match anchor {
                    Anchor::Start => Align2::LEFT_CENTER,
                    Anchor::Middle => Align2::CENTER_CENTER,
                    Anchor::End => Align2::RIGHT_CENTER,
                };
                Shape::galley(
                    align.anchor_size(screen(*at), galley.size()).min,
                    galley,
                    colour,
                )
            }
        });
    }
    shapes
}

/// Whole and half points only, or zooming would fill the font atlas.
pub(super) fn type_size(points: f32) -> f32 {
    ((2.0 * points).round() / 2.0).clamp(1.0, 96.0)
}

fn symbol_shape(symbol: Symbol, mut points: Vec<Pos2>, colour: Color32, stroke: Stroke) -> Shape {
    // egui fills convex shapes only, and wants their corners clockwise on the screen.
    let convex = |corners| Shape::convex_polygon(corners, colour, Stroke::NONE);
    match symbol {
        Symbol::Star => Shape::Vec(
            (0..10)
                .step_by(2)
                .map(|tip| convex([7, 4, 0].map(|on| points[(tip + on) % 10]).into()))
                .collect(),
        ),
        Symbol::Arrowhead | Symbol::Hexagon => {
            points.reverse();
            convex(points)
        }
        // The outline doubles back at the arrow's tip, where a mitred line would grow a spike.
        Symbol::CounterClockwise | Symbol::Clockwise => {
            let barbs = points.split_off(points.len() - 3);
            Shape::Vec(vec![
                Shape::line(points, stroke),
                Shape::line(barbs, stroke),
            ])
        }
    }
}
