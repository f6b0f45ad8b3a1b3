//! Things that a step can do, and that running may stop at.

use super::EventKind;
use crate::{
    grid::ParticleId,
    protocol::{FieldId, KindId, Line},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trigger {
    /// An event of this kind, or with `None` of any.
    Event(Option<EventKind>),
    /// The furthest particle enters a new stage: a phase, or a round.
    Stage,
    /// An activation unit ends.
    Unit,
    Activated(ParticleId),
    /// One of a particle's fields changes.
    Field(ParticleId, FieldId),
    /// A message of this kind is sent.
    Message(KindId),
    /// A particle runs this line of pseudocode.
    Line(Line),
}
