//! A scene as the engine needs it: which port leads to which.

use crate::{
    grid::{Cell, CellSet, Direction, Orientation, ParticleId, Port, PortSet, Shape},
    protocol::{Assumptions, Start},
    random::Random,
    scene::Scene,
};

/// Why a scene cannot run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unrunnable {
    /// It has no particle.
    #[error("the scene has no particles, so there is nobody to elect")]
    Empty,
    /// Some particles can never hear from the others.
    #[error(
        "the scene is in {parts} separate parts: no chain of neighbours joins {one} to {other}. \
         Join the parts, or keep only one"
    )]
    Disconnected {
        /// How many connected parts it has.
        parts: usize,
        /// A cell of the first part.
        one: Cell,
        /// A cell of the second.
        other: Cell,
    },
    /// Two particles share a cell.
    #[error("the scene has two particles on {0}")]
    RepeatedCell(Cell),
    /// The cell that has been chosen for the seed is empty.
    #[error("the seed is to be on {0}, where there is no particle")]
    NoSeed(Cell),
}

/// One particle's connections, packed for the engine's inner loop.
#[derive(Clone, Copy, Debug)]
pub(super) struct Socket {
    pub(super) occupied: PortSet,
    orientation: Orientation,
    directions: [Direction; 6],
    neighbours: [ParticleId; 6],
    their_ports: [Port; 6],
}

impl Socket {
    /// The neighbour behind a port, and that neighbour's port for the same edge.
    #[inline]
    pub(super) fn across(&self, port: Port) -> Option<(ParticleId, Port)> {
        self.occupied.contains(port).then(|| {
            (
                self.neighbours[port.index()],
                self.their_ports[port.index()],
            )
        })
    }
}

/// The part of an execution that never changes.
#[derive(Debug)]
pub(crate) struct Network {
    pub(crate) shape: Shape,
    pub(crate) obstacles: CellSet,
    /// The one particle that a protocol may ask to have singled out.
    pub(crate) seed: ParticleId,
    sockets: Vec<Socket>,
}

impl Network {
    pub(crate) fn new(scene: &Scene, assumptions: Assumptions) -> Result<Self, Unrunnable> {
        let shape = scene.shape();
        let mut placed = scene.particles.iter().enumerate();
        if let Some((_, twin)) =
            placed.find(|(index, particle)| shape.at(particle.at) != Some(ParticleId::new(*index)))
        {
            return Err(Unrunnable::RepeatedCell(twin.at));
        }
        let parts = shape.parts();
        let cell_in = |part| shape.cell(parts.members(part)[0]);
        match parts.len() {
            0 => return Err(Unrunnable::Empty),
            1 => {}
            parts => {
                return Err(Unrunnable::Disconnected {
                    parts,
                    one: cell_in(0),
                    other: cell_in(1),
                });
            }
        }

        let orientation = |id: ParticleId| {
            let particle = scene.particles[id.index()];
            let compass = if assumptions.common_direction {
                Direction::East
            } else {
                particle.compass
            };
            Orientation {
                chirality: particle.chirality,
                compass,
            }
        };
        let socket = |id| {
            let ways = Port::ALL.map(|port| orientation(id).direction(port));
            let neighbours = ways.map(|way| shape.neighbour(id, way).unwrap_or(id));
            Socket {
                occupied: Port::ALL
                    .into_iter()
                    .filter(|port| neighbours[port.index()] != id)
                    .collect(),
                orientation: orientation(id),
                directions: ways,
                neighbours,
                their_ports: std::array::from_fn(|port| {
                    orientation(neighbours[port]).port(ways[port].opposite())
                }),
            }
        };
        Ok(Self {
            sockets: shape.particles().map(socket).collect(),
            seed: ParticleId::new(0),
            obstacles: scene.obstacles.iter().copied().collect(),
            shape,
        })
    }

    pub(super) fn start<'a>(&self, particle: ParticleId, random: &'a mut Random) -> Start<'a> {
        Start {
            occupied: self.occupied(particle),
            is_seed: particle == self.seed,
            random,
        }
    }

    #[inline]
    pub(crate) fn occupied(&self, particle: ParticleId) -> PortSet {
        self.sockets[particle.index()].occupied
    }

    pub(crate) fn orientation(&self, particle: ParticleId) -> Orientation {
        self.sockets[particle.index()].orientation
    }

    #[inline]
    pub(super) fn socket(&self, particle: ParticleId) -> &Socket {
        &self.sockets[particle.index()]
    }

    pub(crate) fn across(&self, particle: ParticleId, port: Port) -> Option<(ParticleId, Port)> {
        self.socket(particle).across(port)
    }

    pub(crate) fn neighbour(&self, particle: ParticleId, port: Port) -> Option<ParticleId> {
        self.across(particle, port).map(|(neighbour, _)| neighbour)
    }

    /// The cell behind a port, occupied or not.
    #[inline]
    pub(crate) fn cell_at(&self, particle: ParticleId, port: Port) -> Cell {
        self.shape
            .cell(particle)
            .neighbour(self.socket(particle).directions[port.index()])
    }
}
