//! Which driver draws, and what happens when it fails.

use bevy::{
    prelude::*,
    render::{
        RenderPlugin,
        error_handler::{ErrorType, RenderError, RenderErrorHandler, RenderErrorPolicy},
        render_resource::PollType,
        renderer::RenderDevice,
        settings::RenderCreation,
    },
};

use crate::app::platform::IS_BROWSER;

/// Stands in for Bevy's [`RenderPlugin`], since the choice needs the display that winit has opened.
pub(super) struct Graphics;

impl Plugin for Graphics {
    fn build(&self, app: &mut App) {
        let render_creation = creation(app.world());
        app.add_plugins(RenderPlugin {
            render_creation,
            ..default()
        })
        .insert_resource(RenderErrorHandler(on_error));
    }
}

fn on_error(error: &RenderError, world: &mut World, _: &mut World) -> RenderErrorPolicy {
    // A page reloads itself instead.
    if error.ty == ErrorType::DeviceLost && !IS_BROWSER {
        super::restart::after_lost_device();
    }
    // A loss may show only as other errors until the device is asked.
    let _ = world.resource::<RenderDevice>().poll(PollType::Poll);
    // One bad frame, as from a window with no area, must not end a lecture.
    RenderErrorPolicy::Ignore
}

#[cfg(not(target_os = "linux"))]
fn creation(_: &World) -> RenderCreation {
    default()
}

/// Bevy does not tell wgpu of the display, and without one OpenGL cannot draw in a window.
#[cfg(target_os = "linux")]
fn creation(world: &World) -> RenderCreation {
    use std::sync::Arc;

    use bevy::{
        render::renderer::{
            RenderAdapter, RenderAdapterInfo, RenderInstance, RenderQueue, WgpuWrapper,
        },
        tasks::block_on,
        winit::DisplayHandleWrapper,
    };
    use wgpu::{Backends, DeviceDescriptor, Instance, InstanceDescriptor};

    let find = |backends| {
        let display = Box::new(world.resource::<DisplayHandleWrapper>().0.clone());
        let instance = Instance::new(InstanceDescriptor {
            backends,
            ..InstanceDescriptor::new_with_display_handle(display)
        });
        Some((
            block_on(instance.request_adapter(&default())).ok()?,
            instance,
        ))
    };
    let open_gl = || {
        let (adapter, instance) = find(Backends::GL)?;
        let wanted = DeviceDescriptor {
            required_limits: adapter.limits(),
            ..default()
        };
        let (device, queue) = block_on(adapter.request_device(&wanted)).ok()?;
        Some(RenderCreation::manual(
            device.into(),
            RenderQueue(Arc::new(WgpuWrapper::new(queue))),
            RenderAdapterInfo(WgpuWrapper::new(adapter.get_info())),
            RenderAdapter(Arc::new(WgpuWrapper::new(adapter))),
            RenderInstance(Arc::new(WgpuWrapper::new(instance))),
        ))
    };
    let vulkan = || {
        bevy::render::settings::WgpuSettings {
            backends: Some(Backends::VULKAN),
            ..default()
        }
        .into()
    };
    find(Backends::VULKAN)
        .is_none()
        .then(open_gl)
        .flatten()
        .unwrap_or_else(vulkan)
}
