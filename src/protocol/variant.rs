//! What can be chosen about a protocol: a flaw, the values of its parameters, and its seed.

use std::{
    collections::BTreeMap,
    hash::{Hash, Hasher},
    ops::RangeInclusive,
};

use serde::{Deserialize, Serialize};

use crate::grid::Cell;

/// A plausible mistake that can be switched on, as an exercise and as proof that the checks can
/// fail. Each is declared beside the one rule that it changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FlawKind {
    /// On the command line and in files.
    pub(crate) name: &'static str,
    /// For `--help`, with no full stop.
    pub(crate) meaning: &'static str,
}

impl FlawKind {
    /// The engine carries this one out, for any protocol that lists it.
    pub(crate) const SIMULTANEOUS: Self = Self {
        name: "simultaneous",
        meaning: "The members of a step act at once, though the protocol needs a sequential \
             scheduler",
    };
}

/// A number that every particle is given. It gets a flag on the command line, and a slider in the
/// window.
#[derive(Clone, Debug)]
pub(crate) struct Parameter {
    /// Of its flag, and in files.
    pub(crate) name: &'static str,
    /// In captions, as in "λ = 4".
    pub(crate) symbol: &'static str,
    /// What stands for its value in `--help`.
    pub(crate) placeholder: &'static str,
    /// In lower case, with no full stop.
    pub(crate) meaning: &'static str,
    pub(crate) default: f64,
    pub(crate) range: RangeInclusive<f64>,
    /// The part of that range that is worth exploring.
    pub(crate) slider: RangeInclusive<f64>,
}

impl Parameter {
    pub(crate) fn check(&self, value: f64) -> Result<f64, String> {
        let (name, least, most) = (self.name, self.range.start(), self.range.end());
        if self.range.contains(&value) {
            Ok(value)
        } else {
            Err(format!("a {name} is a number from {least} to {most}"))
        }
    }
}

/// By the names of their parameters.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Values(pub(crate) BTreeMap<String, f64>);

impl Values {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// No range holds NaN.
impl Eq for Values {}

impl Hash for Values {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        for (name, value) in &self.0 {
            (name, value.to_bits()).hash(hasher);
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Variant {
    pub(crate) flaw: Option<FlawKind>,
    pub(crate) values: Values,
    /// Where the seed is, if not on the scene's first particle. The engine reads this, and no
    /// particle does.
    pub(crate) seed_at: Option<Cell>,
}

impl Variant {
    pub(crate) fn value(&self, parameter: &Parameter) -> f64 {
        self.values
            .0
            .get(parameter.name)
            .copied()
            .unwrap_or(parameter.default)
    }

    pub(crate) fn with(mut self, parameter: &Parameter, value: f64) -> Self {
        self.values.0.insert(parameter.name.into(), value);
        self
    }
}
