//! The election as pseudocode. It is written from the code, whose steps are not the paper's printed
//! lines.

use super::{Phase, State, grey_le::BoundaryPosition};
use crate::protocol::{Chapter, Procedure, pseudocode::lines, stretch};

lines! { CHIRALITY:
    WAKE = "On waking, send Hello over each diagonal edge";
    CUT = "  treat a dark-blue edge as if nobody were there";
    POSITION = "  take each run of empty ports as a position on a boundary";
    ON_HELLO = "On Hello: our chiralities agree if our ports are 3 apart";
    RELAY = "  if I know both ends of a horizontal edge, tell them whether theirs agree";
    ON_RELAY = "On that news, note it for my horizontal edge";
}

lines! { GREY_LE:
    ID = "On being elected a head, take my port to the next particle as my ID";
    STAY = "  if no tied head has a better port (0, then 3, then 1 or 5), send a meeting message";
    WITHDRAW = "  otherwise withdraw";
    ON_COMPETITION = "On a meeting message, named Competition";
    FORWARD = "  if the other head's has not come, pass it on";
    CROSSED = "  if they crossed on an edge, its right end chooses";
    MET = "  if both are here, choose by my own chirality";
    PASS_VERDICT = "Pass each verdict back towards its head";
    LEAD = "The chosen head becomes the Leader";
    FOLLOW = "The other head becomes a Follower";
    ALONE = "With no edge but dark-blue ones, lead alone";
}

lines! { TREE:
    ROOT = "As the Leader, be the root, and invite my neighbours";
    JOIN_TREE = "On the first Invite, take its sender as my parent, and invite the others";
    LATER_INVITE = "On a later Invite, note that its sender is not my child";
    ON_ECHO = "On Echo, take its sender as a child";
    LABEL = "When all have answered, my label is known";
    ECHO = "  send Echo to my parent";
    DROP = "Once in the tree, drop boundary messages";
}

lines! { EDGES:
    BEGIN = "On a new round, tell my children, and across my dark-blue edges";
    CHOOSE = "  if my East edge is the tour's first that is not compared, choose it";
    HEAR = "Note what the other end has chosen or accepted";
    OFFERS = "Report whether a West edge here or below is chosen";
    ON_ACCEPT = "On the order to accept, tell my children";
    ACCEPT = "  accept the tour's first chosen West edge: it is active";
    REFUSE = "  refuse any other";
    ACTIVE = "Report which edges here or below are active";
}

lines! { LFC:
    LOAD = "Fix my label, and load it into my agents: one for each visit of the tour";
    TAKE = "On a label, hold it: an agent has room for two";
    CREDIT = "On a credit, note that the pre-node has room";
    PASS = "Holding two labels, or if the pre-node holds none, pass one on and return a credit";
    FLUSH = "Drop what comes after the ring has stopped";
}

lines! { COMPARISONS:
    SEEK = "At an active edge, pass labels on until the root's comes";
    SHOW = "Show the label that I hold across the edge";
    KEEP = "Keep the other end's label until mine is shown";
    COMPARE = "Compare the two by letters: P > C > D > active D > E > N";
    WIN = "  if mine is greater, my component has won";
    LOSE = "  if it is smaller, it has lost";
    NEXT = "  if they are equal, pull the next label";
    DRAW = "  if they are equal and the last, it is a draw";
    LOSSES = "Report whether a comparison here or below was lost";
}

lines! { MERGE:
    STOP = "On the order to merge, stop the ring and tell my children";
    DECLINE = "  if we lost here but join elsewhere, say so";
    AWAIT = "Hear whether the loser at my edge joins";
    ADOPT = "  if it does, take it as a child";
    JOINS = "Report whether a loser has joined here or below";
    REMAIN = "A root that has not lost stays the Leader";
    REVERSE = "From a losing root down to the edge, reverse each parent arrow";
    JOIN = "  at the edge, join the winner as a child";
}

lines! { RESTART:
    FINISH = "On the round's end, tell my children, and across my dark-blue edges";
    COMPARED = "  if nothing merged, a drawn edge is now compared";
    RESET = "  after a merge, none of our edges is compared";
    CHANGED = "Hear whether the other end merged: that resets our edge too";
    OPEN = "Report whether an East edge here or below is not compared";
    CALL = "Pass a neighbour's call for a round up to the root";
    AGAIN = "The root starts a round if it has such an edge, or is called";
    SLEEP = "Until then, sleep";
}

pub(in crate::protocol) const LEARNING: Procedure = Procedure::new(
    "chirality",
    "Edges and chirality",
    "Neighbours find out whether their ports run the same way round. Across a dark-blue edge \
     they never can.",
    CHIRALITY,
)
.checked_by(&[
    "chirality-learnt",
    "light-blue-on-one-boundary",
    "two-boundaries-at-most",
]);

pub(in crate::protocol) const KEEPING_ONE: Procedure = Procedure::new(
    "grey-le",
    "GreyLE",
    "The common East leaves one head for each way round. Their messages meet, and one of the \
     two leads the grey component.",
    GREY_LE,
)
.checked_by(&["one-head-each-way", "one-head-wins", "one-grey-root"]);

pub(in crate::protocol) const BUILDING: Procedure = Procedure::new(
    "tree",
    "TreeConstruction",
    "The leader floods its component with a tree. Each particle gets a label, with a letter \
     for each port.",
    TREE,
)
.checked_by(&["labels-match-trees"]);

const ROUND: &[Procedure] = &[
    Procedure::new(
        "edges",
        "CompetitionEdges",
        "In each round a component competes over at most one dark-blue edge to the East and \
         one to the West.",
        EDGES,
    )
    .checked_by(&["internal-edge-alone"]),
    Procedure::new(
        "lfc",
        "LFC: the label forwarding cycle",
        "No particle can hold a whole encoding, so the labels go round the tree's tour and \
         pass the active edge in turn.",
        LFC,
    )
    .checked_by(&["labels-match-trees"]),
    Procedure::new(
        "compare",
        "TreeComparisons",
        "The two ends of an active edge read their trees' encodings to each other. The first \
         letter that differs decides.",
        COMPARISONS,
    )
    .checked_by(&["comparisons-correct"]),
    Procedure::new(
        "merge",
        "MergeComponents",
        "The loser's tree turns round and hangs from the winner's, so the loser's leader \
         steps down.",
        MERGE,
    )
    .checked_by(&["merges-keep-trees"]),
    Procedure::new(
        "restart",
        "RestartCompetition",
        "Rounds repeat until every dark-blue edge has had a draw since the last merge. Then \
         all are inside one component.",
        RESTART,
    )
    .checked_by(&["all-edges-internal", "one-leader"]),
];

pub(super) const OUTLINE: &[Chapter] = &[
    Chapter::new("Learn the neighbours' chirality", "O(1)", &[LEARNING]),
    Chapter::new(
        "Elect heads on the outer boundary",
        "O(n²)",
        &[stretch::PROCEDURE],
    ),
    Chapter::new(
        "Keep one: a leader for each component",
        "O(n)",
        &[KEEPING_ONE],
    ),
    Chapter::new("Build a tree, and label it", "O(n)", &[BUILDING]),
    Chapter::new("Compare trees, merge, repeat", "O(n³)", ROUND),
];

/// The procedures, in the order of the outline.
#[derive(Clone, Copy)]
pub(crate) enum Topic {
    Chirality,
    Stretch,
    GreyLe,
    Tree,
    Edges,
    Lfc,
    Compare,
    Merge,
    Restart,
}

impl State {
    pub(super) fn topic(&self) -> Topic {
        let any =
            |holds: &dyn Fn(&BoundaryPosition) -> bool| self.positions.iter().flatten().any(holds);
        match self.phase {
            Phase::Initial => Topic::Chirality,
            Phase::GreyElection if any(&|position| !position.knows_neighbours(self.chirality)) => {
                Topic::Chirality
            }
            Phase::GreyElection if any(&BoundaryPosition::is_past_stretches) => Topic::GreyLe,
            Phase::GreyElection => Topic::Stretch,
            Phase::TreeConstruction => Topic::Tree,
            Phase::OutgoingEdge | Phase::IncomingEdge => Topic::Edges,
            Phase::TreeComparisons if self.losses().is_some() => Topic::Lfc,
            Phase::TreeComparisons => Topic::Compare,
            Phase::MergeComponents => Topic::Merge,
            Phase::RestartCompetition => Topic::Restart,
        }
    }
}
