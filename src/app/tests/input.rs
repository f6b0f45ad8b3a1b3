//! Keys and fields.

use super::{drawing::blank, *};
use crate::{app::menus::KeyIsHeld, figure::Theme};

#[test]
fn a_held_key_steps_on_and_toggles_once() {
    let mut window = Window::on("figure-1");
    for is_held in [false, true, true, true] {
        window.world().resource_mut::<KeyIsHeld>().0 = is_held;
        window.shortcut(Command::Theme);
        window.shortcut(Command::Step(Heading::Forward, None));
    }
    assert_eq!(
        (window.get::<Settings>().theme, window.step()),
        (Theme::Dark, 4)
    );
}

#[test]
fn escape_drops_what_was_typed_and_nothing_else() {
    let mut window = Window::on("figure-1");
    window.click_cell(10, 4);
    window.press("Step");
    window.0.event(Event::Text("77".into()));
    window.settle();
    window.key(Modifiers::NONE, Key::Escape);
    assert_eq!(
        (window.step(), window.get::<Selection>().focus()),
        (0, Some(cell(10, 4)))
    );
}

#[test]
fn after_a_drag_keys_no_longer_go_into_a_field() {
    let mut window = blank();
    window.press("Name");
    window.0.event(Event::Text("Mine".into()));
    window.drag_cells(&[(0, 0), (4, 0)]);
    window.0.event(Event::Text("t".into()));
    window.shortcut(Command::Theme);
    assert_eq!(
        (window.document().name(), window.cells().len()),
        ("Mine", 3)
    );
    assert_eq!(window.get::<Settings>().theme, Theme::Dark);
}

#[test]
fn enter_saves_and_one_escape_leaves_the_save_dialog() {
    let mut window = blank();
    window.click_cell(0, 0);
    window.shortcut(Command::Quit);
    window.key(Modifiers::NONE, Key::Enter);
    assert!(window.has("File name"));
    window.key(Modifiers::NONE, Key::Escape);
    assert!(!window.get::<Dialog>().is_open() && !window.has_quit());
}

/// As a keyboard does: the key, and then its letter.
fn strike(window: &mut Window, key: Key, letter: &str) {
    let pressed = |pressed| Event::Key {
        key,
        physical_key: None,
        pressed,
        repeat: false,
        modifiers: Modifiers::NONE,
    };
    window
        .0
        .input_mut()
        .events
        .extend([pressed(true), Event::Text(letter.into()), pressed(false)]);
    window.settle();
}

fn asked_to_type(right: &str) -> Window {
    let question = format!(r#"question: (ask: "Type it.", answer: Typed("{right}"))"#);
    super::lessons::open_stops(&format!(
        r#"(run: (scene: "pair"), text: "", {question}), (text: "The next.")"#
    ))
}

#[test]
fn a_questions_field_takes_the_keys_and_keeps_them() {
    let mut window = asked_to_type("1pd");
    let overlays = window
        .get::<crate::app::session::ChosenLook>()
        .look
        .overlays
        .clone();
    strike(&mut window, Key::Num1, "1");
    window.key(Modifiers::NONE, Key::Enter);
    assert!(window.has("Not right"));
    strike(&mut window, Key::P, "p");
    window.click_cell(0, 0);
    strike(&mut window, Key::T, "t");
    window.key(Modifiers::NONE, Key::Escape);
    window.key(Modifiers::NONE, Key::Backspace);
    strike(&mut window, Key::D, "d");
    window.key(Modifiers::NONE, Key::Enter);
    assert!(window.has("Right. 1pd") && window.get::<Beside>().document.is_none());
    assert_eq!(
        window
            .get::<crate::app::session::ChosenLook>()
            .look
            .overlays,
        overlays
    );
    window.shortcut(Command::Theme);
    assert_eq!(
        window.get::<Settings>().theme,
        Theme::Dark,
        "once it is answered, the keys are shortcuts again"
    );
}

#[test]
fn a_clicker_gets_past_a_questions_field() {
    let mut window = asked_to_type("7");
    window.press("Answer");
    window.key(Modifiers::NONE, Key::F5);
    assert!(window.get::<crate::app::session::Presenting>().0);
    window.key(Modifiers::NONE, Key::Escape);
    assert!(!window.get::<crate::app::session::Presenting>().0);
    for words in ["Answer: 7", "The next."] {
        window.key(Modifiers::NONE, Key::PageDown);
        assert!(window.has(words), "{words}");
    }
}

#[test]
fn an_embedded_view_has_no_key_that_leads_away_from_its_run() {
    let mut window = Window::on("figure-1");
    window
        .world()
        .resource_mut::<crate::app::session::Embedded>()
        .0 = true;
    for command in [
        Command::Mode(Mode::Draw),
        Command::New,
        Command::Gallery,
        Command::FirstLesson,
        Command::End,
    ] {
        window.shortcut(command);
    }
    assert!(
        *window.get::<Mode>() == Mode::Run
            && window.cells().len() == 25
            && window.run().is_at_end()
    );
}

#[test]
fn alt_is_a_shortcut_at_a_question_unless_it_types_a_sign() {
    for (text, is_shortcut) in [("8", true), ("{", false)] {
        let mut window = asked_to_type("7");
        let key = Event::Key {
            key: Key::Num8,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers: Modifiers::ALT,
        };
        window
            .0
            .input_mut()
            .events
            .extend([key, Event::Text(text.into())]);
        window.settle();
        let is_typed = window
            .0
            .get_by_label("Answer")
            .value()
            .is_some_and(|value| value == text);
        assert_eq!(
            (window.has("Diagram: Tournament"), is_typed),
            (is_shortcut, !is_shortcut)
        );
    }
}
