//! Putting the picture of a scene or a moment together, layer by layer.

use hexx::Vec2;

use super::{
    Frame, Ink, Item, Layer, Look, Name, Overlay, Picture, Style, Subject, Symbol, overlap,
    spotlight,
};
use crate::grid::{Cell, Direction, ParticleId};

impl Subject<'_> {
    pub(crate) fn draw(self, frame: Frame, look: &Look) -> Picture {
        self.items(frame, look).into_iter().collect()
    }

    /// The picture in its parts, from the bottom up.
    pub(crate) fn items(self, frame: Frame, look: &Look) -> Vec<Item> {
        let mut drawing = Drawing {
            subject: self,
            frame,
            look,
            visible: self.visible(frame),
            items: Vec::new(),
        };
        drawing.add(Layer::Lattice, Cell::ORIGIN, 0, Vec2::ZERO, |picture| {
            frame.lattice(picture)
        });
        let seer = self.seer(look);
        if let Some(seer) = seer {
            drawing.narrow_to(seer);
        } else {
            drawing.obstacles();
            drawing.ground();
            drawing.parts();
            drawing.components();
            drawing.edges();
            drawing.boundaries();
            drawing.own_marks();
            drawing.tree();
        }
        drawing.tails();
        drawing.handovers();
        drawing.particles();
        drawing.waits();
        drawing.ports(seer.is_some());
        drawing.field();
        drawing.messages();
        drawing.coordinates();
        drawing.items.sort_by_key(|item| item.name.layer);
        drawing.enforce_least_type();
        overlap::arrange(&mut drawing.items);
        if seer.is_none() {
            spotlight::dim(self, look, &mut drawing.items);
            let marks = spotlight::items(self, frame, look, &drawing.items);
            drawing.items.extend(marks);
        }
        drawing.notes();
        drawing.strokes();
        // Again, for the marks that have shrunk to make room, and those that have come since.
        drawing.enforce_least_type();
        drawing.items
    }
}

/// A picture in the making. Each layer is a method, in the file of its topic.
pub(crate) struct Drawing<'a> {
    pub(crate) subject: Subject<'a>,
    pub(crate) frame: Frame,
    pub(crate) look: &'a Look,
    pub(super) visible: Vec<(ParticleId, Vec2)>,
    pub(super) items: Vec<Item>,
}

impl Drawing<'_> {
    /// Whether an overlay is on, and large enough to make out.
    pub(crate) fn shows(&self, overlay: Overlay, from_pixels: f32) -> bool {
        self.look.overlays.has(overlay) && self.frame.pixels >= from_pixels
    }

    /// Each particle in sight, with the cell that it is named after, and the place of its head.
    pub(crate) fn in_sight(&self) -> Vec<(ParticleId, Cell, Vec2)> {
        self.visible
            .iter()
            .map(|&(particle, at)| (particle, self.subject.shape().cell(particle), at))
            .collect()
    }

    /// Adds an item, which `draw` draws round the origin.
    pub(crate) fn add(
        &mut self,
        layer: Layer,
        cell: Cell,
        number: usize,
        at: Vec2,
        draw: impl FnOnce(&mut Picture),
    ) {
        let mut picture = Picture::default();
        draw(&mut picture);
        if !picture.0.is_empty() {
            self.items.push(Item {
                name: Name {
                    layer,
                    cell,
                    number: number as u64,
                },
                at,
                picture,
                journey: None,
            });
        }
    }

    fn own_marks(&mut self) {
        let (pictures, look) = (self.subject.pictures(), self.look);
        (pictures.marks.draw)(self);
        for overlay in pictures
            .overlays
            .iter()
            .filter(|&&overlay| look.overlays.has(overlay))
        {
            (overlay.marks.draw)(self);
        }
    }

    fn obstacles(&mut self) {
        let frame = self.frame;
        for &cell in self
            .subject
            .scene()
            .obstacles
            .iter()
            .filter(|&&cell| frame.shows(cell))
        {
            self.add(
                Layer::Obstacle,
                cell,
                0,
                cell.offset_from(frame.origin),
                |picture| {
                    picture.symbol(
                        Style::fill("obstacle", Ink::Obstacle),
                        Symbol::Hexagon,
                        Vec2::ZERO,
                        0.4 * Vec2::X,
                    );
                },
            );
        }
    }

    /// Leaves one particle with the stubs of its occupied ports, and ghosts of the others.
    fn narrow_to(&mut self, seer: ParticleId) {
        let subject = self.subject;
        for (particle, cell, at) in self.in_sight() {
            self.add(Layer::Edge, cell, Direction::ALL.len(), at, |picture| {
                picture.disc(
                    Style::stroke("unseen", Ink::Border, 0.02).dashed(),
                    Vec2::ZERO,
                    super::RADIUS,
                );
                let head = subject.place(particle).head;
                for (half, way) in if particle == seer {
                    subject.ports(seer)
                } else {
                    Vec::new()
                } {
                    if subject.bond(half, way).is_some() {
                        let from = half.offset_from(head);
                        picture.segment(
                            Style::stroke("port", Ink::Particle, 0.06),
                            from,
                            from + 0.7 * way.vector(),
                        );
                    }
                }
            });
        }
        self.visible.retain(|&(particle, _)| particle == seer);
    }
}
