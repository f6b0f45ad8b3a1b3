//! What a message costs, and what a particle takes.

use amoebot_lab::{
    observe::{Execution, Setup},
    scene::Family,
};

use crate::{best_of_three, relay, seconds, setup, show};

/// As `run` does it, up to silence or to a number of messages.
fn nanoseconds_a_message(setup: &Setup, messages: u64) -> f64 {
    let mut execution = Execution::new(setup.clone()).expect("generated shapes are connected");
    let seconds = seconds(|| {
        while !execution.is_silent() && execution.counters().messages < messages {
            execution.run_until(execution.counters().steps + (1 << 20));
        }
    });
    1e9 * seconds / execution.counters().messages as f64
}

pub fn against_relay() {
    let porous = setup(Family::Porous, 400);
    let times = best_of_three(|| nanoseconds_a_message(&porous, u64::MAX), relay::nanoseconds_a_message);
    show("A message among 400 porous particles, to a bare relay's", times, "ns", "at most 2×");
}

pub fn rings() {
    let [large, small] = [6000, 600].map(|particles| setup(Family::Ring, particles));
    let time = |ring| nanoseconds_a_message(ring, 200_000_000);
    show(
        "A message on a ring of 6,000, to one of 600",
        best_of_three(|| time(&large), || time(&small)),
        "ns",
        "at most 2×",
    );
}

pub fn memory() {
    const PARTICLES: usize = 100_000;
    let kibibytes = |field: &str| {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        status.lines().find_map(|line| line.strip_prefix(field))?.split_whitespace().next()?.parse::<f64>().ok()
    };
    let Some(before) = kibibytes("VmRSS:") else { return println!("Memory is measured on Linux only.") };
    let mut execution = Execution::new(setup(Family::Porous, PARTICLES)).expect("generated shapes are connected");
    execution.run_until(30_000_000);
    let peak = kibibytes("VmHWM:").unwrap_or(f64::NAN) - before;
    show("Peak memory a particle among 100,000, to 2 KiB", (peak / PARTICLES as f64, 2.0), "KiB", "under 1×");
}
