//! States and queues, and the schedulers that decide who is activated. It knows no particular protocol.

mod digest;
mod inbox;
pub(crate) mod moving;
mod network;
mod readiness;
mod schedule;
mod scheduler;
#[cfg(test)]
mod tests;
mod world;

pub use digest::Digest;
pub(crate) use inbox::Waiting;
pub(crate) use network::Network;
pub use network::Unrunnable;
pub use schedule::{Region, Schedule, SchedulerKind};
pub(crate) use scheduler::Scheduler;
pub use world::Counters;
pub(crate) use world::World;
