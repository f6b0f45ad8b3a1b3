//! A task's file, with mistakes.

use proptest::prelude::*;

use super::*;

#[test]
fn a_mistake_is_refused_at_its_line() {
    let text = Task::named("no-holes").unwrap().text().to_owned();
    for (old, new, cause) in [
        ("version: 1", "version: 2", "format version 2"),
        ("hints:", "hint:", "Did you mean `hints`?"),
        (
            "allows: [\"no holes\"",
            "allows: [\"no hole\"",
            "Did you mean `no holes`?",
        ),
        (
            "fields: [\"role\"]",
            "fields: [\"outside\"]",
            "checks know `outside`",
        ),
        (
            "\"sequential\"];",
            "\"coins\"];",
            "in `starter`, the task does not allow \"coins\"",
        ),
        (
            "world.leaders == 1 {",
            "world.leaders == 1 {)",
            "in `checks`",
        ),
        (
            "fn finally_one",
            "fn finaly_one",
            "nothing calls `finaly_one_leader`",
        ),
        ("every: 6", "every: 8", "at most 7"),
        ("\"spiral\"", "\"spirl\"", "Did you mean `spiral`?"),
        ("140]", "1001]", "from 1 to 1000"),
        (
            "every: 6",
            "drawn: [[(0, 0), (4, 0)]]",
            "shape 1 is not connected",
        ),
        ("every: 6", "drawn: [[(0, 0), (0, 0)]]", "a cell twice"),
        (
            "    shapes",
            "bounds: (moves: \"2 * m\"), shapes",
            "no variable `m`",
        ),
        (
            "    shapes",
            "bounds: (moves: \"n - 2\"), shapes",
            "below 0 for n = 1",
        ),
        ("    shapes", "schedulers: [], shapes", "at least one"),
        (
            "    shapes",
            "scene: \"mine.ron\", shapes",
            "no built-in scene",
        ),
    ] {
        let line = text[..text.find(old).unwrap()].matches('\n').count() + 1;
        let error = variant("no-holes", &[(old, new)]).err().unwrap();
        assert!(
            error.starts_with(&format!("task.ron:{line}:")) && error.contains(cause),
            "{error}"
        );
    }
    let only_rings = [(
        "every: 6, families: [\"blob\", \"tree\", \"porous\", \"line\", \"hexagon\", \"spiral\"]",
        "every: 0, families: [\"ring\"]",
    )];
    assert!(
        variant("no-holes", &only_rings)
            .err()
            .unwrap()
            .contains("no shape would be tried")
    );
}

#[test]
fn the_margins_of_the_file_are_left_out() {
    let task = Task::named("no-holes").unwrap();
    assert!(task.starter.starts_with("const NEEDS") && task.starter.ends_with("ports.\n}\n"));
    assert!(task.statement.len() == 2 && !task.statement[0].contains("  "));
}

proptest! {
    #![proptest_config(crate::seeded(400))]

    #[test]
    fn a_mutated_task_is_read_or_refused(
        task in 0..6_usize,
        place in any::<prop::sample::Index>(),
        length in 0..4_usize,
        piece in prop::sample::select(&["", "\"", "\"#", "(", "]", "0", "99999", "é", "\n", "\\", "\u{a0}", "//"][..]),
    ) {
        let mut text = Task::built_in()[task].text().to_owned();
        let start = place.index(text.len() - length);
        text.replace_range(start..start + length, piece);
        if let Err(error) = Task::of_text("task.ron", &text) {
            prop_assert!(error.to_string().starts_with("task.ron"));
        }
    }
}
