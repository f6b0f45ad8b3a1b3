//! Our rules for the row of Bazzi and Briones in the paper's Table 1: a common chirality, and no
//! common direction.
//!
//! The outline leaves up to six heads, as in `common-chirality`. Each grows a tree, and the trees
//! break the tie unless they are alike too.

mod column;
mod describe;
mod pseudocode;

pub(crate) use column::{Column, Letter};
use pseudocode as line;
pub(crate) use pseudocode::Topic;

use super::{
    Assumptions, Chapter, Field, FlawKind, MessageKind, Outbox, Protocol, Received, Role, Sentence,
    common_chirality::{self as boundary, CommonChirality},
    common_direction::{Label, Ring, RingLabel, Traffic, Tree, pseudocode as paper},
};
use crate::grid::{Gap, Port, PortSet};

pub(crate) const LATE_JUDGING: FlawKind = FlawKind {
    name: "late-judging",
    meaning: "A head judges its column only after all its mail, which may reach into the next column",
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct BoundaryTrees {
    pub(crate) flaw: Option<FlawKind>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pub(crate) boundary: boundary::State,
    pub(crate) tree: Option<Tree>,
    /// From when its subtree is whole.
    ring: Option<Ring>,
    /// These three are a head's.
    pub(crate) column: Column,
    has_read_all: bool,
    pub(crate) has_won: Option<bool>,
    pub(crate) terminated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Message {
    Boundary(boundary::Message),
    Invite,
    Echo,
    Label(RingLabel),
    Credit,
    /// These two go forward along the outer boundary.
    Show(Letter),
    LastCall {
        left: u8,
    },
    Terminate,
}

/// A head has judged a column. It tells the observer how many heads were in the race, and are now.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Judged {
    pub(crate) living: [usize; 2],
    pub(crate) is_last: bool,
}

impl State {
    /// Its elected positions, each with the number of heads.
    pub(crate) fn heads(&self) -> impl Iterator<Item = (Gap, u8)> {
        self.boundary
            .positions
            .into_iter()
            .flatten()
            .filter_map(|at| Some((at.gap, at.heads?)))
    }

    pub(crate) fn label(&self, occupied: PortSet) -> Option<Label> {
        self.ring.and(self.tree).map(|tree| tree.label(occupied))
    }
}

struct Activation<'a> {
    me: &'a mut State,
    occupied: PortSet,
    out: &'a mut Outbox<BoundaryTrees>,
    flaw: Option<FlawKind>,
}

impl Activation<'_> {
    fn elect_heads(&mut self, mail: &[Received<Message>]) {
        let mut mail = mail.iter().filter_map(|received| match received.message {
            Message::Boundary(message) => Some(received.with(message)),
            _ => None,
        });
        if self.me.tree.is_some() {
            return mail.next().map_or((), |_| self.out.ran(paper::DROP));
        }
        let (state, occupied) = (&mut self.me.boundary, self.occupied);
        for (port, message) in self
            .out
            .run_part(|part| CommonChirality.activate(state, occupied, mail, part))
        {
            if message != boundary::Message::Terminate {
                self.out.send(port, Message::Boundary(message));
            }
        }
        if !self.me.boundary.terminated {
            return;
        }
        if self
            .me
            .heads()
            .all(|(_, heads)| usize::from(heads) == self.me.heads().count())
        {
            self.out.ran(line::SOLE);
            (self.me.has_won, self.me.terminated) = (Some(true), true);
        } else {
            self.join(None);
        }
    }

    fn join(&mut self, inviter: Option<Port>) {
        let parent = inviter.filter(|_| self.me.heads().next().is_none());
        self.out.ran(if parent.is_none() {
            line::ROOT
        } else {
            paper::JOIN_TREE
        });
        let mut tree = Tree::joined(parent, self.occupied);
        tree.unanswered()
            .iter()
            .for_each(|port| self.out.send(port, Message::Invite));
        if let (Some(port), None) = (inviter, parent) {
            self.out.expect(tree.take_answer(port));
        }
        self.me.tree = Some(tree);
    }

    fn receive(&mut self, port: Port, message: Message) {
        match (message, &mut self.me.tree, &mut self.me.ring) {
            (Message::Boundary(_), ..) => {}
            (Message::Invite, None, _) => self.join(Some(port)),
            (Message::Invite, Some(tree), _) => {
                self.out.ran(paper::LATER_INVITE);
                self.out.expect(tree.take_answer(port));
            }
            (Message::Echo, Some(tree), _) => {
                self.out.ran(paper::ON_ECHO);
                self.out.expect(tree.take_child(port));
            }
            (Message::Label(label), Some(tree), Some(ring)) => {
                self.out.ran(paper::TAKE);
                self.out
                    .expect(ring.agents[tree.agent_before(port)].take_label(label));
            }
            (Message::Credit, Some(tree), Some(ring)) => {
                self.out.ran(paper::CREDIT);
                self.out
                    .expect(ring.agents[tree.agent_after(port)].take_credit());
            }
            (Message::Show(_) | Message::LastCall { .. }, ..) => self.on_boundary(port, message),
            (Message::Terminate, ..) => self.me.terminated = true,
            _ => self
                .out
                .impossible("gets a message for a tree or a ring that it does not have"),
        }
    }

    fn on_boundary(&mut self, port: Port, message: Message) {
        let mut positions = self.me.boundary.positions.into_iter().flatten();
        let Some(position) = positions.find(|position| position.gap.before == port) else {
            return self
                .out
                .impossible("gets a boundary message that fits none of its positions");
        };
        match (message, position.heads) {
            (Message::Show(letter), Some(_)) => {
                self.out.ran(line::ARRIVAL);
                self.out.expect(self.me.column.take(letter));
                if self.flaw != Some(LATE_JUDGING) {
                    self.compare();
                }
            }
            (Message::LastCall { left: 1 }, Some(_)) => {
                self.out.ran(line::HOME);
                self.me.terminated = true;
            }
            (Message::LastCall { left }, Some(_)) => {
                self.out.ran(line::RELAY);
                self.out
                    .send(position.gap.after, Message::LastCall { left: left - 1 });
            }
            _ => {
                self.out.ran(line::RELAY);
                self.out.send(position.gap.after, message);
            }
        }
    }

    fn load_ring(&mut self) {
        let Some(tree) = self
            .me
            .tree
            .filter(|tree| tree.unanswered().is_empty() && self.me.ring.is_none())
        else {
            return;
        };
        self.out.ran(line::LOAD);
        self.me.ring = Some(Ring::new(tree.label(self.occupied), tree));
        if let Some(parent) = tree.parent {
            self.out.send(parent, Message::Echo);
        }
    }

    fn pass(&mut self, agent: usize) {
        let (Some(tree), Some(ring)) = (self.me.tree, &mut self.me.ring) else {
            return;
        };
        self.out.ran(paper::PASS);
        let passed = ring.pass(tree, agent, |port, traffic| {
            self.out.send(
                port,
                match traffic {
                    Traffic::Label(label) => Message::Label(label),
                    Traffic::Credit => Message::Credit,
                },
            )
        });
        self.out.expect(passed);
    }

    /// The root's first agent passes a label on only when a column takes it.
    fn move_labels(&mut self) {
        let Some(tree) = self.me.tree else { return };
        for agent in usize::from(tree.parent.is_none())..=tree.children.len() {
            while self
                .me
                .ring
                .is_some_and(|ring| ring.agents[agent].wants_to_pass())
            {
                self.pass(agent);
            }
        }
    }

    fn next_letter(&mut self) -> Option<Letter> {
        if self.me.has_read_all {
            return Some(Letter::End);
        }
        self.move_labels();
        let first = self.me.ring?.agents[0];
        let &RingLabel { label, is_last, .. } =
            first.labels().first().filter(|_| first.can_pass())?;
        self.me.has_read_all = is_last;
        self.pass(0);
        Some(Letter::Label(label))
    }

    fn compare(&mut self) {
        let Some((gap, heads)) = self.me.heads().next() else {
            return;
        };
        while self.me.has_won.is_none() {
            if self.me.column.lacks_own() {
                let Some(letter) = self.next_letter() else {
                    return;
                };
                self.out.ran(line::READ);
                self.me.column.put_own(letter);
            }
            while let Some(letter) = self.me.column.next_to_show(heads) {
                self.out.ran(line::SHOW);
                self.out.send(gap.after, Message::Show(letter));
            }
            let Some(judged) = self.me.column.judge(heads) else {
                return;
            };
            self.out.ran(line::JUDGE);
            self.out.note(judged);
            if judged.is_last {
                self.decide(gap, heads);
            }
        }
    }

    fn decide(&mut self, gap: Gap, heads: u8) {
        self.out.ran(line::STOP);
        let has_won = self.me.column.is_alive(0);
        self.me.has_won = Some(has_won);
        if has_won {
            // Otherwise the flood could stop another winner before it has decided.
            self.out.ran(line::CALL);
            self.out.send(gap.after, Message::LastCall { left: heads });
        }
    }
}

impl Protocol for BoundaryTrees {
    type State = State;
    type Message = Message;
    type Note = Judged;

    const ASSUMES: Assumptions = CommonChirality::ASSUMES;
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
        if me.terminated {
            return out.ran(line::IGNORE);
        }
        let mail: Vec<_> = inbox.collect();
        let mut own = Activation {
            me,
            occupied,
            out,
            flaw: self.flaw,
        };
        own.elect_heads(&mail);
        for Received { port, message, .. } in mail {
            own.receive(port, message);
            own.load_ring();
        }
        if !own.me.terminated {
            own.compare();
            own.move_labels();
        }
        if me.terminated {
            out.ran(line::FLOOD);
            occupied
                .iter()
                .for_each(|port| out.send(port, Message::Terminate));
        }
    }

    fn kind(message: &Message) -> usize {
        describe::kind(message)
    }

    fn explain(message: Option<&Message>) -> Sentence {
        describe::explain(message)
    }

    fn role(me: &State) -> Role {
        match (me.has_won, me.terminated) {
            (Some(true), true) => Role::Leader,
            (Some(false), _) | (None, true) => Role::Follower,
            _ if me.heads().next().is_some() => Role::Candidate,
            _ => Role::Undecided,
        }
    }

    fn parent(me: &State) -> Option<Port> {
        me.tree?.parent
    }

    fn procedure(me: &State) -> usize {
        match me.tree {
            _ if me.terminated || me.has_won.is_some() => Topic::Ending as usize,
            Some(tree) if tree.parent.is_none() && me.ring.is_some() => Topic::Columns as usize,
            Some(_) => Topic::Trees as usize,
            None => CommonChirality::procedure(&me.boundary),
        }
    }

    fn label(me: &State, occupied: PortSet) -> Option<String> {
        me.label(occupied).map(|label| label.to_string())
    }
}
