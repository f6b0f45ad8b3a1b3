//! Ports and their numbers: on the canvas, and in a picture of one particle.

use hexx::Vec2;

use super::{
    Anchor, Face, Ink, Layer, Look, Overlay, Picture, Style, Subject, moment::Drawing, movement,
    particles::shows_compass,
};
use crate::grid::{Cell, Direction, ParticleId};

impl Subject<'_> {
    /// See [`Place::ports`](crate::grid::Place::ports).
    pub(super) fn ports(self, particle: ParticleId) -> Vec<(Cell, Direction)> {
        self.place(particle).ports(self.orientation(particle))
    }

    /// The number that whoever is on a cell has for the edge to another.
    pub(crate) fn port_number(self, from: Cell, to: Cell) -> Option<usize> {
        let ports = self.ports(self.occupant(from)?);
        ports
            .iter()
            .position(|&(half, way)| half == from && half.neighbour(way) == to)
    }

    /// One particle with all its ports, in a box of 2.6 by 2.2 round the origin.
    pub(crate) fn port_picture(self, particle: ParticleId, look: &Look) -> Picture {
        let (place, view, mut picture) = (self.place(particle), self.view(), Picture::default());
        let label = view.and_then(|view| view.label(particle));
        let head = 0.5 * place.head.offset_from(place.rear());
        for (number, (half, way)) in self.ports(particle).into_iter().enumerate() {
            let from = head + half.offset_from(place.head);
            let (length, radius) = if place.tail.is_some() {
                (0.57, 0.17)
            } else {
                (0.78, 0.19)
            };
            let at = from + length * way.vector();
            let (line, rim, ink) = match self.bond(half, way) {
                Some(colour) => (self.edge_style(look, colour), Ink::Text, Ink::Text),
                None => (
                    Style::stroke("empty", Ink::Border, 0.015),
                    Ink::Border,
                    Ink::Faint,
                ),
            };
            picture.segment(line, from, at);
            picture.disc(Style::fill("port", Ink::Panel), at, radius);
            picture.disc(Style::stroke("port", rim, 0.022), at, radius);
            match label
                .as_deref()
                .and_then(|label| label.get(number..=number))
            {
                Some(letter) => {
                    picture.label(ink, 0.22, at, letter);
                    picture.text(
                        Ink::Faint,
                        (Face::Regular, 0.18),
                        Anchor::Middle,
                        1.42 * at,
                        number,
                    );
                }
                None => picture.text(ink, (Face::Bold, 0.21), Anchor::Middle, at, number),
            }
        }
        if place.tail.is_some() {
            movement::neck_and_tail(&mut picture, head, -head);
        }
        self.body(&mut picture, particle, head);
        picture
    }
}

impl Drawing<'_> {
    /// Where a port's number stands, as seen from the cell that it is on.
    pub(super) fn port_position(&self, half: Cell, way: Direction) -> Vec2 {
        way.vector().rotate(match self.subject.bond(half, way) {
            // Beside an edge, on the side where its own messages do not wait.
            Some(_) => Vec2::new(0.335, -0.06 - 0.07 * self.look.weight),
            // Inside the boundary's line, or else clear of a selection's ring.
            None if self.look.overlays.has(Overlay::BOUNDARIES) => 0.31 * Vec2::X,
            None => 0.36 * Vec2::X,
        })
    }

    /// Port numbers, and the letters of labels.
    pub(super) fn ports(&mut self, force_numbers: bool) {
        let numbers = force_numbers || self.shows(Overlay::PORTS, 45.0);
        let view = self
            .subject
            .view()
            .filter(|_| self.shows(Overlay::LABELS, 45.0));
        let has_needle =
            self.shows(Overlay::CHIRALITY, 0.0) && shows_compass(self.subject, self.look);
        let size = 0.15 * self.look.weight.min(1.15);
        for (particle, cell, at) in self.in_sight() {
            let (label, head) = (
                view.and_then(|view| view.label(particle)),
                self.subject.place(particle).head,
            );
            if !numbers && label.is_none() {
                continue;
            }
            for (port, (half, way)) in self.subject.ports(particle).into_iter().enumerate() {
                let is_at_needle =
                    port == 0 && has_needle && self.subject.bond(half, way).is_none();
                let position = at
                    + half.offset_from(head)
                    + if is_at_needle {
                        0.43 * way.vector()
                    } else {
                        self.port_position(half, way)
                    };
                let letter = label.as_deref().and_then(|label| label.get(port..=port));
                let ink = if letter == Some("E") {
                    Ink::Faint
                } else {
                    Ink::Text
                };
                self.add(Layer::Port, cell, port, position, |picture| match letter {
                    Some(letter) if numbers => {
                        picture.label(ink, 0.8 * size, Vec2::ZERO, &format!("{port}{letter}"))
                    }
                    Some(letter) => picture.label(ink, size, Vec2::ZERO, letter),
                    None => picture.text(ink, (Face::Bold, size), Anchor::Middle, Vec2::ZERO, port),
                });
            }
        }
    }
}
