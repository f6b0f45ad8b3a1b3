//! The window: a Bevy app with a plugin for each feature. `docs/architecture.md` has the map.

mod availability;
mod canvas;
mod coding;
mod command;
mod comparing;
mod debugging;
mod diagrams;
mod document;
mod editing;
mod entries;
mod export;
mod frame;
mod glossary;
mod jobs;
mod layout;
mod links;
mod menus;
mod notice;
mod panels;
mod pen;
mod platform;
mod playback;
mod queue;
#[cfg(any(test, target_family = "wasm"))]
mod reloading;
mod session;
mod shell;
mod showing;
mod start;
mod steering;
mod study;
mod teaching;
#[cfg(test)]
mod tests;
mod ui;
mod viewpoint;

use std::path::PathBuf;

use platform::Store;
pub use shell::NoWindow;
#[cfg(target_family = "wasm")]
pub use shell::browse;
#[cfg(not(target_family = "wasm"))]
pub(crate) use shell::{time_end, time_frames};
use start::Start;

use crate::{
    files::Link,
    observe::{Algorithm, Setup},
    opened::Opened,
};

/// Opens the full debugger on a scene and a protocol, which may be your own, and returns when the
/// window closes. It must be called from the main thread, and only once.
pub fn open(setup: Setup) -> Result<(), NoWindow> {
    shell::run(Store::of_user(), Start::Setup(Box::new(setup)), |_| {})
}

/// Opens the window on a file or a link, or with neither on recovered work or else Figure 1. The
/// first of the user's `own` protocols is chosen.
pub(crate) fn launch(
    opening: Option<(Opened, PathBuf)>,
    own: &[Algorithm],
) -> Result<(), NoWindow> {
    shell::restart::allow();
    let start = opening.map_or(Start::Usual, |(opened, path)| {
        match Link::in_argument(&path)
            .map(String::from)
            .or_else(|| crate::opened::link_in_file(&path))
        {
            Some(address) => Start::Link(address),
            None => Start::File(opened, path),
        }
    });
    shell::run(Store::of_user(), start, |app| start::adopt(app, own))
}
