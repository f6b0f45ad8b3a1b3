//! Judging a protocol: its checks, a hundred schedules, its rivals, and its cost against size.

mod checks;
mod compare;
mod counterexamples;
mod sweep;
mod trials;

use bevy::prelude::App;
pub(super) use counterexamples::{Found, Search, code};
pub(super) use sweep::Measured;
pub(super) use trials::Tried;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((
        trials::plugin,
        checks::plugin,
        counterexamples::plugin,
        sweep::plugin,
        compare::plugin,
    ));
}
