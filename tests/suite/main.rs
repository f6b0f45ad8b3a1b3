//! All integration tests are one binary, since each binary has to link Bevy.

mod commands;
mod election;
mod exports;
mod formats;
mod generators;
mod lessons;
mod manual;
mod marking;
mod memory;
mod moving;
mod outputs;
mod program;
mod properties;
mod protocol_files;
mod released_api;
mod rivals;
mod stopping;
mod stored;
mod study;
mod this_run;
mod trace;
mod what_if;

use std::path::{Path, PathBuf};

use amoebot_lab::grid::Cell;
use proptest::test_runner::{Config, RngSeed};

fn cell(x: i32, y: i32) -> Cell {
    Cell::new(x, y).unwrap()
}

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/fixtures")
        .join(name)
}

fn fixed_cases(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}
