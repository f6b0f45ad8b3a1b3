//! Whatever is lost, crashed or set, a run goes on without a panic, and replays.

use crate::{
    Seed,
    engine::{Schedule, SchedulerKind},
    files::Source,
    grid::ParticleId,
    history::{Action, DEFAULT_BUDGET, SavedRun, Timeline},
    language::shipped,
    observe::{Algorithm, EventKind, Setup},
    random::Random,
    scene::{Family, gallery},
};

/// Faults come this early, and a run is followed for as long again.
const STEPS: u64 = 1500;

fn every_protocol() -> Vec<Algorithm> {
    Algorithm::self_running()
        .chain(shipped::examples().filter_map(shipped::find))
        .collect()
}

fn some<T: Clone>(all: &[T], random: &mut Random) -> Option<T> {
    (!all.is_empty()).then(|| all[random.below(all.len())].clone())
}

fn any_fault(run: &Timeline, random: &mut Random) -> Action {
    let (view, description) = (run.view(), &run.setup().algorithm.description);
    let shape = &view.network().shape;
    let cell = shape.cell(ParticleId::new(random.below(shape.len())));
    let lose = |to| {
        let mail = view.inbox(to).into_iter();
        mail.map(move |mail| Action::Lose(shape.cell(to), mail.port.index()))
    };
    let set = |(field, name): (_, &crate::observe::FieldName)| {
        let (values, name) = (
            view.values(field).into_iter().flatten(),
            name.spelling.clone(),
        );
        values.map(move |value| Action::Set(cell, name.clone(), value))
    };
    let choices: Vec<_> = match random.below(6) {
        0 => Vec::new(),
        5 => vec![Action::HoldForEver(vec![cell])],
        1 | 2 => shape.particles().flat_map(lose).collect(),
        _ => description.fields().flat_map(set).collect(),
    };
    some(&choices, random).unwrap_or(Action::Crash(vec![cell]))
}

fn broken_run(algorithm: &Algorithm, random: &mut Random) -> Timeline {
    let family = some(&[Family::Porous, Family::Blob], random).unwrap();
    let scene = family
        .generate(3 + random.below(10), random.seed())
        .unwrap();
    let setup = Setup {
        scene: algorithm.turn_at_random(scene, random),
        algorithm: algorithm.clone(),
        schedule: Schedule::new(some(SchedulerKind::ALL, random).unwrap(), random.seed()),
    };
    let mut run = Timeline::new(setup, DEFAULT_BUDGET).unwrap();
    run.seek(STEPS);
    let length = run.step() as usize;
    run.seek(0);
    for _ in 0..=random.below(3) {
        run.seek(run.step() + random.below(length / 2 + 1) as u64);
        let fault = any_fault(&run, random);
        assert_eq!(fault.objection(run.execution()), None);
        run.intervene(fault);
    }
    run.seek(run.step() + STEPS);
    run
}

#[test]
fn no_fault_makes_a_protocol_panic_and_each_replays() {
    let runs = std::env::var("FAULT_RUNS").map_or(40, |runs| runs.parse().unwrap());
    for algorithm in every_protocol() {
        let (mut random, mut failed) = (Random::new(Seed(1)), 0);
        for _ in 0..runs {
            let run = broken_run(&algorithm, &mut random);
            let (report, text) = (run.execution().report(), run.to_saved().to_ron());
            assert!(report.outside_model && text.contains("version: 3"));
            assert!(
                run.log()
                    .events
                    .iter()
                    .any(|event| event.kind == EventKind::FAULT)
            );
            failed += usize::from(!run.execution().failures().is_empty());

            let source = Source::decode("run", text.as_bytes()).unwrap();
            let mut again = SavedRun::read_with(&source, &[])
                .unwrap()
                .restore(DEFAULT_BUDGET);
            again.finish();
            assert_eq!(
                (again.departure(), again.execution().report()),
                (None, report),
                "{text}"
            );
            assert_eq!(
                again.log().until(run.step()),
                run.log().until(run.step()),
                "{text}"
            );
        }
        let description = &algorithm.description;
        assert!(
            failed > 0 || algorithm.is_endless() || description.file.is_some(),
            "{algorithm:?}"
        );
    }
}

fn on(scene: &str, algorithm: Algorithm) -> Timeline {
    let scene = gallery::find(scene).unwrap();
    Timeline::new(
        Setup {
            scene,
            algorithm,
            ..Setup::default()
        },
        DEFAULT_BUDGET,
    )
    .unwrap()
}

#[test]
fn a_crashed_particle_never_acts_again() {
    for algorithm in every_protocol() {
        let mut run = on("row-of-four", algorithm);
        let (first, cell) = (ParticleId::new(0), run.setup().scene.particles[0].at);
        run.intervene(Action::Crash(vec![cell]));
        while !run.is_at_end() && run.step() < 200 {
            run.seek(run.step() + 1);
            assert!(run.view().wait(first).is_none() && run.view().activation(first).is_none());
        }
    }
}

#[test]
fn a_value_that_does_not_fit_is_refused_with_those_that_do() {
    let refusal = |algorithm, field: &str, value: &str| {
        let run = on("pair", algorithm);
        let cell = run.setup().scene.particles[0].at;
        Action::Set(cell, field.into(), value.into())
            .objection(run.execution())
            .unwrap_or_default()
    };
    let (built_in, file) = (Algorithm::default, || {
        shipped::find("common-direction").unwrap()
    });
    assert_eq!(refusal(built_in(), "parent", "3"), "");
    assert_eq!(refusal(built_in(), "East result", "Won"), "");
    assert!(refusal(built_in(), "east_result", "wins").ends_with("one of: won, lost, draw"));
    assert!(refusal(built_in(), "parnt", "3").ends_with("Did you mean `parent`?"));
    assert!(refusal(built_in(), "label", "3").contains("east_edge"));
    for value in ["leader", "\"leader\"", "()", "[1, true]"] {
        assert_eq!(refusal(file(), "role", value), "");
    }
    assert!(refusal(file(), "role", "boss").contains("leader"));
    assert!(refusal(file(), "parent", "999").contains("from −128 to 127"));
}
