//! The real window round the features, and the ways in which it needs guarding.

mod advice;
#[cfg(not(target_family = "wasm"))]
mod desktop;
mod graphics;
#[cfg(target_os = "macos")]
mod mac_menu;
mod pacing;
#[cfg(target_family = "wasm")]
mod page;
#[cfg(not(target_family = "wasm"))]
mod reader;
pub(super) mod restart;
#[cfg(not(target_family = "wasm"))]
mod timing;
mod warm_up;

use std::{sync::Arc, time::Duration};

pub use advice::NoWindow;
use bevy::{
    asset::AssetEventSystems,
    core_pipeline::tonemapping::Tonemapping,
    log::{Level, LogPlugin},
    prelude::*,
    render::RenderPlugin,
    window::{
        Monitor, MonitorSelection, OnMonitor, PrimaryMonitor, WindowCloseRequested, WindowFocused,
        WindowMode,
    },
    winit::{EventLoopProxyWrapper, UpdateMode, WinitPlugin, WinitSettings, WinitUserEvent},
};
use bevy_egui::{EguiContext, EguiContextSettings, EguiFullOutput, EguiInput, EguiPlugin};
#[cfg(target_family = "wasm")]
pub use page::browse;
#[cfg(not(target_family = "wasm"))]
pub(crate) use timing::{time_end, time_frames};

use super::{
    command::Command,
    document::{Document, Recheck},
    frame::NextFrame,
    menus::AfterTyping,
    platform::{Device, IS_BROWSER, Store, Waker},
    queue::Queue,
    session::Presenting,
    start::{self, Start},
};

/// How often background work is looked in on.
const SOON: Duration = Duration::from_millis(330);
const LATER: Duration = Duration::from_millis(600);
/// The features ask for every frame that they need, and a software renderer makes idle ones dear.
const ASLEEP: Duration = Duration::from_secs(3600);

/// Runs until the window closes. `extend` may add systems.
pub(super) fn run(
    store: Store,
    start: Start,
    extend: impl FnOnce(&mut App),
) -> Result<(), NoWindow> {
    advice::guard(|| {
        let window = Window {
            title: "Amoebot Lab".into(),
            name: Some("amoebot-lab".into()),
            // In a browser this lasts until the canvas has its size, and must not pass WebGL's
            // limit.
            resolution: if IS_BROWSER { (320, 240) } else { (1600, 900) }.into(),
            canvas: Some("#lab".into()),
            fit_canvas_to_parent: true,
            // Otherwise no paste arrives. The page holds back the rest.
            prevent_default_event_handling: false,
            ..default()
        };
        let windows = WindowPlugin {
            primary_window: Some(window),
            close_when_requested: false,
            ..default()
        };
        let log = LogPlugin {
            level: Level::ERROR,
            filter: "wgpu_hal=off".into(),
            ..default()
        };
        #[allow(
            clippy::needless_update,
            reason = "a library user's features of bevy_egui may add fields"
        )]
        let egui = EguiPlugin {
            bindless_mode_array_size: None,
            ..default()
        };
        let mut app = App::new();
        let bevy = DefaultPlugins
            .set(windows)
            .set(log)
            .disable::<RenderPlugin>()
            .add_after::<WinitPlugin>(graphics::Graphics);
        app.add_plugins((bevy, egui))
            .insert_resource(WinitSettings::desktop_app())
            .insert_resource(Device::of_user())
            .add_observer(outlive_monitor)
            .add_systems(Startup, (spawn_camera, replace_shader, connect_waker))
            // Otherwise a texture that egui has just made is missing from the frame that needs it.
            .configure_sets(
                PostUpdate,
                AssetEventSystems.after(bevy_egui::update_egui_textures_system),
            )
            .add_plugins((pacing::plugin, warm_up::plugin))
            .add_systems(
                Update,
                (
                    fit_screen.run_if(|| !IS_BROWSER),
                    take_window_events,
                    run_pass,
                    follow_features,
                )
                    .chain(),
            );
        #[cfg(not(target_family = "wasm"))]
        app.add_plugins(desktop::plugin);
        start::assemble(&mut app, store, start);
        extend(&mut app);
        app.run();
    })
}

fn spawn_camera(mut commands: Commands) {
    // Every mesh smooths its own edges.
    commands.spawn((
        Camera2d,
        Msaa::Off,
        Tonemapping::None,
        EguiContext::default(),
        EguiContextSettings {
            run_manually: true,
            ..default()
        },
    ));
}

fn connect_waker(event_loop: Res<EventLoopProxyWrapper>, mut waker: ResMut<Waker>) {
    let proxy = (**event_loop).clone();
    // It fails only when the window has gone.
    waker.0 = Some(Arc::new(move || {
        proxy.send_event(WinitUserEvent::WakeUp).unwrap_or_default()
    }));
}

fn replace_shader(mut shaders: ResMut<Assets<Shader>>) {
    let shader = Shader::from_wgsl(
        include_str!("../../../assets/interface.wgsl"),
        "interface.wgsl",
    );
    shaders
        .insert(&bevy_egui::render::EGUI_SHADER_HANDLE, shader)
        .expect("the handle is a fixed one");
}

/// On a screen that has no room round the window, as a projector may be, it starts maximised.
fn fit_screen(
    mut window: Single<&mut Window>,
    monitors: Query<(&Monitor, Has<PrimaryMonitor>)>,
    mut done: Local<bool>,
) {
    let Some((monitor, _)) = monitors.iter().max_by_key(|&(_, is_primary)| is_primary) else {
        return;
    };
    let space = monitor.physical_size().as_vec2() / window.scale_factor();
    let is_first = !*done;
    *done = true;
    if is_first && space.min_element() > 0.0 && window.size().cmpge(space).any() {
        let size = window.size().min(space);
        window.resolution.set(size.x, size.y);
        window.set_maximized(true);
    }
}

/// Bevy despawns a window together with its monitor, which would be an unplugged projector.
fn outlive_monitor(linked: On<Insert, OnMonitor>, mut commands: Commands) {
    commands.entity(linked.entity).try_remove::<OnMonitor>();
}

fn take_window_events(
    mut closing: MessageReader<WindowCloseRequested>,
    mut focus: MessageReader<WindowFocused>,
    mut after_typing: ResMut<AfterTyping>,
    queue: Res<Queue>,
) {
    if closing.read().count() > 0 {
        after_typing.0 = Some(Command::Quit);
    }
    if focus.read().any(|change| change.focused) {
        queue.follow(Recheck);
    }
}

/// The whole frame runs inside egui's pass, so that input takes effect in the frame that reads it.
fn run_pass(world: &mut World) {
    let mut contexts = world.query::<(Entity, &mut EguiContext, &mut EguiInput)>();
    let Ok((camera, mut context, mut input)) = contexts.single_mut(world) else {
        return;
    };
    let (context, input) = (context.get_mut().clone(), input.take());
    let elapsed = world.resource::<Time<Real>>().delta();
    advice::note_first_frame();
    let output = context.run_ui(input, |_| start::run_frame(world, &context, elapsed));
    world
        .entity_mut(camera)
        .insert(EguiFullOutput(Some(output)));
}

fn follow_features(
    document: Res<Document>,
    presenting: Res<Presenting>,
    next_frame: Res<NextFrame>,
    mut window: Single<&mut Window>,
    mut winit: ResMut<WinitSettings>,
) {
    // A page fills the screen itself.
    let mode = if presenting.0 && !IS_BROWSER {
        WindowMode::BorderlessFullscreen(MonitorSelection::Current)
    } else {
        WindowMode::Windowed
    };
    let title = document.title();
    if window.mode != mode || window.title != title {
        window.mode = mode;
        window.title = title;
    }
    let waiting = UpdateMode::reactive_low_power(match *next_frame {
        NextFrame::Soon => SOON,
        NextFrame::Later => LATER,
        NextFrame::Never | NextFrame::Now => ASLEEP,
    });
    *winit = WinitSettings {
        focused_mode: waiting,
        unfocused_mode: waiting,
    };
}

#[cfg(test)]
mod tests {
    use bevy::window::HasWindows;

    use super::*;

    #[test]
    fn the_window_outlives_its_monitor() {
        for guarded in [false, true] {
            let mut world = World::new();
            if guarded {
                world.add_observer(outlive_monitor);
            }
            let monitor = world.spawn(HasWindows::default()).id();
            let window = world.spawn((Window::default(), OnMonitor(monitor))).id();
            world.flush();
            world.despawn(monitor);
            assert_eq!(world.get_entity(window).is_ok(), guarded);
        }
    }
}
