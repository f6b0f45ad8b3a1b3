//! Protocol files, through the commands.

use serde_json::json;

use crate::program::Folder;

const MANUAL: &str = include_str!("../../docs/writing-a-protocol.md");

fn examples() -> Vec<&'static str> {
    let blocks = MANUAL.split("```rhai\n").skip(1);
    blocks
        .map(|block| block.split("```").next().unwrap())
        .collect()
}

/// It holds the manual's first protocol as `mine.rhai`.
fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("mine.rhai", examples()[0]);
    folder
}

#[test]
fn the_manuals_examples_do_what_it_says() {
    let folder = Folder::new();
    assert_eq!(examples().len(), 2);
    for example in examples() {
        folder.write("one.rhai", example);
        folder.run("verify --max-size 4 --protocol one.rhai", 0);
    }
    folder.write("one.rhai", examples()[1].replace(", \"sequential\"", ""));
    folder.run("verify --max-size 4 --protocol one.rhai", 1);
    let report = folder.json("replay counterexample.ron", 1);
    assert_eq!(report["particles"].as_array().unwrap().len(), 2);
    assert_eq!(report["checks"][0]["name"], "chosen-apart");
    let detail = report["checks"][0]["detail"].as_str().unwrap();
    assert!(detail.contains("so is its neighbour at port"), "{detail}");
}

#[test]
fn a_file_works_wherever_a_name_does() {
    let folder = folder();
    for line in [
        "trace triangle",
        "explore triangle",
        "export triangle --step end -o tree.svg",
        "sweep line --sizes 2,4",
    ] {
        folder.run(&format!("{line} --protocol mine.rhai"), 0);
    }
    let table = folder.json("compare triangle --protocol mine.rhai", 0);
    let row = table["protocols"].as_array().unwrap().last().unwrap();
    assert_eq!(
        (&row["protocol"], &row["leaders"]),
        (&json!("mine"), &json!(1))
    );
}

#[test]
fn a_saved_run_holds_the_source_and_the_seed() {
    let folder = folder();
    let report = folder.json(
        "run pair --protocol mine.rhai --seed-at 2,0 --save run.ron",
        0,
    );
    assert_eq!(report["leaders"], json!([[2, 0]]));
    assert_eq!(
        report["particles"][1]["state"],
        json!({ "role": "leader", "parent": null })
    );
    std::fs::remove_file(folder.path("mine.rhai")).unwrap();
    assert_eq!(folder.json("replay run.ron", 0), report);
}

#[test]
fn a_mistake_is_bad_input_on_loading_and_a_failed_check_in_a_run() {
    let folder = Folder::new();
    let run_with = |old, new, status| {
        folder.write("mine.rhai", examples()[0].replacen(old, new, 1));
        folder.run("run pair --protocol mine.rhai", status)
    };
    let error = run_with("invite(me);", "invite(me;", 2).err;
    assert!(error.contains("mine.rhai:11:"), "{error}");
    let report = run_with("me.role = ", "me.rol = ", 1).err;
    assert!(
        report.contains("on line 10") && report.contains("Did you mean `role`?"),
        "{report}"
    );
}

#[test]
fn printing_reaches_the_trace_and_never_standard_output() {
    let folder = Folder::new();
    folder.write(
        "mine.rhai",
        "fn wake(me) { print(`with ${me.ports.len()}`); }",
    );
    let outcome = folder.run("run pair --protocol mine.rhai", 0);
    assert!(!(outcome.out + &outcome.err).contains("with 1"));
    let trace = folder.run("trace pair --protocol mine.rhai", 0).out;
    assert!(trace.contains(r#""printed":["with 1"]"#), "{trace}");
}

#[test]
fn each_protocol_that_has_a_file_prints_one_that_runs() {
    let folder = Folder::new();
    let list = folder.json("protocols", 0);
    let mut files = 0;
    for entry in list["protocols"].as_array().unwrap() {
        let line = format!("protocols {}", entry["protocol"].as_str().unwrap());
        if entry["has_file"] == true {
            folder.write("copy.rhai", folder.run(&line, 0).out);
            folder.run("run triangle --chirality same --protocol copy.rhai", 0);
            files += 1;
        } else {
            assert!(folder.run(&line, 2).err.contains("has no file"));
        }
    }
    assert_eq!(files, 6);
}

#[test]
fn the_deepest_recursion_fits_the_stack_of_every_thread() {
    let folder = Folder::new();
    let sum = "+n".repeat(44);
    folder.write("deep.rhai", format!("const GOAL = \"one leader\"; const STATE = #{{ role: \"undecided\" }}; fn f(n) {{ f(n+1){sum} }} fn wake(me) {{ f(1); }}"));
    folder.run("run pair --protocol deep.rhai", 1);
    folder.run("verify --max-size 2 --protocol deep.rhai", 1);
    assert!(
        folder
            .json("compare pair --protocol deep.rhai", 1)
            .to_string()
            .contains("deep")
    );
}

#[test]
fn an_election_can_terminate_with_a_wrong_result() {
    let folder = Folder::new();
    let file = |role: &str| {
        format!(
            r#"const GOAL = "one leader"; const TERMINATES = true; const STATE = #{{ role: "undecided" }}; fn wake(me) {{ me.role = "{role}"; }}"#
        )
    };
    for (role, terminated) in [("leader", true), ("candidate", false)] {
        folder.write("hasty.rhai", file(role));
        let report = folder.json("compare pair --protocol hasty.rhai", 1);
        let row = report["protocols"].as_array().unwrap().last().unwrap();
        assert_eq!(row["terminated"], terminated, "{row}");
    }
}
