//! Leader election in the Amoebot model of programmable matter.

pub mod engine;
pub mod files;
pub mod grid;
pub mod observe;
pub mod protocol;
pub mod scene;
pub mod study;
mod random;
mod words;

pub use random::Seed;
