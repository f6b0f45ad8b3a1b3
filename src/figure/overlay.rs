//! The layers of the picture that can be switched on and off. A protocol may declare more.

use std::{
    cmp::Ordering,
    collections::BTreeSet,
    fmt,
    hash::{Hash, Hasher},
};

use serde::{Deserialize, Serialize};

use super::Marks;

/// Menus and files list overlays in the order of their keys, and then those that have none.
const KEYS: &str = "1234567890EV";

#[derive(Clone, Copy)]
pub(crate) struct Overlay {
    /// How files spell it. The command line has it in lower case.
    pub(crate) id: &'static str,
    pub(crate) name: &'static str,
    /// For `--help`, with no full stop.
    pub(crate) meaning: &'static str,
    pub(crate) key: Option<char>,
    /// It is on at first.
    pub(crate) is_usual: bool,
    /// What a protocol's own overlay draws.
    pub(crate) marks: Marks,
}

impl Overlay {
    pub(crate) const COMPONENTS: Self =
        Self::new("Components", "Components", "A tint for each component")
            .on_key('1')
            .usual();
    pub(crate) const TREE: Self = Self::new("Tree", "Tree", "An arrow to each particle's parent")
        .on_key('2')
        .usual();
    pub(crate) const MESSAGES: Self =
        Self::new("Messages", "Messages", "The messages that are waiting")
            .on_key('3')
            .usual();
    pub(crate) const CHIRALITY: Self = Self::new(
        "Chirality",
        "Chirality",
        "Which way each particle's ports run",
    )
    .on_key('4')
    .usual();
    pub(crate) const PORTS: Self =
        Self::new("Ports", "Ports", "Each particle's own port numbers").on_key('5');
    pub(crate) const BOUNDARIES: Self = Self::new(
        "Boundaries",
        "Boundaries",
        "Turns, stretches, counts and heads, for one way round",
    )
    .on_key('6');
    pub(crate) const LABELS: Self =
        Self::new("Labels", "Labels", "The letter of each port").on_key('8');
    pub(crate) const ENABLED: Self =
        Self::new("Enabled", "Enabled", "Who can be activated").on_key('E');
    pub(crate) const UNIT: Self = Self::new(
        "Unit",
        "Yet to act",
        "Who has yet to act in this activation unit",
    );
    pub(crate) const COORDINATES: Self = Self::new(
        "Coordinates",
        "Coordinates",
        "The x and y of each particle's cell",
    );
    pub(crate) const SEES: Self = Self::new(
        "Sees",
        "What it sees",
        "Only what the selected particle sees",
    )
    .on_key('V');

    /// Those that are drawn from what any protocol can tell.
    pub(crate) const COMMON: [Self; 11] = [
        Self::COMPONENTS,
        Self::TREE,
        Self::MESSAGES,
        Self::CHIRALITY,
        Self::PORTS,
        Self::BOUNDARIES,
        Self::LABELS,
        Self::ENABLED,
        Self::SEES,
        Self::UNIT,
        Self::COORDINATES,
    ];

    pub(crate) const fn new(id: &'static str, name: &'static str, meaning: &'static str) -> Self {
        Self {
            id,
            name,
            meaning,
            key: None,
            is_usual: false,
            marks: Marks::NONE,
        }
    }

    pub(crate) const fn drawing(self, marks: Marks) -> Self {
        Self { marks, ..self }
    }

    pub(crate) const fn on_key(self, key: char) -> Self {
        Self {
            key: Some(key),
            ..self
        }
    }

    pub(crate) const fn usual(self) -> Self {
        Self {
            is_usual: true,
            ..self
        }
    }
}

impl Ord for Overlay {
    fn cmp(&self, other: &Self) -> Ordering {
        let place = |one: &Self| {
            (
                one.key.and_then(|key| KEYS.find(key)).unwrap_or(KEYS.len()),
                one.id,
            )
        };
        place(self).cmp(&place(other))
    }
}

impl PartialOrd for Overlay {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Overlay {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for Overlay {}

impl Hash for Overlay {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.id.hash(hasher);
    }
}

impl fmt::Debug for Overlay {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.id)
    }
}

/// Those that are switched on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Overlays(BTreeSet<Overlay>);

impl Overlays {
    pub(crate) fn has(&self, overlay: Overlay) -> bool {
        self.0.iter().any(|&one| one == overlay)
    }

    /// Whether a file needs a newer version for them: 3 for settings and lessons, and 2 for a link.
    pub(crate) fn need_newer_version(&self) -> bool {
        self.has(Overlay::UNIT) || self.has(Overlay::COORDINATES)
    }

    pub(crate) fn add(&mut self, overlay: Overlay) {
        self.0.insert(overlay);
    }

    pub(crate) fn toggle(&mut self, overlay: Overlay) {
        if !self.0.remove(&overlay) {
            self.add(overlay);
        }
    }
}

impl Default for Overlays {
    fn default() -> Self {
        Self(
            Overlay::all()
                .iter()
                .copied()
                .filter(|overlay| overlay.is_usual)
                .collect(),
        )
    }
}

impl From<Vec<Overlay>> for Overlays {
    fn from(list: Vec<Overlay>) -> Self {
        Self(list.into_iter().collect())
    }
}
