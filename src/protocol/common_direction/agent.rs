//! One agent of the label forwarding cycle, and the labels that it holds.

use std::fmt;

use super::Label;

/// How many labels an agent can hold.
const CAPACITY: u8 = 2;

/// A label on the ring, with the marks that the root puts on those of its first and last agents.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct RingLabel {
    pub(crate) label: Label,
    /// The paper's root-label, with which an encoding begins.
    pub(crate) is_root: bool,
    /// The encoding ends with it.
    pub(in crate::protocol) is_last: bool,
}

/// One visit of the Euler tour to a particle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Agent {
    /// Oldest first. An unused slot holds the default, so that equal agents have equal digests.
    slots: [RingLabel; CAPACITY as usize],
    /// How many of the slots are in use.
    held: u8,
    /// How many more labels the pre-node is known to have room for.
    credits: u8,
}

impl Agent {
    /// Every agent starts with one label, so its pre-node has room for one more.
    pub(in crate::protocol) fn holding(label: RingLabel) -> Self {
        Self {
            slots: [label, RingLabel::default()],
            held: 1,
            credits: 1,
        }
    }

    pub(crate) fn labels(&self) -> &[RingLabel] {
        &self.slots[..self.held.into()]
    }

    pub(in crate::protocol) fn can_pass(&self) -> bool {
        self.held > 0 && self.credits > 0
    }

    /// The paper's rule: forward when holding two labels, or when the pre-node holds none.
    pub(in crate::protocol) fn wants_to_pass(&self) -> bool {
        self.can_pass() && (self.held == CAPACITY || self.credits == CAPACITY)
    }

    /// The error says why that is impossible.
    pub(in crate::protocol) fn take_label(&mut self, label: RingLabel) -> Result<(), &'static str> {
        if self.held == CAPACITY {
            return Err("gets a label that it has no room for");
        }
        self.slots[usize::from(self.held)] = label;
        self.held += 1;
        Ok(())
    }

    /// The error says why that is impossible.
    pub(in crate::protocol) fn take_credit(&mut self) -> Result<(), &'static str> {
        if self.credits == CAPACITY {
            return Err("gets a credit for a label that it has not sent");
        }
        self.credits += 1;
        Ok(())
    }

    /// Spends a credit on its oldest label. It must be able to pass.
    pub(in crate::protocol) fn give(&mut self) -> RingLabel {
        let [oldest, newest] = self.slots;
        self.slots = [newest, RingLabel::default()];
        self.held -= 1;
        self.credits -= 1;
        oldest
    }
}

impl fmt::Display for RingLabel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mark = match (self.is_root, self.is_last) {
            (true, _) => " (root)",
            (false, true) => " (last)",
            (false, false) => "",
        };
        write!(f, "{}{mark}", self.label)
    }
}
