//! The paper's three kinds of edge.

use serde::Serialize;

use super::{ParticleId, Port, PortSet};

/// What an edge lets its two ends learn about each other's chirality.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum EdgeColour {
    /// Diagonal, or horizontal with two common neighbours.
    Grey,
    /// Horizontal with one common neighbour.
    LightBlue,
    /// Horizontal with no common neighbour: chirality cannot cross it.
    DarkBlue,
}

impl EdgeColour {
    /// In the order of the paper's Notes 1 to 3.
    pub const ALL: [Self; 3] = [Self::Grey, Self::LightBlue, Self::DarkBlue];

    /// The colour of the edge at `port` of a particle whose `occupied` ports have a neighbour.
    #[inline]
    pub fn at(occupied: PortSet, port: Port) -> Option<Self> {
        let common = [
            occupied.contains(port.plus(-1)),
            occupied.contains(port.plus(1)),
        ];
        occupied.contains(port).then_some(match common {
            [false, false] if port.is_horizontal() => Self::DarkBlue,
            [true, false] | [false, true] if port.is_horizontal() => Self::LightBlue,
            _ => Self::Grey,
        })
    }

    /// The name in reports and in the window.
    pub fn name(self) -> &'static str {
        match self {
            Self::Grey => "grey",
            Self::LightBlue => "light-blue",
            Self::DarkBlue => "dark-blue",
        }
    }
}

impl PortSet {
    /// Of these occupied ports, the ones that stay inside the grey component: all but dark blue.
    pub(crate) fn without_dark_blue(self) -> Self {
        self.iter()
            .filter(|&port| EdgeColour::at(self, port) != Some(EdgeColour::DarkBlue))
            .collect()
    }
}

/// An edge between two neighbouring particles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// The end further West, then the other.
    pub ends: [ParticleId; 2],
    /// Its kind.
    pub colour: EdgeColour,
}
