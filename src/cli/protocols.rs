//! The protocols that the commands know: the built-in ones, and those of the program that has
//! called them.

use std::{collections::HashSet, sync::OnceLock};

use clap::{Arg, ArgMatches, Command};

use crate::{
    observe::Algorithm,
    protocol::{FlawKind, Parameter, Values, Variant},
};

/// Clap asks for the names while it builds the commands, where nothing can be handed to it.
static OWN: OnceLock<Vec<Algorithm>> = OnceLock::new();

/// A process has one command line, so only the first call counts.
pub(super) fn adopt(algorithms: impl IntoIterator<Item = Algorithm>) {
    OWN.get_or_init(|| algorithms.into_iter().collect());
}

pub(super) fn own() -> &'static [Algorithm] {
    OWN.get().map_or(&[], Vec::as_slice)
}

/// The default first.
fn names() -> Vec<&'static str> {
    own()
        .iter()
        .map(Algorithm::name)
        .chain(Algorithm::ALL_NAMES.iter().copied())
        .collect()
}

pub(super) fn default() -> Algorithm {
    own().first().cloned().unwrap_or_default()
}

#[derive(clap::Args)]
pub(super) struct ProtocolChoice {
    #[arg(long, value_parser = names(), help = format!("The protocol to run [default: {}]", names()[0]))]
    protocol: Option<String>,
    /// Switch on a deliberate mistake
    #[arg(long)]
    flaw: Option<FlawKind>,
    #[command(flatten)]
    values: Values,
}

impl ProtocolChoice {
    pub(super) fn algorithm(&self) -> Result<Algorithm, String> {
        self.over(&default())
    }

    /// What the flags make of a protocol. One that is named has only the flaw and the values that
    /// are named with it.
    pub(super) fn over(&self, old: &Algorithm) -> Result<Algorithm, String> {
        let mut variant = if self.protocol.is_some() {
            Variant::default()
        } else {
            old.variant.clone()
        };
        variant.flaw = self.flaw.or(variant.flaw);
        variant.values.0.extend(self.values.0.clone());
        match &self.protocol {
            None if !self.is_given() => Ok(old.clone()),
            name => Algorithm::among(own(), name.as_deref().unwrap_or(old.name()), &variant),
        }
    }

    pub(super) fn is_given(&self) -> bool {
        self.protocol.is_some() || self.flaw.is_some() || !self.values.is_empty()
    }
}

/// Those of the built-in protocols, each with the first protocol that has it.
fn parameters() -> impl Iterator<Item = (&'static str, Parameter)> {
    let mut names = HashSet::new();
    let of = |one: Algorithm| {
        one.description
            .parameters
            .clone()
            .into_iter()
            .map(move |own| (one.name(), own))
    };
    Algorithm::built_in()
        .flat_map(of)
        .filter(move |(_, parameter)| names.insert(parameter.name))
}

/// A flag for each parameter.
impl clap::Args for Values {
    fn augment_args(command: Command) -> Command {
        command.args(parameters().map(|(protocol, parameter)| {
            let Parameter {
                name,
                symbol,
                placeholder,
                meaning,
                default,
                ..
            } = parameter;
            Arg::new(name)
                .long(name)
                .value_name(placeholder)
                .help(format!(
                    "The {symbol} of {protocol}: {meaning} [default: {default}]"
                ))
                .value_parser(move |text: &str| {
                    parameter.check(text.trim().parse().unwrap_or(f64::NAN))
                })
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Values {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |(_, Parameter { name, .. })| Some((name.into(), *matches.get_one(name)?));
        Ok(Self(parameters().filter_map(given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0.extend(Self::from_arg_matches(matches)?.0);
        Ok(())
    }
}
