//! Where two runs of one shape part.
//!
//! Each particle's decisions are compared in their order, so it does not count when one was taken.

mod decisions;
mod parting;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};

use decisions::{Decision, Decisions};

use super::Progress;
use crate::{
    grid::Cell,
    history::{Script, Timeline},
    observe::Execution,
    words::grouped,
};

/// A branch that can be run again apart from its timeline.
pub(crate) struct Side {
    start: Execution,
    script: Script,
    horizon: u64,
}

impl Side {
    /// Of the branches on show. The error says why they cannot be compared.
    pub(crate) fn both(runs: [&Timeline; 2]) -> Result<[Self; 2], String> {
        let [one, other] = runs
            .map(|run| BTreeSet::from_iter(run.setup().scene.particles.iter().map(|one| one.at)));
        if let Some(cell) = one.symmetric_difference(&other).next() {
            return Err(format!(
                "the two runs are on different shapes: only one has a particle on {cell}"
            ));
        }
        Ok(runs.map(|run| Self {
            start: run.start().clone(),
            script: run.script().clone(),
            horizon: run.horizon(),
        }))
    }
}

/// One particle does one thing in the first run, and another in the second.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Difference {
    /// The cell that it began on.
    pub(crate) at: Cell,
    /// For a run in which it never decides, this is the last step.
    pub(crate) steps: [u64; 2],
    deeds: [String; 2],
}

impl Difference {
    /// `places` tell the runs apart, as "on the left" does.
    pub(crate) fn sentence(&self, [here, there]: [&str; 2]) -> String {
        let [one, other] = &self.deeds;
        if one.starts_with(NEVER) || one.starts_with(NOT_YET) {
            format!("{} {other} {there}, but {one} {here}.", self.at)
        } else {
            format!("{} {one} {here}, but {other} {there}.", self.at)
        }
    }
}

const NEVER: &str = "never does";
const NOT_YET: &str = "has not done so by step";

#[derive(Clone, Debug, Default)]
pub(crate) struct Divergence {
    pub(crate) first: Option<Difference>,
    /// The first decision of the second run that the first run never comes to.
    pub(crate) first_missing: Option<Difference>,
    /// See [`parting`].
    pub(crate) parting: Option<Difference>,
    /// Each particle that decides differently, with the step at which it does so in each run.
    pub(crate) differing: BTreeMap<Cell, [Option<u64>; 2]>,
    /// Both runs have been followed until nothing was left to decide.
    pub(crate) is_complete: bool,
}

/// If the work is cancelled, it compares what it has seen.
pub(crate) async fn diff(sides: &[Side; 2], progress: &Progress) -> Divergence {
    let runs = [
        Decisions::of(&sides[0], &sides[1], progress).await,
        Decisions::of(&sides[1], &sides[0], progress).await,
    ];
    let mut found = Divergence {
        parting: parting::first_parting(sides, progress).await,
        is_complete: runs.iter().all(|run| run.is_over),
        ..Divergence::default()
    };
    let keys: BTreeSet<_> = runs.iter().flat_map(|run| run.lists.keys()).collect();
    let first_unlike = |key: &(Cell, _)| {
        let lists = runs
            .each_ref()
            .map(|run| run.lists.get(key).map_or(&[][..], Vec::as_slice));
        let place = lists[0]
            .iter()
            .zip(lists[1])
            .take_while(|(one, other)| one.choice == other.choice)
            .count();
        let pair = lists.map(|list| list.get(place));
        let earliest = pair.iter().flatten().map(|decision| decision.step).min()?;
        // A run that was cut short may only be behind.
        let is_told = |side: usize| {
            pair[side].is_some()
                || runs[side].is_over
                || runs[side].last_step == sides[side].horizon
        };
        (is_told(0) && is_told(1)).then_some((earliest, key.0, pair))
    };
    let mut unlike: Vec<_> = keys.into_iter().filter_map(first_unlike).collect();
    unlike.sort_by_key(|&(earliest, ..)| earliest);
    let difference = |&(_, at, pair): &(u64, Cell, [Option<&Decision>; 2])| Difference {
        at,
        steps: [0, 1].map(|side| pair[side].map_or(runs[side].last_step, |decision| decision.step)),
        deeds: [0, 1].map(|side| match pair[side] {
            Some(decision) => decision.predicate(),
            None if runs[side].is_over => NEVER.into(),
            None => format!("{NOT_YET} {}", grouped(runs[side].last_step)),
        }),
    };
    found.first = unlike.first().map(difference);
    found.first_missing = unlike
        .iter()
        .find(|(.., pair)| pair[0].is_none())
        .map(difference);
    for &(_, at, pair) in &unlike {
        let steps = pair.map(|decision| decision.map(|decision| decision.step));
        found.differing.entry(at).or_insert(steps);
    }
    found
}
