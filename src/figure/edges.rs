//! The layers between particles: component tints, edges and tree arrows.

use hexx::Vec2;

use super::{Face, Ink, Overlay, Picture, Style, Symbol, moment::Easel, tints::Tints};
use crate::{
    grid::{Direction, EdgeColour},
    protocol::common_direction::EdgeStatus,
};

/// Wider than a triangle's inner circle, so that a tint has no pinholes.
const TINT_RADIUS: f32 = 0.34;
const EASTWARD: [Direction; 3] = [Direction::SouthEast, Direction::East, Direction::NorthEast];

/// The three differ in width too, for eyes and projectors that lose the hues.
pub(crate) fn edge_style(colour: EdgeColour, weight: f32) -> Style {
    match colour {
        EdgeColour::Grey => Style::stroke("grey edge", Ink::Grey, 0.06 * weight),
        EdgeColour::LightBlue => Style::stroke("light-blue edge", Ink::LightBlue, 0.08 * weight),
        EdgeColour::DarkBlue => Style::stroke("dark-blue edge", Ink::DarkBlue, 0.11 * weight),
    }
}

/// The arrow that points to a parent.
pub(crate) fn arrow(picture: &mut Picture, at: Vec2, way: Vec2, weight: f32) {
    // The rim keeps it clear of a dark-blue edge.
    picture.symbol(Style::fill("tree arrow rim", Ink::Paper), Symbol::Arrowhead, at + 0.01 * way, 0.125 * weight * way);
    picture.symbol(Style::fill("tree arrow", Ink::Particle), Symbol::Arrowhead, at, 0.095 * weight * way);
}

/// What lies under a dark-blue edge to show its status.
pub(crate) fn status_sign(picture: &mut Picture, west: Vec2, east: Vec2, status: EdgeStatus, weight: f32) {
    match status {
        EdgeStatus::Active => picture.segment(Style::stroke("active", Ink::Halo, 0.3), west, east),
        EdgeStatus::Chosen => picture.segment(Style::stroke("chosen", Ink::Halo, 0.3).dashed(), west, east),
        EdgeStatus::Compared => {
            for tick in [-0.05, 0.05].map(|shift| west.midpoint(east) + shift * Vec2::X) {
                let style = Style::stroke("compared", Ink::DarkBlue, 0.035 * weight);
                picture.segment(style, tick - 0.16 * Vec2::Y, tick + 0.16 * Vec2::Y);
            }
        }
        EdgeStatus::NotCompared => {}
    }
}

impl Easel<'_> {
    pub(super) fn components(&mut self) {
        if !self.shows(Overlay::Components, 0.0) {
            return;
        }
        let (subject, tints) = (self.subject, Tints::new(self.subject));
        for &(particle, at) in &self.visible {
            let (Some(component), Some(ink)) = (subject.component(particle), tints.of(particle)) else { continue };
            self.picture.disc(Style::fill("component", ink), at, TINT_RADIUS);
            for way in EASTWARD {
                if subject
                    .shape()
                    .neighbour(particle, way)
                    .is_some_and(|next| subject.component(next) == Some(component))
                {
                    self.picture.segment(
                        Style::stroke("component link", ink, 2.0 * TINT_RADIUS),
                        at,
                        at + way.vector(),
                    );
                }
            }
        }
    }

    pub(super) fn edges(&mut self) {
        let (shape, weight) = (self.subject.shape(), self.look.weight);
        let in_words = self.shows(Overlay::Status, 45.0);
        for (&(particle, at), way) in self.visible.iter().flat_map(|entry| EASTWARD.map(|way| (entry, way))) {
            let Some(colour) = shape.colour(particle, way) else { continue };
            // With no East there is no horizontal, and all edges are alike.
            let colour = if self.subject.has_common_direction() { colour } else { EdgeColour::Grey };
            let view = self.subject.view().filter(|_| colour == EdgeColour::DarkBlue);
            let status = view.and_then(|view| view.edge_status(particle));
            let (to, middle) = (at + way.vector(), at + 0.5 * way.vector());
            status.into_iter().for_each(|status| status_sign(&mut self.picture, at, to, status, weight));
            self.picture.segment(edge_style(colour, weight), at, to);
            if let Some(status) = status.filter(|_| in_words) {
                self.top.tag((Face::Bold, 0.135 * weight.min(1.1)), middle + 0.34 * Vec2::Y, status.name());
            }
        }
    }

    pub(super) fn tree(&mut self) {
        let Some(view) = self.subject.view().filter(|_| self.shows(Overlay::Tree, 16.0)) else { return };
        for &(particle, at) in &self.visible {
            if let Some(port) = view.parent(particle) {
                let way = self.subject.orientation(particle).direction(port).vector();
                arrow(&mut self.picture, at + 0.5 * way, way, self.look.weight);
            }
        }
    }
}
