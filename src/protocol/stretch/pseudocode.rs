//! The stretch election as pseudocode.

use crate::protocol::{Procedure, pseudocode::lines};

lines! { LINES:
    CLAIM = "As a head with a positive count, claim the next stretch";
    ON_CLAIM = "On a claim, as a head";
    YIELD = "  if weaker, and the sum is at most 6, be absorbed";
    DECLINE = "  otherwise decline";
    ON_REPLY = "On a reply, as a head";
    GROW = "  add an absorbed stretch's count to mine";
    COMPARE = "  between equal counts, compare the words of turns";
    ELECTED = "  once equal stretches in a row count 6, a full turn, be elected";
    SLEEP = "  if declined, sleep until the next stretch changes";
    READ = "Help a comparison to its next turn, one a trip";
    PASS = "Pass any other message along its boundary";
}

pub(crate) const PROCEDURE: Procedure = Procedure::new(
    "stretch",
    "The stretch election",
    "A stretch is a piece of a boundary. Its head counts its turns. Stronger stretches absorb \
     weaker ones, until those left are all alike.",
    LINES,
)
.checked_by(&["stay-on-boundary", "symmetric-heads"]);
