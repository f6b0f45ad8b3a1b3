//! Procedure RestartCompetition: closing a round, and starting another or falling silent.

use super::{
    Activation, Message, Outcome, Phase, Side,
    dark_edge::DarkEnd,
    message::{Across, Order},
    pseudocode as line,
    side::Sides,
};
use crate::{grid::Port, protocol::FlawKind};

pub(crate) const STALE_DRAWS: FlawKind = FlawKind {
    name: "stale-draws",
    meaning: "A merge does not reset the edges that drew in the same round",
};

impl Activation<'_> {
    /// A drawn edge becomes compared, unless the component has changed: then nothing that it
    /// learnt about its edges still holds, not even in this round.
    pub(super) fn finish_round(&mut self, changed: bool) {
        self.out.ran(line::FINISH);
        self.enter(Phase::RestartCompetition, |_| Order::Finish { changed });
        let flaw = self.flaw;
        self.at_each_end(|_, end, out| {
            let drawn = end.comparison.outcome() == Some(Outcome::Drawn);
            let changed = changed && !(drawn && flaw == Some(STALE_DRAWS));
            if changed || drawn {
                out.ran(if changed { line::RESET } else { line::COMPARED });
            }
            let compared = (end.compared || drawn) && !changed;
            *end = DarkEnd {
                compared,
                finishing: true,
                finished: end.finished,
                ..DarkEnd::default()
            };
            Some(Across::Finished { changed })
        });
    }

    /// Which edges are not compared, once the other ends have finished the round too.
    pub(super) fn edges_to_compare(&mut self) -> Option<Sides<bool>> {
        self.at_each_end(|_, end, _| {
            let changed = end.finished.take()?;
            end.compared &= !changed;
            end.finishing = false;
            None
        });
        let open = self
            .me
            .ask_ends(|end| (!end.finishing).then_some(!end.compared))?;
        // A component chooses among its outgoing edges only.
        Some(Sides {
            incoming: false,
            ..open
        })
    }

    pub(super) fn on_wake(&mut self, port: Port) {
        self.out.require(
            self.me.tree.children.contains(port),
            "is woken by a particle that is not its child",
        );
        self.out.ran(line::CALL);
        self.me.woken = true;
    }

    /// Between rounds. The root starts the next if it has an edge to compare or a neighbour has
    /// started; otherwise all sleep, and nothing polls.
    pub(super) fn restart(&mut self, edge_to_compare: bool) -> Option<Order> {
        let begun = |side| self.me.ends[side].is_some_and(|end: DarkEnd| end.begun.is_some());
        let called = self.me.woken || Side::BOTH.into_iter().any(begun);
        let Some(parent) = self.me.tree.parent else {
            self.out.ran(if edge_to_compare || called {
                line::AGAIN
            } else {
                line::SLEEP
            });
            return (edge_to_compare || called).then_some(Order::Choose {
                below: edge_to_compare,
            });
        };
        if called && !edge_to_compare && !self.me.woke_parent {
            self.out.ran(line::CALL);
            self.me.woke_parent = true;
            self.out.send(parent, Message::Wake);
        }
        None
    }
}
