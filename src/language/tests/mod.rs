mod election;

use crate::{
    Seed,
    engine::{Schedule, SchedulerKind},
    observe::{Algorithm, Execution, Setup},
    scene::Scene,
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
