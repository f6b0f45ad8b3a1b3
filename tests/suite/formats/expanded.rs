//! Files in which particles have a head and a tail.

use super::{cells, error, notes};
use crate::program::Folder;

#[test]
fn an_expanded_particle_is_refused_with_an_offer_to_contract_it() {
    for text in [
        r#"{"particles": [{"tailPos": {"x": 1, "y": 0}, "expansionDir": 0}]}"#,
        "head_x,head_y,tail_x,tail_y\n0,0,0,0\n1,0,2,0\n",
        "tailX,tailY,headX,headY\n2,0,1,0\n",
        "q,r,tail q,tail r\n0,0,,\n1,0,2,0\n",
        r#"[{"head": [0, 0], "tail": null}, {"head": [1, 0], "tail": [2, 0]}]"#,
        r#"[{"x": 1, "y": 0, "tail": {"x": 2, "y": 0}}]"#,
        r#"{"head_x": [0, 1], "head_y": [0, 0], "tail_x": [0, 2], "tail_y": [0, 0]}"#,
    ] {
        let error = error(text);
        assert!(
            error.contains("is expanded, and a scene holds only contracted particles"),
            "{error}"
        );
        assert!(error.contains("give --contract"), "{error}");
    }
    assert!(error("head_x,head_y,tail_x,tail_y\n0,0,5,0\n").contains("not next to its head"));
    assert!(error("head_x,head_y,tail_x,tail_y\n0,0,1,\n").contains("only one coordinate"));
}

#[test]
fn the_flag_contracts_each_particle_into_its_head() {
    let folder = Folder::new();
    folder.write("a.csv", "head_x,head_y,tail_x,tail_y\n0,0,0,0\n1,0,2,0\n");
    let particles =
        r#"{"tailPos": {"x": 0, "y": 0}}, {"tailPos": {"x": 1, "y": 1}, "expansionDir": 8}"#;
    folder.write("b.aminit", format!(r#"{{"particles": [{particles}]}}"#));
    for name in ["a.csv", "b.aminit"] {
        let outcome = folder.run(&format!("convert {name} - --contract"), 0);
        assert_eq!(cells("scene", outcome.out), [(0, 0), (2, 0)]);
        assert!(
            outcome.err.contains("Contracted 1 expanded particle"),
            "{}",
            outcome.err
        );
        folder.run(&format!("run {name} --contract --save {name}.ron"), 0);
    }
    assert!(
        folder
            .run("info pair --contract", 0)
            .err
            .contains("changed nothing")
    );
    assert!(
        folder
            .feed("info - --contract", "0,0\n", 0)
            .err
            .contains("changed nothing")
    );
    assert!(
        folder
            .run("trace a.csv.ron --contract", 2)
            .err
            .contains("not for a run")
    );
}

#[test]
fn the_tails_are_kept_if_the_heads_would_split_the_shape() {
    let outcome = Folder::new().feed(
        "convert - - --contract",
        "head_q,head_r,tail_q,tail_r\n0,0,,\n2,0,1,0\n",
        0,
    );
    assert_eq!(cells("scene", outcome.out), [(0, 0), (2, 0)]);
    assert!(outcome.err.contains("keeping tails"), "{}", outcome.err);
}

#[test]
fn tails_that_are_empty_or_on_their_heads_are_no_obstacle() {
    let text = "tail_x,tail_y,head_x,head_y\n0,0,0,0\n,,1,0\nNaN,NaN,2,0\n";
    assert_eq!(cells("table", text), [(0, 0), (2, 0), (4, 0)]);
    assert!(!notes(text).contains("left out"));
    assert_eq!(
        cells("table", "tail_x,tail_y\n0,0\n1,0\n"),
        [(0, 0), (2, 0)]
    );
}

#[test]
fn a_report_of_a_run_says_that_it_gives_the_starting_cells() {
    let folder = Folder::new();
    let moved = folder
        .run(
            "run triangle --protocol form-line --chirality same --json",
            0,
        )
        .out;
    assert!(
        notes(&moved).contains("These are the starting cells"),
        "{}",
        notes(&moved)
    );
    assert!(!notes(&folder.run("run triangle --json", 0).out).contains("starting"));
}
