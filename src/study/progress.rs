//! How long work tells a waiting user how far it is, and learns that it is no longer wanted.
//!
//! Work that the window starts is `async` only so that it can be put down between slices, since a
//! page has one thread. Everywhere else it never waits, and `block_on` runs it like any function.

use std::sync::{
    Arc,
    atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
};

use futures_lite::future::{block_on, yield_now};
use rayon::prelude::*;

use crate::{observe::effort, threads};

#[derive(Debug)]
pub(crate) struct Progress {
    done: AtomicU64,
    total: AtomicU64,
    cancelled: Arc<AtomicBool>,
    is_sliced: bool,
    /// The reading of [`effort::spent`] past which the work may not go on.
    allowed_until: AtomicU64,
}

impl Default for Progress {
    fn default() -> Self {
        Self {
            done: 0.into(),
            total: 0.into(),
            cancelled: Arc::default(),
            is_sliced: false,
            allowed_until: u64::MAX.into(),
        }
    }
}

impl Progress {
    /// Activations in a slice: a few milliseconds.
    pub(crate) const SLICE: u64 = 1 << 14;

    /// For work that shares its thread with the window.
    pub(crate) fn sliced() -> Self {
        Self {
            is_sliced: true,
            ..Self::default()
        }
    }

    /// Stands between two slices of the work, and says whether to do the next.
    pub(crate) async fn goes_on(&self) -> bool {
        if self.is_sliced {
            let left = self.operations_left();
            yield_now().await;
            // The window may have spent some meanwhile.
            self.allow(left);
        }
        !self.is_cancelled() && self.operations_left() > 0
    }

    /// For a part of the work on this thread, which may take only so many operations of protocol
    /// files. It is cancelled with the whole, and counts for itself.
    pub(crate) fn part(&self, operations: u64) -> Self {
        let part = Self {
            cancelled: Arc::clone(&self.cancelled),
            is_sliced: self.is_sliced,
            ..Self::default()
        };
        part.allow(operations);
        part
    }

    fn allow(&self, operations: u64) {
        self.allowed_until
            .store(effort::spent().saturating_add(operations), Relaxed);
    }

    pub(crate) fn operations_left(&self) -> u64 {
        self.allowed_until
            .load(Relaxed)
            .saturating_sub(effort::spent())
    }

    /// Begins the items in order, on all cores if it may, and gives their results in that order.
    pub(crate) async fn each<T: Send, F: Future<Output: Send>>(
        &self,
        items: Vec<T>,
        work: impl Fn(T) -> F + Sync,
    ) -> Vec<F::Output> {
        if self.is_sliced {
            let mut results = Vec::new();
            for item in items {
                results.push(work(item).await);
            }
            return results;
        }
        let (items, work) = (items.into_iter().enumerate().par_bridge(), &work);
        let mut results: Vec<_> = threads::in_pool(|| {
            items
                .map(|(place, item)| (place, block_on(work(item))))
                .collect()
        });
        results.sort_by_key(|&(place, _)| place);
        results.into_iter().map(|(_, result)| result).collect()
    }

    pub(crate) fn expect(&self, total: u64) {
        self.total.store(total, Relaxed);
    }

    pub(crate) fn add(&self, done: u64) {
        self.done.fetch_add(done, Relaxed);
    }

    /// What is done, and how much there is in all; 0 if that is not known.
    pub(crate) fn counts(&self) -> (u64, u64) {
        (self.done.load(Relaxed), self.total.load(Relaxed))
    }

    pub(crate) fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }
}
