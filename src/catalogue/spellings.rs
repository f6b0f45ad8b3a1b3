//! Files and flags name things that protocols declare. Those names are looked up here, among all
//! built-in protocols.

use std::{collections::BTreeSet, fmt, sync::LazyLock};

use clap::builder::PossibleValue;
use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{DeserializeSeed, EnumAccess, Error, VariantAccess, Visitor},
};

use crate::{
    figure::{Diagram, Overlay},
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
fn find<T: Copy>(
    what: &str,
    wanted: &str,
    all: &[T],
    name: fn(&T) -> &'static str,
) -> Result<T, String> {
    all.iter()
        .copied()
        .find(|known| name(known).eq_ignore_ascii_case(wanted))
        .ok_or_else(|| {
            let names: Vec<_> = all.iter().map(name).collect();
            format!(
                "there is no {what} `{wanted}`; choose one of {}",
                names.join(", ")
            )
        })
}

static FLAWS: LazyLock<Vec<FlawKind>> = LazyLock::new(|| gather(|one| one.flaws.clone()));

impl From<Flaw> for FlawKind {
    fn from(flaw: Flaw) -> Self {
        find("flaw", flaw.name(), &FLAWS, |kind| kind.name)
            .expect("a released flaw is never taken away")
    }
}

impl Serialize for FlawKind {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.name.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for FlawKind {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        find(
            "flaw",
            &String::deserialize(deserializer)?,
            &FLAWS,
            |kind| kind.name,
        )
        .map_err(Error::custom)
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
static EVENT_IDS: LazyLock<Vec<&str>> =
    LazyLock::new(|| EVENTS.iter().map(|kind| kind.id).collect());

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

static OVERLAYS: LazyLock<Vec<Overlay>> = LazyLock::new(|| {
    let own = gather(|one| one.pictures().overlays.clone());
    Vec::from_iter(BTreeSet::from_iter(Overlay::COMMON.into_iter().chain(own)))
});
static OVERLAY_IDS: LazyLock<Vec<&str>> =
    LazyLock::new(|| OVERLAYS.iter().map(|overlay| overlay.id).collect());

impl Overlay {
    pub(crate) fn all() -> &'static [Self] {
        &OVERLAYS
    }
}

impl Serialize for Overlay {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_unit_variant("Overlay", 0, self.id)
    }
}

impl<'de> Deserialize<'de> for Overlay {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(OVERLAYS
            [deserializer.deserialize_enum("Overlay", &OVERLAY_IDS, PlaceIn(&OVERLAY_IDS))?])
    }
}

impl clap::ValueEnum for Overlay {
    fn value_variants<'a>() -> &'a [Self] {
        // The one that is left out needs a selection.
        static FLAGS: LazyLock<Vec<Overlay>> = LazyLock::new(|| {
            OVERLAYS
                .iter()
                .copied()
                .filter(|&one| one != Overlay::SEES)
                .collect()
        });
        &FLAGS
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        static NAMES: LazyLock<Vec<String>> =
            LazyLock::new(|| OVERLAY_IDS.iter().map(|id| id.to_lowercase()).collect());
        let name = NAMES
            .iter()
            .find(|name| name.eq_ignore_ascii_case(self.id))?;
        Some(PossibleValue::new(name.as_str()).help(self.meaning))
    }
}

impl Diagram {
    /// Plots come last.
    pub(crate) fn all() -> &'static [Self] {
        static ALL: LazyLock<Vec<Diagram>> = LazyLock::new(|| {
            let own = gather(|one| one.pictures().diagrams.clone());
            let mut all = [vec![Diagram::SPACE_TIME], own, vec![Diagram::ALGORITHM]].concat();
            all.sort_by_key(|diagram| diagram.is_plot);
            all
        });
        &ALL
    }
}

impl Serialize for Diagram {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.name.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Diagram {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        find(
            "view",
            &String::deserialize(deserializer)?,
            Self::all(),
            |diagram| diagram.name,
        )
        .map_err(Error::custom)
    }
}

/// Reads a variant of an enum whose variants are listed at run time, and gives its place in the
/// list.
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
        self.0
            .iter()
            .position(|&known| known == name)
            .ok_or_else(|| E::unknown_variant(name, self.0))
    }
}

impl<'de> DeserializeSeed<'de> for PlaceIn {
    type Value = usize;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<usize, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}
