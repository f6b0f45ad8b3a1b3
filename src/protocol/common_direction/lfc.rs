//! Procedure LFC: labels travel round the Euler tour of the tree, past the active edge.
//!
//! A particle with c children holds c + 1 agents of the ring (Table 2). Labels move to the
//! pre-node. An agent has room for two, and sends a credit to its next-node for each that leaves,
//! so a slow particle holds the ring up instead of collecting a long queue.

use super::{
    Activation, Agent, Handover, Label, Message, Phase, RingLabel, Side, pseudocode as line, tree_construction::Tree,
};
use crate::grid::Port;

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
            *agent = Agent::holding(RingLabel::new(label, is_root && index == 0, is_root && index == last));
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

    /// The agent that a label or a credit from this port is for.
    pub(super) fn addressee(self, port: Port, is_label: bool) -> usize {
        match (self.parent == Some(port), is_label) {
            (true, true) => self.children.len(),
            (true, false) => 0,
            (false, true) => self.children.rank(port),
            (false, false) => self.children.rank(port) + 1,
        }
    }
}

impl Activation<'_> {
    pub(super) fn on_handover(&mut self, port: Port, copy: Side, handover: Handover) {
        let (tree, Some(ring)) = (self.me.tree, &mut self.me.rings[copy]) else { return self.flush(port) };
        let agent = tree.addressee(port, handover.is_label());
        self.out.ran(if handover.is_label() { line::TAKE } else { line::CREDIT });
        self.out.expect(ring.agents[agent].receive(handover));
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
        let passes = if index == 0 && self.me.is_initiator(copy) {
            self.initiator_passes(copy, *agent)
        } else {
            agent.wants_to_pass()
        };
        let (true, tree, Some(ring)) = (passes, self.me.tree, &mut self.me.rings[copy]) else { return false };
        self.out.ran(line::PASS);
        let label = Handover::of(ring.agents[index].give());
        match tree.pre_node(index) {
            Some(port) => self.out.send(port, Message::Ring(copy, label)),
            None => self.out.expect(ring.agents[tree.children.len()].receive(label)),
        }
        match tree.next_node(index) {
            Some(port) => self.out.send(port, Message::Ring(copy, Handover::CREDIT)),
            None => self.out.expect(ring.agents[0].receive(Handover::CREDIT)),
        }
        true
    }
}
