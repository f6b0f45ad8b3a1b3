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

#[derive(clap::Args)]
pub(super) struct ProtocolChoice {
    /// The protocol to run
    #[arg(long, default_value = names()[0], value_parser = names())]
    protocol: String,
    /// Switch on a deliberate mistake
    #[arg(long)]
    flaw: Option<Flaw>,
    /// The λ of compression: how strongly a particle favours more neighbours [default: 4]
    #[arg(long, value_name = "LAMBDA")]
    bias: Option<Bias>,
}

impl ProtocolChoice {
    pub(super) fn algorithm(&self) -> Result<Algorithm, String> {
        Algorithm::among(own(), &self.protocol, self.flaw, self.bias)
    }

    pub(super) fn is_default(&self) -> bool {
        self.protocol == names()[0] && self.flaw.is_none() && self.bias.is_none()
    }
}
