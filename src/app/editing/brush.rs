//! The tool in hand, and the stroke or the preview that it is making.

use std::collections::HashSet;

use bevy::prelude::Resource;

use crate::{
    app::command::Tool,
    figure::Frame,
    grid::Cell,
    scene::{Particle, Turning, editor::Piece},
};

/// The largest hexagon that fits in a scene is somewhat larger.
const MAX_RADIUS: u32 = 200;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Symmetry {
    #[default]
    None,
    Fold(i32),
    Mirror,
}

impl Symmetry {
    pub(crate) const ALL: [Self; 5] = [
        Self::None,
        Self::Fold(2),
        Self::Fold(3),
        Self::Fold(6),
        Self::Mirror,
    ];
}

pub(crate) struct Stroke {
    pub(super) start: Cell,
    pub(super) last: Cell,
    /// It began on a piece of its tool's kind.
    pub(super) erases: bool,
    /// So that going back over a particle does not flip it back.
    pub(super) touched: HashSet<Cell>,
}

/// A preview of pieces that are being moved, turned or pasted. The scene is as it was until they
/// are placed.
pub(crate) struct Floating {
    pub(crate) pieces: Vec<Piece>,
    /// What they turn about, and are carried by.
    pub(super) handle: Cell,
    /// The cells that they leave.
    pub(crate) lifted: Vec<Cell>,
    pub(crate) follows_pointer: bool,
}

#[derive(Resource)]
pub(crate) struct Brush {
    pub(crate) tool: Tool,
    /// What [`Tool::Flip`] does.
    pub(crate) turning: Turning,
    pub(crate) symmetry: Symmetry,
    pub(crate) centre: Cell,
    pub(crate) stroke: Option<Stroke>,
    pub(crate) floating: Option<Floating>,
}

impl Default for Brush {
    fn default() -> Self {
        Self {
            tool: Tool::default(),
            turning: Turning::default(),
            symmetry: Symmetry::None,
            centre: Cell::ORIGIN,
            stroke: None,
            floating: None,
        }
    }
}

impl Floating {
    /// Pieces held by their middle; `None` if there are none.
    pub(super) fn of(pieces: Vec<Piece>) -> Option<Self> {
        let frame = Frame::around(pieces.iter().map(|piece| piece.cell()), 0.0);
        let handle = Cell::nearest(frame.origin, frame.low.midpoint(frame.high));
        (!pieces.is_empty()).then_some(Self {
            pieces,
            handle,
            lifted: Vec::new(),
            follows_pointer: false,
        })
    }
}

impl Brush {
    pub(crate) fn has_gesture(&self) -> bool {
        self.stroke.is_some() || self.floating.is_some()
    }

    /// A piece and its images under the symmetry.
    pub(crate) fn images(&self, piece: Piece) -> Vec<Piece> {
        match self.symmetry {
            Symmetry::None => vec![piece],
            Symmetry::Fold(order) => (0..order)
                .map(|turn| piece.rotated(self.centre, turn * 6 / order))
                .collect(),
            Symmetry::Mirror => vec![piece, piece.mirrored(self.centre)],
        }
    }

    /// What the line, hexagon or ring that is being dragged out would add.
    pub(crate) fn figure(&self) -> Vec<Piece> {
        let Some(Stroke { start, last, .. }) = self.stroke else {
            return Vec::new();
        };
        let radius = start.distance_to(last).min(MAX_RADIUS);
        let cells: Vec<_> = match self.tool {
            Tool::Line => start.line_to(last).collect(),
            Tool::Hexagon => start.hexagon(radius).collect(),
            Tool::Ring => start.ring(radius).collect(),
            _ => Vec::new(),
        };
        cells
            .into_iter()
            .flat_map(|cell| self.images(Piece::Particle(Particle::new(cell))))
            .collect()
    }
}
