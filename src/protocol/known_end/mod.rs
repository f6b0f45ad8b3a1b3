//! An election that terminates, on shapes with no dark-blue edge, or with one.
//!
//! The paper names both cases and gives no rules, so these are ours. They assume neither case. Each
//! grey component elects a root and builds its tree as in the paper, and then counts the ends of
//! its dark-blue edges. In the end all know that there is a leader, or that there are several such
//! edges.

mod describe;
mod edge_test;
mod pseudocode;

use edge_test::{EdgeTest, Sum};
use pseudocode as line;
pub(crate) use pseudocode::Topic;

use super::{
    Assumptions, Chapter, Field, FlawKind, MessageKind, Outbox, Protocol, Received, Role, Sentence,
    common_direction::{self as paper, CommonDirection, Side},
};
use crate::grid::{Port, PortSet};

pub(crate) const NO_EDGE_TEST: FlawKind = FlawKind {
    name: "no-edge-test",
    meaning: "A component's one West end and one East end are taken to share an edge, untested",
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct KnownEnd {
    pub(crate) flaw: Option<FlawKind>,
}

/// The ends of dark-blue edges in a subtree, each counted up to 2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Ends {
    pub(crate) west: u8,
    pub(crate) east: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Answer {
    Leader,
    Follower,
    /// There are several dark-blue edges, so nobody leads.
    Several,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pub(crate) grey: paper::State,
    /// Those that its children have counted, and its own once it has reported.
    ends: Ends,
    counted: PortSet,
    has_reported: bool,
    test: EdgeTest,
    /// As a West end, it has heard `Only` from its own tree, and from across.
    only: [bool; 2],
    pub(crate) answer: Option<Answer>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Message {
    Grey(paper::Message),
    Count(Ends),
    /// The sender's component has just one end.
    Only,
    Wave,
    Sum(Sum),
    /// The component's two ends share their edge.
    Inner,
    Done,
    Several,
}

/// What a root tells the observer.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Note {
    Counted(Ends),
    Tested { is_inner: bool },
}

impl State {
    pub(crate) fn is_west_end(&self) -> bool {
        self.grey.ends[Side::Outgoing].is_some()
    }

    pub(crate) fn is_east_end(&self) -> bool {
        self.grey.ends[Side::Incoming].is_some()
    }
}

impl Ends {
    fn add(&mut self, other: Self) {
        *self = Self {
            west: (self.west + other.west).min(2),
            east: (self.east + other.east).min(2),
        };
    }
}

struct Activation<'a> {
    me: &'a mut State,
    out: &'a mut Outbox<KnownEnd>,
    flaw: Option<FlawKind>,
}

impl Activation<'_> {
    fn receive(&mut self, port: Port, message: Message) {
        match message {
            Message::Grey(_) => {}
            Message::Count(ends) => {
                self.out.ran(line::ADD);
                self.me.ends.add(ends);
                self.me.counted.insert(port);
            }
            Message::Only if self.me.is_west_end() && port == Port::EAST => self.hear_only(1),
            Message::Only => self.pass_only(),
            Message::Wave => self.begin_wave(),
            Message::Sum(sum) => self.take_sum(port, sum),
            Message::Inner => self.pass_inner(),
            Message::Done => self.me.answer = Some(Answer::Follower),
            Message::Several => self.me.answer = Some(Answer::Several),
        }
    }

    fn tell_children(&mut self, message: Message) {
        for child in self.me.grey.tree.children.iter() {
            self.out.send(child, message);
        }
    }

    fn count(&mut self) {
        let me = &mut *self.me;
        if me.has_reported || !me.grey.has_label() || me.counted != me.grey.tree.children {
            return;
        }
        self.out.ran(line::REPORT);
        me.has_reported = true;
        me.ends.add(Ends {
            west: me.is_west_end().into(),
            east: me.is_east_end().into(),
        });
        let ends = me.ends;
        me.test = EdgeTest::new(ends, me.grey.tree.parent, me.is_west_end());
        if let Some(parent) = me.grey.tree.parent {
            return self.out.send(parent, Message::Count(ends));
        }
        self.out.ran(line::DECIDE);
        self.out.note(Note::Counted(ends));
        match (ends.west, ends.east) {
            (0, 0) => self.answer(line::NO_END, Answer::Leader),
            (1, 0) | (0, 1) => {
                self.out.ran(line::ONE_END);
                self.pass_only();
            }
            (1, 1) if self.flaw == Some(NO_EDGE_TEST) => self.pass_inner(),
            (1, 1) => {
                self.out.ran(line::ONE_OF_EACH);
                self.begin_wave();
            }
            _ => self.answer(line::MORE_ENDS, Answer::Several),
        }
    }

    fn pass_only(&mut self) {
        self.out.ran(line::ONLY);
        self.tell_children(Message::Only);
        if self.me.is_east_end() {
            self.out.send(Port::WEST, Message::Only);
        } else if self.me.is_west_end() {
            self.hear_only(0);
        }
    }

    fn hear_only(&mut self, side: usize) {
        self.out.ran(line::BOTH_SIDES);
        self.me.only[side] = true;
        if self.me.only == [true; 2] {
            self.me.answer = Some(Answer::Leader);
        }
    }

    fn pass_inner(&mut self) {
        self.tell_children(Message::Inner);
        self.out.ran(line::INNER);
        if self.me.is_west_end() {
            self.me.answer = Some(Answer::Leader);
        }
    }

    fn answer(&mut self, line: &'static str, answer: Answer) {
        self.out.ran(line);
        self.me.answer = Some(answer);
    }
}

impl Protocol for KnownEnd {
    type State = State;
    type Message = Message;
    type Note = Note;

    const ASSUMES: Assumptions = CommonDirection::ASSUMES;
    const FIELDS: &'static [Field<State>] = describe::FIELDS;
    const MESSAGE_KINDS: &'static [MessageKind] = describe::KINDS;
    const OUTLINE: &'static [Chapter] = pseudocode::OUTLINE;

    fn activate(
        &self,
        me: &mut State,
        occupied: PortSet,
        inbox: impl Iterator<Item = Received<Message>>,
        out: &mut Outbox<Self>,
    ) {
        if me.answer.is_some() {
            return out.ran(line::IGNORE);
        }
        let mail: Vec<_> = inbox.collect();
        let grey = mail.iter().filter_map(|received| match received.message {
            Message::Grey(message) => Some(received.with(message)),
            _ => None,
        });
        for (port, message) in
            out.run_part(|part| CommonDirection::grow_trees(&mut me.grey, occupied, grey, part))
        {
            out.send(port, Message::Grey(message));
        }
        let mut own = Activation {
            me,
            out,
            flaw: self.flaw,
        };
        for Received { port, message, .. } in mail {
            own.receive(port, message);
        }
        if own.me.answer.is_none() {
            own.count();
            own.report_sum();
        }
        if let Some(answer) = me.answer {
            out.ran(line::FLOOD);
            let news = if answer == Answer::Several {
                Message::Several
            } else {
                Message::Done
            };
            occupied.iter().for_each(|port| out.send(port, news));
        }
    }

    fn kind(message: &Message) -> usize {
        describe::kind(message)
    }

    fn explain(message: Option<&Message>) -> Sentence {
        describe::explain(message)
    }

    fn role(me: &State) -> Role {
        match (me.answer, me.grey.role()) {
            (Some(Answer::Leader), _) => Role::Leader,
            (Some(Answer::Follower), _) => Role::Follower,
            (Some(Answer::Several), _) => Role::Withdrawn,
            (None, Role::Leader | Role::Candidate) => Role::Candidate,
            (None, _) => Role::Undecided,
        }
    }

    fn parent(me: &State) -> Option<Port> {
        me.grey.tree.parent
    }

    fn procedure(me: &State) -> usize {
        match me.answer {
            Some(_) => Topic::Flood as usize,
            None if me.test.has_begun() => Topic::Test as usize,
            None if me.grey.has_label() => Topic::Count as usize,
            None => CommonDirection::procedure(&me.grey),
        }
    }
}
