//! The one material of the canvas, and the camera that sees it.

use bevy::{
    asset::{RenderAssetUsages, uuid_handle},
    camera::ScalingMode,
    image::ImageSampler,
    prelude::*,
    render::render_resource::{AsBindGroup, Extent3d, TextureDimension, TextureFormat},
    shader::ShaderRef,
    sprite_render::{AlphaMode2d, Material2d, Material2dPlugin},
};

use crate::{
    app::{
        frame::{EachFrame, Egui, Phase},
        platform::Settings,
        ui::theme::colour,
    },
    figure::Ink,
};

const SHADER: Handle<Shader> = uuid_handle!("5d0c1c0e-8f0b-4c59-9d55-3b7e0a6a41c2");

#[derive(Asset, TypePath, AsBindGroup, Clone, PartialEq)]
pub(super) struct CanvasMaterial {
    /// Left, bottom, right and top. Nothing is drawn outside, so the halves need only one camera.
    #[uniform(0)]
    pub(super) bounds: Vec4,
    #[texture(1, visibility(vertex, fragment))]
    #[sampler(2)]
    pub(super) texture: Handle<Image>,
}

impl Material2d for CanvasMaterial {
    fn vertex_shader() -> ShaderRef {
        SHADER.into()
    }

    fn fragment_shader() -> ShaderRef {
        SHADER.into()
    }

    fn alpha_mode(&self) -> AlphaMode2d {
        AlphaMode2d::Blend
    }
}

/// The world is measured in egui's points from the window's top left corner, with y up.
pub(super) fn world_from_screen(point: egui::Pos2) -> Vec2 {
    Vec2::new(point.x, -point.y)
}

pub(super) fn image(width: usize, pixels: Vec<[u8; 4]>) -> Image {
    let size = Extent3d {
        width: width as u32,
        height: (pixels.len() / width) as u32,
        depth_or_array_layers: 1,
    };
    let (format, usage) = (
        TextureFormat::Rgba8UnormSrgb,
        RenderAssetUsages::RENDER_WORLD,
    );
    Image {
        sampler: ImageSampler::linear(),
        ..Image::new(
            size,
            TextureDimension::D2,
            pixels.into_flattened(),
            format,
            usage,
        )
    }
}

/// With no renderer, as in the tests, the entities and their meshes are made all the same.
pub(super) fn plugin(app: &mut App) {
    if let Some(mut shaders) = app.world_mut().get_resource_mut::<Assets<Shader>>() {
        let shader = Shader::from_wgsl(include_str!("../../../assets/canvas.wgsl"), "canvas.wgsl");
        shaders
            .insert(&SHADER, shader)
            .expect("the handle is a fixed one");
        app.add_plugins(Material2dPlugin::<CanvasMaterial>::default());
    }
    app.init_resource::<Assets<Mesh>>()
        .init_resource::<Assets<Image>>()
        .init_resource::<Assets<CanvasMaterial>>()
        .add_systems(EachFrame, aim_camera.in_set(Phase::Sync));
}

fn aim_camera(
    camera: Single<(&mut Camera, &mut Projection), With<Camera2d>>,
    egui: Res<Egui>,
    settings: Res<Settings>,
) {
    let (mut camera, mut projection) = camera.into_inner();
    let [red, green, blue, _] = colour(Ink::Paper, settings.theme).to_array();
    camera.clear_color = Color::srgb_u8(red, green, blue).into();
    let size = egui
        .input(|input| input.viewport_rect().size())
        .max(egui::Vec2::splat(1.0));
    *projection = Projection::Orthographic(OrthographicProjection {
        viewport_origin: Vec2::Y,
        scaling_mode: ScalingMode::Fixed {
            width: size.x,
            height: size.y,
        },
        ..OrthographicProjection::default_2d()
    });
}
