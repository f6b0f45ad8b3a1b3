//! Attacking a protocol: verify, explore, shrink and measure.

mod case;
pub(crate) mod compare;
pub(crate) mod diff;
pub(crate) mod explore;
mod livelock;
mod progress;
mod shapes;
mod shorten;
mod shrink;
pub(crate) mod smallest;
mod swarm;
pub(crate) mod sweep;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod trials;
mod verdict;
pub(crate) mod verify;

pub(crate) use case::Case;
pub(crate) use livelock::Livelock;
pub(crate) use progress::Progress;
pub use shapes::for_each_shape;
pub(crate) use shapes::shapes_up_to;
pub(crate) use shorten::shorten;
pub(crate) use shrink::{shrink, shrink_among, smaller_scene};
pub use verdict::{Verdict, explore_schedules, verify_shapes};
