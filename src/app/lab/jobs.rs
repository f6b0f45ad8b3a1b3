//! Long work on another thread: trying schedules, sweeps and exports.

use std::{
    path::PathBuf,
    sync::Arc,
    thread::{self, JoinHandle},
};

use super::{Lab, Tab};
use crate::{
    app::dialogs::Dialog,
    figure::{
        Look, Subject,
        export::{Animation, Format, Layout, Page},
    },
    study::{
        Case, Progress,
        sweep::{self, Measure, Sweep},
        trials::{Trials, try_schedules},
    },
    words::count,
};

#[derive(Clone, Copy, Debug)]
pub(in crate::app) enum ExportOptions {
    Moment { format: Format, words: bool },
    Range { format: Format, words: bool, animation: Animation },
    Plot(Measure),
    Csv,
}

impl ExportOptions {
    pub(in crate::app) fn extension(self) -> &'static str {
        match self {
            Self::Moment { format, .. } | Self::Range { format, .. } => format.extension(),
            Self::Plot(_) => "svg",
            Self::Csv => "csv",
        }
    }
}

enum Product {
    Trials(Box<Trials>),
    Sweep(Sweep),
    News(String),
}

/// Dropping one cancels it.
pub(in crate::app) struct Job {
    pub(in crate::app) label: &'static str,
    pub(in crate::app) progress: Arc<Progress>,
    thread: Option<JoinHandle<Result<Product, String>>>,
}

impl Drop for Job {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

const TRYING: &str = "Trying schedules";

impl Lab {
    fn start_job(
        &mut self,
        label: &'static str,
        work: impl FnOnce(&Progress) -> Result<Product, String> + Send + 'static,
    ) {
        if let Some(Job { label, .. }) = self.job {
            return self.warn(format!("{label} is still under way. Wait for it, or cancel it."));
        }
        let progress = Arc::new(Progress::default());
        let shared = Arc::clone(&progress);
        self.job = Some(Job { label, progress, thread: Some(thread::spawn(move || work(&shared))) });
    }

    pub(super) fn collect_job(&mut self) {
        let Some(thread) = self.job.as_mut().and_then(|job| job.thread.take_if(|thread| thread.is_finished())) else {
            return;
        };
        self.job = None;
        match thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)) {
            Ok(Product::Trials(trials)) => (self.trials, self.tab) = (Some(*trials), Tab::Checks),
            Ok(Product::Sweep(sweep)) => {
                self.sweep = Some(sweep);
                self.dialog.get_or_insert_with(Dialog::sweep);
            }
            Ok(Product::News(news)) => self.tell(news),
            Err(cause) if self.dialog.is_some() => self.warn(cause),
            Err(cause) => self.dialog = Some(Dialog::Error("This did not work", cause)),
        }
    }

    pub(super) fn start_trials(&mut self) {
        let setup = self.setup();
        self.start_job(TRYING, move |progress| {
            try_schedules(&setup, progress)
                .map(|trials| Product::Trials(Box::new(trials)))
                .ok_or_else(|| "It was cancelled.".into())
        });
    }

    /// Results, and those to come, are for one scene and one protocol.
    pub(super) fn drop_trials(&mut self) {
        self.trials = None;
        self.job.take_if(|job| job.label == TRYING);
    }

    pub(super) fn open_case(&mut self, case: &Case, step: u64) {
        let Ok(run) = case.replay(step, self.budget()) else { return };
        let trials = self.trials.take();
        self.restart_with(|lab| lab.set_run(run));
        self.trials = trials;
    }

    pub(super) fn start_sweep(&mut self, plan: sweep::Plan) {
        self.start_job("Measuring", |progress| {
            plan.run(progress).map(Product::Sweep).map_err(|error| error.to_string())
        });
    }

    pub(super) fn export(&mut self, options: ExportOptions, path: PathBuf) {
        let look = Look { glide: (1.0, 1.0), weight: 1.0, ..self.look.clone() };
        let layout = |words| Layout { look, theme: self.settings.theme, words, ..Layout::default() };
        let page = match (options, self.shown_run(), &self.sweep) {
            (ExportOptions::Range { words, animation, .. }, Some(run), _) => {
                let (saved, layout, budget) = (run.to_saved(), layout(words), self.budget());
                return self.start_job("Drawing frames", move |progress| {
                    let frames = animation
                        .save(&mut saved.restore(budget), &layout, &path, progress, crate::files::save)
                        .map_err(|error| error.to_string())?;
                    Ok(Product::News(format!("Exported {} as {}.", count(frames, "frame"), path.display())))
                });
            }
            (ExportOptions::Moment { words, .. }, run, _) => {
                Page::of_moment(self.subject(), run.map(|run| run.log()), &layout(words))
            }
            (ExportOptions::Plot(measure), _, Some(sweep)) => Page::of_plot(sweep, measure, self.settings.theme),
            (ExportOptions::Csv, _, Some(sweep)) => {
                let csv = sweep.to_csv();
                return self
                    .start_job("Exporting", move |_| exported(crate::files::save(&path, csv.as_bytes()), &path));
            }
            _ => return,
        };
        self.start_job("Exporting", move |_| exported(page.save(&path), &path));
    }

    /// What the canvas shows.
    pub(in crate::app) fn subject(&self) -> Subject<'_> {
        let (editor, tinted) = (&self.editor, &self.editor.census().grey_components);
        self.shown_run()
            .map_or(Subject::Draft(editor.scene(), editor.shape(), tinted), |run| Subject::Run(run.execution()))
    }
}

fn exported(result: Result<(), crate::files::FileError>, path: &std::path::Path) -> Result<Product, String> {
    result.map(|()| Product::News(format!("Exported {}.", path.display()))).map_err(|error| error.to_string())
}
