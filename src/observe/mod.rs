//! What only an outside observer knows: stages, events, checks and the reference model.
//!
//! An observer is handed the world after each step and can only read it.

mod algorithm;
mod check;
mod condition;
mod description;
pub(crate) mod effort;
mod event;
mod execution;
mod fault;
pub(crate) mod groups;
mod leaders;
mod log;
mod model;
mod moves;
mod observed_world;
mod observer;
mod property;
mod remark;
mod report;
mod roles;
#[cfg(test)]
mod run_time_tests;
mod setup;
mod steppable;
pub(crate) mod termination;
mod trigger;
pub(crate) mod view;
mod witness;

pub use algorithm::Algorithm;
pub use check::Failure;
pub(crate) use check::{Check, POSSIBLE, QUEUE_LIMIT, RareCase};
pub(crate) use condition::{Condition, Expression};
pub(crate) use description::{Code, Description, FieldName, KindName, Phase};
pub(crate) use event::{EventKind, Sign};
pub use execution::Execution;
pub(crate) use fault::Fault;
pub(crate) use leaders::{ONE_LEADER, SOME_LEADER, the_leader};
pub(crate) use log::{Event, Log};
pub(crate) use model::Model;
pub(crate) use moves::LEGAL;
pub(crate) use observed_world::ObservedWorld;
pub(crate) use observer::{Observer, Plain};
pub use property::Property;
pub(crate) use remark::{Detail, END, Remark, STALL};
pub use report::{CheckReport, ComparisonReport, EdgeReport, ParticleReport, Report, Winner};
pub use setup::Setup;
pub(crate) use steppable::{Limit, Steppable};
pub(crate) use trigger::Trigger;

pub(crate) use setup::step_limit;
pub(crate) use witness::Witness;
