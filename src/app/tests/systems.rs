//! The window as another system's user meets it.

use super::*;
use crate::{app::platform::Device, system::System};

const CMD: Modifiers = Modifiers::MAC_CMD.plus(Modifiers::COMMAND);

fn on(system: System) -> Window {
    let mut window = Window::on("pair");
    window.world().resource_mut::<Device>().system = system;
    window.shortcut(Command::Mode(Mode::Draw));
    window
}

#[test]
fn a_mac_has_its_own_keys_and_their_names() {
    let mut window = on(System::Mac);
    window.key(CMD, Key::A);
    window.key(Modifiers::NONE, Key::Backspace);
    assert!(window.cells().is_empty());
    window.key(CMD, Key::Z);
    assert_eq!(window.cells().len(), 2);

    let scene = window.document().scene().clone();
    window.key(Modifiers::CTRL | Modifiers::SHIFT, Key::C);
    assert_eq!(*window.document().scene(), scene);
    window.shortcut(Command::Help);
    assert!(window.has("Cmd+Z") && !window.has("Ctrl"));
}

#[test]
fn elsewhere_backspace_deletes_nothing() {
    let mut window = on(System::Windows);
    window.shortcut(Command::SelectAll);
    window.key(Modifiers::NONE, Key::Backspace);
    assert_eq!(window.cells().len(), 2);
    window.shortcut(Command::Help);
    assert!(window.has("Ctrl+Z"));
}
