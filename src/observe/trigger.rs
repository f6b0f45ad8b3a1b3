//! Things that a step can do, and that running may stop at.

use super::{Condition, Description, EventKind};
use crate::{
    grid::ParticleId,
    protocol::{FieldId, KindId, Line, Outline},
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Trigger {
    /// An event of this kind, or with `None` of any.
    Event(Option<EventKind>),
    /// The furthest particle enters a new stage: a phase, or a round.
    Stage,
    /// An activation unit ends.
    Unit,
    /// Some particle may have taken another role or parent.
    Decision,
    Activated(ParticleId),
    /// One of a particle's fields changes.
    Field(ParticleId, FieldId),
    /// A message of this kind is sent.
    Message(KindId),
    /// A particle runs this line of pseudocode.
    Line(Line),
    /// It comes true of some particle.
    Condition(Condition),
}

impl Trigger {
    pub(crate) fn condition(&self) -> Option<&Condition> {
        match self {
            Self::Condition(condition) => Some(condition),
            _ => None,
        }
    }

    /// The same in a protocol that has been edited, if that still has what it names.
    pub(crate) fn carried_over(&self, old: &Description, new: &Description) -> Option<Self> {
        Some(match *self {
            Self::Condition(ref own) => Self::Condition(Condition::read(&own.text, new).ok()?),
            Self::Event(Some(kind)) => {
                Self::Event(Some(*new.events.iter().find(|own| own.name == kind.name)?))
            }
            Self::Field(particle, field) => {
                Self::Field(particle, new.field_named(old.field_name(field))?)
            }
            Self::Message(kind) => Self::Message(new.kind_named(&old.message_kind(kind).name)?),
            Self::Line(line) => {
                // A function may have several lines that read alike.
                let alike = |outline: &Outline| -> Vec<Line> {
                    let name = |outline: &Outline, line: Line| {
                        outline.get(line.procedure).map(|listing| listing.name)
                    };
                    let is_alike = |other: &Line| {
                        name(outline, *other) == name(&old.outline, line)
                            && outline.text(*other).trim() == old.outline.text(line).trim()
                    };
                    outline.lines().filter(is_alike).collect()
                };
                let place = alike(&old.outline)
                    .iter()
                    .position(|&other| other == line)?;
                Self::Line(*alike(&new.outline).get(place)?)
            }
            Self::Event(None) | Self::Stage | Self::Unit | Self::Decision | Self::Activated(_) => {
                self.clone()
            }
        })
    }
}
