//! The limits on a protocol file, which may come from a stranger. None depends on the machine, so a
//! mistake comes at the same step everywhere. The manual states them all.

pub(crate) const FILE_BYTES: usize = 128 << 10;
pub(super) const FUNCTIONS: usize = 300;
/// Of any name that is shown or reported.
pub(super) const NAME_LETTERS: usize = 60;

/// In one call of `wake`, `receive`, `act` or an `each_` check.
pub(super) const OPERATIONS: u64 = 20_000;
/// A check of the whole world may take this many more for each particle.
pub(super) const OPERATIONS_A_PARTICLE: u64 = 500;
/// Every particle is scrambled at once, with no pause for the window.
pub(super) const OPERATIONS_TO_SCRAMBLE: u64 = 1000;
pub(super) const CALL_DEPTH: usize = 24;
pub(super) const EXPRESSION_DEPTH: usize = 48;
pub(super) const VARIABLES: usize = 200;
/// In a list or a map while a function works on it, with all that is nested in it.
pub(super) const ENTRIES: usize = 2000;
pub(super) const TEXT_BYTES: usize = 16 << 10;

/// Messages, events or printed lines of one call, each.
pub(super) const OUTPUTS: usize = 64;
pub(super) const PRINTED_LETTERS: usize = 200;
/// Of `random(n)`.
pub(super) const SIDES: i64 = 1000;

/// A list or a map counts as one value more than it holds.
pub(super) const VALUES_IN_A_STATE: usize = 1000;
pub(super) const VALUES_IN_A_MESSAGE: usize = 64;
pub(super) const NESTING: usize = 8;
