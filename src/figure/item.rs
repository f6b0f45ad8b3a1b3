//! The parts of a moment's picture. Each keeps its name from one moment to the next.

use hexx::Vec2;

use super::Picture;
use crate::grid::Cell;

/// From the bottom up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Layer {
    Lattice,
    Obstacle,
    Tint,
    /// What a lesson lays under an edge, or on an empty cell.
    Wash,
    /// What lies under a dark-blue edge.
    Status,
    Edge,
    Boundary,
    Ring,
    Arrow,
    Glow,
    Handover,
    /// These two belong to an expanded particle.
    Neck,
    Tail,
    Particle,
    /// What a protocol paints on a particle.
    Paint,
    /// From here up, marks have positions of their own.
    Port,
    Badge,
    HeldLabel,
    StatusWord,
    /// How long a particle has been kept waiting.
    Wait,
    Field,
    Message,
    /// The length of a queue that is too long to draw.
    Count,
    Coordinates,
    /// A lesson's letter for a particle. From here up, marks lie over the rest and take no
    /// position.
    Name,
    /// What a caption or a lesson points at.
    Spotlight,
    Note,
    Pen,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Name {
    pub(crate) layer: Layer,
    /// Whose it is, by the cell where that began; for a message, the receiver's.
    pub(crate) cell: Cell,
    /// Tells apart those of one cell and layer.
    pub(crate) number: u64,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Item {
    pub(crate) name: Name,
    /// Where the origin of its picture lies in the frame.
    pub(crate) at: Vec2,
    pub(crate) picture: Picture,
    /// For a message, where its sender and its receiver are, as seen from `at`.
    pub(crate) journey: Option<[Vec2; 2]>,
}

impl FromIterator<Item> for Picture {
    fn from_iter<Items: IntoIterator<Item = Item>>(items: Items) -> Self {
        let mut whole = Self::default();
        for item in items {
            whole.place(item.picture, 1.0, item.at);
        }
        whole
    }
}
