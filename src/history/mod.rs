//! Moving through an execution in both directions: checkpoints and replay, branches, saved runs.

mod action;
mod amend;
mod branch;
mod breakpoints;
mod computed;
mod digests;
#[cfg(test)]
mod fairness_tests;
mod hand_move;
mod lookahead;
mod run_file;
mod script;
mod seek;
mod story;
#[cfg(test)]
mod tests;
mod traffic;
pub(crate) mod trail;
pub(crate) mod why;

use std::path::Path;

pub(crate) use action::Action;
pub(crate) use amend::Amendment;
pub(crate) use branch::Bookmark;
use branch::Branch;
pub(crate) use breakpoints::MAX_BREAKPOINTS;
use computed::Computed;
pub(crate) use computed::Sample;
pub(crate) use digests::Departure;
use digests::Digests;
pub(crate) use lookahead::{Lookahead, Target};
pub(crate) use run_file::{COUNTEREXAMPLE, INCOMPLETE, MAX_BRANCHES, SavedRun};
pub(crate) use script::Script;
pub(crate) use seek::Arrival;
use seek::Goal;
pub(crate) use story::{Place, Story, Telling};
pub(crate) use traffic::{Delivery, Recorder, Traffic};

use crate::{
    engine::Unrunnable,
    files::{self, FileError, Source},
    grid::{Cell, Positions},
    observe::{Algorithm, Execution, Log, Setup, Trigger, view::View},
};

/// The memory that history may take unless the user says otherwise.
pub const DEFAULT_BUDGET: usize = 256 << 20;
/// The name of the first branch.
const ORIGINAL: &str = "Original";

/// An execution with its past, its known future and its branches.
///
/// ```
/// use amoebot_lab::{history::{DEFAULT_BUDGET, Timeline}, observe::Setup, scene::gallery};
///
/// let setup = Setup { scene: gallery::find("figure-1").unwrap(), ..Setup::default() };
/// let mut timeline = Timeline::new(setup, DEFAULT_BUDGET)?;
/// timeline.seek(100);
/// let then = timeline.execution().digest();
/// timeline.seek(u64::MAX);
/// timeline.seek(100);
/// assert_eq!(timeline.execution().digest(), then);
/// # Ok::<(), amoebot_lab::engine::Unrunnable>(())
/// ```
pub struct Timeline {
    branches: Vec<Branch>,
    current: usize,
    cursor: Cursor,
    /// Copies at halving distances behind the cursor, which make stepping back cheap.
    nearby_copies: Vec<Execution>,
    goal: Goal,
    budget: usize,
    /// They are only kept for its file. A search is given its own triggers.
    pub(crate) breakpoints: Vec<Trigger>,
}

/// The moment on show.
enum Cursor {
    /// The branch's frontier itself, so that playing into the unknown computes each step once and
    /// copies nothing.
    Frontier,
    /// A copy, which replays steps that are known and stays put when the frontier moves on.
    Replay(Execution),
}

impl Timeline {
    /// A timeline at its start, whose history stays within `budget` bytes.
    pub fn new(setup: Setup, budget: usize) -> Result<Self, Unrunnable> {
        Ok(Self::scripted(
            Execution::new(setup)?,
            Script::default(),
            budget,
        ))
    }

    /// A timeline whose one branch follows a script.
    pub(crate) fn scripted(start: Execution, script: Script, budget: usize) -> Self {
        let branch = Branch::new(ORIGINAL.into(), script, Digests::default(), start.setup());
        Self::of_branches(vec![branch], 0, start, budget)
    }

    fn of_branches(
        mut branches: Vec<Branch>,
        current: usize,
        start: Execution,
        budget: usize,
    ) -> Self {
        branches[current].load(start, budget);
        Self {
            branches,
            current,
            cursor: Cursor::Frontier,
            nearby_copies: Vec::new(),
            goal: Goal::Idle,
            breakpoints: Vec::new(),
            budget,
        }
    }

    /// Opens a saved run at the step where it was saved.
    pub fn open(path: impl AsRef<Path>, budget: usize) -> Result<Self, FileError> {
        Self::open_with(path, budget, &[])
    }

    /// The same for a run whose protocol may be one of your own, which is found among `protocols`
    /// by its name.
    pub fn open_with(
        path: impl AsRef<Path>,
        budget: usize,
        protocols: &[Algorithm],
    ) -> Result<Self, FileError> {
        let mut timeline =
            SavedRun::read_with(&Source::read(path.as_ref())?, protocols)?.restore(budget);
        timeline.finish();
        Ok(timeline)
    }

    /// Saves what it takes to run it all again, and digests to tell that it is the same.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), FileError> {
        files::save(path.as_ref(), self.to_saved().to_ron().as_bytes())
    }

    /// The moment that the timeline stands at.
    pub fn execution(&self) -> &Execution {
        match &self.cursor {
            Cursor::Frontier => self.frontier(),
            Cursor::Replay(copy) => copy,
        }
    }

    /// Goes to a step, or to the end if the system falls silent before it.
    pub fn seek(&mut self, step: u64) {
        self.head_for(step);
        self.finish();
    }

    /// The memory that history takes now.
    pub fn bytes(&self) -> usize {
        let copies: usize = self
            .nearby_copies
            .iter()
            .map(|copy| copy.view().bytes())
            .sum();
        copies + self.branches.iter().map(Branch::bytes).sum::<usize>()
    }

    pub(crate) fn view(&self) -> &dyn View {
        self.execution().view()
    }

    pub(crate) fn step(&self) -> u64 {
        self.execution().step()
    }

    pub(crate) fn setup(&self) -> &Setup {
        self.execution().setup()
    }

    fn branch(&self) -> &Branch {
        &self.branches[self.current]
    }

    fn computed(&self) -> &Computed {
        self.branch().state.computed()
    }

    fn computed_mut(&mut self) -> &mut Computed {
        self.branches[self.current].state.computed_mut()
    }

    /// This branch before its first step.
    pub(crate) fn start(&self) -> &Execution {
        self.computed().before(0)
    }

    /// The furthest moment that has been computed on this branch.
    pub(crate) fn frontier(&self) -> &Execution {
        &self.computed().frontier
    }

    /// The last step, once that is known.
    pub(crate) fn end(&self) -> Option<u64> {
        let frontier = self.frontier();
        (frontier.is_over() || frontier.step() >= self.horizon()).then(|| frontier.step())
    }

    /// Whether it is more than its set-up.
    pub(crate) fn is_touched(&self) -> bool {
        self.destination() != Some(0) || self.has_handiwork()
    }

    pub(crate) fn is_at_end(&self) -> bool {
        self.end() == Some(self.step())
    }

    /// How far this branch is known to go, from running it or from the file it was saved in.
    pub(crate) fn length(&self) -> u64 {
        self.branch().length()
    }

    /// The furthest cells that moving particles are known to come to.
    pub(crate) fn reach(&self) -> Option<[Cell; 4]> {
        self.frontier().view().positions().map(Positions::reach)
    }

    pub(crate) fn log(&self) -> &Log {
        &self.computed().log
    }

    pub(crate) fn samples(&self) -> &[Sample] {
        &self.computed().samples
    }

    pub(crate) fn script(&self) -> &Script {
        &self.branch().script
    }

    /// Where this branch left the digests of the file it came from, if it has.
    pub(crate) fn departure(&self) -> Option<Departure> {
        self.computed().digests.departure
    }

    /// The first step from this one on that has a digest, or else this one.
    pub(crate) fn next_digest(&self) -> u64 {
        let mut steps = self
            .computed()
            .digests
            .entries
            .iter()
            .map(|&(step, _)| step);
        steps
            .find(|&step| step >= self.step())
            .unwrap_or(self.step())
    }

    /// The step past which this branch is not followed; `u64::MAX` if it is sure to fall silent.
    pub(crate) fn horizon(&self) -> u64 {
        self.branch().horizon
    }

    pub(crate) fn set_horizon(&mut self, step: u64) {
        self.branches[self.current].horizon = step;
    }

    /// Raises this branch's step limit, if a step lies past it.
    pub(crate) fn follow_at_least_to(&mut self, step: u64) {
        self.set_horizon(self.horizon().max(step));
    }

    pub(crate) fn set_budget(&mut self, budget: usize) {
        self.budget = budget;
        self.nearby_copies.clear();
        self.trim();
    }

    /// What the branches may take. An eighth of the budget is left for the nearby copies.
    fn space(&self) -> usize {
        self.budget - self.budget / 8
    }

    /// Keeps history within the budget. Branches that are out of sight give way first.
    fn trim(&mut self) {
        let space = self.space();
        while self.branches.iter().map(Branch::bytes).sum::<usize>() > space {
            let current = self.current;
            let mut others = self
                .branches
                .iter_mut()
                .enumerate()
                .filter(|&(index, _)| index != current);
            let freed = others.any(|(_, branch)| branch.unload());
            if !freed && !self.computed_mut().thin_checkpoints() {
                return;
            }
        }
    }
}
