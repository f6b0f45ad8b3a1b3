//! The commands that take a lesson.

use crate::program::Folder;

#[test]
fn info_reports_the_stops_that_cannot_be_reached() {
    let folder = Folder::new();
    let stops = r#"(run: (scene: "pair"), until: Event(Win, 1), text: ""), (moment: Event(Win, 3), text: ""), (moment: Step(999), text: "")"#;
    folder.write("mine.ron", format!(r#"(version: 2, title: "Mine", stops: [{stops}])"#));
    let out = folder.run("info mine.ron", 1).out;
    assert!(
        out.contains("steps 0 to") && out.contains("cannot be reached. The run ended 2 occurrences short"),
        "{out}"
    );
    let report = folder.json("info mine.ron", 1);
    assert_eq!([0, 1, 2].map(|stop| report["stops"][stop]["reached"] == true), [true, false, false]);
}
