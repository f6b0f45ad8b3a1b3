//! One place on a boundary: a candidate, and later a relay.
//!
//! A candidate is alone if the steps to the next one add up to nothing. No agent can hold that sum,
//! so it is spread over the relays as digits, and halved until it is gone or leaves a remainder.

use super::{Message, Probe, Randomised, Reply, pseudocode as line};
use crate::{
    grid::Gap,
    protocol::{FlawKind, Turn},
};

pub(crate) const NO_HALVING: FlawKind = FlawKind {
    name: "no-halving",
    meaning: "A candidate takes itself to be alone as soon as its probe has made one full turn",
};

/// A step in each of the six directions, counted from the candidate's first.
const STEPS: [[i8; 2]; 6] = [[1, 0], [0, 1], [-1, 1], [-1, 0], [0, -1], [1, -1]];
/// Turns are counted modulo this, which tells a full turn one way from one the other way.
const TURNS: i8 = 18;
const OUTSIDE: i8 = 6;
const INSIDE: i8 = TURNS - 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Agent {
    pub(crate) gap: Gap,
    digits: [i8; 2],
    pub(crate) standing: Standing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Standing {
    Candidate(Round),
    Relay,
    Leader,
    /// The last candidate round a hole.
    Stopped,
}

/// `true` is heads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Round {
    pub(crate) own: Option<bool>,
    pub(crate) received: Option<bool>,
    /// It belongs to the predecessor's next round.
    held: Option<Probe>,
}

impl Agent {
    pub(super) fn start(gap: Gap, turn: &mut Turn<Randomised>) -> Self {
        turn.ran(line::PROBE);
        turn.send(
            gap.after,
            Message::Probe(Probe {
                is_fresh: true,
                turns: 0,
            }),
        );
        Self {
            gap,
            digits: STEPS[0],
            standing: Standing::Candidate(Round::default()),
        }
    }

    pub(super) fn receive(
        &mut self,
        message: Message,
        flaw: Option<FlawKind>,
        turn: &mut Turn<Randomised>,
    ) {
        match (message, &mut self.standing) {
            (Message::Probe(probe), _) => self.on_probe(probe, turn),
            (Message::Reply(reply), Standing::Relay) => {
                let reply = self.halve(reply, turn);
                turn.send(self.gap.before, Message::Reply(reply));
            }
            (Message::Reply(reply), Standing::Candidate(Round { own: None, .. })) => {
                let reply = self.halve(reply, turn);
                self.judge(reply, flaw, turn);
            }
            (Message::Coin(_), Standing::Relay) => {
                turn.ran(line::PASS);
                turn.send(self.gap.after, message);
            }
            (
                Message::Coin(coin),
                Standing::Candidate(Round {
                    received: received @ None,
                    ..
                }),
            ) => {
                turn.ran(line::COIN);
                *received = Some(coin);
            }
            _ => turn.impossible("gets a reply or a coin that it is not waiting for"),
        }
        self.end_round(turn);
    }

    fn on_probe(&mut self, probe: Probe, turn: &mut Turn<Randomised>) {
        let turns = (probe.turns + self.gap.turn()).rem_euclid(TURNS);
        match &mut self.standing {
            Standing::Relay => {
                turn.ran(line::RELAY);
                if probe.is_fresh {
                    self.digits = STEPS[turns as usize % 6];
                }
                turn.send(self.gap.after, Message::Probe(Probe { turns, ..probe }));
            }
            Standing::Candidate(Round { received: None, .. }) => {
                turn.ran(line::ANSWER);
                turn.send(
                    self.gap.before,
                    Message::Reply(Reply {
                        turns,
                        carry: [0; 2],
                        has_more: false,
                    }),
                );
            }
            Standing::Candidate(Round {
                held: held @ None, ..
            }) => {
                turn.ran(line::HOLD);
                *held = Some(probe);
            }
            _ => turn.impossible("gets a probe that it has no room for"),
        }
    }

    fn halve(&mut self, mut reply: Reply, turn: &mut Turn<Randomised>) -> Reply {
        turn.ran(line::HALVE);
        for (digit, carry) in self.digits.iter_mut().zip(&mut reply.carry) {
            let sum = *digit + *carry;
            (*digit, *carry) = if sum % 2 == 0 { (sum / 2, 0) } else { (0, sum) };
            reply.has_more |= *digit != 0;
        }
        reply
    }

    fn judge(&mut self, reply: Reply, flaw: Option<FlawKind>, turn: &mut Turn<Randomised>) {
        let Standing::Candidate(round) = &mut self.standing else {
            return;
        };
        let halves = flaw != Some(NO_HALVING);
        if !matches!(reply.turns, OUTSIDE | INSIDE) || (halves && reply.carry != [0; 2]) {
            turn.ran(line::TOSS);
            let coin = *round.own.insert(turn.chance(0.5));
            turn.send(self.gap.after, Message::Coin(coin));
        } else if halves && reply.has_more {
            turn.ran(line::AGAIN);
            turn.send(
                self.gap.after,
                Message::Probe(Probe {
                    is_fresh: false,
                    turns: 0,
                }),
            );
        } else if reply.turns == OUTSIDE {
            turn.ran(line::LEAD);
            self.standing = Standing::Leader;
        } else {
            turn.ran(line::HOLE);
            self.standing = Standing::Stopped;
        }
    }

    fn end_round(&mut self, turn: &mut Turn<Randomised>) {
        let Standing::Candidate(Round {
            own: Some(own),
            received: Some(received),
            held,
        }) = self.standing
        else {
            return;
        };
        if own && !received {
            turn.ran(line::WITHDRAW);
            self.standing = Standing::Relay;
        } else {
            turn.ran(line::STAY);
            *self = Self::start(self.gap, turn);
        }
        if let Some(probe) = held {
            self.on_probe(probe, turn);
        }
    }
}
