//! The platform of the desktop program.

mod chooser;
mod store;

pub(super) use chooser::plugin;
pub(crate) use store::Store;

pub(crate) const IS_BROWSER: bool = false;
/// The words on a button that leads to saving a file.
pub(crate) const SAVING: &str = "Choose a file…";

/// Where `scripts/web --serve` puts it.
pub(crate) fn usual_site() -> String {
    "http://localhost:8000/".into()
}
