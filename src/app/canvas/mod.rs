//! The canvas: the picture of the moment, what is laid over it, and the pointer on it.

mod chips;
mod cursor;
mod easing;
mod headings;
mod legend;
mod marker;
mod marks;
mod material;
mod meshes;
mod mirror;
mod placing;
mod pointer;
mod sight;
mod stage;
mod viewport;
mod words;

use bevy::prelude::*;
pub(super) use cursor::{CursorKeys, has_focus as cursor_has_focus};
pub(super) use marker::Marker;
pub(super) use marks::hovered_edge;
#[cfg(test)]
pub(super) use mirror::Shows;
pub(super) use pointer::{Inking, Picking, Pointer, Pointing};
pub(super) use sight::{Subjects, Version};
pub(super) use stage::{Half, Navigate, Stage, widget};
#[cfg(any(test, target_family = "wasm"))]
pub(super) use viewport::Camera;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((
        stage::plugin,
        pointer::plugin,
        cursor::plugin,
        material::plugin,
        mirror::plugin,
        marks::plugin,
        chips::plugin,
        headings::plugin,
        legend::plugin,
    ));
}
