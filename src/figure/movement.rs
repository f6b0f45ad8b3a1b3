//! What only moving particles have: tails, handovers, parts, and cells that their protocol cares about.

use hexx::Vec2;

use super::{Ink, Layer, Overlay, Picture, RADIUS, Style, Symbol, moment::Drawing};
use crate::{grid::Positions, observe::view::View};

pub(super) const GROUND: Ink = Ink::Tint(0);
/// The neck is several items, so that on the canvas each can slide out of the particle or into it.
const PIECES: u8 = 4;
const NECK: Style = Style::stroke("neck", Ink::Particle, 0.17);
const HANDED_OVER: Style = Style::stroke("handed over", Ink::Accent, 0.05).dashed();

fn tail(picture: &mut Picture, at: Vec2) {
    picture.disc(Style::fill("tail", Ink::Particle), at, 0.8 * RADIUS);
    picture.disc(Style::fill("tail's eye", Ink::Paper), at, 0.42 * RADIUS);
}

pub(super) fn neck_and_tail(picture: &mut Picture, head: Vec2, at: Vec2) {
    picture.segment(NECK, at, head);
    tail(picture, at);
}

/// For the legend.
pub(super) fn expanded(sign: &mut Picture) {
    let (mut large, reach) = (Picture::default(), 0.3 * Vec2::X);
    neck_and_tail(&mut large, reach, -reach);
    large.disc(Style::fill("particle", Ink::Particle), reach, RADIUS);
    sign.place(large, 0.62, Vec2::ZERO);
}

pub(super) fn handover(picture: &mut Picture, at: Vec2) {
    picture.disc(HANDED_OVER, at, 0.35);
}

pub(super) fn ground(picture: &mut Picture, radius: f32) {
    picture.symbol(
        Style::fill("ground", GROUND),
        Symbol::Hexagon,
        Vec2::ZERO,
        radius * Vec2::X,
    );
}

impl Drawing<'_> {
    pub(super) fn ground(&mut self) {
        let Some(view) = self
            .subject
            .view()
            .filter(|_| self.shows(Overlay::COMPONENTS, 0.0))
        else {
            return;
        };
        let frame = self.frame;
        for cell in view.ground().into_iter().filter(|&cell| frame.shows(cell)) {
            self.add(
                Layer::Tint,
                cell,
                1,
                cell.offset_from(frame.origin),
                |picture| ground(picture, 0.55),
            );
        }
    }

    /// Tints and numbers them, while the system is cut apart.
    pub(super) fn parts(&mut self) {
        let view = self.subject.view().filter(|view| view.has_split());
        let Some(shape) = view.and_then(View::positions).map(Positions::shape) else {
            return;
        };
        let (parts, frame) = (shape.parts(), self.frame);
        for part in (0..parts.len()).filter(|_| parts.len() > 1) {
            let cells = parts
                .members(part)
                .iter()
                .map(|&member| shape.cell(member))
                .filter(|&cell| frame.shows(cell));
            for cell in cells.clone() {
                self.add(
                    Layer::Tint,
                    cell,
                    2,
                    cell.offset_from(frame.origin),
                    |picture| {
                        picture.symbol(
                            Style::fill("part", Ink::tint(part + 1)),
                            Symbol::Hexagon,
                            Vec2::ZERO,
                            0.58 * Vec2::X,
                        )
                    },
                );
            }
            if let Some(top) = cells.max_by_key(|cell| cell.y()) {
                let (at, size) = (
                    top.offset_from(frame.origin) + 0.47 * Vec2::Y,
                    (13.0 / frame.pixels).max(0.16) * self.look.weight,
                );
                self.add(Layer::Name, top, 1, at, |picture| {
                    picture.pill(Ink::Alarm, size, Vec2::ZERO, &format!("part {}", part + 1))
                });
            }
        }
    }

    pub(super) fn tails(&mut self) {
        for (particle, name, at) in if self.subject.moves() {
            self.in_sight()
        } else {
            Vec::new()
        } {
            let place = self.subject.place(particle);
            let Some(way) = place.tail.and_then(|tail| place.head.direction_to(tail)) else {
                continue;
            };
            let (number, piece) = (
                way as usize * usize::from(PIECES + 1),
                way.vector() / f32::from(PIECES + 1),
            );
            for nth in 1..=PIECES {
                let draw = |picture: &mut Picture| picture.segment(NECK, -0.5 * piece, 0.5 * piece);
                self.add(
                    Layer::Neck,
                    name,
                    number + usize::from(nth),
                    at + f32::from(nth) * piece,
                    draw,
                );
            }
            self.add(Layer::Tail, name, number, at + way.vector(), |picture| {
                tail(picture, Vec2::ZERO)
            });
        }
    }

    pub(super) fn handovers(&mut self) {
        let Some(view) = self
            .subject
            .view()
            .filter(|_| self.shows(Overlay::MESSAGES, 16.0))
        else {
            return;
        };
        // Clear of the port numbers.
        let (frame, radius) = (
            self.frame,
            if self.shows(Overlay::PORTS, 45.0) {
                0.53
            } else {
                0.35
            },
        );
        for cell in view
            .handovers()
            .into_iter()
            .filter(|&cell| frame.shows(cell))
        {
            self.add(
                Layer::Handover,
                cell,
                0,
                cell.offset_from(frame.origin),
                |picture| picture.disc(HANDED_OVER, Vec2::ZERO, radius),
            );
        }
    }
}
