//! The speed targets, each as a ratio of two measurements from this one run.
//!
//! `cargo bench` takes them all, and `cargo bench -- WORD` those of the groups whose names hold it.

mod engine;
mod history;
mod marking;
mod relay;
mod work;

use std::time::Instant;

use amoebot_lab::{Seed, observe::Setup, scene::Family};

const GROUPS: &[(&str, fn())] = &[
    // First, while the allocator has no freed memory to hide new memory in.
    ("memory", engine::memory),
    ("relay", engine::against_relay),
    ("rings", engine::rings),
    ("moving", engine::moving),
    ("files", engine::files),
    ("recording", history::recording),
    ("seeking", history::seeking),
    ("conditions", history::conditions),
    ("brush", work::brush),
    ("cores", work::cores),
    ("marking", marking::right_hand_ins),
    ("class", marking::class),
    #[cfg(feature = "gui")]
    ("frames", work::frames),
    #[cfg(feature = "gui")]
    ("end", work::end),
    #[cfg(feature = "gui")]
    ("paused", work::paused),
];

fn main() {
    #[cfg(feature = "gui")]
    if std::env::args().any(|word| word == work::ONE_END) {
        return work::one_end();
    }
    let words: Vec<_> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    for (name, measure) in GROUPS {
        if words.is_empty() || words.iter().any(|word| name.contains(word)) {
            measure();
        }
    }
}

fn setup(family: Family, particles: usize) -> Setup {
    let size = (1..)
        .find(|&size| family.particles(size) >= particles)
        .expect("families have no largest size");
    Setup {
        scene: family
            .generate(size, Seed(0))
            .expect("the size is within the limits"),
        ..Setup::default()
    }
}

fn seconds(work: impl FnOnce()) -> f64 {
    let began = Instant::now();
    work();
    began.elapsed().as_secs_f64()
}

/// The least of three tries of each, taken in turn: noise only ever adds time.
fn best_of_three(mut one: impl FnMut() -> f64, mut other: impl FnMut() -> f64) -> (f64, f64) {
    (0..3).fold((f64::MAX, f64::MAX), |best, _| {
        (best.0.min(one()), best.1.min(other()))
    })
}

fn show(what: &str, (measured, against): (f64, f64), unit: &str, target: &str) {
    let ratio = measured / against;
    let ratio = if 0.0 < ratio && ratio < 0.2 {
        format!("1/{:.0}", 1.0 / ratio)
    } else {
        format!("{ratio:.2}×")
    };
    println!("{what:<58} {ratio:>8}  (target {target}; {measured:.3} against {against:.3} {unit})");
}
