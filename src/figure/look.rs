//! What the user has chosen to see.

use std::sync::Arc;

use super::{Notes, Overlay, Overlays, Strokes};
use crate::{
    grid::{Cell, Chirality},
    observe::{Detail, Remark},
    protocol::{FieldId, KindId, Line},
};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Look {
    pub(crate) overlays: Overlays,
    /// Which of the two elections the boundaries show.
    pub(crate) round: Chirality,
    /// Where an overlay has an outgoing and an incoming copy to choose from.
    pub(crate) incoming: bool,
    /// The kinds of message that are filtered out.
    pub(crate) hidden_kinds: Vec<KindId>,
    /// A field to write under every particle.
    pub(crate) field: Option<FieldId>,
    /// The particle of interest.
    pub(crate) focus: Option<Cell>,
    /// What the story is telling of.
    pub(crate) remark: Option<Arc<Remark>>,
    pub(crate) notes: Arc<Notes>,
    /// Those of the run beside.
    pub(crate) other_notes: Arc<Notes>,
    pub(crate) strokes: Strokes,
    /// Lit in place of the lines of pseudocode that have just run.
    pub(crate) lines: Vec<Line>,
    /// Edges are drawn alike, whatever their colours.
    pub(crate) is_plain: bool,
    /// How much heavier than usual strokes and letters are.
    pub(crate) weight: f32,
    /// No letters are smaller than this, in the frame's pixels.
    pub(crate) least_type: Option<f32>,
}

impl Default for Look {
    fn default() -> Self {
        Self {
            overlays: Overlays::default(),
            round: Chirality::CounterClockwise,
            incoming: false,
            hidden_kinds: Vec::new(),
            field: None,
            focus: None,
            remark: None,
            notes: Arc::default(),
            other_notes: Arc::default(),
            strokes: Strokes::default(),
            lines: Vec::new(),
            is_plain: false,
            weight: 1.0,
            least_type: None,
        }
    }
}

impl Look {
    /// Without what belongs to one scene, or to another protocol.
    pub(crate) fn for_other_run(&self, is_same_protocol: bool) -> Self {
        let look = Self {
            focus: None,
            remark: None,
            notes: Arc::clone(&self.other_notes),
            strokes: Strokes::default(),
            ..self.clone()
        };
        if is_same_protocol {
            look
        } else {
            Self {
                field: None,
                hidden_kinds: Vec::new(),
                ..look
            }
        }
    }

    /// With what a remark names marked, and what it needs switched on.
    pub(crate) fn telling(mut self, remark: Option<Arc<Remark>>) -> Self {
        match remark.as_ref().and_then(|remark| remark.spotlight.detail) {
            Some(Detail::Stretches(round)) => {
                self.overlays.add(Overlay::BOUNDARIES);
                self.round = round;
            }
            Some(Detail::Labels) => self.overlays.add(Overlay::LABELS),
            None => {}
        }
        Self { remark, ..self }
    }
}
