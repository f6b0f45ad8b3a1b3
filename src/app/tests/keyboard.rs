//! The window with no mouse, and as a screen reader finds it.

use egui::accesskit::{Action, Live, Role};

use super::*;

impl Window {
    fn presses(&mut self, keys: &[Key]) {
        keys.iter().for_each(|&key| self.key(Modifiers::NONE, key));
    }

    fn focused(&self) -> Option<String> {
        let mut focused = self
            .0
            .query_all_by(|node| node.is_focused() && node.role() != Role::Window);
        focused
            .next()
            .map(|node| node.accesskit_node().label().unwrap_or_default())
    }

    /// Presses Tab until a control has the focus.
    fn reach(&mut self, label: &str) {
        let is_reached = (0..120).any(|_| {
            let is_there = self.focused().is_some_and(|name| name.starts_with(label));
            if !is_there {
                self.presses(&[Key::Tab]);
            }
            is_there
        });
        assert!(is_reached, "Tab never comes to “{label}”");
    }

    fn enter(&mut self, label: &str) {
        self.reach(label);
        self.presses(&[Key::Enter]);
    }

    /// What the live regions of the accessibility tree hold.
    fn announced(&self) -> String {
        let live = self.0.query_all_by(|node| node.live() == Live::Polite);
        live.filter_map(|node| node.accesskit_node().label())
            .collect::<Vec<_>>()
            .join("\n")
    }

    #[track_caller]
    fn assert_says(&self, words: &str) {
        assert!(self.announced().contains(words), "{}", self.announced());
    }
}

#[test]
fn a_shape_is_drawn_and_elected_on() {
    use Key::*;
    let mut window = Window::first_screen(None);
    window.enter("Draw");
    window.enter("Clear");
    window.reach("Grid");
    window.assert_says("(0, 0): empty. No neighbours.");
    window.presses(&[Enter, ArrowRight, Enter]);
    window.assert_says("(2, 0): particle, counter-clockwise. West: particle, dark-blue edge.");
    window.presses(&[ArrowUp]);
    window.key(Modifiers::COMMAND, Enter);
    window.presses(&[
        ArrowLeft, ArrowLeft, Enter, ArrowUp, ArrowDown, ArrowDown, Enter,
    ]);
    assert_eq!(
        window.cells(),
        [(-2, 0), (-1, 1), (0, 0), (1, 1), (2, 0), (3, 1)]
    );
    window.enter("Done");
    window.reach("Grid");
    window.presses(&[Space]);
    window.play_on();
    window.assert_says("particle, leader");
}

#[test]
fn the_cursor_selects_opens_a_menu_and_leaves_the_arrows_to_time_when_it_goes() {
    let mut window = Window::on("pair");
    window.presses(&[Key::Tab, Key::Enter]);
    let first = window.focus();
    window.key(Modifiers::SHIFT, Key::F10);
    assert_eq!(window.focused().as_deref(), Some("Activate"));
    window.enter("Hold back");
    assert!(window.run().view().is_held(first) && !egui::Popup::is_any_open(&window.0.ctx));
    window.reach("Grid");
    window.presses(&[Key::ArrowRight]);
    assert_eq!(window.step(), 0);
    window.presses(&[Key::Escape, Key::ArrowRight]);
    assert_eq!((window.step(), window.focus()), (1, first));
}

#[test]
fn a_question_is_announced_and_answered_on_an_edge() {
    let mut window = lessons::open_stops(
        r#"(run: (scene: "pair"), text: "Two.", question: (ask: "Which is dark blue?", answer: DarkBlueEdge, because: "It is level."))"#,
    );
    window.assert_says("Two. Which is dark blue?");
    window.reach("Grid");
    window.key(Modifiers::SHIFT, Key::ArrowRight);
    window.assert_says("edge from");
    window.presses(&[Key::Enter]);
    window.assert_says("Right. It is level.");
}

#[test]
fn the_cursor_describes_an_answer_as_it_is_drawn() {
    let mut window = lessons::open_stops(
        r#"(run: (scene: "single"), text: "", question: (ask: "Draw two.", answer: Shape([("particles", "2")], [(0, 0), (2, 0)]), because: "Two."))"#,
    );
    window.reach("Grid");
    window.presses(&[Key::ArrowRight, Key::Enter]);
    window.assert_says("(2, 0): particle");
}

#[test]
fn a_menu_closes_once_its_entry_is_chosen() {
    let mut window = Window::first_screen(None);
    window.enter("Learn");
    window.enter("2. ");
    assert!(!egui::Popup::is_any_open(&window.0.ctx));
    window.assert_says("1 of");
}

#[test]
fn the_timeline_and_a_diagram_take_keys() {
    let mut window = Window::on("figure-1");
    window.shortcut(Command::End);
    let end = window.step();
    window.reach("Timeline");
    window.presses(&[Key::ArrowLeft]);
    assert_eq!(window.step(), end - end / 50);

    window.shortcut(Command::Start);
    window.reach("Diagram: ");
    let is_on_a_line = (0..40).any(|_| {
        window.presses(&[Key::ArrowDown]);
        window.announced().contains("Go to the next step that runs")
    });
    window.presses(&[Key::Enter]);
    assert!(is_on_a_line && window.step() > 0);
}

type Control = (egui::accesskit::NodeId, String, Role);

fn controls(window: &Window) -> Vec<Control> {
    let is_control = |node: &egui_kittest::kittest::AccessKitNode| {
        node.data().supports_action(Action::Click)
            && !node.is_disabled()
            && !matches!(node.role(), Role::Unknown | Role::ScrollBar | Role::Label)
    };
    let control = |node: egui_kittest::Node| {
        let node = node.accesskit_node();
        (
            node.locate().0,
            node.label().unwrap_or_default(),
            node.role(),
        )
    };
    window.0.query_all_by(is_control).map(control).collect()
}

/// Those with no name, those that Tab does not come to, and those that do not show the focus.
fn faults(window: &mut Window, behind: &[Control]) -> Vec<String> {
    let mut left = controls(window);
    left.retain(|(id, ..)| behind.iter().all(|(other, ..)| other != id));
    assert!(!left.is_empty());
    let mut faults = Vec::from_iter(
        left.iter()
            .filter(|(_, name, _)| !name.contains(char::is_alphanumeric))
            .map(|(_, name, role)| format!("{role:?} “{name}” has no name")),
    );
    for _ in 0..2 * left.len() + 80 {
        window.0.key_press(Key::Tab);
        window.0.run_steps(4);
        let Some(node) = window
            .0
            .query_all_by(|node| node.is_focused() && node.role() != Role::Window)
            .next()
        else {
            continue;
        };
        let is_ring = |shape: &egui::epaint::ClippedShape| matches!(&shape.shape, egui::Shape::Rect(ring) if ring.stroke.width == 2.0 && ring.rect.intersects(node.rect()));
        if !window.0.output().shapes.iter().any(is_ring) {
            faults.push(format!(
                "{:?} does not show the focus",
                node.accesskit_node().label()
            ));
        }
        left.retain(|(id, ..)| *id != node.accesskit_node().locate().0);
        if left.is_empty() {
            break;
        }
    }
    faults.extend(
        left.iter()
            .map(|(_, name, _)| format!("“{name}” is out of reach")),
    );
    faults
}

#[test]
fn every_control_has_a_name_is_reached_and_shows_the_focus() {
    let tabs = crate::app::entries::TABS.iter().map(|entry| entry.command);
    let dialogs = [
        Command::Gallery,
        Command::Generate,
        Command::Export,
        Command::CopyLink,
        Command::Sweep,
        Command::AddStop,
    ];
    let mut all = Vec::new();
    for command in tabs
        .chain([
            Command::Mode(Mode::Draw),
            Command::FirstLesson,
            Command::Practise,
            Command::Present,
        ])
        .chain(dialogs)
    {
        let mut window = Window::on("pair");
        window.shortcut(Command::End);
        window.click_cell(0, 0);
        let mut behind = controls(&window);
        window.shortcut(command);
        // What is behind a dialog is rightly out of reach.
        behind.retain(|_| window.get::<Dialog>().is_open());
        let faults = faults(&mut window, &behind).into_iter();
        all.extend(faults.map(|fault| format!("{}: {fault}", command.entry().label)));
    }
    assert!(all.is_empty(), "{}", all.join("\n"));
}
