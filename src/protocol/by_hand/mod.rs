//! No algorithm at all: a particle makes the move that it has been told to, and nothing else.

use std::{
    convert::Infallible,
    hash::{Hash, Hasher},
};

use super::{
    Assumptions, Chapter, Goal, Half, Move, MovingProtocol, Powers, Procedure, Sentence, Sight,
    Turn, pseudocode::lines,
};

#[derive(Clone, Copy)]
pub(crate) struct ByHand;

/// The move that a particle is to make in the next step.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Order(pub(crate) Option<Move>);

/// It belongs to the future, so the digest of a moment leaves it out.
impl Hash for Order {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

lines! { LINES:
    EXPAND = "If contracted, expand into a free cell beside me";
    PUSH = "  or push: take a half of an expanded neighbour";
    CONTRACT = "If expanded, contract into my head cell or my tail cell";
    PULL = "  or pull a contracted neighbour into one half";
}

const MOVING: Procedure = Procedure::new(
    "move",
    "By hand",
    "A particle holds one cell or two, and no cell is shared. It moves by expanding and then contracting.",
    LINES,
)
.checked_by(&["stay-connected"]);

impl MovingProtocol for ByHand {
    type State = Order;
    type Action = Move;
    type Message = Infallible;

    const ASSUMES: Assumptions = Assumptions {
        common_direction: false,
        common_chirality: false,
        no_holes: false,
    };
    const POWERS: Powers = Powers::NONE.with_movement();
    const GOAL: Goal = Goal::Silence;
    const OUTLINE: &'static [Chapter] = &[Chapter::new("The four moves", "", &[MOVING])];
    const SOURCE: &'static str =
        "The moves of the canonical Amoebot model of Daymude, Richa and Scheideler.";

    fn guard(&self, me: &Order, _: &Sight<Self>) -> Option<Move> {
        me.0
    }

    fn act(&self, movement: Move, me: &mut Order, turn: &mut Turn<Self>) {
        turn.ran(match movement {
            Move::Expand(_) => EXPAND,
            Move::Push(_) => PUSH,
            Move::Contract(_) => CONTRACT,
            Move::Pull(..) => PULL,
        });
        turn.make(movement);
        *me = Order(None);
    }

    fn explain(movement: Move) -> Sentence {
        let (procedure, predicate) = match movement {
            Move::Expand(_) => (
                "Expansion",
                "expands into a free cell. It now holds two: the new one is its head cell, and the old one its tail cell",
            ),
            Move::Contract(Half::Head) => (
                "Contraction",
                "contracts into its head cell, and frees its tail cell. It has moved by one cell",
            ),
            Move::Contract(Half::Tail) => (
                "Contraction",
                "contracts into its tail cell, and frees its head cell. It is back where it was",
            ),
            Move::Push(_) => (
                "Handover: a push",
                "pushes an expanded neighbour: it expands into one of that neighbour's cells, just as the neighbour contracts out of it",
            ),
            Move::Pull(..) => (
                "Handover: a pull",
                "pulls a contracted neighbour: it contracts out of a cell, just as the neighbour expands into it",
            ),
        };
        Sentence {
            predicate,
            procedure,
        }
    }

    fn task(&self) -> &'static str {
        "move as they are told"
    }
}
