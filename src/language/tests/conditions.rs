//! A search that judges only what has changed finds what judging everybody would.

use crate::{
    history::{Action, Arrival, DEFAULT_BUDGET, Timeline},
    language::shipped,
    observe::{Algorithm, Condition, Setup, Trigger},
    scene::gallery,
};

fn run_of(scene: &str, algorithm: Algorithm) -> Timeline {
    let scene = gallery::find(scene).unwrap();
    let mut run = Timeline::new(
        Setup {
            scene,
            algorithm,
            ..Setup::default()
        },
        DEFAULT_BUDGET,
    )
    .unwrap();
    run.set_horizon(3000);
    run
}

fn read(text: &str, run: &Timeline) -> Result<Condition, String> {
    Condition::read(text, &run.setup().algorithm.description)
}

/// The steps that make it true of somebody, by judging everybody after each.
fn slowly(condition: &Condition, run: &mut Timeline) -> Vec<u64> {
    run.seek(0);
    let (mut before, mut steps) = (condition.holders(run.view()).unwrap(), Vec::new());
    while !run.is_at_end() {
        run.seek(run.step() + 1);
        let now = condition.holders(run.view()).unwrap();
        steps.extend(
            now.iter()
                .any(|one| !before.contains(one))
                .then(|| run.step()),
        );
        before = now;
    }
    steps
}

#[test]
fn both_directions_stop_wherever_it_comes_true() {
    let named = |name| Algorithm::named(name, None).unwrap();
    let mut broken = run_of("figure-1", named("erosion"));
    broken.seek(20);
    let cell = broken.setup().scene.particles[3].at;
    broken.intervene(Action::Set(cell, "state".into(), "Leader".into()));
    for (mut run, text) in [
        (
            run_of("figure-1", Algorithm::default()),
            r#"role == "leader" && x > 4"#,
        ),
        (run_of("figure-1", Algorithm::default()), "waiting > 2"),
        (
            run_of("figure-1", Algorithm::default()),
            r#"label.contains("CC")"#,
        ),
        (run_of("figure-1", Algorithm::default()), "step % 400 == x"),
        (
            run_of("huddle", named("form-line")),
            "x + y < 3 || open_cells == ()",
        ),
        (
            run_of("row-of-four", shipped::find("common-direction").unwrap()),
            "parent + 1 == 4",
        ),
        (broken, r#"state == "Leader""#),
    ] {
        let condition = read(text, &run).unwrap();
        let (expected, triggers) = (
            slowly(&condition, &mut run),
            vec![Trigger::Condition(condition)],
        );
        assert!(!expected.is_empty(), "{text}");
        let mut hits = |aim: &dyn Fn(&mut Timeline), from| {
            run.seek(from);
            let next = || {
                aim(&mut run);
                (run.finish() != Arrival::Reached).then(|| run.step())
            };
            Vec::from_iter(std::iter::from_fn(next).take(12))
        };
        let ahead = hits(&|run| run.search_ahead(triggers.clone(), u64::MAX), 0);
        assert!(
            ahead.iter().eq(expected.iter().take(12)),
            "{text}: {ahead:?}"
        );
        let back = |run: &mut Timeline| run.search_behind(triggers.clone(), 0..=run.step() - 1, 0);
        let (behind, end) = (hits(&back, u64::MAX), run.end().unwrap());
        let earlier = expected.iter().rev().filter(|&&step| step < end);
        assert!(behind.iter().eq(earlier.take(12)), "{text}: {behind:?}");
    }
}

#[test]
fn a_slip_is_named() {
    let run = run_of("pair", Algorithm::default());
    for (text, expected) in [
        ("rol == \"leader\"", "Did you mean `role`?"),
        ("false && est_edge == ()", "Did you mean `east_edge`?"),
        ("role == leader", "write \"leader\""),
        ("x = 3", "write `==`"),
        ("x > 1 and y > 1", "Write `&&`"),
        ("x + 1", "gives a number"),
        ("role.lenght() > 1", "no function `lenght`"),
        (" ", "is empty"),
    ] {
        let error = read(text, &run)
            .and_then(|condition| condition.holders(run.view()))
            .unwrap_err();
        assert!(error.contains(expected), "{text}: {error}");
    }
}
