//! What is watched in every moving protocol: its moves, its roles and its way through the outline.

use crate::{
    engine::moving::{Deed, MovingWorld, Outcome},
    observe::{
        Beat, Check, Detail, EventKind,
        check::{POSSIBLE, QUEUE_LIMIT, QUEUES},
        witness::Witness,
    },
    protocol::{MovingProtocol, ProcedureId, Role},
};

pub(in crate::observe) const LEGAL: Check =
    Check::always("legal-moves", "No particle tries a move that cannot be made.");
pub(in crate::observe) const CONNECTED: Check = Check::always("stay-connected", "No move splits the system.");

/// `is_alone` says that no other particle acted at the same time.
pub(super) fn check<P: MovingProtocol>(world: &MovingWorld<P>, deed: &Deed<P>, is_alone: bool, witness: &mut Witness) {
    let (particle, cell) = (Some(deed.particle), world.head(deed.particle));
    if let Outcome::Refused(why) = deed.outcome {
        witness.fail(LEGAL, particle, format!("{cell} {why}"));
    }
    if let Some(what) = deed.impossible {
        witness.fail(POSSIBLE, particle, format!("{cell} {what}"));
    }
    if world.counters().longest_queue > QUEUE_LIMIT && !witness.has_failed(QUEUES) {
        witness.fail(QUEUES, particle, format!("{} messages wait at one port", world.counters().longest_queue));
    }
    let Some(left) = deed.vacated().filter(|_| !witness.has_failed(CONNECTED)) else { return };
    let is_whole = match is_alone {
        true => left.leaves_joined(|cell| world.positions().at(cell).is_some()),
        // Where several cells were left at once, looking round each would not show a cut through two of them.
        false => world.positions().shape().parts().len() == 1,
    };
    if !is_whole {
        witness.fail(CONNECTED, particle, format!("the system falls apart as {left} is left empty"));
    }
}

/// `begun` counts the procedures that some particle has come to.
pub(super) fn follow<P: MovingProtocol>(deed: &Deed<P>, begun: &mut usize, details: &[Detail], witness: &mut Witness) {
    let outline = &witness.description.outline;
    let reached =
        deed.changes.iter().map(|change| P::procedure(&change.states[1])).fold(0, usize::max).saturating_add(1);
    if reached > *begun {
        for (id, ..) in outline.procedures().take(reached).skip(*begun) {
            witness.tell_gist(id, details.get(id.0).copied());
        }
        *begun = reached;
    }
    for change in deed.changes.iter().filter(|change| change.states[0] != change.states[1]) {
        let chapter = outline.get(ProcedureId(P::procedure(&change.states[1]))).map_or(0, |listing| listing.chapter);
        while witness.findings.stage_of(change.particle) < chapter {
            witness.advance_stage(change.particle);
        }
        let (kind, words) = match change.states.each_ref().map(P::role) {
            [before, after] if before == after => continue,
            [_, Role::Leader] => (EventKind::Leader, "becomes a leader"),
            [_, Role::Withdrawn] => (EventKind::Withdrawal, "withdraws"),
            [_, Role::Retired] => (EventKind::Retirement, "is in place, and retires"),
            _ => continue,
        };
        witness.event(kind, Some(change.particle), || format!("{} {words}.", change.places[1].head));
    }
}

/// Explains the first move of each kind.
pub(super) fn tell_of_moves<P: MovingProtocol>(deed: &Deed<P>, witness: &mut Witness) {
    let mut moves = deed.moves();
    let Some(first) = moves.next() else { return };
    let still = |text: &str| Beat::still(text).within(ProcedureId(P::procedure(&first.states[1])));
    match moves.next() {
        Some(taker) => witness.tell("handover", || {
            let text = "A handover: one particle contracts just as another expands into the cell that it leaves, so no gap opens.";
            still(text).marking(first.particle, "contracts").marking(taker.particle, "expands")
        }),
        None if first.places[1].tail.is_some() => witness.tell("expansion", || {
            let text = "A step begins with an expansion. The particle holds two cells: its head in the new one, and its tail in the old.";
            still(text).marking(first.particle, "head")
        }),
        None => witness.tell("contraction", || {
            still(match first.places[0].head == first.places[1].head {
                true => "It completes a step by contracting into its head, which frees the cell of its tail.",
                false => "It takes a step back by contracting into its tail.",
            })
            .marking(first.particle, "contracts")
        }),
    }
}
