//! Setting two runs against each other: a variant beside the run on show, and where the two part.

mod difference;
mod strip;
mod variants;

use bevy::prelude::App;
pub(super) use difference::{Comparison, FindDifference};
pub(super) use variants::{Variant, Variants};

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((difference::plugin, strip::plugin, variants::plugin));
}
