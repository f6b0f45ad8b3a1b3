//! Procedure TreeConstruction: a flood from the leader, with an echo so that it knows the end.

use super::{Activation, Message, Note, Phase, pseudocode as line};
use crate::grid::{Port, PortSet};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Tree {
    /// `None` at the root, and before the flood has come.
    pub(crate) parent: Option<Port>,
    pub(crate) children: PortSet,
    /// Neighbours that have been invited and have not shown yet whether they are children.
    unanswered: PortSet,
}

impl Activation<'_> {
    pub(super) fn join_tree(&mut self, parent: Option<Port>) {
        self.out.ran(if parent.is_none() {
            line::ROOT
        } else {
            line::JOIN_TREE
        });
        let unanswered = self.occupied.without_dark_blue() - parent.into_iter().collect();
        self.me.tree = Tree {
            parent,
            children: PortSet::EMPTY,
            unanswered,
        };
        self.me.phase = Phase::TreeConstruction;
        if parent.is_none() {
            self.out.note(Note::GreyLeader);
        }
        for port in unanswered.iter() {
            self.out.send(port, Message::Invite);
        }
    }

    /// The first invitation names the parent. A later one says that its sender has a parent too.
    pub(super) fn on_invite(&mut self, port: Port) {
        if self.me.phase == Phase::GreyElection {
            self.join_tree(Some(port));
        } else {
            self.out.ran(line::LATER_INVITE);
            self.take_answer(port);
        }
    }

    pub(super) fn on_echo(&mut self, port: Port) {
        self.out.ran(line::ON_ECHO);
        self.take_answer(port);
        self.me.tree.children.insert(port);
    }

    fn take_answer(&mut self, port: Port) {
        self.out.require(
            self.me.tree.unanswered.contains(port),
            "gets an answer to an invitation that is not open",
        );
        self.me.tree.unanswered.remove(port);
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
