//! Plausible mistakes that can be switched on, as exercises and as proof that the checks can fail.

use serde::{Deserialize, Serialize};

use crate::words::stored_by_name;

/// One deliberate mistake in a protocol. Each acts in one place, which names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(try_from = "String", into = "&str")]
#[non_exhaustive]
pub enum Flaw {
    /// A merge does not reset the edges that drew in the same round.
    StaleDraws,
    /// Equal encodings make both ends lose.
    NoDraw,
    /// Boundary messages are labelled as if every neighbour had the sender's chirality.
    AssumeChirality,
    /// The members of a step act at once, though the protocol needs a sequential scheduler.
    Simultaneous,
    /// A candidate takes itself to be alone as soon as its probe has made one full turn.
    NoHalving,
    /// A particle closes its cell though four or five open ones lie round it.
    WideArcs,
    /// Holes count as outside.
    HolesOutside,
    /// A particle contracts with no regard for its followers.
    NoTowing,
    /// A particle may step away from five neighbours.
    FiveNeighbours,
    /// An expanded neighbour's head counts as if it were there to stay.
    HeadsCount,
}

impl Flaw {
    /// Every flaw of `common-direction`.
    pub const ALL: &[Self] = &[Self::StaleDraws, Self::NoDraw, Self::AssumeChirality];

    /// Those of every protocol.
    const EVERY: &[Self] = &[
        Self::StaleDraws,
        Self::NoDraw,
        Self::AssumeChirality,
        Self::Simultaneous,
        Self::NoHalving,
        Self::WideArcs,
        Self::HolesOutside,
        Self::NoTowing,
        Self::FiveNeighbours,
        Self::HeadsCount,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::StaleDraws => "stale-draws",
            Self::NoDraw => "no-draw",
            Self::AssumeChirality => "assume-chirality",
            Self::Simultaneous => "simultaneous",
            Self::NoHalving => "no-halving",
            Self::WideArcs => "wide-arcs",
            Self::HolesOutside => "holes-outside",
            Self::NoTowing => "no-towing",
            Self::FiveNeighbours => "five-neighbours",
            Self::HeadsCount => "heads-count",
        }
    }
}

stored_by_name!(Flaw, "flaw", EVERY);
