//! The file of a saved run: what it takes to run it again, and no states.

use ron::value::RawValue;
use serde::{Deserialize, Serialize};

use super::{
    Action, Bookmark, MAX_BREAKPOINTS, Script, Timeline, branch::Branch,
    breakpoints::StoredBreakpoint, digests::Digests,
};
use crate::{
    engine::{Digest, Schedule},
    files::{
        FileError, Source, offset_in,
        ron_text::{Outline, SEE_MANUAL},
        ron_writing::{inline, list, record, with_depth},
    },
    grid::Cell,
    observe::{Algorithm, Execution, Setup},
    protocol::{Bias, FlawKind, Values, Variant},
    scene::formats::{is_ron, native},
};

/// Version 2 adds `bias`, and the intervention `Toss`. Version 3 adds `source`, `task`,
/// `seed_at`, `breakpoints`, moves by hand, and the interventions that break the model.
const VERSION: u32 = 3;
/// The name of the scene of a run that a search has saved.
pub(crate) const COUNTEREXAMPLE: &str = "A counterexample";
/// How the bookmark begins at which a run was stopped.
pub(crate) const INCOMPLETE: &str = "Left incomplete";
/// Each branch that has been followed holds a copy of the system, so their number is bounded.
pub(crate) const MAX_BRANCHES: usize = 100;

#[derive(Deserialize)]
#[serde(rename = "Run", deny_unknown_fields)]
struct RunFile<'a> {
    #[serde(rename = "version")]
    _version: u32,
    protocol: String,
    #[serde(default)]
    flaw: Option<FlawKind>,
    #[serde(default)]
    bias: Option<Bias>,
    #[serde(default)]
    parameters: Values,
    #[serde(default)]
    source: Vec<String>,
    #[serde(default)]
    task: Vec<String>,
    #[serde(default)]
    seed_at: Option<Cell>,
    schedule: Schedule,
    #[serde(default)]
    branch: usize,
    #[serde(default)]
    step: u64,
    #[serde(default)]
    breakpoints: Vec<StoredBreakpoint>,
    branches: Vec<SavedBranch>,
    #[serde(borrow)]
    scene: &'a RawValue,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename = "Branch", deny_unknown_fields)]
struct SavedBranch {
    name: String,
    #[serde(default)]
    from: u64,
    #[serde(default)]
    interventions: Vec<(u64, Action)>,
    #[serde(default)]
    bookmarks: Vec<Bookmark>,
    digests: Vec<(u64, Digest)>,
}

/// A run without anything that can be computed again. Its scene is known to be runnable.
#[derive(Clone)]
pub(crate) struct SavedRun {
    pub(crate) setup: Setup,
    branches: Vec<SavedBranch>,
    branch: usize,
    step: u64,
    breakpoints: Vec<StoredBreakpoint>,
}

impl SavedRun {
    /// Reads a run whose protocol may also be one of the user's own.
    pub(crate) fn read_with(source: &Source, own: &[Algorithm]) -> Result<Self, FileError> {
        source.check_filled()?;
        if !is_ron(source) || Outline::new(source, &source.text)?.has_field("particles") {
            return Err(source
                .error("this is not a saved run")
                .remedy("To make one from a scene, use `run --save`."));
        }
        let outline = Outline::of_file(source, VERSION)?;
        let file: RunFile = outline
            .parse(source)
            .map_err(|error| error.or_remedy(SEE_MANUAL))?;
        let at_field =
            |name: &str, cause: String| source.error_at(source.text.find(name).unwrap_or(0), cause);
        let variant = Variant {
            seed_at: file.seed_at,
            ..Variant::stored(file.flaw, file.bias, file.parameters)
        };
        let algorithm = Algorithm::restore(own, &file.protocol, &file.source, &file.task, &variant)
            .map_err(|cause| at_field("protocol:", cause))?;
        let scene_text = outline.original(source, file.scene);
        let setup = Setup {
            scene: native::read(source, scene_text)?,
            algorithm,
            schedule: file.schedule,
        };
        let start = Execution::new(setup.clone());
        let start =
            start.map_err(|cause| source.error_at(offset_in(&source.text, scene_text), cause))?;
        if file.breakpoints.len() > MAX_BREAKPOINTS {
            return Err(at_field(
                "breakpoints:",
                format!("there are more than {MAX_BREAKPOINTS} breakpoints"),
            ));
        } else if let Some(cause) = file
            .breakpoints
            .iter()
            .find_map(|one| one.resolve(&start).err())
        {
            return Err(at_field("breakpoints:", cause));
        }
        let fault = match file.branches.get(file.branch) {
            _ if file.branches.len() > MAX_BRANCHES => {
                Some(format!("there are more than {MAX_BRANCHES} branches"))
            }
            None => Some(format!(
                "there is no branch {}; they count from 0",
                file.branch
            )),
            Some(_) => file.branches.iter().find_map(|branch| branch.fault(&start)),
        };
        match fault {
            Some(cause) => Err(at_field("branches:", cause)
                .remedy("The file has been changed. Save the run again.")),
            None => Ok(Self {
                setup,
                branches: file.branches,
                branch: file.branch,
                step: file.step,
                breakpoints: file.breakpoints,
            }),
        }
    }

    /// A timeline that is heading for the step at which the run was saved.
    pub(crate) fn restore(self, budget: usize) -> Timeline {
        let start = Execution::new(self.setup).expect("a saved run's scene is runnable");
        let revive = |saved: SavedBranch| {
            let digests = Digests {
                entries: saved.digests,
                departure: None,
            };
            let branch = Branch::new(
                saved.name,
                Script(saved.interventions),
                digests,
                start.setup(),
            );
            let (seen, horizon) = (branch.length(), branch.horizon.max(branch.length()));
            Branch {
                from: saved.from,
                bookmarks: saved.bookmarks,
                seen,
                horizon,
                ..branch
            }
        };
        let branches = self.branches.into_iter().map(revive).collect();
        let mut timeline = Timeline::of_branches(branches, self.branch, start, budget);
        let stored = self.breakpoints.iter();
        timeline.breakpoints = stored
            .filter_map(|one| one.resolve(timeline.start()).ok())
            .collect();
        timeline.head_for(self.step);
        timeline
    }

    /// A timeline at the start of the branch that was on show, with no digests to keep to.
    pub(crate) fn afresh(mut self, budget: usize) -> Timeline {
        let mut only = self.branches.swap_remove(self.branch);
        only.bookmarks
            .retain(|mark| !mark.name.starts_with(INCOMPLETE));
        // A failure may lie past the usual limit.
        let length = std::mem::take(&mut only.digests)
            .last()
            .map_or(0, |&(step, _)| step);
        let mut timeline = Self {
            branches: vec![only],
            branch: 0,
            step: 0,
            ..self
        }
        .restore(budget);
        timeline.follow_at_least_to(length);
        timeline
    }

    /// The interventions of the branch that was on show.
    pub(crate) fn script(&self) -> Script {
        Script(self.branches[self.branch].interventions.clone())
    }

    /// Its set-up, with the schedule that is in force at the step where it was saved.
    pub(crate) fn setup_in_force(&self) -> Setup {
        let script = self.script();
        let change = script.schedules().rfind(|&(step, _)| step <= self.step);
        Setup {
            schedule: change
                .map_or(&self.setup.schedule, |(_, schedule)| schedule)
                .clone(),
            ..self.setup.clone()
        }
    }

    pub(crate) fn other_branches(&self) -> usize {
        self.branches.len() - 1
    }

    /// Whether a person has added to it. A counterexample's script and bookmark are not a person's.
    pub(crate) fn has_handiwork(&self) -> bool {
        let [only] = &self.branches[..] else {
            return true;
        };
        let is_untouched = match &only.bookmarks[..] {
            [] => only.interventions.is_empty(),
            [mark] => self.setup.scene.name == COUNTEREXAMPLE && mark.name.ends_with(" fails"),
            _ => false,
        };
        !is_untouched || only.name != super::ORIGINAL
    }

    /// The oldest that holds it all.
    fn version(&self) -> u32 {
        let mut actions = self
            .branches
            .iter()
            .flat_map(|branch| &branch.interventions);
        if self.setup.algorithm.description.file.is_some()
            || self.setup.algorithm.description.is_by_hand
            || !self.breakpoints.is_empty()
            || actions.clone().any(|(_, action)| action.is_fault())
        {
            VERSION
        } else if !self.setup.algorithm.variant.values.is_empty()
            || actions.any(|(_, action)| matches!(action, Action::Toss(_)))
        {
            2
        } else {
            1
        }
    }

    pub(crate) fn to_ron(&self) -> String {
        let Setup {
            scene,
            algorithm,
            schedule,
        } = &self.setup;
        record([
            ("version", Some(inline(&self.version()))),
            ("protocol", Some(inline(&algorithm.name()))),
            ("flaw", algorithm.variant.flaw.as_ref().map(inline)),
            ("bias", algorithm.bias().as_ref().map(inline)),
            (
                "parameters",
                Some(algorithm.variant.other_values())
                    .filter(|all| !all.is_empty())
                    .as_ref()
                    .map(inline),
            ),
            ("seed_at", algorithm.variant.seed_at.as_ref().map(inline)),
            ("schedule", Some(inline(schedule))),
            ("branch", Some(inline(&self.branch))),
            ("step", Some(inline(&self.step))),
            (
                "breakpoints",
                (!self.breakpoints.is_empty()).then(|| list(self.breakpoints.iter().map(inline))),
            ),
            ("branches", Some(with_depth(&self.branches, 3))),
            ("scene", Some(native::write(scene))),
            (
                "source",
                algorithm
                    .description
                    .file
                    .as_ref()
                    .map(|_| list(algorithm.source().iter().map(inline))),
            ),
            (
                "task",
                algorithm
                    .task()
                    .map(|_| list(algorithm.task_lines().iter().map(inline))),
            ),
        ]) + "\n"
    }
}

impl SavedBranch {
    fn fault(&self, start: &Execution) -> Option<String> {
        let rising = self.digests.is_sorted_by(|a, b| a.0 < b.0)
            && self.digests.first().is_none_or(|entry| entry.0 > 0);
        let fault = Script(self.interventions.clone()).objection(start);
        let fault =
            fault.or((!rising).then(|| "has digests whose steps do not rise from 1".into()))?;
        Some(format!("the branch `{}` {fault}", self.name))
    }
}

impl Timeline {
    pub(crate) fn to_saved(&self) -> SavedRun {
        let save = |branch: &Branch| SavedBranch {
            name: branch.name.clone(),
            from: branch.from,
            interventions: branch.script.0.clone(),
            bookmarks: branch.bookmarks.clone(),
            digests: branch.digests().entries,
        };
        let step = self
            .destination()
            .filter(|&step| step <= self.length())
            .unwrap_or(self.step());
        SavedRun {
            setup: self.setup().clone(),
            branches: self.branches.iter().map(save).collect(),
            branch: self.current,
            step,
            breakpoints: self
                .breakpoints
                .iter()
                .filter_map(|one| StoredBreakpoint::of(one, self.start()))
                .collect(),
        }
    }
}
