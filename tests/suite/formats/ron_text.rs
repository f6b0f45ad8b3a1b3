//! Our own files, as people type and paste them.

use std::fs;

use super::{cells, error};
use crate::{fixture, program::Folder};

fn lesson(stop: &str) -> String {
    format!("(version: 2, title: \"Mine\", stops: [({stop})])")
}

#[test]
fn every_reader_calls_an_empty_file_empty() {
    let folder = Folder::new();
    for (name, text) in [("a.ron", ""), ("b.txt", " \r\n"), ("c", "\u{FEFF}")] {
        folder.write(name, text);
        for command in ["info", "run", "replay", "trace"] {
            assert!(
                folder
                    .run(&format!("{command} {name}"), 2)
                    .err
                    .contains("the file is empty"),
                "{command} {name}"
            );
        }
    }
    assert!(
        folder
            .feed("replay -", "", 2)
            .err
            .contains("the file is empty")
    );
    assert!(
        folder
            .feed("replay -", "// to do\n", 2)
            .err
            .contains("nothing but comments")
    );
}

#[test]
fn a_pasted_lesson_or_run_may_have_typographic_spaces_and_minus_signs() {
    let folder = Folder::new();
    let pasted = lesson(
        "run:\u{A0}(cells: [(0,\u{202F}0), (−2, 0), (–4, 0)]), text: \"{=particles}\u{A0}− 1\"",
    );
    for text in [
        format!("\u{200B}{pasted}"),
        format!("```ron\n{pasted}\n```\n"),
    ] {
        folder.write("mine.txt", text);
        assert_eq!(
            folder.json("info mine.txt", 0)["stops"][0]["text"],
            "3\u{A0}− 1"
        );
    }
    let run = fs::read_to_string(fixture("run-1.ron")).unwrap();
    folder.write("plain.ron", &run);
    folder.write(
        "pasted.ron",
        run.replace("    ", "\u{A0}\u{A0}").replace("(-", "(−"),
    );
    assert_eq!(
        folder.json("replay pasted.ron", 0),
        folder.json("replay plain.ron", 0)
    );

    assert_eq!(
        cells("scene", "(particles:\u{2009}[(at: (–2, 0))])"),
        [(-2, 0)]
    );
    assert!(error("(particles:\u{A0}[(at: (−2, 0)), (ta: (0, 0))])").starts_with("file:1:30: "));
    assert!(error("(name: “A (b”, particles: [])").starts_with("file:1:8: a typographic quote"));
}

#[test]
fn a_mistake_in_a_lesson_points_to_the_page_on_lessons() {
    let folder = Folder::new();
    for stop in [
        "text: 3",
        "run: (scene: \"pair\", scheduler: \"any\"), text: \"\"",
        "text: \"No run.\"",
    ] {
        let err = folder.feed("info -", &lesson(stop), 2).err;
        assert!(
            err.contains("docs/lessons.md") && !err.contains("files.md"),
            "{err}"
        );
    }
    assert!(
        folder
            .feed("info -", "(title: \"Mine\", stop: [])", 2)
            .err
            .contains("Did you mean `stops`?")
    );
    assert!(error("(name: 3, particles: [])").contains("docs/files.md"));
}
