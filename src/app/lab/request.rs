//! What panels ask of the lab: a command, or something that needs particulars.

use std::path::PathBuf;

use super::{ExportOptions, Lab, Purpose, Question, Stride, Symmetry, Tab, Touch};
use crate::{
    app::{command::Command, dialogs::Dialog},
    engine::Schedule,
    figure::Look,
    grid::Cell,
    lesson::Pick,
    observe::{Algorithm, Trigger},
    opened::Opened,
    study::{Case, sweep},
};

pub(in crate::app) enum Request {
    Do(Command),
    /// A file was chosen, dropped or picked from the recent ones.
    File(Purpose, PathBuf),
    Show(Box<Opened>, Option<PathBuf>),
    /// Goes on with a request that would lose unsaved work, after saving or without.
    SaveThen(Box<Request>),
    Discard(Box<Request>),
    Export(ExportOptions),

    Touch(Touch),
    Symmetry(Symmetry),
    Paste(Option<String>),
    Describe {
        name: String,
        description: String,
    },
    Select {
        cells: Vec<Cell>,
        adds: bool,
    },

    Algorithm(Algorithm),
    Schedule(Schedule),
    Seek(u64),
    /// A step, and the particle to look at there.
    Visit(u64, Option<Cell>),
    Speed(Option<u32>),
    Stride(Stride),
    Breakpoint(Trigger),
    Why(Question),
    Bookmark(u64, Option<String>),
    SwitchBranch(usize),
    RenameBranch(usize, String),
    DeleteBranch(usize),
    HistoryMib(u16),
    Look(Look),

    Stop(usize),
    Answer(Pick),
    Sweep(sweep::Plan),
    Case(Box<Case>, u64),
    CancelJob,
    DropTrials,
    Dismiss,
    /// What the user typed makes no sense.
    Complain(String),
}

impl From<Command> for Request {
    fn from(command: Command) -> Self {
        Self::Do(command)
    }
}

impl Lab {
    /// Carries a request out, unless the user has to be asked about unsaved work first.
    pub(super) fn handle(&mut self, request: Request) {
        let would_lose = match &request {
            Request::Show(..) | Request::Do(Command::New | Command::Recover | Command::Quit) => self.has_work_to_lose(),
            // Playing about with a lesson's run is not work, but drawing is.
            Request::Stop(_) => self.is_scene_unsaved(),
            _ => false,
        };
        if would_lose {
            self.dialog = Some(Dialog::Unsaved(Box::new(request)));
        } else {
            self.carry_out(request);
        }
    }

    pub(super) fn carry_out(&mut self, request: Request) {
        if !matches!(request, Request::Touch(Touch::Move(_) | Touch::Release) | Request::Do(Command::Escape)) {
            self.notice = None;
            self.end_stroke_unless(matches!(request, Request::Do(Command::Rotate(_) | Command::Mirror)));
        }
        match request {
            Request::Do(command) if self.can(command) => self.perform(command),
            Request::Do(_) => {}
            Request::File(purpose, path) => self.use_file(purpose, path),
            Request::Show(document, path) => self.show_document(*document, path),
            Request::SaveThen(next) => self.save_then(*next),
            Request::Discard(next) => self.carry_out(*next),
            Request::Export(options) => self.choose_file(Purpose::Export(options)),

            Request::Touch(touch) => self.touch(touch),
            Request::Symmetry(symmetry) => self.brush.symmetry = symmetry,
            Request::Paste(text) => self.paste(text),
            Request::Describe { name, description } => self.edit(|editor| {
                editor.describe(name, description);
                Ok(())
            }),
            Request::Select { cells, adds } => self.pick_cells(cells, adds),

            Request::Algorithm(algorithm) => self.restart_with(|lab| lab.choose_algorithm(algorithm)),
            Request::Schedule(schedule) => self.reschedule(schedule),
            Request::Seek(step) => self.go(|run| run.head_for(step)),
            Request::Visit(step, cell) => self.visit(step, cell),
            Request::Speed(speed) => self.set_speed(speed),
            Request::Stride(stride) => self.playback.stride = stride,
            Request::Breakpoint(trigger) => self.toggle_breakpoint(trigger),
            Request::Why(question) => self.ask_why(question),
            Request::Bookmark(step, name) => self.annotate(|run| run.set_bookmark(step, name)),
            Request::SwitchBranch(index) => self.switch_branch(index),
            Request::RenameBranch(index, name) => self.annotate(|run| run.rename_branch(index, name)),
            Request::DeleteBranch(index) => self.delete_branch(index),
            Request::HistoryMib(mib) => {
                self.settings.history_mib = mib;
                let budget = self.budget();
                self.run.iter_mut().for_each(|run| run.set_budget(budget));
            }
            Request::Look(look) => self.look = look,

            Request::Stop(index) => self.go_to_stop(index),
            Request::Answer(pick) => self.answer(Some(pick)),
            Request::Sweep(plan) => self.start_sweep(plan),
            Request::Case(case, step) => self.open_case(&case, step),
            Request::CancelJob => self.job = None,
            Request::DropTrials => self.drop_trials(),
            Request::Complain(text) => self.warn(text),
            Request::Dismiss => self.settings.welcomed = true,
        }
    }

    fn pick_cells(&mut self, cells: Vec<Cell>, adds: bool) {
        match cells[..] {
            _ if !adds => self.select(cells),
            [cell] if self.selection.remove(&cell) => self.look.focus = self.selection.first().copied(),
            _ => {
                self.look.focus = cells.last().copied().or(self.look.focus);
                self.selection.extend(cells);
            }
        }
        if self.look.focus.is_some() && self.tab != Tab::Breakpoints {
            self.tab = Tab::Particle;
        }
    }

    pub(super) fn visit(&mut self, step: u64, cell: Option<Cell>) {
        self.go(|run| run.head_for(step));
        if let Some(cell) = cell {
            self.select([cell]);
            self.camera.reveal(cell);
        }
    }
}
