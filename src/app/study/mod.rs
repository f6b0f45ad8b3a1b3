//! Judging a protocol: its checks, a hundred schedules, its rivals, and its cost against size.

mod checks;
mod compare;
mod sweep;
mod trials;

use bevy::prelude::App;
pub(super) use sweep::Measured;
pub(super) use trials::Tried;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((
        trials::plugin,
        checks::plugin,
        sweep::plugin,
        compare::plugin,
    ));
}
