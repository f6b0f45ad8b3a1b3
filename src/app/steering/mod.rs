//! Taking a run in hand: dragging particles, being the scheduler, and mending what was done.

mod dragging;
pub(super) mod list;

use bevy::prelude::App;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(dragging::plugin);
}
