//! Branches: intervening in the past keeps the old future.

use serde::{Deserialize, Serialize};

use super::{Action, Cursor, Script, Timeline, computed::Computed, digests::Digests};
use crate::{
    engine::Digest,
    observe::{Execution, Setup},
};

const SOUND: &str = "Sound";

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Bookmark {
    pub(crate) step: u64,
    pub(crate) name: String,
}

pub(crate) struct Branch {
    pub(crate) name: String,
    /// The step at which it left the branch it grew from.
    pub(crate) from: u64,
    /// In the order of their steps.
    pub(crate) bookmarks: Vec<Bookmark>,
    pub(super) script: Script,
    /// The furthest step that the user has been to. An intervention before it opens a branch.
    pub(super) seen: u64,
    /// The step past which a run that may never fall silent is not followed.
    pub(super) horizon: u64,
    pub(super) state: BranchState,
}

/// What is known of a branch's steps. To compute any takes two copies of the system, so a branch is
/// loaded only when it is followed.
pub(super) enum BranchState {
    Unloaded(Digests),
    Loaded(Box<Computed>),
}

impl Branch {
    /// One that is not loaded.
    pub(super) fn new(name: String, script: Script, digests: Digests, setup: &Setup) -> Self {
        let horizon = script.horizon(setup);
        Self {
            name,
            from: 0,
            bookmarks: Vec::new(),
            script,
            seen: 0,
            horizon,
            state: BranchState::Unloaded(digests),
        }
    }

    /// Readies it to be followed from the system's start, unless it is loaded.
    pub(super) fn load(&mut self, start: Execution, budget: usize) {
        if let BranchState::Unloaded(digests) = &mut self.state {
            self.state = BranchState::Loaded(Box::new(Computed::new(
                start,
                &self.script,
                std::mem::take(digests),
                budget,
            )));
        }
    }

    /// Drops all but its digests; false if that frees none of the budget.
    pub(super) fn unload(&mut self) -> bool {
        let has_spare = self.bytes() > 0;
        if has_spare {
            self.state = BranchState::Unloaded(self.digests());
        }
        has_spare
    }

    pub(super) fn bytes(&self) -> usize {
        match &self.state {
            BranchState::Unloaded(_) => 0,
            BranchState::Loaded(computed) => computed.bytes(),
        }
    }

    /// They end with one of the furthest moment.
    pub(super) fn digests(&self) -> Digests {
        match &self.state {
            BranchState::Unloaded(digests) => digests.clone(),
            BranchState::Loaded(computed) => computed.digests_to_frontier(),
        }
    }

    pub(crate) fn length(&self) -> u64 {
        match &self.state {
            BranchState::Unloaded(digests) => digests.last_step(),
            BranchState::Loaded(computed) => {
                computed.digests.last_step().max(computed.frontier.step())
            }
        }
    }
}

impl BranchState {
    /// Only for the branch on show.
    pub(super) fn computed(&self) -> &Computed {
        let Self::Loaded(computed) = self else {
            unreachable!("the branch on show is loaded")
        };
        computed
    }

    pub(super) fn computed_mut(&mut self) -> &mut Computed {
        let Self::Loaded(computed) = self else {
            unreachable!("the branch on show is loaded")
        };
        computed
    }
}

impl Timeline {
    pub(crate) fn branches(&self) -> &[Branch] {
        &self.branches
    }

    pub(crate) fn current_branch(&self) -> usize {
        self.current
    }

    pub(crate) fn bookmarks(&self) -> &[Bookmark] {
        &self.branch().bookmarks
    }

    /// Whether it holds anything that its set-up alone would not give back.
    pub(crate) fn has_handiwork(&self) -> bool {
        let is_renamed = self.branch().name != super::ORIGINAL;
        self.branches.len() > 1
            || is_renamed
            || !self.script().0.is_empty()
            || !self.bookmarks().is_empty()
    }

    /// A digest of all that, and of the protocol and schedule that it belongs to.
    pub(crate) fn handiwork(&self) -> Option<Digest> {
        let Setup {
            algorithm,
            schedule,
            ..
        } = self.setup();
        let branches: Vec<_> = self
            .branches
            .iter()
            .map(|one| (&one.name, &one.script, &one.bookmarks))
            .collect();
        self.has_handiwork()
            .then(|| Digest::of(&(algorithm.behaviour(), schedule, branches)))
    }

    /// Takes over what another timeline of the same set-up has computed, where their branches
    /// agree.
    pub(crate) fn inherit(&mut self, mut other: Self) {
        let start = self.start().restarted();
        for branch in &mut self.branches {
            if let Some(place) = other
                .branches
                .iter()
                .position(|old| old.script == branch.script)
            {
                let old = other.branches.swap_remove(place);
                branch.seen = branch.seen.min(old.seen);
                branch.horizon = branch.horizon.max(old.horizon);
                branch.state = old.state;
            }
        }
        self.branches[self.current].load(start, self.budget);
    }

    /// Acts at the moment on show, and says whether that opened a branch. The run that nobody
    /// has touched is always kept, and so is one that is within the model.
    pub(crate) fn intervene(&mut self, action: Action) -> bool {
        // This gives up any goal.
        self.seek(self.step());
        let (step, takes_a_step) = (self.step(), action.is_step());
        let mut moment = self.execution().clone();
        for old in self.script().at(step) {
            old.withdraw(&mut moment);
        }
        let computed = self.computed().fork_at(moment, &action);
        let old = self.branch();
        let mut marks = old
            .bookmarks
            .iter()
            .map(|bookmark| bookmark.step)
            .chain(old.script.0.iter().map(|&(at, _)| at));
        let leaves_model = action.is_fault() && old.script.first_fault().is_none();
        let forks = old.script.0.is_empty()
            || leaves_model
            || step < old.seen
            || marks.any(|mark| mark > step);
        let script = old.script.diverted(step, action);
        let branch = Branch {
            name: if forks {
                self.unused_name()
            } else {
                old.name.clone()
            },
            from: if forks { step } else { old.from },
            bookmarks: old
                .bookmarks
                .iter()
                .filter(|bookmark| bookmark.step <= step)
                .cloned()
                .collect(),
            horizon: script.horizon(self.setup()),
            script,
            seen: step,
            state: BranchState::Loaded(Box::new(computed)),
        };
        if forks {
            self.current = self.branches.len();
            self.branches.push(branch);
        } else {
            self.branches[self.current] = branch;
        }
        self.cursor = Cursor::Frontier;
        self.nearby_copies.retain(|copy| copy.step() < step);
        self.trim();
        self.seek(step + u64::from(takes_a_step));
        forks
    }

    pub(super) fn unused_name(&self) -> String {
        let mut names = (1..).map(|number| format!("Branch {number}"));
        names
            .find(|name| self.branches.iter().all(|branch| branch.name != *name))
            .unwrap_or_default()
    }

    /// Heads for the same step on the branch within the model from which this one has strayed. If
    /// that has been deleted, or was never saved, it is made again.
    pub(crate) fn switch_to_sound_branch(&mut self) {
        let Some(step) = self.script().first_fault() else {
            return;
        };
        let common = self.script().before_faults();
        let is_source = |branch: &Branch| {
            let rest = branch.script.0.strip_prefix(&common.0[..]);
            let is_later = |(at, action): &(u64, Action)| *at >= step && !action.is_fault();
            rest.is_some_and(|rest| rest.iter().all(is_later))
        };
        let index = self
            .branches
            .iter()
            .position(is_source)
            .unwrap_or(self.branches.len());
        if index == self.branches.len() && index < super::MAX_BRANCHES {
            self.branches.push(Branch::new(
                SOUND.into(),
                common,
                Digests::default(),
                self.setup(),
            ));
        }
        self.switch_branch(index);
    }

    /// Heads for the same step on another branch.
    pub(crate) fn switch_branch(&mut self, index: usize) {
        if index < self.branches.len() {
            let step = self.step();
            let start = self.start().restarted();
            self.branches[index].load(start, self.budget);
            self.current = index;
            self.cursor = Cursor::Frontier;
            self.nearby_copies.clear();
            self.head_for(step);
        }
    }

    pub(crate) fn rename_branch(&mut self, index: usize, name: String) {
        if let Some(branch) = self.branches.get_mut(index) {
            branch.name = name;
        }
    }

    /// Deletes a branch, unless it is the last. Those that grew from it are whole without it.
    pub(crate) fn delete_branch(&mut self, index: usize) {
        if self.branches.len() > 1 && index < self.branches.len() {
            if index == self.current {
                self.switch_branch(index.checked_sub(1).unwrap_or(1));
            }
            self.branches.remove(index);
            self.current -= usize::from(index < self.current);
        }
    }

    /// Names a step, or with `None` takes its bookmark away.
    pub(crate) fn set_bookmark(&mut self, branch: usize, step: u64, name: Option<String>) {
        let Some(Branch { bookmarks, .. }) = self.branches.get_mut(branch) else {
            return;
        };
        bookmarks.retain(|bookmark| bookmark.step != step);
        bookmarks.extend(name.map(|name| Bookmark { step, name }));
        bookmarks.sort_by_key(|bookmark| bookmark.step);
    }
}
