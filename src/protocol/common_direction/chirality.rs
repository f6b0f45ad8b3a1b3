//! Notes 1 to 3: learning whether a neighbour's ports run like one's own.

use super::{Activation, Message, Note, pseudocode as line};
use crate::grid::{Port, PortSet};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct RelativeChirality {
    known: PortSet,
    opposite: PortSet,
}

impl RelativeChirality {
    /// Whether the neighbour at `port` has this particle's chirality, once that is known. Across
    /// a dark-blue edge it never is (Note 3).
    pub(crate) fn same(self, port: Port) -> Option<bool> {
        self.known
            .contains(port)
            .then(|| !self.opposite.contains(port))
    }
}

impl Activation<'_> {
    /// A horizontal edge with two common neighbours hears the answer twice.
    fn learn(&mut self, port: Port, same: bool) {
        let chirality = &mut self.me.chirality;
        self.out.require(
            chirality.same(port) != Some(!same),
            "hears two answers about one neighbour's chirality",
        );
        chirality.known.insert(port);
        if !same {
            chirality.opposite.insert(port);
        }
        self.out.note(Note::ChiralityLearnt(port));
    }

    pub(super) fn say_hello(&mut self) {
        self.out.ran(line::WAKE);
        for port in self.occupied.iter().filter(|port| !port.is_horizontal()) {
            self.out.send(port, Message::Hello);
        }
    }

    /// Note 1: on a diagonal edge the two port numbers are three apart just if the chiralities
    /// agree.
    pub(super) fn on_hello(&mut self, port: Port, sender_port: Port) {
        self.out.ran(line::ON_HELLO);
        let same = sender_port == port.plus(3);
        self.learn(port, same);

        // Note 2: ports 1 and 2, like 4 and 5, lead to the two ends of a horizontal edge.
        let other_end = if port.plus(1).is_horizontal() {
            port.plus(-1)
        } else {
            port.plus(1)
        };
        if let Some(other_same) = self.me.chirality.same(other_end) {
            self.out.ran(line::RELAY);
            for end in [port, other_end] {
                self.out.send(
                    end,
                    Message::Relay {
                        same: same == other_same,
                    },
                );
            }
        }
    }

    /// The common neighbour speaks of the horizontal edge on its own side.
    pub(super) fn on_relay(&mut self, port: Port, same: bool) {
        self.out.ran(line::ON_RELAY);
        self.learn(
            if port.is_right() {
                Port::EAST
            } else {
                Port::WEST
            },
            same,
        );
    }
}
