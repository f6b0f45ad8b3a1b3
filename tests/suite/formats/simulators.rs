//! The rarer forms of other simulators' files.

use super::{cells, error, notes};

#[test]
fn a_visiblesim_world_may_have_two_numbers_or_lines_of_blocks() {
    let world = |size: &str, blocks: &str| {
        format!("<world gridSize='{size}'><blockList>{blocks}</blockList></world>")
    };
    for (size, blocks) in [
        (
            "4,4",
            "<block position='1,0'/><block position='2,0'/><block position='0,1'/>",
        ),
        (
            "4,4",
            "<blocksLine values='011'/><blocksLine line='1' values='1'/>",
        ),
        (
            "4,1,4",
            "<blocksLine plane='0' values='011'/><blocksLine plane='1' line='0' values='10'/>",
        ),
        (
            "4,1,4",
            "<block position='1,0,0'/><blocksLine values='001'/><blocksLine plane='1' values='1'/>",
        ),
        (
            "4,4,1",
            "<blocksLine line='0' values='011'/><blocksLine line='1' values='1'/>",
        ),
    ] {
        assert_eq!(
            cells("world", world(size, blocks)),
            [(2, 0), (4, 0), (1, 1)],
            "{blocks}"
        );
    }
    // Even rows are not shifted, and a line with no plane stays in that of the line before.
    assert_eq!(
        cells("world", world("4,4", "<block position='1,2'/>")),
        [(2, 2)]
    );
    assert_eq!(
        cells(
            "world",
            world(
                "4,1,4",
                "<blocksLine plane='2' values='0'/><blocksLine values='01'/>"
            )
        ),
        [(2, 2)]
    );
    assert!(notes(&world("4,4", "<block position='1,2'/>")).contains("square grid"));
    for (size, blocks, cause) in [
        (
            "4,1,4",
            "<blocksLine line='1' values='1'/>",
            "off the plane",
        ),
        ("4,1,4", "<blocksLine values='1x'/>", "neither 0 nor 1"),
        ("4,1,4", "<blocksLine/>", "has no values"),
        ("4,4,1", "<block position='1,2'/>", "three numbers"),
        ("4,1,4", "<blockBox/>", "not supported"),
    ] {
        assert!(error(world(size, blocks)).contains(cause), "{blocks}");
    }
}

#[test]
fn a_shape_of_amoebotsim_is_read_from_its_nodes() {
    let shape = r#""shape": {"nodes": [{"x": 0, "y": 0}, {"x": 1, "y": 0}], "edges": [{"u": 0, "v": 1}], "faces": []}"#;
    for text in [
        format!("{{{shape}}}"),
        format!(r#"{{{shape}, "constituents": [], "dependencyTree": [{{"arms": [1]}}]}}"#),
    ] {
        assert_eq!(cells("shape.json", &text), [(0, 0), (2, 0)]);
        assert!(notes(&text).contains("`edges`, `faces`"));
    }
}

#[test]
fn whole_numbers_in_json_may_have_a_point_or_quotes() {
    let setup = |x: &str| {
        format!(r#"{{"particles": [{{"tailPos": {{"x": {x}, "y": 0}}, "expansionDir": -1.0}}]}}"#)
    };
    for x in ["1.0", "\"1\""] {
        assert_eq!(cells("setup", setup(x)), [(2, 0)]);
    }
    for (x, cause) in [
        ("1.5", "`1.5` is not a whole number"),
        ("null", "`null` is not a number"),
        ("NaN", "not valid JSON"),
    ] {
        assert!(error(setup(x)).contains(cause), "{}", error(setup(x)));
    }
    assert_eq!(
        cells(
            "own",
            r#"{"format": "amoebot-lab scene", "version": "1", "particles": [[2, 0]]}"#
        ),
        [(2, 0)]
    );
}
