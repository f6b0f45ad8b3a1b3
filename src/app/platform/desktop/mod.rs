//! The platform of the desktop program.

mod chooser;
mod clipboard;
mod device;
mod store;

use bevy::prelude::App;
#[cfg(test)]
pub(crate) use clipboard::Copied;
pub(crate) use store::Store;

pub(crate) const IS_BROWSER: bool = false;
/// The words on a button that leads to saving a file.
pub(crate) const SAVING: &str = "Choose a file…";

/// Where `scripts/web --serve` puts it.
pub(crate) fn usual_site() -> String {
    "http://localhost:8000/".into()
}

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((chooser::plugin, clipboard::plugin));
}
