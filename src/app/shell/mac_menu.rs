//! A Mac's menu. The Quit of the one that winit makes ends the program without asking about unsaved work.

use std::sync::atomic::{AtomicBool, Ordering};

use bevy::prelude::*;
use muda::{Menu, MenuEvent, MenuItem, PredefinedMenuItem, Submenu};

use crate::app::{command::Command, menus::AfterTyping, platform::Waker};

const QUIT: &str = "quit";
static IS_ASKED_TO_QUIT: AtomicBool = AtomicBool::new(false);

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PostStartup, replace_menu)
        .add_systems(PreUpdate, take_quit);
}

fn replace_menu(world: &mut World) {
    // It has no key of its own, so Cmd+Q reaches the window like any other shortcut.
    let quit = MenuItem::with_id(QUIT, "Quit Amoebot Lab", true, None);
    let (hide, line) = (
        PredefinedMenuItem::hide(None),
        PredefinedMenuItem::separator(),
    );
    let menu = Submenu::with_items("Amoebot Lab", true, &[&hide, &line, &quit])
        .and_then(|own| Menu::with_items(&[&own]));
    if let Ok(menu) = menu {
        menu.init_for_nsapp();
        world.insert_non_send(menu);
    }
    let wake = world.resource::<Waker>().0.clone();
    MenuEvent::set_event_handler(Some(move |event: MenuEvent| {
        IS_ASKED_TO_QUIT.store(event.id == QUIT, Ordering::Relaxed);
        wake.iter().for_each(|wake| wake());
    }));
}

fn take_quit(mut after_typing: ResMut<AfterTyping>) {
    if IS_ASKED_TO_QUIT.swap(false, Ordering::Relaxed) {
        after_typing.0 = Some(Command::Quit);
    }
}
