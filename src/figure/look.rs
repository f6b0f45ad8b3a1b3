//! What the user has chosen to see.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Notes;
use crate::{
    grid::{Cell, Chirality},
    observe::{Beat, Detail},
    protocol::{FieldId, KindId, Line, common_direction::Side},
};

/// One layer of the picture that can be switched on and off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
pub(crate) enum Overlay {
    /// A tint for each component.
    Components,
    /// An arrow to each particle's parent.
    Tree,
    /// The messages that are waiting.
    Messages,
    /// Which way each particle's ports run.
    Chirality,
    /// Each particle's own port numbers.
    Ports,
    /// Turns, stretches, counts and heads, in one direction.
    Boundaries,
    /// The ring of agents, with the labels on it.
    Ring,
    /// The letter of each port.
    Labels,
    /// Each dark-blue edge's status in words.
    Status,
    /// The two encodings that are being compared.
    Comparison,
    /// Who can be activated.
    Enabled,
    /// Only what the selected particle sees.
    #[value(skip)]
    Sees,
}

impl Overlay {
    pub(crate) const ALL: [Self; 12] = [
        Self::Components,
        Self::Tree,
        Self::Messages,
        Self::Chirality,
        Self::Ports,
        Self::Boundaries,
        Self::Ring,
        Self::Labels,
        Self::Status,
        Self::Comparison,
        Self::Enabled,
        Self::Sees,
    ];

    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Components => "Components",
            Self::Tree => "Tree",
            Self::Messages => "Messages",
            Self::Chirality => "Chirality",
            Self::Ports => "Ports",
            Self::Boundaries => "Boundaries",
            Self::Ring => "Label ring",
            Self::Labels => "Labels",
            Self::Status => "Edge status",
            Self::Comparison => "Comparison",
            Self::Enabled => "Enabled",
            Self::Sees => "What it sees",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Vec<Overlay>", into = "Vec<Overlay>")]
pub(crate) struct Overlays(u16);

impl Overlays {
    pub(crate) fn has(self, overlay: Overlay) -> bool {
        self.0 >> overlay as u8 & 1 == 1
    }

    pub(crate) fn add(&mut self, overlay: Overlay) {
        self.0 |= 1 << overlay as u8;
    }

    pub(crate) fn toggle(&mut self, overlay: Overlay) {
        self.0 ^= 1 << overlay as u8;
    }
}

impl Default for Overlays {
    fn default() -> Self {
        vec![Overlay::Components, Overlay::Tree, Overlay::Messages, Overlay::Chirality, Overlay::Comparison].into()
    }
}

impl From<Vec<Overlay>> for Overlays {
    fn from(list: Vec<Overlay>) -> Self {
        Self(list.into_iter().fold(0, |bits, overlay| bits | 1 << overlay as u8))
    }
}

impl From<Overlays> for Vec<Overlay> {
    fn from(set: Overlays) -> Self {
        Overlay::ALL.into_iter().filter(|&overlay| set.has(overlay)).collect()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Look {
    pub(crate) overlays: Overlays,
    /// Which of the two elections the boundaries show.
    pub(crate) round: Chirality,
    /// Which copy of the label ring is shown where both run.
    pub(crate) copy: Side,
    /// The kinds of message that are filtered out.
    pub(crate) hidden_kinds: Vec<KindId>,
    /// A field to write under every particle.
    pub(crate) field: Option<FieldId>,
    /// The particle of interest.
    pub(crate) focus: Option<Cell>,
    /// What the story is telling of.
    pub(crate) beat: Option<Arc<Beat>>,
    pub(crate) notes: Arc<Notes>,
    /// Those of the run beside.
    pub(crate) other_notes: Arc<Notes>,
    /// Lit in place of the lines of pseudocode that have just run.
    pub(crate) lines: Vec<Line>,
    /// Edges are drawn alike, whatever their colours.
    pub(crate) is_plain: bool,
    /// How much heavier than usual strokes and letters are.
    pub(crate) weight: f32,
}

impl Default for Look {
    fn default() -> Self {
        Self {
            overlays: Overlays::default(),
            round: Chirality::CounterClockwise,
            copy: Side::Outgoing,
            hidden_kinds: Vec::new(),
            field: None,
            focus: None,
            beat: None,
            notes: Arc::default(),
            other_notes: Arc::default(),
            lines: Vec::new(),
            is_plain: false,
            weight: 1.0,
        }
    }
}

impl Look {
    /// Without what belongs to one scene, or to another protocol.
    pub(crate) fn for_other_run(&self, is_same_protocol: bool) -> Self {
        let look = Self { focus: None, beat: None, notes: Arc::clone(&self.other_notes), ..self.clone() };
        if is_same_protocol { look } else { Self { field: None, hidden_kinds: Vec::new(), ..look } }
    }

    /// With what a beat names marked, and what it needs switched on.
    pub(crate) fn telling(mut self, beat: Option<Arc<Beat>>) -> Self {
        match beat.as_ref().and_then(|beat| beat.spotlight.detail) {
            Some(Detail::Stretches(round)) => {
                self.overlays.add(Overlay::Boundaries);
                self.round = round;
            }
            Some(Detail::Labels) => self.overlays.add(Overlay::Labels),
            None => {}
        }
        Self { beat, ..self }
    }
}
