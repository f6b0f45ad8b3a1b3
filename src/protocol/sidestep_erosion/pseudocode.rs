//! The rules as pseudocode.

use crate::protocol::{
    Chapter, Procedure, ProcedureId, common_chirality::pseudocode as boundary,
    moving_erosion::pseudocode as erosion, pseudocode::lines, stretch,
};

lines! { SIDESTEPS:
    RECORD = "First note my neighbours, not counting those that have only stepped aside";
    STEP_ASIDE = "For each bridge, an edge with no common neighbour, expand into the next cell";
    COMPARE = "  see whether its ports for my two cells run as mine do, and step back";
}

pub(super) const BOTH_WAYS: &str =
    "Run the election both ways round; a message names the side of its empty cell";
pub(super) const ASK: &str = "  clear my pointer, and note in the pushed particle where I will be";
pub(super) const AIM: &str = "Having been pushed, first point the pusher at me, by its own port";

const STEPPING: Procedure = Procedure::new(
    "sidestep",
    "Sidesteps",
    "A bridge is an edge with no common neighbour, so its ends cannot compare their chiralities. Each steps aside once, and sees which way the other turns.",
    SIDESTEPS,
)
.checked_by(&["bridges-true"]);

const FINDING: Procedure = Procedure::new(
    "positions",
    "Boundaries",
    "Now a message can keep to its boundary. Nobody has agreed on a way round, so the election runs both ways.",
    &[BOTH_WAYS, boundary::WAKE, boundary::ALONE],
);

const ERODING: Procedure = Procedure {
    lines: &[
        erosion::LOOK,
        erosion::LEAD,
        erosion::CLOSE,
        erosion::ADVANCE,
        erosion::FOLLOW,
        erosion::PUSH,
        ASK,
        AIM,
        erosion::CONTRACT,
    ],
    gist: "Think of the holes as filled. Particles on the rim give up their cells. They act one at a time, so even two that are alike cannot give up together.",
    ..erosion::ERODING
};

pub(super) const OUTLINE: &[Chapter] = &[
    Chapter::new("Learn the neighbours' chirality", "O(1)", &[STEPPING]),
    Chapter::new(
        "Find the outer boundary",
        "O(n²)",
        &[
            FINDING,
            stretch::PROCEDURE.checked_by(&[]),
            erosion::MARKING,
        ],
    ),
    Chapter::new("Erode, and walk across holes", "about n", &[ERODING]),
];

#[derive(Clone, Copy)]
pub(crate) enum Topic {
    Sidesteps,
    Erosion = 4,
}

impl From<Topic> for ProcedureId {
    fn from(topic: Topic) -> Self {
        Self(topic as usize)
    }
}
