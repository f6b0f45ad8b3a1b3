//! The protocols that the commands know: the built-in ones, and those of the program that has called them.

use std::sync::OnceLock;

use crate::{
    observe::Algorithm,
    protocol::{Bias, Flaw},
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
    own().iter().map(Algorithm::name).chain(Algorithm::ALL_NAMES.iter().copied()).collect()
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
    flaw: Option<Flaw>,
    /// The λ of compression: how strongly a particle favours more neighbours [default: 4]
    #[arg(long, value_name = "LAMBDA")]
    bias: Option<Bias>,
}

impl ProtocolChoice {
    pub(super) fn algorithm(&self) -> Result<Algorithm, String> {
        self.over(&default())
    }

    /// What the flags make of a protocol. One that is named has only the flaw and the λ that are named with it.
    pub(super) fn over(&self, old: &Algorithm) -> Result<Algorithm, String> {
        match &self.protocol {
            Some(name) => Algorithm::among(own(), name, self.flaw, self.bias),
            None if self.is_given() => {
                Algorithm::among(own(), old.name(), self.flaw.or(old.flaw()), self.bias.or(old.bias()))
            }
            None => Ok(old.clone()),
        }
    }

    pub(super) fn is_given(&self) -> bool {
        self.protocol.is_some() || self.flaw.is_some() || self.bias.is_some()
    }
}
