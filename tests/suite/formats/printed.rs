//! Tables and lists as pandas, Markdown and commented scripts have them.

use amoebot_lab::{grid::Chirality, scene::Scene};

use super::{cells, error, notes};

const CORNER: [(i32, i32); 3] = [(0, 0), (2, 0), (-1, -1)];

#[test]
fn a_list_or_a_table_may_begin_with_any_comment() {
    for text in [
        "// three\n[[0, 0], [1, 0], [0, -1]]",
        "/* three,\n3 in all: [[5, 5]] */ [[0, 0], /* [7, 7], */ [1, 0], [0, -1]]",
        "// 5, 5\n0,0\n// 7,7\n1,0\n0,-1\n",
    ] {
        assert_eq!(cells("list", text), CORNER, "{text}");
        assert!(notes(text).contains("Left out"), "{text}");
    }
    assert!(error("[[0, 0] /* [1, 0]]").contains("ends too soon"));
}

#[test]
fn a_table_may_be_ruled() {
    for text in [
        "| x | y |\n|---|---|\n| 0 | 0 |\n| 1 | 0 |\n| 0 | -1 |\n",
        "## Shape 2\n\nThree cells.\n\n|**y**|**x**|\n|:-:|-:|\n|0|0|\n|0|1|\n|-1|0|\n",
        "|    |   x |   y |\n|---:|----:|----:|\n|  0 |   0 |   0 |\n|  1 |   1 |   0 |\n|  2 \
         |   0 |  -1 |\n",
        "name | q | r\n--- | --- | ---\nthe first | 0 | 0\n | 1 | 0\nlast | 0 | -1\n",
        "+---+----+\n| x | y  |\n+===+====+\n| 0 | 0  |\n+---+----+\n| 1 | 0  |\n| 0 | -1 \
         |\n+---+----+\n",
        "  x    y\n---  ---\n  0    0\n  1    0\n  0   -1\n",
    ] {
        assert_eq!(cells("table", text), CORNER, "{text}");
    }
    assert!(
        error("| x | y |\n|---|---|\n| 0 | 0 |\n| 1 | - |\n")
            .starts_with("file:4:7: `-` is not a number")
    );
}

#[test]
fn a_data_frame_is_read_in_every_form_of_json() {
    for text in [
        r#"{"x": [0, 1, 0], "y": [0, 0, -1]}"#,
        r#"{"id": [7, 8, 9], "r": [0, 0, -1], "q": [0.0, 1.0, 0.0]}"#,
        r#"{"x":{"0":0,"1":1,"2":0},"y":{"2":-1,"0":0,"1":0}}"#,
        r#"{'x': {0: 0, 1: 1, 2: 0}, 'y': {0: 0, 1: 0, 2: -1}}"#,
        r#"{"0":{"x":0,"y":0},"1":{"x":1,"y":0},"2":{"x":0,"y":-1}}"#,
        r#"{"columns":["y","x"],"index":[0,1,2],"data":[[0,0],[0,1],[-1,0]]}"#,
        r#"{"columns":["id","x","y"],"data":[[7,0,0],[8,1,0],[9,0,-1]]}"#,
        r#"{"schema":{"fields":[{"name":"x"}]},"data":[{"x":0,"y":0},{"x":1,"y":0},{"x":0,"y":-1}]}"#,
        r#"{"name": "mine", "particles": {"x": [0, 1, 0], "y": [0, 0, -1]}}"#,
        r#"[["y", "x"], [0, 0], [0, 1], [-1, 0]]"#,
        "x = [0, 1, 0]\ny = [0, 0, -1]\n",
    ] {
        assert_eq!(cells("frame", text), CORNER, "{text}");
    }
    let turned =
        r#"{"x": [0, 1], "y": [0, 0], "chirality": ["ccw", "cw"], "mass": [1, 2], "seed": 5}"#;
    assert_eq!(
        Scene::from_bytes("frame", turned.as_bytes())
            .unwrap()
            .scene
            .particles[1]
            .chirality,
        Chirality::Clockwise
    );
    assert!(notes(turned).contains("Left out: `mass`, `seed`."));
    for (text, cause) in [
        (
            r#"{"x": [0, 1, 0], "y": [0, 0]}"#,
            "`y` has 2 values, and `x` has 3",
        ),
        (
            r#"{"x": [0, 1], "y": [0, 0], "kind": ["obstacle"]}"#,
            "`kind` has 1 value",
        ),
        (
            r#"{"x": {"0": 0, "1": 1}, "y": {"0": 0, "2": 0}}"#,
            "`y` has no value for `1`",
        ),
        (r#"{"x": [0, 1], "y": [0, null]}"#, "`null` is not a number"),
        (
            r#"{"columns": ["x", "y"], "data": [[0, 0], [1, 0, 0]]}"#,
            "3 values",
        ),
        (
            r#"{"columns": ["row", "col"], "data": [[0, 0], [1, 0]]}"#,
            "more than one way",
        ),
    ] {
        assert!(error(text).contains(cause), "{}", error(text));
    }
}

#[test]
fn the_labels_that_pandas_adds_are_no_cells() {
    for text in [
        ",0,1\n0,0,0\n1,1,0\n2,0,-1\n",
        "   0  1\n0  0  0\n1  1  0\n2  0 -1\n",
        "  name  y  x\n0    a  0  0\n1    b  0  1\n2    c -1  0\n",
        "\"x\" \"y\"\n\"1\" 0 0\n\"2\" 1 0\n\"3\" 0 -1\n",
        "   y  x\n0  0  0\n1  0  1\n2 -1  0\n",
        "|    |   0 |   1 |\n|---:|----:|----:|\n|  0 |   0 |   0 |\n|  1 |   1 |   0 |\n|  2 \
         |   0 |  -1 |\n",
        "|   0 |   1 |\n|----:|----:|\n|   0 |   0 |\n|   1 |   0 |\n|   0 |  -1 |\n",
    ] {
        assert_eq!(cells("table", text), CORNER, "{text}");
    }
    assert_eq!(cells("table", ",0,1\n,0,0\n"), [(1, 1), (0, 0)]);
    assert!(notes("0,1\n0,0\n").contains("labels that pandas gives"));
    assert!(error("x,y\n0,0,5\n1,0,5\n").contains("this row has 3 values"));
}
