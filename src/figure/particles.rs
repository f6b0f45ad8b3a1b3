//! The particles, and what is written beside them.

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

impl Easel<'_> {
    pub(super) fn particles(&mut self) {
        let view = self.subject.view();
        let activated = view.and_then(|view| view.activated()).filter(|_| self.shows(Overlay::Messages, 16.0));
        for particle in activated.unwrap_or_default() {
            let cell = self.subject.shape().cell(particle);
            if self.frame.shows(cell) {
                self.picture.disc(Style::fill("activated", Ink::Highlight), cell.offset_from(self.frame.origin), 0.31);
            }
        }
        let (chirality, enabled) = (self.shows(Overlay::Chirality, 34.0), self.shows(Overlay::Enabled, 0.0));
        for &(particle, at) in &self.visible {
            let (role, orientation) =
                (view.map_or(Role::Undecided, |view| view.role(particle)), self.subject.orientation(particle));
            if chirality && !self.subject.has_common_direction() && role != Role::Withdrawn {
                let way = orientation.compass.vector();
                self.picture.symbol(
                    Style::fill("compass", Ink::Particle),
                    Symbol::Arrowhead,
                    at + 0.25 * way,
                    0.1 * way,
                );
            }
            body(&mut self.picture, at, role);
            if chirality && !matches!(role, Role::Leader | Role::Withdrawn) {
                turning(&mut self.picture, at, orientation.chirality, self.look.weight);
            }
            if enabled && view.is_some_and(|view| view.wait(particle).is_some()) {
                self.picture.disc(Style::stroke("enabled", Ink::Success, 0.035).dashed(), at, 0.28);
            }
            if view.is_some_and(|view| view.is_held(particle)) {
                self.picture.add(Style::stroke("held back", Ink::Alarm, 0.03), Form::Box(at - 0.26, at + 0.26, 0.06));
            }
        }
    }

    /// Port numbers, the letters of labels, and a field's values.
    pub(super) fn annotations(&mut self, force_ports: bool) {
        let (ports, letters) = (force_ports || self.shows(Overlay::Ports, 45.0), self.shows(Overlay::Labels, 45.0));
        let (view, size) = (self.subject.view(), 0.14 * self.look.weight.min(1.15));
        for &(particle, at) in &self.visible {
            let label = view.filter(|_| letters).and_then(|view| view.label(particle));
            for port in Port::ALL.into_iter().filter(|_| ports || label.is_some()) {
                let at = at + 0.33 * self.subject.orientation(particle).direction(port).vector();
                self.picture.disc(Style::fill("port tag", Ink::Panel), at, 0.66 * size);
                match label.as_deref().and_then(|label| label.get(port.index()..=port.index())) {
                    Some(letter) => {
                        self.picture.label(if letter == "E" { Ink::Faint } else { Ink::Text }, size, at, letter)
                    }
                    None => self.picture.text(Ink::Text, (Face::Bold, size), Anchor::Middle, at, port),
                }
            }
            let field = self.look.field.filter(|_| self.frame.pixels >= 40.0);
            let value = field.and_then(|field| view?.field(particle, field)).unwrap_or_default();
            for (row, line) in value.lines().flat_map(|line| line.split(", ")).take(3).enumerate() {
                let (letters, at) = (line.chars().count() as f32, at - (0.32 + 0.15 * row as f32) * Vec2::Y);
                // Narrow enough to stay clear of the neighbour's.
                let size = size.min(0.92 / (0.56 * letters));
                let half = Vec2::new(0.28 * size * letters + 0.03, 0.075);
                self.picture.add(Style::fill("value tag", Ink::Panel), Form::Box(at - half, at + half, 0.04));
                self.picture.text(Ink::Text, (Face::Regular, size), Anchor::Middle, at, line);
            }
        }
    }
}
