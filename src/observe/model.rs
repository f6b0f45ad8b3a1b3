//! The little that observing has to know about how a step is taken.

use super::{Observer, moves, roles, witness::Witness};
use crate::{
    engine::{MovingWorld, Record, StillWorld, World},
    grid::ParticleId,
    protocol::{MovingRules, StillRules},
};

pub(crate) trait Model: World {
    /// Whether a [`Property`](super::Property) must hold before the first step too. The two public
    /// traits differ in this, and users' checks depend on it.
    const CHECKS_START: bool;

    /// Shows an observer what has just happened, and follows what is followed in every protocol.
    fn show<O: Observer<Self>>(&self, act: &Self::Act, observer: &mut O, witness: &mut Witness);
}

impl<R: StillRules> Model for StillWorld<R> {
    const CHECKS_START: bool = false;

    #[inline(always)]
    fn show<O: Observer<Self>>(
        &self,
        actors: &[ParticleId],
        observer: &mut O,
        witness: &mut Witness,
    ) {
        observer.after(self, actors, witness);
        roles::follow::<_, O>(self, actors.iter().copied(), witness);
    }
}

impl<R: MovingRules> Model for MovingWorld<R> {
    const CHECKS_START: bool = true;

    fn show<O: Observer<Self>>(&self, record: &Record<R>, observer: &mut O, witness: &mut Witness) {
        moves::check(self, record, witness);
        let changed = record.changes.iter().map(|change| change.particle);
        roles::follow::<_, O>(self, changed.chain([record.particle]), witness);
        moves::tell(self, record, witness);
        observer.after(self, record, witness);
    }
}
