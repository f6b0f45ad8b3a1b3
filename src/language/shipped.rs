//! The protocol files that come with the program.

use super::load;
use crate::observe::Algorithm;

macro_rules! shipped {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../assets/protocols/", $name, ".rhai")))),*]
    };
}

/// Each with its text. The last two are also built in, under the same names.
const FILES: [(&str, &str); 6] = shipped![
    "tree",
    "colouring",
    "roll",
    "self-stabilising",
    "common-direction",
    "corners"
];

/// What a new file begins as.
pub(crate) const NEW: &str = include_str!("../../assets/protocols/new.rhai");

pub(crate) fn text(name: &str) -> Option<&'static str> {
    FILES
        .into_iter()
        .find(|&(own, _)| own == name)
        .map(|(_, text)| text)
}

/// The names of those that are only files.
pub(crate) fn examples() -> impl Iterator<Item = &'static str> {
    FILES
        .into_iter()
        .map(|(name, _)| name)
        .filter(|name| !Algorithm::ALL_NAMES.contains(name))
}

/// The copy of a built-in protocol has a name of its own, so that the two can be told apart.
pub(crate) fn find(name: &str) -> Option<Algorithm> {
    let own = if Algorithm::ALL_NAMES.contains(&name) {
        format!("my-{name}")
    } else {
        name.into()
    };
    load(&own, text(name)?).ok()
}
