//! A randomised election on boundaries, after Derakhshandeh and others and Daymude and others. It
//! needs common chirality and coins, but neither moves nor reads a neighbour's memory.

mod agent;
mod pseudocode;

pub(crate) use agent::NO_HALVING;
use std::fmt;

use agent::Agent;
pub(crate) use agent::Standing;
use pseudocode as line;

use super::{
    Assumptions, Chapter, Field, FlawKind, MessageKind, MovingProtocol, Powers, Received, Role,
    Sentence, Setter, Sight, Turn,
};
use crate::grid::Gap;

#[derive(Clone, Copy)]
pub(crate) struct Randomised {
    pub(crate) flaw: Option<FlawKind>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct State {
    started: bool,
    alone: bool,
    /// Six ports hold at most three runs of empty ones.
    pub(crate) agents: [Option<Agent>; 3],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Message {
    Probe(Probe),
    /// The only one that travels backwards.
    Reply(Reply),
    /// `true` is heads.
    Coin(bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Probe {
    /// The first of a round, at which relays note their steps.
    is_fresh: bool,
    turns: i8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Reply {
    turns: i8,
    carry: [i8; 2],
    /// Some digit is not zero yet.
    has_more: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Action {
    Wake,
    Read,
}

impl Randomised {
    pub(crate) const SETTERS: &[Setter<State>] = &[
        Setter {
            field: "Position A",
            values: &STANDINGS,
            set: |me, place| set_standing(&mut me.agents[0], place),
        },
        Setter {
            field: "Position B",
            values: &STANDINGS,
            set: |me, place| set_standing(&mut me.agents[1], place),
        },
        Setter {
            field: "Position C",
            values: &STANDINGS,
            set: |me, place| set_standing(&mut me.agents[2], place),
        },
    ];
}

impl MovingProtocol for Randomised {
    type State = State;
    type Action = Action;
    type Message = Message;

    const ASSUMES: Assumptions = Assumptions {
        common_direction: false,
        common_chirality: true,
        no_holes: false,
    };
    const POWERS: Powers = Powers::NONE.with_coins();
    const FIELDS: &'static [Field<State>] = &[
        Field {
            section: "Boundary positions",
            name: "Position A",
            show: |me, _| me.agents[0].map(describe),
        },
        Field {
            section: "Boundary positions",
            name: "Position B",
            show: |me, _| me.agents[1].map(describe),
        },
        Field {
            section: "Boundary positions",
            name: "Position C",
            show: |me, _| me.agents[2].map(describe),
        },
    ];
    const MESSAGE_KINDS: &'static [MessageKind] = &[
        MessageKind {
            name: "probe",
            letter: '?',
        },
        MessageKind {
            name: "reply",
            letter: 'R',
        },
        MessageKind {
            name: "coin: heads",
            letter: 'H',
        },
        MessageKind {
            name: "coin: tails",
            letter: 'T',
        },
    ];
    const OUTLINE: &'static [Chapter] = pseudocode::OUTLINE;
    const SOURCE: &'static str = "The coins and the two tests are those of Derakhshandeh and others and of Daymude \
         and others, reconstructed from summaries. This compact form is ours: it compares \
         no segments, and so misses their linear bound.";

    fn guard(&self, me: &State, sight: &Sight<Self>) -> Option<Action> {
        if me.started {
            sight.has_mail().then_some(Action::Read)
        } else {
            Some(Action::Wake)
        }
    }

    fn act(&self, action: Action, me: &mut State, turn: &mut Turn<Self>) {
        if let Action::Wake = action {
            turn.ran(line::WAKE);
            me.started = true;
            me.alone = turn.occupied().is_empty();
            if me.alone {
                turn.ran(line::ALONE);
            }
            for (agent, gap) in me.agents.iter_mut().zip(Gap::all(turn.occupied())) {
                *agent = Some(Agent::start(gap, turn));
            }
        }
        for Received { port, message, .. } in turn.take_mail() {
            let entry = |gap: Gap| {
                if matches!(message, Message::Reply(_)) {
                    gap.after
                } else {
                    gap.before
                }
            };
            match me
                .agents
                .iter_mut()
                .flatten()
                .find(|agent| entry(agent.gap) == port)
            {
                Some(agent) => agent.receive(message, self.flaw, turn),
                None => turn.impossible("gets a boundary message that fits none of its positions"),
            }
        }
    }

    fn explain(action: Action) -> Sentence {
        let predicate = match action {
            Action::Wake => "wakes, and is a candidate on each of its boundaries",
            Action::Read => "deals with the probes, replies and coins that have come",
        };
        Sentence {
            predicate,
            procedure: "Randomised election",
        }
    }

    fn kind(message: &Message) -> usize {
        match message {
            Message::Probe(_) => 0,
            Message::Reply(_) => 1,
            Message::Coin(true) => 2,
            Message::Coin(false) => 3,
        }
    }

    fn role(me: &State) -> Role {
        let mut standings = me.agents.iter().flatten().map(|agent| agent.standing);
        if me.alone
            || standings
                .clone()
                .any(|standing| standing == Standing::Leader)
        {
            Role::Leader
        } else if standings.any(|standing| matches!(standing, Standing::Candidate(_))) {
            Role::Candidate
        } else if me.started {
            Role::Follower
        } else {
            Role::Undecided
        }
    }

    fn procedure(me: &State) -> usize {
        let has_tossed = |agent: &Agent| matches!(agent.standing, Standing::Candidate(round) if round.own.is_some());
        usize::from(me.agents.iter().flatten().any(has_tossed))
    }
}

fn face(is_heads: bool) -> &'static str {
    if is_heads { "heads" } else { "tails" }
}

const STANDINGS: [&str; 2] = ["relay", "leader"];

fn set_standing(agent: &mut Option<Agent>, place: usize) {
    if let Some(agent) = agent {
        agent.standing = [Standing::Relay, Standing::Leader][place];
    }
}

fn describe(agent: Agent) -> String {
    let gap = agent.gap;
    let standing = match agent.standing {
        Standing::Candidate(round) => {
            let coin = |coin: Option<bool>| coin.map_or("none", face);
            format!(
                "candidate\nown coin {}, got {}",
                coin(round.own),
                coin(round.received)
            )
        }
        Standing::Relay => "relay".into(),
        Standing::Leader => "leader".into(),
        Standing::Stopped => "alone on a hole".into(),
    };
    format!("{}\n{standing}", super::describe::position(gap))
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Probe(Probe { turns, .. }) => write!(f, "Probe, turns {turns}"),
            Self::Reply(Reply {
                turns,
                carry: [x, y],
                ..
            }) => write!(f, "Reply, turns {turns}, carry ({x}, {y})"),
            Self::Coin(coin) => write!(f, "Coin: {}", face(coin)),
        }
    }
}
