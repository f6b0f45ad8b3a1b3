//! A configuration of particles: its file, importers, generators and the gallery.

pub(crate) mod editor;
pub(crate) mod formats;
pub mod gallery;
mod generate;
mod moved;
mod turning;

pub use formats::Import;
pub(crate) use generate::symmetric;
pub use generate::{BadSize, Family};

pub(crate) use turning::Turning;

use crate::{
    Seed,
    grid::{Cell, Chirality, Direction, Shape},
    random::Random,
};

/// How the description of a generated scene begins.
pub(crate) const GENERATED: &str = "Generated with";
/// The most particles that a scene may have; the same goes for obstacles.
pub const MAX_PARTICLES: usize = 250_000;
/// How far from 0 a coordinate may be.
pub const MAX_COORDINATE: i32 = 1_000_000;

/// Where the particles are and how they are turned.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Scene {
    /// A short title.
    pub name: String,
    /// A sentence on what to watch.
    pub description: String,
    /// The particles, each on a cell of its own. Their order is the order schedulers see.
    pub particles: Vec<Particle>,
    /// Cells that no particle can take. To particles they look empty.
    pub obstacles: Vec<Cell>,
}

/// One particle of a scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Particle {
    /// Its cell.
    pub at: Cell,
    /// Which way its port numbers run.
    pub chirality: Chirality,
    /// Where its port 0 points in a protocol with no common direction.
    pub compass: Direction,
}

impl Particle {
    /// A counter-clockwise particle whose compass points East.
    pub fn new(at: Cell) -> Self {
        Self {
            at,
            chirality: Chirality::default(),
            compass: Direction::East,
        }
    }
}

impl Scene {
    /// A nameless scene with a counter-clockwise particle on each cell.
    pub fn from_cells(cells: impl IntoIterator<Item = Cell>) -> Self {
        Self {
            particles: cells.into_iter().map(Particle::new).collect(),
            ..Self::default()
        }
    }

    /// The occupied cells, in the order of the particles.
    pub fn shape(&self) -> Shape {
        Shape::new(self.particles.iter().map(|particle| particle.at))
    }

    /// This scene with one chirality for every particle.
    pub fn with_chirality(mut self, chirality: Chirality) -> Self {
        for particle in self.particles.iter_mut() {
            particle.chirality = chirality;
        }
        self
    }

    /// This scene with a coin thrown for each particle's chirality.
    pub fn with_random_chirality(mut self, seed: Seed) -> Self {
        let mut random = Random::new(seed);
        for particle in &mut self.particles {
            particle.chirality = if random.coin() {
                Chirality::Clockwise
            } else {
                Chirality::CounterClockwise
            };
        }
        self
    }
}
