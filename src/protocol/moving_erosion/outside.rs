//! Finding the outside. The stretch election runs as in `common-chirality`; only on the outer
//! boundary does it end, and its roll call then passes every position there before anybody moves.

use super::{Elects, Standing, State, pseudocode as line};
use crate::{
    grid::{Gap, Port, PortSet},
    protocol::{
        FlawKind, Protocol, Received, Turn,
        common_chirality::{self, CommonChirality, Message},
    },
};

pub(crate) const HOLES_OUTSIDE: FlawKind = FlawKind {
    name: "holes-outside",
    meaning: "Holes count as outside",
};

/// One activation of one boundary election. Gives the ports that it has found to be outside, and
/// what it would send.
pub(in crate::protocol) fn take_part<P: Elects>(
    boundary: &mut common_chirality::State,
    occupied: PortSet,
    mail: &[Received<Message>],
    turn: &mut Turn<P>,
) -> (PortSet, Vec<(Port, Message)>) {
    let messages = turn
        .run_part(|out| CommonChirality.activate(boundary, occupied, mail.iter().copied(), out));
    let is_called = |gap: &Gap| {
        mail.iter()
            .any(|call| matches!(call.message, Message::RollCall { .. }) && call.port == gap.before)
    };
    let outside: PortSet = boundary
        .positions
        .iter()
        .flatten()
        .map(|position| position.gap)
        .filter(is_called)
        .flat_map(|gap| gap.ports().iter())
        .collect();
    if !outside.is_empty() {
        turn.ran(line::MARK);
    }
    (
        if occupied.is_empty() {
            PortSet::ALL
        } else {
            outside
        },
        messages,
    )
}

impl State {
    pub(in crate::protocol) fn mark_outside(&mut self, ports: impl Iterator<Item = Port>) {
        self.outside = self.outside.iter().chain(ports).collect();
    }
}

pub(super) fn search<P: Elects<Message = Message>>(
    me: &mut State,
    flaw: Option<FlawKind>,
    turn: &mut Turn<P>,
) {
    let mail = turn.take_mail();
    let (outside, messages) = take_part(&mut me.boundary, turn.occupied(), &mail, turn);
    me.mark_outside(outside.iter());
    if me.boundary.terminated {
        // The neighbours read that it has begun. A message could be overtaken by a particle that
        // has crossed a hole.
        return begin(me, flaw, turn);
    }
    for (port, message) in messages {
        turn.send(port, message);
    }
}

pub(in crate::protocol) fn begin<P: Elects>(
    me: &mut State,
    flaw: Option<FlawKind>,
    turn: &mut Turn<P>,
) {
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
