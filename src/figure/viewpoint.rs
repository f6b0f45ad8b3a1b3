//! How a scene or a run is looked at. A link, a reload, a lesson's stop and an export all take this
//! one value.

use serde::{Deserialize, Serialize};

use super::{Look, Overlays, Strokes, diagram::LaneOrder};
use crate::{
    figure::Diagram,
    grid::{Cell, Chirality},
    history::why::StoredChain,
    observe::Algorithm,
};

/// It names fields and messages in words, and particles by the cells that they began on, so it can
/// be stored.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Viewpoint {
    pub(crate) overlays: Overlays,
    /// Which of the two elections the boundaries show.
    pub(crate) round: Chirality,
    /// The label ring shows its incoming copy.
    pub(crate) incoming: bool,
    /// A field to write under every particle.
    pub(crate) field: Option<String>,
    /// The kinds of message that are filtered out.
    pub(crate) hidden: Vec<String>,
    /// The selected particle that the inspector shows.
    pub(crate) focus: Option<Cell>,
    /// The rest of the selection.
    pub(crate) selected: Vec<Cell>,
    pub(crate) why: Option<StoredChain>,
    /// The cells to keep in sight. With none, the whole scene is.
    pub(crate) around: Vec<Cell>,
    pub(crate) diagram: Option<Diagram>,
    /// The particles of space and time, in place of the selection.
    pub(crate) lanes: Vec<Cell>,
    pub(crate) order: Option<LaneOrder>,
    #[serde(skip_serializing_if = "Strokes::is_empty")]
    pub(crate) strokes: Strokes,
}

impl Viewpoint {
    /// The part of it that a look holds.
    pub(crate) fn of(look: &Look, algorithm: &Algorithm) -> Self {
        let hidden = algorithm
            .description
            .message_kinds()
            .filter(|(kind, _)| look.hidden_kinds.contains(kind));
        Self {
            overlays: look.overlays.clone(),
            round: look.round,
            incoming: look.incoming,
            field: look
                .field
                .map(|field| algorithm.description.field_name(field).into()),
            hidden: hidden.map(|(_, kind)| kind.name.clone()).collect(),
            focus: look.focus,
            strokes: look.strokes.clone(),
            ..Self::default()
        }
    }

    /// What the protocol does not have is left out.
    pub(crate) fn look(&self, algorithm: &Algorithm) -> Look {
        let hidden = algorithm
            .description
            .message_kinds()
            .filter(|(_, kind)| self.hidden.contains(&kind.name));
        Look {
            overlays: self.overlays.clone(),
            round: self.round,
            incoming: self.incoming,
            field: self
                .field
                .as_deref()
                .and_then(|name| algorithm.description.field_named(name)),
            hidden_kinds: hidden.map(|(kind, _)| kind).collect(),
            focus: self.focus,
            strokes: self.strokes.clone(),
            ..Look::default()
        }
    }

    /// The focus first.
    pub(crate) fn selection(&self) -> impl Iterator<Item = Cell> {
        self.focus.iter().chain(&self.selected).copied()
    }
}
