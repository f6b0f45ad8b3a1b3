//! One end of a dark-blue edge.
//!
//! Rounds run in lock step across these edges, so the other end is never more than one message
//! of each kind ahead, and one slot for each kind is memory enough.

use super::{
    Activation, CommonDirection, Message, Outbox, RingLabel, Side, State, message::Across,
    pseudocode as line, side::Sides, tree_comparisons::Comparison,
};
use crate::grid::Port;

/// What the current round does with an edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum EdgeUse {
    #[default]
    Unused,
    /// Its west end's component has chosen it, and awaits the answer.
    Chosen,
    /// Chosen and accepted.
    Active,
}

/// How a comparison ended, for one of its two ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Outcome {
    Won,
    Lost,
    Drawn,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct DarkEnd {
    /// Every edge starts as not compared.
    pub(crate) compared: bool,
    pub(crate) usage: EdgeUse,
    pub(crate) comparison: Comparison,
    /// The other end has begun a round, and whether it chose this edge.
    pub(super) begun: Option<bool>,
    /// The label the other end has shown, until it is compared.
    pub(crate) shown: Option<RingLabel>,
    /// The other end has lost, and whether it joins here.
    pub(super) joins: Option<bool>,
    /// The other end has finished the round, and whether its component changed.
    pub(super) finished: Option<bool>,
    /// This end has finished the round, and has not heard the same from the other.
    pub(super) finishing: bool,
}

/// What an end knows of its edge, in the paper's four words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EdgeStatus {
    NotCompared,
    Chosen,
    Active,
    Compared,
}

impl EdgeStatus {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::NotCompared => "not compared",
            Self::Chosen => "chosen",
            Self::Active => "active",
            Self::Compared => "compared",
        }
    }
}

impl DarkEnd {
    pub(crate) fn status(&self) -> EdgeStatus {
        match self.usage {
            EdgeUse::Active => EdgeStatus::Active,
            EdgeUse::Chosen => EdgeStatus::Chosen,
            EdgeUse::Unused if self.begun == Some(true) => EdgeStatus::Chosen,
            EdgeUse::Unused if self.compared => EdgeStatus::Compared,
            EdgeUse::Unused => EdgeStatus::NotCompared,
        }
    }
}

impl State {
    /// Asks both ends a question. `None` if an end cannot answer yet; a missing end says no.
    pub(super) fn ask_ends(
        &self,
        question: impl Fn(&DarkEnd) -> Option<bool>,
    ) -> Option<Sides<bool>> {
        let ask = |side| self.ends[side].as_ref().map_or(Some(false), &question);
        Some(Sides {
            outgoing: ask(Side::Outgoing)?,
            incoming: ask(Side::Incoming)?,
        })
    }
}

impl Activation<'_> {
    pub(super) fn on_across(&mut self, port: Port, word: Across) {
        let side = Side::of(port);
        let Some(end) = self.me.ends[side].as_mut().filter(|_| port.is_horizontal()) else {
            return self
                .out
                .impossible("hears from across a dark-blue edge that it does not have");
        };
        self.out.ran(match word {
            Across::Begin { .. } | Across::Answer { .. } => line::HEAR,
            Across::Show(_) => line::KEEP,
            Across::Join | Across::Decline => line::AWAIT,
            Across::Finished { .. } => line::CHANGED,
        });
        let was_awaited = match word {
            Across::Begin { chosen } => end.begun.replace(chosen).is_none(),
            Across::Answer { accepted } => {
                let usage = if accepted {
                    EdgeUse::Active
                } else {
                    EdgeUse::Unused
                };
                std::mem::replace(&mut end.usage, usage) == EdgeUse::Chosen
            }
            Across::Show(label) => end.shown.replace(label).is_none(),
            Across::Join | Across::Decline => end.joins.replace(word == Across::Join).is_none(),
            Across::Finished { changed } => end.finished.replace(changed).is_none(),
        };
        self.out.require(
            was_awaited,
            "hears from across a dark-blue edge out of turn",
        );
        if let Across::Show(_) = word {
            // At once, since the next label may be right behind this one.
            self.move_labels(side, 0);
        }
    }

    /// Lets each end act, and sends across its edge what it has to say.
    pub(super) fn at_each_end(
        &mut self,
        mut act: impl FnMut(Side, &mut DarkEnd, &mut Outbox<CommonDirection>) -> Option<Across>,
    ) {
        for side in Side::BOTH {
            if let Some(word) = self.me.ends[side]
                .as_mut()
                .and_then(|end| act(side, end, self.out))
            {
                self.out.send(side.port(), Message::Across(word));
            }
        }
    }
}
