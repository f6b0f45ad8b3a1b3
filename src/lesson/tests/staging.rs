//! What a stop shows of its run: marks, facts and boards.

use super::*;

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
