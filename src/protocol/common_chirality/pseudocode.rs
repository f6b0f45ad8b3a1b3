//! The election of Bazzi and Briones as pseudocode.

use crate::protocol::{Chapter, Procedure, pseudocode::lines, stretch};

lines! { POSITIONS:
    WAKE = "On waking, take each run of empty ports as a place on a boundary";
    ALONE = "  with no neighbour, lead alone";
}

lines! { ENDING:
    CALL = "On being elected one of k heads, send a roll call round the boundary";
    PASS = "Pass a roll call on";
    ANSWER = "  as a head, learn from it that I am elected";
    HOME = "When my roll call is home, every head knows";
    FLOOD = "Then, or on Terminate, tell every neighbour and stop";
    IGNORE = "Once I have stopped, ignore all messages";
}

pub(in crate::protocol) const FINDING: Procedure = Procedure::new(
    "positions",
    "Boundaries",
    "All particles turn the same way, so each can tell from its own ports which way its \
     boundaries run.",
    POSITIONS,
);

const TELLING: Procedure = Procedure::new(
    "termination",
    "Termination",
    "With no common East, nothing can choose among equal heads. They all lead, and tell \
     everyone that it is over.",
    ENDING,
)
.checked_by(&["all-terminate"]);

pub(super) const OUTLINE: &[Chapter] = &[
    Chapter::new("Find the boundaries", "O(1)", &[FINDING]),
    Chapter::new(
        "Elect heads on the outer boundary",
        "O(n²)",
        &[stretch::PROCEDURE],
    ),
    Chapter::new("Tell everyone", "O(n)", &[TELLING]),
];
