//! The part of the plane that a picture shows.

use hexx::Vec2;

use super::{Form, Ink, Picture, Style};
use crate::grid::{Cell, Direction};

/// The distance between two rows of cells.
pub(crate) const ROW_HEIGHT: f32 = 0.866_025_4;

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

    /// Covers what has been drawn beyond it, so that words can stand there.
    pub(super) fn mask(self, picture: &mut Picture) {
        let (low, high) = (self.low - 3.0, self.high + 3.0);
        for (one, other) in [
            (low, Vec2::new(high.x, self.low.y)),
            (low, Vec2::new(self.low.x, high.y)),
            (Vec2::new(low.x, self.high.y), high),
            (Vec2::new(self.high.x, low.y), high),
        ] {
            picture.add(
                Style::fill("margin", Ink::Paper),
                Form::Box(one, other, 0.0),
            );
        }
    }

    pub(super) fn lattice(self, picture: &mut Picture) {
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
