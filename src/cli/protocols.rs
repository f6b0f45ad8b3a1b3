//! The protocols that the commands know: the built-in ones, and those of the program that has
//! called them.

use std::{collections::HashSet, error::Error, path::Path, sync::OnceLock};

use clap::{Arg, ArgMatches, Command};

use super::choices::cell;
use crate::{
    files::suggestion,
    grid::Cell,
    language::{self, shipped},
    observe::Algorithm,
    protocol::{FlawKind, Parameter, Values, Variant},
    words::excerpt,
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
        .chain(shipped::examples())
        .collect()
}

fn help() -> String {
    let names = names();
    format!(
        "The protocol to run: a file whose name ends in .rhai, or one of {} [default: {}]",
        names.join(", "),
        names[0]
    )
}

/// A protocol by its name, or by that of its file.
pub(super) fn find(name: &str, variant: &Variant) -> Result<Algorithm, Box<dyn Error>> {
    if language::name_in(name).is_some() {
        return Ok(language::open(Path::new(name))?.varied(variant)?);
    } else if !names().contains(&name) {
        let advice = match Path::new(name).is_file() {
            true => "The name of a protocol file must end in .rhai.".into(),
            false => suggestion(name, names()),
        };
        return Err(format!("there is no protocol `{}`. {advice}", excerpt(name)).into());
    }
    Ok(Algorithm::among(own(), name, variant)?)
}

pub(super) fn default() -> Algorithm {
    own().first().cloned().unwrap_or_default()
}

#[derive(clap::Args)]
pub(super) struct ProtocolChoice {
    #[arg(long, value_name = "NAME or FILE", help = help())]
    protocol: Option<String>,
    /// Switch on a deliberate mistake
    #[arg(long)]
    flaw: Option<FlawKind>,
    #[command(flatten)]
    values: Values,
    /// The cell of the seed, for a protocol file that needs one [default: the scene's first
    /// particle]
    #[arg(long, value_name = "X,Y", value_parser = cell, allow_hyphen_values = true)]
    seed_at: Option<Cell>,
}

impl ProtocolChoice {
    /// For a command that makes its own shapes.
    pub(super) fn algorithm(&self) -> Result<Algorithm, Box<dyn Error>> {
        if self.seed_at.is_some() {
            return Err(
                "--seed-at needs a scene, and this command chooses the seed in each of its shapes"
                    .into(),
            );
        }
        self.over(&default())
    }

    /// What the flags make of a protocol. One that is named has only the flaw and the values that
    /// are named with it.
    pub(super) fn over(&self, old: &Algorithm) -> Result<Algorithm, Box<dyn Error>> {
        let mut variant = if self.protocol.is_some() {
            Variant::default()
        } else {
            old.variant.clone()
        };
        variant.flaw = self.flaw.or(variant.flaw);
        variant.values.0.extend(self.values.0.clone());
        variant.seed_at = self.seed_at.or(variant.seed_at);
        match &self.protocol {
            Some(name) => find(name, &variant),
            None if self.is_given() => Ok(old.clone().varied(&variant)?),
            None => Ok(old.clone()),
        }
    }

    pub(super) fn is_given(&self) -> bool {
        self.protocol.is_some()
            || self.flaw.is_some()
            || !self.values.is_empty()
            || self.seed_at.is_some()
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
