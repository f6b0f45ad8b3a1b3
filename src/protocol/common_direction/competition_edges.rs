//! Procedure CompetitionEdges: at most one outgoing and one incoming edge become active.

use super::{
    Activation, EdgeUse, Note, Phase, Side,
    message::{Across, Order},
    pseudocode as line,
    side::Sides,
};
use crate::grid::Port;

impl Activation<'_> {
    /// Begins a round. `towards` leads to the chosen edge, if that lies here or below.
    pub(super) fn choose_outgoing(&mut self, towards: Option<Port>) {
        self.out.ran(line::BEGIN);
        self.out.note(Note::RoundBegun);
        self.enter(Phase::OutgoingEdge, |child| Order::Choose {
            below: towards == Some(child),
        });
        self.at_each_end(|side, end, out| {
            let chosen = side == Side::Outgoing && towards == Some(side.port());
            if chosen {
                out.ran(line::CHOOSE);
                end.usage = EdgeUse::Chosen;
            }
            Some(Across::Begin { chosen })
        });
    }

    /// Which edges the neighbours chose, once they have all begun the round.
    pub(super) fn offers(&self) -> Option<Sides<bool>> {
        self.me.ask_ends(|end| end.begun)
    }

    /// Accepts the edge that `towards` leads to, and refuses the others.
    pub(super) fn choose_incoming(&mut self, towards: Option<Port>) {
        self.out.ran(line::ON_ACCEPT);
        self.enter(Phase::IncomingEdge, |child| Order::Accept {
            below: towards == Some(child),
        });
        // Every call for this round has come in by now, ahead of the children's reports.
        self.me.woken = false;
        self.me.woke_parent = false;
        self.at_each_end(|side, end, out| {
            let offered = end.begun.take()?;
            let accepted = offered && towards == Some(side.port());
            if accepted {
                out.ran(line::ACCEPT);
                end.usage = EdgeUse::Active;
            } else if offered {
                out.ran(line::REFUSE);
            }
            offered.then_some(Across::Answer { accepted })
        });
    }

    /// Which edges are active, once a chosen one has its answer.
    pub(super) fn active_edges(&self) -> Option<Sides<bool>> {
        self.me
            .ask_ends(|end| (end.usage != EdgeUse::Chosen).then_some(end.usage == EdgeUse::Active))
    }
}
