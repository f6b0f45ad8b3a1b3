//! One scene under many schedules: who can win, and what goes worst.

use std::collections::BTreeMap;

use super::{Case, Progress};
use crate::{
    Seed,
    engine::{Schedule, SchedulerKind},
    grid::ParticleId,
    observe::{Failure, Setup},
};

pub(crate) const RUNS: usize = 100;

pub(crate) struct Trials {
    /// For each particle, in how many runs it ended as a leader.
    pub(crate) wins: Vec<usize>,
    /// For each particle that has won, the first run in which it did. Each holds a scene, so there are
    /// no more of them than runs.
    pub(crate) winners: BTreeMap<ParticleId, Case>,
    /// The run with the most activations, and their number.
    pub(crate) slowest: (Case, u64),
    pub(crate) failures: Vec<(Case, Failure)>,
}

/// The two schedulers that need no seed run once each, and the other four share the rest.
fn schedule(number: usize) -> Schedule {
    let scheduler = SchedulerKind::ALL[if number < 2 { number } else { 2 + number % 4 }];
    Schedule::new(scheduler, Seed(number as u64))
}

/// `None` if the scene cannot run, or the work was cancelled.
pub(crate) async fn try_schedules(setup: &Setup, progress: &Progress) -> Option<Trials> {
    progress.expect(RUNS as u64);
    let case = |number| {
        Case::from(Setup {
            schedule: schedule(number),
            ..setup.clone()
        })
    };
    let run = |number| async move {
        let (execution, failure) = case(number)
            .run(progress)
            .await
            .ok()
            .filter(|_| !progress.is_cancelled())?;
        progress.add(1);
        let leaders = if execution.is_silent() {
            execution.view().leaders()
        } else {
            Vec::new()
        };
        Some((leaders, execution.counters().activations, failure))
    };
    let results: Vec<_> = progress
        .each((0..RUNS).collect(), run)
        .await
        .into_iter()
        .collect::<Option<_>>()?;
    let mut wins = vec![0; setup.scene.particles.len()];
    let mut winners = BTreeMap::new();
    for (number, (leaders, ..)) in results.iter().enumerate() {
        for &leader in leaders {
            wins[leader.index()] += 1;
            if winners.len() < RUNS {
                winners.entry(leader).or_insert_with(|| case(number));
            }
        }
    }
    let slowest = (0..RUNS).max_by_key(|&number| results[number].1)?;
    let slowest = (case(slowest), results[slowest].1);
    let failures = results
        .into_iter()
        .enumerate()
        .filter_map(|(number, (.., failure))| Some((number, failure?)));
    Some(Trials {
        wins,
        winners,
        slowest,
        failures: failures
            .map(|(number, failure)| (case(number), failure))
            .collect(),
    })
}
