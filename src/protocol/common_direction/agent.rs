//! One agent of the label forwarding cycle, and the labels that it holds.

use std::{
    fmt,
    hash::{Hash, Hasher},
    hint::select_unpredictable,
};

use super::Label;

const ROOM: u8 = 2;

/// A label on the ring, with the marks that the root puts on its first and last agent's.
/// It is one number, so that it moves in one piece, and packed, so that a message keeps to eight bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(Rust, packed(2))]
pub(crate) struct RingLabel(u32);

impl RingLabel {
    const ROOT: u32 = 1 << 16;
    const LAST: u32 = 1 << 17;

    pub(super) fn new(label: Label, is_root: bool, is_last: bool) -> Self {
        Self(u32::from(label.0) | (Self::ROOT * u32::from(is_root)) | (Self::LAST * u32::from(is_last)))
    }

    pub(super) fn label(self) -> Label {
        Label(self.0 as u16)
    }

    pub(crate) fn is_root(self) -> bool {
        self.0 & Self::ROOT != 0
    }

    pub(super) fn is_last(self) -> bool {
        self.0 & Self::LAST != 0
    }
}

/// A label for the pre-node, or a credit for the next-node, which says that there is room for one more label.
/// As an enum it would be read with a branch, which the processor guesses wrong half the time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Handover {
    pub(super) is_label: bool,
    /// The default in a credit.
    pub(super) label: RingLabel,
}

impl Handover {
    pub(super) const CREDIT: Self = Self { is_label: false, label: RingLabel(0) };

    #[inline]
    pub(super) fn of(label: RingLabel) -> Self {
        Self { is_label: true, label }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Agent {
    /// Oldest first. Unused slots hold the default, so that equal agents have equal bytes.
    slots: [RingLabel; ROOM as usize],
    held: u8,
    /// The room the pre-node is known to have.
    credit: u8,
}

impl Agent {
    /// Every agent starts with one label, so its pre-node has room for one more.
    pub(super) fn holding(label: RingLabel) -> Self {
        Self { slots: [label, RingLabel::default()], held: 1, credit: 1 }
    }

    pub(crate) fn labels(&self) -> &[RingLabel] {
        &self.slots[..usize::from(self.held)]
    }

    pub(super) fn can_pass(&self) -> bool {
        self.held > 0 && self.credit > 0
    }

    /// The paper's rule: forward when holding two labels, or when the pre-node holds none.
    pub(super) fn wants_to_pass(&self) -> bool {
        // With room for two, that is a sum.
        self.held + self.credit > ROOM
    }

    /// The error says why that is impossible.
    pub(super) fn receive(&mut self, Handover { is_label, label }: Handover) -> Result<(), &'static str> {
        if is_label {
            *self.slots.get_mut(usize::from(self.held)).ok_or("gets a label that it has no room for")? = label;
            self.held += 1;
        } else if self.credit < ROOM {
            self.credit += 1;
        } else {
            return Err("gets a credit for a label that it has not sent");
        }
        Ok(())
    }

    pub(super) fn give(&mut self) -> RingLabel {
        let oldest = self.slots[0];
        *self = Self { slots: [self.slots[1], RingLabel::default()], held: self.held - 1, credit: self.credit - 1 };
        oldest
    }

    /// Receives, and then gives if it wants to pass, with no branch that is hard to guess. Tells whether it gave, and
    /// its oldest label. What is impossible gives `None`, and changes nothing.
    #[inline(always)]
    pub(super) fn receive_and_pass(&mut self, Handover { is_label, label }: Handover) -> Option<(bool, RingLabel)> {
        let (held, credit) = (self.held + u8::from(is_label), self.credit + u8::from(!is_label));
        if held > ROOM || credit > ROOM {
            return None;
        }
        // Both slots as one number. A credit's label is zero, so it does no harm wherever it lands.
        let [oldest, newest] = self.slots.map(|slot| u64::from(slot.0));
        let slots = oldest | newest << 32 | u64::from(label.0).wrapping_shl(32 * u32::from(self.held));
        let passes = held + credit > ROOM;
        let left = select_unpredictable(passes, slots >> 32, slots);
        self.slots = [RingLabel(left as u32), RingLabel((left >> 32) as u32)];
        (self.held, self.credit) = (held - u8::from(passes), credit - u8::from(passes));
        Some((passes, RingLabel(slots as u32)))
    }
}

/// As three values, which is how the digests of saved runs have it.
impl Hash for RingLabel {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.label(), self.is_root(), self.is_last()).hash(hasher);
    }
}

impl fmt::Display for RingLabel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mark = match (self.is_root(), self.is_last()) {
            (true, _) => " (root)",
            (false, true) => " (last)",
            (false, false) => "",
        };
        write!(f, "{}{mark}", self.label())
    }
}
