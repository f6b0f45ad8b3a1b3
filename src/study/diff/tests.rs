use futures_lite::future::block_on;

use super::*;
use crate::{
    Seed,
    engine::{Schedule, SchedulerKind},
    history::{Action, DEFAULT_BUDGET},
    language::{self, shipped},
    observe::{Algorithm, Setup},
    protocol::Flaw,
    scene::gallery,
};

fn run_of(scene: &str, algorithm: Algorithm, scheduler: SchedulerKind, seed: u64) -> Timeline {
    let (scene, schedule) = (
        gallery::find(scene).unwrap(),
        Schedule::new(scheduler, Seed(seed)),
    );
    Timeline::new(
        Setup {
            scene,
            algorithm,
            schedule,
        },
        DEFAULT_BUDGET,
    )
    .unwrap()
}

fn between(one: &Timeline, other: &Timeline) -> Divergence {
    block_on(diff(
        &Side::both([one, other]).unwrap(),
        &Progress::default(),
    ))
}

#[test]
fn timing_alone_is_no_difference() {
    let of = |scheduler, seed| run_of("row-of-four", Algorithm::default(), scheduler, seed);
    let one = of(SchedulerKind::Synchronous, 0);
    for (seed, &scheduler) in (0..18).zip(SchedulerKind::ALL.iter().cycle()) {
        let found = between(&one, &of(scheduler, seed));
        assert!(
            found.is_complete && found.first.is_none() && found.differing.is_empty(),
            "{found:?}"
        );
    }
}

#[test]
fn the_runs_stand_at_their_difference_at_the_steps_that_are_given() {
    let mut runs = [1, 2].map(|seed| {
        run_of(
            "figure-1",
            Algorithm::default(),
            SchedulerKind::Random,
            seed,
        )
    });
    let first = between(&runs[0], &runs[1]).first.unwrap();
    for (run, step) in runs.iter_mut().zip(first.steps) {
        run.seek(step);
        let particle = run.view().network().shape.at(first.at).unwrap();
        assert!(
            run.view().activation(particle).is_some() || run.is_at_end(),
            "{first:?}"
        );
    }
    assert_eq!(
        between(&runs[1], &runs[0]).first.unwrap().steps,
        [first.steps[1], first.steps[0]]
    );
}

#[test]
fn a_stall_leads_to_what_the_sound_run_does_next() {
    let mut run = run_of("pair", Algorithm::default(), SchedulerKind::Synchronous, 0);
    run.seek(2);
    run.intervene(Action::Crash(vec![run.setup().scene.particles[0].at]));
    let mut sound = run.to_saved().afresh(DEFAULT_BUDGET);
    sound.switch_to_sound_branch();
    assert!(sound.script().0.is_empty());
    let missing = between(&run, &sound).first_missing.unwrap();
    let sentence = missing.sentence(["here", "there"]);
    assert!(
        missing.steps[1] > 2 && sentence.ends_with("there, but never does here."),
        "{sentence}"
    );
}

#[test]
fn a_changed_line_runs_in_the_step_where_two_programs_part() {
    let text = "const STATE = #{ n: 0 };\nfn wake(me) { for p in me.ports { me.send(p, \"hi\"); } }\n\
                fn receive(me, message) {\n  me.n += 1;\n  if me.n == 2 { me.n = 9; }\n}";
    let [one, other] = [text.into(), text.replace('9', "8")].map(|text: String| {
        run_of(
            "figure-1",
            language::load("count", &text).unwrap(),
            SchedulerKind::Random,
            0,
        )
    });
    let found = between(&one, &other);
    let parting = found.parting.unwrap();
    assert!(found.first.is_none() && parting.sentence(["a", "b"]).contains("leaves “n” as"));
    let mut one = one;
    one.seek(parting.steps[0]);
    assert!(
        one.view().lines_run()[0]
            .1
            .iter()
            .any(|line| line.number == 5)
    );
}

#[test]
fn the_papers_file_is_no_different_from_the_built_in_election_and_a_flaw_is() {
    let of = |algorithm| run_of("row-of-four", algorithm, SchedulerKind::Random, 0);
    let sound = of(Algorithm::default());
    let found = between(&sound, &of(shipped::find("common-direction").unwrap()));
    assert_eq!((found.first, found.parting), (None, None));
    let flawed = between(
        &sound,
        &of(Algorithm::common_direction(Some(Flaw::StaleDraws))),
    );
    assert!(flawed.first.is_some() && flawed.parting.is_some());
}
