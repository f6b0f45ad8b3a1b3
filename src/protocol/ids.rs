//! Places in the lists by which a protocol describes itself.

/// A place in [`Protocol::FIELDS`](crate::protocol::Protocol::FIELDS).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FieldId(pub(crate) usize);

/// A place in [`Protocol::MESSAGE_KINDS`](crate::protocol::Protocol::MESSAGE_KINDS).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct KindId(pub(crate) usize);

impl KindId {
    /// No message, but a change to a memory or a cell, which passes from one particle to another as
    /// a message does.
    pub(crate) const CHANGE: Self = Self(usize::MAX);
}
