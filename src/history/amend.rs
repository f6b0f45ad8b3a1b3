//! Changing an intervention that has been made, and keeping those after it that still fit.

use super::{Action, Script, Timeline, branch::Branch};
use crate::{
    grid::Cell,
    observe::{Execution, Limit},
};

#[derive(Clone, Debug)]
pub(crate) enum Amendment {
    Remove,
    /// With the next, which must [follow it at once](Script::is_followed_at_once).
    Swap,
    /// Only for an action on [a group](Action::group).
    Regroup(Vec<Cell>),
}

impl Script {
    /// Whether no step of the scheduler's lies between an entry and the next.
    pub(crate) fn is_followed_at_once(&self, place: usize) -> bool {
        matches!(self.0.get(place..place + 2), Some([(step, action), (next, _)]) if *next == action.shows_at(*step))
    }
}

/// As much of an action as can be done at a moment.
fn fitted(mut action: Action, moment: &Execution) -> Option<Action> {
    let view = moment.view();
    let is_enabled = |cell: &Cell| {
        view.network()
            .shape
            .at(*cell)
            .is_some_and(|one| view.wait(one).is_some())
    };
    if let Action::Activate(cells) = &mut action {
        cells.retain(|cell| is_enabled(cell) && !moment.is_over());
    }
    let is_void = action.group().is_some_and(|cells| cells.is_empty());
    (!is_void && action.refusal(moment).is_none()).then_some(action)
}

impl Timeline {
    /// Opens a branch on which the entry at a place in the script is changed. The entries that
    /// follow it with no step of the scheduler's between close up, and any that can no longer be
    /// made are left out. Gives their number.
    pub(crate) fn amend(&mut self, place: usize, amendment: Amendment) -> usize {
        let old = self.script().clone();
        let Some(&(from, _)) = old.0.get(place) else {
            return 0;
        };
        let last = (place..)
            .find(|&last| !old.is_followed_at_once(last))
            .unwrap_or(place);
        let mut block: Vec<_> = old.0[place..=last]
            .iter()
            .map(|(_, action)| action.clone())
            .collect();
        match amendment {
            Amendment::Remove => drop(block.remove(0)),
            Amendment::Swap => block[..(last - place + 1).min(2)].reverse(),
            Amendment::Regroup(cells) => block[0].regroup(cells),
        }
        let mut script = Script(old.0[..place].to_vec());
        let (mut moment, mut left_out) = (self.moment_under(&script, from), 0);
        for action in block {
            let Some(action) = fitted(action, &moment) else {
                left_out += 1;
                continue;
            };
            let step = moment.step();
            action.perform(&mut moment);
            script.0.push((step, action));
        }
        script.0.extend_from_slice(&old.0[last + 1..]);
        let digests = self.computed().digests.until(from.saturating_sub(1));
        let mut branch = Branch::new(self.unused_name(), script, digests, self.setup());
        branch.from = from;
        branch.bookmarks.extend(
            self.bookmarks()
                .iter()
                .filter(|mark| mark.step <= from)
                .cloned(),
        );
        self.branches.push(branch);
        self.switch_branch(self.branches.len() - 1);
        self.head_for(moment.step());
        left_out
    }

    /// For a script that is like this branch's before that step.
    fn moment_under(&mut self, script: &Script, step: u64) -> Execution {
        if step == 0 {
            let mut start = self.start().restarted();
            script.arrive(&mut start, None);
            return start;
        }
        self.seek(step - 1);
        let mut moment = self.execution().clone();
        script.advance(&mut moment, Limit::step(step), &[], None);
        moment
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        history::DEFAULT_BUDGET,
        observe::{Algorithm, Setup},
        scene::Scene,
    };

    fn cell(x: i32) -> Cell {
        Cell::new(x, 0).unwrap()
    }

    fn run_of(protocol: &str, actions: &[Action]) -> Timeline {
        let (scene, algorithm) = (
            Scene::from_cells([0, 2, 4].map(cell)),
            Algorithm::named(protocol, None).unwrap(),
        );
        let mut run = Timeline::new(
            Setup {
                scene,
                algorithm,
                ..Setup::default()
            },
            DEFAULT_BUDGET,
        )
        .unwrap();
        for action in actions {
            run.intervene(action.clone());
        }
        run
    }

    #[test]
    fn an_amended_schedule_is_the_one_that_could_have_been_made_at_once() {
        let [a, b, c] = [0, 2, 4].map(|x| Action::Activate(vec![cell(x)]));
        let both = Action::Activate(vec![cell(2), cell(4)]);
        for (place, amendment, expected) in [
            (0, Amendment::Remove, vec![&b, &c]),
            (1, Amendment::Swap, vec![&a, &c, &b]),
            (2, Amendment::Remove, vec![&a, &b]),
            (
                1,
                Amendment::Regroup(vec![cell(2), cell(4)]),
                vec![&a, &both, &c],
            ),
        ] {
            let mut run = run_of("common-direction", &[a.clone(), b.clone(), c.clone()]);
            let old = run.script().clone();
            assert_eq!(run.amend(place, amendment), 0);
            run.finish();
            let direct = run_of(
                "common-direction",
                &Vec::from_iter(expected.into_iter().cloned()),
            );
            assert_eq!(
                (run.script(), run.step(), run.view().digest()),
                (direct.script(), direct.step(), direct.view().digest())
            );
            assert_eq!(run.departure(), None);
            run.switch_branch(1);
            assert_eq!(*run.script(), old);
        }
    }

    #[test]
    fn moves_that_have_become_illegal_are_left_out() {
        let moves = [
            Action::Expand(cell(4), cell(6)),
            Action::Handover(cell(2), cell(4)),
            Action::Expand(cell(0), cell(-2)),
        ];
        let mut run = run_of("by-hand", &moves);
        assert_eq!(run.amend(0, Amendment::Remove), 1);
        assert_eq!(run.script().0, [(0, moves[2].clone())]);
        assert_eq!(run.script().objection(run.start()), None);
    }
}
