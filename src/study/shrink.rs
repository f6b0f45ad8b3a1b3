//! Making a failing case small enough to understand.

use super::{
    Case, Progress,
    explore::{Limits, explore},
    livelock, shapes_up_to, shorten,
    verify::{EXHAUSTIVE, cases_of},
};
use crate::{
    Seed,
    engine::{Schedule, SchedulerKind},
    grid::Chirality,
    history::{DEFAULT_BUDGET, Script},
    observe::{Execution, Failure, Setup},
    random::Random,
    scene::Scene,
};

/// What the search for a smaller scene may take of a protocol file.
const OPERATIONS: u64 = 200_000_000;
/// Every schedule is tried on shapes of up to this size, as far as so many states of each.
const EXPLORED_SIZE: usize = 3;
const EXPLORED_STATES: u64 = 5000;

/// Simplifies for as long as some check still fails, and tells of each simpler case. That may fail
/// another check. If the work is cancelled, it gives the simplest so far.
pub(crate) async fn shrink(
    mut best: (Case, Failure),
    progress: &Progress,
    mut tell: impl FnMut(&Case),
) -> (Case, Failure) {
    loop {
        let cases = fewer_particles(&best.0)
            .chain(smaller_shapes(&best.0))
            .chain(plainer(&best.0));
        let Some(simpler) = first_failing(cases, None, progress).await else {
            return best;
        };
        tell(&simpler.0);
        best = simpler;
    }
}

/// The same among the cases that are wanted, and only by taking things away.
pub(crate) async fn shrink_among(
    mut best: (Case, Failure),
    progress: &Progress,
    is_wanted: impl Fn(&Case) -> bool,
) -> (Case, Failure) {
    loop {
        let cases = fewer_particles(&best.0).chain(plainer(&best.0));
        let Some(simpler) = first_failing(cases.filter(&is_wanted), None, progress).await else {
            return best;
        };
        best = simpler;
    }
}

/// A scene with fewer particles on which the same check fails, under a short schedule.
pub(crate) async fn smaller_scene(
    (case, failure): &(Case, Failure),
    progress: &Progress,
) -> Option<(Case, Failure)> {
    let progress = &progress.part(OPERATIONS);
    let mut best: Option<(Case, Failure)> = None;
    // One run cannot show a livelock.
    if failure.check != livelock::CHECK {
        loop {
            let from = best.as_ref().map_or(case, |(case, _)| case);
            let cases = fewer_particles(from).chain(smaller_shapes(from));
            let Some(smaller) = first_failing(cases, Some(failure.check), progress).await else {
                break;
            };
            best = Some(smaller);
        }
    }
    let best = match best {
        Some(best) => best,
        None => explore_smaller(case, failure.check, progress).await?,
    };
    Some(shorten(best, &progress.part(u64::MAX)).await)
}

/// For a failure that takes a rare schedule.
async fn explore_smaller(case: &Case, check: &str, progress: &Progress) -> Option<(Case, Failure)> {
    let limits = Limits {
        bytes: DEFAULT_BUDGET,
        states: EXPLORED_STATES,
    };
    let mut random = Random::new(Seed(0));
    for cells in shapes_up_to(EXPLORED_SIZE.min(case.setup.scene.particles.len() - 1)) {
        let setup = cases_of(&case.setup.algorithm, &cells, &mut random)
            .into_iter()
            .next()?
            .setup;
        if setup.algorithm.objection(&setup.scene).is_none()
            && let Ok(start) = Execution::new(setup)
            && let Some(found) = explore(start, limits, progress).await.failure
            && found.1.check == check
        {
            return Some(found);
        }
    }
    None
}

/// The first that fails this check, or with `None` any.
async fn first_failing(
    cases: impl Iterator<Item = Case>,
    check: Option<&str>,
    progress: &Progress,
) -> Option<(Case, Failure)> {
    for case in cases {
        if !progress.goes_on().await {
            return None;
        } else if case.setup.algorithm.objection(&case.setup.scene).is_none() {
            progress.add(1);
            if let Ok((_, Some(failure))) = case.run(progress).await
                && check.is_none_or(|check| check == failure.check)
            {
                return Some((case, failure));
            }
        }
    }
    None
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
fn fewer_particles(case: &Case) -> impl Iterator<Item = Case> {
    let mut particles = case.setup.scene.particles.clone();
    particles.sort_by_key(|particle| particle.at);
    let size = particles.len();
    let lengths =
        std::iter::successors(Some(size / 2), |length| Some(length / 2)).take_while(|&n| n > 0);
    let cuts = lengths.flat_map(move |length| {
        (0..=size - length)
            .step_by(length)
            .map(move |at| at..at + length)
    });
    cuts.flat_map(move |cut| {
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
    })
}

/// Taking out particles can get stuck where a smaller shape of another form would do.
fn smaller_shapes(case: &Case) -> impl Iterator<Item = Case> {
    let largest = EXHAUSTIVE.min(case.setup.scene.particles.len() - 1);
    let mut random = Random::new(Seed(0));
    shapes_up_to(largest)
        .into_iter()
        .flat_map(move |cells| cases_of(&case.setup.algorithm, &cells, &mut random))
}

/// A plainer schedule, one intervention fewer, or one more particle that turns the default way.
fn plainer(case: &Case) -> impl Iterator<Item = Case> {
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
    rescheduled.chain(shorter).chain(turned)
}
