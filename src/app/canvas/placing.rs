//! Where each entity of the canvas stands.

use bevy::prelude::*;
use hexx::Vec2;

use super::{
    easing::Easing,
    material::world_from_screen,
    stage::{Half, Stage},
};
use crate::{app::frame::Egui, figure::Layer, grid::Cell};

#[derive(Component, Clone, Copy, PartialEq)]
#[require(Transform)]
pub(crate) struct Placement {
    pub(crate) half: Half,
    /// The cell that `at` is measured from.
    pub(super) origin: Cell,
    pub(super) at: Vec2,
    pub(super) depth: f32,
    /// Letters and bitmaps blur unless they keep to whole pixels.
    pub(super) keeps_to_pixels: bool,
}

impl Placement {
    /// Goes under the rest of its layer, to make way for what replaces it.
    pub(super) fn sink(&mut self) {
        self.depth -= LAYER_DEPTH / 2.0;
    }
}

const LAYER_DEPTH: f32 = 33.0;
// The camera sees no further.
const _: () = assert!(LAYER_DEPTH * (Layer::Pen as u8 + 1) as f32 <= 1000.0);

/// Within a layer, entities of one mesh lie together, so that they are drawn in one batch.
pub(super) fn depth(layer: Layer, mesh: u16) -> f32 {
    LAYER_DEPTH * f32::from(layer as u8) + f32::from(mesh % 1024) / 64.0
}

pub(super) fn place(
    mut entities: Query<(&Placement, Option<&Easing>, &mut Transform)>,
    stage: Res<Stage>,
    egui: Res<Egui>,
) {
    let pixels = egui.pixels_per_point();
    for (placement, easing, mut transform) in &mut entities {
        let viewport = stage.viewport(placement.half);
        let at = viewport.world_from_cell(placement.origin)
            + placement.at
            + easing.map_or(Vec2::ZERO, Easing::offset);
        let at = world_from_screen(viewport.screen_from_world(at));
        let at = if placement.keeps_to_pixels {
            (at * pixels).round() / pixels
        } else {
            at
        };
        transform.set_if_neq(Transform::from_translation(at.extend(placement.depth)));
    }
}
