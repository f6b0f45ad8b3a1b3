//! Asking why, and being the adversary: the inspector, events, breakpoints, branches and bookmarks.

mod adversary;
mod branches;
mod breakpoints;
mod events;
mod inspector;
mod why;

pub(super) use adversary::Intervene;
use bevy::prelude::App;
pub(super) use why::Why;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((
        adversary::plugin,
        why::plugin,
        inspector::plugin,
        events::plugin,
        breakpoints::plugin,
        branches::plugin,
    ));
}
