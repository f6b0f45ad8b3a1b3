//! Questions and practice: their answers, and what is said of a wrong one.

use super::*;

#[test]
fn a_wrong_answer_is_explained_from_the_run() {
    let verdict = |answer: &str, attempt: Attempt| {
        let run = r#"run: (cells: [(0, 0), (1, 1), (2, 0), (4, 0)], clockwise: [(1, 1)], scheduler: "synchronous")"#;
        let marks = r#"marks: [Name((4, 0), "d")], moment: End"#;
        let (_, staged, mut run) = staged(&format!(
            r#"{run}, {marks}, question: (ask: "", answer: {answer})"#
        ));
        match staged.exercise.unwrap().judge(&attempt, &mut run) {
            Verdict::Wrong(why) => why,
            verdict => format!("{verdict:?}"),
        }
    };
    let words = |words: &str| Attempt::Words(words.into());
    let drawing = |cells: &[(i32, i32)]| {
        Attempt::Drawing(cells.iter().map(|&cell| cell.try_into().unwrap()).collect())
    };
    let (label, shape) = (
        r#"Typed("{=label 4,0}")"#,
        r#"Shape([("dark-blue-edges", "1")], [(0, 0), (2, 0)])"#,
    );
    for (answer, attempt, expected) in [
        (label, words(" eee pee"), "Right"),
        (
            label,
            words("EEEDEE"),
            "Port 3 of d leads to its parent: P.",
        ),
        (label, words("EEEPE"), "A label has six letters"),
        (r#"Typed("{=turn 1,1 0,2}")"#, words("+2"), "Right"),
        (
            r#"Typed("{=turn 1,1 0,2}")"#,
            words("-2"),
            "This position has 4 empty ports",
        ),
        (r#"Typed("−1")"#, words("- 1"), "Right"),
        (r#"Typed("(2, 0)")"#, words("2,0"), "Right"),
        (
            r#"Typed("{=boundary-label 0,0 1,1 -1,1}")"#,
            words("1"),
            "For the sender the cell is at 2 = 1 + 1. The chiralities are opposite, so the \
             sign stays: 2 + 1",
        ),
        (
            r#"Choice("{=colour 0,0 2,0}", [("Grey", ""), ("Light blue", "")])"#,
            words("Light blue"),
            "Right",
        ),
        (
            r#"Choice("{=colour 0,0 2,0}", [("Grey", ""), ("Light blue", "")])"#,
            words("Grey"),
            "Light blue: horizontal",
        ),
        (
            r#"Choice("Yes", [("Yes", ""), ("No", "Think.")]), hint: "Again.""#,
            words("No"),
            "Think. Again.",
        ),
        (shape, drawing(&[(1, 1), (3, 1)]), "Right"),
        (
            shape,
            drawing(&[(0, 0), (1, 1)]),
            "Here the number of dark-blue edges is 0, and must be 1.",
        ),
        (shape, drawing(&[(0, 0), (4, 0)]), "It is in 2 parts"),
    ] {
        let found = verdict(answer, attempt);
        assert!(found.starts_with(expected), "{answer}: {found}");
    }
}

#[test]
fn a_question_that_cannot_be_answered_is_found_by_rehearsing() {
    for (answer, expected) in [
        (r#"Choice("c", [("a", ""), ("b", "")])"#, "no right answer"),
        (
            r#"Shape([("holes", "1")], [(0, 0)])"#,
            "the number of holes is 0",
        ),
        (
            r#"Outcome([("leaders", "2")], [(0, 0)])"#,
            "the number of leaders is 1",
        ),
        ("LightBlueEdge", "no right answer"),
    ] {
        let stop = read(
            2,
            &format!(r#"run: (scene: "pair"), question: (ask: "", answer: {answer})"#),
        )
        .unwrap();
        assert!(
            stop.rehearse(1 << 24).faults.concat().contains(expected),
            "{answer}"
        );
    }
}

#[test]
fn practice_is_seeded_and_each_exercise_can_be_answered() {
    let practice = |seed| Practice {
        drill: None,
        seed: crate::Seed(seed),
    };
    let mut answers = std::collections::BTreeSet::new();
    for number in 0..120 {
        let stop = practice(0).stop(number);
        assert_eq!(
            stop.run.setup.scene,
            practice(0).stop(number).run.setup.scene
        );
        let staged = stop.rehearse(1 << 20);
        assert_eq!(staged.faults, [""; 0], "{number}");
        let (Answer::Choice(right, _) | Answer::Typed(right)) =
            staged.exercise.unwrap().question.answer
        else {
            panic!()
        };
        if stop.moment == Moment::Before(events::WIN, 1) {
            let mut run = Execution::new(stop.run.setup).unwrap();
            run.run_until(u64::MAX);
            assert_eq!(
                format!("{:?}", facts::comparisons(run.view())[0].winner),
                right
            );
        }
        answers.insert(right);
    }
    let expected = [
        "0",
        "1",
        "2",
        "3",
        "4",
        "5",
        "East",
        "West",
        "grey",
        "light-blue",
        "dark-blue",
    ];
    assert!(
        expected.iter().all(|answer| answers.contains(*answer)) && answers.len() > 30,
        "{answers:?}"
    );
    assert_ne!(
        practice(0).stop(0).run.setup.scene,
        practice(1).stop(0).run.setup.scene
    );
}

#[test]
fn a_drawing_with_more_dark_blue_edges_than_were_asked_for_is_right() {
    let stop = Lesson::built_in()[2].stops.last().unwrap();
    let (staged, mut run, _) = stop.stage(1 << 20);
    let mut judge = |cells: &[(i32, i32)]| {
        let cells = cells
            .iter()
            .map(|&(x, y)| Cell::new(x, y).unwrap())
            .collect();
        staged
            .exercise
            .as_ref()
            .unwrap()
            .judge(&Attempt::Drawing(cells), &mut run)
    };
    let two_edges = [
        (0, 0),
        (2, 0),
        (3, 1),
        (2, 2),
        (0, 2),
        (-1, 1),
        (1, 3),
        (4, 0),
        (6, 0),
        (7, 1),
        (6, 2),
        (4, 2),
        (5, 3),
    ];
    assert_eq!(judge(&two_edges), Verdict::Right);
    assert!(
        matches!(judge(&[(0, 0), (1, 1)]), Verdict::Wrong(why) if why.contains("is 0, and must be at least 1"))
    );
}
