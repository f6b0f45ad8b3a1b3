//! Reading every format, however it was saved, and saying what is wrong.

mod backslashes;
mod columns_and_rows;
mod expanded;
mod links;
mod printed;
mod ron_text;
mod simulators;

use std::fs;

use amoebot_lab::{
    grid::{Cell, Chirality, Direction},
    scene::{Particle, Scene},
};
use proptest::prelude::*;

use crate::{cell, fixed_cases, fixture};

/// One lopsided shape, so that a mirrored or sheared reading shows.
const HOOK: [(i32, i32); 6] = [(0, 0), (2, 0), (4, 0), (5, 1), (4, 2), (-1, -1)];
const FILES: [&str; 8] = [
    "scene-1.ron",
    "hook/setup.aminit",
    "hook/run.amalgo",
    "hook/surtel.txt",
    "hook/paper.csv",
    "hook/numbered.csv",
    "hook/gokmen.txt",
    "hook/world.xml",
];

fn cells(name: &str, bytes: impl AsRef<[u8]>) -> Vec<(i32, i32)> {
    let import = Scene::from_bytes(name, bytes.as_ref()).unwrap_or_else(|error| panic!("{error}"));
    import
        .scene
        .particles
        .iter()
        .map(|particle| particle.at.into())
        .collect()
}

fn error(bytes: impl AsRef<[u8]>) -> String {
    Scene::from_bytes("file", bytes.as_ref())
        .unwrap_err()
        .to_string()
}

#[test]
fn every_format_gives_the_same_shape_however_it_was_saved() {
    for name in FILES {
        let text = fs::read_to_string(fixture(name)).unwrap();
        let marked = format!("\u{FEFF}{text}");
        let saved: [Vec<u8>; 9] = [
            text.clone().into(),
            marked.clone().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.chars().map(|letter| letter as u8).collect(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").trim_end().into(),
            text.to_uppercase().into(),
        ];
        for bytes in saved {
            assert_eq!(cells(&name.to_uppercase(), bytes), HOOK, "{name}");
        }
    }
}

#[test]
fn amoebotsim_keeps_chiralities_compasses_and_objects() {
    let [ours, setup, run] =
        [0, 1, 2].map(|place| Scene::open(fixture(FILES[place])).unwrap().scene);
    assert_eq!(
        (&setup.particles, &setup.obstacles, &run.particles),
        (&ours.particles, &ours.obstacles, &ours.particles)
    );
}

#[test]
fn comments_in_a_scene_nest() {
    assert_eq!(
        cells(
            "scene",
            "/* a /* b */ 5\" ( */ (particles: [(at: (2, 0))]) /**/"
        ),
        [(2, 0)]
    );
    assert!(error("/* a /* b */ (particles: [])").contains("ends too soon"));
    assert!(error("/*".repeat(1 << 20) + &"*/".repeat(1 << 20)).starts_with("file:"));
}

#[test]
fn a_visiblesim_world_is_read_in_the_plane_of_its_grid() {
    let world = |size, lists| format!("<vs><world gridSize='{size}'>{lists}</world></vs>");
    let read = |size, lists| Scene::from_bytes("world", world(size, lists).as_bytes()).unwrap();
    let triangle = "<blockList><block position='1,1,0'/><block position='2,1,0'/><block \
         position='1,2,0'/></blockList>";
    assert_eq!(
        cells("world", world("4,4,1", triangle)),
        [(3, 1), (5, 1), (4, 2)]
    );
    assert!(
        read("4,4,1", triangle)
            .notes
            .join(" ")
            .contains("square grid")
    );

    let wall = "<blockList><block position='0,0,0'/><block position='0,0,1'/></blockList>";
    assert!(error(world("5,5,5", wall)).contains("no side of the gridSize is 1"));
    assert!(error(world("5,5,1", wall)).contains("off the plane"));

    let lists = "<blockList><block position='0,0,0'/></blockList><blockList><block \
         position='1,0,0'/></blockList><obstacleList><obstacle \
         position='2,0,0'/></obstacleList>";
    let import = read("4,1,2", lists);
    assert_eq!(
        (import.scene.particles.len(), import.scene.obstacles),
        (1, vec![cell(4, 0)])
    );
    assert!(
        import
            .notes
            .join(" ")
            .contains("every blockList after the first")
    );
}

#[test]
fn tables_are_read_as_people_write_them() {
    for text in [
        "0;0\n1;0\n0;-1",
        "0\t0\n1\t0\n0\t-1",
        "  0   0\n  1   0\n  0  -1",
        "\"q\",\"r\"\n\"0\",\"0\"\n\"1\",\"0\"\n\"0\",\"-1\"",
        "R,Q\n0,0\n0,1\n-1,0",
        "My shape, 3rd try\n\nx,y,,\n0,0,,\n,,,\n2,0,,\n-1,-1,,\n",
        "0.0,0.0\n1.0,0.0\n0.0,−1.0",
        "sep=;\nq;r\n0,0;0,0\n1,0;0,0\n0,0;-1,0",
        "(0, 0)\n(2, 0)\n(-1, -1)",
        "0,0,0\n1,1,0\n2,0,-1",
        "class,y,x\nred,0,0\nred,0,2\nblue,-1,-1",
    ] {
        assert_eq!(cells("table", text), [(0, 0), (2, 0), (-1, -1)], "{text}");
    }
    let notes = Scene::open(fixture("hook/paper.csv")).unwrap().notes;
    assert!(
        notes
            .iter()
            .any(|note| note.contains("read as the paper's coordinates")),
        "{notes:?}"
    );
}

#[test]
fn no_row_is_lost_to_a_comment_and_no_column_to_its_name() {
    for text in [
        "0,0 # origin\n2,0 # next\n",
        "Y pos,X pos\n0,0\n0,2\n",
        "#,y_coord,x_coord\n1,0,0\n2,0,2\n",
        "# columns: r q\n0 0\n0 1\n",
        "2 particles\n0 0\n2 0\n",
        "(particles:\u{A0}[(at:\u{A0}(0, 0)), (at: (2, 0))])",
    ] {
        assert_eq!(cells("table", text), [(0, 0), (2, 0)], "{text}");
    }
    for (text, note) in [
        ("up,across\n0,0\n", "The line above the table names no x"),
        ("1,0\n3,0\n", "add 1 to each x"),
    ] {
        let notes = Scene::from_bytes("table", text.as_bytes())
            .unwrap()
            .notes
            .join(" ");
        assert!(notes.contains(note), "{notes}");
    }
}

#[test]
fn lists_are_read_as_scripts_print_them() {
    for text in [
        "[(0, 0), (1, 0), (0, -1)]",
        "[[0, 0], [2, 0], [-1, -1]]\n",
        "{(0, 0), (1, 0), (0, -1)}",
        "((0, 0), (1, 0), (0, -1))",
        "(0, 0), (1, 0), (0, -1)",
        "{\n (0, 0),\n (1, 0), # east\n (0, -1),\n}",
        "[\n  [\n    0,\n    0\n  ],\n  [1, 0],\n  [0, -1]\n]",
        "[\n(0, 0, 0),\n(1, 1, 0),\n(2, 0, -1),\n]",
        "# made by a script\ncells = set([(0, 0), (1, 0), (0, -1)])",
        "array([[ 0,  0],\n       [ 1,  0],\n       [ 0, -1]], dtype=int32)",
        "[[ 0.  0.]\n [ 1.  0.]\n [ 0. -1.]]",
        "[(np.int64(0), np.int64(0)), (np.int64(1), np.int64(0)), (np.int64(0), np.int64(-1))]",
        "[\n{\"x\": 0, \"y\": 0},\n{\"y\": 0, \"x\": 1},\n{\"x\": 0, \"y\": -1}\n]",
        "[{'id': 7, 'q': 0, 'r': 0}, {'id': 8, 'q': 1, 'r': 0}, {'id': 9, 'q': 0, 'r': -1}]",
        "{\"q\": 0, \"r\": 0}\n{\"q\": 1, \"r\": 0}\n{\"q\": 0, \"r\": -1}\n",
        "{\"size\": [9, 9], \"shape\": [[0, 0], [1, 0], [0, -1]]}",
        "[Hex(q=0, r=0), Hex(q=1, r=0), Hex(q=0, r=-1)]",
        "x=0, y=0\ny=0, x=1\nx=0, y=-1\n",
        "My shape\nq: 0 r: 0\nq: 1 r: 0\nq: 0 r: -1\n",
        "r,q\n[0, 0]\n[0, 1]\n[-1, 0]",
        "```csv\nq,r\n0,0\n1,0\n0,-1\n```\n",
        "```json\n[[0, 0], [1, 0], [0, -1]]\n```\n",
    ] {
        assert_eq!(cells("list", text), [(0, 0), (2, 0), (-1, -1)], "{text}");
    }
    assert!(notes("[{\"x\": 0, \"y\": 0, \"colour\": [1, 0, 0]}]").contains("Left out: `colour`"));
}

fn notes(text: &str) -> String {
    Scene::from_bytes("table", text.as_bytes())
        .unwrap_or_else(|error| panic!("{error}"))
        .notes
        .join(" ")
}

#[test]
fn every_line_is_a_cell_or_is_told_of() {
    for (text, note) in [
        ("colour,x,y\n#ff0000,0,0\n#000,2,0\n", "Rows with a `#`"),
        (
            "id,colour,x,y\n1,#ff0000,0,0\n2,red,2,0\n",
            "Rows with a `#`",
        ),
        (
            "colour,x,y\nred,0,0\n# red,4,0\nred,2,0\n",
            "1 line of comment, ending with `# red,4,0`",
        ),
        ("id,x,y\n1,0,0\n#2,4,0\n3,2,0\n", "1 line of comment"),
        ("x,y\n0,0\n#4,0\n2,0\n", "1 line of comment"),
        ("# made by hand\n0,0\n2,0\n", "1 line of text above"),
        ("x,y\n0,0\nx,y\n2,0\n", "the header again"),
        (
            "note,q,r\n\"west,\n\"\"end\"\"\",0,0\nmiddle,1,0\n",
            "on line 2 goes on",
        ),
        (
            "id, note, x, y\n1, \"a, b\", 0, 0\n2, c, 2, 0\n",
            "`id`, `note`",
        ),
        ("name,x,y\nx,0,0\ny,2,0\n", "`name`"),
        ("x,y,chirality\n0,0,1\n2,0,-1\n", "Left out: `chirality`"),
        (
            "Two\n9 9\n2\n0 0\n# 5 5\n1 0\n",
            "2 lines of text, ending with `# 5 5`",
        ),
    ] {
        assert_eq!(cells("table", text), [(0, 0), (2, 0)], "{text}");
        assert!(notes(text).contains(note), "{}", notes(text));
    }
}

#[test]
fn an_error_gives_the_place_the_text_the_cause_and_a_remedy() {
    let block = |position| {
        format!("<world><blockList>\n<block position=\"{position}\"/></blockList></world>")
    };
    let particle = |fields| {
        format!("{{\"particles\": [\n{{\"tailPos\": {{\"x\": 0, \"y\": 0}}, {fields}}}]}}")
    };
    for (text, place, cause) in [
        (
            "(particles: [\n  (at: (1, 0))])".to_owned(),
            "2:3",
            "x + y must be even",
        ),
        (
            "colour,x,y\n#f00,0,0\n#0f0,2O,0\n".to_owned(),
            "3:6",
            "`2O`",
        ),
        (
            "colour,x,y\n#f00,0,0\n#0f0,#REF!,0\n".to_owned(),
            "3:6",
            "`#REF!`",
        ),
        (
            "colour,x,y\n#f00,,0\n#0f0,2,0\n".to_owned(),
            "2:1",
            "nothing in column 2",
        ),
        (
            "(particles: [(at: (0, 0)),\n(at: (0, 0))])".into(),
            "2:1",
            "repeated: it is on line 1 too",
        ),
        (
            "(particles: [(at: (0, 0))],\nobstacles: [(0, 0)])".into(),
            "2:13",
            "a particle is on an obstacle",
        ),
        (
            "(particles: [(at: (0, 0), chiralty: Clockwise)])".into(),
            "1:27",
            "Did you mean `chirality`?",
        ),
        (
            "(particles: [(at: (0, 0), compass: 6)])".into(),
            "1:14",
            "not from 0 to 5",
        ),
        (
            "(version: 2, colour: 1, particles: [])".into(),
            "1:11",
            "format version 2",
        ),
        (
            "(particles: [(at: (0, 0)),\n(at: (2".into(),
            "2:8",
            "ends too soon",
        ),
        (
            "(particles: [(at: (1000002, 0))])".into(),
            "1:14",
            "beyond the limit",
        ),
        (
            "(particles: [(at: (2.0, 0))])".into(),
            "1:21",
            "must be a whole number",
        ),
        (
            "(particles: [(0, 0)])".into(),
            "1:15",
            "the name of a field is missing",
        ),
        ("0,zero\n2,0\n".into(), "1:3", "`zero` is not a number"),
        (
            "0,0,leader\n2,0\n".into(),
            "1:5",
            "`leader` is not a number",
        ),
        ("NaN,0\n2,0\n".into(), "1:1", "`NaN` is not a number"),
        (
            "x,y\n#DIV/0!,0\n2,0\n".into(),
            "2:1",
            "`#DIV/0!` is not a number",
        ),
        ("0,0\n0,(1)\n".into(), "2:3", "`(1)` is not a number"),
        ("id,q,r\n1,0,0\nTotal,0,0\n".into(), "3:1", "holds totals"),
        (
            "id,q\n1,0\n2,1\n".into(),
            "1:1",
            "names q, but not the other",
        ),
        ("A title\nx,y\n".into(), "2:1", "no cell follows"),
        ("x,y,note\n0,0,\"open\n2,0,b\n".into(), "2:1", "not closed"),
        ("x,y\n\"0\"2,0\n".into(), "2:2", "is not a number"),
        (
            "x,y,chirality\n0,0,cw\n2,0,clockwize\n".into(),
            "3:5",
            "`clockwize` means nothing",
        ),
        ("[]".into(), "1:1", "no cell"),
        ("[(0, 0), (1, 0)".into(), "1:16", "ends too soon"),
        ("[(0, 0), (1, 0]]".into(), "1:15", "out of place"),
        ("[(0, 0), (1,, 0)]".into(), "1:13", "out of place"),
        ("[(0, 0, 0), (1, 0, -1)]".into(), "1:2", "has 3 values"),
        ("[(0, 0), 7]".into(), "1:10", "`7` is not a cell"),
        (
            "[{\"x\": 0, \"y\": 0}, {\"x\": 1}]".into(),
            "1:20",
            "does not name both",
        ),
        (
            "[{\"x\": 0, \"y\": 0}, {\"q\": 1, \"r\": 0}]".into(),
            "1:20",
            "not named as the first",
        ),
        ("x=0, y=0 x=1, y=0".into(), "1:12", "`x` is given twice"),
        (
            "{\"x\": [0, 1], \"y\": [0, null]}".into(),
            "1:24",
            "is not a number",
        ),
        (
            "{\"a\": [[0, 0]], \"b\": [[1, 0]]}".into(),
            "1:22",
            "more than one list",
        ),
        (
            "[{\"col\": 0, \"row\": 0}]".into(),
            "1:1",
            "more than one way",
        ),
        ("0,0\n1,O\n".into(), "2:3", "`O` is not a number"),
        ("0,0\n1.5,0\n".into(), "2:1", "not a whole number"),
        ("0;0\n1.000;0\n".into(), "2:1", "ambiguous"),
        ("5,0,0\n9,1,0\n".into(), "1:1", "ambiguous"),
        ("0,0\n2,0\n4,0\n6,0\n7,0\n".into(), "5:1", "x + y is odd"),
        ("9 9\n3\n0 0\n1 0\n".into(), "2:1", "the count is 3"),
        ("9 9 3 0 0 1 0 2 0".into(), "1:1", "lost its line breaks"),
        (block("1,2,3"), "2:1", "three-dimensional"),
        (particle("\"expansionDir\": 2"), "2:1", "is expanded"),
        (particle("\"compassDir\": 3"), "2:1", "compass code 3"),
    ] {
        let error = error(&text);
        let lines: Vec<_> = error.lines().collect();
        assert!(
            error.starts_with(&format!("file:{place}: ")) && error.contains(cause),
            "{error}"
        );
        assert!(
            lines.len() == 4 && text.contains(lines[1].trim()),
            "{error}"
        );
    }
}

#[test]
fn input_past_a_limit_is_refused() {
    let row =
        |count: usize, line: &dyn Fn(usize) -> String| (0..count).map(line).collect::<String>();
    assert_eq!(
        cells("table", row(250_000, &|q| format!("{q},0\n"))).len(),
        250_000
    );
    for text in [
        row(250_001, &|q| format!("{q},0\n")),
        format!(
            "(particles: [{}])",
            row(250_001, &|q| format!("(at: ({}, 0)),", 2 * q))
        ),
        format!("[{}]", row(250_001, &|q| format!("({q}, 0),"))),
        "1 1\n999999999999\n0 0\n".into(),
    ] {
        assert!(error(text).contains("250,000"));
    }
    for text in [
        format!("(particles: {}", "[".repeat(99)),
        format!("{{\"a\": {}", "[".repeat(99)),
        "<a>".repeat(99),
    ] {
        assert!(error(text).contains("nested more than 64 deep"));
    }
    let huge = tempfile::NamedTempFile::new().unwrap();
    huge.as_file().set_len((64 << 20) + 1).unwrap();
    assert!(
        Scene::open(huge.path())
            .unwrap_err()
            .to_string()
            .contains("64 MiB")
    );
}

/// Each edit is a place, a length to cut, and something to put there.
pub fn mutations() -> impl Strategy<Value = Vec<(prop::sample::Index, usize, Vec<u8>)>> {
    let words = [
        "",
        "-",
        "0",
        "99999999999999999999",
        "1e400",
        "(",
        ")",
        "[",
        "]",
        "\"",
        ",",
        "\n",
        "<",
        "é",
        "−",
        "r#",
        "/*",
    ];
    let patch = prop_oneof![4 => prop::sample::select(words.to_vec()).prop_map(Vec::from), 1 => any::<[u8; 1]>().prop_map(Vec::from)];
    prop::collection::vec(
        (
            any::<prop::sample::Index>(),
            prop::sample::select(vec![0, 1, 1, 3, 20, 9999]),
            patch,
        ),
        1..4,
    )
}

pub fn mutated(name: &str, edits: &[(prop::sample::Index, usize, Vec<u8>)]) -> Vec<u8> {
    let mut bytes = fs::read(fixture(name)).unwrap();
    for (place, length, patch) in edits {
        let start = place.index(bytes.len() + 1);
        bytes.splice(
            start..(start + length).min(bytes.len()),
            patch.iter().copied(),
        );
    }
    bytes
}

proptest! {
    #![proptest_config(fixed_cases(1500))]

    #[test]
    fn a_mutated_file_is_a_sound_scene_or_an_error(edits in mutations()) {
        for name in FILES {
            match Scene::from_bytes(name, &mutated(name, &edits)) {
                Ok(import) => prop_assert_eq!(Scene::from_bytes("again", import.scene.to_ron().as_bytes())?.scene, import.scene),
                Err(error) => prop_assert!(error.to_string().starts_with(name)),
            }
        }
    }

    #[test]
    fn a_saved_scene_opens_as_it_was(
        name in any::<String>(),
        description in "[\\x00-\\x20\"\\\\()/*#ré−\u{FEFF}\u{FFFD}]{0,12}",
        pieces in prop::collection::btree_map((-300_000..300_000, -300_000..300_000), 0..13_usize, 0..12),
    ) {
        let mut scene = Scene { name, description, ..Scene::default() };
        for ((q, r), kind) in pieces {
            let (at, compass) = (Cell::from_axial(q, r), Direction::ALL[kind % 6]);
            match [Chirality::CounterClockwise, Chirality::Clockwise].get(kind / 6) {
                Some(&chirality) => scene.particles.push(Particle { at, chirality, compass }),
                None => scene.obstacles.push(at),
            }
        }
        prop_assert_eq!(Scene::from_bytes("scene", scene.to_ron().as_bytes())?.scene, scene);
    }
}

#[test]
fn only_particles_and_their_cells_are_required() {
    assert_eq!(
        Scene::from_bytes("least", b"(particles: [(at: (2, 0))])")
            .unwrap()
            .scene,
        Scene::from_cells([cell(2, 0)])
    );
}
