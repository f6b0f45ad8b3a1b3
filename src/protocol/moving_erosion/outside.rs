//! Finding the outside. The stretch election runs as in `common-chirality`; only on the outer
//! boundary does it end, and its roll call then passes every position there before anybody moves.

use super::{Elects, Standing, State, pseudocode as line};
use crate::{
    grid::PortSet,
    protocol::{
        FlawKind, Turn,
        common_chirality::{CommonChirality, Message},
    },
};

pub(crate) const HOLES_OUTSIDE: FlawKind = FlawKind {
    name: "holes-outside",
    meaning: "Holes count as outside",
};

pub(super) fn search<P: Elects>(me: &mut State, flaw: Option<FlawKind>, turn: &mut Turn<P>) {
    let mail = turn.take_mail();
    let messages = turn.run_still(&CommonChirality, &mut me.boundary, &mail);
    for call in mail
        .iter()
        .filter(|received| matches!(received.message, Message::RollCall { .. }))
    {
        turn.ran(line::MARK);
        let position = me
            .boundary
            .positions
            .iter()
            .flatten()
            .filter(|position| position.gap.before == call.port);
        me.outside = me
            .outside
            .iter()
            .chain(position.flat_map(|position| position.gap.ports().iter()))
            .collect();
    }
    if turn.occupied().is_empty() {
        me.outside = PortSet::ALL;
    }
    if me.boundary.terminated {
        // The neighbours read that it has begun. A message could be overtaken by a particle that
        // has crossed a hole.
        return begin(me, flaw, turn);
    }
    for (port, message) in messages {
        turn.send(port, message);
    }
}

pub(super) fn begin<P: Elects>(me: &mut State, flaw: Option<FlawKind>, turn: &mut Turn<P>) {
    turn.ran(line::LEARN);
    // What still waits belongs to an election that is over.
    turn.take_mail();
    let open = if flaw == Some(HOLES_OUTSIDE) {
        turn.occupied()
    } else {
        PortSet::ALL - me.outside
    };
    *me = State {
        standing: Standing::Eroding { open },
        ..State::default()
    };
}
