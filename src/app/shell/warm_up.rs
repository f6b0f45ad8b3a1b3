//! Keeping the window awake until the renderer can draw all that it has been given.
//!
//! Shaders load and compile in the background, and nothing else would ask for the frame after that.

use std::sync::{
    Arc,
    atomic::{AtomicU8, Ordering::Relaxed},
};

use bevy::{
    prelude::*,
    render::{
        Render, RenderApp, RenderSystems,
        render_resource::{PipelineCache, PipelineDescriptor},
    },
    window::RequestRedraw,
};

/// The renderer runs a frame behind, and asks for a pipeline only when it first meets a mesh.
const SPARE_FRAMES: u8 = 8;

pub(super) fn plugin(app: &mut App) {
    let owed = Arc::new(AtomicU8::new(SPARE_FRAMES));
    let shared = Arc::clone(&owed);
    let note_waiting = move |pipelines: Res<PipelineCache>| {
        // WebGL has no compute shaders, and one of Bevy's pipelines would wait for its own for ever.
        let draws = |id| {
            let descriptor = pipelines.pipelines().nth(id).map(|one| &one.descriptor);
            matches!(
                descriptor,
                Some(PipelineDescriptor::RenderPipelineDescriptor(_))
            )
        };
        if pipelines.waiting_pipelines().any(draws) {
            shared.store(SPARE_FRAMES, Relaxed);
        }
    };
    if let Some(renderer) = app.get_sub_app_mut(RenderApp) {
        renderer.add_systems(Render, note_waiting.in_set(RenderSystems::Cleanup));
    }
    app.add_systems(Update, move |mut redraw: MessageWriter<RequestRedraw>| {
        if owed
            .fetch_update(Relaxed, Relaxed, |frames| frames.checked_sub(1))
            .is_ok()
        {
            redraw.write(RequestRedraw);
        }
    });
}
