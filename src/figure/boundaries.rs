//! The boundaries, as stretches with their turns, counts and heads.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_3, FRAC_PI_6};

use hexx::Vec2;

use super::{
    Anchor, Face, Form, Ink, Layer, Overlay, Picture, ROW_HEIGHT, Style, Symbol, moment::Drawing,
};
use crate::{grid::Chirality, observe::view::BoundaryMark};

/// How far a boundary runs from its particles.
const CLEARANCE: f32 = 0.38;

impl Drawing<'_> {
    pub(super) fn boundaries(&mut self) {
        let Some(view) = self
            .subject
            .view()
            .filter(|_| self.shows(Overlay::BOUNDARIES, 22.0))
        else {
            return;
        };
        let weight = self.look.weight;
        for (particle, cell, at) in self.in_sight() {
            for (number, mark) in view
                .boundary_marks(particle, self.look.round)
                .into_iter()
                .enumerate()
            {
                let mut outward = Vec2::ZERO;
                self.add(Layer::Boundary, cell, number, at, |picture| {
                    outward = position(picture, mark, weight)
                });
                let distance = match mark.count {
                    Some(_) => CLEARANCE - 0.01,
                    None if mark.turn < 0 => CLEARANCE + 0.2,
                    None => CLEARANCE + 0.14,
                };
                if self.frame.pixels >= 40.0 {
                    self.add(
                        Layer::Badge,
                        cell,
                        number,
                        at + distance * outward,
                        |picture| badge(picture, mark, weight),
                    );
                }
            }
        }
    }
}

/// Draws one position's share of its stretch, and gives the direction of its middle. A stretch
/// ends in an arrowhead and a gap.
fn position(picture: &mut Picture, mark: BoundaryMark, weight: f32) -> Vec2 {
    let sign = if mark.sweep == Chirality::Clockwise {
        -1.0
    } else {
        1.0
    };
    let (from, to) = (mark.from.vector(), mark.to.vector());
    let turned = |angle: f32| Vec2::from_angle(sign * angle).rotate(from);
    let span = f32::from(mark.turn + 3) * FRAC_PI_3;
    let mut points = vec![0.5 * from + CLEARANCE * turned(FRAC_PI_2)];
    if mark.turn < 0 {
        points.push(CLEARANCE / ROW_HEIGHT * turned(span / 2.0));
    }
    points.extend(
        (0..=4 * mark.turn)
            .map(|part| CLEARANCE * turned(FRAC_PI_2 + f32::from(part) * FRAC_PI_6 / 2.0)),
    );
    let end = if mark.tail { 0.36 } else { 0.5 } * to + CLEARANCE * turned(span - FRAC_PI_2);
    points.push(end);
    picture.add(
        Style::stroke("stretch", Ink::Boundary, 0.03 * weight),
        Form::Path(points),
    );
    if mark.tail {
        picture.symbol(
            Style::fill("stretch end", Ink::Boundary),
            Symbol::Arrowhead,
            end,
            0.065 * weight * to,
        );
    }
    turned(span / 2.0)
}

/// A head shows its stretch's count, and any other position its turn.
pub(super) fn badge(picture: &mut Picture, mark: BoundaryMark, weight: f32) {
    let at = Vec2::ZERO;
    let signed = |number: i8| number.to_string().replace('-', "−");
    let Some(count) = mark.count else {
        return picture.text(
            Ink::Boundary,
            (Face::Regular, 0.15 * weight),
            Anchor::Middle,
            at,
            signed(mark.turn),
        );
    };
    let half = 0.105 * weight.min(1.15);
    let (style, ink) = match mark.elected {
        true => (Style::fill("elected head", Ink::Leader), Ink::OnLeader),
        false => (Style::fill("head", Ink::Boundary), Ink::Paper),
    };
    picture.add(
        style,
        Form::Box(at - half, at + half, if mark.elected { half } else { 0.03 }),
    );
    picture.text(
        ink,
        (Face::Bold, 1.4 * half),
        Anchor::Middle,
        at,
        signed(count),
    );
}
