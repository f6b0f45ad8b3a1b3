//! Moving erosion as pseudocode.

use crate::protocol::{
    Chapter, Procedure, common_chirality::pseudocode as boundary, pseudocode::lines, stretch,
};

pub(super) const MARK: &str =
    "Wherever a roll call passes, note that my empty cells there are outside";
pub(super) const LEARN: &str =
    "Then, or when a neighbour has begun, begin: all but the outside is open";

lines! { LINES:
    LOOK = "Undecided, and once my neighbours have begun, look at the open cells round me";
    LEAD = "  if there is none, lead";
    CLOSE = "  if they are one arc of at most 3, close my cell and tell my neighbours";
    ADVANCE = "    if one of them is empty, expand into it";
    FOLLOW = "    otherwise follow whoever is on one of them";
    PUSH = "As a follower that points at a tail cell, push into it";
    CONTRACT = "Expanded, contract unless a follower points at my tail cell";
}

pub(in crate::protocol) const MARKING: Procedure = Procedure::new(
    "outside",
    "The roll call",
    "Only the outer boundary can elect a head. Its roll call goes right round, and so tells \
     the outside from the holes.",
    &[
        boundary::CALL,
        boundary::PASS,
        boundary::ANSWER,
        MARK,
        boundary::HOME,
        LEARN,
    ],
);

pub(in crate::protocol) const ERODING: Procedure = Procedure::new(
    "erosion",
    "Erosion",
    "The open cells are the shape with its holes filled in. Particles on their rim close them \
     one by one, as in plain erosion.",
    LINES,
)
.checked_by(&[
    "flags-true",
    "rim-held",
    "stay-connected",
    "legal-moves",
    "one-leader",
]);

pub(in crate::protocol) const FINDING: Chapter = Chapter::new(
    "Find the outer boundary",
    "O(n²)",
    &[
        boundary::FINDING,
        stretch::PROCEDURE.checked_by(&[]),
        MARKING,
    ],
);
pub(in crate::protocol) const ELECTING: Chapter =
    Chapter::new("Erode, and walk across holes", "about n", &[ERODING]);
