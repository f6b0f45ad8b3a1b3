//! Branches: intervening in the past keeps the old future.

use serde::{Deserialize, Serialize};

use super::{Action, Script, Timeline, computed::Computed};
use crate::{
    engine::Digest,
    observe::{Execution, Setup},
};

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
    /// The furthest step that the user has been to. What lies beyond is nobody's future yet.
    pub(super) seen: u64,
    /// The step past which a run that may never fall silent is not followed.
    pub(super) horizon: u64,
    pub(super) computed: Computed,
}

impl Branch {
    pub(super) fn new(name: String, script: Script, mut start: Execution, budget: usize) -> Self {
        script.arrive(&mut start);
        let horizon = script.horizon(start.setup());
        Self { name, from: 0, bookmarks: Vec::new(), script, seen: 0, horizon, computed: Computed::new(start, budget) }
    }

    pub(crate) fn length(&self) -> u64 {
        let promised = self.computed.digests.entries.last().map_or(0, |&(step, _)| step);
        promised.max(self.computed.frontier.step())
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
        self.branches.len() > 1 || is_renamed || !self.script().0.is_empty() || !self.bookmarks().is_empty()
    }

    /// A digest of all that, and of the protocol and schedule that it belongs to.
    pub(crate) fn handiwork(&self) -> Option<Digest> {
        let Setup { algorithm, schedule, .. } = self.setup();
        let branches: Vec<_> = self.branches.iter().map(|one| (&one.name, &one.script, &one.bookmarks)).collect();
        self.has_handiwork().then(|| {
            Digest::of(&(
                algorithm.name(),
                algorithm.flaw(),
                algorithm.bias().map(|bias| f64::from(bias).to_bits()),
                schedule,
                branches,
            ))
        })
    }

    /// Takes over what another timeline of the same set-up has computed, where their branches agree.
    pub(crate) fn inherit(&mut self, mut other: Self) {
        for branch in &mut self.branches {
            if let Some(place) = other.branches.iter().position(|old| old.script == branch.script) {
                let old = other.branches.swap_remove(place);
                branch.seen = branch.seen.min(old.seen);
                branch.horizon = branch.horizon.max(old.horizon);
                branch.computed = old.computed;
            }
        }
    }

    /// Acts at the moment on show, and says whether that opened a branch. The run that nobody
    /// has touched is always kept.
    pub(crate) fn intervene(&mut self, action: Action) -> bool {
        self.halt();
        let (mut moment, step) = (self.execution().clone(), self.step());
        let takes_a_step = action.is_step();
        action.apply(&mut moment);
        let old = self.branch();
        let mut marks =
            old.bookmarks.iter().map(|bookmark| bookmark.step).chain(old.script.0.iter().map(|&(at, _)| at));
        let forks = old.script.0.is_empty() || step < old.seen || marks.any(|mark| mark > step);
        let names = (1..).map(|number| format!("Branch {number}"));
        let mut unused = names.filter(|name| self.branches.iter().all(|branch| branch.name != *name));
        let script = old.script.diverted(step, action);
        let branch = Branch {
            name: unused.next().filter(|_| forks).unwrap_or_else(|| old.name.clone()),
            from: if forks { step } else { old.from },
            bookmarks: old.bookmarks.iter().filter(|bookmark| bookmark.step <= step).cloned().collect(),
            horizon: script.horizon(moment.setup()),
            script,
            seen: step,
            computed: old.computed.cut(moment),
        };
        if forks {
            self.current = self.branches.len();
            self.branches.push(branch);
        } else {
            self.branches[self.current] = branch;
        }
        self.cursor = None;
        self.crumbs.retain(|crumb| crumb.step() < step);
        self.trim();
        self.seek(step + u64::from(takes_a_step));
        forks
    }

    /// Heads for the same step on another branch.
    pub(crate) fn switch_branch(&mut self, index: usize) {
        if index < self.branches.len() {
            let step = self.step();
            self.current = index;
            self.cursor = None;
            self.crumbs.clear();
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
    pub(crate) fn set_bookmark(&mut self, step: u64, name: Option<String>) {
        self.set_bookmark_on(self.current, step, name);
    }

    pub(crate) fn set_bookmark_on(&mut self, branch: usize, step: u64, name: Option<String>) {
        let Some(Branch { bookmarks, .. }) = self.branches.get_mut(branch) else { return };
        bookmarks.retain(|bookmark| bookmark.step != step);
        bookmarks.extend(name.map(|name| Bookmark { step, name }));
        bookmarks.sort_by_key(|bookmark| bookmark.step);
    }
}
