mod conditions;
mod election;
mod mistakes;
mod running;

use crate::{
    Seed,
    engine::{Schedule, SchedulerKind},
    observe::{Algorithm, Execution, Setup},
    scene::{Scene, gallery},
};

fn start(algorithm: &Algorithm, scene: Scene, scheduler: SchedulerKind) -> Execution {
    let schedule = Schedule::new(scheduler, Seed(0));
    Execution::new(Setup {
        scene,
        algorithm: algorithm.clone(),
        schedule,
    })
    .unwrap()
}

/// At its end, under the synchronous scheduler.
fn run_on(scene: &str, text: &str) -> Execution {
    let algorithm = super::load("test", text).unwrap_or_else(|mistake| panic!("{mistake:?}"));
    let scheduler = if algorithm.description.powers.sequential {
        SchedulerKind::RoundRobin
    } else {
        SchedulerKind::Synchronous
    };
    let mut run = start(&algorithm, gallery::find(scene).unwrap(), scheduler);
    run.run_until(10_000);
    run
}
