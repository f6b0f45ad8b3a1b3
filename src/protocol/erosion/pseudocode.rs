//! Erosion as pseudocode.

use crate::protocol::{Chapter, Procedure, pseudocode::lines};

lines! { LINES:
    NEWS = "Note who says that I cover it, and who is gone";
    GO = "When told to withdraw, do so, and tell the candidates round me";
    LOOK = "As a candidate, look at the candidates round me";
    OFFER = "  tell one that touches all the others that it covers me";
    WAIT = "  while such a one may be dismissing me, wait";
    LEAD = "  if all of them and I cover each other, lead";
    DISMISS = "  tell one that I cover, and that does not cover me, to withdraw";
    IGNORE = "Once I have decided, ignore the news";
}

const ERODING: Procedure = Procedure::new(
    "erosion",
    "Erosion",
    "Every particle starts as a candidate. Those at corners withdraw, which never splits the \
     rest, so the shape wears away to its middle.",
    LINES,
)
.checked_by(&["candidates-connected", "adjacent-leaders"]);

pub(super) const OUTLINE: &[Chapter] = &[Chapter::new("Wear the corners away", "O(n)", &[ERODING])];
