//! Leader election in the Amoebot model of programmable matter.

pub mod grid;
mod random;
mod words;

pub use random::Seed;
