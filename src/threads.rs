//! Threads with room for a protocol file's deepest recursion.

use std::thread;

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

/// As much as Linux gives the main thread. `build.rs` and `scripts/web` ask for the same.
const STACK_BYTES: usize = 8 << 20;

#[cfg_attr(not(feature = "gui"), expect(dead_code))]
pub(crate) fn spawn<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> thread::JoinHandle<T> {
    let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn(work);
    thread.expect("a thread can be started")
}

/// With 0, there is a thread for each core.
pub(crate) fn pool(threads: usize) -> Result<ThreadPool, ThreadPoolBuildError> {
    ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(STACK_BYTES)
        .build()
}

/// Runs parallel work in the caller's pool, or else in a new one. Where there are no threads, as on
/// a page, it runs here.
pub(crate) fn in_pool<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    match rayon::current_thread_index().is_none().then(|| pool(0)) {
        Some(Ok(pool)) => pool.install(work),
        _ => work(),
    }
}
