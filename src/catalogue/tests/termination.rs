//! A claim to terminate is checked, for every protocol that makes it.

use crate::{
    engine::{Schedule, SchedulerKind},
    grid::Cell,
    history::{Action, DEFAULT_BUDGET, Timeline},
    observe::{Algorithm, Setup},
    scene::gallery,
};

/// The checks that fail on a triangle, with one intervention.
pub(super) fn failed(algorithm: Algorithm, step: u64, action: Action) -> Vec<&'static str> {
    let schedule = Schedule::new(SchedulerKind::RoundRobin, crate::Seed(0));
    let setup = Setup {
        scene: gallery::find("triangle").unwrap(),
        algorithm,
        schedule,
    };
    let mut run = Timeline::new(setup, DEFAULT_BUDGET).unwrap();
    run.seek(step);
    run.intervene(action);
    run.seek(2000);
    run.execution()
        .failures()
        .iter()
        .map(|failure| failure.check)
        .collect()
}

#[test]
fn a_particle_that_never_answers_is_noticed() {
    for algorithm in Algorithm::self_running() {
        let (name, claims) = (
            algorithm.name(),
            algorithm.description.terminates == Some(true),
        );
        let failed = failed(algorithm, 0, Action::Crash(vec![Cell::ORIGIN]));
        assert_eq!(
            failed.contains(&"all-terminate"),
            claims,
            "{name}: {failed:?}"
        );
    }
}

#[test]
fn an_answer_that_is_taken_back_is_noticed() {
    let reset = Action::Set(Cell::ORIGIN, "Phase".into(), "Not started".into());
    let at = |step| {
        failed(
            Algorithm::named("common-chirality", None).unwrap(),
            step,
            reset.clone(),
        )
    };
    assert_eq!(at(0), [""; 0]);
    assert!(at(1000).contains(&"answers-final"));
}
