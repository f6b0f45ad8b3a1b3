//! Making a failing case small enough to understand.

use std::ops::ControlFlow;

use futures_lite::future::block_on;

use super::{
    Case, Progress, for_each_shape,
    verify::{EXHAUSTIVE, cases_of},
};
use crate::{
    Seed,
    engine::{Schedule, SchedulerKind},
    grid::Chirality,
    history::Script,
    observe::{Failure, Setup},
    random::Random,
    scene::Scene,
};

/// Simplifies for as long as some check still fails, and tells of each simpler case. That may fail
/// another check. If the work is cancelled, it gives the simplest so far.
pub(crate) fn shrink(
    mut best: (Case, Failure),
    progress: &Progress,
    mut tell: impl FnMut(&Case),
) -> (Case, Failure) {
    let ways = [fewer_particles, smaller_shape, plainer];
    while let Some(simpler) = ways.iter().find_map(|simplify| simplify(&best.0, progress)) {
        tell(&simpler.0);
        best = simpler;
    }
    best
}

fn first_failing(
    cases: impl IntoIterator<Item = Case>,
    progress: &Progress,
) -> Option<(Case, Failure)> {
    let wanted = cases.into_iter().take_while(|_| !progress.is_cancelled());
    let mut fair =
        wanted.filter(|case| case.setup.algorithm.objection(&case.setup.scene).is_none());
    fair.find_map(|case| {
        progress.add(1);
        block_on(case.run(progress))
            .ok()?
            .1
            .map(|failure| (case, failure))
    })
}

/// The plainest first.
fn plain_schedules() -> impl Iterator<Item = Schedule> {
    let seeded = (0..4).map(|seed| Schedule::new(SchedulerKind::Random, Seed(seed)));
    SchedulerKind::ALL[..2]
        .iter()
        .map(|&scheduler| Schedule::new(scheduler, Seed(0)))
        .chain(seeded)
}

/// Takes out runs of particles, long ones first. A smaller scene runs differently under the same
/// seed, so each gets a few schedules.
fn fewer_particles(case: &Case, progress: &Progress) -> Option<(Case, Failure)> {
    let mut particles = case.setup.scene.particles.clone();
    particles.sort_by_key(|particle| particle.at);
    let lengths = std::iter::successors(Some(particles.len() / 2), |length| Some(length / 2))
        .take_while(|&n| n > 0);
    let cuts = lengths.flat_map(|length| {
        (0..=particles.len() - length)
            .step_by(length)
            .map(move |at| at..at + length)
    });
    let cases = cuts.flat_map(|cut| {
        let cut = &particles[cut];
        let mut scene = case.setup.scene.clone();
        scene.particles.retain(|particle| !cut.contains(particle));
        plain_schedules()
            .chain([case.setup.schedule.clone()])
            .map(move |schedule| {
                Setup {
                    scene: scene.clone(),
                    algorithm: case.setup.algorithm.clone(),
                    schedule,
                }
                .into()
            })
    });
    first_failing(cases, progress)
}

/// Taking out particles can get stuck where a smaller shape of another form would do.
fn smaller_shape(case: &Case, progress: &Progress) -> Option<(Case, Failure)> {
    let (mut found, mut random) = (None, Random::new(Seed(0)));
    for size in (1..case.setup.scene.particles.len()).take(EXHAUSTIVE) {
        for_each_shape(size, |cells| {
            found = found.take().or_else(|| {
                first_failing(
                    cases_of(&case.setup.algorithm, cells, &mut random),
                    progress,
                )
            });
            if found.is_some() || progress.is_cancelled() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
    }
    found
}

/// A plainer schedule, one intervention fewer, or one more particle that turns the default way.
fn plainer(case: &Case, progress: &Progress) -> Option<(Case, Failure)> {
    let Case { setup, script } = case;
    let schedules = plain_schedules()
        .take_while(|schedule| *schedule != setup.schedule || !script.0.is_empty());
    let rescheduled = schedules.map(|schedule| {
        Setup {
            schedule,
            ..setup.clone()
        }
        .into()
    });
    let shorter = (0..script.0.len()).map(|place| Case {
        setup: setup.clone(),
        script: Script([&script.0[..place], &script.0[place + 1..]].concat()),
    });
    let clockwise = |&place: &usize| setup.scene.particles[place].chirality == Chirality::Clockwise;
    let turned = (0..setup.scene.particles.len())
        .filter(clockwise)
        .map(|place| {
            let mut scene: Scene = setup.scene.clone();
            scene.particles[place].chirality = Chirality::CounterClockwise;
            Case {
                setup: Setup {
                    scene,
                    ..setup.clone()
                },
                script: script.clone(),
            }
        });
    first_failing(rescheduled.chain(shorter).chain(turned), progress)
}
