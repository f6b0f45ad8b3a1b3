//! One random stream picks a shape, its chiralities, and a schedule with hostile stretches.

use super::Case;
use crate::{
    engine::{Schedule, SchedulerKind},
    history::{Action, Script},
    observe::{Algorithm, Setup},
    random::Random,
    scene::{Family, Scene, symmetric},
};

pub(super) fn case(algorithm: &Algorithm, random: &mut Random) -> Case {
    let scene = std::iter::repeat_with(|| scene(algorithm, random))
        .find(|scene| algorithm.objection(scene).is_none())
        .expect("the search has no end");
    let particles = scene.particles.len();
    let mut script = Vec::new();
    for _ in 0..random.below(8) {
        // Runs differ in length a thousandfold, so the moments are spread over the magnitudes.
        let scale = particles << random.below(12);
        let from = random.below(scale) as u64;
        if random.coin() {
            script.push((from, Action::Reschedule(schedule(particles, random))));
        } else {
            let cells: Vec<_> = (0..=random.below(4))
                .map(|_| scene.particles[random.below(particles)].at)
                .collect();
            script.push((from, Action::Hold(cells.clone())));
            script.push((
                from + random.below(4 * scale) as u64,
                Action::Release(cells),
            ));
        }
    }
    script.sort_by_key(|&(step, _)| step);
    let setup = Setup {
        schedule: schedule(particles, random),
        // Named, so that shrinking cannot move it.
        algorithm: algorithm.seeded_at(|| scene.particles[0].at),
        scene,
    };
    Case {
        setup,
        script: Script(script),
    }
}

fn scene(algorithm: &Algorithm, random: &mut Random) -> Scene {
    // Several heads need a symmetric shape, which chance alone would hardly ever give.
    let order = [1, 1, 1, 2, 3, 6][random.below(6)];
    let grown = [Family::Porous, Family::Tree, Family::Blob];
    let families = if order == 1 && random.below(4) == 0 {
        Family::ALL
    } else {
        &grown
    };
    let family = families[random.below(families.len())];
    let size = family.size_for((11 + random.below(50)).div_ceil(order) + 1);
    let part = family
        .generate(size, random.seed())
        .expect("the size is small");
    let part = algorithm.turn_at_random(part, random);
    let whole = symmetric(&part, order as i32);
    if random.coin() {
        whole
    } else {
        algorithm.turn_at_random(whole, random)
    }
}

fn schedule(particles: usize, random: &mut Random) -> Schedule {
    let scheduler = SchedulerKind::ALL[random.below(SchedulerKind::ALL.len())];
    let max_wait = [None, Some(3), Some(particles as u64), Some(u64::MAX)][random.below(4)];
    Schedule {
        max_wait,
        ..Schedule::new(scheduler, random.seed())
    }
}
