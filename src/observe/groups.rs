//! The built-in protocols in groups, so that a long list is easy to choose from.

use super::{Algorithm, Description};
use crate::protocol::Goal;

/// What an election leans on most.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Group {
    Direction,
    Chirality,
    NoHoles,
    Movement,
    NoElection,
}

impl Group {
    pub(crate) const STILL: [Self; 3] = [Self::Direction, Self::Chirality, Self::NoHoles];
    pub(crate) const OTHERS: [Self; 2] = [Self::Movement, Self::NoElection];

    fn of(description: &Description) -> Self {
        match description {
            one if one.goal != Goal::Leader => Self::NoElection,
            one if one.powers.movement => Self::Movement,
            one if one.assumes.common_direction => Self::Direction,
            one if one.assumes.common_chirality => Self::Chirality,
            _ => Self::NoHoles,
        }
    }

    pub(crate) fn heading(self) -> &'static str {
        match self {
            Self::Direction => "Elect, given East",
            Self::Chirality => "Elect, given clockwise",
            Self::NoHoles => "Elect, given no holes",
            Self::Movement => "Elect by moving",
            Self::NoElection => "Other tasks",
        }
    }

    /// The names of its protocols.
    pub(crate) fn members(self) -> impl Iterator<Item = &'static str> {
        Algorithm::built_in()
            .filter(move |one| Self::of(&one.description) == self)
            .map(|one| one.name())
    }
}
