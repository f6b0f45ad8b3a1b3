//! Bevy round the lab: the window, the order of a frame, and the ways they need guarding.

use std::{
    collections::VecDeque,
    sync::mpsc,
    time::{Duration, Instant},
};

use bevy::{
    asset::AssetEventSystems,
    log::{Level, LogPlugin},
    prelude::*,
    render::error_handler::{RenderErrorHandler, RenderErrorPolicy},
    window::{
        Monitor, MonitorSelection, OnMonitor, PresentMode, PrimaryMonitor, RequestRedraw, WindowCloseRequested,
        WindowMode,
    },
    winit::{UpdateMode, WinitSettings},
};
use bevy_egui::{EguiClipboard, EguiContexts, EguiPlugin, EguiPrimaryContextPass};

use super::{Lab, NoWindow, advice, command::Command, lab::Request, store::Store};
use crate::{observe::Setup, scene::Scene};

/// Runs until the window closes. `extend` may add systems.
pub(super) fn run(lab: Lab, extend: impl FnOnce(&mut App)) -> Result<(), NoWindow> {
    advice::guard(|| {
        let window = Window {
            title: lab.title(),
            name: Some("amoebot-lab".into()),
            resolution: (1600, 900).into(),
            ..default()
        };
        let windows = WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() };
        let log = LogPlugin { level: Level::ERROR, filter: "wgpu_hal=off".into(), ..default() };
        // The lab asks for every frame that it needs, and a software renderer makes idle ones dear.
        let asleep = UpdateMode::reactive_low_power(Duration::from_secs(3600));
        #[allow(clippy::needless_update, reason = "a library user's features of bevy_egui may add fields")]
        let egui = EguiPlugin { bindless_mode_array_size: None, ..default() };
        let mut app = App::new();
        app.add_plugins((DefaultPlugins.set(windows).set(log), egui))
            .insert_resource(WinitSettings { focused_mode: asleep, unfocused_mode: asleep })
            // One bad frame, as from a window with no area, must not end a lecture.
            .insert_resource(RenderErrorHandler(|_, _, _| RenderErrorPolicy::Ignore))
            .insert_non_send(lab)
            .add_observer(outlive_monitor)
            .add_systems(Startup, (spawn_camera, replace_shader))
            // Otherwise a texture that egui has just made is missing from the frame that needs it.
            .configure_sets(PostUpdate, AssetEventSystems.after(bevy_egui::update_egui_textures_system))
            .add_plugins(super::pacing::plugin)
            .add_systems(Update, (fit_screen, drive, follow_lab).chain())
            .add_systems(EguiPrimaryContextPass, show);
        extend(&mut app);
        app.run();
    })
}

fn spawn_camera(mut commands: Commands) {
    // egui smooths its own edges.
    commands.spawn((Camera2d, Msaa::Off));
}

fn replace_shader(mut shaders: ResMut<Assets<Shader>>) {
    let shader = Shader::from_wgsl(include_str!("../../assets/interface.wgsl"), "interface.wgsl");
    shaders.insert(&bevy_egui::render::EGUI_SHADER_HANDLE, shader).expect("the handle is a fixed one");
}

/// On a screen that is too small for the window, as a projector may be, it starts maximised.
fn fit_screen(
    mut window: Single<&mut Window>,
    monitors: Query<(&Monitor, Has<PrimaryMonitor>)>,
    mut done: Local<bool>,
) {
    let Some((monitor, _)) = monitors.iter().max_by_key(|&(_, is_primary)| is_primary) else { return };
    let room = monitor.physical_size().as_vec2() / window.scale_factor();
    if !std::mem::replace(&mut *done, true) && room.min_element() > 0.0 && window.size().cmpgt(room).any() {
        let size = window.size().min(room);
        window.resolution.set(size.x, size.y);
        window.set_maximized(true);
    }
}

/// Bevy despawns a window together with its monitor, which would be an unplugged projector.
fn outlive_monitor(linked: On<Insert, OnMonitor>, mut commands: Commands) {
    commands.entity(linked.entity).try_remove::<OnMonitor>();
}

fn drive(mut lab: NonSendMut<Lab>, time: Res<Time<Real>>, mut closing: MessageReader<WindowCloseRequested>) {
    if closing.read().count() > 0 {
        lab.after_typing = Some(Command::Quit);
    }
    lab.update(time.delta());
}

/// Does for the lab what only Bevy can.
fn follow_lab(
    mut lab: NonSendMut<Lab>,
    mut window: Single<&mut Window>,
    mut clipboard: ResMut<EguiClipboard>,
    mut exit: MessageWriter<AppExit>,
) {
    let mode =
        if lab.presenting { WindowMode::BorderlessFullscreen(MonitorSelection::Current) } else { WindowMode::Windowed };
    if (window.mode, &window.title) != (mode, &lab.title()) {
        (window.mode, window.title) = (mode, lab.title());
    }
    if let Some(text) = lab.outside.copy.take() {
        clipboard.set_text(&text);
    }
    if std::mem::take(&mut lab.outside.paste) {
        lab.ask(Request::Paste(clipboard.get_text()));
    }
    if lab.outside.quit {
        exit.write(AppExit::Success);
    }
}

fn show(mut contexts: EguiContexts, mut lab: NonSendMut<Lab>) {
    let Ok(context) = contexts.ctx_mut() else { return };
    advice::note_first_frame();
    let whole = egui::UiBuilder::new().layer_id(egui::LayerId::background()).max_rect(context.viewport_rect());
    lab.show(&mut egui::Ui::new(context.clone(), "window".into(), whole));
}

/// The median time of a frame on each scene, played or paused, in one real window.
pub(crate) fn time_frames(mut scenes: VecDeque<(Scene, bool)>) -> Result<Vec<Duration>, NoWindow> {
    const WARM_UP: usize = 60;
    const TIMED: usize = 100;
    let (results, medians) = mpsc::channel();
    let mut moments: Vec<Instant> = Vec::new();
    let measure =
        move |mut lab: NonSendMut<Lab>, mut window: Single<&mut Window>, mut redraw: MessageWriter<RequestRedraw>| {
            if moments.is_empty() {
                let Some((scene, plays)) = scenes.pop_front() else { return lab.outside.quit = true };
                window.present_mode = PresentMode::AutoNoVsync;
                lab.adopt(Setup { scene, ..Setup::default() });
                plays.then(|| lab.ask(Command::Play));
            }
            moments.push(Instant::now());
            if moments.len() > WARM_UP + TIMED {
                let mut frames: Vec<_> = moments[WARM_UP..].windows(2).map(|pair| pair[1] - pair[0]).collect();
                frames.sort_unstable();
                results.send(frames[TIMED / 2]).expect("the receiver outlives the window");
                moments.clear();
            }
            redraw.write(RequestRedraw);
        };
    run(Lab::new(Store::default()), |app| {
        app.add_systems(Update, measure.before(drive));
    })?;
    Ok(medians.try_iter().collect())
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
