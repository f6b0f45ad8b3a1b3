//! Section 4: keeping a message on its boundary without common chirality.

use super::{Activation, Message, Phase, message::Cargo, pseudocode as line};
use crate::{
    grid::{Gap, Port},
    protocol::FlawKind,
};

pub(crate) const ASSUME_CHIRALITY: FlawKind = FlawKind {
    name: "assume-chirality",
    meaning: "Boundary messages are labelled as if every neighbour had the sender's chirality",
};

/// One of the two directions along a boundary, as one particle names them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Way {
    /// Past the empty ports in increasing order.
    Ascending,
    Descending,
}

impl Way {
    pub(crate) const BOTH: [Self; 2] = [Self::Ascending, Self::Descending];

    pub(crate) fn reversed(self) -> Self {
        match self {
            Self::Ascending => Self::Descending,
            Self::Descending => Self::Ascending,
        }
    }

    /// The port to the next particle on the boundary.
    pub(crate) fn exit(self, gap: Gap) -> Port {
        match self {
            Self::Ascending => gap.after,
            Self::Descending => gap.before,
        }
    }
}

/// Addresses the cargo of one direction's election to the next or previous position.
/// `has_same_chirality` says that of the neighbour at a port.
#[inline(always)]
pub(super) fn address(
    gap: Gap,
    way: Way,
    cargo: Cargo,
    has_same_chirality: impl FnOnce(Port) -> bool,
    flaw: Option<FlawKind>,
) -> (Port, Message) {
    let travel = if cargo.is_forward() {
        way
    } else {
        way.reversed()
    };
    let exit = travel.exit(gap);
    let beside = if travel == Way::Ascending { -1 } else { 1 };
    let same = has_same_chirality(exit) || flaw == Some(ASSUME_CHIRALITY);

    // The boundary label is the receiver's port to the empty cell beside this edge, which is at
    // our port `exit + beside`. With our chirality the receiver has the edge at `exit + 3`, and the
    // cell on the other side of it. Mirrored, it has the edge at `3 − exit`, and the cell on the
    // same side.
    let label = if same {
        exit.plus(3 - beside)
    } else {
        Port::WEST.plus(beside - exit.index() as i8)
    };
    (
        exit,
        Message::Boundary {
            label,
            sender_label: exit.plus(beside),
            cargo,
        },
    )
}

impl Activation<'_> {
    /// The label's side of the port gives the direction, and those two pick the position. The
    /// paper then scans the ports for the next particle. [`Gap::all`] has done that at the start.
    #[inline]
    pub(super) fn on_boundary(&mut self, port: Port, label: Port, cargo: Cargo) {
        // Once the tree has come, the component has its leader and every election may stop.
        if self.me.phase != Phase::GreyElection {
            return self.out.ran(line::DROP);
        }
        let travel = if label == port.plus(1) {
            Way::Ascending
        } else {
            Way::Descending
        };
        let entered = |gap| travel.reversed().exit(gap) == port;
        let Some(index) = self
            .me
            .positions
            .iter()
            .position(|at| at.is_some_and(|at| entered(at.gap)))
        else {
            return self
                .out
                .impossible("gets a boundary message that fits none of its positions");
        };
        let way = if cargo.is_forward() {
            travel
        } else {
            travel.reversed()
        };
        self.at_position(index, |position, post| position.receive(way, cargo, post));
    }
}
