//! Lessons as files. The window's tests play the built-in ones.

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
fn marks_are_drawn_at_the_stops_step_and_names_at_every_step() {
    let marks = r#"Name((0, 0), "a"), Port((0, 0), 1, "mine"), Message((0, 0), (1, 1), "on its way"), Cell((1, -1), "")"#;
    let (stop, staged, run) = staged(&format!(
        r#"run: (scene: "triangle", scheduler: "synchronous"), until: Unit(1), dim: true, marks: [{marks}]"#
    ));
    let drawn = |step| {
        let mut look = stop.look();
        staged.annotate(&stop, step, &mut look);
        let frame = crate::figure::Frame::around([Cell::ORIGIN], 4.0);
        let picture = crate::figure::Subject::Run(run.execution()).draw(frame, &look);
        let words = |mark: &crate::figure::Mark| match &mark.form {
            crate::figure::Form::Text { text, .. } if text != "H" => Some(text.clone()),
            _ => None,
        };
        let dimmed = picture
            .0
            .iter()
            .filter(|mark| mark.style.name == "particle" && mark.style.dimmed)
            .count();
        (
            picture
                .0
                .iter()
                .filter_map(words)
                .collect::<Vec<_>>()
                .join("|"),
            dimmed,
        )
    };
    assert_eq!(
        [drawn(0), drawn(1)],
        [("a".into(), 0), ("a|1|mine|on its way".into(), 1)]
    );
    assert_eq!(staged.faults, [""; 0]);
}

#[test]
fn a_mark_that_points_at_nothing_is_refused_or_reported() {
    for (marks, expected) in [
        (r#"Name((4, 0), "a")"#, "no particle on (4, 0)"),
        (r#"Port((0, 0), 6, "")"#, "no port 6"),
        (r#"Path([(0, 0), (4, 0)], "")"#, "not neighbours"),
        (r#"Cell((2147483646, 0), "")"#, "more than a million"),
    ] {
        assert_refused(
            2,
            &format!(r#"run: (scene: "pair"), marks: [{marks}]"#),
            expected,
        );
    }
    let faults =
        staged(r#"run: (scene: "pair"), marks: [Message((0, 0), (2, 0), ""), Tour((0, 0), "")]"#)
            .1
            .faults;
    assert!(
        faults[0].contains("no message waits") && faults[1].contains("in no whole tree"),
        "{faults:?}"
    );
}

#[test]
fn facts_are_read_from_the_run() {
    let run = r#"run: (cells: [(0, 0), (1, 1), (2, 0), (4, 0)], clockwise: [(1, 1)], scheduler: "synchronous")"#;
    let says = |moment: &str, text: &str| {
        let (_, staged, _) = staged(&format!(
            r#"{run}, moment: {moment}, marks: [Name((2, 0), "c")], text: "{text}""#
        ));
        [staged.text]
            .into_iter()
            .chain(staged.faults)
            .collect::<Vec<_>>()
            .join("|")
    };
    assert_eq!(
        says(
            "Start",
            "{=particles} {=grey-components} {=colour 0,0 2,0} {=port 1,1 2,0}"
        ),
        "4 2 light-blue 1"
    );
    assert_eq!(
        says(
            "Start",
            "{=turn 2,0 4,0} {=turns 2,0 4,0} {=boundary-label 0,0 1,1 -1,1} {1, 5} {==x}"
        ),
        "2 6 3 {1, 5} {=x}"
    );
    assert_eq!(
        says("End", "{=leaders} {=visits 0,0} {=parent 4,0} {=label 4,0}"),
        "1 7 c EEEPEE"
    );
    assert_eq!(
        says("Start", "{=label 0,0}"),
        "?|At this stop's moment, (0, 0) has no label."
    );
    for (text, expected) in [
        ("{=lable 0,0}", "Did you mean `label`?"),
        ("{=label}", "does not fit `label A`"),
        ("{=leaders 0,0}", "does not fit"),
        ("{=label 1,0}", "must be even"),
        ("{=label 0,0", "has no `}`"),
        ("{=beside leaders}", "no run `beside`"),
    ] {
        assert_refused(2, &format!(r#"{run}, text: "{text}""#), expected);
    }
}

#[test]
fn braces_are_only_text_in_the_first_format() {
    let stop = read(1, r#"run: (scene: "pair"), text: "{=leaders} {== {=""#).unwrap();
    assert_eq!(stop.stage(1 << 24).0.text, "{=leaders} {== {=");
}

#[test]
fn a_board_holds_what_was_measured() {
    let rows = staged(r#"run: (scene: "triangle", scheduler: "synchronous"), board: Elections"#)
        .1
        .board
        .unwrap()
        .rows;
    let leaders = |name: &str| {
        rows.iter()
            .find(|row| row[0] == name)
            .map(|row| row[1].as_str())
    };
    assert_eq!(
        ["Common direction", "Common chirality"].map(leaders),
        [Some("1"), Some("3")]
    );
    for (board, expected) in [
        (r#"Table("", [["a", "b"], ["c"]])"#, "equally long"),
        (r#"List("", ["a"]), lit: [2]"#, "no row 2"),
        (r#"Outline, lines: ["tree 1"]"#, "pseudocode's place"),
        ("Elections", "at most 40"),
        (r#"Elections, view: "encodings""#, "no room for a `view`"),
    ] {
        assert_refused(
            2,
            &format!(r#"run: (scene: "sponge"), board: {board}"#),
            expected,
        );
    }
}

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
fn a_moment_comes_back_from_its_draft_with_its_digest() {
    use crate::history::{Action, Timeline};
    let mut setup = read(2, r#"run: (scene: "porous", size: 9, protocol: "compression", bias: 2.5, scheduler: "starve", seed: 4, max_wait: 30, obstacles: [(40, 0)])"#).unwrap().run.setup;
    setup.scene = setup
        .algorithm
        .turn_at_random(setup.scene, &mut crate::random::Random::new(crate::Seed(1)));
    let mut run = Timeline::new(setup, 1 << 24).unwrap();
    run.seek(20);
    run.intervene(Action::Hold(vec![run.setup().scene.particles[0].at]));
    let caption = "A \"quote\",\n{=and} \\ more";
    let stops = [30, 70].map(|step| {
        run.seek(step);
        DraftStop::of(&Snapshot {
            run: &run,
            beside: None,
            view: Default::default(),
            caption,
            stop: None,
        })
    });
    let mut draft = Draft {
        title: "\")".into(),
        stops: stops.clone().into(),
    };
    draft.stops[1].play_from(Some(&stops[0]));
    let source = Source::decode("mine.ron", draft.to_ron().as_bytes()).unwrap();
    let (staged, again, _) = Lesson::read(&source, None, &[]).unwrap().stops[1].stage(1 << 24);
    assert_eq!(
        (staged.from, &*staged.text, again.execution().digest()),
        (30, caption, run.execution().digest())
    );
}

#[test]
fn editing_a_lesson_keeps_all_of_it_and_its_version() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    for text in BUILT_IN
        .into_iter()
        .chain([include_str!("../../tests/fixtures/lesson-1.ron")])
    {
        let source = Source::decode("mine.ron", text.as_bytes()).unwrap();
        let written = Draft::read(&source, Some(&folder), &[]).unwrap().to_ron();
        let [before, after] = [text, &written].map(|text| {
            let lesson = Lesson::read(
                &Source::decode("mine.ron", text.as_bytes()).unwrap(),
                Some(&folder),
                &[],
            );
            let Lesson {
                title,
                stops,
                text: _,
            } = lesson.unwrap();
            (title, format!("{stops:?}"), text.contains("version: 1"))
        });
        assert!(before == after, "{written}");
    }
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
fn facts_and_the_zoom_follow_particles_that_move() {
    let run = r#"run: (scene: "line", size: 7, protocol: "form-hexagon"), moment: End, focus: (0, 0), zoom: 1"#;
    let (stop, staged, run) = staged(&format!(
        r#"{run}, text: "{{=dark-blue-edges}} {{=colour 0,0 2,0}}""#
    ));
    let (view, frame) = (run.view(), stop.frame(run.execution()).unwrap());
    assert!(staged.text == "0 ?" && staged.faults[0].contains("have moved"));
    assert!(
        frame.origin != Cell::ORIGIN
            && view.occupant(frame.origin) == view.network().shape.at(Cell::ORIGIN)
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

#[test]
fn a_choice_that_was_sorted_as_text_can_still_be_edited() {
    let question = r#"(ask: "?", answer: Choice("2", [("10", ""), ("2", "")]))"#;
    let text = format!(
        r#"(version: 2, title: "T", stops: [(run: (scene: "pair"), text: "", question: {question})])"#
    );
    let draft =
        Draft::read_unchecked(&Source::decode("mine.ron", text.as_bytes()).unwrap()).unwrap();
    assert_eq!(draft.stops[0].form.as_ref().unwrap().wrong, "10");
}
