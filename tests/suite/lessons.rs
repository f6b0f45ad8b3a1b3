//! The commands that take a lesson.

use crate::program::Folder;

#[test]
fn info_reports_the_stops_that_cannot_be_reached() {
    let folder = Folder::new();
    let stops = r#"(run: (scene: "pair"), until: Event(Win, 1), text: ""), (moment: Event(Win, 3), text: ""), (moment: Step(999), text: "")"#;
    folder.write(
        "mine.ron",
        format!(r#"(version: 2, title: "Mine", stops: [{stops}])"#),
    );
    let out = folder.run("info mine.ron", 1).out;
    assert!(
        out.contains("steps 0 to")
            && out.contains("cannot be reached. The run ended 2 occurrences short"),
        "{out}"
    );
    let report = folder.json("info mine.ron", 1);
    assert_eq!(
        [0, 1, 2].map(|stop| report["stops"][stop]["reached"] == true),
        [true, false, false]
    );
}

#[test]
fn a_lesson_exports_a_page_for_each_stop_with_its_text() {
    let folder = Folder::new();
    let stops = [
        r#"run: (scene: "pair"), text: "{=particles} wait (really)", board: Outline"#,
        r#"until: End, before: true, text: "Then {=leaders} leads.", view: "tournament""#,
        r#"lines: ["tree 1"], text: "", question: (ask: "Who?", answer: Choice("West", [("West", ""), ("East", "")]))"#,
    ];
    folder.write(
        "mine.ron",
        format!(
            r#"(version: 2, title: "Mine", stops: [({})])"#,
            stops.join("), (")
        ),
    );
    let export = || {
        folder.run("export mine.ron -o slides.pdf", 0);
        std::fs::read(folder.path("slides.pdf")).unwrap()
    };
    let (bytes, again) = (export(), export());
    let text = String::from_utf8_lossy(&bytes);
    assert!(bytes == again && text.matches("/Type /Page\n").count() == 3);
    assert!(
        ["2 wait (really)", "Then 1 leads.", "Who?", "Before"]
            .iter()
            .all(|words| text.contains(words))
    );
    assert!(
        folder
            .run("export mine.ron -o slides.png", 2)
            .err
            .contains("End the name in .pdf")
    );
    assert!(
        folder
            .run("export mine.ron --step 3 -o slides.pdf", 2)
            .err
            .contains("their own runs")
    );
}

#[test]
fn a_question_can_ask_about_the_end_of_a_long_run() {
    let folder = Folder::new();
    let stop = r#"(run: (scene: "figure-1"), text: "", question: (ask: "Who wins?", answer: FinalLeader))"#;
    folder.write(
        "mine.ron",
        format!(r#"(version: 2, title: "Mine", stops: [{stop}])"#),
    );
    folder.run("info mine.ron", 0);
}
