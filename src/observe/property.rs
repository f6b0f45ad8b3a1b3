//! Checks that the author of a protocol names.

use super::{Check, witness::Witness};
use crate::{
    engine::{self, World},
    grid::Cell,
};

/// Something that must be true of all particles together. It is checked like a built-in check:
/// in the report, in the window, and by the searches of [`study`](crate::study).
///
/// It sees each particle's cell and state, in the scene's order. The particles learn nothing of it.
/// Of a particle that moves, it sees the head.
#[non_exhaustive]
pub struct Property<State> {
    name: &'static str,
    claim: &'static str,
    at_silence: bool,
    holds: fn(&[(Cell, State)]) -> bool,
}

impl<State> Property<State> {
    /// It must hold after every step, each of which then takes time in proportion to the scene.
    /// `claim` is a sentence that says what holds.
    pub const fn always(
        name: &'static str,
        claim: &'static str,
        holds: fn(&[(Cell, State)]) -> bool,
    ) -> Self {
        Self {
            name,
            claim,
            at_silence: false,
            holds,
        }
    }

    /// It must hold once the system is silent.
    pub const fn at_silence(
        name: &'static str,
        claim: &'static str,
        holds: fn(&[(Cell, State)]) -> bool,
    ) -> Self {
        Self {
            name,
            claim,
            at_silence: true,
            holds,
        }
    }

    pub(super) fn check(&self) -> Check {
        Check {
            at_silence: self.at_silence,
            ..Check::always(self.name, self.claim)
        }
    }
}

pub(super) fn check<W: World>(
    properties: &[Property<engine::State<W>>],
    world: &W,
    witness: &mut Witness,
) {
    let each = |particle| (world.head(particle), world.state(particle).clone());
    let all = || {
        world
            .network()
            .shape
            .particles()
            .map(each)
            .collect::<Vec<_>>()
    };
    let mut particles = None;
    for property in properties {
        let is_due = world.is_silent() || !property.at_silence;
        if is_due
            && !witness.has_failed(property.check())
            && !(property.holds)(particles.get_or_insert_with(all))
        {
            witness.fail(property.check(), None, "its claim is false here".into());
        }
    }
}
