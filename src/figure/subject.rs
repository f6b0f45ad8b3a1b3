//! What a picture is of: a scene that is being drawn, or a moment of a run.

use hexx::Vec2;

use super::{Frame, Look, Overlay};
use crate::{
    grid::{
        Cell, Chirality, Direction, EdgeColour, Orientation, ParticleId, Partition, Place, Shape,
    },
    observe::{Execution, view::View},
    scene::{Particle, Scene},
};

/// What is drawn.
#[derive(Clone, Copy)]
pub(crate) enum Subject<'a> {
    /// A scene that is not running, with its shape. It has grey components to tint only if its
    /// particles are to agree on East.
    Draft(&'a Scene, &'a Shape, Option<&'a Partition>),
    Run(&'a Execution),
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

    pub(crate) fn component(self, particle: ParticleId) -> Option<usize> {
        match self {
            Self::Draft(.., parts) => Some(parts?.part_of(particle)),
            Self::Run(execution) => execution.view().component(particle),
        }
    }

    pub(crate) fn orientation(self, particle: ParticleId) -> Orientation {
        if let Some(view) = self.view() {
            return view.network().orientation(particle);
        }
        let Particle {
            chirality, compass, ..
        } = self.scene().particles[particle.index()];
        Orientation {
            chirality,
            compass: if self.has_common_direction() {
                Direction::East
            } else {
                compass
            },
        }
    }

    /// Whether everyone's port 0 is East.
    pub(crate) fn has_common_direction(self) -> bool {
        match self {
            Self::Draft(.., parts) => parts.is_some(),
            Self::Run(execution) => {
                execution
                    .setup()
                    .algorithm
                    .description
                    .assumes
                    .common_direction
            }
        }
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
}
