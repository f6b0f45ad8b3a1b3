//! The protocol in words: its state under the paper's names, and a sentence for each message.

use super::{
    CommonDirection, EdgeUse, Message, Outcome, Phase, Side, State, Way,
    grey_le::Standing,
    message::{Across, Cargo, Order},
    tree_comparisons::Comparison,
};
use crate::{
    grid::{Port, PortSet},
    protocol::{
        Field, Sentence, Setter,
        describe::{self, ports},
    },
};

const fn field(
    section: &'static str,
    name: &'static str,
    show: fn(&State, PortSet) -> Option<String>,
) -> Field<State> {
    Field {
        section,
        name,
        show,
    }
}

pub(super) const FIELDS: &[Field<State>] = &[
    field("State", "Phase", |me, _| Some(procedure(me).into())),
    field("State", "State", |me, _| Some(paper_state(me).into())),
    field("State", "Label", |me, occupied| {
        me.has_label().then(|| me.label(occupied).to_string())
    }),
    field("State", "Parent", |me, _| {
        let parent = me
            .tree
            .parent
            .map_or("none (root)".into(), |port| format!("port {port}"));
        (me.phase > Phase::GreyElection).then_some(parent)
    }),
    field("State", "Children", |me, _| {
        (me.phase > Phase::GreyElection).then(|| ports(me.tree.children.iter()))
    }),
    field("State", "Turn like me", |me, _| {
        neighbours_turning(me, true)
    }),
    field("State", "Turn unlike me", |me, _| {
        neighbours_turning(me, false)
    }),
    field("State", "Joins through", |me, _| {
        me.in_merge.map(|port| format!("port {port}"))
    }),
    field("Dark-blue edges", "East edge", |me, _| {
        edge(me, Side::Outgoing)
    }),
    field("Dark-blue edges", "East result", |me, _| {
        result(me, Side::Outgoing)
    }),
    field("Dark-blue edges", "West edge", |me, _| {
        edge(me, Side::Incoming)
    }),
    field("Dark-blue edges", "West result", |me, _| {
        result(me, Side::Incoming)
    }),
    field("Boundary positions", "Position A", |me, _| position(me, 0)),
    field("Boundary positions", "A, ascending", |me, _| {
        lane(me, 0, Way::Ascending)
    }),
    field("Boundary positions", "A, descending", |me, _| {
        lane(me, 0, Way::Descending)
    }),
    field("Boundary positions", "Position B", |me, _| position(me, 1)),
    field("Boundary positions", "B, ascending", |me, _| {
        lane(me, 1, Way::Ascending)
    }),
    field("Boundary positions", "B, descending", |me, _| {
        lane(me, 1, Way::Descending)
    }),
    field("Ring agents", "Outgoing ring", |me, _| {
        agents(me, Side::Outgoing)
    }),
    field("Ring agents", "Incoming ring", |me, _| {
        agents(me, Side::Incoming)
    }),
];

impl CommonDirection {
    pub(crate) const SETTERS: &[Setter<State>] = &[
        Setter {
            field: "Parent",
            values: &[
                "port 0",
                "port 1",
                "port 2",
                "port 3",
                "port 4",
                "port 5",
                "none (root)",
            ],
            set: |me, place| me.tree.parent = Port::ALL.get(place).copied(),
        },
        Setter {
            field: "East edge",
            values: &MARKS,
            set: |me, place| set_mark(me, Side::Outgoing, place),
        },
        Setter {
            field: "East result",
            values: &RESULTS,
            set: |me, place| set_result(me, Side::Outgoing, place),
        },
        Setter {
            field: "West edge",
            values: &MARKS,
            set: |me, place| set_mark(me, Side::Incoming, place),
        },
        Setter {
            field: "West result",
            values: &RESULTS,
            set: |me, place| set_result(me, Side::Incoming, place),
        },
    ];
}

const MARKS: [&str; 2] = ["not compared", "compared"];
const RESULTS: [&str; 3] = ["won", "lost", "draw"];

fn set_mark(me: &mut State, side: Side, place: usize) {
    if let Some(end) = &mut me.ends[side] {
        (end.usage, end.compared) = (EdgeUse::Unused, place == 1);
    }
}

fn set_result(me: &mut State, side: Side, place: usize) {
    if let Some(end) = &mut me.ends[side] {
        end.comparison = Comparison::Done([Outcome::Won, Outcome::Lost, Outcome::Drawn][place]);
    }
}

fn procedure(me: &State) -> &'static str {
    match me.phase {
        Phase::Initial => "Not started",
        Phase::GreyElection => "Grey election",
        Phase::TreeConstruction => "Tree construction",
        Phase::OutgoingEdge | Phase::IncomingEdge => "Choosing edges",
        Phase::TreeComparisons => "Tree comparison",
        Phase::MergeComponents => "Merging",
        Phase::RestartCompetition if me.wave.has_reported() => "Asleep",
        Phase::RestartCompetition => "Ending the round",
    }
}

/// The nearest of the states in the paper's pseudocode.
fn paper_state(me: &State) -> &'static str {
    let lanes = || {
        me.positions
            .iter()
            .flatten()
            .flat_map(|position| &position.lanes)
    };
    let stands = |standing| lanes().any(|lane| lane.standing == standing);
    let active = || {
        Side::BOTH
            .into_iter()
            .filter_map(|side| me.ends[side])
            .filter(|end| end.usage == EdgeUse::Active)
    };
    let ended = |outcome| active().any(|end| end.comparison.outcome() == Some(outcome));
    match me.phase {
        Phase::Initial => "Initial",
        Phase::GreyElection if stands(Standing::CompetingHead) => "CompetingHead",
        Phase::GreyElection if stands(Standing::Follower) => "Follower",
        Phase::GreyElection if stands(Standing::NotHead) => "NotHead",
        Phase::GreyElection => "Undecided",
        Phase::TreeConstruction if me.tree.parent.is_none() => "Leader",
        Phase::TreeConstruction => "Follower",
        Phase::OutgoingEdge => "OutgoingEdge",
        Phase::IncomingEdge if me.wave.has_reported() => "BeginCompetition",
        Phase::IncomingEdge => "IncomingEdge",
        Phase::RestartCompetition => "MergeComplete",
        _ if active().any(|end| end.comparison == Comparison::Seeking) => "Initiator",
        _ if active().any(|end| end.comparison.outcome().is_none()) => "Compete",
        _ if ended(Outcome::Lost) => "LosingMerge",
        _ if ended(Outcome::Won) => "WinningMerge",
        Phase::TreeComparisons => "NotInitiator",
        Phase::MergeComponents if me.in_merge.is_some() => "InMerge",
        Phase::MergeComponents => "NotActive",
    }
}

fn neighbours_turning(me: &State, same: bool) -> Option<String> {
    let matching = Port::ALL
        .into_iter()
        .filter(|&port| me.chirality.same(port) == Some(same));
    (me.phase == Phase::GreyElection).then(|| ports(matching))
}

fn edge(me: &State, side: Side) -> Option<String> {
    let end = me.ends[side]?;
    Some(end.status().name().into())
}

fn result(me: &State, side: Side) -> Option<String> {
    let end = me.ends[side].filter(|end| end.usage == EdgeUse::Active)?;
    Some(String::from(match end.comparison {
        Comparison::Seeking => "seeking the root",
        Comparison::Showing => "label shown",
        Comparison::Passing | Comparison::Pulling => "equal so far",
        Comparison::Done(Outcome::Won) => "won",
        Comparison::Done(Outcome::Lost) => "lost",
        Comparison::Done(Outcome::Drawn) => "draw",
    }))
}

fn position(me: &State, index: usize) -> Option<String> {
    let gap = me.positions[index]
        .filter(|_| me.phase == Phase::GreyElection)?
        .gap;
    Some(describe::position(gap))
}

fn lane(me: &State, index: usize, way: Way) -> Option<String> {
    let lane = me.positions[index]
        .filter(|_| me.phase == Phase::GreyElection)?
        .lanes[way as usize];
    Some(lane.stretch.to_string())
}

fn agents(me: &State, copy: Side) -> Option<String> {
    Some(me.rings[copy]?.in_words(me.tree))
}

pub(super) fn explain(message: Option<&Message>) -> Sentence {
    const GREY: &str = "Procedure GreyLE";
    const TREE: &str = "Procedure TreeConstruction";
    const EDGES: &str = "Procedure CompetitionEdges";
    const LFC: &str = "Procedure LFC";
    const COMPARE: &str = "Procedure TreeComparisons";
    const MERGE: &str = "Procedure MergeComponents";
    const RESTART: &str = "Procedure RestartCompetition";
    let (predicate, procedure) = match message {
        None => (
            "wakes, and reads the colours of its edges from its six ports",
            "Section 2, edge colours",
        ),
        Some(Message::Hello) => (
            "learns a neighbour's chirality from two port numbers",
            "Section 2, Note 1",
        ),
        Some(Message::Relay { .. }) => (
            "learns a neighbour's chirality from a common neighbour",
            "Section 2, Note 2",
        ),
        Some(Message::Boundary { cargo, .. }) => match cargo {
            Cargo::Stretch(message) => (message.explain(), "Bazzi–Briones stretch election"),
            Cargo::Competition => (
                "gets a head's message, on its way to meet the other head's",
                GREY,
            ),
            Cargo::Verdict { leader: true } => {
                ("gets word of which head has won the meeting", GREY)
            }
            Cargo::Verdict { leader: false } => {
                ("gets word of which head has lost the meeting", GREY)
            }
        },
        Some(Message::Invite) => (
            "is invited into the tree; the first invitation names its parent",
            TREE,
        ),
        Some(Message::Echo) => ("hears that the tree below one child is complete", TREE),
        Some(Message::Order(order)) => match order {
            Order::Choose { .. } => (
                "begins a round, in which its component chooses an outgoing edge",
                EDGES,
            ),
            Order::Accept { .. } => ("is told whether to accept an incoming edge", EDGES),
            Order::Compare { .. } => ("fixes its label for this round's comparisons", LFC),
            Order::Merge { .. } => (
                "stops the label ring, since the comparisons have ended",
                MERGE,
            ),
            Order::Finish { .. } => (
                "ends the round, and says so on its dark-blue edges",
                RESTART,
            ),
        },
        Some(Message::Report(phase, _)) => match phase {
            Phase::OutgoingEdge => (
                "hears from a child whether a neighbour chose an edge there",
                EDGES,
            ),
            Phase::IncomingEdge => ("hears from a child whether an edge there is active", EDGES),
            Phase::TreeComparisons => (
                "hears from a child whether a comparison there was lost",
                COMPARE,
            ),
            Phase::MergeComponents => {
                ("hears from a child whether a loser has joined there", MERGE)
            }
            _ => (
                "hears from a child whether an edge there is left to compare",
                RESTART,
            ),
        },
        Some(Message::Wake) => (
            "hears that a round has begun across a dark-blue edge",
            RESTART,
        ),
        Some(Message::Across(word)) => match word {
            Across::Begin { chosen: true } => {
                ("hears that its dark-blue edge has been chosen", EDGES)
            }
            Across::Begin { chosen: false } => {
                ("hears that a round has begun on its dark-blue edge", EDGES)
            }
            Across::Answer { accepted: true } => (
                "hears that its chosen edge is accepted, and so active",
                EDGES,
            ),
            Across::Answer { accepted: false } => {
                ("hears that its chosen edge is refused this round", EDGES)
            }
            Across::Show(_) => (
                "is shown the other end's label, to compare with the one it holds",
                COMPARE,
            ),
            Across::Join => ("hears that the loser joins it as a child", MERGE),
            Across::Decline => ("hears that the loser joins elsewhere", MERGE),
            Across::Finished { .. } => (
                "hears that the other end of its edge has finished the round",
                RESTART,
            ),
        },
        Some(Message::Label { .. }) => ("takes a label that is moving round the ring", LFC),
        Some(Message::Credit { .. }) => (
            "hears that there is room for another label on the ring",
            LFC,
        ),
        Some(Message::Reverse) => ("turns its parent arrow towards the winner", MERGE),
    };
    Sentence {
        predicate,
        procedure,
    }
}
