//! Files and flags name things that protocols declare. Those names are looked up here, among all built-in protocols.

use std::sync::LazyLock;

use clap::builder::PossibleValue;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use crate::{
    observe::{Algorithm, Description},
    protocol::{Flaw, FlawKind},
};

/// What all of them declare, each thing once.
fn gather<T: PartialEq>(declared: impl Fn(&Description) -> Vec<T>) -> Vec<T> {
    let mut all = Vec::new();
    for thing in Algorithm::built_in().flat_map(|algorithm| declared(&algorithm.description)) {
        if !all.contains(&thing) {
            all.push(thing);
        }
    }
    all
}

/// The error lists the names that there are.
fn find<T: Copy>(what: &str, wanted: &str, all: &[T], name: fn(&T) -> &'static str) -> Result<T, String> {
    all.iter().copied().find(|known| name(known).eq_ignore_ascii_case(wanted)).ok_or_else(|| {
        let names: Vec<_> = all.iter().map(name).collect();
        format!("there is no {what} `{wanted}`; choose one of {}", names.join(", "))
    })
}

static FLAWS: LazyLock<Vec<FlawKind>> = LazyLock::new(|| gather(|one| one.flaws.clone()));

impl From<Flaw> for FlawKind {
    fn from(flaw: Flaw) -> Self {
        find("flaw", flaw.name(), &FLAWS, |kind| kind.name).expect("a released flaw is never taken away")
    }
}

impl Serialize for FlawKind {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.name.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for FlawKind {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        find("flaw", &String::deserialize(deserializer)?, &FLAWS, |kind| kind.name).map_err(Error::custom)
    }
}

impl clap::ValueEnum for FlawKind {
    fn value_variants<'a>() -> &'a [Self] {
        &FLAWS
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name).help(self.meaning))
    }
}
