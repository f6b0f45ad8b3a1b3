//! A lookahead at work beside the window: on a thread, or where there are none, in slices of each
//! frame.

use std::{
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

use bevy::prelude::Resource;
use web_time::Instant;

use super::{Task, Threads};
use crate::{history::Lookahead, study::Progress};

/// Asks a sleeping window for a frame, from any thread.
#[derive(Resource, Clone, Default)]
pub(crate) struct Waker(pub(crate) Option<Arc<dyn Fn() + Send + Sync>>);

/// The thread leaves a copy of its lookahead here whenever the last has been taken.
type Mailbox = Arc<Mutex<Option<Lookahead>>>;

/// Dropping one stops it.
pub(crate) enum Worker {
    Thread(Mailbox, Task<()>),
    Slices(Box<Lookahead>),
}

impl Worker {
    pub(crate) fn start(mut lookahead: Lookahead, threads: Threads, Waker(wake): Waker) -> Self {
        if threads == Threads::None {
            return Self::Slices(Box::new(lookahead));
        }
        let mailbox = Mailbox::default();
        let address = Arc::downgrade(&mailbox);
        let work = async move {
            let mut next_copy = Instant::now();
            while let Some(mailbox) = address.upgrade() {
                lookahead.work(Progress::SLICE);
                let mut letter = mailbox.lock().unwrap_or_else(PoisonError::into_inner);
                if lookahead.is_done() {
                    *letter = Some(lookahead);
                    drop(letter);
                    if let Some(wake) = wake {
                        wake();
                    }
                    return;
                }
                let began = Instant::now();
                if letter.is_none() && began >= next_copy {
                    *letter = Some(lookahead.clone());
                    // A large scene is dear to copy, and copying must stay a small share of the
                    // work.
                    next_copy = began + 20 * began.elapsed();
                }
            }
        };
        Self::Thread(mailbox, Task::start(threads, work))
    }

    pub(crate) fn needs_frames(&self) -> bool {
        matches!(self, Self::Slices(_))
    }

    /// The lookahead as it has lately been, if there is news. `slice` is the time that it may take
    /// here.
    pub(crate) fn take(&mut self, slice: Duration) -> Option<Lookahead> {
        match self {
            Self::Thread(mailbox, task) => {
                // So that a panic in a user's protocol is not lost with its thread.
                task.take(slice);
                mailbox.try_lock().ok()?.take()
            }
            Self::Slices(lookahead) => {
                let began = Instant::now();
                while !lookahead.is_done() && began.elapsed() < slice {
                    lookahead.work(Progress::SLICE);
                }
                Some((**lookahead).clone())
            }
        }
    }
}
