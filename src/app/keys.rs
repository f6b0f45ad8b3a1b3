//! From key presses to commands.

use egui::{Event, Key, Modifiers};

use super::{
    Lab,
    command::{ALIASES, Command, Entry, entries},
    lab::Mode,
};

const DIGITS: [Key; 10] =
    [Key::Num0, Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5, Key::Num6, Key::Num7, Key::Num8, Key::Num9];

/// The command of a key. Keys go by what is printed on them; digits go by their place too, since
/// some layouts need Shift for them.
pub(super) fn command(key: Key, place: Option<Key>, held: Modifiers, mode: Mode) -> Option<Command> {
    let matches = |key: Key, entry: &Entry| {
        let wanted = entry.shortcut.modifiers;
        let may_need_shift =
            DIGITS.contains(&key) || matches!(key, Key::Questionmark | Key::Plus | Key::Equals | Key::Period);
        let belongs = match entry.command {
            Command::Tool(_) => mode == Mode::Draw,
            Command::Overlay(_) => mode == Mode::Run,
            _ => true,
        };
        let modifiers_agree =
            (held.command, held.alt) == (wanted.command, wanted.alt) && (held.shift == wanted.shift || may_need_shift);
        belongs && entry.shortcut.logical_key == key && modifiers_agree
    };
    let find = |key| entries().chain(ALIASES).find(|entry| matches(key, entry));
    find(key).or_else(|| find(place.filter(|place| DIGITS.contains(place))?)).map(|entry| entry.command)
}

impl Lab {
    /// Takes the keys that are shortcuts, unless the user is typing or has a dialog or menu open.
    pub(super) fn read_keys(&mut self, context: &egui::Context) {
        if context.text_edit_focused() && self.dialog.is_none() {
            self.read_keys_while_typing(context);
        }
        if self.after_typing.is_some() {
            return context.memory_mut(egui::Memory::stop_text_input);
        }
        if context.text_edit_focused() || egui::Popup::is_any_open(context) || self.dialog.is_some() {
            return;
        }
        // A widget that was reached with Tab keeps the keys that work it.
        let has_focus = context.memory(|memory| memory.focused().is_some());
        let works_widget =
            |key| matches!(key, Key::Space | Key::Enter | Key::Escape | Key::ArrowLeft | Key::ArrowRight);
        context.input_mut(|input| {
            input.events.retain(|event| match *event {
                Event::Key { key, physical_key, pressed: true, modifiers, .. } if !(has_focus && works_widget(key)) => {
                    command(key, physical_key, modifiers, self.mode).map(|command| self.ask(command)).is_none()
                }
                _ => true,
            });
        });
    }

    /// Saving and quitting work from inside a field too, and take its text along.
    fn read_keys_while_typing(&mut self, context: &egui::Context) {
        let pressed = |event: &Event| match *event {
            Event::Key { key, physical_key, pressed: true, modifiers, .. } => {
                command(key, physical_key, modifiers, self.mode)
            }
            _ => None,
        };
        let works =
            |found: &Command| matches!(found, Command::Save | Command::SaveAs | Command::SaveRun | Command::Quit);
        self.after_typing =
            self.after_typing.or(context.input(|input| input.events.iter().filter_map(pressed).find(works)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::lab::Tool;

    #[test]
    fn every_shortcut_reaches_its_own_command() {
        for Entry { command: expected, shortcut, label } in entries().chain(ALIASES) {
            let reached =
                [Mode::Draw, Mode::Run].map(|mode| command(shortcut.logical_key, None, shortcut.modifiers, mode));
            assert!(reached.contains(&Some(*expected)), "{label}");
        }
    }

    #[test]
    fn undo_is_on_the_key_marked_z_in_any_layout() {
        // Where that key lies on German and French keyboards. A Russian one reports its place.
        for place in [Key::Y, Key::W, Key::Z] {
            assert_eq!(command(Key::Z, Some(place), Modifiers::COMMAND, Mode::Draw), Some(Command::Undo));
        }
        assert_eq!(command(Key::Y, Some(Key::Z), Modifiers::COMMAND, Mode::Draw), Some(Command::Redo));
        assert_eq!(command(Key::Quote, Some(Key::Num4), Modifiers::NONE, Mode::Draw), Some(Command::Tool(Tool::Line)));
    }
}
