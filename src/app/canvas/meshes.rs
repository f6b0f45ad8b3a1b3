//! Meshes of pictures. They are made at the scale of the screen, so strokes and letters are crisp
//! at every zoom, and pictures that look alike share one.

use std::collections::HashMap;

use bevy::{
    asset::RenderAssetUsages,
    ecs::system::SystemParam,
    mesh::{Indices, PrimitiveTopology},
    prelude::*,
};
use egui::{
    Pos2,
    epaint::{self, Fonts, TessellationOptions, Tessellator},
};

use super::material::{image, world_from_screen};
use crate::{
    app::ui::{paint, theme},
    engine::Digest,
    figure::{Picture, Theme},
};

/// Beyond this many, the meshes that no entity uses are let go.
const KEPT: usize = 512;
const ATLAS_SIDE: usize = 2048;

/// All that a mesh depends on besides its picture.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Finish {
    /// Points to the distance between neighbours.
    pub(super) scale: f32,
    pub(super) pixels_per_point: f32,
    pub(super) theme: Theme,
    /// Counts the atlases that have been thrown away.
    pub(super) atlas: u32,
}

#[derive(Resource)]
pub(super) struct MeshStore {
    fonts: Fonts,
    pub(super) atlas: Handle<Image>,
    atlases_used: u32,
    /// Each with a number, by which entities of one mesh are drawn together.
    known: HashMap<Digest, (Handle<Mesh>, u16)>,
    made: u16,
}

fn fonts() -> Fonts {
    Fonts::new(
        epaint::TextOptions {
            max_texture_side: ATLAS_SIDE,
            ..default()
        },
        theme::fonts(),
    )
}

impl FromWorld for MeshStore {
    fn from_world(world: &mut World) -> Self {
        let atlas = world.resource::<Assets<Image>>().reserve_handle();
        Self {
            fonts: fonts(),
            atlas,
            atlases_used: 0,
            known: HashMap::new(),
            made: 0,
        }
    }
}

#[derive(SystemParam)]
pub(super) struct Meshes<'w> {
    pub(super) store: ResMut<'w, MeshStore>,
    assets: ResMut<'w, Assets<Mesh>>,
    pub(super) images: ResMut<'w, Assets<Image>>,
}

impl Meshes<'_> {
    /// Makes room for a frame's new meshes, and gives the number of the atlas.
    pub(super) fn tidy(&mut self) -> u32 {
        let store = &mut *self.store;
        if store.fonts.font_atlas_fill_ratio() > 0.5 {
            store.fonts = fonts();
            store.atlases_used += 1;
            store.known.clear();
        } else if store.known.len() > KEPT {
            store.known.retain(
                |_, (mesh, _)| matches!(mesh, Handle::Strong(users) if std::sync::Arc::strong_count(users) > 1),
            );
        }
        store.atlases_used
    }

    /// `look` is the picture's digest.
    pub(super) fn of(
        &mut self,
        picture: &Picture,
        look: Digest,
        finish: Finish,
    ) -> (Handle<Mesh>, u16) {
        let MeshStore {
            fonts, known, made, ..
        } = &mut *self.store;
        let key = Digest::of(&(
            look,
            finish.scale.to_bits(),
            finish.pixels_per_point.to_bits(),
            finish.theme,
        ));
        let make = || {
            *made = made.wrapping_add(1);
            (self.assets.add(tessellate(picture, finish, fonts)), *made)
        };
        known.entry(key).or_insert_with(make).clone()
    }

    /// A rectangle below and to the right of the origin, for a whole texture.
    pub(super) fn rectangle(&mut self, points: egui::Vec2, texels: egui::Vec2) -> Handle<Mesh> {
        let mut mesh = epaint::Mesh::default();
        let [rect, texture] =
            [points, texels].map(|size| egui::Rect::from_min_size(Pos2::ZERO, size));
        mesh.add_rect_with_uv(rect, texture, egui::Color32::WHITE);
        self.assets.add(convert(mesh, egui::Vec2::splat(1.0)))
    }

    /// Hands any new letters to the renderer, and says whether there were some.
    pub(super) fn upload_atlas(&mut self) -> bool {
        let has_changed = self.store.fonts.font_image_delta().is_some();
        if has_changed {
            let atlas = self.store.fonts.image();
            let atlas = image(
                atlas.width(),
                atlas
                    .pixels
                    .iter()
                    .map(|texel| [255, 255, 255, texel.a()])
                    .collect(),
            );
            self.images
                .insert(&self.store.atlas, atlas)
                .expect("the handle is a strong one");
        }
        has_changed
    }
}

fn tessellate(picture: &Picture, finish: Finish, fonts: &mut Fonts) -> Mesh {
    let mut letters = fonts.with_pixels_per_point(finish.pixels_per_point);
    let lay_out = |text, font, colour| letters.layout_no_wrap(text, font, colour);
    let shapes = paint::shapes(picture, Pos2::ZERO, finish.scale, finish.theme, lay_out);
    // Where the mesh will lie is not known, so only its letters can keep to whole pixels.
    let options = TessellationOptions {
        round_line_segments_to_pixels: false,
        round_rects_to_pixels: false,
        ..default()
    };
    let (atlas, discs) = (
        fonts.font_image_size(),
        fonts.texture_atlas().prepared_discs(),
    );
    let mut tessellator = Tessellator::new(finish.pixels_per_point, options, atlas, discs);
    let mut mesh = epaint::Mesh::default();
    for shape in shapes {
        tessellator.tessellate_shape(shape, &mut mesh);
    }
    convert(mesh, egui::vec2(atlas[0] as f32, atlas[1] as f32))
}

/// Places in the texture are kept in texels, which stay true when the atlas grows.
fn convert(mesh: epaint::Mesh, texels: egui::Vec2) -> Mesh {
    let corners = || mesh.vertices.iter();
    let points: Vec<_> = corners()
        .map(|corner| world_from_screen(corner.pos).extend(0.0))
        .collect();
    let places: Vec<_> = corners()
        .map(|corner| [corner.uv.x * texels.x, corner.uv.y * texels.y])
        .collect();
    let tints: Vec<_> = corners()
        .map(|corner| egui::Rgba::from(corner.color).to_array())
        .collect();
    Mesh::new(
        PrimitiveTopology::TriangleList,
        RenderAssetUsages::default(),
    )
    .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, points)
    .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, places)
    .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, tints)
    .with_inserted_indices(Indices::U32(mesh.indices))
}
