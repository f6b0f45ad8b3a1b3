//! Finding a protocol by its name.

use std::sync::LazyLock;

use super::LIST;
use crate::{
    language::{self, Mistake, shipped},
    observe::{Algorithm, Description},
    protocol::{Bias, Flaw, FlawKind, Parameter, Values, Variant},
    task::Task,
    words::excerpt,
};

static BUILT_IN: LazyLock<Vec<Algorithm>> =
    LazyLock::new(|| LIST.iter().map(|(name, make)| make(name)).collect());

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
        algorithm.variant.flaw = flaw.map(FlawKind::from);
        algorithm
    }

    /// A built-in protocol by its name. The error says why there is none.
    pub fn named(name: &str, flaw: Option<Flaw>) -> Result<Self, String> {
        Self::among(
            &[],
            name,
            &Variant {
                flaw: flaw.map(FlawKind::from),
                ..Variant::default()
            },
        )
    }

    /// The same with another λ. The error says that it has none.
    pub fn with_bias(self, bias: Bias) -> Result<Self, String> {
        let variant = Variant::stored(self.variant.flaw, Some(bias), Values::default());
        self.varied(&variant)
    }

    /// One of a user's `own` protocols or else a built-in one, with all that can be chosen about
    /// it.
    pub(crate) fn among(own: &[Self], name: &str, variant: &Variant) -> Result<Self, String> {
        // A user's protocol has no flaws, so with one its name means the built-in protocol that it
        // hides.
        let means_built_in = variant.flaw.is_some() && Self::ALL_NAMES.contains(&name);
        let own = own.iter().filter(|_| !means_built_in);
        let unknown = || {
            format!(
                "there is no protocol `{name}`; choose one of {}",
                Self::ALL_NAMES.join(", ")
            )
        };
        own.chain(&*BUILT_IN)
            .find(|known| known.name() == name)
            .cloned()
            .or_else(|| shipped::find(name))
            .ok_or_else(unknown)?
            .varied(variant)
    }

    /// As a run, a link or a lesson holds it: by the lines of its file and of its task if it has
    /// any, and else by its name.
    pub(crate) fn restore(
        own: &[Self],
        name: &str,
        source: &[String],
        task: &[String],
        variant: &Variant,
    ) -> Result<Self, String> {
        if source.is_empty() && task.is_empty() {
            return Self::among(own, name, variant);
        }
        let explain = |Mistake { line, words, .. }| {
            format!("on line {line} of the protocol's source, {words}")
        };
        let task = (!task.is_empty()).then(|| Task::of_text("its task", &task.join("\n")));
        let task = task
            .transpose()
            .map_err(|error| format!("in its task, {}", error.in_words()))?;
        language::load_for(
            task.as_ref().map(|task| &task.judge),
            name,
            &source.join("\n"),
        )
        .map_err(explain)?
        .varied(variant)
    }

    /// The same with this flaw or none, and with these values in place of its own.
    pub(crate) fn varied(mut self, variant: &Variant) -> Result<Self, String> {
        let name = self.name();
        if let Some(flaw) = variant
            .flaw
            .filter(|flaw| !self.description.flaws.contains(flaw))
        {
            return Err(match Self::ALL_NAMES.contains(&name) {
                true => format!(
                    "the flaw {} belongs to {}, not to {name}",
                    flaw.name,
                    owners(|one| one.flaws.contains(&flaw))
                ),
                false => format!("{name} has no flaw {}", flaw.name),
            });
        }
        if variant.seed_at.is_some() && !self.description.needs_seed {
            return Err(format!("{name} singles out no particle as its seed"));
        }
        self.variant.flaw = variant.flaw;
        self.variant.seed_at = variant.seed_at.or(self.variant.seed_at);
        for (wanted, &value) in &variant.values.0 {
            let is_wanted = |parameter: &Parameter| parameter.name == wanted;
            let Some(parameter) = self
                .description
                .parameters
                .iter()
                .find(|one| is_wanted(one))
            else {
                return Err(
                    match owners(|one| one.parameters.iter().any(is_wanted)).as_str() {
                        "" => format!("{name} has no parameter `{}`", excerpt(wanted)),
                        owners => format!("a {wanted} belongs to {owners}, not to {name}"),
                    },
                );
            };
            self.variant = self.variant.with(parameter, parameter.check(value)?);
        }
        Ok(self)
    }

    /// Those that run by themselves.
    #[cfg(test)]
    pub(crate) fn self_running() -> impl Iterator<Item = Self> {
        Self::built_in().filter(|one| !one.description.is_by_hand)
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

/// The names of the built-in protocols that have something.
fn owners(has_it: impl Fn(&Description) -> bool) -> String {
    BUILT_IN
        .iter()
        .filter(|one| has_it(&one.description))
        .map(Algorithm::name)
        .collect::<Vec<_>>()
        .join(", ")
}
