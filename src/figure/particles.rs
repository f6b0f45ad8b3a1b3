//! The particles, and what is written beside them.

use std::collections::BTreeSet;

use hexx::Vec2;

use super::{Anchor, Face, Form, Ink, Overlay, Picture, Style, Symbol, moment::Easel};
use crate::{
    grid::{Chirality, Port},
    protocol::Role,
};

pub(crate) const RADIUS: f32 = 0.21;

/// A particle in a role. Each role has a shape of its own as well as a colour.
pub(crate) fn body(picture: &mut Picture, at: Vec2, role: Role) {
    match role {
        Role::Leader => {
            picture.disc(Style::fill("leader", Ink::Leader), at, RADIUS);
            picture.disc(Style::stroke("leader rim", Ink::Particle, 0.028), at, RADIUS);
            picture.symbol(Style::fill("leader star", Ink::OnLeader), Symbol::Star, at, 0.165 * Vec2::X);
        }
        Role::Withdrawn => {
            picture.disc(Style::fill("withdrawn", Ink::Paper), at, 0.7 * RADIUS);
            picture.disc(Style::stroke("withdrawn rim", Ink::Faint, 0.025), at, 0.7 * RADIUS);
        }
        Role::Candidate => {
            picture.disc(Style::fill("candidate", Ink::Leader), at, 1.3 * RADIUS);
            picture.disc(Style::fill("particle", Ink::Particle), at, RADIUS);
        }
        Role::Undecided | Role::Follower => picture.disc(Style::fill("particle", Ink::Particle), at, RADIUS),
    }
}

/// The sign of a chirality.
pub(crate) fn turning(picture: &mut Picture, at: Vec2, chirality: Chirality, weight: f32) {
    let symbol = if chirality == Chirality::Clockwise { Symbol::Clockwise } else { Symbol::CounterClockwise };
    let style = Style::stroke("chirality", Ink::Paper, 0.021 * weight);
    picture.symbol(style, symbol, at - 0.012 * Vec2::Y, 0.092 * weight.sqrt() * Vec2::X);
}

/// The box round a particle that is held back.
pub(crate) fn held(picture: &mut Picture, at: Vec2) {
    picture.add(Style::stroke("held back", Ink::Alarm, 0.035), Form::Box(at - 0.26, at + 0.26, 0.06));
}

/// What lies behind a particle that the last step activated.
pub(crate) fn glow(picture: &mut Picture, at: Vec2) {
    picture.disc(Style::fill("activated", Ink::Highlight), at, 0.29);
}

/// The needle that shows where port 0 points.
pub(crate) fn compass(picture: &mut Picture, at: Vec2, way: Vec2) {
    picture.symbol(Style::fill("compass", Ink::Particle), Symbol::Arrowhead, at + 0.25 * way, 0.1 * way);
}

impl Easel<'_> {
    pub(super) fn particles(&mut self) {
        let view = self.subject.view();
        let activated = view.and_then(|view| view.activated()).filter(|_| self.shows(Overlay::Messages, 16.0));
        let activated: BTreeSet<_> = activated.into_iter().flatten().collect();
        for &(_, at) in self.visible.iter().filter(|(particle, _)| activated.contains(particle)) {
            glow(&mut self.picture, at);
        }
        let (chirality, enabled) = (self.shows(Overlay::Chirality, 34.0), self.shows(Overlay::Enabled, 0.0));
        for &(particle, at) in &self.visible {
            let (role, orientation) =
                (view.map_or(Role::Undecided, |view| view.role(particle)), self.subject.orientation(particle));
            if chirality && !self.subject.has_common_direction() && role != Role::Withdrawn {
                compass(&mut self.picture, at, orientation.compass.vector());
            }
            body(&mut self.picture, at, role);
            if chirality && !matches!(role, Role::Leader | Role::Withdrawn) {
                turning(&mut self.picture, at, orientation.chirality, self.look.weight);
            }
            if enabled && view.is_some_and(|view| view.wait(particle).is_some()) {
                self.picture.disc(Style::stroke("enabled", Ink::Success, 0.035).dashed(), at, 0.28);
            }
            if view.is_some_and(|view| view.is_held(particle)) {
                held(&mut self.picture, at);
            }
        }
    }

    /// Port numbers, the letters of labels, and a field's values.
    pub(super) fn annotations(&mut self, force_ports: bool) {
        let (ports, letters) = (force_ports || self.shows(Overlay::Ports, 45.0), self.shows(Overlay::Labels, 45.0));
        let (view, size) = (self.subject.view(), 0.15 * self.look.weight.min(1.15));
        for &(particle, at) in &self.visible {
            let label = view.filter(|_| letters).and_then(|view| view.label(particle));
            for port in Port::ALL.into_iter().filter(|_| ports || label.is_some()) {
                let direction = self.subject.orientation(particle).direction(port);
                // Beside an edge, on the side where no message waits.
                let aside = if self.subject.shape().neighbour(particle, direction).is_some() { 0.14 } else { 0.0 };
                let at = at + (0.38 - aside / 4.0) * direction.vector() - aside * direction.vector().perp();
                match label.as_deref().and_then(|label| label.get(port.index()..=port.index())) {
                    Some(letter) => {
                        let (text, size) =
                            if ports { (format!("{port}{letter}"), 0.8 * size) } else { (letter.into(), size) };
                        self.picture.label(if letter == "E" { Ink::Faint } else { Ink::Text }, size, at, &text)
                    }
                    None => self.picture.text(Ink::Text, (Face::Bold, size), Anchor::Middle, at, port),
                }
            }
            let field = self.look.field.filter(|_| self.frame.pixels >= 40.0);
            let value = field.and_then(|field| view?.field(particle, field)).unwrap_or_default();
            for (row, line) in value.lines().flat_map(|line| line.split(", ")).take(3).enumerate() {
                let (letters, at) = (line.chars().count() as f32, at - (0.32 + 0.15 * row as f32) * Vec2::Y);
                // Narrow enough to stay clear of the neighbour's.
                self.picture.tag((Face::Regular, size.min(0.88 / (0.56 * letters))), at, line);
            }
        }
    }
}
