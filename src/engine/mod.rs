//! States and queues, and the schedulers that decide who is activated. It knows no particular
//! protocol.

mod digest;
mod inbox;
mod moving;
mod network;
mod record;
mod schedule;
mod scheduler;
mod still;
mod tally;
#[cfg(test)]
mod tests;
mod world;

pub use digest::Digest;
pub(crate) use moving::MovingWorld;
pub(crate) use network::Network;
pub use network::Unrunnable;
pub(crate) use record::{Change, Letter, News, Outcome, Record, Sent};
pub use schedule::{Region, Schedule, SchedulerKind};
pub(crate) use scheduler::{Forced, Scheduler};
pub(crate) use still::StillWorld;
pub use tally::Counters;
use tally::Tally;
pub(crate) use world::{Message, State, World};
