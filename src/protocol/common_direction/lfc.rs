//! Procedure LFC: labels travel round the Euler tour of the tree, past the active edge.
//!
//! A particle with c children holds c + 1 agents of the ring (Table 2). Labels move to the
//! pre-node. An agent has room for two, and sends a credit to its next-node for each that leaves,
//! so a slow particle holds the ring up instead of collecting a long queue.

use std::fmt;

use super::{
    Activation, CommonDirection, Label, Message, Outbox, Phase, Side, pseudocode as line, tree_construction::Tree,
};
use crate::grid::Port;

const ROOM: u8 = 2;

/// A label on the ring, with the marks that the root puts on its first and last agent's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct RingLabel {
    pub(crate) label: Label,
    pub(crate) root: bool,
    pub(super) last: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Agent {
    /// Oldest first. Unused slots hold the default, so that equal agents have equal bytes.
    slots: [RingLabel; ROOM as usize],
    held: u8,
    /// The room the pre-node is known to have.
    credit: u8,
}

impl Agent {
    pub(crate) fn labels(&self) -> &[RingLabel] {
        &self.slots[..usize::from(self.held)]
    }

    pub(super) fn can_pass(&self) -> bool {
        self.held > 0 && self.credit > 0
    }

    /// The paper's rule: forward when holding two labels, or when the pre-node holds none.
    fn wants_to_pass(&self) -> bool {
        // With room for two, that is a sum. One comparison is one branch for the processor to guess.
        self.held + self.credit > ROOM
    }

    #[inline]
    fn take(&mut self, label: RingLabel, out: &mut Outbox<CommonDirection>) {
        let Some(slot) = self.slots.get_mut(usize::from(self.held)) else {
            return out.impossible("gets a label that it has no room for");
        };
        *slot = label;
        self.held += 1;
    }

    #[inline]
    fn gain_credit(&mut self, out: &mut Outbox<CommonDirection>) {
        if self.credit == ROOM {
            return out.impossible("gets a credit for a label that it has not sent");
        }
        self.credit += 1;
    }

    #[inline]
    fn give(&mut self) -> RingLabel {
        let oldest = self.slots[0];
        *self = Self { slots: [self.slots[1], RingLabel::default()], held: self.held - 1, credit: self.credit - 1 };
        oldest
    }
}

/// A particle's agents in one copy of the ring, in tour order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Ring {
    pub(crate) agents: [Agent; 7],
}

impl Ring {
    /// Every agent starts with its particle's label.
    pub(super) fn new(label: Label, tree: Tree) -> Self {
        let (is_root, last) = (tree.parent.is_none(), tree.children.len());
        let mut agents = [Agent::default(); 7];
        for (index, agent) in agents.iter_mut().enumerate().take(last + 1) {
            let own = RingLabel { label, root: is_root && index == 0, last: is_root && index == last };
            *agent = Agent { slots: [own, RingLabel::default()], held: 1, credit: 1 };
        }
        Self { agents }
    }
}

impl Tree {
    /// The port to an agent's pre-node; `None` where the ring closes inside the root.
    #[inline]
    pub(crate) fn pre_node(self, agent: usize) -> Option<Port> {
        agent.checked_sub(1).map_or(self.parent, |child| self.children.nth(child))
    }

    /// The port to an agent's next-node; `None` where the ring closes inside the root.
    #[inline]
    pub(crate) fn next_node(self, agent: usize) -> Option<Port> {
        self.children.nth(agent).or(self.parent)
    }
}

impl Activation<'_> {
    #[inline]
    pub(super) fn on_label(&mut self, port: Port, copy: Side, label: RingLabel) {
        let (tree, Some(ring)) = (self.me.tree, &mut self.me.rings[copy]) else { return self.flush(port) };
        let agent = if tree.parent == Some(port) { tree.children.len() } else { tree.children.rank(port) };
        self.out.ran(line::TAKE);
        ring.agents[agent].take(label, self.out);
        self.move_labels(copy, agent);
    }

    #[inline]
    pub(super) fn on_credit(&mut self, port: Port, copy: Side) {
        let (tree, Some(ring)) = (self.me.tree, &mut self.me.rings[copy]) else { return self.flush(port) };
        let agent = if tree.parent == Some(port) { 0 } else { tree.children.rank(port) + 1 };
        self.out.ran(line::CREDIT);
        ring.agents[agent].gain_credit(self.out);
        self.move_labels(copy, agent);
    }

    /// Drops a label or a credit that a child sent before it heard that the ring has stopped.
    #[cold]
    fn flush(&mut self, port: Port) {
        self.out.ran(line::FLUSH);
        let is_late = self.me.phase == Phase::MergeComponents && self.awaits_report(port);
        self.out.require(is_late, "gets a label or a credit for a ring that is not running");
    }

    /// Lets an agent pass on what it can.
    #[inline(always)]
    pub(super) fn move_labels(&mut self, copy: Side, agent: usize) {
        while self.try_to_pass(copy, agent) {}
        if self.me.tree.parent.is_none() {
            self.close_ring(copy);
        }
    }

    /// The root's first and last agents hand labels over with no message to wake them.
    #[cold]
    fn close_ring(&mut self, copy: Side) {
        let last = self.me.tree.children.len();
        while last > 0 && (self.try_to_pass(copy, 0) || self.try_to_pass(copy, last)) {}
    }

    #[inline(always)]
    fn try_to_pass(&mut self, copy: Side, index: usize) -> bool {
        let Some(ring) = &self.me.rings[copy] else { return false };
        let agent = &ring.agents[index];
        let passes = if index == 0 && self.is_initiator(copy) {
            self.initiator_passes(copy, *agent)
        } else {
            agent.wants_to_pass()
        };
        let (true, tree, Some(ring)) = (passes, self.me.tree, &mut self.me.rings[copy]) else { return false };
        self.out.ran(line::PASS);
        let label = ring.agents[index].give();
        match tree.pre_node(index) {
            Some(port) => self.out.send(port, Message::Label(copy, label)),
            None => ring.agents[tree.children.len()].take(label, self.out),
        }
        match tree.next_node(index) {
            Some(port) => self.out.send(port, Message::Credit(copy)),
            None => ring.agents[0].gain_credit(self.out),
        }
        true
    }
}

impl fmt::Display for RingLabel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mark = match (self.root, self.last) {
            (true, _) => " (root)",
            (false, true) => " (last)",
            (false, false) => "",
        };
        write!(f, "{}{mark}", self.label)
    }
}
