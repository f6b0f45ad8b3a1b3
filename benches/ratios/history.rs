//! What history costs, and what it buys.

use amoebot_lab::{
    bench,
    history::{DEFAULT_BUDGET, Timeline},
    observe::Execution,
    scene::Family,
};
use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};

use crate::{best_of_three, seconds, setup, show};

pub fn recording() {
    let porous = setup(Family::Porous, 400);
    let recorded = || {
        seconds(|| {
            Timeline::new(porous.clone(), DEFAULT_BUDGET)
                .expect("it can run")
                .seek(u64::MAX)
        })
    };
    let plain = || {
        seconds(|| {
            Execution::new(porous.clone())
                .expect("it can run")
                .run_until(u64::MAX)
        })
    };
    show(
        "A run with history and events, to a plain one",
        best_of_three(recorded, plain),
        "s",
        "at most 1.25×",
    );
}

pub fn seeking() {
    const TRIES: u32 = 100;
    let mut timeline =
        Timeline::new(setup(Family::Porous, 1000), DEFAULT_BUDGET).expect("it can run");
    let whole = seconds(|| timeline.seek(u64::MAX));
    let counters = timeline.execution().counters();
    assert!(
        counters.activations >= 100_000_000,
        "the run is too short: {} activations",
        counters.activations
    );

    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let (mut slowest, mut seeking, mut stepping) = (0.0_f64, 0.0, 0.0);
    for _ in 0..TRIES {
        let step = u64::from(TRIES) + random.next_u64() % (counters.steps - u64::from(TRIES));
        let seek = seconds(|| timeline.seek(step));
        (slowest, seeking) = (slowest.max(seek), seeking + seek);
        stepping += seconds(|| (1..=u64::from(TRIES)).for_each(|back| timeline.seek(step - back)))
            / f64::from(TRIES);
        assert!(timeline.bytes() <= DEFAULT_BUDGET);
    }
    let what = format!(
        "The slowest seek in {} activations, to the run",
        counters.activations
    );
    show(&what, (slowest, whole), "s", "at most 1/200");
    let means = [stepping, seeking].map(|total| 1e3 * total / f64::from(TRIES));
    show(
        "A step back after a seek, to the mean seek",
        means.into(),
        "ms",
        "at most 1/20",
    );
}

pub fn conditions() {
    const STEPS: u64 = 300_000;
    let search = |particles| {
        let mut run =
            Timeline::new(setup(Family::Porous, particles), DEFAULT_BUDGET).expect("it can run");
        let never = r#"role == "retired" && x > 4 || waiting > 99"#;
        1e6 * seconds(|| bench::search(&mut run, never, STEPS)) / STEPS as f64
    };
    show(
        "A step of a search among 10,000, to one among 100",
        best_of_three(|| search(10_000), || search(100)),
        "µs",
        "at most 2×",
    );
}
