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

/// The lowest byte of an agent counts its credits and its labels, in these units.
const ONE_CREDIT: u8 = 0x01;
const ONE_LABEL: u8 = 0x10;
/// The bits at which its two slots begin.
const SLOTS: [u32; ROOM as usize] = [8, 32];

/// A label for the pre-node, or a credit for the next-node, which says that there is room for one more label.
/// It has the form of an agent that holds just that, so an agent takes either by adding it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(Rust, packed(2))]
pub(crate) struct Handover(u32);

impl Handover {
    pub(super) const CREDIT: Self = Self(ONE_CREDIT as u32);

    #[inline]
    pub(super) fn of(label: RingLabel) -> Self {
        Self(label.0 << SLOTS[0] | u32::from(ONE_LABEL))
    }

    #[inline]
    pub(super) fn is_label(self) -> bool {
        self.0 as u8 & ONE_LABEL != 0
    }

    pub(super) fn label(self) -> Option<RingLabel> {
        self.is_label().then_some(RingLabel(self.0 >> SLOTS[0]))
    }
}

/// Up to two labels, oldest first, and its credit: the room that the pre-node is known to have. They are one number, so
/// that the ring turns by arithmetic, and not by branches that the processor would guess wrong half the time. Unused
/// slots are zero, so equal agents are equal numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(Rust, packed(2))]
pub(crate) struct Agent(u64);

impl Agent {
    /// Every agent starts with one label, so its pre-node has room for one more.
    pub(super) fn holding(label: RingLabel) -> Self {
        Self(u64::from(Handover::of(label).0 + Handover::CREDIT.0))
    }

    #[inline]
    fn held(self) -> u8 {
        self.0 as u8 / ONE_LABEL
    }

    #[inline]
    fn credit(self) -> u8 {
        self.0 as u8 % ONE_LABEL
    }

    #[inline]
    fn slots(self) -> [RingLabel; ROOM as usize] {
        [RingLabel(self.0 as u32 >> SLOTS[0]), RingLabel((self.0 >> SLOTS[1]) as u32)]
    }

    pub(crate) fn labels(self) -> impl Iterator<Item = RingLabel> {
        self.slots().into_iter().take(self.held().into())
    }

    pub(super) fn can_pass(self) -> bool {
        self.held() > 0 && self.credit() > 0
    }

    /// The paper's rule: forward when holding two labels, or when the pre-node holds none.
    #[inline]
    pub(super) fn wants_to_pass(self) -> bool {
        // With room for two, that is a sum.
        self.held() + self.credit() > ROOM
    }

    /// `None` if it would have too many labels or credits.
    #[inline(always)]
    pub(super) fn with(self, handover: Handover) -> Option<Self> {
        let (count, label) = (u64::from(handover.0 as u8), u64::from(handover.0 >> SLOTS[0]));
        let label = select_unpredictable(self.held() == 0, label << SLOTS[0], label << SLOTS[1]);
        let sum = Self(self.0 + count + label);
        (sum.held() <= ROOM && sum.credit() <= ROOM).then_some(sum)
    }

    /// The error says why that is impossible.
    pub(super) fn receive(&mut self, handover: Handover) -> Result<(), &'static str> {
        *self = self.with(handover).ok_or(match handover.is_label() {
            true => "gets a label that it has no room for",
            false => "gets a credit for a label that it has not sent",
        })?;
        Ok(())
    }

    /// Spends a credit on its oldest label. The result has a meaning only if it can pass.
    #[inline(always)]
    pub(super) fn give(&mut self) -> RingLabel {
        let [oldest, newest] = self.slots();
        let counts = (self.0 as u8).wrapping_sub(ONE_LABEL + ONE_CREDIT);
        *self = Self(u64::from(newest.0) << SLOTS[0] | u64::from(counts));
        oldest
    }

    /// Gives if it wants to pass, with no branch. Tells whether it did, and its oldest label.
    #[inline(always)]
    pub(super) fn give_if_it_wants(&mut self) -> (bool, RingLabel) {
        let (passes, mut after) = (self.wants_to_pass(), *self);
        let oldest = after.give();
        self.0 = select_unpredictable(passes, after.0, self.0);
        (passes, oldest)
    }
}

/// Field by field, which is how the digests of saved runs have it.
impl Hash for Agent {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.slots(), self.held(), self.credit()).hash(hasher);
    }
}

/// The same.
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
