// Draws egui's triangles in place of bevy_egui's shader, which takes colours to linear light while
// they are still multiplied by their alpha. That gives every pale shape a dark fringe.

struct Placement {
    scale: vec2<f32>,
    shift: vec2<f32>,
}

struct Corner {
    @builtin(position) clip: vec4<f32>,
    @location(0) tint: vec4<f32>,
    @location(1) texel: vec2<f32>,
}

@group(0) @binding(0) var<uniform> placement: Placement;
@group(1) @binding(0) var atlas: texture_2d<f32>;
@group(1) @binding(1) var atlas_sampler: sampler;

fn decode(srgb: vec3<f32>) -> vec3<f32> {
    return select(pow((srgb + 0.055) / 1.055, vec3(2.4)), srgb / 12.92, srgb < vec3(0.04045));
}

@vertex
fn vs_main(@location(0) point: vec2<f32>, @location(1) texel: vec2<f32>, @location(2) tint: vec4<f32>) -> Corner {
    return Corner(vec4(point * placement.scale + placement.shift, 0.0, 1.0), tint, texel);
}

@fragment
fn fs_main(corner: Corner) -> @location(0) vec4<f32> {
    let sampled = textureSample(atlas, atlas_sampler, corner.texel);
    // A texel is either opaque, or white with a coverage.
    let ground = select(vec3(1.0), sampled.rgb, sampled.a > 0.999);
    let colour = ground * decode(min(corner.tint.rgb / max(corner.tint.a, 0.001), vec3(1.0)));
    // Blending in linear light starves dark strokes, so their coverage is raised to look as in sRGB.
    let coverage = sampled.a * corner.tint.a;
    let darkness = 1.0 - min(3.0 * dot(colour, vec3(0.3, 0.6, 0.1)), 1.0);
    let alpha = mix(coverage, coverage * (2.0 - coverage), darkness);
    return vec4(colour * alpha, alpha);
}
