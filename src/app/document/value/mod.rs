//! The scene, its run, its undo history and its files, as one value.
//!
//! All that a user makes goes through a method here, which first notes how to undo it.

mod saved;
#[cfg(any(test, target_family = "wasm"))]
pub(crate) mod savedness;
mod stock_words;

use bevy::prelude::Resource;

use super::{
    known_files::{KnownFile, Takes, Work},
    serial::Serial,
};
use crate::{
    engine::{Digest, Schedule},
    grid::Shape,
    history::{MAX_BREAKPOINTS, SavedRun, Timeline},
    observe::{Algorithm, Execution, Setup, Trigger},
    scene::{
        Scene,
        editor::{Editor, Piece},
    },
};
pub(super) use saved::Unsaved;

/// What an undo brings back besides the scene.
pub(crate) struct Snapshot {
    serial: Serial,
    algorithm: Algorithm,
    schedule: Schedule,
    set_aside: Option<(Algorithm, Schedule)>,
    run_serial: Serial,
    run: Option<SavedRun>,
    /// Its particles had moved, so Draw would put another scene in its place.
    has_moved: bool,
    work: Work,
    breakpoints: Vec<Trigger>,
}

#[derive(Resource)]
pub(crate) struct Document {
    /// A lesson's next stop counts as another document.
    serial: Serial,
    editor: Editor<Snapshot>,
    /// Of the scene as it was before the edit in progress.
    scene_digest: Digest,
    algorithm: Algorithm,
    schedule: Schedule,
    /// The user's own choice of the two, while those of a lesson or of a gallery scene stand in for
    /// it.
    set_aside: Option<(Algorithm, Schedule)>,
    /// Changes when another run starts, and comes back with Undo. Branching and renaming keep it.
    run_serial: Serial,
    /// Changes whenever `run` is replaced.
    timeline_serial: Serial,
    run: Option<Timeline>,
    /// Why there is no run, or how the one there is breaks its protocol's assumptions.
    objection: Option<String>,
    /// They outlast a run, which has a copy of them for its file.
    breakpoints: Vec<Trigger>,
    /// The latest first.
    files: Vec<KnownFile>,
    /// What the user did not make here, and can have again: a gallery scene, an import or a copy.
    given: Vec<Work>,
}

impl Default for Document {
    fn default() -> Self {
        Self::new(Setup::default()).given()
    }
}

impl Document {
    pub(crate) fn new(
        Setup {
            scene,
            algorithm,
            schedule,
        }: Setup,
    ) -> Self {
        Self {
            serial: Serial::next(),
            scene_digest: Digest::of(&scene),
            editor: Editor::new(scene),
            algorithm,
            schedule,
            set_aside: None,
            run_serial: Serial::next(),
            timeline_serial: Serial::next(),
            run: None,
            objection: None,
            breakpoints: Vec::new(),
            files: Vec::new(),
            given: Vec::new(),
        }
    }

    pub(crate) fn of_run(run: Timeline) -> Self {
        let mut document = Self::new(run.setup().clone());
        document.breakpoints.clone_from(&run.breakpoints);
        document.set_run(Some(run));
        document
    }

    /// Takes what it holds now as needing no saving.
    pub(crate) fn given(mut self) -> Self {
        self.given.push(self.work());
        self
    }

    /// Its protocol and schedule are not the user's choice, which was that of the document
    /// `before`.
    pub(crate) fn standing_in_for(self, before: &Self) -> Self {
        Self {
            set_aside: Some(before.own_choice()),
            ..self
        }
    }

    /// The protocol and the schedule that the user last chose.
    pub(super) fn own_choice(&self) -> (Algorithm, Schedule) {
        self.set_aside
            .clone()
            .unwrap_or_else(|| (self.algorithm.clone(), self.schedule().clone()))
    }

    pub(crate) fn serial(&self) -> Serial {
        self.serial
    }

    pub(crate) fn timeline_serial(&self) -> Serial {
        self.timeline_serial
    }

    pub(crate) fn editor(&self) -> &Editor<Snapshot> {
        &self.editor
    }

    /// For an edit in progress, which [`Document::end_edit`] completes.
    pub(crate) fn editor_mut(&mut self) -> &mut Editor<Snapshot> {
        &mut self.editor
    }

    pub(crate) fn scene(&self) -> &Scene {
        self.editor.scene()
    }

    pub(crate) fn scene_digest(&self) -> Digest {
        self.scene_digest
    }

    pub(crate) fn shape(&self) -> &Shape {
        self.editor.shape()
    }

    pub(crate) fn name(&self) -> &str {
        Some(self.scene().name.trim())
            .filter(|name| !name.is_empty())
            .unwrap_or("Untitled")
    }

    pub(crate) fn algorithm(&self) -> &Algorithm {
        &self.algorithm
    }

    /// The one in force at the step on show, which the next run starts with.
    pub(crate) fn schedule(&self) -> &Schedule {
        self.run()
            .map_or(&self.schedule, |run| run.view().schedule())
    }

    /// "This run", for whatever starts others like it.
    pub(crate) fn setup(&self) -> Setup {
        Setup {
            scene: self.scene().clone(),
            algorithm: self.algorithm.clone(),
            schedule: self.schedule().clone(),
        }
    }

    pub(crate) fn objection(&self) -> Option<&str> {
        self.objection.as_deref()
    }

    pub(crate) fn run(&self) -> Option<&Timeline> {
        self.run.as_ref()
    }

    /// For moving through time. What belongs in the run's file goes through
    /// [`Document::alter_run`].
    pub(crate) fn run_mut(&mut self) -> Option<&mut Timeline> {
        self.run.as_mut()
    }

    pub(crate) fn start_run(&mut self, budget: usize) {
        if self.run.is_none() && self.objection.is_none() {
            let news = self.pin_seed();
            match Timeline::new(self.setup(), budget) {
                Ok(run) => {
                    self.set_run(Some(run));
                    self.objection = self.objection.take().or(news);
                }
                Err(cause) => self.objection = Some(format!("This cannot run: {cause}.")),
            }
        }
    }

    /// Names the seed's cell, so that no edit can move the seed in silence. Says so if one has
    /// emptied that cell.
    fn pin_seed(&mut self) -> Option<String> {
        let (old, first) = (
            self.algorithm.variant.seed_at,
            self.scene().particles.first()?.at,
        );
        let kept = old.filter(|&cell| self.shape().at(cell).is_some());
        self.algorithm = self.algorithm.seeded_at(|| kept.unwrap_or(first));
        old.filter(|_| kept.is_none())
            .map(|old| format!("The seed's cell, {old}, is empty now, so the seed is on {first}."))
    }

    fn set_run(&mut self, run: Option<Timeline>) {
        let objection = run
            .as_ref()
            .and_then(|run| run.setup().algorithm.objection(&run.setup().scene));
        self.objection = objection.map(|objection| format!("Expect trouble: {objection}."));
        self.run = run;
        self.timeline_serial = Serial::next();
        self.keep_breakpoints(|_| true);
    }

    pub(crate) fn breakpoints(&self) -> &[Trigger] {
        &self.breakpoints
    }

    /// Sets one, or takes it away.
    pub(crate) fn toggle_breakpoint(&mut self, trigger: &Trigger) {
        let is_new =
            !self.breakpoints.contains(trigger) && self.breakpoints.len() < MAX_BREAKPOINTS;
        self.breakpoints.extend(is_new.then(|| trigger.clone()));
        self.keep_breakpoints(|other| is_new || other != trigger);
    }

    fn keep_breakpoints(&mut self, is_kept: impl Fn(&Trigger) -> bool) {
        self.breakpoints.retain(is_kept);
        if let Some(run) = &mut self.run {
            run.breakpoints.clone_from(&self.breakpoints);
        }
    }

    fn snapshot(&self) -> Snapshot {
        Snapshot {
            serial: self.serial,
            algorithm: self.algorithm.clone(),
            schedule: self.schedule.clone(),
            set_aside: self.set_aside.clone(),
            run_serial: self.run_serial,
            run: self
                .run
                .as_ref()
                .filter(|run| run.is_touched())
                .map(Timeline::to_saved),
            has_moved: self
                .run()
                .is_some_and(|run| run.view().counters().moves > 0),
            work: self.work(),
            breakpoints: self.breakpoints.clone(),
        }
    }

    fn commit(&mut self, before: Snapshot) {
        if self.editor.is_editing() {
            self.scene_digest = Digest::of(self.editor.scene());
        }
        self.editor.commit(before);
    }

    fn leave_run(&mut self) {
        self.commit(self.snapshot());
        self.run_serial = Serial::next();
        self.set_run(None);
    }

    /// Makes one undo of the edit in progress, and ends the old scene's run. Says whether there was
    /// one.
    pub(crate) fn end_edit(&mut self) -> bool {
        let is_editing = self.editor.is_editing();
        if is_editing {
            let schedule = self.schedule().clone();
            let (name, description) = stock_words::after_edit(self.scene());
            self.editor.describe(name, description);
            self.leave_run();
            self.schedule = schedule;
            self.keep_breakpoints(|_| false);
        }
        is_editing
    }

    /// Takes the shape that the particles have moved into, as one undo. It is no new work, since
    /// the run gives it.
    pub(crate) fn take_moved_shape(&mut self, scene: Scene) {
        let was_kept = !self.is_scene_unsaved();
        self.editor.replace(scene);
        self.end_edit();
        self.given.extend(was_kept.then(|| self.work()));
    }

    /// Renames the scene. Its run goes on.
    pub(crate) fn describe(&mut self, name: String, description: String, budget: usize) {
        self.editor.describe(name, description);
        if self.editor.is_editing() {
            self.commit(self.snapshot());
            if let Some(mut saved) = self.run.as_ref().map(Timeline::to_saved) {
                saved.setup.scene.clone_from(self.editor.scene());
                self.set_run(Some(saved.restore(budget)));
            }
        }
    }

    /// Ends the run, so that the next starts with this protocol and schedule.
    pub(crate) fn restart(&mut self, algorithm: Algorithm, schedule: Schedule) {
        self.leave_run();
        // Fields, lines and kinds of message go by their places in a protocol's lists.
        let (old, new) = (&self.algorithm.description, &algorithm.description);
        let carried = self
            .breakpoints
            .iter()
            .filter_map(|trigger| trigger.carried_over(old, new));
        self.breakpoints = carried.filter(|_| old.name == new.name).collect();
        if let Some((own_algorithm, own_schedule)) = &mut self.set_aside {
            // Another seed or flaw is no choice of what the lesson has chosen.
            if algorithm.name() != self.algorithm.name()
                || (algorithm.name() == own_algorithm.name()
                    && algorithm.description.file.is_some())
            {
                own_algorithm.clone_from(&algorithm);
            }
            if schedule.scheduler != self.schedule.scheduler {
                own_schedule.clone_from(&schedule);
            }
        }
        self.algorithm = algorithm;
        self.schedule = schedule;
    }

    /// Takes another run of the same scene.
    pub(crate) fn restart_with(&mut self, run: Timeline) {
        self.restart(run.setup().algorithm.clone(), run.setup().schedule.clone());
        self.set_run(Some(run));
    }

    /// Takes an edited protocol through the same schedule and interventions, to the step on show.
    /// Gives the number of interventions that no longer fit, and are left out.
    pub(crate) fn rerun_with(&mut self, mut algorithm: Algorithm, budget: usize) -> usize {
        algorithm.variant.seed_at = self
            .algorithm
            .variant
            .seed_at
            .filter(|_| algorithm.description.needs_seed);
        let Some(old) = self.run() else {
            self.restart(algorithm, self.schedule.clone());
            return 0;
        };
        let (mut script, step) = (
            old.script().clone(),
            old.destination().unwrap_or(old.step()),
        );
        self.restart(algorithm, old.setup().schedule.clone());
        self.pin_seed();
        let start = Execution::new(self.setup()).ok();
        let left_out = start
            .as_ref()
            .map_or(0, |start| script.keep_what_fits(start));
        self.set_run(start.map(|start| Timeline::scripted(start, script, budget)));
        if let Some(run) = &mut self.run {
            run.head_for(step);
        }
        left_out
    }

    /// The same for particles that have been given other chiralities or compasses.
    pub(crate) fn rerun_turned(&mut self, turned: Vec<Piece>, budget: usize) {
        for piece in turned {
            // Each takes the place of itself, which cannot fail.
            self.editor.put(piece).ok();
        }
        let (name, description) = stock_words::after_edit(self.scene());
        self.editor.describe(name, description);
        self.rerun_with(self.algorithm.clone(), budget);
    }

    /// Renames its protocol file if another text has that name, or the editor would mix them up.
    pub(crate) fn keep_apart_from(&mut self, other: &Algorithm, own: &[Algorithm], budget: usize) {
        let is_file = |algorithm: &Algorithm| algorithm.description.file.is_some();
        if is_file(other)
            && is_file(&self.algorithm)
            && other.name() == self.algorithm.name()
            && other.source() != self.algorithm.source()
            && let Ok(renamed) = self.algorithm.renamed("other", own)
            && let Some(mut saved) = self.run().map(Timeline::to_saved)
        {
            let was_kept = self.is_kept(self.work());
            self.algorithm.clone_from(&renamed);
            saved.setup.algorithm = renamed;
            self.set_run(Some(saved.restore(budget)));
            self.given.extend(was_kept.then(|| self.work()));
        }
    }

    /// Takes a run on another scene, which a search has found, as one undo.
    pub(crate) fn take_found(&mut self, run: Timeline) {
        self.editor.replace(run.setup().scene.clone());
        self.restart_with(run);
        self.keep_breakpoints(|trigger| {
            !matches!(trigger, Trigger::Activated(_) | Trigger::Field(..))
        });
        self.serial = Serial::next();
        for file in &mut self.files {
            file.takes = Takes::Nothing;
        }
        self.given.push(self.work());
    }

    /// Goes on to another given run. If the user has worked on one, Undo can bring that back.
    pub(crate) fn move_on(&mut self, run: Timeline) {
        if self.unsaved().is_empty() {
            *self = Self::of_run(run).given().standing_in_for(self);
            return;
        }
        let own_choice = self.own_choice();
        self.editor.replace(run.setup().scene.clone());
        self.restart_with(run);
        self.set_aside = Some(own_choice);
        self.keep_breakpoints(|_| false);
        self.serial = Serial::next();
        for file in &mut self.files {
            file.takes = Takes::Nothing;
        }
        self.given.push(self.work());
    }

    /// Changes the run's branches, interventions or bookmarks, as one undo.
    pub(crate) fn alter_run<T>(&mut self, change: impl FnOnce(&mut Timeline) -> T) -> Option<T> {
        let before = self.snapshot();
        let result = change(self.run.as_mut()?);
        if self.work() != before.work {
            self.commit(before);
        }
        Some(result)
    }

    /// The same for an exercise, whose moves are nobody's work to save.
    pub(crate) fn try_out<T>(&mut self, change: impl FnOnce(&mut Timeline) -> T) -> Option<T> {
        let was_kept = !self.has_changes();
        let result = self.alter_run(change);
        self.given.extend(was_kept.then(|| self.work()));
        result
    }

    /// Undoes or redoes, and says whether that has brought back another run that the user had been
    /// in.
    pub(crate) fn travel(&mut self, back: bool, budget: usize) -> bool {
        let then = self.editor.travel(back, self.snapshot());
        let is_same_run = then.run_serial == self.run_serial;
        let mut run = then.run.map(|saved| saved.restore(budget));
        if let Some(old) = self.run.take()
            && let Some(run) = &mut run
            && is_same_run
            && run.setup().scene == old.setup().scene
        {
            run.inherit(old);
        }
        self.serial = then.serial;
        self.scene_digest = then.work.scene;
        self.algorithm = then.algorithm;
        self.schedule = then.schedule;
        self.set_aside = then.set_aside;
        self.run_serial = then.run_serial;
        if !is_same_run {
            self.breakpoints = then.breakpoints;
        }
        self.set_run(run);
        !is_same_run && self.run.is_some()
    }
}
