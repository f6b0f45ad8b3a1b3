//! Each built-in task passes its solution, and fails plausible mistakes.

use super::*;
use crate::language::shipped;

/// Edits of the solution, and the check that they fail.
type Wrong<'a> = (&'a [(&'a str, &'a str)], &'a str);

/// The last of the wrong ones is right on all the small shapes.
fn insist(name: &str, wrong: &[Wrong]) {
    let (task, solution) = (Task::named(name).unwrap(), solution(name));
    let right = verdict(&task, &solution);
    assert!(
        right.passed && !right.words.contains("too large"),
        "{}",
        right.words
    );
    // A student's solution may be far less thrifty.
    assert!(
        5 * right.costs.operations < task.plan.operations,
        "{:?}",
        right.costs
    );

    let hand_in = task.load("test", &solution).unwrap();
    let small_runs = task.plan.small(&hand_in, Seed(0)).count() as u64;
    for (place, (edits, check)) in wrong.iter().enumerate() {
        let found = verdict(&task, &edited(&solution, edits));
        assert!(
            !found.passed && found.words.contains(check),
            "{edits:?}: {}",
            found.words
        );
        if place + 1 == wrong.len() {
            assert!(found.costs.runs > small_runs, "{edits:?}: {}", found.words);
        }
    }
}

#[test]
fn nothing_that_is_shipped_solves_a_task() {
    for task in Task::built_in() {
        assert!(!task.hints.is_empty() && !verdict(task, &task.starter).passed);
        for name in shipped::examples().chain(["common-direction"]) {
            let text = shipped::text(name).unwrap();
            assert!(task.load(name, text).is_err() || !verdict(task, text).passed);
        }
    }
}

#[test]
fn chirality() {
    let test = "message.sender_port == (message.port + 3) % 6";
    insist(
        "chirality",
        &[
            (&[(test, "true")], "all-know"),
            (&[("[(), ()", "[false, ()")], "no-more"),
            (
                &[(test, "message.sender_port == message.port + 3")],
                "all-know",
            ),
            (
                &[(
                    "if message.port % 3",
                    "me.send(message.port, \"hello\"); if message.port % 3",
                )],
                "few-messages",
            ),
            (
                &[("for port in me.ports", "for port in me.ports.extract(0, 4)")],
                "all-know",
            ),
        ],
    );
}

#[test]
fn echo() {
    insist(
        "echo",
        &[
            (
                &[("me.role = \"root\"", "me.role = \"leader\"")],
                "not-too-soon",
            ),
            (
                &[(
                    "me.heard == me.ports.len()",
                    "me.heard == 1 || me.ports.is_empty()",
                )],
                "not-too-soon",
            ),
            (&[("if port != me.parent {", "if true {")], "not-too-soon"),
            (
                &[("me.parent = message.port;", "me.parent = me.ports[0];")],
                "fails",
            ),
            // It counts the tree.
            (
                &[
                    ("heard: 0", "heard: 0, size: 1"),
                    ("me.heard += 1;", "me.heard += 1; me.size += message.size;"),
                    (
                        "me.send(port, \"call\")",
                        "me.send(port, \"call\", #{ size: 0 })",
                    ),
                    (
                        "me.send(me.parent, \"call\")",
                        "me.send(me.parent, \"call\", #{ size: me.size })",
                    ),
                ],
                "constant-memory",
            ),
        ],
    );
}

#[test]
fn no_holes() {
    insist(
        "no-holes",
        &[
            (&[("is_arc(rivals)", "true")], "never-two"),
            (&[("is_arc(rivals)", "rivals.len() == 1")], "one-leader"),
            (&[(", \"sequential\"", "")], "one-leader"),
            (
                &[("is_arc(rivals)", "is_arc(rivals) && rivals.len() < 3")],
                "one-leader",
            ),
        ],
    );
}

#[test]
fn boundary() {
    insist(
        "boundary",
        &[
            (&[("port == me.first", "me.is_seed")], "all-round"),
            (
                &[("me.first = next", "me.role = \"leader\"; me.first = next")],
                "one-message",
            ),
            (&[("port == me.first", "false")], "few-messages"),
            // A seed with six neighbours finds no empty port.
            (
                &[("me.ports.len() % 6 == 0", "me.ports.is_empty()")],
                "fails",
            ),
        ],
    );
}

#[test]
fn outside() {
    insist(
        "outside",
        &[
            (&[("message.sum == 1", "message.sum == 4")], "all-know"),
            (&[("me.open = [0, 1, 2, 3, 4, 5];", "")], "all-know"),
            // It looks only at the boundaries that the seed is on.
            (
                &[(
                    "if port != me.parent && port",
                    "if me.ports.len() == 6 && port != me.parent && port",
                )],
                "all-know",
            ),
            // It keeps the whole sum, which a spiral makes large.
            (
                &[
                    ("message.sum == 1", "message.sum == 6"),
                    ("(sum + width - 2) % 5", "sum + width - 2"),
                ],
                "constant-memory",
            ),
            // No small shape has a hole.
            (&[("message.sum == 1", "true")], "all-know"),
        ],
    );
}

#[test]
fn line() {
    insist(
        "line",
        &[
            (
                &[
                    ("if other.role == \"undecided\" { return; }", ""),
                    (" && is_settled(me)", ""),
                ],
                "stay-connected",
            ),
            (&[("west != () && west.is_bent", "false")], "in-line"),
            (&[("me.is_bent && is_settled(me)", "true")], "fails"),
            // The leaders walk further than any shape that is tried could need.
            (
                &[
                    ("is_bent: true", "is_bent: true, tens: 0, ones: 0"),
                    (
                        "me.is_bent && is_settled(me) {",
                        "me.tens < 9 && is_settled(me) { me.ones = (me.ones + 1) % 10; if me.ones == 0 { me.tens += 1; }",
                    ),
                ],
                "few-moves",
            ),
            // Each leader takes a fixed number of steps.
            (
                &[
                    ("is_bent: true", "is_bent: true, steps: 0"),
                    (
                        "me.is_bent && is_settled(me) {",
                        "me.is_bent && me.steps < 6 && is_settled(me) { me.steps += 1;",
                    ),
                ],
                "in-line",
            ),
        ],
    );
}
