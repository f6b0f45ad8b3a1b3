//! What spans all features: the top bar, the keys, help, the news, and the two ways of backing out.

mod help;
mod keys;
mod leaving;
mod news;
mod presenter_bar;
mod run_choice;
mod scheduler_choice;
mod slips;
mod top_bar;

use bevy::prelude::App;
pub(super) use keys::{AfterTyping, KeyIsHeld};
pub(super) use presenter_bar::PresenterBar;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((
        keys::plugin,
        top_bar::plugin,
        help::plugin,
        news::plugin,
        slips::plugin,
        leaving::plugin,
    ));
}
