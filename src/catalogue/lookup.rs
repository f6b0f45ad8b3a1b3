//! Finding a protocol by its name.

use std::sync::LazyLock;

use super::LIST;
use crate::{
    observe::Algorithm,
    protocol::{Bias, Flaw},
};

static BUILT_IN: LazyLock<Vec<Algorithm>> = LazyLock::new(|| LIST.iter().map(|(name, make)| make(name)).collect());

impl Algorithm {
    /// The names of the built-in elections among particles that only send messages.
    pub const NAMES: &[&str] = &["common-direction", "common-chirality", "erosion"];
    /// The names of all built-in protocols. Not all of them elect a leader, or ever fall silent.
    pub const ALL_NAMES: &[&str] = &{
        // A constant cannot use an iterator.
        let (mut names, mut place) = ([""; LIST.len()], 0);
        while place < LIST.len() {
            names[place] = LIST[place].0;
            place += 1;
        }
        names
    };

    /// The election of Chalopin, Das and Kokkou, with a deliberate mistake if one is given.
    pub fn common_direction(flaw: Option<Flaw>) -> Self {
        let mut algorithm = Self::default();
        algorithm.flaw = flaw;
        algorithm
    }

    /// A built-in protocol by its name. The error says why there is none.
    pub fn named(name: &str, flaw: Option<Flaw>) -> Result<Self, String> {
        let unknown = || format!("there is no protocol `{name}`; choose one of {}", Self::ALL_NAMES.join(", "));
        let mut algorithm = Self::built_in().find(|known| known.name() == name).ok_or_else(unknown)?;
        algorithm.flaw = flaw;
        let Some(flaw) = flaw.filter(|flaw| !algorithm.description.flaws.contains(flaw)) else { return Ok(algorithm) };
        let owners: Vec<_> = Self::built_in()
            .filter(|other| other.description.flaws.contains(&flaw))
            .map(|other| other.name())
            .collect();
        Err(format!("the flaw {} belongs to {}, not to {name}", flaw.name(), owners.join(", ")))
    }

    /// The same with another λ. The error says that it has none.
    pub fn with_bias(mut self, bias: Bias) -> Result<Self, String> {
        match self.bias.replace(bias) {
            Some(_) => Ok(self),
            None => Err(format!("a bias belongs to compression, not to {}", self.name())),
        }
    }

    /// One of a user's `own` protocols or else a built-in one, with all that can be chosen about it.
    pub(crate) fn among(own: &[Self], name: &str, flaw: Option<Flaw>, bias: Option<Bias>) -> Result<Self, String> {
        let algorithm = match (own.iter().find(|algorithm| algorithm.name() == name), flaw) {
            (Some(algorithm), None) => algorithm.clone(),
            (Some(_), Some(flaw)) if !Self::ALL_NAMES.contains(&name) => {
                return Err(format!("{name} has no flaw {}", flaw.name()));
            }
            _ => Self::named(name, flaw)?,
        };
        bias.into_iter().try_fold(algorithm, Self::with_bias)
    }

    pub(crate) fn built_in() -> impl Iterator<Item = Self> {
        BUILT_IN.iter().cloned()
    }
}

impl Default for Algorithm {
    fn default() -> Self {
        BUILT_IN[0].clone()
    }
}
