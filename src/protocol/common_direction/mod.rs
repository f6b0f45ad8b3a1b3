//! The leader election of Chalopin, Das and Kokkou: a common direction, and no common chirality.
//!
//! There is a file for each of the paper's procedures. `docs/protocol.md` says how they fit
//! together, and where and why they depart from the paper.

mod agent;
mod chirality;
mod competition_edges;
mod dark_edge;
mod describe;
mod forwarding;
mod grey_le;
mod label;
mod lfc;
mod merge_components;
mod message;
pub(super) mod pseudocode;
mod restart_competition;
mod side;
mod state;
#[cfg(test)]
mod tests;
mod tree_comparisons;
mod tree_construction;
mod wave;

use agent::Agent;
pub(crate) use agent::RingLabel;
use dark_edge::EdgeUse;
pub(crate) use forwarding::ASSUME_CHIRALITY;
pub(crate) use restart_competition::STALE_DRAWS;
pub(crate) use tree_comparisons::NO_DRAW;

use super::{Assumptions, Chapter, Field, MessageKind, Outbox, Protocol, Received, Role, Sentence};
use crate::{
    grid::{Port, PortSet},
    protocol::FlawKind,
};
pub(crate) use dark_edge::{EdgeStatus, Outcome};
pub(crate) use forwarding::Way;
pub(crate) use grey_le::{Lane, Standing};
pub(crate) use label::{Label, Symbol};
pub(super) use lfc::{Ring, Traffic};
pub(crate) use message::{Message, Note};
pub(crate) use pseudocode::Topic;
pub(crate) use side::Side;
pub(crate) use state::{Phase, State};
pub(super) use tree_construction::Tree;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CommonDirection {
    pub(crate) flaw: Option<FlawKind>,
}

/// All that a particle can reach while it is active.
struct Activation<'a> {
    me: &'a mut State,
    occupied: PortSet,
    out: &'a mut Outbox<CommonDirection>,
    flaw: Option<FlawKind>,
}

impl Activation<'_> {
    #[inline(always)]
    fn run(&mut self, inbox: impl Iterator<Item = Received<Message>>) {
        self.grow_trees(inbox);
        if self.me.phase > Phase::TreeConstruction {
            self.advance_competition();
        }
    }

    /// Takes the mail, and does all that comes before the competition. One phase may lead straight into the next.
    #[inline(always)]
    fn grow_trees(&mut self, inbox: impl Iterator<Item = Received<Message>>) {
        if self.me.phase == Phase::Initial {
            self.say_hello();
            self.start_grey_election();
        }
        for Received {
            port,
            sender_port,
            message,
        } in inbox
        {
            self.receive(port, sender_port, message);
        }
        if self.me.phase == Phase::GreyElection {
            self.advance_grey_election();
        }
        if self.me.phase == Phase::TreeConstruction {
            self.advance_tree_construction();
        }
    }

    #[inline(always)]
    fn receive(&mut self, port: Port, sender_port: Port, message: Message) {
        match message {
            Message::Hello => self.on_hello(port, sender_port),
            Message::Relay { same } => self.on_relay(port, same),
            Message::Boundary { label, cargo, .. } => self.on_boundary(port, label, cargo),
            Message::Invite => self.on_invite(port),
            Message::Echo => self.on_echo(port),
            Message::Order(order) => self.on_order(port, order),
            Message::Report(phase, found) => self.on_report(port, phase, found),
            Message::Wake => self.on_wake(port),
            Message::Across(word) => self.on_across(port, word),
            Message::Label { copy, label } => self.on_label(port, copy, label),
            Message::Credit { copy } => self.on_credit(port, copy),
            Message::Reverse => self.reverse_path(),
        }
    }
}

impl CommonDirection {
    /// An activation that stops short of the competition, for a protocol that goes on in its own way.
    pub(super) fn grow_trees(
        me: &mut State,
        occupied: PortSet,
        inbox: impl Iterator<Item = Received<Message>>,
        out: &mut Outbox<Self>,
    ) {
        Activation {
            me,
            occupied,
            out,
            flaw: None,
        }
        .grow_trees(inbox);
    }
}

impl Protocol for CommonDirection {
    type State = State;
    type Message = Message;
    type Note = Note;

    const ASSUMES: Assumptions = Assumptions {
        common_direction: true,
        common_chirality: false,
        no_holes: false,
    };
    const FIELDS: &'static [Field<State>] = describe::FIELDS;
    const MESSAGE_KINDS: &'static [MessageKind] = message::KINDS;
    const OUTLINE: &'static [Chapter] = pseudocode::OUTLINE;

    #[inline(always)]
    fn activate(
        &self,
        me: &mut State,
        occupied: PortSet,
        inbox: impl Iterator<Item = Received<Message>>,
        out: &mut Outbox<Self>,
    ) {
        Activation {
            me,
            occupied,
            out,
            flaw: self.flaw,
        }
        .run(inbox);
    }

    fn kind(message: &Message) -> usize {
        message.kind()
    }

    fn explain(message: Option<&Message>) -> Sentence {
        describe::explain(message)
    }

    fn role(state: &State) -> Role {
        state.role()
    }

    fn parent(state: &State) -> Option<Port> {
        state.tree.parent
    }

    fn procedure(state: &State) -> usize {
        state.topic() as usize
    }

    fn label(state: &State, occupied: PortSet) -> Option<String> {
        state.has_label().then(|| state.label(occupied).to_string())
    }
}
