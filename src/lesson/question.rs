//! What a stop may ask.

use serde::Deserialize;

use crate::{
    grid::{Cell, Direction, EdgeColour},
    observe::Execution,
};

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Question {
    pub(crate) ask: String,
    pub(crate) answer: Answer,
    /// Shown once it is answered.
    #[serde(default)]
    pub(crate) because: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
pub(crate) enum Answer {
    /// Any of these.
    Particles(Vec<Cell>),
    Edges(Vec<(Cell, Cell)>),
    /// Whoever leads when the run is silent.
    FinalLeader,
    DarkBlueEdge,
    LightBlueEdge,
}

/// What the class clicked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pick {
    Particle(Cell),
    Edge(Cell, Cell),
}

impl Question {
    pub(super) fn texts_mut(&mut self) -> Vec<&mut String> {
        vec![&mut self.ask, &mut self.because]
    }
}

impl Answer {
    /// Every right answer. `end` is the run at silence, which only a question about it needs.
    pub(crate) fn picks(&self, end: &Execution) -> Vec<Pick> {
        let shape = &end.view().network().shape;
        let coloured = |colour| {
            let wests = shape.particles().filter(|&west| shape.colour(west, Direction::East) == Some(colour));
            wests.map(|west| Pick::Edge(shape.cell(west), shape.cell(west).neighbour(Direction::East))).collect()
        };
        match self {
            Self::Particles(cells) => cells.iter().copied().map(Pick::Particle).collect(),
            Self::Edges(edges) => {
                edges.iter().map(|&(one, other)| Pick::Edge(one.min(other), one.max(other))).collect()
            }
            Self::FinalLeader => {
                end.view().leaders().into_iter().map(|leader| Pick::Particle(shape.cell(leader))).collect()
            }
            Self::DarkBlueEdge => coloured(EdgeColour::DarkBlue),
            Self::LightBlueEdge => coloured(EdgeColour::LightBlue),
        }
    }

    pub(crate) fn needs_the_end(&self) -> bool {
        *self == Self::FinalLeader
    }

    pub(crate) fn is_an_edge(&self) -> bool {
        !matches!(self, Self::Particles(_) | Self::FinalLeader)
    }
}
