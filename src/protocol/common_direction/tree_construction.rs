//! Procedure TreeConstruction: a flood from the leader, with an echo so that it knows the end.

use super::{Activation, Label, Message, Note, Phase, Symbol, pseudocode as line};
use crate::grid::{Port, PortSet};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Tree {
    /// `None` at the root, and before the flood has come.
    pub(crate) parent: Option<Port>,
    pub(crate) children: PortSet,
    /// Neighbours that have been invited and have not shown yet whether they are children.
    unanswered: PortSet,
}

impl Tree {
    /// Of a particle that is about to invite its other `neighbours`.
    pub(in crate::protocol) fn joined(parent: Option<Port>, neighbours: PortSet) -> Self {
        Self {
            parent,
            children: PortSet::EMPTY,
            unanswered: neighbours - parent.into_iter().collect(),
        }
    }

    pub(in crate::protocol) fn unanswered(self) -> PortSet {
        self.unanswered
    }

    /// The error says why that is impossible.
    pub(in crate::protocol) fn take_answer(&mut self, port: Port) -> Result<(), &'static str> {
        let was_open = self.unanswered.contains(port);
        self.unanswered.remove(port);
        was_open
            .then_some(())
            .ok_or("gets an answer to an invitation that is not open")
    }

    pub(in crate::protocol) fn take_child(&mut self, port: Port) -> Result<(), &'static str> {
        self.children.insert(port);
        self.take_answer(port)
    }

    /// The label, where no edge counts as dark blue.
    pub(in crate::protocol) fn label(self, occupied: PortSet) -> Label {
        Label::new(|port| match port {
            _ if !occupied.contains(port) => Symbol::Empty,
            _ if self.parent == Some(port) => Symbol::Parent,
            _ if self.children.contains(port) => Symbol::Child,
            _ => Symbol::Neighbour,
        })
    }
}

impl Activation<'_> {
    pub(super) fn join_tree(&mut self, parent: Option<Port>) {
        self.out.ran(if parent.is_none() {
            line::ROOT
        } else {
            line::JOIN_TREE
        });
        self.me.tree = Tree::joined(parent, self.occupied.without_dark_blue());
        self.me.phase = Phase::TreeConstruction;
        if parent.is_none() {
            self.out.note(Note::GreyLeader);
        }
        for port in self.me.tree.unanswered.iter() {
            self.out.send(port, Message::Invite);
        }
    }

    /// The first invitation names the parent. A later one says that its sender has a parent too.
    pub(super) fn on_invite(&mut self, port: Port) {
        if self.me.phase == Phase::GreyElection {
            self.join_tree(Some(port));
        } else {
            self.out.ran(line::LATER_INVITE);
            self.out.expect(self.me.tree.take_answer(port));
        }
    }

    pub(super) fn on_echo(&mut self, port: Port) {
        self.out.ran(line::ON_ECHO);
        self.out.expect(self.me.tree.take_child(port));
    }

    pub(super) fn advance_tree_construction(&mut self) {
        if !self.me.tree.unanswered.is_empty() {
            return;
        }
        self.out.ran(line::LABEL);
        self.out.note(Note::Labelled(self.me.label(self.occupied)));
        if let Some(parent) = self.me.tree.parent {
            self.out.ran(line::ECHO);
            self.out.send(parent, Message::Echo);
        }
        // The first round starts as every other does: by asking whether there is work.
        self.me.phase = Phase::RestartCompetition;
    }
}
