//! Changing how a particle numbers its ports.

use super::Particle;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Turning {
    /// To the other one.
    #[default]
    Chirality,
    /// By a sixth of a turn, counter-clockwise.
    Compass,
}

impl Turning {
    pub(crate) fn of(self, old: Particle) -> Particle {
        match self {
            Self::Chirality => Particle {
                chirality: old.chirality.flipped(),
                ..old
            },
            Self::Compass => Particle {
                compass: old.compass.turned(1),
                ..old
            },
        }
    }
}
