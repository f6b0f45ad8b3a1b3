//! From key presses to commands.

use bevy::prelude::*;
use egui::{Event, Key, Modifiers};

use super::slips::Pressed;
use crate::app::{
    canvas::{CursorKeys, cursor_has_focus},
    command::{Command, Mode},
    entries::{ALIASES, Entry, entries},
    frame::{EachFrame, Egui, Part, Phase},
    platform::Device,
    queue::Queue,
    session::Embedded,
    ui::{AwaitedField, dialog::Dialog},
};
use crate::system::System;

const DIGITS: [Key; 10] = [
    Key::Num0,
    Key::Num1,
    Key::Num2,
    Key::Num3,
    Key::Num4,
    Key::Num5,
    Key::Num6,
    Key::Num7,
    Key::Num8,
    Key::Num9,
];

/// The command of a key. Keys go by what is printed on them; digits go by their place too, since
/// some layouts need Shift for them.
pub(super) fn command(
    key: Key,
    place: Option<Key>,
    held: Modifiers,
    mode: Mode,
    system: System,
) -> Option<Command> {
    // A Mac's Control key is in no shortcut.
    if held.ctrl && !held.command {
        return None;
    }
    // The key that a Mac calls delete.
    let deletes = (key, system, mode) == (Key::Backspace, System::Mac, Mode::Draw);
    let key = if deletes { Key::Delete } else { key };
    let matches = |key: Key, entry: &Entry| {
        let Some(shortcut) = entry.shortcut else {
            return false;
        };
        let wanted = shortcut.modifiers;
        let may_need_shift = DIGITS.contains(&key)
            || matches!(
                key,
                Key::Questionmark | Key::Plus | Key::Equals | Key::Period
            );
        let belongs = match entry.command {
            Command::Tool(_) => mode == Mode::Draw,
            Command::Overlay(_) => mode == Mode::Run,
            _ => true,
        };
        let modifiers_agree = (held.command, held.alt) == (wanted.command, wanted.alt)
            && (held.shift == wanted.shift || may_need_shift);
        belongs && shortcut.logical_key == key && modifiers_agree
    };
    let find = |key| entries().chain(ALIASES).find(|entry| matches(key, entry));
    find(key)
        .or_else(|| find(place.filter(|place| DIGITS.contains(place))?))
        .map(|entry| entry.command)
}

/// A command that waits until the field in use has handed in its text.
#[derive(Resource, Default)]
pub(crate) struct AfterTyping(pub(crate) Option<Command>);

/// This frame's key press only repeats one that is being held. egui's own flag sticks when a
/// release is lost.
#[derive(Resource, Default)]
pub(crate) struct KeyIsHeld(pub(crate) bool);

/// The field that had the keys when the last frame ended. Escape takes them away before any system
/// runs.
#[derive(Resource, Default)]
struct WasTyping(Option<egui::Id>);

/// The same, of any control.
#[derive(Resource, Default)]
struct HadFocus(bool);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<HadFocus>()
        .init_resource::<AfterTyping>()
        .init_resource::<KeyIsHeld>()
        .init_resource::<WasTyping>()
        .add_systems(
            EachFrame,
            (
                read.in_set(Phase::Input).after(CursorKeys),
                release.in_set(Part::End),
            ),
        );
}

/// Takes the keys that are shortcuts, unless the user is typing or has a dialog or menu open.
fn read(
    egui: Res<Egui>,
    dialog: Res<Dialog>,
    (mode, embedded, device): (Res<Mode>, Res<Embedded>, Res<Device>),
    is_held: Res<KeyIsHeld>,
    (was_typing, had_focus, awaited): (Res<WasTyping>, Res<HadFocus>, Res<AwaitedField>),
    mut after_typing: ResMut<AfterTyping>,
    queue: Res<Queue>,
) {
    let command_of = |event: &Event| match *event {
        Event::Key {
            key,
            physical_key,
            pressed: true,
            modifiers,
            ..
        } => command(key, physical_key, modifiers, *mode, device.system)
            .filter(|command| !embedded.0 || command.only_looks()),
        _ => None,
    };
    let is_typing = was_typing.0.is_some() || egui.text_edit_focused();
    if is_typing && !dialog.is_open() {
        // These work from inside a field too, and take its text along.
        let works = |found: &Command| {
            matches!(
                found,
                Command::Save
                    | Command::SaveAs
                    | Command::SaveRun
                    | Command::Quit
                    | Command::ToBreakpoint(_)
            )
        };
        after_typing.0 = after_typing
            .0
            .or(egui.input(|input| input.events.iter().filter_map(command_of).find(works)));
    }
    if after_typing.0.is_some() {
        return egui.memory_mut(egui::Memory::stop_text_input);
    }
    let is_answering = awaited.0.is_some() && (was_typing.0 == awaited.0 || !is_typing);
    if (is_typing && !is_answering) || egui::Popup::is_any_open(&egui) || dialog.is_open() {
        return;
    }
    // The cursor has taken its own keys already. An Escape that ends a focus does nothing else.
    let is_leaving = had_focus.0 && egui.input(|input| input.key_pressed(Key::Escape));
    let has_focus = is_leaving
        || (egui.memory(|memory| memory.focused().is_some()) && !cursor_has_focus(&egui));
    let text_of = |event: &Event| {
        if let Event::Text(text) = event {
            Some(text.clone())
        } else {
            None
        }
    };
    let typed: String = egui.input(|input| input.events.iter().filter_map(text_of).collect());
    let is_left_alone = |event: &Event| {
        if is_answering {
            types(event, &typed)
        } else {
            has_focus && works_widget(event)
        }
    };
    egui.input_mut(|input| {
        // Some systems send a letter along with Alt and its key.
        let is_alt_shortcut = |event: &Event| {
            matches!(event, Event::Key { modifiers, .. } if modifiers.alt)
                && command_of(event).is_some()
                && !is_left_alone(event)
        };
        if input.events.iter().any(is_alt_shortcut) {
            input.events.retain(|event| text_of(event).is_none());
        }
        input.events.retain(|event| {
            let Some(command) = command_of(event).filter(|_| !is_left_alone(event)) else {
                return true;
            };
            if !is_held.0 || command.repeats() {
                queue.follow(Pressed(command));
            }
            false
        });
    });
}

/// A widget that was reached with Tab keeps these keys.
fn works_widget(event: &Event) -> bool {
    matches!(
        event,
        Event::Key {
            key: Key::Space
                | Key::Enter
                | Key::Escape
                | Key::ArrowLeft
                | Key::ArrowRight
                | Key::ArrowUp
                | Key::ArrowDown,
            ..
        }
    )
}

/// Whether a text field has a use for a key, which has come with some `text`. It has none for a
/// clicker's keys.
fn types(event: &Event, text: &str) -> bool {
    use Key::*;
    match *event {
        Event::Key {
            key: PageUp | PageDown | Escape | F1 | F2 | F3 | F5 | F8 | F9,
            ..
        } => false,
        Event::Key { key, modifiers, .. } if modifiers.command => {
            matches!(key, A | C | V | X | Y | Z | ArrowLeft | ArrowRight)
        }
        Event::Key {
            key: ArrowLeft | ArrowRight,
            ..
        } => true,
        // On a Mac, Alt turns a key into another sign.
        Event::Key { key, modifiers, .. } if modifiers.alt => {
            !text.is_empty() && !text.eq_ignore_ascii_case(key.name())
        }
        _ => true,
    }
}

fn release(
    mut after_typing: ResMut<AfterTyping>,
    (mut was_typing, mut had_focus): (ResMut<WasTyping>, ResMut<HadFocus>),
    egui: Res<Egui>,
    queue: Res<Queue>,
) {
    had_focus.0 = egui.memory(|memory| memory.focused().is_some());
    was_typing.0 = egui
        .memory(egui::Memory::focused)
        .filter(|_| egui.text_edit_focused());
    if let Some(command) = after_typing.0.take() {
        queue.ask(command);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::command::Tool;

    #[test]
    fn every_shortcut_reaches_its_own_command() {
        for Entry {
            command: expected,
            shortcut,
            label,
        } in entries().chain(ALIASES)
        {
            let Some(shortcut) = shortcut else { continue };
            let reached = [Mode::Draw, Mode::Run].map(|mode| {
                command(
                    shortcut.logical_key,
                    None,
                    shortcut.modifiers,
                    mode,
                    System::Linux,
                )
            });
            assert!(reached.contains(&Some(*expected)), "{label}");
        }
    }

    #[test]
    fn undo_is_on_the_key_marked_z_in_any_layout() {
        // Where that key lies on German and French keyboards. A Russian one reports its place.
        for place in [Key::Y, Key::W, Key::Z] {
            assert_eq!(
                command(
                    Key::Z,
                    Some(place),
                    Modifiers::COMMAND,
                    Mode::Draw,
                    System::Linux
                ),
                Some(Command::Undo)
            );
        }
        assert_eq!(
            command(
                Key::Y,
                Some(Key::Z),
                Modifiers::COMMAND,
                Mode::Draw,
                System::Linux
            ),
            Some(Command::Redo)
        );
        assert_eq!(
            command(
                Key::Quote,
                Some(Key::Num4),
                Modifiers::NONE,
                Mode::Draw,
                System::Linux
            ),
            Some(Command::Tool(Tool::Line))
        );
    }
}
