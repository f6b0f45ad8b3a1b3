//! The library's types for the built-in flaws and for λ. Inside, each protocol declares its own:
//! see `variant.rs`.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use super::{FlawKind, Values, Variant, compression::BIAS};
use crate::words::stored_by_name;

/// One deliberate mistake in a protocol. Each acts in one place, which names it.
// This is how users' programs name a flaw. The code here uses `FlawKind`.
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

    /// `None` for a flaw that came after this enum.
    pub(crate) fn of(kind: FlawKind) -> Option<Self> {
        Self::EVERY
            .iter()
            .copied()
            .find(|flaw| flaw.name() == kind.name)
    }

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

/// The paper's λ: how many times likelier a shape is for each edge more that it has.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "f64", into = "f64")]
pub struct Bias(f64);

impl Default for Bias {
    fn default() -> Self {
        Self(BIAS.default)
    }
}

impl TryFrom<f64> for Bias {
    type Error = &'static str;

    fn try_from(value: f64) -> Result<Self, Self::Error> {
        if BIAS.range.contains(&value) {
            Ok(Self(value))
        } else {
            Err("a bias is a number from 0.01 to 100")
        }
    }
}

impl FromStr for Bias {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.trim().parse().unwrap_or(f64::NAN).try_into()
    }
}

impl From<Bias> for f64 {
    fn from(bias: Bias) -> Self {
        bias.0
    }
}

impl fmt::Display for Bias {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// It is never NaN.
impl Eq for Bias {}

/// Files and reports have a field for the bias, and a map for any other parameter.
impl Variant {
    pub(crate) fn stored(flaw: Option<FlawKind>, bias: Option<Bias>, mut values: Values) -> Self {
        values.0.extend(bias.map(|bias| (BIAS.name.into(), bias.0)));
        Self {
            flaw,
            values,
            seed_at: None,
        }
    }

    pub(crate) fn bias(&self) -> Option<Bias> {
        self.values.0.get(BIAS.name).copied().map(Bias)
    }

    pub(crate) fn other_values(&self) -> Values {
        let mut values = self.values.clone();
        values.0.remove(BIAS.name);
        values
    }
}
