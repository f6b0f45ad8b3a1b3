//! The election of Bazzi and Briones alone: common chirality, and no common direction.
//!
//! No edge is cut, and every boundary runs the stretch election in one direction. With no East
//! to break the tie, up to six heads remain; but unlike in the paper's election, everyone learns
//! that it is over.

pub(super) mod pseudocode;

use std::fmt;

use pseudocode as line;

use super::{
    Assumptions, Chapter, Field, MessageKind, Outbox, Protocol, Received, Role, Sentence, Setter,
    stretch,
};
use crate::grid::{Gap, PortSet};

#[derive(Clone, Copy, Debug)]
pub(crate) struct CommonChirality;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BoundaryPosition {
    pub(crate) gap: Gap,
    pub(crate) stretch: stretch::Position,
    /// The number of heads, once this position knows that it is one of them.
    pub(crate) heads: Option<u8>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pub(super) started: bool,
    /// It has no neighbour, and so no boundary to be elected on.
    alone: bool,
    /// Six ports hold at most three runs of empty ones.
    pub(crate) positions: [Option<BoundaryPosition>; 3],
    pub(crate) terminated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Message {
    Stretch(stretch::Message),
    /// An elected head's call round the boundary, with the number of heads it has yet to reach.
    /// When it is home, every head knows, and so nobody can be stopped too soon.
    RollCall {
        heads: u8,
        left: u8,
    },
    Terminate,
}

impl Message {
    /// Whether a boundary message leaves by the port after its sender's gap.
    pub(crate) fn is_forward(self) -> bool {
        !matches!(self, Self::Stretch(stretch::Message::Backward(_)))
    }
}

/// A position has learnt that it is one of this many heads.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Elected(pub(crate) u8);

/// With common chirality the port alone says which side of an edge a message is on.
fn post(gap: Gap, message: Message, out: &mut Outbox<CommonChirality>) {
    out.send(
        if message.is_forward() {
            gap.after
        } else {
            gap.before
        },
        message,
    );
}

/// Sends for the stretch election of one position.
struct GapPost<'a>(Gap, &'a mut Outbox<CommonChirality>);

impl stretch::Post for GapPost<'_> {
    fn send(&mut self, message: stretch::Message) {
        post(self.0, Message::Stretch(message), self.1);
    }

    fn ran(&mut self, line: &'static str) {
        self.1.ran(line);
    }
}

impl BoundaryPosition {
    fn act(&mut self, out: &mut Outbox<CommonChirality>) {
        let gap = self.gap;
        self.stretch.act(&mut GapPost(gap, out));
        if let (None, Some(heads)) = (
            self.heads,
            self.stretch.head().and_then(stretch::Head::elected),
        ) {
            out.ran(line::CALL);
            self.elect(heads, out);
            post(gap, Message::RollCall { heads, left: heads }, out);
        }
    }

    fn elect(&mut self, heads: u8, out: &mut Outbox<CommonChirality>) {
        match self.heads.replace(heads) {
            None => out.note(Elected(heads)),
            Some(known) => out.require(known == heads, "hears two different numbers of heads"),
        }
    }

    /// Takes a message, and says whether the election is over.
    fn receive(&mut self, message: Message, out: &mut Outbox<CommonChirality>) -> bool {
        let gap = self.gap;
        match message {
            Message::Stretch(message) => {
                let received = self.stretch.receive(message, &mut GapPost(gap, out));
                received.unwrap_or_else(|what| out.impossible(what));
            }
            Message::RollCall { .. } if self.stretch.head().is_none() => {
                out.ran(line::PASS);
                post(gap, message, out);
            }
            Message::RollCall {
                heads,
                left: left @ 2..,
            } => {
                out.ran(line::PASS);
                out.ran(line::ANSWER);
                self.elect(heads, out);
                post(
                    gap,
                    Message::RollCall {
                        heads,
                        left: left - 1,
                    },
                    out,
                );
            }
            Message::RollCall { .. } => {
                out.ran(line::HOME);
                return true;
            }
            Message::Terminate => return true,
        }
        false
    }
}

impl CommonChirality {
    pub(crate) const SETTERS: &[Setter<State>] = &[Setter {
        field: "Phase",
        values: &["Not started", "Stretch election", "Terminated"],
        set: |me, place| {
            (me.started, me.terminated) = [(false, false), (true, false), (true, true)][place]
        },
    }];
}

impl Protocol for CommonChirality {
    type State = State;
    type Message = Message;
    type Note = Elected;

    const ASSUMES: Assumptions = Assumptions {
        common_direction: false,
        common_chirality: true,
        no_holes: false,
    };
    const FIELDS: &'static [Field<State>] = &[
        Field {
            section: "State",
            name: "Phase",
            show: |me, _| Some(phase(me).into()),
        },
        Field {
            section: "Boundary positions",
            name: "Position A",
            show: |me, _| position(me, 0),
        },
        Field {
            section: "Boundary positions",
            name: "Position B",
            show: |me, _| position(me, 1),
        },
        Field {
            section: "Boundary positions",
            name: "Position C",
            show: |me, _| position(me, 2),
        },
    ];
    const MESSAGE_KINDS: &'static [MessageKind] = &[
        MessageKind {
            name: "stretch election",
            letter: 'S',
        },
        MessageKind {
            name: "roll call",
            letter: 'R',
        },
        MessageKind {
            name: "termination",
            letter: 'T',
        },
    ];
    const OUTLINE: &'static [Chapter] = pseudocode::OUTLINE;

    fn activate(
        &self,
        me: &mut State,
        occupied: PortSet,
        inbox: impl Iterator<Item = Received<Message>>,
        out: &mut Outbox<Self>,
    ) {
        // The flood has passed, so whatever still comes is an echo of it or belongs to a hole.
        if me.terminated {
            return out.ran(line::IGNORE);
        }
        if !me.started {
            out.ran(line::WAKE);
            me.started = true;
            for (position, gap) in me.positions.iter_mut().zip(Gap::all(occupied)) {
                *position = Some(BoundaryPosition {
                    gap,
                    stretch: stretch::Position::new(gap.turn()),
                    heads: None,
                });
            }
        }
        me.alone = occupied.is_empty();
        me.terminated = me.alone;
        for Received { port, message, .. } in inbox {
            let entry = |gap: Gap| {
                if message.is_forward() {
                    gap.before
                } else {
                    gap.after
                }
            };
            let position = me
                .positions
                .iter_mut()
                .flatten()
                .find(|position| entry(position.gap) == port);
            match position {
                _ if message == Message::Terminate => me.terminated = true,
                Some(position) => me.terminated |= position.receive(message, out),
                None => out.impossible("gets a boundary message that fits none of its positions"),
            }
        }
        if me.terminated {
            out.ran(if me.alone { line::ALONE } else { line::FLOOD });
            for port in occupied.iter() {
                out.send(port, Message::Terminate);
            }
        } else {
            for position in me.positions.iter_mut().flatten() {
                position.act(out);
            }
        }
    }

    fn kind(message: &Message) -> usize {
        match message {
            Message::Stretch(_) => 0,
            Message::RollCall { .. } => 1,
            Message::Terminate => 2,
        }
    }

    fn explain(message: Option<&Message>) -> Sentence {
        let predicate = match message {
            None => "wakes, and finds its boundary positions from its six ports",
            Some(Message::Stretch(message)) => message.explain(),
            Some(Message::RollCall { .. }) => "gets an elected head's call to the other heads",
            Some(Message::Terminate) => "hears that the election is over",
        };
        Sentence {
            predicate,
            procedure: "Bazzi–Briones stretch election",
        }
    }

    fn procedure(me: &State) -> usize {
        match Self::role(me) {
            Role::Undecided => usize::from(me.started),
            _ => 2,
        }
    }

    fn role(me: &State) -> Role {
        let is_head = me.alone
            || me
                .positions
                .iter()
                .flatten()
                .any(|position| position.heads.is_some());
        match (is_head, me.terminated) {
            (true, true) => Role::Leader,
            (true, false) => Role::Candidate,
            (false, true) => Role::Follower,
            (false, false) => Role::Undecided,
        }
    }
}

fn phase(me: &State) -> &'static str {
    match (me.started, me.terminated) {
        (false, _) => "Not started",
        (true, false) => "Stretch election",
        (true, true) => "Terminated",
    }
}

pub(super) fn positions(me: &State) -> Option<String> {
    let each: Vec<_> = (0..3).filter_map(|index| position(me, index)).collect();
    (!each.is_empty()).then(|| each.join("\n"))
}

fn position(me: &State, index: usize) -> Option<String> {
    let BoundaryPosition {
        gap,
        stretch,
        heads,
    } = me.positions[index]?;
    let standing = heads.map_or_else(
        || stretch.to_string(),
        |heads| format!("elected, k = {heads}"),
    );
    Some(format!("{}\n{standing}", super::describe::position(gap)))
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stretch(message) => message.fmt(f),
            Self::RollCall { heads, left } => write!(f, "Roll call, {left} of {heads} left"),
            Self::Terminate => f.write_str("Terminate"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::bench::{Particle, port};

    #[test]
    fn a_message_for_no_position_and_a_second_number_of_heads_are_impossible() {
        let end = Particle::find(CommonChirality, "pair", |me| me.started);
        let call = |heads| Message::RollCall { heads, left: heads };
        assert_eq!(end.objection(port(0), &[call(2); 2]), None);
        end.refuses(port(0), &[call(2), call(3)], "different numbers");
        end.refuses(port(1), &[call(2)], "fits none");
    }
}
