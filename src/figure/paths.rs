//! The two closed paths that messages follow: boundaries, and the ring of agents.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_3, FRAC_PI_6};

use hexx::Vec2;

use super::{Anchor, Face, Form, Ink, Layer, Overlay, Picture, ROW_HEIGHT, Style, Symbol, moment::Drawing};
use crate::{
    grid::Chirality,
    observe::view::{AgentMark, BoundaryMark},
    protocol::common_direction::Side,
};

/// How far a boundary runs from its particles.
const CLEARANCE: f32 = 0.38;
const AGENT_DISTANCE: f32 = 0.33;

impl Drawing<'_> {
    pub(super) fn boundaries(&mut self) {
        let Some(view) = self.subject.view().filter(|_| self.shows(Overlay::Boundaries, 22.0)) else { return };
        let weight = self.look.weight;
        for (particle, cell, at) in self.in_sight() {
            for (number, mark) in view.boundary_marks(particle, self.look.round).into_iter().enumerate() {
                let mut outward = Vec2::ZERO;
                self.add(Layer::Boundary, cell, number, at, |picture| outward = position(picture, mark, weight));
                let distance = match mark.count {
                    Some(_) => CLEARANCE - 0.01,
                    None if mark.turn < 0 => CLEARANCE + 0.2,
                    None => CLEARANCE + 0.14,
                };
                if self.frame.pixels >= 40.0 {
                    self.add(Layer::Badge, cell, number, at + distance * outward, |picture| {
                        badge(picture, mark, weight)
                    });
                }
            }
        }
    }

    pub(super) fn ring(&mut self) {
        let Some(view) = self.subject.view().filter(|_| self.shows(Overlay::Ring, 30.0)) else { return };
        let other = if self.look.copy == Side::Outgoing { Side::Incoming } else { Side::Outgoing };
        let weight = self.look.weight;
        for (particle, cell, at) in self.in_sight() {
            let copies = [self.look.copy, other].map(|copy| view.agent_marks(particle, copy));
            for (number, mark) in copies.iter().find(|agents| !agents.is_empty()).into_iter().flatten().enumerate() {
                let mut outward = Vec2::ZERO;
                self.add(Layer::Ring, cell, number, at, |picture| outward = agent(picture, mark, weight));
                for (place, &is_root) in mark.labels.iter().enumerate() {
                    let at = at + (AGENT_DISTANCE + 0.16 * weight * place as f32) * outward;
                    self.add(Layer::HeldLabel, cell, 2 * number + place, at, |picture| {
                        held_label(picture, Vec2::ZERO, is_root, weight);
                    });
                }
            }
        }
    }
}

/// Draws one position's share of its stretch, and gives the direction of its middle. A stretch
/// ends in an arrowhead and a gap.
fn position(picture: &mut Picture, mark: BoundaryMark, weight: f32) -> Vec2 {
    let sign = if mark.sweep == Chirality::Clockwise { -1.0 } else { 1.0 };
    let (from, to) = (mark.from.vector(), mark.to.vector());
    let turned = |angle: f32| Vec2::from_angle(sign * angle).rotate(from);
    let span = f32::from(mark.turn + 3) * FRAC_PI_3;
    let mut points = vec![0.5 * from + CLEARANCE * turned(FRAC_PI_2)];
    if mark.turn < 0 {
        points.push(CLEARANCE / ROW_HEIGHT * turned(span / 2.0));
    }
    points.extend((0..=4 * mark.turn).map(|part| CLEARANCE * turned(FRAC_PI_2 + f32::from(part) * FRAC_PI_6 / 2.0)));
    let end = if mark.tail { 0.36 } else { 0.5 } * to + CLEARANCE * turned(span - FRAC_PI_2);
    points.push(end);
    picture.add(Style::stroke("stretch", Ink::Boundary, 0.03 * weight), Form::Path(points));
    if mark.tail {
        picture.symbol(Style::fill("stretch end", Ink::Boundary), Symbol::Arrowhead, end, 0.065 * weight * to);
    }
    turned(span / 2.0)
}

/// A head shows its stretch's count, and any other position its turn.
pub(super) fn badge(picture: &mut Picture, mark: BoundaryMark, weight: f32) {
    let at = Vec2::ZERO;
    let signed = |number: i8| number.to_string().replace('-', "−");
    let Some(count) = mark.count else {
        return picture.text(Ink::Boundary, (Face::Regular, 0.15 * weight), Anchor::Middle, at, signed(mark.turn));
    };
    let half = 0.105 * weight.min(1.15);
    let (style, ink) = match mark.elected {
        true => (Style::fill("elected head", Ink::Leader), Ink::OnLeader),
        false => (Style::fill("head", Ink::Boundary), Ink::Paper),
    };
    picture.add(style, Form::Box(at - half, at + half, if mark.elected { half } else { 0.03 }));
    picture.text(ink, (Face::Bold, 1.4 * half), Anchor::Middle, at, signed(count));
}

/// An agent sits between the edge that its labels come in by and the one they leave by. Gives
/// its direction.
fn agent(picture: &mut Picture, mark: &AgentMark, weight: f32) -> Vec2 {
    let enters = mark.next.map(|way| 0.5 * way.vector() + 0.165 * way.vector().perp());
    let leaves = mark.pre.map(|way| 0.5 * way.vector() - 0.165 * way.vector().perp());
    let between = enters.unwrap_or_default() + leaves.unwrap_or_default();
    let is_leaf = mark.pre == mark.next;
    let outward = between.normalize_or(Vec2::Y) * if is_leaf { -1.0 } else { 1.0 };
    let seat = AGENT_DISTANCE * outward;
    let detour = |side: f32| is_leaf.then(|| 0.3 * side * outward.perp() + 0.1 * outward);
    let points = [enters, detour(-1.0), Some(seat), detour(1.0), leaves].into_iter().flatten();
    let ink = Ink::message('L');
    picture.add(Style::stroke("label ring", ink, 0.02 * weight), Form::Path(points.collect()));
    picture.disc(Style::fill("agent", ink), seat, 0.03);
    outward
}

/// A label that an agent holds. The root's has a star.
pub(crate) fn held_label(picture: &mut Picture, at: Vec2, is_root: bool, weight: f32) {
    let half = 0.055 * weight;
    picture.add(Style::fill("held label", Ink::message('L')), Form::Box(at - half, at + half, 0.015));
    if is_root {
        picture.disc(Style::fill("root label", Ink::Leader), at, 1.7 * half);
        picture.symbol(Style::fill("leader star", Ink::OnLeader), Symbol::Star, at, 1.4 * half * Vec2::X);
    }
}
