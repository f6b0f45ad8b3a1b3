//! What a newcomer meets, and how the rest comes.

use egui::accesskit::Role;

use super::*;

impl Window {
    /// The names of all that can be pressed, chosen or typed in.
    fn controls(&self) -> Vec<String> {
        let is_control = |node: &egui_kittest::kittest::AccessKitNode| {
            matches!(
                node.role(),
                Role::Button | Role::ComboBox | Role::TextInput | Role::Slider | Role::CheckBox
            )
        };
        let mut names: Vec<_> = self
            .0
            .query_all_by(is_control)
            .filter_map(|node| node.accesskit_node().label())
            .collect();
        names.sort();
        names
    }
}

#[test]
fn the_first_screen_has_play_and_three_ways_on() {
    let window = Window::first_screen(None);
    assert_eq!(
        window.controls(),
        [
            "Controls",
            "Details",
            "Draw",
            "Learn",
            "Menu",
            "Scene",
            "Write a protocol",
            "▶ Play"
        ]
    );
    assert!(!window.has("Timeline"));
}

#[test]
fn panels_come_when_asked_for_and_are_remembered() {
    let home = tempfile::tempdir().unwrap();
    let mut window = Window::first_screen(Some(home.path()));
    window.click_cell(10, 4);
    assert!(window.has("Ports run") && !window.has("To end"));
    window.press("Controls");
    window.press("Put the details away");
    drop(window);
    let mut window = Window::first_screen(Some(home.path()));
    assert!(window.has("To end") && !window.has("Branches"));
    window.press("Put the controls away");
    assert_eq!(window.controls(), Window::first_screen(None).controls());
}

#[test]
fn a_newcomer_draws_elects_and_asks_why_with_or_without_a_comparison() {
    for (cells, words) in [
        (&[(0, 0), (2, 0)][..], "wins"),
        (&[(0, 0), (2, 0), (1, 1)], "leader"),
    ] {
        let mut window = Window::first_screen(None);
        window.press("Draw");
        window.press("Clear");
        for &(x, y) in cells {
            window.click_cell(x, y);
        }
        window.press("Done");
        window.press("▶ Play");
        window.play_on();
        window.press("Why did it win?");
        assert!(
            window.step() < window.run().length() && window.has(words),
            "{words}"
        );
    }
}

#[test]
fn a_stop_has_one_next_until_the_controls_are_asked_for() {
    let mut window = Window::on("figure-1");
    window.shortcut(Command::FirstLesson);
    let onwards = |window: &Window| {
        window
            .controls()
            .iter()
            .filter(|name| name.contains("Next") || name.contains('▶'))
            .count()
    };
    assert!(onwards(&window) == 1 && !window.has("Protocol") && !window.has("Timeline"));
    window.press("Controls");
    assert!(window.has("Timeline"));
    window.press("Next stop");
    assert!(!window.has("Timeline"));
    window.press("Close");
    assert!(window.has("Timeline"));
}

#[test]
fn a_key_that_changes_the_scene_or_the_run_says_so_with_undo_beside_it() {
    let mut window = Window::first_screen(None);
    let setup = |window: &Window| {
        (
            window.document().scene_digest(),
            window.document().schedule().clone(),
        )
    };
    let first = setup(&window);
    for (mode, key, words) in [
        (Mode::Run, Key::N, "“Next seed” has changed the run."),
        (
            Mode::Draw,
            Key::X,
            "“Random chiralities” has changed the scene.",
        ),
    ] {
        window.shortcut(Command::Mode(mode));
        window.key(Modifiers::NONE, Key::T);
        assert!(!window.has("Undo that"));
        window.key(Modifiers::NONE, key);
        assert!(window.has(words) && setup(&window) != first);
        window.press("Undo that");
        assert!(setup(&window) == first);
    }
}

#[test]
fn help_leads_with_ten_keys() {
    let mut window = Window::first_screen(None);
    window.shortcut(Command::Help);
    assert!(window.has("Play or pause") && !window.has("Next seed"));
    window.press("All shortcuts");
    assert!(window.has("Next seed"));
}

#[test]
fn controls_that_were_opened_at_a_stop_shut_at_once_after_it() {
    let mut window = lessons::open_stops(r#"(run: (scene: "pair"), text: "")"#);
    let toggle = Command::Panel(crate::app::command::Panel::Controls);
    window.shortcut(toggle);
    window.press("Step ▶");
    window.shortcut(toggle);
    assert!(!window.has("Step ▶"));
}
