//! Procedure TreeComparisons: the two ends of an active edge show each other their encodings.

use std::cmp::Ordering;

use super::{
    Activation, Agent, EdgeUse, Message, Note, Outcome, Phase, RingLabel, Side, State,
    lfc::Ring,
    message::{Across, Order},
    pseudocode as line,
    side::Sides,
};
use crate::protocol::FlawKind;

pub(crate) const NO_DRAW: FlawKind = FlawKind {
    name: "no-draw",
    meaning: "Equal encodings make both ends lose",
};

/// How far the end of an active edge has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    /// Turning the ring until the root-label arrives: the paper's Initiator.
    #[default]
    Seeking,
    /// Its label is shown, and the other end's is awaited.
    Showing,
    /// The two were equal, and its own must move on.
    Passing,
    /// Waiting for the next label.
    Pulling,
    Done(Outcome),
}

impl Comparison {
    /// Whether the label that is to be compared has come.
    pub(crate) fn holds_label(self) -> bool {
        !matches!(self, Self::Seeking | Self::Pulling | Self::Passing)
    }

    pub(crate) fn outcome(self) -> Option<Outcome> {
        match self {
            Self::Done(outcome) => Some(outcome),
            _ => None,
        }
    }
}

impl Activation<'_> {
    /// Every answer is in, so the label is fixed. Loads it into a ring for each active edge.
    pub(super) fn start_comparisons(&mut self, copies: Sides<bool>) {
        self.out.ran(line::LOAD);
        self.enter(Phase::TreeComparisons, |_| Order::Compare { copies });
        let label = self.me.label(self.occupied);
        self.me.rings = Sides::from_fn(|copy| copies[copy].then(|| Ring::new(label, self.me.tree)));
        for side in Side::BOTH {
            if self.me.is_initiator(side) {
                self.out.note(Note::Comparing { side, label });
                self.move_labels(side, 0);
            }
        }
    }

    /// Takes the comparison as far as it will go, and says whether the agent passes a label on.
    pub(super) fn advance_comparison(&mut self, side: Side, agent: Agent) -> bool {
        let Some(end) = &mut self.me.ends[side] else {
            return false;
        };
        let Some(&own) = agent.labels().first() else {
            return false;
        };
        loop {
            end.comparison = match end.comparison {
                Comparison::Seeking if !own.is_root => {
                    self.out.ran(line::SEEK);
                    return agent.can_pass();
                }
                Comparison::Seeking | Comparison::Pulling => {
                    self.out.ran(line::SHOW);
                    self.out
                        .send(side.port(), Message::Across(Across::Show(own)));
                    Comparison::Showing
                }
                Comparison::Showing => {
                    let Some(theirs) = end.shown.take() else {
                        return false;
                    };
                    let outcome = compare(own, theirs, self.flaw);
                    self.out.ran(line::COMPARE);
                    self.out.ran(match outcome {
                        Some(Outcome::Won) => line::WIN,
                        Some(Outcome::Lost) => line::LOSE,
                        Some(Outcome::Drawn) => line::DRAW,
                        None => line::NEXT,
                    });
                    self.out.note(Note::LabelsCompared {
                        side,
                        own: own.label,
                        outcome,
                    });
                    outcome.map_or(Comparison::Passing, Comparison::Done)
                }
                Comparison::Passing if agent.can_pass() => {
                    end.comparison = Comparison::Pulling;
                    return true;
                }
                Comparison::Passing | Comparison::Done(_) => return false,
            };
        }
    }
}

impl State {
    /// Whether this particle's first agent drives a copy of the ring.
    #[inline]
    pub(super) fn is_initiator(&self, copy: Side) -> bool {
        self.ends[copy]
            .as_ref()
            .is_some_and(|end| end.usage == EdgeUse::Active)
    }

    /// On which edges the component lost, once this particle's comparisons have ended.
    pub(super) fn losses(&self) -> Option<Sides<bool>> {
        self.ask_ends(|end| match end.usage {
            EdgeUse::Active => Some(end.comparison.outcome()? == Outcome::Lost),
            _ => Some(false),
        })
    }
}

/// The labels spell out the tree, so encodings that agree up to one's last label end together.
fn compare(own: RingLabel, theirs: RingLabel, flaw: Option<FlawKind>) -> Option<Outcome> {
    match own.label.cmp(&theirs.label) {
        Ordering::Greater => Some(Outcome::Won),
        Ordering::Less => Some(Outcome::Lost),
        Ordering::Equal if !own.is_last => None,
        Ordering::Equal if flaw == Some(NO_DRAW) => Some(Outcome::Lost),
        Ordering::Equal => Some(Outcome::Drawn),
    }
}
