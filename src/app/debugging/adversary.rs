//! The user's hand in a run: choosing what runs, intervening, branches, bookmarks and breakpoints.

use bevy::{ecs::system::SystemParam, prelude::*};

use super::Why;
use crate::{
    Seed,
    app::{
        availability::Availability,
        command::{Command, Heading, Mode, after},
        frame::{Settle, Settling},
        notice::Notice,
        platform::Settings,
        playback::{PausedBy, Player, can_go},
        session::{Selection, Shown},
        teaching::Teaching,
    },
    engine::{Schedule, SchedulerKind},
    grid::Cell,
    history::{Action, Amendment, MAX_BRANCHES, Timeline},
    observe::{Algorithm, Trigger},
    words::{count, full_stop, grouped},
};

#[derive(Event, Clone)]
pub(crate) enum Intervene {
    Algorithm(Algorithm),
    Schedule(Schedule),
    /// At the step on show.
    Act(Action),
    /// The intervention at this place in the script.
    Amend(usize, Amendment),
    /// Goes back to where this branch left the model, on the branch that did not.
    SoundBranch,
    /// Sets it, or takes it away.
    Breakpoint(Trigger),
    /// With no name, it is deleted.
    Bookmark {
        branch: usize,
        step: u64,
        name: Option<String>,
    },
    SwitchBranch(usize),
    RenameBranch(usize, String),
    DeleteBranch(usize),
    HistoryMib(u16),
}

#[derive(SystemParam)]
struct Adversary<'w> {
    player: Player<'w>,
    mode: Res<'w, Mode>,
    teaching: Res<'w, Teaching>,
    why: ResMut<'w, Why>,
    notice: ResMut<'w, Notice>,
}

impl Adversary<'_> {
    /// Starts another run of the same scene.
    fn restart(&mut self, algorithm: Algorithm, schedule: Schedule) {
        self.notice.part_with(self.player.document.run());
        self.player.document.restart(algorithm, schedule);
    }

    /// In the middle of a run this opens a branch. At either end of an untouched one it starts
    /// afresh.
    fn reschedule(&mut self, schedule: Schedule) {
        self.player.pause();
        let is_worth_keeping =
            |run: &Timeline| run.has_handiwork() || (run.step() > 0 && !run.is_at_end());
        let Some(run) = self
            .player
            .document
            .run_mut()
            .filter(|run| *self.mode == Mode::Run && is_worth_keeping(run))
        else {
            return self.restart(self.player.document.algorithm().clone(), schedule);
        };
        if run.is_at_end() {
            run.seek(0);
        }
        self.intervene(Action::Reschedule(schedule));
    }

    /// Says so if there is none.
    fn has_room_for_branch(&mut self) -> bool {
        let is_full = self
            .player
            .document
            .run()
            .is_some_and(|run| run.branches().len() == MAX_BRANCHES);
        if is_full {
            self.notice.warn(format!(
                "A run has at most {MAX_BRANCHES} branches. Delete one under Branches first."
            ));
        }
        !is_full
    }

    fn amend(&mut self, place: usize, amendment: Amendment) {
        if !self.has_room_for_branch() {
            return;
        }
        self.player.go(|_| {});
        let loss = match self
            .player
            .document
            .alter_run(|run| run.amend(place, amendment))
        {
            None | Some(0) => String::new(),
            Some(left_out) => format!(
                " It leaves out {} that can no longer be made.",
                count(left_out, "step")
            ),
        };
        self.notice.tell(format!(
            "This is a new branch, and the old one is kept.{loss}"
        ));
        self.why.forget();
    }

    fn intervene(&mut self, action: Action) {
        self.player.pause();
        let has_room = self.has_room_for_branch();
        let Some(run) = self.player.document.run().filter(|_| has_room) else {
            return;
        };
        if let Some(objection) = action.objection(run.execution()) {
            return self
                .notice
                .warn(format!("This {objection}{}", full_stop(&objection)));
        }
        if let Some(why) = action.refusal(run.execution()) {
            return self.notice.warn(format!("Refused: {why}."));
        }
        let (had_future, is_step) = (!run.is_at_end(), action.is_step());
        let name = |run: &Timeline| run.branches()[run.current_branch()].name.clone();
        let (step, old) = (grouped(run.step()), name(run));
        let is_exercise = action.is_move()
            && self
                .teaching
                .0
                .as_ref()
                .is_some_and(|class| class.stop().goal().is_some());
        let act = |run: &mut Timeline| run.intervene(action).then(|| name(run));
        if is_exercise {
            self.player.document.try_out(act);
        } else if let Some(Some(new)) = self.player.document.alter_run(act)
            && had_future
        {
            self.notice.tell(format!(
                "“{new}” begins at step {step}. The old future is kept as “{old}”."
            ));
        }
        if is_step {
            self.player.playback.state.pause(PausedBy::Step);
        }
        self.why.forget();
    }

    fn switch_branch(&mut self, index: usize) {
        self.player.go(|run| run.switch_branch(index));
        self.player.unzoom();
        self.why.forget();
    }

    fn return_to_sound_branch(&mut self) {
        let Some(step) = self
            .player
            .document
            .run()
            .and_then(|run| run.script().first_fault())
        else {
            return;
        };
        self.player
            .document
            .alter_run(Timeline::switch_to_sound_branch);
        self.player.go(|run| run.head_for(step));
        self.player.unzoom();
        self.why.forget();
    }

    fn delete_branch(&mut self, index: usize) {
        let Some(name) = self
            .player
            .document
            .run()
            .and_then(|run| Some(run.branches().get(index)?.name.clone()))
        else {
            return;
        };
        self.player.pause();
        self.player
            .document
            .alter_run(|run| run.delete_branch(index));
        self.why.forget();
        self.notice
            .tell(format!("“{name}” is deleted. Undo brings it back."));
    }

    fn set_bookmark(&mut self, branch: usize, step: u64, name: Option<String>) {
        if name.is_none() {
            self.notice
                .tell("The bookmark is deleted. Undo brings it back.");
        }
        self.player
            .document
            .alter_run(|run| run.set_bookmark(branch, step, name));
    }

    fn toggle_breakpoint(&mut self, trigger: Trigger) {
        self.player.document.toggle_breakpoint(&trigger);
        self.player.restart_play();
    }
}

pub(super) fn plugin(app: &mut App) {
    app.add_observer(obey)
        .add_observer(carry_out)
        .add_systems(Settle, update_availability.in_set(Settling::Availability));
}

fn carry_out(request: On<Intervene>, mut adversary: Adversary, mut settings: ResMut<Settings>) {
    match request.clone() {
        Intervene::Algorithm(algorithm) => {
            adversary.restart(algorithm, adversary.player.document.schedule().clone())
        }
        Intervene::Schedule(schedule) => adversary.reschedule(schedule),
        Intervene::Act(action) => adversary.intervene(action),
        Intervene::Amend(place, amendment) => adversary.amend(place, amendment),
        Intervene::SoundBranch => adversary.return_to_sound_branch(),
        Intervene::Breakpoint(trigger) => adversary.toggle_breakpoint(trigger),
        Intervene::Bookmark { branch, step, name } => adversary.set_bookmark(branch, step, name),
        Intervene::SwitchBranch(index) => adversary.switch_branch(index),
        Intervene::RenameBranch(index, name) => {
            adversary
                .player
                .document
                .alter_run(|run| run.rename_branch(index, name));
        }
        Intervene::DeleteBranch(index) => adversary.delete_branch(index),
        Intervene::HistoryMib(mib) => {
            settings.history_mib = mib;
            if let Some(run) = adversary.player.document.run_mut() {
                run.set_budget(settings.budget());
            }
        }
    }
}

fn obey(command: On<Command>, mut adversary: Adversary, selection: Res<Selection>) {
    let document = &adversary.player.document;
    let Some(run) = document.run() else { return };
    let focus = selection.particle(document);
    let schedule = || run.view().schedule().clone();
    match (*command, focus) {
        (Command::Bookmark, _) => {
            let is_new = run
                .bookmarks()
                .iter()
                .all(|bookmark| bookmark.step != run.step());
            let name = is_new.then(|| new_bookmark_name(run));
            adversary.set_bookmark(run.current_branch(), run.step(), name);
        }
        (Command::ToBookmark(heading), _) => {
            if let Some(step) = bookmark_towards(run, heading) {
                adversary.player.go(|run| run.head_for(step));
            }
        }
        (Command::Activate, _) => {
            adversary.intervene(Action::Activate(enabled(run, &selection).collect()));
        }
        (Command::Hold, Some(focus)) => {
            let cells = selection
                .cells()
                .iter()
                .copied()
                .filter(|&cell| document.shape().at(cell).is_some())
                .collect();
            adversary.intervene(if run.view().is_held(focus) {
                Action::Release(cells)
            } else {
                Action::Hold(cells)
            });
        }
        (Command::NextScheduler, _) => {
            adversary.reschedule(Schedule {
                scheduler: after(SchedulerKind::ALL, schedule().scheduler),
                ..schedule()
            });
        }
        (Command::NextSeed, _) => adversary.reschedule(Schedule {
            seed: Seed(schedule().seed.0.wrapping_add(1)),
            ..schedule()
        }),
        (Command::NextBranch, _) => {
            adversary.switch_branch((run.current_branch() + 1) % run.branches().len())
        }
        (Command::BreakHere, Some(focus)) => adversary.toggle_breakpoint(Trigger::Activated(focus)),
        _ => {}
    }
}

/// The selected particles that can be activated.
fn enabled(run: &Timeline, selection: &Selection) -> impl Iterator<Item = Cell> {
    let is_enabled = |cell: &Cell| {
        run.view()
            .network()
            .shape
            .at(*cell)
            .is_some_and(|one| run.view().wait(one).is_some())
    };
    selection
        .cells()
        .iter()
        .copied()
        .filter(move |cell| !run.is_at_end() && is_enabled(cell))
}

fn new_bookmark_name(run: &Timeline) -> String {
    let mut names = (run.bookmarks().len() + 1..).map(|number| format!("Bookmark {number}"));
    names
        .find(|name| {
            run.bookmarks()
                .iter()
                .all(|bookmark| bookmark.name != *name)
        })
        .unwrap_or_default()
}

fn bookmark_towards(run: &Timeline, heading: Heading) -> Option<u64> {
    let mut steps = run.bookmarks().iter().map(|bookmark| bookmark.step);
    match heading {
        Heading::Forward => steps.find(|&step| step > run.step()),
        Heading::Back => steps.rfind(|&step| step < run.step()),
    }
}

fn update_availability(
    shown: Shown,
    selection: Res<Selection>,
    mut availability: ResMut<Availability>,
) {
    let (run, focus) = (shown.run(), selection.particle(&shown.document));
    availability.allow(
        [Command::Bookmark, Command::NextScheduler, Command::NextSeed],
        run.is_some(),
    );
    for heading in Heading::BOTH {
        availability.allow(
            [Command::ToBookmark(heading)],
            run.and_then(|run| bookmark_towards(run, heading)).is_some(),
        );
    }
    availability.allow(
        [Command::Activate],
        run.is_some_and(|run| enabled(run, &selection).next().is_some()),
    );
    let is_stalled = run.is_some_and(|run| run.view().findings().is_stalled);
    availability.allow(
        [Command::Hold],
        (can_go(run, Heading::Forward) || is_stalled) && focus.is_some(),
    );
    availability.allow(
        [Command::NextBranch],
        run.is_some_and(|run| run.branches().len() > 1),
    );
    availability.allow([Command::BreakHere], run.is_some() && focus.is_some());
    let breaks_here = focus.is_some_and(|focus| {
        shown
            .document
            .breakpoints()
            .contains(&Trigger::Activated(focus))
    });
    availability.switch(Command::BreakHere, breaks_here);
}
