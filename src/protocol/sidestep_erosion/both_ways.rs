//! The search for the outside, both ways round each boundary.
//!
//! A particle runs `common-chirality` twice: in its own port numbers, and in their mirror image. A
//! message says on which side of its edge its empty cell lies, and that tells which is meant.

use std::fmt;

use super::{SidestepErosion, State, pseudocode as line};
use crate::{
    grid::{Port, PortSet},
    protocol::{Received, Turn, common_chirality, moving_erosion::outside},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Message {
    pub(super) cargo: common_chirality::Message,
    /// The empty cell is at the sender's port plus this, which is 1 or −1.
    side: i8,
}

pub(crate) fn mirrored(port: Port) -> Port {
    Port::EAST.plus(-(port.index() as i8))
}

/// Where a message has its empty cell on arrival, in the numbers of the election that it is in.
fn side_on_arrival(cargo: common_chirality::Message) -> i8 {
    if cargo.is_forward() { 1 } else { -1 }
}

impl State {
    /// 1 if a message is for the election in its own numbers, and −1 if for the mirrored one.
    fn way_of(&self, neighbours: PortSet, Received { port, message, .. }: Received<Message>) -> i8 {
        let side = match (self.alike.contains(port), self.unlike.contains(port)) {
            (true, _) => -message.side,
            (_, true) => message.side,
            // Off a bridge, only one side is empty.
            _ if neighbours.contains(port.plus(1)) => -1,
            _ => 1,
        };
        side * side_on_arrival(message.cargo)
    }
}

pub(super) fn search(me: &mut State, turn: &mut Turn<SidestepErosion>) {
    turn.ran(line::BOTH_WAYS);
    let (mail, neighbours) = (turn.take_mail(), me.neighbours.unwrap_or_default());
    let mut sent = Vec::new();
    for way in [1, -1] {
        let seen = |port| if way == 1 { port } else { mirrored(port) };
        let own = mail
            .iter()
            .filter(|&&received| me.way_of(neighbours, received) == way);
        let own: Vec<_> = own
            .map(|received| Received {
                port: seen(received.port),
                ..received.with(received.message.cargo)
            })
            .collect();
        let boundary = if way == 1 {
            &mut me.election.boundary
        } else {
            &mut me.other_way
        };
        let (marked, messages) =
            outside::take_part(boundary, neighbours.iter().map(seen).collect(), &own, turn);
        let is_over = boundary.terminated;
        me.election.mark_outside(marked.iter().map(seen));
        if is_over {
            return outside::begin(&mut me.election, None, turn);
        }
        sent.extend(messages.into_iter().map(|(port, cargo)| {
            (
                seen(port),
                Message {
                    cargo,
                    side: -way * side_on_arrival(cargo),
                },
            )
        }));
    }
    for (port, message) in sent {
        turn.send(port, message);
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} [{:+}]", self.cargo, self.side)
    }
}
