//! What the model rules out, and a user may do all the same to see what follows.

use crate::{
    grid::{ParticleId, Port},
    protocol::FieldId,
};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Fault<'a> {
    /// The oldest message at a port.
    Lose(ParticleId, Port),
    Crash(&'a [ParticleId]),
    HoldForEver(&'a [ParticleId]),
    /// To a value that fits the field.
    Set(ParticleId, FieldId, &'a str),
}
