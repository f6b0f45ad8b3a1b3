// Draws the canvas's meshes. Their edges are feathered, and their letters come from an atlas.

#import bevy_sprite::mesh2d_functions::{get_tag, get_world_from_local, mesh2d_position_world_to_clip}

struct Corner {
    @builtin(position) clip: vec4<f32>,
    // In linear light, multiplied by its alpha.
    @location(0) tint: vec4<f32>,
    @location(1) texel: vec2<f32>,
    // The distances to the four sides of this half of the canvas.
    @location(2) room: vec4<f32>,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> bounds: vec4<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var atlas: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var atlas_sampler: sampler;

@vertex
fn vertex(
    @builtin(instance_index) instance: u32,
    @location(0) point: vec3<f32>,
    @location(2) texel: vec2<f32>,
    @location(4) tint: vec4<f32>,
) -> Corner {
    let world = get_world_from_local(instance) * vec4(point, 1.0);
    // The tag is the opacity, out of 255.
    let faded = tint * f32(get_tag(instance)) / 255.0;
    let room = vec4(world.xy - bounds.xy, bounds.zw - world.xy);
    return Corner(mesh2d_position_world_to_clip(world), faded, texel / vec2<f32>(textureDimensions(atlas)), room);
}

@fragment
fn fragment(corner: Corner) -> @location(0) vec4<f32> {
    let sampled = textureSampleLevel(atlas, atlas_sampler, corner.texel, 0.0);
    // A texel is either opaque, or white with a coverage.
    let ground = select(vec3(1.0), sampled.rgb, sampled.a > 0.999);
    let colour = ground * corner.tint.rgb / max(corner.tint.a, 0.001);
    // Blending in linear light starves dark strokes, so their coverage is raised to look as in sRGB.
    let coverage = select(0.0, sampled.a * corner.tint.a, all(corner.room >= vec4(0.0)));
    let darkness = 1.0 - min(3.0 * dot(colour, vec3(0.3, 0.6, 0.1)), 1.0);
    return vec4(colour, mix(coverage, coverage * (2.0 - coverage), darkness));
}
