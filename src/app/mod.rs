//! The window.
//!
//! `Lab` is its whole state, and knows nothing of Bevy. Panels read it and queue requests; an ECS
//! system carries those out and drives the engine, within a time budget for each frame.

mod advice;
mod camera;
mod canvas;
mod command;
mod dialogs;
mod keys;
mod lab;
mod pacing;
mod panels;
mod shell;
mod store;
#[cfg(test)]
mod tests;
mod theme;
mod widgets;

use std::path::PathBuf;

pub use advice::NoWindow;
use lab::Lab;
pub(crate) use shell::time_frames;

use crate::{observe::Setup, opened::Opened};

/// Opens the full debugger on a scene and a protocol, which may be your own, and returns when the
/// window closes. It must be called from the main thread, and only once.
pub fn open(setup: Setup) -> Result<(), NoWindow> {
    let mut lab = Lab::new(store::Store::of_user());
    lab.adopt(setup);
    shell::run(lab, |_| {})
}

/// Opens the window on a document, or with none on recovered work or else Figure 1.
pub(crate) fn launch(opening: Option<(Opened, PathBuf)>) -> Result<(), NoWindow> {
    let mut lab = Lab::new(store::Store::of_user());
    lab.begin_with(opening);
    shell::run(lab, |_| {})
}
