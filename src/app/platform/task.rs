//! Work that goes on beside the window: on a thread, or where there are none, in slices of each
//! frame.

use std::{sync::Mutex, thread::JoinHandle, time::Duration};

use bevy::prelude::Resource;
use futures_lite::future::{Boxed, block_on, poll_once};
use web_time::Instant;

use super::IS_BROWSER;

#[derive(Resource, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Threads {
    Available,
    None,
}

impl Default for Threads {
    fn default() -> Self {
        if IS_BROWSER {
            Self::None
        } else {
            Self::Available
        }
    }
}

pub(crate) enum Task<T> {
    Thread(Option<JoinHandle<T>>),
    /// The lock only lets a resource hold it.
    Slices(Mutex<Boxed<T>>),
}

impl<T: Send + 'static> Task<T> {
    pub(crate) fn start(threads: Threads, work: impl Future<Output = T> + Send + 'static) -> Self {
        match threads {
            Threads::Available => Self::Thread(Some(crate::threads::spawn(|| block_on(work)))),
            Threads::None => Self::Slices(Mutex::new(Box::pin(work))),
        }
    }

    pub(crate) fn needs_frames(&self) -> bool {
        matches!(self, Self::Slices(_))
    }

    /// The result, after which the task is spent. `slice` is the time that it may take here.
    pub(crate) fn take(&mut self, slice: Duration) -> Option<T> {
        match self {
            Self::Thread(thread) => {
                let thread = thread.take_if(|thread| thread.is_finished())?;
                Some(
                    thread
                        .join()
                        .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                )
            }
            Self::Slices(work) => {
                let (work, began) = (work.get_mut().ok()?, Instant::now());
                loop {
                    let result = block_on(poll_once(&mut *work));
                    if result.is_some() || began.elapsed() >= slice {
                        return result;
                    }
                }
            }
        }
    }
}
