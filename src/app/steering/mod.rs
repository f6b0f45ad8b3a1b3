//! Taking a run in hand: dragging particles, being the scheduler, and mending what was done.

mod activating;
mod dragging;
pub(super) mod list;

pub(super) use activating::Schedules;
use bevy::prelude::App;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((activating::plugin, dragging::plugin));
}
