//! What a desktop's users expect round the window: an icon, a screen reader, and on a Mac a menu.

use bevy::{ecs::system::NonSendMarker, prelude::*, window::WindowCreated, winit::WINIT_WINDOWS};
use resvg::{tiny_skia, usvg};
use winit::window::Icon;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(super::reader::plugin)
        .add_systems(Update, set_icon);
    #[cfg(target_os = "macos")]
    app.add_plugins(super::mac_menu::plugin);
}

fn icon() -> Option<Icon> {
    const SIDE: u32 = 64;
    let tree =
        usvg::Tree::from_str(include_str!("../../../assets/icon/icon.svg"), &default()).ok()?;
    let mut pixels = tiny_skia::Pixmap::new(SIDE, SIDE)?;
    resvg::render(&tree, default(), &mut pixels.as_mut());
    Icon::from_rgba(pixels.take(), SIDE, SIDE).ok()
}

fn set_icon(mut created: MessageReader<WindowCreated>, _on_main_thread: NonSendMarker) {
    for WindowCreated { window } in created.read() {
        WINIT_WINDOWS.with_borrow(|windows| {
            if let Some(window) = windows.get_window(*window) {
                window.set_window_icon(icon());
            }
        });
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_icon_can_be_drawn() {
        assert!(super::icon().is_some());
    }
}
