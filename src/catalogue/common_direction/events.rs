//! The milestones of the paper's election, and the corners of it that a test has to reach.

use crate::{
    catalogue::stretches::{HEAD_ELECTED, SYMMETRIES},
    observe::{EventKind, RareCase, Sign},
};

/// A particle alone leads, has its tree and begins a round all at once, and the first is the
/// greatest news.
pub(crate) const GREY_LEADER: EventKind =
    EventKind::new("GreyLeader", "Grey leader", Sign::GoldDisc, 25).within("Procedure GreyLE");
pub(crate) const TREE_DONE: EventKind =
    EventKind::new("TreeDone", "Tree done", Sign::ArrowUp, 15).within("Procedure TreeConstruction");
/// The first particle has begun a round.
pub(crate) const ROUND: EventKind =
    EventKind::new("Round", "Round begins", Sign::Bar, 20).within("Procedure CompetitionEdges");
pub(crate) const DRAW: EventKind = EventKind::new("Draw", "Comparison drawn", Sign::Equals, 30)
    .within("Procedure TreeComparisons");
/// Its particle is the winner's end of the edge.
pub(crate) const WIN: EventKind = EventKind::new("Win", "Comparison won", Sign::ArrowRight, 35)
    .within("Procedure TreeComparisons");
/// The leader of a tree that has lost has taken a parent.
pub(crate) const STEP_DOWN: EventKind =
    EventKind::new("StepDown", "Leader steps down", Sign::FaintDisc, 40)
        .within("Procedure MergeComponents");
pub(crate) const MERGE: EventKind =
    EventKind::new("Merge", "Merge", Sign::JoinHexagon, 45).within("Procedure MergeComponents");

pub(super) const ALL: &[EventKind] = &[
    HEAD_ELECTED,
    GREY_LEADER,
    TREE_DONE,
    ROUND,
    DRAW,
    WIN,
    STEP_DOWN,
    MERGE,
];

pub(super) const ONE_POSITION_AS_BOTH_HEADS: RareCase = RareCase("one-position-as-both-heads");
pub(super) const INTERNAL_EDGE: RareCase = RareCase("internal-dark-blue-edge");
pub(super) const DOUBLE_LOSS: RareCase = RareCase("double-loss");
pub(super) const CHAIN_OF_MERGES: RareCase = RareCase("chain-of-merges");
pub(super) const DRAW_AND_MERGE: RareCase = RareCase("draw-and-merge-in-one-round");

pub(super) fn rare_cases() -> Vec<RareCase> {
    let own = [
        ONE_POSITION_AS_BOTH_HEADS,
        INTERNAL_EDGE,
        DOUBLE_LOSS,
        CHAIN_OF_MERGES,
        DRAW_AND_MERGE,
    ];
    SYMMETRIES
        .map(|(_, case)| case)
        .into_iter()
        .chain(own)
        .collect()
}
