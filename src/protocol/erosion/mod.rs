//! Erosion, after Di Luna and others: no chirality and no direction, for shapes without holes.
//!
//! A candidate is *covered* by a neighbour when all its other candidate neighbours touch that one
//! too. Taking it away then neither splits nor empties the candidates, provided that the
//! neighbour stays. So the decision lies with the neighbour, who knows whether it will.

mod pseudocode;

use std::fmt;

use pseudocode as line;

use super::{
    Assumptions, Chapter, Field, MessageKind, Outbox, Protocol, Received, Role, Sentence, Setter,
    describe::ports,
};
use crate::grid::{Port, PortSet};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Erosion;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct State {
    standing: Standing,
    /// Neighbours that have said they are gone.
    gone: PortSet,
    /// Neighbours that this particle has told that they cover it.
    covered_by: PortSet,
    /// Neighbours that have said that this particle covers them.
    covers: PortSet,
    /// Neighbours that it has told to withdraw.
    dismissed: PortSet,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Standing {
    #[default]
    Candidate,
    Withdrawn,
    Leader,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Message {
    Covered,
    Withdraw,
    Gone,
}

impl State {
    fn erode(&mut self, candidates: PortSet, out: &mut Outbox<Erosion>) {
        out.ran(line::LOOK);
        let staying = candidates - self.dismissed;
        for port in (staying - self.covered_by).iter() {
            // The ports on either side lead to the common neighbours, whichever way they run.
            let within_reach: PortSet =
                [-1, 0, 1].map(|step| port.plus(step)).into_iter().collect();
            if (candidates - within_reach).is_empty() {
                out.ran(line::OFFER);
                self.covered_by.insert(port);
                out.send(port, Message::Covered);
            }
        }
        // A neighbour that covers this particle may be dismissing it at this very moment, unless
        // the two have told each other the same.
        let may_be_dismissed =
            |port: Port| self.covered_by.contains(port) && !self.covers.contains(port);
        if candidates.iter().any(may_be_dismissed) {
            return out.ran(line::WAIT);
        }
        if (candidates - self.covered_by).is_empty() {
            out.ran(line::LEAD);
            self.standing = Standing::Leader;
        }
        for port in (staying - self.covered_by)
            .iter()
            .filter(|&port| self.covers.contains(port))
        {
            out.ran(line::DISMISS);
            self.dismissed.insert(port);
            out.send(port, Message::Withdraw);
        }
    }
}

impl Erosion {
    pub(crate) const SETTERS: &[Setter<State>] = &[Setter {
        field: "State",
        values: &["Candidate", "Withdrawn", "Leader"],
        set: |me, place| {
            me.standing = [Standing::Candidate, Standing::Withdrawn, Standing::Leader][place]
        },
    }];
}

impl Protocol for Erosion {
    type State = State;
    type Message = Message;
    type Note = ();

    const ASSUMES: Assumptions = Assumptions {
        common_direction: false,
        common_chirality: false,
        no_holes: true,
    };
    const FIELDS: &'static [Field<State>] = &[
        Field {
            section: "State",
            name: "State",
            show: |me, _| Some(["Candidate", "Withdrawn", "Leader"][me.standing as usize].into()),
        },
        Field {
            section: "State",
            name: "Candidates",
            show: |me, occupied| listed(me, occupied),
        },
        Field {
            section: "State",
            name: "Covered by",
            show: |me, _| listed(me, me.covered_by),
        },
        Field {
            section: "State",
            name: "Covers",
            show: |me, _| listed(me, me.covers),
        },
        Field {
            section: "State",
            name: "Dismissed",
            show: |me, _| listed(me, me.dismissed),
        },
    ];
    const MESSAGE_KINDS: &'static [MessageKind] = &[
        MessageKind {
            name: "you cover me",
            letter: 'C',
        },
        MessageKind {
            name: "withdraw",
            letter: 'W',
        },
        MessageKind {
            name: "gone",
            letter: 'G',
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
        let has_decided = me.standing != Standing::Candidate;
        for Received { port, message, .. } in inbox {
            let may_be_dismissed = me.covered_by.contains(port) && me.standing != Standing::Leader;
            out.require(
                message != Message::Withdraw || may_be_dismissed,
                "is told to withdraw, and has not offered to",
            );
            if !has_decided && message != Message::Withdraw {
                out.ran(line::NEWS);
            }
            match message {
                // News of the neighbours was on its way, and can change nothing now.
                _ if has_decided => out.ran(line::IGNORE),
                Message::Covered => me.covers.insert(port),
                Message::Withdraw => me.standing = Standing::Withdrawn,
                Message::Gone => me.gone.insert(port),
            }
        }
        if has_decided {
            return;
        }
        let candidates = occupied - me.gone;
        match me.standing {
            Standing::Withdrawn => {
                out.ran(line::GO);
                for port in candidates.iter() {
                    out.send(port, Message::Gone);
                }
            }
            _ => me.erode(candidates, out),
        }
    }

    fn kind(message: &Message) -> usize {
        *message as usize
    }

    fn explain(message: Option<&Message>) -> Sentence {
        let predicate = match message {
            None => "wakes as a candidate, and looks whether it is at a corner",
            Some(Message::Covered) => "hears that a neighbour at a corner can be spared",
            Some(Message::Withdraw) => "is told to withdraw by a neighbour that covers it",
            Some(Message::Gone) => "hears that a neighbour has withdrawn",
        };
        Sentence {
            predicate,
            procedure: "Erosion",
        }
    }

    fn role(me: &State) -> Role {
        match me.standing {
            Standing::Candidate => Role::Undecided,
            Standing::Withdrawn => Role::Withdrawn,
            Standing::Leader => Role::Leader,
        }
    }
}

fn listed(me: &State, set: PortSet) -> Option<String> {
    (me.standing != Standing::Withdrawn).then(|| ports((set - me.gone).iter()))
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["You cover me", "Withdraw", "Gone"][*self as usize])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::bench::Particle;

    #[test]
    fn only_a_candidate_that_is_covered_can_be_dismissed() {
        let corner = Particle::find(Erosion, "row-of-four", |me| {
            me.covered_by.contains(Port::EAST)
        });
        assert_eq!(corner.objection(Port::EAST, &[Message::Withdraw]), None);
        corner.refuses(Port::WEST, &[Message::Withdraw], "has not offered");
        let leader = Particle::find(Erosion, "pair", |me| me.standing == Standing::Leader);
        leader.refuses(
            leader.occupied.first().unwrap(),
            &[Message::Withdraw],
            "has not offered",
        );
    }
}
