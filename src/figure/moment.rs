//! Putting the picture of a scene or a moment together, layer by layer.

use hexx::Vec2;

use super::{Ink, Item, Layer, Look, Name, Overlay, Picture, Style, Symbol, overlap, spotlight};
use crate::{
    grid::{
        Cell, Chirality, Direction, EdgeColour, Orientation, ParticleId, Partition, Place, Shape,
    },
    observe::{Execution, view::View},
    scene::Scene,
};

/// The distance between two rows of cells.
pub(crate) const ROW_HEIGHT: f32 = 0.866_025_4;

/// What is drawn.
#[derive(Clone, Copy)]
pub(crate) enum Subject<'a> {
    /// A scene that is not running, with its shape and the parts to tint.
    Draft(&'a Scene, &'a Shape, &'a Partition),
    Run(&'a Execution),
}

/// The part of the plane that is drawn, measured from a cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frame {
    pub(crate) origin: Cell,
    pub(crate) low: Vec2,
    pub(crate) high: Vec2,
    /// How many pixels neighbours are apart. Detail fades as this shrinks.
    pub(crate) pixels: f32,
    /// The width at its right over which cards may lie.
    pub(crate) covered: f32,
}

impl Frame {
    /// Round some cells, with a margin.
    pub(crate) fn around(cells: impl IntoIterator<Item = Cell>, margin: f32) -> Self {
        let mut cells = cells.into_iter().peekable();
        let origin = cells.peek().copied().unwrap_or(Cell::ORIGIN);
        let points = cells.map(|cell| cell.offset_from(origin));
        let (low, high) = points.fold((Vec2::ZERO, Vec2::ZERO), |(low, high), at| {
            (low.min(at), high.max(at))
        });
        Self {
            origin,
            low: low - margin,
            high: high + margin,
            pixels: 80.0,
            covered: 0.0,
        }
    }

    pub(crate) fn size(self) -> Vec2 {
        self.high - self.low
    }

    /// Whether a cell is inside, or near enough for its edges to be.
    pub(crate) fn shows(self, cell: Cell) -> bool {
        let at = cell.offset_from(self.origin);
        at.cmpge(self.low - 1.2).all() && at.cmple(self.high + 1.2).all()
    }

    fn lattice(self, picture: &mut Picture) {
        let style = Style::stroke("lattice", Ink::Lattice, 1.0 / self.pixels);
        let corners = [
            self.low,
            self.high,
            Vec2::new(self.low.x, self.high.y),
            Vec2::new(self.high.x, self.low.y),
        ];
        for along in Direction::ALL[..3]
            .iter()
            .map(|way| way.vector())
            .filter(|_| self.pixels >= 14.0)
        {
            let across = along.perp();
            let rows = corners.map(|corner| corner.dot(across) / ROW_HEIGHT);
            let (first, last) = (
                rows.into_iter().fold(f32::MAX, f32::min),
                rows.into_iter().fold(f32::MIN, f32::max),
            );
            for row in first.ceil() as i32..=last.floor() as i32 {
                let through = across * ROW_HEIGHT * row as f32;
                // Where the line enters and leaves the frame.
                let (one, other) = ((self.low - through) / along, (self.high - through) / along);
                let (enters, leaves) = (one.min(other).max_element(), one.max(other).min_element());
                if enters < leaves {
                    picture.segment(style, through + enters * along, through + leaves * along);
                }
            }
        }
    }
}

impl<'a> Subject<'a> {
    pub(crate) fn scene(self) -> &'a Scene {
        match self {
            Self::Draft(scene, ..) => scene,
            Self::Run(execution) => &execution.setup().scene,
        }
    }

    pub(crate) fn shape(self) -> &'a Shape {
        match self {
            Self::Draft(_, shape, _) => shape,
            Self::Run(execution) => &execution.view().network().shape,
        }
    }

    pub(crate) fn execution(self) -> Option<&'a Execution> {
        match self {
            Self::Draft(..) => None,
            Self::Run(execution) => Some(execution),
        }
    }

    pub(crate) fn view(self) -> Option<&'a dyn View> {
        self.execution().map(Execution::view)
    }

    /// Whether its particles can leave the cells that they are named after.
    pub(crate) fn moves(self) -> bool {
        self.view().is_some_and(|view| view.positions().is_some())
    }

    pub(crate) fn place(self, particle: ParticleId) -> Place {
        self.view().map_or_else(
            || Place::on(self.shape().cell(particle)),
            |view| view.place(particle),
        )
    }

    pub(crate) fn occupant(self, cell: Cell) -> Option<ParticleId> {
        self.view()
            .map_or_else(|| self.shape().at(cell), |view| view.occupant(cell))
    }

    /// Where the particle that began on a cell is now. Any other cell stays where it is.
    pub(crate) fn whereabouts(self, name: Cell) -> Place {
        self.shape()
            .at(name)
            .map_or(Place::on(name), |particle| self.place(particle))
    }

    /// Whether another particle lies in a direction from one's head.
    pub(crate) fn has_neighbour(self, particle: ParticleId, way: Direction) -> bool {
        self.edge_colour(particle, way).is_some()
    }

    pub(crate) fn component(self, particle: ParticleId) -> Option<usize> {
        match self {
            Self::Draft(.., parts) => Some(parts.part_of(particle)),
            Self::Run(execution) => execution.view().component(particle),
        }
    }

    pub(super) fn orientation(self, particle: ParticleId) -> Orientation {
        let draft = || Orientation {
            chirality: self.scene().particles[particle.index()].chirality,
            compass: Direction::East,
        };
        self.view()
            .map_or_else(draft, |view| view.network().orientation(particle))
    }

    /// Whether everyone's port 0 is East.
    pub(crate) fn has_common_direction(self) -> bool {
        !matches!(self, Self::Run(execution) if !execution.setup().algorithm.description.assumes.common_direction)
    }

    /// Of an edge from a particle's head. With no East there is no horizontal, and all edges are
    /// alike.
    pub(crate) fn edge_colour(self, particle: ParticleId, way: Direction) -> Option<EdgeColour> {
        if self.moves() {
            return self.bond(self.place(particle).head, way);
        }
        let colour = self.shape().colour(particle, way)?;
        Some(if self.has_common_direction() {
            colour
        } else {
            EdgeColour::Grey
        })
    }

    /// The same from any cell, as the shape is now.
    pub(super) fn bond(self, cell: Cell, way: Direction) -> Option<EdgeColour> {
        self.occupant(cell.neighbour(way))
            .filter(|&other| Some(other) != self.occupant(cell))?;
        if !self.has_common_direction() {
            return Some(EdgeColour::Grey);
        }
        let held = Direction::ALL
            .into_iter()
            .filter(|&way| self.occupant(cell.neighbour(way)).is_some());
        EdgeColour::at(
            held.map(|way| Chirality::default().port(way)).collect(),
            Chirality::default().port(way),
        )
    }

    /// The particle through whose eyes alone the scene is shown, if any.
    pub(super) fn seer(self, look: &Look) -> Option<ParticleId> {
        self.shape()
            .at(look.focus?)
            .filter(|_| look.overlays.has(Overlay::SEES))
    }

    /// The particles that a frame shows, with the places of their heads.
    pub(crate) fn visible(self, frame: Frame) -> Vec<(ParticleId, Vec2)> {
        let (shape, positions) = (self.shape(), self.view().and_then(View::positions));
        let heads = shape.particles().map(|particle| {
            (
                particle,
                positions.map_or(shape.cell(particle), |positions| {
                    positions.of(particle).head
                }),
            )
        });
        heads
            .filter(|&(_, head)| frame.shows(head))
            .map(|(particle, head)| (particle, head.offset_from(frame.origin)))
            .collect()
    }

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
            drawing.components();
            drawing.edges();
            drawing.boundaries();
            drawing.own_marks();
            drawing.tree();
        }
        drawing.tails();
        drawing.handovers();
        drawing.particles();
        drawing.ports(seer.is_some());
        drawing.field();
        drawing.messages();
        drawing.items.sort_by_key(|item| item.name.layer);
        overlap::arrange(&mut drawing.items);
        if seer.is_none() {
            spotlight::dim(self, look, &mut drawing.items);
            let marks = spotlight::items(self, frame, look, &drawing.items);
            drawing.items.extend(marks);
        }
        drawing.notes();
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
                for way in Direction::ALL {
                    if particle == seer && subject.has_neighbour(particle, way) {
                        picture.segment(
                            Style::stroke("port", Ink::Particle, 0.06),
                            Vec2::ZERO,
                            0.7 * way.vector(),
                        );
                    }
                }
            });
        }
        self.visible.retain(|&(particle, _)| particle == seer);
    }
}
