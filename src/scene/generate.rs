//! Seeded families of connected shapes.

use std::collections::HashSet;

use super::{GENERATED, MAX_PARTICLES, Particle, Scene};
use crate::{
    Seed,
    grid::{Cell, Chirality, Direction, Gap, Port, PortSet},
    random::Random,
    words::{count, title},
};

/// A kind of shape that comes in every size from 1 upwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, clap::ValueEnum)]
#[non_exhaustive]
pub enum Family {
    /// A compact random shape with no holes.
    Blob,
    /// A random shape full of holes.
    Porous,
    /// A random shape with no cycle.
    Tree,
    /// A row from West to East: every edge is dark blue.
    Line,
    /// A filled hexagon.
    Hexagon,
    /// The rim of a hexagon.
    Ring,
    /// A hexagonal spiral.
    Spiral,
    /// The path of Figure 2b, which looks locally like the ring of Figure 2a.
    #[value(alias = "figure-2b")]
    WindingPath,
    /// Two chains of Figure 6, joined by a row of single particles.
    #[value(name = "figure-5")]
    Figure5,
    /// A chain with a dark-blue edge inside each link.
    #[value(name = "figure-6")]
    Figure6,
    /// Like Figure 5, but bent so that the election needs the paper's n³ activation units.
    Slow,
}

/// A size that a family does not come in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the {} of {} must be from 1 to {}, to stay within 250,000 particles", .0.size_name(), .0.name(), .0.max_size())]
pub struct BadSize(Family);

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[
        Self::Blob,
        Self::Porous,
        Self::Tree,
        Self::Line,
        Self::Hexagon,
        Self::Ring,
        Self::Spiral,
        Self::WindingPath,
        Self::Figure5,
        Self::Figure6,
        Self::Slow,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Blob => "blob",
            Self::Porous => "porous",
            Self::Tree => "tree",
            Self::Line => "line",
            Self::Hexagon => "hexagon",
            Self::Ring => "ring",
            Self::Spiral => "spiral",
            Self::WindingPath => "winding-path",
            Self::Figure5 => "figure-5",
            Self::Figure6 => "figure-6",
            Self::Slow => "slow",
        }
    }

    /// What its size measures, which is also the name of the flag for it.
    pub fn size_name(self) -> &'static str {
        match self {
            Self::Blob | Self::Porous | Self::Tree | Self::Line => "count",
            Self::Hexagon | Self::Ring => "radius",
            Self::Spiral => "turns",
            Self::WindingPath | Self::Figure5 | Self::Figure6 | Self::Slow => "copies",
        }
    }

    /// How many particles it has at a size.
    pub fn particles(self, size: usize) -> usize {
        match self {
            Self::Blob | Self::Porous | Self::Tree | Self::Line => size,
            Self::Hexagon => 3 * size * (size + 1) + 1,
            Self::Ring | Self::WindingPath => 6 * size,
            Self::Spiral => 6 * size * size + 9 * size + 1,
            Self::Figure5 => 24 * size + 4,
            Self::Figure6 => 6 * size + 1,
            Self::Slow => 24 * size + 9,
        }
    }

    /// The least size with at least this many particles.
    pub(crate) fn size_for(self, particles: usize) -> usize {
        (1..)
            .find(|&size| self.particles(size) >= particles.min(MAX_PARTICLES + 1))
            .unwrap_or(1)
    }

    pub(crate) fn max_size(self) -> usize {
        self.size_for(MAX_PARTICLES + 1) - 1
    }

    pub(crate) fn check_size(self, size: usize) -> Result<(), BadSize> {
        // Not by counting its particles, which could overflow in a browser.
        if (1..=self.max_size()).contains(&size) {
            Ok(())
        } else {
            Err(BadSize(self))
        }
    }

    /// One shape of the family. The seed also throws a coin for each chirality, except in the
    /// winding path and the slow family, whose chiralities are the point of them.
    pub fn generate(self, size: usize, seed: Seed) -> Result<Scene, BadSize> {
        self.check_size(size)?;
        let mut random = Random::new(seed);
        let n = size as i32;
        let cells = match self {
            Self::Blob => grow(size, &mut random, 0, |around| Gap::all(around).count() <= 1),
            Self::Porous => grow(size, &mut random, 30, |_| true),
            Self::Tree => grow(size, &mut random, 0, |around| around.len() == 1),
            Self::Line => row(0, n).collect(),
            Self::Hexagon => Cell::ORIGIN.hexagon(size as u32).collect(),
            Self::Ring => Cell::ORIGIN.ring(size as u32).collect(),
            Self::Spiral => spiral(size),
            Self::WindingPath => repeat(
                &[(0, 0), (1, 0), (1, 1), (0, 2), (-1, 2), (-2, 3)],
                (-2, 4),
                n,
            )
            .collect(),
            Self::Figure5 => chain(0, n)
                .chain(row(2 * n, 12 * n + 2).map(up_two))
                .chain(chain(14 * n + 3, n))
                .collect(),
            Self::Figure6 => chain(0, n).collect(),
            Self::Slow => slow(n),
        };
        let name = format!(
            "{} of {}",
            title(self.name()),
            count(cells.len(), "particle")
        );
        let description = format!("{GENERATED} {} {size} and seed {seed}.", self.size_name());
        let mut scene = Scene {
            name,
            description,
            ..Scene::from_cells(cells)
        }
        .with_random_chirality(random.seed());
        if self == Self::WindingPath {
            // b, c and d turn like their twins in the ring; a, e and f the other way.
            for (index, particle) in scene.particles.iter_mut().enumerate() {
                particle.chirality = if (1..=3).contains(&(index % 6)) {
                    Chirality::CounterClockwise
                } else {
                    Chirality::Clockwise
                };
            }
        } else if self == Self::Slow {
            scene = scene.with_chirality(Chirality::CounterClockwise);
        }
        Ok(scene)
    }
}

/// Adds random cells at the rim. `fits` judges one by its occupied neighbours, and `pores` in a
/// hundred are left empty for good.
fn grow(
    count: usize,
    random: &mut Random,
    pores: usize,
    fits: impl Fn(PortSet) -> bool,
) -> Vec<Cell> {
    let mut cells = vec![Cell::ORIGIN];
    let (mut occupied, mut left_empty) = (HashSet::from([Cell::ORIGIN]), HashSet::new());
    let mut rim = Cell::ORIGIN.neighbours().to_vec();
    while cells.len() < count {
        if rim.is_empty() {
            // Pores have walled the shape in.
            left_empty.clear();
            rim.extend(cells.iter().flat_map(|&cell| cell.neighbours()));
        }
        let cell = rim.swap_remove(random.below(rim.len()));
        let neighbours = cell.neighbours();
        let ports = Port::ALL
            .into_iter()
            .filter(|port| occupied.contains(&neighbours[port.index()]));
        if occupied.contains(&cell) || left_empty.contains(&cell) || !fits(ports.collect()) {
            continue;
        }
        if random.below(100) < pores {
            left_empty.insert(cell);
        } else {
            occupied.insert(cell);
            cells.push(cell);
            rim.extend(neighbours);
        }
    }
    cells
}

fn row(first: i32, length: i32) -> impl Iterator<Item = Cell> {
    (first..first + length).map(|q| Cell::from_axial(q, 0))
}

/// From y = 0 to y = 2, and one cell East.
fn up_two(cell: Cell) -> Cell {
    cell.shifted(Cell::ORIGIN, Cell::from_axial(0, 2))
}

/// Copies of some axial cells, each shifted from the one before.
fn repeat(motif: &[(i32, i32)], shift: (i32, i32), copies: i32) -> impl Iterator<Item = Cell> {
    (0..copies).flat_map(move |copy| {
        motif
            .iter()
            .map(move |(q, r)| Cell::from_axial(q + copy * shift.0, r + copy * shift.1))
    })
}

/// Figure 6, beginning `first` cells East of (0, 2).
fn chain(first: i32, copies: i32) -> impl Iterator<Item = Cell> {
    let links = repeat(
        &[(0, 1), (-1, 3), (-1, 4), (1, 1), (0, 3), (1, 2)],
        (2, 0),
        copies,
    );
    [Cell::from_axial(-1, 2)]
        .into_iter()
        .chain(links)
        .map(move |cell| cell.shifted(Cell::ORIGIN, Cell::from_axial(first, 0)))
}

/// The paper's argument for n³ needs a chain that takes in the single particles one by one, and
/// compares all its inner edges before each. Two particles to its West make it win, and a leg
/// puts its outer edge last in its tour, as long as every particle turns counter-clockwise.
fn slow(copies: i32) -> Vec<Cell> {
    let singles = 12 * copies + 2;
    let tail_and_leg =
        [(-3, 2), (-2, 2), (0, 0), (0, -1), (1, -2)].map(|(q, r)| Cell::from_axial(q, r));
    let bridge = (0..singles).map(|single| Cell::from_axial(2 + single, -2));
    let far_chain =
        chain(0, copies).map(|cell| cell.shifted(Cell::ORIGIN, Cell::from_axial(singles + 3, -4)));
    chain(0, copies)
        .chain(tail_and_leg)
        .chain(bridge)
        .chain(far_chain)
        .collect()
}

/// Legs that lengthen every third bend keep one empty row between the arms.
fn spiral(turns: usize) -> Vec<Cell> {
    let mut cells = vec![Cell::ORIGIN];
    for leg in 0..6 * turns {
        for _ in 0..2 + leg / 3 {
            cells.push(cells[cells.len() - 1].neighbour(Direction::ALL[leg % 6]));
        }
    }
    cells
}

/// A scene together with its turns about (0, 0), so that it has `order`-fold symmetry.
pub(crate) fn symmetric(scene: &Scene, order: i32) -> Scene {
    let mut seen = HashSet::new();
    let turns = (0..order).map(|turn| turn * 6 / order);
    let images = turns.flat_map(|sixths| {
        scene.particles.iter().map(move |particle| Particle {
            at: particle.at.rotated(Cell::ORIGIN, sixths),
            compass: particle.compass.turned(sixths),
            ..*particle
        })
    });
    Scene {
        particles: images.filter(|particle| seen.insert(particle.at)).collect(),
        ..Scene::default()
    }
}
