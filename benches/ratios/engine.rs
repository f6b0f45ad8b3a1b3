//! What a message costs, and what a particle takes.

use amoebot_lab::{
    bench,
    grid::Chirality,
    observe::{Algorithm, Execution, Setup},
    scene::Family,
};

use crate::{best_of_three, relay, seconds, setup, show};

/// As `run` does it, up to silence.
fn nanoseconds_a_message(setup: &Setup) -> f64 {
    let mut execution = Execution::new(setup.clone()).expect("generated shapes are connected");
    1e9 * seconds(|| execution.run_until(u64::MAX)) / execution.counters().messages as f64
}

/// The same until every particle has its label, and then for up to 10⁸ messages of the competition.
fn nanoseconds_by_phase(setup: &Setup) -> [f64; 2] {
    let mut execution = Execution::new(setup.clone()).expect("generated shapes are connected");
    let mut time_while = |goes_on: &dyn Fn(&Execution, u64) -> bool| {
        let (start, mut spent) = (execution.counters().messages, 0.0);
        while !execution.is_silent() && goes_on(&execution, execution.counters().messages - start) {
            spent += seconds(|| execution.run_until(execution.counters().steps + (1 << 16)));
        }
        1e9 * spent / (execution.counters().messages - start) as f64
    };
    [
        time_while(&|execution, _| {
            execution
                .report()
                .particles
                .iter()
                .any(|particle| particle.label.is_none())
        }),
        time_while(&|_, messages| messages < 100_000_000),
    ]
}

pub fn against_relay() {
    let porous = setup(Family::Porous, 400);
    let times = best_of_three(
        || nanoseconds_a_message(&porous),
        relay::nanoseconds_a_message,
    );
    show(
        "A message among 400 porous particles, to a bare relay's",
        times,
        "ns",
        "at most 2.7×",
    );
}

/// Phase against phase: the larger ring would take too long to finish, and the phases differ in
/// cost.
pub fn rings() {
    let rings = [6000, 600].map(|particles| setup(Family::Ring, particles));
    let tries = [(); 3].map(|()| rings.each_ref().map(nanoseconds_by_phase));
    let best = |ring: usize, phase: usize| {
        tries
            .iter()
            .map(|times| times[ring][phase])
            .fold(f64::MAX, f64::min)
    };
    let [large, small] = [0, 1].map(|ring| [best(ring, 0), best(ring, 1)]);
    for (place, phase) in ["grey election", "competition"].into_iter().enumerate() {
        let what = format!("A message on a ring of 6,000, to one of 600: {phase}");
        show(&what, (large[place], small[place]), "ns", "at most 2×");
    }
    // What a user sees who cuts the larger run short.
    let whole = nanoseconds_a_message(&rings[1]);
    show(
        "The grey election of 6,000, to a whole run of 600",
        (large[0], whole),
        "ns",
        "at most 2×",
    );
}

pub fn memory() {
    const PARTICLES: usize = 100_000;
    let kibibytes = |field: &str| {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        status
            .lines()
            .find_map(|line| line.strip_prefix(field))?
            .split_whitespace()
            .next()?
            .parse::<f64>()
            .ok()
    };
    let Some(before) = kibibytes("VmRSS:") else {
        return println!("Memory is measured on Linux only.");
    };
    let mut execution =
        Execution::new(setup(Family::Porous, PARTICLES)).expect("generated shapes are connected");
    execution.run_until(30_000_000);
    let peak = kibibytes("VmHWM:").unwrap_or(f64::NAN) - before;
    show(
        "Peak memory a particle among 100,000, to 2 KiB",
        (peak / PARTICLES as f64, 2.0),
        "KiB",
        "under 1×",
    );
}

/// With all checks on: a whole hexagon formation, and the first two million activations of
/// compression.
pub fn moving() {
    for (name, steps) in [("form-hexagon", u64::MAX), ("compression", 2_000_000)] {
        let nanoseconds = |particles| {
            let Setup {
                scene, schedule, ..
            } = setup(Family::Blob, particles);
            let (scene, algorithm) = (
                scene.with_chirality(Chirality::Clockwise),
                Algorithm::named(name, None).expect("it is built in"),
            );
            let mut execution = Execution::new(Setup {
                scene,
                algorithm,
                schedule,
            })
            .expect("generated shapes are connected");
            1e9 * seconds(|| execution.run_until(steps)) / execution.counters().activations as f64
        };
        let times = best_of_three(|| nanoseconds(10_000), || nanoseconds(1000));
        show(
            &format!("An activation among 10,000, to one among 1,000: {name}"),
            times,
            "ns",
            "at most 2×",
        );
    }
}

/// With all checks on, and with the file's table of results empty at the start of each try.
pub fn files() {
    let built_in = setup(Family::Porous, 400);
    let nanoseconds = |text: &str, particles, steps| {
        let mut execution = Execution::new(Setup {
            algorithm: bench::protocol_file(text),
            ..setup(Family::Porous, particles)
        })
        .expect("generated shapes are connected");
        let spent = seconds(|| execution.run_until(steps));
        // A run that a failure had ended would time little but the filling of the table.
        assert_eq!(execution.failures(), []);
        1e9 * spent / execution.counters().messages as f64
    };
    let times = best_of_three(
        || nanoseconds(include_str!("bounce.rhai"), 400, 3_000_000),
        || nanoseconds_a_message(&built_in),
    );
    let what = "A message of a small protocol file, to the built-in election's";
    show(what, times, "ns", "at most 5×");

    let (election, built_in) = (
        include_str!("../../assets/protocols/common-direction.rhai"),
        setup(Family::Porous, 60),
    );
    let times = best_of_three(
        || nanoseconds(election, 60, u64::MAX),
        || nanoseconds_a_message(&built_in),
    );
    let what = "A message of the election as a file, to the built-in one's";
    show(what, times, "ns", "none");
}
