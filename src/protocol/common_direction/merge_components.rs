//! Procedure MergeComponents: a loser turns its tree towards the winner and joins it.
//!
//! A loser first takes in those that lost to it, so merges run from the weakest component
//! upwards and never overlap.

use super::{
    Activation, Message, Note, Outcome, Phase, Side,
    message::{Across, Order},
    pseudocode as line,
    side::Sides,
};
use crate::grid::Port;

impl Activation<'_> {
    /// `join` is the side on which the component joins and the port towards that edge, if the
    /// edge lies here or below.
    pub(super) fn start_merge(&mut self, join: Option<(Side, Port)>) {
        self.out.ran(line::STOP);
        // This order and its report follow the last label on every tree edge, which flushes the
        // ring.
        self.me.rings = Sides::default();
        self.me.in_merge = join.map(|(_, port)| port);
        self.enter(Phase::MergeComponents, |child| Order::Merge {
            join: join
                .filter(|&(_, port)| port == child)
                .map(|(side, _)| side),
        });
        self.at_each_end(|side, end, out| {
            let lost = end.comparison.outcome() == Some(Outcome::Lost);
            let declines = lost && join != Some((side, side.port()));
            if declines {
                out.ran(line::DECLINE);
            }
            declines.then_some(Across::Decline)
        });
    }

    /// Once every loser has joined or declined, makes children of those that joined.
    pub(super) fn take_in_losers(&mut self) -> Option<Sides<bool>> {
        let joined = self.me.ask_ends(|end| match end.comparison.outcome() {
            Some(Outcome::Won) => end.joins,
            _ => Some(false),
        })?;
        for side in Side::BOTH.into_iter().filter(|&side| joined[side]) {
            self.out.ran(line::ADOPT);
            self.me.ends[side] = None;
            self.me.tree.children.insert(side.port());
        }
        Some(joined)
    }

    /// At the root, when all its losers are in. A root that stays ends the round for them all.
    pub(super) fn end_merge(&mut self, was_joined: bool) -> Option<Order> {
        if self.me.in_merge.is_some() {
            self.out.note(Note::SteppedDown);
            self.reverse_path();
            return None;
        }
        self.out.ran(line::REMAIN);
        self.out.note(Note::MergeComplete);
        Some(Order::Finish {
            changed: was_joined,
        })
    }

    /// Turns this particle's parent pointer towards the winner.
    pub(super) fn reverse_path(&mut self) {
        let Some(towards) = self.me.in_merge.take() else {
            return self
                .out
                .impossible("is told to reverse a path that it is not on");
        };
        self.out.ran(line::REVERSE);
        let tree = &mut self.me.tree;
        if let Some(old_parent) = tree.parent.replace(towards) {
            tree.children.insert(old_parent);
        }
        if tree.children.contains(towards) {
            tree.children.remove(towards);
            self.out.send(towards, Message::Reverse);
        } else {
            self.out.ran(line::JOIN);
            let side = Side::of(towards);
            self.me.ends[side] = None;
            self.out.note(Note::Joined { side });
            self.out.send(towards, Message::Across(Across::Join));
        }
    }
}
