//! Long work beside the window, one piece at a time: trying schedules, sweeps, comparisons and
//! exports.

use std::sync::Arc;

use bevy::{ecs::system::SystemParam, prelude::*};
use egui::Ui;

use super::{
    frame::{EachFrame, Elapsed, NextFrame, Phase},
    notice::News,
    platform::{Task, Threads},
    queue::{Queue, Request},
    ui::{
        dialog::{Dialog, Prompt},
        widgets::progress_row,
    },
};
use crate::{
    study::{Progress, smallest::size_covered},
    words::{count, grouped},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum JobKind {
    Trials,
    Sweep,
    Export,
    Compare,
    Search,
    Check,
    Diff,
    Simplify,
}

impl JobKind {
    pub(super) fn label(self) -> &'static str {
        [
            "Trying schedules",
            "Measuring",
            "Exporting",
            "Comparing",
            "Trying small shapes",
            "Checking your work",
            "Running both to their ends",
            "Simplifying",
        ][self as usize]
    }
}

/// Dropping one cancels it.
struct Running {
    kind: JobKind,
    progress: Arc<Progress>,
    task: Task<Result<Request, String>>,
}

impl Drop for Running {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

#[derive(Resource, Default)]
pub(super) struct Job(Option<Running>);

#[derive(Event, Clone)]
pub(super) struct CancelJob;

impl Job {
    pub(super) fn kind(&self) -> Option<JobKind> {
        self.0.as_ref().map(|running| running.kind)
    }

    pub(super) fn cancel(&mut self) {
        self.0 = None;
    }

    pub(super) fn show_progress(&self, ui: &mut Ui, queue: &Queue) {
        let Some(running) = &self.0 else { return };
        let (done, total) = running.progress.counts();
        let counts = if total == 0 {
            String::new()
        } else {
            format!("{} of {}", grouped(done), grouped(total))
        };
        if progress_row(
            ui,
            running.kind.label(),
            done as f32 / total.max(1) as f32,
            counts,
        ) {
            queue.ask(CancelJob);
        }
    }
}

#[derive(SystemParam)]
pub(super) struct Jobs<'w> {
    job: ResMut<'w, Job>,
    threads: Res<'w, Threads>,
    queue: Res<'w, Queue>,
}

impl Jobs<'_> {
    /// The work gives the request that hands in its result, or why there is none.
    pub(super) fn start<F>(&mut self, kind: JobKind, work: impl FnOnce(Arc<Progress>) -> F)
    where
        F: Future<Output = Result<Request, String>> + Send + 'static,
    {
        if let Some(running) = self.job.kind() {
            let text = format!(
                "{} is still under way. Wait for it, or cancel it.",
                running.label()
            );
            return self.queue.follow(News::warning(text));
        }
        let progress = Arc::new(if *self.threads == Threads::None {
            Progress::sliced()
        } else {
            Progress::default()
        });
        let task = Task::start(*self.threads, work(Arc::clone(&progress)));
        self.job.0 = Some(Running {
            kind,
            progress,
            task,
        });
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Job>()
        .add_observer(cancel)
        .add_systems(EachFrame, collect.in_set(Phase::Drive));
}

fn cancel(_: On<CancelJob>, mut job: ResMut<Job>, queue: Res<Queue>) {
    if let Some(running) = job
        .0
        .take()
        .filter(|running| running.kind == JobKind::Search)
        && let size @ 1.. = size_covered(running.progress.counts().0)
    {
        queue.follow(News::plain(format!(
            "No check had failed on any shape of up to {}. That is not a proof.",
            count(size, "particle")
        )));
    }
}

fn collect(
    mut job: ResMut<Job>,
    dialog: Res<Dialog>,
    elapsed: Res<Elapsed>,
    mut next_frame: ResMut<NextFrame>,
    queue: Res<Queue>,
) {
    let Some(running) = &mut job.0 else { return };
    match running.task.take(elapsed.share_of_awaited_work()) {
        None if running.task.needs_frames() => return next_frame.at_latest(NextFrame::Now),
        None => return next_frame.at_latest(NextFrame::Soon),
        Some(Ok(result)) => queue.follow_with(result),
        Some(Err(cause)) if dialog.is_open() => queue.follow(News::warning(cause)),
        Some(Err(cause)) => queue.follow(Prompt::error("This did not work", cause)),
    }
    job.0 = None;
}
