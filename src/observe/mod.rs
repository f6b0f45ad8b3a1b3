//! What only an outside observer knows: stages, events, checks and the reference model.
//!
//! An observer is handed the world after each step and can only read it.

mod algorithm;
mod beat;
mod boundaries;
mod catalogue;
mod check;
mod common_chirality;
mod common_direction;
mod description;
mod diagram;
mod erosion;
mod event;
mod execution;
mod leaders;
mod model;
mod moves;
mod moving;
mod observed_world;
mod observer;
mod property;
#[cfg(test)]
mod pseudocode_tests;
mod report;
mod roles;
#[cfg(test)]
mod run_time_tests;
mod steppable;
#[cfg(test)]
mod transcripts;
mod trigger;
pub(crate) mod view;
mod witness;

pub use algorithm::{Algorithm, Setup};
pub(crate) use beat::{Beat, Detail};
pub use check::Failure;
pub(crate) use check::{Check, RareCase};
pub(crate) use description::{Description, FieldName};
pub(crate) use diagram::Diagram;
pub(crate) use event::{Event, EventKind, Log};
pub use execution::Execution;
pub(crate) use model::Model;
pub(crate) use observer::Observer;
pub use property::Property;
pub use report::{CheckReport, ComparisonReport, EdgeReport, ParticleReport, Report, Winner};
pub(crate) use steppable::{Limit, Steppable};
pub(crate) use trigger::Trigger;
