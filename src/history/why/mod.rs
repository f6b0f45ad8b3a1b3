//! Why?: following causes back, from one activation to the one that brought it about.
//!
//! A [`Question`] sends the timeline back, and once that has arrived a [`Chain`] takes the answer
//! as its next link.

mod question;
mod stored;
#[cfg(test)]
mod tests;

use std::{fmt, ops::Deref};

use stored::StoredQuestion;

use super::{Arrival, Timeline};
use crate::{
    grid::{Cell, ParticleId},
    words::{grouped, underline_labels},
};

pub(crate) use question::{Inquiry, Question};
pub(crate) use stored::{Rebuild, StoredChain};

/// Each cause of a stored chain takes a search to check, so there is a limit to them.
const MAX_CAUSES: usize = 1000;

/// One particle at one step, and what it did there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    pub(crate) particle: ParticleId,
    /// The cell that it began on, by which it is selected.
    pub(crate) cell: Cell,
    /// Where it stood in that step, by which it is named in words.
    pub(crate) stood: Cell,
    pub(crate) step: u64,
    pub(crate) action: String,
}

impl Link {
    fn is_with(&self, other: &Self) -> bool {
        (self.particle, self.step) == (other.particle, other.step)
    }
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.stood, underline_labels(&self.action))
    }
}

/// Why a question adds no link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoCause {
    NeverChanged,
    NeverActed,
    /// The answer is an activation that the chain has come to already.
    Known,
    ChainIsFull,
}

impl fmt::Display for NoCause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NeverChanged => f.write_str("It has had this value since the start."),
            Self::NeverActed => f.write_str("It has not acted yet."),
            Self::Known => f.write_str(
                "It was set in this very step. To go further back, ask why the particle acted.",
            ),
            Self::ChainIsFull => write!(
                f,
                "A chain holds at most {} causes.",
                grouped(MAX_CAUSES as u64)
            ),
        }
    }
}

/// From where the user first asked, back to the earliest cause found. It is empty, or has at least
/// one cause.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Chain {
    links: Vec<Link>,
    /// What was asked at each link but the last.
    questions: Vec<StoredQuestion>,
}

impl Deref for Chain {
    type Target = [Link];

    fn deref(&self) -> &[Link] {
        &self.links
    }
}

impl Chain {
    /// Takes the answer from a timeline that has arrived where an inquiry sent it. Asking from a
    /// link goes on from there, and asking elsewhere starts another chain. With no cause it stays
    /// as it is.
    pub(crate) fn extend(
        &mut self,
        inquiry: Inquiry,
        run: &Timeline,
        arrival: Arrival,
    ) -> Result<&Link, NoCause> {
        let cause = inquiry.cause(run.view(), arrival)?;
        let place = self
            .links
            .iter()
            .rposition(|link| link.is_with(&inquiry.origin));
        match place {
            Some(place)
                if self.links[1..=place]
                    .iter()
                    .any(|link| link.is_with(&cause)) =>
            {
                return Err(NoCause::Known);
            }
            Some(MAX_CAUSES) => return Err(NoCause::ChainIsFull),
            Some(place) => self.links.truncate(place + 1),
            None => self.links = vec![inquiry.origin],
        }
        self.questions.truncate(self.links.len() - 1);
        self.questions.push(inquiry.stored);
        self.links.push(cause);
        Ok(&self.links[self.links.len() - 1])
    }

    /// The particle whose activation in a step is one of the causes. That step's caption should be
    /// about it.
    pub(crate) fn cause_at(&self, step: u64) -> Option<ParticleId> {
        self.links
            .iter()
            .skip(1)
            .rfind(|link| link.step == step)
            .map(|link| link.particle)
    }
}
