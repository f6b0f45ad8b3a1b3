//! The rules as pseudocode. The first four procedures are the paper's.

use crate::protocol::{
    Chapter, Procedure, ProcedureId, common_direction::pseudocode as paper, pseudocode::lines,
    stretch,
};

lines! { COUNTING:
    ADD = "Add up the West ends and the East ends that my children count, each up to 2";
    REPORT = "When all have counted, add my own, and tell my parent";
    DECIDE = "As the root, with the count of my whole component";
    NO_END = "  with no end, lead";
    ONE_END = "  with one end, send Only down the tree";
    ONE_OF_EACH = "  with one of each, test whether they share an edge";
    MORE_ENDS = "  with more, answer Several";
    ONLY = "Pass Only down, and as an East end across my edge";
    BOTH_SIDES = "As a West end, lead once Only has come from my tree and from across";
}

lines! { TESTING:
    WAVE = "Pass a wave down. My share is my part of the way from one end to the other";
    CARRY = "Add each child's carry to my share";
    HALVE = "When all have reported, halve my share, and carry the remainder up";
    AT_ROOT = "As the root, when a wave is back";
    APART = "  with a remainder, the ends are apart: answer Several";
    AGAIN = "  otherwise, while any share is left, send another wave";
    INNER = "With none left, Inner goes down the tree, and the West end leads";
}

lines! { FLOODING:
    FLOOD = "On leading, or on hearing an answer, tell every neighbour and stop";
    IGNORE = "Once I have stopped, ignore all messages";
}

const OWN: [Procedure; 3] = [
    Procedure::new(
        "count",
        "Counting the ends",
        "Each root counts the ends of dark-blue edges in its component. A common East tells an edge's West end from its East end.",
        COUNTING,
    )
    .checked_by(&["right-answer"]),
    Procedure::new(
        "test",
        "One edge, or two?",
        "One West end and one East end may belong to the same edge. The particles add up the steps between them, to see whether they are neighbours.",
        TESTING,
    ),
    Procedure::new("flood", "Telling everyone", "The answer floods all edges, and each particle stops for good.", FLOODING)
        .checked_by(&["all-terminate", "answers-final"]),
];

pub(super) const OUTLINE: &[Chapter] = &[
    Chapter::new(
        "Learn the neighbours' chirality",
        "O(1)",
        &[paper::LEARNING.checked_by(&[])],
    ),
    Chapter::new(
        "Elect a root in each component",
        "O(n²)",
        &[
            stretch::PROCEDURE.checked_by(&[]),
            paper::KEEPING_ONE.checked_by(&[]),
        ],
    ),
    Chapter::new("Build a tree", "O(n)", &[paper::BUILDING.checked_by(&[])]),
    Chapter::new("Count the dark-blue edges", "O(n²)", &[OWN[0], OWN[1]]),
    Chapter::new("Tell everyone", "O(n)", &[OWN[2]]),
];

/// The procedures that come after the paper's.
#[derive(Clone, Copy)]
pub(crate) enum Topic {
    Count = 4,
    Test,
    Flood,
}

impl From<Topic> for ProcedureId {
    fn from(topic: Topic) -> Self {
        Self(topic as usize)
    }
}
