//! Running a protocol on every small shape, or on a swarm of larger ones.
//!
//! Every case follows from the seed and its own number, so neither threads nor shards change a
//! result.

use std::{collections::BTreeMap, fmt, ops::ControlFlow, str::FromStr};

use futures_lite::future::block_on;
use rayon::prelude::*;

use super::{Case, Progress, for_each_shape, swarm};
use crate::{
    Seed,
    engine::{Schedule, SchedulerKind},
    grid::{Cell, Chirality},
    observe::{Algorithm, Failure, RareCase, Setup},
    random::Random,
    scene::Scene,
};

/// Shapes up to this size get every assignment of chiralities; larger ones a seeded one for each
/// run.
pub(super) const EXHAUSTIVE: usize = 5;
/// How many shapes there are of each size (OEIS A001207), for the progress bar.
const SHAPES: [u64; 12] = [
    1, 3, 11, 44, 186, 814, 3652, 16_689, 77_359, 362_671, 1_716_033, 8_182_213,
];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Population {
    ShapesUpTo(usize),
    Swarm(u64),
}

/// One of several equal parts of the work.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    index: u64,
    of: u64,
}

impl Default for Shard {
    fn default() -> Self {
        Self { index: 0, of: 1 }
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    /// Slurm arrays often count from 0 and GNU parallel from 1, so 0/N and N/N are the same shard.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text
            .split_once('/')
            .map(|(index, of)| (index.trim().parse::<u64>(), of.trim().parse()))
        {
            Some((Ok(index), Ok(of @ 1..))) if index <= of => Ok(Self {
                index: index % of,
                of,
            }),
            _ => Err("write it as I/N, with I from 1 to N (or from 0 to N − 1)"),
        }
    }
}

/// Counted from 1, so that one shard has one name.
impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}/{}",
            if self.index == 0 { self.of } else { self.index },
            self.of
        )
    }
}

pub(crate) struct Plan {
    pub(crate) algorithm: Algorithm,
    pub(crate) population: Population,
    pub(crate) seed: Seed,
    pub(crate) shard: Shard,
}

#[derive(Debug, Default)]
pub(crate) struct Tally {
    /// It was cancelled, and counts only the shapes that were finished.
    pub(crate) is_cut_short: bool,
    pub(crate) shapes: u64,
    /// Shapes that break the protocol's assumptions, and were not run.
    pub(crate) skipped: u64,
    pub(crate) runs: u64,
    pub(crate) failures: u64,
    pub(crate) longest_queue: usize,
    /// In how many runs each was reached.
    pub(crate) rare: BTreeMap<RareCase, u64>,
    pub(crate) first_failure: Option<(Case, Failure)>,
}

impl Tally {
    /// Adds later cases to earlier ones.
    fn then(mut self, later: Self) -> Self {
        for (case, runs) in later.rare {
            *self.rare.entry(case).or_default() += runs;
        }
        Self {
            is_cut_short: self.is_cut_short || later.is_cut_short,
            shapes: self.shapes + later.shapes,
            skipped: self.skipped + later.skipped,
            runs: self.runs + later.runs,
            failures: self.failures + later.failures,
            longest_queue: self.longest_queue.max(later.longest_queue),
            rare: self.rare,
            first_failure: self.first_failure.or(later.first_failure),
        }
    }

    /// Runs the cases of one shape.
    fn of(cases: impl IntoIterator<Item = Case>, progress: &Progress) -> Self {
        let mut tally = Self::default();
        for case in cases
            .into_iter()
            .filter(|case| case.setup.algorithm.objection(&case.setup.scene).is_none())
        {
            let (execution, failure) =
                block_on(case.run(progress)).expect("generated shapes are connected");
            if failure.is_none()
                && !execution.is_silent()
                && execution.step() < case.setup.trial_limit()
            {
                return Self {
                    is_cut_short: true,
                    failures: tally.failures,
                    first_failure: tally.first_failure,
                    ..Self::default()
                };
            }
            tally = tally.then(Self {
                runs: 1,
                failures: u64::from(failure.is_some()),
                longest_queue: execution.counters().longest_queue,
                rare: execution
                    .view()
                    .findings()
                    .reached
                    .iter()
                    .map(|&rare| (rare, 1))
                    .collect(),
                first_failure: failure.map(|failure| (case, failure)),
                ..Self::default()
            });
        }
        progress.add(1);
        Self {
            shapes: u64::from(tally.runs > 0),
            skipped: u64::from(tally.runs == 0),
            ..tally
        }
    }
}

impl Plan {
    pub(crate) fn run(&self, progress: &Progress) -> Tally {
        let Shard { index, of } = self.shard;
        let share = |total: u64| total.saturating_sub(index).div_ceil(of);
        match self.population {
            Population::Swarm(runs) => {
                progress.expect(share(runs));
                let case = |nth| swarm::case(&self.algorithm, &mut self.random(index + nth * of));
                let wanted = (0..share(runs))
                    .into_par_iter()
                    .take_any_while(|_| !progress.is_cancelled());
                let tally = wanted
                    .map(|nth| Tally::of([case(nth)], progress))
                    .reduce(Tally::default, Tally::then);
                Tally {
                    is_cut_short: tally.shapes + tally.skipped < share(runs),
                    ..tally
                }
            }
            Population::ShapesUpTo(max_size) => {
                progress.expect(
                    SHAPES
                        .get(..max_size)
                        .map_or(0, |sizes| share(sizes.iter().sum())),
                );
                self.run_shapes(max_size, progress)
            }
        }
    }

    fn run_shapes(&self, max_size: usize, progress: &Progress) -> Tally {
        let run_batch = |batch: &mut Vec<(u64, Vec<Cell>)>| {
            let tallies = batch.par_drain(..).with_max_len(8).map(|(number, cells)| {
                if progress.is_cancelled() {
                    return Tally {
                        is_cut_short: true,
                        ..Tally::default()
                    };
                }
                Tally::of(
                    cases_of(&self.algorithm, &cells, &mut self.random(number)),
                    progress,
                )
            });
            tallies.reduce(Tally::default, Tally::then)
        };
        let (mut tally, mut batch, mut number) = (Tally::default(), Vec::new(), 0);
        for size in 1..=max_size {
            for_each_shape(size, |cells| {
                batch.extend(
                    (number % self.shard.of == self.shard.index).then(|| (number, cells.to_vec())),
                );
                number += 1;
                if batch.len() == 1 << 14 {
                    tally = std::mem::take(&mut tally).then(run_batch(&mut batch));
                }
                // A small shard may wait long for a full batch.
                tally.is_cut_short |= progress.is_cancelled();
                if tally.is_cut_short {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            });
        }
        tally.then(run_batch(&mut batch))
    }

    fn random(&self, number: u64) -> Random {
        Random::new(Seed(Random::new(self.seed).seed().0 ^ number))
    }
}

/// One shape under every scheduler.
pub(super) fn cases_of(algorithm: &Algorithm, cells: &[Cell], random: &mut Random) -> Vec<Case> {
    let is_exhaustive =
        cells.len() <= EXHAUSTIVE && !algorithm.description.assumes.common_chirality;
    let mut cases = Vec::new();
    for assignment in 0..if is_exhaustive { 1 << cells.len() } else { 1 } {
        for &scheduler in SchedulerKind::ALL {
            let mut scene =
                algorithm.turn_at_random(Scene::from_cells(cells.iter().copied()), random);
            for (place, particle) in scene
                .particles
                .iter_mut()
                .enumerate()
                .filter(|_| is_exhaustive)
            {
                particle.chirality =
                    [Chirality::CounterClockwise, Chirality::Clockwise][assignment >> place & 1];
            }
            let schedule = Schedule::new(scheduler, random.seed());
            let algorithm = algorithm.seeded_at(|| cells[random.below(cells.len())]);
            cases.push(
                Setup {
                    scene,
                    algorithm,
                    schedule,
                }
                .into(),
            );
        }
    }
    cases
}
