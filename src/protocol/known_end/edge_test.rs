//! Whether a component's West end and its East end share one edge.
//!
//! The steps along the tree from the East end to the West end, and one more step East, add up to
//! nothing just if they do. No particle can hold that sum. But each can halve its share, and pass
//! the remainder up. A remainder at the root shows that the sum is not zero.

use super::{Activation, Answer, Ends, Message, Note, pseudocode as line};
use crate::grid::{Port, PortSet};

/// Where each port leads, with y as the particle's own chirality has it.
const STEPS: [[i8; 2]; 6] = [[2, 0], [1, 1], [-1, 1], [-2, 0], [-1, -1], [1, -1]];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct EdgeTest {
    /// Its share of the sum, in x and y.
    pub(super) share: [i8; 2],
    /// The children that have yet to report in this wave; `None` between waves.
    awaited: Option<PortSet>,
    more: bool,
    has_begun: bool,
}

/// A subtree's report, with y as the parent has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sum {
    pub(super) carry: [i8; 2],
    /// Some share in the subtree is not zero yet.
    pub(super) more: bool,
}

impl EdgeTest {
    pub(super) fn new(below: Ends, parent: Option<Port>, is_west_end: bool) -> Self {
        let (times, step) = (
            below.east as i8 - below.west as i8,
            parent.map_or([0; 2], |port| STEPS[port.index()]),
        );
        let across = if is_west_end {
            STEPS[Port::EAST.index()]
        } else {
            [0; 2]
        };
        Self {
            share: [0, 1].map(|axis| times * step[axis] + across[axis]),
            ..Self::default()
        }
    }

    pub(super) fn has_begun(self) -> bool {
        self.has_begun
    }
}

impl Activation<'_> {
    pub(super) fn begin_wave(&mut self) {
        self.out.ran(line::WAVE);
        self.tell_children(Message::Wave);
        self.me.test = EdgeTest {
            awaited: Some(self.me.grey.tree.children),
            more: false,
            has_begun: true,
            ..self.me.test
        };
    }

    pub(super) fn take_sum(&mut self, child: Port, Sum { carry, more }: Sum) {
        self.out.ran(line::CARRY);
        let test = &mut self.me.test;
        let Some(awaited) = test
            .awaited
            .as_mut()
            .filter(|awaited| awaited.contains(child))
        else {
            return self
                .out
                .impossible("gets a carry that it has not asked for");
        };
        awaited.remove(child);
        test.share = [0, 1].map(|axis| test.share[axis] + carry[axis]);
        test.more |= more;
    }

    /// A root with no children goes through all its waves at once.
    pub(super) fn report_sum(&mut self) {
        while self.me.test.awaited == Some(PortSet::EMPTY) {
            let parent = self.me.grey.tree.parent;
            let Some(is_alike) =
                parent.map_or(Some(true), |port| self.me.grey.chirality.same(port))
            else {
                return;
            };
            self.out.ran(line::HALVE);
            let test = &mut self.me.test;
            let [x, y] = test.share.map(|part| part % 2);
            (test.share, test.awaited) = (test.share.map(|part| part / 2), None);
            let sum = Sum {
                carry: [x, if is_alike { y } else { -y }],
                more: test.more || test.share != [0; 2],
            };
            match parent {
                Some(port) => self.out.send(port, Message::Sum(sum)),
                None => self.end_wave(sum),
            }
        }
    }

    fn end_wave(&mut self, Sum { carry, more }: Sum) {
        self.out.ran(line::AT_ROOT);
        if carry != [0; 2] {
            self.out.note(Note::Tested { is_inner: false });
            self.answer(line::APART, Answer::Several);
        } else if more {
            self.out.ran(line::AGAIN);
            self.begin_wave();
        } else {
            self.out.note(Note::Tested { is_inner: true });
            self.pass_inner();
        }
    }
}
