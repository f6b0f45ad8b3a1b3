//! Asking why, and being the adversary: the inspector, events, breakpoints, branches and bookmarks.

mod adversary;
mod asking_again;
mod branches;
mod breakpoints;
mod canvas_menu;
mod card;
mod causes;
mod conditions;
mod events;
mod fields;
mod following;
mod inspector;
mod object_menus;
mod outside;
mod why;

pub(super) use adversary::Intervene;
pub(super) use asking_again::AskAgain;
use bevy::prelude::App;
pub(super) use following::{Follow, Following};
pub(super) use why::Why;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((
        adversary::plugin,
        why::plugin,
        asking_again::plugin,
        inspector::plugin,
        events::plugin,
        breakpoints::plugin,
        branches::plugin,
        canvas_menu::plugin,
        card::plugin,
        conditions::plugin,
        following::plugin,
        outside::plugin,
    ));
}
