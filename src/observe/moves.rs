//! What is checked and told of the moves of every protocol.

use super::{Check, Remark, witness::Witness};
use crate::{
    engine::{MovingWorld, Outcome, Record, World},
    protocol::MovingRules,
};

pub(crate) const LEGAL: Check = Check::always(
    "legal-moves",
    "No particle tries a move that cannot be made.",
);
pub(super) const CONNECTED: Check = Check::always("stay-connected", "No move splits the system.");

pub(super) fn check<R: MovingRules>(
    world: &MovingWorld<R>,
    record: &Record<R>,
    witness: &mut Witness,
) {
    let (particle, cell) = (Some(record.particle), world.head(record.particle));
    if let Outcome::Refused(why) = record.outcome {
        witness.fail(LEGAL, particle, format!("{cell} {why}"));
    }
    let Some(left) = record.vacated().filter(|_| !witness.has_failed(CONNECTED)) else {
        return;
    };
    let is_whole = match record.is_alone {
        true => left.leaves_joined(|cell| world.cells().at(cell).is_some()),
        // Where several cells were left at once, looking round each would not show a cut through
        // two of them.
        false => world.cells().shape().parts().len() == 1,
    };
    if !is_whole {
        witness.fail(
            CONNECTED,
            particle,
            format!("the system falls apart as {left} is left empty"),
        );
    }
}

/// Explains the first move of each kind.
pub(super) fn tell<R: MovingRules>(
    world: &MovingWorld<R>,
    record: &Record<R>,
    witness: &mut Witness,
) {
    let mut moves = record.moves();
    let Some(first) = moves.next() else { return };
    let still =
        |text: &str| Remark::at_step(text).within(world.rules().procedure(&first.states[1]));
    match moves.next() {
        Some(taker) => witness.tell("handover", || {
            let text = "A handover: one particle contracts just as another expands into the cell \
                 that it leaves, so no gap opens.";
            still(text)
                .marking(first.particle, "contracts")
                .marking(taker.particle, "expands")
        }),
        None if first.places[1].tail.is_some() => witness.tell("expansion", || {
            let text = "A step begins with an expansion. The particle holds two cells: its head \
                 in the new one, and its tail in the old.";
            still(text).marking(first.particle, "head cell")
        }),
        None => witness.tell("contraction", || {
            still(match first.places[0].head == first.places[1].head {
                true => {
                    "It completes a step by contracting into its head, which frees the \
                     cell of its tail."
                }
                false => "It takes a step back by contracting into its tail cell.",
            })
            .marking(first.particle, "contracts")
        }),
    }
}
