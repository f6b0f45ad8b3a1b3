//! A protocol of your own in the full debugger: `cargo run --release --example westmost --
//! hexagon`.
//!
//! On a shape whose every particle but one has a neighbour on its left (West, North-West or
//! South-West), that one can lead at once, and tell the others. The protocol is wrong on other
//! shapes, which makes it a good thing to debug: draw a second leftward corner and press Play.

use std::{fmt, process::ExitCode};

use amoebot_lab::{
    cli,
    grid::{Port, PortSet},
    observe::Algorithm,
    protocol::{
        Assumptions, Chapter, Field, MessageKind, Outbox, Procedure, Protocol, Received, Role,
        Sentence,
    },
};

#[derive(Clone)]
struct Westmost;

/// A particle's whole memory.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
enum State {
    #[default]
    Waiting,
    Leader,
    Follower {
        parent: Port,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Follow;

impl fmt::Display for Follow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Follow me")
    }
}

const LEAD: &str = "With nobody on my left, lead";
const FOLLOW: &str = "Otherwise follow the first neighbour that asks";
const ASK: &str = "Having decided, ask the neighbours on my right to follow";
const IDLE: &str = "At any other time, do nothing";
const GIST: &str =
    "The particle with no neighbour on its left leads, and the news spreads to the right.";

impl Protocol for Westmost {
    type State = State;
    type Message = Follow;
    type Note = ();

    const ASSUMES: Assumptions = Assumptions {
        common_direction: true,
        common_chirality: false,
        no_holes: true,
    };
    const MESSAGE_KINDS: &'static [MessageKind] = &[MessageKind {
        name: "follow me",
        letter: 'F',
    }];
    const FIELDS: &'static [Field<State>] = &[
        Field {
            section: "State",
            name: "Parent",
            show: |me, _| Self::parent(me).map(|port| format!("port {port}")),
        },
        Field {
            section: "State",
            name: "On my left",
            show: |_, occupied| Some(on_the_left(occupied).to_string()),
        },
    ];
    const OUTLINE: &'static [Chapter] = &[Chapter::new(
        "Follow the westmost",
        "O(n)",
        &[
            Procedure::new("westmost", "Westmost", GIST, &[LEAD, FOLLOW, ASK, IDLE])
                .checked_by(&["some-leader"]),
        ],
    )];

    fn activate(
        &self,
        me: &mut State,
        occupied: PortSet,
        mut inbox: impl Iterator<Item = Received<Follow>>,
        out: &mut Outbox<Self>,
    ) {
        *me = match (*me, inbox.next()) {
            (State::Waiting, _) if on_the_left(occupied) == 0 => State::Leader,
            (State::Waiting, Some(first)) => State::Follower { parent: first.port },
            _ => return out.ran(IDLE),
        };
        out.ran(if *me == State::Leader { LEAD } else { FOLLOW });
        out.ran(ASK);
        for port in occupied.iter().filter(|port| port.is_right()) {
            out.send(port, Follow);
        }
    }

    fn kind(_: &Follow) -> usize {
        0
    }

    fn explain(message: Option<&Follow>) -> Sentence {
        let predicate = match message {
            None => "wakes, and looks for a neighbour on its left",
            Some(Follow) => "is asked to follow; the first to ask becomes its parent",
        };
        Sentence {
            predicate,
            procedure: "Westmost",
        }
    }

    fn role(me: &State) -> Role {
        match me {
            State::Waiting => Role::Undecided,
            State::Leader => Role::Leader,
            State::Follower { .. } => Role::Follower,
        }
    }

    fn parent(me: &State) -> Option<Port> {
        match *me {
            State::Follower { parent } => Some(parent),
            _ => None,
        }
    }
}

/// Both chiralities agree on which ports are the left ones.
fn on_the_left(occupied: PortSet) -> usize {
    occupied.iter().filter(|port| !port.is_right()).count()
}

fn main() -> ExitCode {
    cli::main_with([Algorithm::new("westmost", Westmost)])
}
