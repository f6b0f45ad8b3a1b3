//! The operations that interpreted protocols have spent on this thread.
//!
//! Work is sliced and bounded by these, and not by seconds, so it stops at the same place on every
//! machine. They include what no step shows, such as finding that a particle has nothing to do.

use std::cell::Cell;

thread_local! {
    static SPENT: Cell<u64> = const { Cell::new(0) };
}

/// Only the difference of two readings means anything.
#[inline]
pub(crate) fn spent() -> u64 {
    SPENT.get()
}

#[inline]
pub(crate) fn spend(operations: u64) {
    SPENT.set(SPENT.get() + operations);
}
