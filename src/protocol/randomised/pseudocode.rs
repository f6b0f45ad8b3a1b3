//! The randomised election as pseudocode.

use crate::protocol::{Chapter, Procedure, pseudocode::lines};

lines! { SOLITUDE:
    WAKE = "On waking, be a candidate on each of my boundaries";
    ALONE = "  with no neighbour, lead";
    PROBE = "As a candidate, send a probe to the next candidate";
    RELAY = "As a relay, pass it on, add my turn, and note the step that it takes";
    ANSWER = "As the next candidate, send it back";
    HOLD = "  but first end my round, if its coin has come";
    HALVE = "On its way back, halve the noted steps, with a carry";
    AGAIN = "At home with no remainder, probe again until all is zero";
    LEAD = "  then the next candidate is me: if the turns add up to 6, lead";
    HOLE = "  if to −6, this is a hole: stop";
}

lines! { COINS:
    TOSS = "If I am not alone, toss a coin and send it to the next candidate";
    PASS = "As a relay, pass a coin on";
    COIN = "Keep the coin of the candidate before me";
    WITHDRAW = "With both coins: if mine is heads and that one tails, become a relay";
    STAY = "  otherwise begin another round";
}

const TESTING: Procedure = Procedure::new(
    "solitude",
    "Am I alone?",
    "Every place on a boundary starts as a candidate. Each sends a probe to the next, to \
     learn whether it is the only one left.",
    SOLITUDE,
)
.checked_by(&["alone-is-true", "one-leader"]);

const TOSSING: Procedure = Procedure::new(
    "coins",
    "Coins",
    "A candidate that is not alone tosses a coin. Heads after tails withdraws, so two in a \
     row never both do.",
    COINS,
)
.checked_by(&["candidate-remains"]);

pub(super) const OUTLINE: &[Chapter] = &[Chapter::new(
    "Thin the candidates out with coins",
    "about n log n",
    &[TESTING, TOSSING],
)];
