//! Leader election in the Amoebot model of programmable matter.
//!
//! A [`scene::Scene`] places particles, an [`observe::Execution`] runs and checks a protocol on it,
//! and a [`history::Timeline`] adds rewinding. A [`protocol::Protocol`] may be your own.
//!
//! ```
//! use amoebot_lab::{observe::{Execution, Setup}, scene::gallery};
//!
//! let scene = gallery::find("figure-1").unwrap();
//! let mut execution = Execution::new(Setup { scene, ..Setup::default() })?;
//! execution.run_until(u64::MAX);
//! assert!(execution.is_silent() && execution.failures().is_empty());
//! assert_eq!(execution.leaders().len(), 1);
//! # Ok::<(), amoebot_lab::engine::Unrunnable>(())
//! ```

// Much that is internal is there for the window, or for the commands, which a browser does not
// have.
#![cfg_attr(
    any(not(feature = "gui"), target_family = "wasm"),
    allow(dead_code, unused_imports)
)]

#[cfg(feature = "gui")]
pub mod app;
#[doc(hidden)]
pub mod bench;
mod catalogue;
#[cfg(not(target_family = "wasm"))]
pub mod cli;
pub mod engine;
mod figure;
pub mod files;
pub mod grid;
pub mod history;
mod language;
mod lesson;
pub mod observe;
mod opened;
#[cfg(target_family = "wasm")]
mod page;
pub mod protocol;
mod random;
pub mod scene;
mod showing;
pub mod study;
mod system;
mod task;
mod threads;
mod words;

pub use random::Seed;

/// So that the manual's examples are compiled with the tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/protocols-in-rust.md")]
struct Manual;

/// Property tests draw the same cases every time, so that a failure can be run again.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}
