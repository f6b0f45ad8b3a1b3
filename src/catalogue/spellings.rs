//! Files and flags name things that protocols declare. Those names are looked up here, among all built-in protocols.

use std::{fmt, sync::LazyLock};

use clap::builder::PossibleValue;
use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{DeserializeSeed, EnumAccess, Error, VariantAccess, Visitor},
};

use crate::{
    observe::{Algorithm, Description, EventKind},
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

static EVENTS: LazyLock<Vec<EventKind>> = LazyLock::new(|| gather(|one| one.events.clone()));
static EVENT_IDS: LazyLock<Vec<&str>> = LazyLock::new(|| EVENTS.iter().map(|kind| kind.id).collect());

/// As if it were an enum, which RON writes with no quotation marks.
impl Serialize for EventKind {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_unit_variant("EventKind", 0, self.id)
    }
}

impl<'de> Deserialize<'de> for EventKind {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(EVENTS[deserializer.deserialize_enum("EventKind", &EVENT_IDS, PlaceIn(&EVENT_IDS))?])
    }
}

/// Reads a variant of an enum whose variants are listed at run time, and gives its place in the list.
#[derive(Clone, Copy)]
struct PlaceIn(&'static [&'static str]);

impl<'de> Visitor<'de> for PlaceIn {
    type Value = usize;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a name")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<usize, A::Error> {
        let (place, content) = access.variant_seed(self)?;
        content.unit_variant().map(|()| place)
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<usize, E> {
        self.0.iter().position(|&known| known == name).ok_or_else(|| E::unknown_variant(name, self.0))
    }
}

impl<'de> DeserializeSeed<'de> for PlaceIn {
    type Value = usize;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<usize, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}
