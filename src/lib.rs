//! Leader election in the Amoebot model of programmable matter.

pub mod engine;
pub mod files;
pub mod grid;
pub mod history;
pub mod observe;
pub mod protocol;
mod random;
pub mod scene;
pub mod study;
mod words;

pub use random::Seed;

/// Property tests draw the same cases every time, so that a failure can be run again.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
