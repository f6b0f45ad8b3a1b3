//! Cells of the triangular grid, in the paper's coordinates.

use std::{cmp::Ordering, fmt};

use hexx::{Hex, HexLayout, Vec2};
use serde::{Deserialize, Serialize};

/// One of the six directions of the grid, as an outside observer names them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "the names are the meaning")]
pub enum Direction {
    East,
    NorthEast,
    NorthWest,
    West,
    SouthWest,
    SouthEast,
}

impl Direction {
    /// Counter-clockwise from East.
    pub const ALL: [Self; 6] = [
        Self::East,
        Self::NorthEast,
        Self::NorthWest,
        Self::West,
        Self::SouthWest,
        Self::SouthEast,
    ];

    /// This direction after `sixths` of a turn counter-clockwise.
    pub fn turned(self, sixths: i32) -> Self {
        Self::ALL[(self as i32 + sixths).rem_euclid(6) as usize]
    }

    /// The way back.
    pub fn opposite(self) -> Self {
        self.turned(3)
    }

    /// The step to the next cell, as a vector of length 1 with y up.
    pub(crate) fn vector(self) -> Vec2 {
        Cell::ORIGIN.neighbour(self).offset_from(Cell::ORIGIN)
    }

    // hexx names its own directions for y down, so they are not used.
    #[inline]
    fn axial(self) -> Hex {
        static STEPS: [(i32, i32); 6] = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)];
        let (q, r) = STEPS[self as usize];
        Hex::new(q, r)
    }
}

/// A node of the grid: the paper's (x, y), with y up, East at (+2, 0) and North-East at (+1, +1).
///
/// ```
/// use amoebot_lab::grid::{Cell, Direction};
///
/// assert_eq!(Cell::ORIGIN.neighbour(Direction::NorthEast), Cell::new(1, 1)?);
/// assert!(Cell::new(1, 0).is_err());
/// # Ok::<(), amoebot_lab::grid::OddCell>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "(i32, i32)", into = "(i32, i32)")]
pub struct Cell(Hex);

/// Coordinates that name no cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("({0}, {1}) is not a cell: x + y must be even")]
pub struct OddCell(i32, i32);

impl Cell {
    /// The cell (0, 0).
    pub const ORIGIN: Self = Self(Hex::ZERO);

    /// The cell at the paper's (x, y).
    pub fn new(x: i32, y: i32) -> Result<Self, OddCell> {
        // In 64 bits, since the coordinates may come straight from a file.
        let twice_q = i64::from(x) - i64::from(y);
        if twice_q % 2 == 0 {
            Ok(Self::from_axial((twice_q / 2) as i32, y))
        } else {
            Err(OddCell(x, y))
        }
    }

    /// The cell `q` steps East and `r` steps North-East of the origin.
    pub const fn from_axial(q: i32, r: i32) -> Self {
        Self(Hex::new(q, r))
    }

    /// The paper's x.
    pub fn x(self) -> i32 {
        (2 * i64::from(self.0.x) + i64::from(self.0.y)) as i32
    }

    /// The paper's y.
    pub fn y(self) -> i32 {
        self.0.y
    }

    /// The next cell in a direction.
    pub fn neighbour(self, direction: Direction) -> Self {
        Self(self.0 + direction.axial())
    }

    /// Counter-clockwise from East.
    pub(crate) fn neighbours(self) -> [Self; 6] {
        Direction::ALL.map(|way| self.neighbour(way))
    }

    /// `None` unless it is a neighbour.
    pub(crate) fn direction_to(self, other: Self) -> Option<Direction> {
        Direction::ALL
            .into_iter()
            .find(|&way| self.neighbour(way) == other)
    }

    /// The number of grid steps to another cell.
    pub fn distance_to(self, other: Self) -> u32 {
        self.0.unsigned_distance_to(other.0)
    }

    /// This cell after the shift that takes `from` to `to`.
    pub(crate) fn shifted(self, from: Self, to: Self) -> Self {
        Self(self.0 - from.0 + to.0)
    }

    /// This cell after `sixths` of a turn counter-clockwise about `centre`.
    pub fn rotated(self, centre: Self, sixths: i32) -> Self {
        // With y up, hexx's clockwise is our counter-clockwise.
        Self(
            self.0
                .rotate_cw_around(centre.0, sixths.rem_euclid(6) as u32),
        )
    }

    /// This cell mirrored in the vertical line through `centre`.
    pub fn mirrored(self, centre: Self) -> Self {
        let Hex { x: q, y: r } = self.0 - centre.0;
        Self(centre.0 + Hex::new(-q - r, r))
    }

    /// A straight chain of neighbouring cells from this one to `end`, both included.
    pub(crate) fn line_to(self, end: Self) -> impl Iterator<Item = Self> {
        // hexx interpolates in `f32`, which is exact only near the origin.
        Hex::ZERO
            .line_to(end.0 - self.0)
            .map(move |step| Self(self.0 + step))
    }

    /// The cells at exactly `radius` steps.
    pub(crate) fn ring(self, radius: u32) -> impl Iterator<Item = Self> {
        self.0.ring(radius).map(Self)
    }

    /// The cells within `radius` steps.
    pub(crate) fn hexagon(self, radius: u32) -> impl Iterator<Item = Self> {
        self.0.range(radius).map(Self)
    }

    /// Where this cell lies in the plane, seen from `origin`: y is up, and neighbours are 1 apart.
    ///
    /// Positions are relative because `f32` is too coarse at the far end of the grid.
    pub(crate) fn offset_from(self, origin: Self) -> Vec2 {
        LAYOUT.hex_to_world_pos(self.0 - origin.0)
    }

    /// The cell nearest to a point; the inverse of [`Cell::offset_from`].
    pub(crate) fn nearest(origin: Self, offset: Vec2) -> Self {
        Self(origin.0 + LAYOUT.world_pos_to_hex(offset))
    }
}

/// Hexagons of radius 1/√3 have their centres 1 apart.
const LAYOUT: HexLayout = HexLayout::pointy().with_hex_size(0.577_350_26);

/// West to East, then South to North.
impl Ord for Cell {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.x(), self.y()).cmp(&(other.x(), other.y()))
    }
}

impl PartialOrd for Cell {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl TryFrom<(i32, i32)> for Cell {
    type Error = OddCell;

    fn try_from((x, y): (i32, i32)) -> Result<Self, OddCell> {
        Self::new(x, y)
    }
}

impl From<Cell> for (i32, i32) {
    fn from(cell: Cell) -> Self {
        (cell.x(), cell.y())
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.x(), self.y())
    }
}

impl fmt::Debug for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbours_have_the_papers_coordinates() {
        let around = Direction::ALL.map(|way| <(i32, i32)>::from(Cell::ORIGIN.neighbour(way)));
        assert_eq!(
            around,
            [(2, 0), (1, 1), (-1, 1), (-2, 0), (-1, -1), (1, -1)]
        );
    }

    #[test]
    fn north_east_is_up_and_to_the_right() {
        assert!(
            Direction::NorthEast
                .vector()
                .distance(Vec2::new(0.5, 0.866_025))
                < 1e-5
        );
    }

    #[test]
    fn rotation_is_counter_clockwise_and_the_mirror_swaps_east_and_west() {
        let centre = Cell::from_axial(3, -7);
        for way in Direction::ALL {
            let next = centre.neighbour(way);
            assert_eq!(next.rotated(centre, 1), centre.neighbour(way.turned(1)));
            let image = next.mirrored(centre);
            assert_eq!(
                (image.x(), image.y()),
                (2 * centre.x() - next.x(), next.y())
            );
        }
    }

    #[test]
    fn extreme_coordinates_survive() {
        for (x, y) in [(i32::MAX, i32::MIN + 1), (i32::MIN, i32::MAX - 1), (-3, 1)] {
            assert_eq!(Cell::new(x, y).map(Into::into), Ok((x, y)));
        }
    }

    #[test]
    fn points_map_back_to_cells_far_from_the_origin() {
        let origin = Cell::from_axial(1, 999_990);
        for cell in origin.hexagon(3) {
            let point = cell.offset_from(origin) + Vec2::splat(0.3);
            assert_eq!(Cell::nearest(origin, point), cell);
        }
    }
}
