//! One leader despite holes, after Dufoulon, Kutten and Moses. It erodes the shape *with its holes
//! filled*: where the next open cell is empty, a particle walks into it. Its followers are towed
//! along, which keeps the system in one piece.

pub(super) mod outside;
pub(super) mod pseudocode;

pub(crate) use outside::HOLES_OUTSIDE;
use pseudocode as line;

use super::{
    Assumptions, Chapter, Field, FlawKind, Half, MessageKind, Move, MovingProtocol, Powers,
    Protocol, Role, Sentence, Setter, Sight, Turn,
    common_chirality::{self, CommonChirality, Message},
    describe::ports,
    setter::PORTS,
};
use crate::grid::{Port, PortSet};

pub(crate) const WIDE_ARCS: FlawKind = FlawKind {
    name: "wide-arcs",
    meaning: "A particle closes its cell though four or five open ones lie round it",
};

pub(crate) const NO_TOWING: FlawKind = FlawKind {
    name: "no-towing",
    meaning: "A particle contracts with no regard for its followers",
};

#[derive(Clone, Copy)]
pub(crate) struct MovingErosion {
    pub(crate) flaw: Option<FlawKind>,
}

/// A protocol that begins with this election.
pub(crate) trait Elects: MovingProtocol {
    fn election(state: &Self::State) -> &State;
    fn election_mut(state: &mut Self::State) -> &mut State;
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pub(crate) standing: Standing,
    /// These two serve the search for the outside.
    pub(crate) boundary: common_chirality::State,
    outside: PortSet,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Standing {
    #[default]
    Searching,
    /// `open` has the ports of its head whose cells are not eroded yet.
    Eroding {
        open: PortSet,
    },
    /// Its parent is whoever is on the cell at that port.
    Follower {
        parent: Port,
    },
    Leader,
}

#[derive(Clone, Copy)]
pub(crate) enum Action {
    Search,
    Begin,
    Lead,
    /// These two close its cell.
    Advance(Port),
    Follow(Port),
    Push(Port),
    Contract,
}

impl MovingErosion {
    pub(super) fn choose<P: Elects>(self, me: &State, sight: &Sight<P>) -> Option<Action> {
        let has_begun = |other: &P::State| P::election(other).standing != Standing::Searching;
        let tows = self.flaw != Some(NO_TOWING);
        match me.standing {
            Standing::Searching if !sight.ports_where(has_begun).is_empty() => Some(Action::Begin),
            Standing::Searching => {
                (!me.boundary.started || sight.has_mail()).then_some(Action::Search)
            }
            _ if sight.tail().is_some() => {
                let mut behind = sight.neighbours(Half::Tail).map(|(_, other)| other);
                let is_followed = behind.any(|other| {
                    other.half == Half::Head && P::parent(other.state) == Some(other.port)
                });
                (!(tows && is_followed)).then_some(Action::Contract)
            }
            Standing::Eroding { open } => self
                .erode(open, sight)
                .filter(|_| sight.ports_where(has_begun) == sight.occupied()),
            Standing::Follower { parent } => sight
                .beside(Half::Head, parent)
                .filter(|other| tows && other.half == Half::Tail)
                .map(|_| Action::Push(parent)),
            Standing::Leader => None,
        }
    }

    fn erode<P: Elects>(self, open: PortSet, sight: &Sight<P>) -> Option<Action> {
        let widest = if self.flaw == Some(WIDE_ARCS) { 5 } else { 3 };
        let Some(first) = open.first() else {
            return Some(Action::Lead);
        };
        if !open.is_arc() || open.len() > widest {
            return None;
        }
        match (open - sight.occupied()).first() {
            Some(empty) => sight.is_free(empty).then_some(Action::Advance(empty)),
            None => Some(Action::Follow(first)),
        }
    }

    pub(super) fn perform<P: Elects<Message = Message>>(
        self,
        action: Action,
        me: &mut State,
        turn: &mut Turn<P>,
    ) {
        match action {
            Action::Search => outside::search(me, self.flaw, turn),
            _ => self.erode_on(action, me, turn),
        }
    }

    /// Any action but the search, which alone sends messages.
    pub(super) fn erode_on<P: Elects>(self, action: Action, me: &mut State, turn: &mut Turn<P>) {
        match action {
            Action::Search => turn.impossible("has no way to search for the outside"),
            Action::Begin => outside::begin(me, self.flaw, turn),
            Action::Lead => {
                turn.ran(line::LOOK);
                turn.ran(line::LEAD);
                me.standing = Standing::Leader;
            }
            Action::Advance(port) => {
                close(turn);
                turn.ran(line::ADVANCE);
                // The rim of the open cells is all held, so an empty one has open cells all round
                // it.
                let mut open = PortSet::ALL;
                open.remove(port.plus(3));
                me.standing = Standing::Eroding { open };
                turn.make(Move::Expand(port));
            }
            Action::Follow(parent) => {
                close(turn);
                turn.ran(line::FOLLOW);
                me.standing = Standing::Follower { parent };
            }
            Action::Push(port) => {
                turn.ran(line::PUSH);
                let Some(pushed) = turn.beside(Half::Head, port) else {
                    return turn.impossible("follows nobody");
                };
                // With common chirality, two ports that face each other tell how far two compasses
                // differ.
                let offset = port.index() as i8 - pushed.port.index() as i8;
                me.standing = Standing::Follower {
                    parent: pushed.tail.unwrap_or(port).plus(offset),
                };
                turn.make(Move::Push(port));
            }
            Action::Contract => {
                turn.ran(line::CONTRACT);
                turn.make(Move::Contract(Half::Head));
            }
        }
    }
}

/// A cell that has been left looks like a hole, so the neighbours cannot be left to work it out.
fn close<P: Elects>(turn: &mut Turn<P>) {
    turn.ran(line::LOOK);
    turn.ran(line::CLOSE);
    let heads = turn
        .neighbours(Half::Head)
        .filter(|(_, other)| other.half == Half::Head);
    for (port, back) in heads
        .map(|(port, other)| (port, other.port))
        .collect::<Vec<_>>()
    {
        turn.write(Half::Head, port, |other| {
            if let Standing::Eroding { open } = &mut P::election_mut(other).standing {
                open.remove(back);
            }
        });
    }
}

impl State {
    pub(super) fn standing_name(&self) -> &'static str {
        match self.standing {
            Standing::Searching => "Finding the outside",
            Standing::Eroding { .. } => "Undecided",
            Standing::Follower { .. } => "Follower",
            Standing::Leader => "Leader",
        }
    }

    pub(super) fn open_cells(&self) -> Option<String> {
        if let Standing::Eroding { open } = self.standing {
            Some(ports(open.iter()))
        } else {
            None
        }
    }

    pub(super) fn positions(&self) -> Option<String> {
        common_chirality::positions(&self.boundary)
    }
}

impl Elects for MovingErosion {
    fn election(state: &State) -> &State {
        state
    }

    fn election_mut(state: &mut State) -> &mut State {
        state
    }
}

impl MovingErosion {
    pub(crate) const SETTERS: &[Setter<State>] = &[
        Setter {
            field: "Standing",
            values: &["Leader"],
            set: |me, _| me.standing = Standing::Leader,
        },
        Setter {
            field: "Parent",
            values: &PORTS,
            set: |me, place| {
                me.standing = Standing::Follower {
                    parent: Port::ALL[place],
                }
            },
        },
    ];
}

impl MovingProtocol for MovingErosion {
    type State = State;
    type Action = Action;
    type Message = Message;

    const ASSUMES: Assumptions = CommonChirality::ASSUMES;
    const POWERS: Powers = Powers::NONE
        .with_memory()
        .with_movement()
        .one_at_a_time()
        .without_obstacles();
    const FIELDS: &'static [Field<State>] = &[
        Field {
            section: "State",
            name: "Standing",
            show: |me, _| Some(me.standing_name().into()),
        },
        Field {
            section: "State",
            name: "Open cells",
            show: |me, _| me.open_cells(),
        },
        Field {
            section: "State",
            name: "Parent",
            show: |me, _| Self::parent(me).map(|port| format!("port {port}")),
        },
        Field {
            section: "State",
            name: "Boundaries",
            show: |me, _| me.positions(),
        },
    ];
    /// It sends no `Terminate`.
    const MESSAGE_KINDS: &'static [MessageKind] = CommonChirality::MESSAGE_KINDS.split_at(2).0;
    const OUTLINE: &'static [Chapter] = &[line::FINDING, line::ELECTING];
    const SOURCE: &'static str = "The erosion is that of Dufoulon, Kutten and Moses, reconstructed from memory of \
         their paper. Ours are the search for the outside, which is slower than theirs, \
         and towing, in place of their last phase, which collects the particles again.";

    fn guard(&self, me: &State, sight: &Sight<Self>) -> Option<Action> {
        self.choose(me, sight)
    }

    fn act(&self, action: Action, me: &mut State, turn: &mut Turn<Self>) {
        self.perform(action, me, turn);
    }

    fn explain(action: Action) -> Sentence {
        let (predicate, procedure) = match action {
            Action::Search => (
                "takes part in the election on its boundaries",
                "Finding the outside",
            ),
            Action::Begin => (
                "sees that a neighbour knows the outside, and begins too",
                "Finding the outside",
            ),
            Action::Lead => ("has no open cell beside it, and leads", "Erosion"),
            Action::Advance(_) => (
                "closes its cell, and expands into an open one that is empty",
                "Erosion",
            ),
            Action::Follow(_) => ("closes its cell, and becomes a follower", "Erosion"),
            Action::Push(_) => ("pushes into its parent's tail cell", "Towing"),
            Action::Contract => ("contracts, since nobody points at its tail cell", "Towing"),
        };
        Sentence {
            predicate,
            procedure,
        }
    }

    fn kind(message: &Message) -> usize {
        CommonChirality::kind(message)
    }

    fn role(me: &State) -> Role {
        match me.standing {
            Standing::Searching => CommonChirality::role(&me.boundary),
            Standing::Eroding { .. } => Role::Undecided,
            Standing::Follower { .. } => Role::Follower,
            Standing::Leader => Role::Leader,
        }
    }

    fn parent(me: &State) -> Option<Port> {
        if let Standing::Follower { parent } = me.standing {
            Some(parent)
        } else {
            None
        }
    }

    fn procedure(me: &State) -> usize {
        match me.standing {
            Standing::Searching if me.outside.is_empty() => {
                CommonChirality::procedure(&me.boundary)
            }
            Standing::Searching => 2,
            _ => 3,
        }
    }
}
