//! The layers between particles: component tints, edges and tree arrows.

use hexx::Vec2;

use super::{
    Ink, Layer, Look, Overlay, Picture, Style, Subject, Symbol, moment::Drawing, tints::Tints,
};
use crate::grid::{Cell, Direction, EdgeColour, Shape};

/// Wider than a triangle's inner circle, so that a tint has no pinholes.
const TINT_RADIUS: f32 = 0.34;
pub(super) const EASTWARD: [Direction; 3] =
    [Direction::SouthEast, Direction::East, Direction::NorthEast];

/// The three differ in width too, for eyes and projectors that lose the hues.
pub(super) fn edge_style(colour: EdgeColour, weight: f32) -> Style {
    match colour {
        EdgeColour::Grey => Style::stroke("grey edge", Ink::Grey, 0.06 * weight),
        EdgeColour::LightBlue => Style::stroke("light-blue edge", Ink::LightBlue, 0.08 * weight),
        EdgeColour::DarkBlue => Style::stroke("dark-blue edge", Ink::DarkBlue, 0.11 * weight),
    }
}

/// For an edge whose colour is hidden. It must not pass for any of the three.
pub(super) fn plain_style(weight: f32) -> Style {
    Style::stroke("plain edge", Ink::Plain, 0.06 * weight)
}

/// An edge's common neighbours, and why it has its colour.
pub(crate) fn explain_edge(shape: &Shape, west: Cell, east: Cell) -> (Vec<Cell>, &'static str) {
    let common: Vec<_> = west
        .ring(1)
        .filter(|&cell| cell.distance_to(east) == 1 && shape.at(cell).is_some())
        .collect();
    let reason = match (west.y() == east.y(), common.len()) {
        (false, _) => {
            "Grey, as every diagonal edge is: its two port numbers show whether its ends have \
             the same chirality."
        }
        (true, 0) => {
            "Dark blue: horizontal, with no common neighbour. Its ends cannot compare their \
             chiralities."
        }
        (true, 1) => {
            "Light blue: horizontal, with one common neighbour, who tells its ends whether \
             their chiralities agree."
        }
        (true, _) => "Grey: horizontal, with two common neighbours, so it lies on no boundary.",
    };
    (common, reason)
}

/// The arrow that points to a parent.
pub(crate) fn arrow(picture: &mut Picture, at: Vec2, way: Vec2, weight: f32) {
    // The rim keeps it clear of a dark-blue edge.
    picture.symbol(
        Style::fill("tree arrow rim", Ink::Paper),
        Symbol::Arrowhead,
        at + 0.01 * way,
        0.125 * weight * way,
    );
    picture.symbol(
        Style::fill("tree arrow", Ink::Particle),
        Symbol::Arrowhead,
        at,
        0.095 * weight * way,
    );
}

impl Subject<'_> {
    /// With no common direction, edges have no kinds.
    pub(super) fn edge_style(self, look: &Look, colour: EdgeColour) -> Style {
        if look.is_plain || !self.has_common_direction() {
            plain_style(look.weight)
        } else {
            edge_style(colour, look.weight)
        }
    }
}

impl Drawing<'_> {
    pub(super) fn components(&mut self) {
        if !self.shows(Overlay::COMPONENTS, 0.0) {
            return;
        }
        let (subject, tints) = (self.subject, Tints::new(self.subject));
        for (particle, cell, at) in self.in_sight() {
            let Some(ink) = tints.of(particle) else {
                continue;
            };
            let is_peer = |other| subject.component(other) == subject.component(particle);
            self.add(Layer::Tint, cell, 0, at, |picture| {
                picture.disc(Style::fill("component", ink), Vec2::ZERO, TINT_RADIUS);
                for way in EASTWARD {
                    if subject
                        .shape()
                        .neighbour(particle, way)
                        .is_some_and(is_peer)
                    {
                        let style = Style::stroke("component link", ink, 2.0 * TINT_RADIUS);
                        picture.segment(style, Vec2::ZERO, way.vector());
                    }
                }
            });
        }
    }

    pub(super) fn edges(&mut self) {
        let subject = self.subject;
        if subject.moves() {
            return self.bonds();
        }
        for (particle, cell, at) in self.in_sight() {
            for way in EASTWARD {
                let Some(colour) = subject.edge_colour(particle, way) else {
                    continue;
                };
                let style = subject.edge_style(self.look, colour);
                self.add(Layer::Edge, cell, way as usize, at, |picture| {
                    picture.segment(style, Vec2::ZERO, way.vector());
                });
            }
        }
    }

    /// They belong to cells, since the particles come and go.
    fn bonds(&mut self) {
        let (subject, look) = (self.subject, self.look);
        for cell in self
            .in_sight()
            .into_iter()
            .flat_map(|(particle, ..)| subject.place(particle).cells())
        {
            for (way, colour) in EASTWARD
                .into_iter()
                .filter_map(|way| Some((way, subject.bond(cell, way)?)))
            {
                self.add(
                    Layer::Edge,
                    cell,
                    way as usize,
                    cell.offset_from(self.frame.origin),
                    |picture| {
                        picture.segment(subject.edge_style(look, colour), Vec2::ZERO, way.vector());
                    },
                );
            }
        }
    }

    pub(super) fn tree(&mut self) {
        let Some(view) = self
            .subject
            .view()
            .filter(|_| self.shows(Overlay::TREE, 16.0))
        else {
            return;
        };
        let (subject, weight) = (self.subject, self.look.weight);
        let towards_parent = |particle| {
            Some(
                subject
                    .orientation(particle)
                    .direction(view.parent(particle)?),
            )
        };
        for (particle, cell, at) in self.in_sight() {
            let Some(way) = towards_parent(particle) else {
                continue;
            };
            // While a path is reversed, two point at each other. Each then keeps to its own half of
            // the edge.
            let parent = view.occupant(view.place(particle).head.neighbour(way));
            let is_faced = parent.and_then(towards_parent) == Some(way.opposite());
            let (along, size) = if is_faced {
                (0.355, weight.min(0.95))
            } else {
                (0.5, weight)
            };
            let way = way.vector();
            self.add(Layer::Arrow, cell, 0, at + along * way, |picture| {
                arrow(picture, Vec2::ZERO, way, size)
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        figure::{Form, Frame},
        observe::{Execution, Setup},
        scene::gallery,
    };

    #[test]
    fn a_hidden_colour_is_drawn_as_none_of_the_three() {
        let scene = gallery::find("figure-1").unwrap();
        let frame = Frame::around(scene.particles.iter().map(|particle| particle.at), 1.0);
        for protocol in ["common-direction", "compression"] {
            let algorithm = crate::observe::Algorithm::named(protocol, None).unwrap();
            let execution = Execution::new(Setup {
                scene: scene.clone(),
                algorithm,
                ..Setup::default()
            })
            .unwrap();
            let picture = Subject::Run(&execution).draw(
                frame,
                &Look {
                    is_plain: true,
                    ..Look::default()
                },
            );
            let with = |ink| {
                picture
                    .0
                    .iter()
                    .filter(|mark| mark.style.ink == ink)
                    .count()
            };
            assert_eq!(
                with(Ink::Plain),
                execution.view().network().shape.edges().count()
            );
            assert_eq!([Ink::Grey, Ink::LightBlue, Ink::DarkBlue].map(with), [0; 3]);
        }
    }

    #[test]
    fn two_arrows_that_face_each_other_keep_apart() {
        let mut execution = Execution::new(Setup {
            scene: gallery::find("figure-1").unwrap(),
            ..Setup::default()
        })
        .unwrap();
        execution.run_until(3522);
        let frame = Frame::around(
            execution
                .setup()
                .scene
                .particles
                .iter()
                .map(|particle| particle.at),
            1.0,
        );
        for weight in [1.0, 1.5] {
            let picture = Subject::Run(&execution).draw(
                frame,
                &Look {
                    weight,
                    ..Look::default()
                },
            );
            let arrows = picture.0.iter().filter_map(|mark| match mark.form {
                Form::Symbol { at, heading, .. } if mark.style.name == "tree arrow" => {
                    Some((at, heading.length()))
                }
                _ => None,
            });
            let arrows: Vec<_> = arrows.collect();
            // All but the one leader have a parent.
            assert_eq!(arrows.len(), 24);
            for (place, (at, radius)) in arrows.iter().enumerate() {
                assert!(
                    arrows[..place]
                        .iter()
                        .all(|(other, its_radius)| at.distance(*other) > radius + its_radius)
                );
            }
        }
    }
}
