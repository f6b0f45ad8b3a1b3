//! Compression, after Cannon, Daymude, Randall and Richa. Particles step at random, and favour
//! steps that gain neighbours. They need no leader, no chirality and no memory of their own, and
//! they never stop.

use std::convert::Infallible;

use super::{
    Assumptions, Chapter, FlawKind, Goal, Half, Move, MovingProtocol, Parameter, Powers, Procedure,
    Sentence, Sight, Turn, pseudocode::lines,
};
use crate::grid::Port;

pub(crate) const FIVE_NEIGHBOURS: FlawKind = FlawKind {
    name: "five-neighbours",
    meaning: "A particle may step away from five neighbours",
};

pub(crate) const HEADS_COUNT: FlawKind = FlawKind {
    name: "heads-count",
    meaning: "An expanded neighbour's head cell counts as if it were there to stay",
};

/// The paper's λ: how many times likelier a shape is for each edge more that it has.
pub(crate) const BIAS: Parameter = Parameter {
    name: "bias",
    symbol: "λ",
    placeholder: "LAMBDA",
    meaning: "how strongly a particle favours more neighbours",
    default: 4.0,
    range: 0.01..=100.0,
    slider: 0.5..=8.0,
};

#[derive(Clone, Copy)]
pub(crate) struct Compression {
    pub(crate) bias: f64,
    pub(crate) flaw: Option<FlawKind>,
}

#[derive(Clone, Copy)]
pub(crate) enum Action {
    Try,
    /// With the port of its tail.
    Finish(Port),
}

lines! { LINES:
    PICK = "Contracted, pick a port at random";
    EXPAND = "  if that cell is free and no neighbour is expanded, expand into it";
    COUNT = "Expanded, count my neighbours at each half; the head cell of an expanded one does not count";
    FORBID = "  if going on could split the system or make a hole, go back";
    GO = "  go on with probability λ to the power of the neighbours gained";
    STAY = "  otherwise go back";
}

const STEPPING: Procedure = Procedure::new(
    "compression",
    "Compression",
    "Each particle tries steps at random. One that gains neighbours is taken; each neighbour \
     lost makes a step λ times less likely.",
    LINES,
)
.checked_by(&[
    "tails-connected",
    "no-new-hole",
    "stay-connected",
    "legal-moves",
]);

/// The eight cells round an expanded particle, and which are held. Both halves touch the first and
/// the fifth, the head alone the three between, and the tail alone the last three.
struct Ring([bool; 8]);

impl Ring {
    fn at_head(&self) -> usize {
        self.0[..5].iter().filter(|&&held| held).count()
    }

    fn at_tail(&self) -> usize {
        self.0[4..]
            .iter()
            .chain(&self.0[..1])
            .filter(|&&held| held)
            .count()
    }

    /// The paper's Property 1 or its Property 2.
    fn stays_joined(&self) -> bool {
        let [one, a, b, c, other, d, e, f] = self.0;
        if one || other {
            // Each held cell of a side has a chain of held ones to a shared cell.
            let is_tied = |from: bool, [x, y, z]: [bool; 3], to: bool| {
                let (forwards, backwards) = (
                    [from && x, from && x && y, from && x && y && z],
                    [to && z && y && x, to && z && y, to && z],
                );
                (0..3).all(|place| ![x, y, z][place] || forwards[place] || backwards[place])
            };
            is_tied(one, [a, b, c], other) && is_tied(other, [d, e, f], one)
        } else {
            [[a, b, c], [d, e, f]]
                .iter()
                .all(|side| !matches!(side, [false, false, false] | [true, false, true]))
        }
    }
}

impl Compression {
    fn ring(self, tail: Port, sight: &Sight<Self>) -> Ring {
        let sides = [1, 2, 3, 4, 5]
            .map(|steps| (Half::Head, steps))
            .into_iter()
            .chain([-1, 0, 1].map(|steps| (Half::Tail, steps)));
        let mut ring = Ring([false; 8]);
        for (held, (half, steps)) in ring.0.iter_mut().zip(sides) {
            // An expanded neighbour may yet go back, so it counts as where it came from.
            *held = sight.beside(half, tail.plus(steps)).is_some_and(|other| {
                other.tail.is_none() || other.half == Half::Tail || self.flaw == Some(HEADS_COUNT)
            });
        }
        ring
    }

    /// By multiplying, which gives the same result on every machine; `powi` need not.
    fn odds(self, gained: isize) -> f64 {
        let power: f64 = std::iter::repeat_n(self.bias, gained.unsigned_abs()).product();
        if gained < 0 { 1.0 / power } else { power }
    }
}

impl MovingProtocol for Compression {
    type State = ();
    type Action = Action;
    type Message = Infallible;

    const ASSUMES: Assumptions = Assumptions {
        common_direction: false,
        common_chirality: false,
        no_holes: false,
    };
    const POWERS: Powers = Powers::NONE
        .with_memory()
        .with_movement()
        .with_coins()
        .one_at_a_time();
    const GOAL: Goal = Goal::Endless;
    const OUTLINE: &'static [Chapter] = &[Chapter::new(
        "Step at random, and favour company",
        "no end",
        &[STEPPING],
    )];
    const SOURCE: &'static str = "The chain of Cannon, Daymude, Randall and Richa, reconstructed from their \
         abstracts and from AmoebotSim. Ours: it drops their flag against crowding, since \
         here a whole action is atomic.";

    fn guard(&self, (): &(), sight: &Sight<Self>) -> Option<Action> {
        Some(sight.tail().map_or(Action::Try, Action::Finish))
    }

    fn act(&self, action: Action, (): &mut (), turn: &mut Turn<Self>) {
        let Action::Finish(tail) = action else {
            turn.ran(PICK);
            let port = turn.random_port();
            if turn.is_free(port)
                && turn
                    .neighbours(Half::Head)
                    .all(|(_, other)| other.tail.is_none())
            {
                turn.ran(EXPAND);
                turn.make(Move::Expand(port));
            }
            return;
        };
        turn.ran(COUNT);
        let ring = self.ring(tail, turn);
        let leaves_hole = ring.at_tail() == 5 && self.flaw != Some(FIVE_NEIGHBOURS);
        let (line, kept) = if leaves_hole || !ring.stays_joined() {
            (FORBID, Half::Tail)
        } else if turn.chance(self.odds(ring.at_head() as isize - ring.at_tail() as isize)) {
            (GO, Half::Head)
        } else {
            (STAY, Half::Tail)
        };
        turn.ran(line);
        turn.make(Move::Contract(kept));
    }

    fn explain(action: Action) -> Sentence {
        let predicate = match action {
            Action::Try => "picks a direction at random, and expands that way if it can",
            Action::Finish(_) => "counts its neighbours, and goes on or back",
        };
        Sentence {
            predicate,
            procedure: "Compression",
        }
    }

    fn task(&self) -> &'static str {
        "huddle together"
    }
}
