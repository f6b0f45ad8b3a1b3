//! Answering a task.

use super::{files::at_home, *};
use crate::{
    app::{
        coding::Code,
        document::{ProtocolFiles, SaveTakesProtocol},
        platform::Copied,
    },
    task::Task,
};

const TITLE: &str = "Who turns my way?";
const RIGHT: &str = include_str!("../../../tests/solutions/chirality.rhai");

impl Window {
    fn choose_task(&mut self) {
        for label in ["Lessons", "Tasks ⏵", TITLE] {
            self.press(label);
        }
    }

    fn is_in_task(&self) -> bool {
        self.has("Check my work") && self.document().algorithm().task().is_some()
    }
}

#[test]
fn a_wrong_answer_opens_at_its_failure_and_a_right_one_passes() {
    let mut window = Window::on("chirality");
    assert!(window.has("Make each particle find out") && !window.has("Hint 1"));
    assert!(!window.has("Each will elect a leader"));
    window.press("A hint");
    assert!(window.has("Hint 1") && !window.has("Hint 2"));

    window.retype(&RIGHT.replace("const STATE", "const NEEDS = [\"seed\"]; const STATE"));
    window.press("Check my work");
    assert!(window.has("the task does not allow \"seed\""));

    window.retype(&RIGHT.replace("(message.port + 3) % 6", "message.port + 3"));
    window.press("Check my work");
    let failure = &window.run().execution().failures()[0];
    assert_eq!(
        (failure.check, failure.step, window.cells().len()),
        ("all-know", window.step(), 2)
    );
    let selected = window
        .get::<crate::app::session::Selection>()
        .focus()
        .unwrap();
    assert!(window.has(&format!("at {selected}, same[")) && window.has("should be true"));

    window.retype(RIGHT);
    window.press("Check my work");
    assert!(window.has("That is not a proof."));
    window.retype(&RIGHT.replace("!= 0", "!= 1"));
    assert!(!window.has("That is not a proof."));
}

#[test]
fn the_program_outlasts_a_reload_and_a_window_that_is_closed() {
    let (home, unfinished) = (tempfile::tempdir().unwrap(), "fn wake(me) { // not yet");
    let mut window = at_home(home.path());
    window.choose_task();
    window.retype(unfinished);
    window = window.reloaded(home.path());
    assert!(window.text() == unfinished && window.is_in_task());
    window.key(Modifiers::NONE, Key::Escape);
    window.shortcut(Command::Quit);
    window.press("Quit anyway");
    drop(window);

    let mut window = at_home(home.path());
    assert!(!window.has(TITLE));
    for _ in 0..2 {
        window.choose_task();
        assert!(window.text() == unfinished && window.is_in_task());
        assert_eq!(window.get::<ProtocolFiles>().all().len(), 1);
    }
}

#[test]
fn an_opened_file_answers_the_task_and_replaces_no_typed_program() {
    let home = tempfile::tempdir().unwrap();
    let mut window = at_home(home.path());
    window.choose_task();
    window.retype("// typed");
    let path = home.path().join("old.rhai");
    std::fs::write(&path, RIGHT).unwrap();
    window
        .world()
        .resource::<Queue>()
        .ask(crate::app::document::OpenFile(path));
    window.settle();
    assert!(window.text() == RIGHT && window.is_in_task());
    assert!(window.get::<SaveTakesProtocol>().0);
    window.press("Leave the task");
    assert!(window.text() == RIGHT && window.has("Find a failure"));
    window.choose_task();
    assert_eq!(window.text(), "// typed");
}

#[test]
fn a_shared_task_holds_no_program_but_its_starter() {
    let mut window = Window::on("chirality");
    window.retype(RIGHT);
    window.press("Apply");
    window.press("Share the task");
    window.press("Copy the link");
    let link = window.get::<Copied>().0.clone().unwrap();
    let student = Window::start_with(Start::Link(link), None, vec2(1024.0, 768.0), 1.0);
    assert!(student.text() == Task::built_in()[0].starter && student.is_in_task());
}

#[test]
fn a_lesson_ends_with_its_task() {
    let mut window = Window::on("assets/lessons/14-write-a-protocol.ron");
    for _ in 0..11 {
        window.key(Modifiers::NONE, Key::PageDown);
    }
    window.press("Try a task");
    assert!(window.has(TITLE) && window.is_in_task() && !window.has("Previous stop"));
}

#[test]
fn escape_cancels_a_check() {
    let mut window = Window::on("chirality");
    window.retype(RIGHT);
    window.press("Apply");
    window.get::<Queue>().ask(Code::FindFailure);
    window.get::<Queue>().ask(Command::Escape);
    window.settle();
    assert!(!window.has("That is not a proof."));
}
