//! Our rules for the row of Emek and others in the paper's Table 1: one leader by moving, with holes
//! and no common chirality.
//!
//! It is `moving-erosion`, which needs a common chirality in two places. To route boundary
//! messages, each particle here first steps aside, and so learns its neighbours' chiralities. And
//! after a push, the pushed particle aims the pusher's pointer.

mod both_ways;
mod pseudocode;

pub(crate) use both_ways::{Message, mirrored};
use pseudocode as line;
pub(crate) use pseudocode::Topic;

use super::{
    Assumptions, Chapter, Field, FlawKind, Half, MessageKind, Move, MovingProtocol, Powers,
    Protocol, Role, Sentence, Setter, Sight, Turn,
    common_chirality::{self, CommonChirality},
    describe::ports,
    moving_erosion::{self as erosion, Elects, MovingErosion, Standing},
};
use crate::grid::{Port, PortSet};

pub(crate) const NO_SIDESTEP: FlawKind = FlawKind {
    name: "no-sidestep",
    meaning: "The two ends of a bridge take each other to turn the same way, without stepping aside to see",
};

const EROSION: MovingErosion = MovingErosion { flaw: None };

#[derive(Clone, Copy)]
pub(crate) struct SidestepErosion {
    pub(crate) flaw: Option<FlawKind>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct State {
    /// Its boundary election runs the way that the particle's own ports do.
    pub(crate) election: erosion::State,
    /// The election that runs the other way, in mirrored port numbers.
    pub(crate) other_way: common_chirality::State,
    /// Where its neighbours are at home. Others may step in between.
    neighbours: Option<PortSet>,
    /// The bridges whose other ends turn as it does, and those whose ends do not.
    pub(crate) alike: PortSet,
    pub(crate) unlike: PortSet,
    /// It has pushed, and waits for its pointer.
    is_lost: bool,
    /// Where one has pushed it, and waits so.
    pusher: Option<Port>,
}

#[derive(Clone, Copy)]
pub(crate) enum Action {
    Record,
    /// These two are about the bridge at a port.
    StepAside(Port),
    StepBack(Port),
    Aim(Port),
    Erode(erosion::Action),
}

impl State {
    /// An edge with no common neighbour.
    fn is_bridge(&self, port: Port) -> bool {
        self.neighbours.is_some_and(|all| {
            [-1, 0, 1].map(|side| all.contains(port.plus(side))) == [false, true, false]
        })
    }

    fn next_bridge(&self) -> Option<Port> {
        (PortSet::ALL - self.alike - self.unlike)
            .iter()
            .find(|&port| self.is_bridge(port))
    }

    fn is_searching(&self) -> bool {
        self.election.standing == Standing::Searching
    }
}

impl SidestepErosion {
    fn search(self, me: &State, sight: &Sight<Self>) -> Option<Action> {
        match me.next_bridge() {
            Some(bridge) if sight.tail().is_some() => Some(Action::StepBack(bridge)),
            _ if !sight.ports_where(|other| !other.is_searching()).is_empty() => {
                Some(Action::Erode(erosion::Action::Begin))
            }
            _ if me.neighbours.is_none() => Some(Action::Record),
            Some(bridge) => sight
                .is_free(bridge.plus(1))
                .then_some(Action::StepAside(bridge)),
            None => EROSION.choose(&me.election, sight).map(Action::Erode),
        }
    }

    fn record(self, me: &mut State, turn: &mut Turn<Self>) {
        turn.ran(line::RECORD);
        let at_home = turn
            .neighbours(Half::Head)
            .filter(|(_, other)| other.tail.is_none() || other.half == Half::Tail);
        me.neighbours = Some(at_home.map(|(port, _)| port).collect());
        if self.flaw == Some(NO_SIDESTEP) {
            me.alike = Port::ALL
                .into_iter()
                .filter(|&port| me.is_bridge(port))
                .collect();
        }
    }
}

/// Both its halves now touch the bridge's other end.
fn step_back(bridge: Port, me: &mut State, turn: &mut Turn<SidestepErosion>) {
    turn.ran(line::COMPARE);
    let Some((from_tail, from_head)) = turn
        .beside(Half::Tail, bridge)
        .zip(turn.beside(Half::Head, bridge.plus(-1)))
    else {
        return turn.impossible("has lost the other end of a bridge");
    };
    if from_head.port == from_tail.port.plus(-1) {
        &mut me.alike
    } else {
        &mut me.unlike
    }
    .insert(bridge);
    turn.make(Move::Contract(Half::Tail));
}

fn push(port: Port, me: &mut State, turn: &mut Turn<SidestepErosion>) {
    turn.ran(erosion::pseudocode::PUSH);
    turn.ran(line::ASK);
    let tail = turn.beside(Half::Head, port).and_then(|pushed| pushed.tail);
    turn.write(Half::Head, port, |pushed| pushed.pusher = tail);
    me.is_lost = true;
    turn.make(Move::Push(port));
}

fn aim(port: Port, me: &mut State, turn: &mut Turn<SidestepErosion>) {
    turn.ran(line::AIM);
    me.pusher = None;
    let Some(parent) = turn.beside(Half::Head, port).map(|pusher| pusher.port) else {
        return turn.impossible("has lost its pusher");
    };
    turn.write(Half::Head, port, |pusher| {
        (pusher.election.standing, pusher.is_lost) = (Standing::Follower { parent }, false)
    });
}

impl Elects for SidestepErosion {
    fn election(state: &State) -> &erosion::State {
        &state.election
    }

    fn election_mut(state: &mut State) -> &mut erosion::State {
        &mut state.election
    }
}

impl SidestepErosion {
    pub(crate) const SETTERS: &[Setter<State>] = &[Setter {
        field: "Standing",
        values: &["Leader"],
        set: |me, _| me.election.standing = Standing::Leader,
    }];
}

impl MovingProtocol for SidestepErosion {
    type State = State;
    type Action = Action;
    type Message = Message;

    const ASSUMES: Assumptions = Assumptions {
        common_direction: false,
        common_chirality: false,
        no_holes: false,
    };
    const POWERS: Powers = MovingErosion::POWERS;
    const FIELDS: &'static [Field<State>] = &[
        Field {
            section: "State",
            name: "Standing",
            show: |me, _| Some(me.election.standing_name().into()),
        },
        Field {
            section: "State",
            name: "Open cells",
            show: |me, _| me.election.open_cells(),
        },
        Field {
            section: "State",
            name: "Parent",
            show: |me, _| Self::parent(me).map(|port| format!("port {port}")),
        },
        Field {
            section: "State",
            name: "Pushed from",
            show: |me, _| me.pusher.map(|port| format!("port {port}")),
        },
        Field {
            section: "Bridges",
            name: "Turn like me",
            show: |me, _| me.neighbours.map(|_| ports(me.alike.iter())),
        },
        Field {
            section: "Bridges",
            name: "Turn unlike me",
            show: |me, _| me.neighbours.map(|_| ports(me.unlike.iter())),
        },
        Field {
            section: "Boundaries",
            name: "My way round",
            show: |me, _| me.election.positions(),
        },
        Field {
            section: "Boundaries",
            name: "Mirrored",
            show: |me, _| common_chirality::positions(&me.other_way),
        },
    ];
    const MESSAGE_KINDS: &'static [MessageKind] = MovingErosion::MESSAGE_KINDS;
    const OUTLINE: &'static [Chapter] = pseudocode::OUTLINE;
    const SOURCE: &'static str = "Our rules for the assumptions of Emek and others, and not their algorithm. Theirs agrees on one \
         chirality, and ours never does. The erosion is that of moving-erosion.";

    fn guard(&self, me: &State, sight: &Sight<Self>) -> Option<Action> {
        match me.pusher {
            Some(port) => Some(Action::Aim(port)),
            None if me.is_searching() => self.search(me, sight),
            // With no pointer it can only contract.
            None if me.is_lost && sight.tail().is_none() => None,
            None => EROSION.choose(&me.election, sight).map(Action::Erode),
        }
    }

    fn act(&self, action: Action, me: &mut State, turn: &mut Turn<Self>) {
        let was_searching = me.is_searching();
        match action {
            Action::Record => self.record(me, turn),
            Action::StepAside(bridge) => {
                turn.ran(line::STEP_ASIDE);
                turn.make(Move::Expand(bridge.plus(1)));
            }
            Action::StepBack(bridge) => step_back(bridge, me, turn),
            Action::Aim(port) => aim(port, me, turn),
            Action::Erode(erosion::Action::Search) => both_ways::search(me, turn),
            Action::Erode(erosion::Action::Push(port)) => push(port, me, turn),
            Action::Erode(action) => EROSION.erode_on(action, &mut me.election, turn),
        }
        if was_searching && !me.is_searching() {
            *me = State {
                election: me.election,
                ..State::default()
            };
        }
    }

    fn explain(action: Action) -> Sentence {
        let (predicate, procedure) = match action {
            Action::Record => ("notes where its neighbours are", "Sidesteps"),
            Action::StepAside(_) => (
                "steps aside, to see the other end of a bridge from two cells",
                "Sidesteps",
            ),
            Action::StepBack(_) => (
                "sees which way the other end of a bridge turns, and steps back",
                "Sidesteps",
            ),
            Action::Aim(_) => (
                "tells the follower that has pushed it where to point",
                "Towing",
            ),
            Action::Erode(action) => return MovingErosion::explain(action),
        };
        Sentence {
            predicate,
            procedure,
        }
    }

    fn kind(message: &Message) -> usize {
        CommonChirality::kind(&message.cargo)
    }

    fn role(me: &State) -> Role {
        match MovingErosion::role(&me.election) {
            Role::Undecided if me.is_searching() => CommonChirality::role(&me.other_way),
            role => role,
        }
    }

    fn parent(me: &State) -> Option<Port> {
        MovingErosion::parent(&me.election).filter(|_| !me.is_lost)
    }

    fn procedure(me: &State) -> usize {
        match MovingErosion::procedure(&me.election) {
            0 => Topic::Sidesteps as usize,
            later => later + 1,
        }
    }
}
