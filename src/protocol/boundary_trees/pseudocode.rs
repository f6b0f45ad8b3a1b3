//! The rules as pseudocode.

use crate::protocol::{
    Chapter, Procedure, ProcedureId, common_chirality::pseudocode as boundary,
    common_direction::pseudocode as paper, pseudocode::lines, stretch,
};

pub(super) const SOLE: &str = "  if I hold all the heads myself, lead at once";
pub(super) const ROOT: &str =
    "As a head, when my roll call is home or an Invite comes, be a root and invite";
pub(super) const LOAD: &str = "When all have answered, load my label into my agents, and send Echo";

lines! { COLUMNS:
    READ = "As a head, put my tree's next label into slot 0, or End after the last";
    ARRIVAL = "Put what the head behind me shows into the next slot";
    SHOW = "Show each slot but the last to the head ahead, in order";
    RELAY = "Pass what is not for me along the boundary";
    JUDGE = "With all slots full, read round from each living slot; only the greatest live on";
}

lines! { ENDING:
    STOP = "Stop when one slot lives, or when all trees have ended";
    CALL = "  if my own slot lives, I have won: send a last call round";
    HOME = "When my last call is home, every head has decided";
    FLOOD = "Then, or on Terminate, tell every neighbour and stop";
    IGNORE = "Once I have stopped, ignore all messages";
}

const CALLING: Procedure = Procedure::new(
    "roll-call",
    "The roll call",
    "Each elected head sends a call round the outer boundary. When one is home, all the heads know that they are tied.",
    &[
        boundary::CALL,
        boundary::PASS,
        boundary::ANSWER,
        boundary::HOME,
        SOLE,
    ],
);

const GROWING: Procedure = Procedure::new(
    "trees",
    "A tree from each head",
    "The outline cannot tell the heads apart, but the inside may. Each head grows a tree inwards, until the trees meet each other and the holes.",
    &[
        ROOT,
        paper::JOIN_TREE,
        paper::LATER_INVITE,
        paper::ON_ECHO,
        LOAD,
        paper::DROP,
        paper::TAKE,
        paper::CREDIT,
        paper::PASS,
    ],
);

const COMPARING: Procedure = Procedure::new(
    "columns",
    "Comparing all trees at once",
    "A label says what lies at each of a particle's ports. Each head reads its tree a label at a time, and shows it to all the other heads.",
    COLUMNS,
)
.checked_by(&["trees-decide"]);

const TELLING: Procedure = Procedure::new(
    "termination",
    "Termination",
    "The heads that are left lead. They wait until all the heads have decided, and then tell everyone.",
    ENDING,
)
.checked_by(&["leaders-symmetric", "all-terminate", "answers-final"]);

pub(super) const OUTLINE: &[Chapter] = &[
    Chapter::new("Find the boundaries", "O(1)", &[boundary::FINDING]),
    Chapter::new(
        "Elect heads on the outer boundary",
        "O(n²)",
        &[stretch::PROCEDURE.checked_by(&[]), CALLING],
    ),
    Chapter::new("Grow a tree from each head", "O(n)", &[GROWING]),
    Chapter::new("Compare the trees", "O(n²)", &[COMPARING]),
    Chapter::new("Tell everyone", "O(n)", &[TELLING]),
];

/// The procedures that come after those of `common-chirality`.
#[derive(Clone, Copy)]
pub(crate) enum Topic {
    RollCall = 2,
    Trees,
    Columns,
    Ending,
}

impl From<Topic> for ProcedureId {
    fn from(topic: Topic) -> Self {
        Self(topic as usize)
    }
}
