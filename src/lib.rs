//! Leader election in the Amoebot model of programmable matter.

pub mod engine;
pub mod files;
pub mod grid;
pub mod protocol;
pub mod scene;
mod random;
mod words;

pub use random::Seed;
