//! The one way in which long work is stopped: at a signal, or at `--max-seconds`.
//!
//! The work is asked to stop and is never killed, so that what it has finished can be printed and
//! saved.

use std::{
    cell::OnceCell,
    path::Path,
    sync::{
        Arc, LazyLock,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    thread,
    time::{Duration, Instant},
};

use serde::{Serialize, Serializer};
use signal_hook::{
    consts::{SIGINT, SIGTERM},
    flag::{register, register_conditional_default},
};

use super::console::{self, Bar};
use crate::{history::Timeline, study::Progress};

/// `timeout` signals the program and then its group, and a held key repeats. Within this time that
/// is one request.
const MOMENT: Duration = Duration::from_secs(1);
/// How often a waiting thread looks whether there is a reason to stop.
const GLANCE: Duration = Duration::from_millis(50);

/// Ctrl-C, or a cluster's SIGTERM, sets it. One that comes more than a [`MOMENT`] later ends the
/// program.
static IS_INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let (is_interrupted, may_end) = (Arc::<AtomicBool>::default(), Arc::<AtomicBool>::default());
    let flags = (Arc::clone(&is_interrupted), Arc::clone(&may_end));
    // A thread of its own, since the work may be stuck.
    let timer = thread::Builder::new().stack_size(64 << 10).spawn(move || {
        let (is_interrupted, may_end) = flags;
        while !is_interrupted.load(Relaxed) {
            thread::sleep(GLANCE);
        }
        thread::sleep(MOMENT);
        may_end.store(true, Relaxed);
    });
    for signal in [SIGINT, SIGTERM].into_iter().filter(|_| timer.is_ok()) {
        // Where they cannot be caught, they end the program as usual.
        let _ = register_conditional_default(signal, Arc::clone(&may_end))
            .and_then(|_| register(signal, Arc::clone(&is_interrupted)));
    }
    is_interrupted
});

#[derive(Clone, Copy, clap::Args)]
pub(super) struct TimeLimit {
    /// Stop, incomplete, after this long
    #[arg(long, value_name = "N", value_parser = seconds)]
    max_seconds: Option<Duration>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or("give a number of seconds above 0")
}

impl TimeLimit {
    /// Starts the clock, and catches signals from now on.
    pub(super) fn start(self) -> Stop {
        Stop {
            limit: self.max_seconds,
            ..Stop::at_signal()
        }
    }

    /// The same before an input is read, which can take seconds. Standard input may never come, so
    /// then a signal ends the program as usual until the work has begun.
    pub(super) fn start_before(self, input: &Path) -> Stop {
        if input == "-" {
            Stop::new(self.max_seconds)
        } else {
            self.start()
        }
    }
}

/// Why work was asked to stop.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    Interrupt,
    Time(Duration),
}

impl Cause {
    /// For `stopped_by`.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Interrupt => "interrupt",
            Self::Time(_) => "time",
        }
    }

    /// For a table's verdict.
    pub(super) fn clause(self) -> &'static str {
        match self {
            Self::Interrupt => "it was interrupted",
            Self::Time(_) => "it stopped at --max-seconds",
        }
    }

    /// Says that the result is incomplete, and then what it has or lacks.
    pub(super) fn say(self, extent: &str) {
        let cause = match self {
            Self::Interrupt => "Interrupted".into(),
            Self::Time(limit) => format!(
                "Stopped at the limit of --max-seconds {}",
                limit.as_secs_f64()
            ),
        };
        console::say(format!("{cause}. The result is incomplete, and {extent}."));
    }
}

impl Serialize for Cause {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// Tells a command when to stop, and afterwards why it did.
pub(super) struct Stop {
    began: Instant,
    limit: Option<Duration>,
    cause: OnceCell<Cause>,
}

impl Stop {
    /// Catches signals from now on.
    pub(super) fn at_signal() -> Self {
        LazyLock::force(&IS_INTERRUPTED);
        Self::new(None)
    }

    fn new(limit: Option<Duration>) -> Self {
        Self {
            began: Instant::now(),
            limit,
            cause: OnceCell::new(),
        }
    }

    /// Ask only while there is work left, so that [`Stop::cause`] means that some was left undone.
    pub(super) fn is_due(&self) -> bool {
        let overdue = || {
            self.limit
                .filter(|&limit| self.began.elapsed() > limit)
                .map(Cause::Time)
        };
        let cause = IS_INTERRUPTED
            .load(Relaxed)
            .then_some(Cause::Interrupt)
            .or_else(overdue);
        cause
            .map(|cause| self.cause.get_or_init(|| cause))
            .is_some()
    }

    /// The first reason that [`Stop::is_due`] has found.
    pub(super) fn cause(&self) -> Option<Cause> {
        self.cause.get().copied()
    }

    /// Lets a timeline reach its goal.
    pub(super) fn finish(&self, timeline: &mut Timeline) {
        let bar = Bar::new();
        while timeline.work(Progress::SLICE).is_none() && !self.is_due() {
            bar.show_run(timeline.execution());
        }
    }

    /// Takes a timeline to its end, and each step only once.
    pub(super) fn run_out(&self, timeline: &mut Timeline) {
        let bar = Bar::new();
        while !timeline.run_on(Progress::SLICE) && !self.is_due() {
            bar.show_run(timeline.execution());
        }
    }

    /// Does work that counts `things`, shows how far it is, and cancels it when that is due. The
    /// work may end just then, so its own result says whether it is complete.
    pub(super) fn watch<T: Send>(
        &self,
        things: &str,
        work: impl FnOnce(&Progress) -> T + Send,
    ) -> T {
        let (progress, bar, watcher) = (Progress::default(), Bar::new(), thread::current());
        let finished = AtomicBool::new(false);
        if self.is_due() {
            progress.cancel();
        }
        thread::scope(|scope| {
            let worker = scope.spawn(|| {
                let result = work(&progress);
                finished.store(true, Relaxed);
                watcher.unpark();
                result
            });
            while !finished.load(Relaxed) && !worker.is_finished() {
                if self.is_due() {
                    progress.cancel();
                }
                bar.show_counts(progress.counts(), things);
                thread::park_timeout(GLANCE);
            }
            worker
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }
}
