//! Building a lesson in the window.

use egui_file_dialog::FileDialog;

use super::{lessons::open_stops, *};
use crate::app::{document::ChooseFile, session::ChosenLook};

#[test]
fn a_lesson_is_built_from_moments_with_no_file_typed_and_is_not_lost() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut window) = (folder.path().join("mine.ron"), Window::on("figure-1"));
    for step in ["100", "104"] {
        window.type_in("Step", step);
        window.shortcut(Command::AddStop);
        window.press("Close");
    }
    window.shortcut(Command::Quit);
    window.press("Show it");
    window.press("Remove");
    window.press("Bring back the stop that was removed");
    window.press("Play on from the stop before");
    for (field, text) in [("Question", "How many?"), ("Right answer", "25")] {
        window.type_in(field, text);
    }
    window.press("Save");
    window.save_as(&path);
    std::fs::write(
        &path,
        "// Mine\n".to_owned() + &std::fs::read_to_string(&path).unwrap(),
    )
    .unwrap();
    window.shortcut(Command::EditLesson);
    window.press("Save and show it");
    assert!(
        window.step() == 100
            && std::fs::read_to_string(path.with_extension("ron.bak"))
                .unwrap()
                .starts_with("// Mine")
    );
    window.press("Next stop");
    window.play_on();
    window.type_in("Answer", "25");
    assert!(window.step() == 104 && window.has("Right. "));
    window.shortcut(Command::Quit);
    assert!(window.has_quit());
}

#[test]
fn choices_that_are_numbers_come_in_their_order() {
    let mut window = Window::on("pair");
    window.shortcut(Command::AddStop);
    for (field, text) in [
        ("Question", "How many?"),
        ("Right answer", "9"),
        ("Wrong answers", "10\n−2\n1.5\nnone"),
    ] {
        window.type_in(field, text);
    }
    let folder = tempfile::tempdir().unwrap();
    window.press("Save and show it");
    window.save_as(&folder.path().join("mine.ron"));
    assert!(
        ["−2", "1.5", "9", "10", "none"]
            .map(|choice| window.place(choice).min.x)
            .is_sorted()
    );
}

#[test]
fn a_mistake_in_the_form_is_shown_there_before_a_file_is_chosen() {
    let mut window = Window::on("pair");
    window.shortcut(Command::AddStop);
    window.type_in("Question", "How many?");
    window.press("Close");
    window.shortcut(Command::AddStop);
    window.press("Save");
    assert!(window.has("In stop 1, the question has no right answer.") && !window.has("File name"));
}

#[test]
fn a_lessons_file_is_named_after_its_title() {
    let mut window = Window::on("pair");
    window.shortcut(Command::AddStop);
    window.press("Save");
    let mut dialog = window.world().resource_mut::<Dialog>();
    let (_, files) = dialog.draft::<(ChooseFile, FileDialog)>().unwrap();
    assert_eq!(files.config_mut().default_file_name, "my-lesson.ron");
}

#[test]
fn a_stop_that_is_made_of_a_stop_keeps_its_words_marks_and_question() {
    let question = r#"question: (ask: "Who?", answer: FinalLeader)"#;
    let words = r#"marks: [Name((0, 0), "a"), Edge((0, 0), (2, 0), "this")], text: "There are {=particles}.""#;
    let mut window = open_stops(&format!(
        r#"(run: (scene: "pair"), moment: Step(2), {words}, {question})"#
    ));
    let notes = window.get::<ChosenLook>().look.notes.clone();
    window.shortcut(Command::AddStop);
    let folder = tempfile::tempdir().unwrap();
    window.press("Save and show it");
    window.save_as(&folder.path().join("mine.ron"));
    assert!(window.has("My lesson  ·  1 of 1") && window.has("There are 2.") && window.has("Who?"));
    assert_eq!(
        (window.step(), &window.get::<ChosenLook>().look.notes),
        (2, &notes)
    );
}

#[test]
fn two_notes_on_one_cell_have_a_field_each() {
    let mut window = open_stops(
        r#"(run: (scene: "pair"), marks: [Name((0, 0), "a"), Cell((0, 0), "")], text: "")"#,
    );
    window.shortcut(Command::AddStop);
    window.type_in("Note 2 at (0, 0)", "here");
    assert!(
        ["a", "here"]
            .iter()
            .all(|note| window.0.query_all_by_value(note).next().is_some())
    );
}
