//! The window's state, and every change to it.

mod adversary;
mod class;
mod commands;
mod documents;
mod drawing;
mod jobs;
mod playback;
mod request;
mod why;

use std::{cell::RefCell, collections::BTreeSet, time::Duration};

pub(super) use class::Class;
use documents::Papers;
pub(super) use documents::Purpose;
pub(super) use drawing::{Brush, Symmetry, Tool, Touch};
pub(super) use jobs::{ExportOptions, Job};
pub(super) use playback::{Heading, Playback, SPEEDS, Stride};
pub(super) use request::Request;
pub(super) use why::{Question, Why};

use super::{
    camera::Camera,
    canvas::CanvasMemory,
    command::Command,
    dialogs::Dialog,
    store::{Settings, Store},
};
use crate::{
    engine::Schedule,
    figure::{Frame, Look},
    grid::{Cell, ParticleId},
    history::{SavedRun, Timeline},
    observe::{Algorithm, Setup, Trigger},
    scene::{Scene, editor::Editor},
    study::{sweep::Sweep, trials::Trials},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mode {
    Draw,
    Run,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tab {
    Particle,
    Events,
    Breakpoints,
    Checks,
    Branches,
}

/// A line of news, which stays until the next thing that the user does.
pub(super) struct Notice {
    pub(super) text: String,
    pub(super) is_warning: bool,
}

/// The second run of the side-by-side view, which follows the first's step.
pub(super) struct Beside {
    pub(super) run: Timeline,
    pub(super) camera: Camera,
    pub(super) marks_twins: bool,
}

/// What the lab wants of the program round it.
#[derive(Default)]
pub(super) struct Outside {
    pub(super) copy: Option<String>,
    pub(super) paste: bool,
    pub(super) quit: bool,
}

/// What an undo brings back besides the scene.
pub(super) struct Parked {
    algorithm: Algorithm,
    schedule: Schedule,
    run: Option<SavedRun>,
    is_unsaved: bool,
    /// It holds unsaved branches or bookmarks, and no later run goes on from it.
    is_stranded: std::cell::Cell<bool>,
    breakpoints: Vec<Trigger>,
}

pub(super) struct Lab {
    pub(super) editor: Editor<Parked>,
    pub(super) mode: Mode,
    pub(super) brush: Brush,

    /// What the next run starts with.
    pub(super) algorithm: Algorithm,
    pub(super) schedule: Schedule,
    /// Protocols of the library's user.
    pub(super) own: Vec<Algorithm>,
    pub(super) run: Option<Timeline>,
    /// Why there is no run, or how the one there is breaks its protocol's assumptions.
    pub(super) objection: Option<String>,
    pub(super) playback: Playback,
    pub(super) breakpoints: Vec<Trigger>,
    pub(super) why: Why,
    pub(super) beside: Option<Beside>,
    pub(super) class: Option<Class>,
    pub(super) job: Option<Job>,
    pub(super) trials: Option<Trials>,
    pub(super) sweep: Option<Sweep>,

    pub(super) look: Look,
    pub(super) camera: Camera,
    pub(super) canvas: CanvasMemory,
    pub(super) selection: BTreeSet<Cell>,
    pub(super) tab: Tab,
    pub(super) presenting: bool,
    pub(super) dialog: Option<Dialog>,
    pub(super) notice: Option<Notice>,

    pub(super) settings: Settings,
    pub(super) papers: Papers,
    pub(super) outside: Outside,
    /// A command that waits until the field in use has handed in its text.
    pub(super) after_typing: Option<Command>,
    queue: RefCell<Vec<Request>>,
}

impl Lab {
    /// An empty lab. One of [`Lab::adopt`] and [`Lab::begin_with`] gives it something to show.
    pub(super) fn new(mut store: Store) -> Self {
        let read = store.read_settings();
        let settings = read.clone().unwrap_or_default();
        Self {
            editor: Editor::new(Scene::default()),
            mode: Mode::Run,
            brush: Brush::default(),
            algorithm: Algorithm::default(),
            schedule: Schedule::default(),
            own: Vec::new(),
            run: None,
            objection: None,
            playback: Playback::default(),
            breakpoints: Vec::new(),
            why: Why::default(),
            beside: None,
            class: None,
            job: None,
            trials: None,
            sweep: None,
            look: Look { overlays: settings.overlays, ..Look::default() },
            camera: Camera::on(frame_of(&Scene::default())),
            canvas: CanvasMemory::default(),
            selection: BTreeSet::new(),
            tab: Tab::Particle,
            presenting: false,
            dialog: read.err().map(|error| {
                let advice = "The defaults are in use, and are not saved until that file is mended or deleted.";
                Dialog::Error("The settings cannot be read", format!("{error}\n{advice}"))
            }),
            notice: None,
            papers: Papers::new(store, settings.clone()),
            settings,
            outside: Outside::default(),
            after_typing: None,
            queue: RefCell::default(),
        }
    }

    /// Queues a request for the next [`Lab::update`].
    pub(super) fn ask(&self, request: impl Into<Request>) {
        self.queue.borrow_mut().push(request.into());
    }

    /// Carries out the requests, and lets time pass.
    pub(super) fn update(&mut self, elapsed: Duration) {
        for request in self.queue.take() {
            self.handle(request);
            self.editor.recount();
            self.start_run();
            self.settle_briefly();
        }
        self.drive(elapsed);
        self.settings.welcomed |= self.run.as_ref().is_some_and(|run| run.step() > 0);
        self.collect_job();
        self.keep_papers(elapsed);
    }

    /// Whether the next frame will differ even if the user does nothing.
    pub(super) fn is_restless(&self) -> bool {
        !self.queue.borrow().is_empty() || self.is_moving() || self.job.is_some() || self.has_papers_to_keep()
    }

    /// The run, if it is what the canvas shows.
    pub(super) fn shown_run(&self) -> Option<&Timeline> {
        self.run.as_ref().filter(|_| self.mode == Mode::Run)
    }

    /// The particle in the inspector.
    pub(super) fn focus(&self) -> Option<ParticleId> {
        self.editor.shape().at(self.look.focus?)
    }

    pub(super) fn setup(&self) -> Setup {
        Setup { scene: self.editor.scene().clone(), algorithm: self.algorithm.clone(), schedule: self.schedule.clone() }
    }

    fn budget(&self) -> usize {
        usize::from(self.settings.history_mib) << 20
    }

    fn start_run(&mut self) {
        if self.mode == Mode::Run && self.run.is_none() && self.objection.is_none() {
            match Timeline::new(self.setup(), self.budget()) {
                Ok(run) => self.set_run(run),
                Err(cause) => self.objection = Some(format!("This cannot run: {cause}.")),
            }
        }
    }

    /// Takes a run of the scene that is in the editor.
    fn set_run(&mut self, run: Timeline) {
        let Setup { scene, algorithm, schedule } = run.setup();
        self.choose_algorithm(algorithm.clone());
        self.objection = algorithm.objection(scene).map(|objection| format!("Expect trouble: {objection}."));
        self.schedule = schedule.clone();
        self.playback = Playback { stride: self.playback.stride, ..Playback::default() };
        (self.run, self.why) = (Some(run), Why::default());
    }

    /// What it takes to bring the run back.
    fn parked(&self) -> Parked {
        Parked {
            algorithm: self.algorithm.clone(),
            schedule: self.schedule.clone(),
            run: self
                .run
                .as_ref()
                .filter(|run| run.destination() != Some(0) || run.has_handiwork())
                .map(Timeline::to_saved),
            is_unsaved: self.papers.run_is_unsaved,
            is_stranded: false.into(),
            breakpoints: self.breakpoints.clone(),
        }
    }

    fn end_run(&mut self) {
        self.pause();
        self.drop_trials();
        self.breakpoints.clear();
        (self.run, self.objection, self.why, self.papers.run_is_unsaved) = (None, None, Why::default(), false);
    }

    fn park(&mut self) -> Parked {
        let parked = self.parked();
        parked.is_stranded.set(parked.is_unsaved && parked.run.is_some() && self.class.is_none());
        self.end_run();
        parked
    }

    fn unpark(&mut self, parked: Parked) {
        self.choose_algorithm(parked.algorithm);
        (self.schedule, self.papers.run_is_unsaved) = (parked.schedule, parked.is_unsaved);
        if let Some(run) = parked.run {
            self.set_run(run.restore(self.budget()));
            self.tell("The run of this scene is back, as it was.");
        }
        self.breakpoints = parked.breakpoints;
    }

    fn choose_algorithm(&mut self, algorithm: Algorithm) {
        // Fields and kinds of message go by their places in a protocol's lists.
        if algorithm.name() != self.algorithm.name() {
            (self.look.field, self.look.hidden_kinds) = (None, Vec::new());
            self.breakpoints.clear();
        }
        self.algorithm = algorithm;
    }

    fn select(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.selection = cells.into_iter().collect();
        self.look.focus = self.selection.first().copied();
    }

    fn tell(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_warning: false });
    }

    fn warn(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_warning: true });
    }
}

/// What "Fit" shows of a scene.
fn frame_of(scene: &Scene) -> Frame {
    let cells = scene.particles.iter().map(|particle| particle.at).chain(scene.obstacles.iter().copied());
    Frame::around(cells, if scene.particles.is_empty() { 4.0 } else { 0.6 })
}
