//! Procedure LFC: labels travel round the Euler tour of the tree, past the active edge.
//!
//! A particle with c children holds c + 1 agents of the ring (Table 2). Labels move to the
//! pre-node. An agent has room for two, and sends a credit to its next-node for each that leaves,
//! so a slow particle holds the ring up instead of collecting a long queue.

use super::{
    Activation, Agent, Label, Message, Phase, RingLabel, Side, pseudocode as line,
    tree_construction::Tree,
};
use crate::grid::Port;

/// A particle's agents in one copy of the ring, in tour order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Ring {
    pub(crate) agents: [Agent; 7],
}

impl Ring {
    /// Every agent starts with its particle's label.
    pub(in crate::protocol) fn new(label: Label, tree: Tree) -> Self {
        let (is_root, last) = (tree.parent.is_none(), tree.children.len());
        let mut agents = [Agent::default(); 7];
        for (index, agent) in agents.iter_mut().enumerate().take(last + 1) {
            *agent = Agent::holding(RingLabel {
                label,
                is_root: is_root && index == 0,
                is_last: is_root && index == last,
            });
        }
        Self { agents }
    }

    /// Sends an agent's oldest label to its pre-node, and a credit to its next-node. The error says
    /// why that is impossible.
    #[inline(always)]
    pub(in crate::protocol) fn pass(
        &mut self,
        tree: Tree,
        agent: usize,
        mut send: impl FnMut(Port, Traffic),
    ) -> Result<(), &'static str> {
        let (label, mut result) = (self.agents[agent].give(), Ok(()));
        match tree.pre_node(agent) {
            Some(port) => send(port, Traffic::Label(label)),
            None => result = self.agents[tree.children.len()].take_label(label),
        }
        match tree.next_node(agent) {
            Some(port) => send(port, Traffic::Credit),
            None => result = result.and(self.agents[0].take_credit()),
        }
        result
    }

    /// One line for each agent, with the labels that it holds.
    pub(in crate::protocol) fn in_words(self, tree: Tree) -> String {
        let line = |(number, agent): (usize, &Agent)| {
            let labels: String = agent
                .labels()
                .iter()
                .map(|label| format!(" {label}"))
                .collect();
            format!(
                "{number}:{}",
                if labels.is_empty() { " empty" } else { &labels }
            )
        };
        Vec::from_iter((1..).zip(&self.agents[..=tree.children.len()]).map(line)).join("\n")
    }
}

/// What moves on a ring.
pub(in crate::protocol) enum Traffic {
    Label(RingLabel),
    Credit,
}

/// Table 2, with agents counted from 0. A sender knows only the port to its pre-node or next-node,
/// and the receiver works out which of its agents is meant.
impl Tree {
    /// The port to an agent's pre-node; `None` where the ring closes inside the root.
    #[inline]
    pub(crate) fn pre_node(self, agent: usize) -> Option<Port> {
        agent
            .checked_sub(1)
            .map_or(self.parent, |child| self.children.nth(child))
    }

    /// The port to an agent's next-node; `None` where the ring closes inside the root.
    #[inline]
    pub(crate) fn next_node(self, agent: usize) -> Option<Port> {
        self.children.nth(agent).or(self.parent)
    }

    /// The agent whose next-node lies behind a port. Labels from there are for it.
    pub(in crate::protocol) fn agent_before(self, port: Port) -> usize {
        if self.parent == Some(port) {
            self.children.len()
        } else {
            self.children.rank(port)
        }
    }

    /// The agent whose pre-node lies behind a port. Credits from there are for it.
    pub(in crate::protocol) fn agent_after(self, port: Port) -> usize {
        if self.parent == Some(port) {
            0
        } else {
            self.children.rank(port) + 1
        }
    }
}

impl Activation<'_> {
    #[inline(always)]
    pub(super) fn on_label(&mut self, port: Port, copy: Side, label: RingLabel) {
        let Some(ring) = &mut self.me.rings[copy] else {
            return self.flush(port);
        };
        let agent = self.me.tree.agent_before(port);
        self.out.ran(line::TAKE);
        self.out.expect(ring.agents[agent].take_label(label));
        self.move_labels(copy, agent);
    }

    #[inline(always)]
    pub(super) fn on_credit(&mut self, port: Port, copy: Side) {
        let Some(ring) = &mut self.me.rings[copy] else {
            return self.flush(port);
        };
        let agent = self.me.tree.agent_after(port);
        self.out.ran(line::CREDIT);
        self.out.expect(ring.agents[agent].take_credit());
        self.move_labels(copy, agent);
    }

    /// Drops a label or a credit that a child sent before it heard that the ring has stopped.
    #[cold]
    fn flush(&mut self, port: Port) {
        self.out.ran(line::FLUSH);
        let is_late = self.me.phase == Phase::MergeComponents && self.awaits_report(port);
        self.out.require(
            is_late,
            "gets a label or a credit for a ring that is not running",
        );
    }

    /// Lets an agent pass on what it can.
    #[inline(always)]
    pub(super) fn move_labels(&mut self, copy: Side, agent: usize) {
        while self.try_to_pass(copy, agent) {}
        if self.me.tree.parent.is_none() {
            self.move_labels_at_root(copy);
        }
    }

    /// The root's first and last agents pass labels to each other with no message to wake them.
    #[cold]
    fn move_labels_at_root(&mut self, copy: Side) {
        let last = self.me.tree.children.len();
        while last > 0 && (self.try_to_pass(copy, 0) || self.try_to_pass(copy, last)) {}
    }

    /// Says whether the agent has passed a label on. The Initiator does so as its comparison needs.
    #[inline(always)]
    fn try_to_pass(&mut self, copy: Side, index: usize) -> bool {
        let Some(ring) = &self.me.rings[copy] else {
            return false;
        };
        let passes = if self.me.is_initiator(copy) && index == 0 {
            self.advance_comparison(copy, ring.agents[0])
        } else {
            ring.agents[index].wants_to_pass()
        };
        if passes {
            self.pass(copy, index);
        }
        passes
    }

    #[inline(always)]
    fn pass(&mut self, copy: Side, index: usize) {
        let Some(ring) = &mut self.me.rings[copy] else {
            return;
        };
        self.out.ran(line::PASS);
        let passed = ring.pass(
            self.me.tree,
            index,
            #[inline(always)]
            |port, traffic| {
                self.out.send(
                    port,
                    match traffic {
                        Traffic::Label(label) => Message::Label { copy, label },
                        Traffic::Credit => Message::Credit { copy },
                    },
                )
            },
        );
        self.out.expect(passed);
    }
}
