//! Lessons as files. The window's tests play the built-in ones.

mod editing;
mod questions;
mod staging;

use super::*;
use crate::{
    catalogue::common_direction::{events, facts, pictures::tournament},
    observe::Execution,
};

/// A lesson of one stop, which stands on the file's second line.
fn read(version: u32, stop: &str) -> Result<Stop, String> {
    let words = if stop.contains("text:") {
        ""
    } else {
        r#"text: """#
    };
    let text = format!("(version: {version}, title: \"T\", stops: [\n    ({stop}, {words}),\n])");
    let lesson = Lesson::read(
        &Source::decode("mine.ron", text.as_bytes()).unwrap(),
        None,
        &[],
    );
    lesson
        .map(|mut lesson| lesson.stops.remove(0))
        .map_err(|error| error.to_string())
}

fn assert_refused(version: u32, stop: &str, expected: &str) {
    let error = read(version, stop).unwrap_err();
    assert!(
        error.starts_with("mine.ron:2:") && error.contains(expected),
        "{error}"
    );
}

#[test]
fn a_run_can_bring_its_own_scene() {
    let run = r#"cells: [(0, 0), (2, 0)], clockwise: [(2, 0)], compasses: [((0, 0), 2)], obstacles: [(4, 0)]"#;
    let scene = read(2, &format!("run: ({run})")).unwrap().run.setup.scene;
    let turned: Vec<_> = scene
        .particles
        .iter()
        .map(|one| (one.chirality, one.compass as u8))
        .collect();
    assert_eq!(
        (turned, scene.obstacles.len()),
        (
            vec![(Chirality::CounterClockwise, 2), (Chirality::Clockwise, 0)],
            1
        )
    );
    assert_refused(1, &format!("run: ({run})"), "`cells` needs `version: 2`");
    for (run, expected) in [
        ("seed: 1", "needs a `scene` or `cells`"),
        (r#"scene: "pair", cells: [(0, 0)]"#, "has no `scene`"),
        ("cells: [(0, 0), (4, 0)]", "2 separate parts"),
        (
            "cells: [(0, 0)], obstacles: [(0, 0)]",
            "(0, 0) is given twice",
        ),
        ("cells: [(2000000, 0)]", "more than a million"),
        (
            "cells: [(0, 0)], clockwise: [(2, 0)]",
            "no particle on (2, 0)",
        ),
        (
            "cells: [(0, 0)], compasses: [((0, 0), 6)]",
            "not from 0 to 5",
        ),
        (
            "cells: [(0, 0)], interventions: [(0, Activate([(2, 0)]))]",
            "acts on (2, 0)",
        ),
    ] {
        assert_refused(2, &format!("run: ({run})"), expected);
    }
    assert_refused(
        2,
        r#"run: (scene: "pair"), moment: Line("merge 70", 1)"#,
        "Did you mean `merge 7`?",
    );
}

#[test]
fn a_mistake_in_a_stop_is_named_and_placed() {
    let pair = "run: (scene: \"pair\")";
    for (stop, expected) in [
        ("run: (scene: \"pear\")".to_owned(), "Did you mean `pair`?"),
        ("moment: End".to_owned(), "there is no `run`"),
        (format!("{pair}, focus: (4, 0)"), "no particle on (4, 0)"),
        (format!("{pair}, moment: Event(Win, 0)"), "count from 1"),
        (
            format!("{pair}, moment: Event(Withdrawal, 1)"),
            "has no event",
        ),
        (
            format!("{pair}, moment: Message(\"marge\", 1)"),
            "Did you mean `merge`?",
        ),
        (format!("{pair}, view: \"encodings\""), "needs `version: 2`"),
        (
            format!("{pair}, view: \"belt\""),
            "`belt` needs `version: 3`",
        ),
        (format!("{pair}, view: \"encoding\""), "encodings"),
        (format!("{pair}, twins: true"), "no run `beside`"),
        (format!("{pair}, overlays: [Tre]"), "Did you mean `Tree`?"),
    ] {
        assert_refused(1, &stop, expected);
    }
}

#[test]
fn the_path_holds_many_copies_of_the_rings_leader_when_the_ring_falls_silent() {
    let stop = Lesson::built_in()[10]
        .stops
        .iter()
        .find(|stop| stop.moment == Moment::BesideEnds)
        .unwrap();
    let [mut path, mut ring] = [&stop.run, stop.beside.as_ref().unwrap()]
        .map(|run| Execution::new(run.setup.clone()).unwrap());
    ring.run_until(u64::MAX);
    path.run_until(ring.step());
    let like_the_leader = twins(&path, &ring)
        .iter()
        .filter(|(_, is_leader)| *is_leader)
        .count();
    assert_eq!((ring.leaders().len(), path.is_silent()), (1, false));
    assert!(like_the_leader >= 10, "{like_the_leader}");
}

#[test]
fn the_first_lesson_format_opens_whole() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    let Lesson { stops, .. } = Lesson::read(
        &Source::read(&folder.join("lesson-1.ron")).unwrap(),
        Some(&folder),
        &[],
    )
    .unwrap();
    let Stop {
        run: Run { setup, .. },
        beside: Some(Run { setup: beside, .. }),
        twins: true,
        focus: Some(_),
        zoom: Some(2),
        ..
    } = &stops[0]
    else {
        panic!("{:?}", stops[0]);
    };
    let runs = [setup, beside].map(|run| {
        (
            run.algorithm.name(),
            run.algorithm.flaw().is_some(),
            run.schedule.seed.0,
        )
    });
    assert_eq!(
        runs,
        [
            ("common-direction", true, 3),
            ("common-chirality", false, 0)
        ]
    );
    assert_eq!(
        (
            setup.scene.name.as_str(),
            setup.scene.particles[0].chirality
        ),
        ("A hook", Chirality::Clockwise)
    );
    assert_eq!(
        (
            stops[0].round,
            stops[0]
                .field
                .map(|field| setup.algorithm.description.field_name(field))
        ),
        (Chirality::Clockwise, Some("Label"))
    );
    assert_eq!(
        (stops.len(), &stops[3].moment),
        (7, &Moment::Before(events::MERGE, 1))
    );
    assert_eq!(stops.iter().flat_map(|stop| &stop.question).count(), 5);
}

#[test]
fn a_lesson_with_any_byte_missing_opens_or_is_an_error() {
    let text = BUILT_IN[9].as_bytes();
    let read = |gap: usize| {
        Lesson::read(
            &Source::decode("mine.ron", &[&text[..gap], &text[gap + 1..]].concat())?,
            None,
            &[],
        )
    };
    let errors: Vec<_> = (0..text.len()).filter_map(|gap| read(gap).err()).collect();
    assert!(errors.len() > 300 && errors.iter().all(|error| error.position().is_some()));
}

#[test]
fn a_stop_may_show_only_a_diagram_that_its_protocol_has() {
    let stop = |protocol: &str| {
        format!("run: (scene: \"pair\", protocol: \"{protocol}\"), view: \"tournament\"")
    };
    assert_eq!(
        read(2, &stop("common-direction")).unwrap().view,
        Some(tournament::DIAGRAM)
    );
    assert_refused(2, &stop("erosion"), "erosion has no view `tournament`");
}

fn staged(stop: &str) -> (Stop, Staged, crate::history::Timeline) {
    let stop = read(2, stop).unwrap();
    let (staged, run, _) = stop.stage(1 << 24);
    (stop, staged, run)
}

#[test]
fn braces_are_only_text_in_the_first_format() {
    let stop = read(1, r#"run: (scene: "pair"), text: "{=leaders} {== {=""#).unwrap();
    assert_eq!(stop.stage(1 << 24).0.text, "{=leaders} {== {=");
}

#[test]
fn every_built_in_stop_is_reached_and_no_exercise_solves_itself() {
    for (number, lesson) in (1..).zip(Lesson::built_in()) {
        let with_outline = if number == 1 {
            lesson.stops.last()
        } else {
            lesson.stops.first()
        };
        let is_about_the_paper = lesson.stops[0]
            .run
            .setup
            .algorithm
            .description
            .file
            .is_none();
        assert_eq!(
            with_outline.unwrap().board == Some(Board::Outline),
            is_about_the_paper,
            "{number}"
        );
        assert!(
            lesson.stops.iter().flat_map(|stop| &stop.question).count() >= 2,
            "{number}"
        );
        for stop in &lesson.stops {
            assert_eq!(stop.rehearse(1 << 24).faults, [""; 0], "{}", stop.text);
            let idle = match stop.question.as_ref().map(|question| &question.answer) {
                Some(Answer::Outcome(..) | Answer::Reach(..)) => Attempt::Finish,
                Some(Answer::Shape(..)) => Attempt::Drawing(
                    stop.run
                        .setup
                        .scene
                        .particles
                        .iter()
                        .map(|one| one.at)
                        .collect(),
                ),
                _ => continue,
            };
            let (staged, mut run, _) = stop.stage(1 << 24);
            assert!(
                matches!(
                    staged.exercise.unwrap().judge(&idle, &mut run),
                    Verdict::Wrong(_)
                ),
                "{}",
                stop.text
            );
        }
    }
}

#[test]
fn the_manuals_example_plays() {
    let text = include_str!("../../docs/lessons.md")
        .split("```")
        .nth(1)
        .unwrap()
        .trim_start_matches("ron");
    let lesson = Lesson::read(
        &Source::decode("mine.ron", text.as_bytes()).unwrap(),
        None,
        &[],
    )
    .unwrap();
    assert!(
        lesson
            .stops
            .iter()
            .all(|stop| stop.rehearse(1 << 24).faults.is_empty())
    );
}

#[test]
fn a_stop_past_its_runs_step_limit_is_reached() {
    let run = r#"run: (cells: [(0, 0), (2, 0), (4, 0)], protocol: "compression", scheduler: "synchronous")"#;
    let text =
        format!(r#"(version: 2, title: "T", stops: [({run}, moment: Step(9000), text: "")])"#);
    let lesson = Lesson::read(
        &Source::decode("mine.ron", text.as_bytes()).unwrap(),
        None,
        &[],
    )
    .unwrap();
    assert!(lesson.stops[0].run.setup.horizon() < 9000);
    let staged = lesson.stops[0].rehearse(1 << 20);
    assert_eq!((staged.to, staged.faults), (9000, Vec::new()));
}
