//! The editor of protocol files.

use std::fs;

use super::{files::at_home, *};
use crate::{app::document::ProtocolFiles, language::shipped, observe::Trigger};

const TEXT: &str = "Protocol's text";

fn tree() -> &'static str {
    shipped::text("tree").unwrap()
}

/// A later invitation changes a particle's parent.
fn broken_tree() -> String {
    tree().replace("if me.role == \"undecided\"", "if me.role != \"leader\"")
}

impl Window {
    fn choose_tree(&mut self) {
        self.press("Protocol");
        self.press("tree.rhai");
    }

    pub(super) fn text(&self) -> &str {
        &self.get::<ProtocolFiles>().shown().unwrap().text
    }

    fn running_text(&self) -> &str {
        &self
            .document()
            .algorithm()
            .description
            .file
            .as_ref()
            .unwrap()
            .text
    }

    fn focus_editor(&mut self) {
        self.0.get_by_label(TEXT).focus();
        self.settle();
    }

    pub(super) fn retype(&mut self, text: &str) {
        self.focus_editor();
        self.key(Modifiers::COMMAND, Key::A);
        self.0.event(Event::Paste(text.into()));
        self.settle();
    }
}

fn on_tree() -> Window {
    let mut window = Window::on("figure-1");
    window.choose_tree();
    window
}

#[test]
fn an_edit_reruns_to_the_step_on_show_and_undo_brings_the_old_run_back() {
    let mut window = on_tree();
    window.type_in("Step", "45");
    let digest = |window: &Window| window.run().execution().report().digest;
    let before = digest(&window);
    window.retype(&broken_tree());
    assert_eq!(window.running_text(), tree());
    window.press("Apply");
    assert!(window.step() == 45 && digest(&window) != before);
    assert_eq!(window.running_text(), broken_tree());
    window.shortcut(Command::Undo);
    assert!(window.step() == 45 && digest(&window) == before);
    assert_eq!(window.text(), tree());
}

#[test]
fn a_mistake_is_shown_with_its_line_and_the_text_stays() {
    let mut window = on_tree();
    window.retype("fn wake(me) {\n let x = 1.5;\n}");
    window.key(Modifiers::COMMAND, Key::Enter);
    assert!(window.has("On line 2, there are only whole numbers."));
    assert!(window.running_text() == tree() && window.text().contains("1.5"));
    window.retype(&tree().replace("me.role = \"leader\"", "me.rol = \"leader\""));
    window.press("Apply");
    assert!(window.has("Did you mean `role`?"));
}

#[test]
fn typing_is_indented_and_runs_no_shortcut() {
    let mut window = on_tree();
    window.retype("  if d {");
    window.key(Modifiers::NONE, Key::Enter);
    window.key(Modifiers::NONE, Key::Tab);
    window.0.event(Event::Text("d".into()));
    window.key(Modifiers::NONE, Key::D);
    assert_eq!(window.text(), "  if d {\n          d");
    assert!(window.has("Find a failure"));
}

#[test]
fn a_line_takes_a_breakpoint_that_outlasts_an_edit_and_works_both_ways() {
    let mut window = on_tree();
    let numbers = window.place("Line numbers");
    let line = |window: &Window| match window.document().breakpoints()[..] {
        [Trigger::Line(line)] => line,
        ref others => panic!("{others:?}"),
    };
    window.click(numbers.center_top() + vec2(0.0, 330.0));
    let first = line(&window);
    window.retype(&format!("\n\n{}", tree()));
    window.press("Apply");
    assert_eq!(line(&window).number, first.number + 2);
    let mut steps = Vec::new();
    for modifiers in [Modifiers::NONE, Modifiers::NONE, Modifiers::SHIFT] {
        window.key(modifiers, Key::F8);
        let ran = window.run().view().lines_run();
        assert!(ran.iter().any(|(_, lines)| lines.contains(&line(&window))));
        steps.push(window.step());
    }
    assert!(steps[0] < steps[1] && steps[2] == steps[0]);
}

#[test]
fn the_smallest_failure_opens_at_its_step() {
    let mut window = on_tree();
    window.retype(&broken_tree());
    window.press("Find a failure");
    let failure = &window.run().execution().failures()[0];
    assert_eq!(
        (failure.check, failure.step, window.cells().len()),
        ("no-loop", window.step(), 3)
    );
    window.shortcut(Command::Undo);
    assert!(window.cells().len() == 25 && window.running_text() == broken_tree());
}

#[test]
fn the_papers_election_is_edited_as_a_copy() {
    let mut window = Window::on("pair");
    window.press("Edit a copy");
    assert_eq!(Some(window.text()), shipped::text("common-direction"));
    window.press("To end");
    assert_eq!(window.run().execution().leaders().len(), 1);
}

#[test]
fn unsaved_text_is_asked_about_and_outlasts_a_reload_and_a_crash() {
    let (home, unfinished) = (tempfile::tempdir().unwrap(), "fn wake(me) { // not yet");
    let mut window = at_home(home.path());
    window.choose_tree();
    window.retype(unfinished);
    window = window.reloaded(home.path());
    assert_eq!(window.text(), unfinished);
    window.key(Modifiers::NONE, Key::Escape);
    window.shortcut(Command::Quit);
    assert!(window.has("has changes that are in no file") && !window.has_quit());
    drop(window);
    assert_eq!(at_home(home.path()).text(), unfinished);
}

#[test]
fn a_file_is_saved_and_follows_another_editor_unless_that_would_lose_typing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.rhai");
    fs::write(&path, tree()).unwrap();
    let mut window = Window::on(&path);
    let write = |window: &mut Window, text: &str| {
        fs::write(&path, text).unwrap();
        window.0.run_steps(40);
        window.settle();
    };
    write(&mut window, &broken_tree());
    assert_eq!(window.running_text(), broken_tree());
    window.retype("// mine");
    write(&mut window, tree());
    assert!(window.text() == "// mine" && window.has("Another program has changed"));
    window.shortcut(Command::Save);
    assert_eq!(fs::read_to_string(&path).unwrap(), tree());
    window.press("Replace");
    assert_eq!(fs::read_to_string(&path).unwrap(), "// mine");
}

#[test]
fn each_new_protocol_runs_under_a_name_of_its_own() {
    let mut window = Window::on("pair");
    for name in ["mine", "mine-2"] {
        window.press("Protocol");
        window.press("Write your own…");
        assert_eq!(
            (window.document().algorithm().name(), window.running_text()),
            (name, shipped::NEW)
        );
    }
    window.press("To end");
    assert!(window.has("and no check fails") && !window.has("with 0 leaders"));
}

#[test]
fn the_key_for_the_next_breakpoint_works_from_the_editor() {
    let mut window = Window::on("pair");
    window.choose_tree();
    window.focus_editor();
    window
        .get::<Queue>()
        .ask(crate::app::debugging::Intervene::Breakpoint(Trigger::Unit));
    window.settle();
    window.key(Modifiers::NONE, Key::F8);
    assert!(window.has("Breakpoint at step"));
}

#[test]
fn the_warning_about_chiralities_offers_its_remedy() {
    let mut window = Window::on("figure-1");
    window.choose_tree();
    let roll = shipped::text("roll").unwrap();
    window.retype(&roll.replace("\"movement\",", "\"movement\", \"common chirality\","));
    window.press("Apply");
    let cells = window.cells();
    window.type_in("Step", "40");
    window.press("Turn them one way");
    assert_eq!(window.cells(), cells);
    assert!(!window.has("Expect trouble") && window.has("Find a failure"));
}

#[test]
fn a_run_that_should_end_and_does_not_is_told_under_the_text() {
    let mut window = Window::on("pair");
    window.choose_tree();
    window.retype("const STATE = #{ odd: false }; fn act(me) { me.odd ^= true; }");
    window.press("Apply");
    window.press("To end");
    assert!(window.has("still at work at step 20,800"));
}
