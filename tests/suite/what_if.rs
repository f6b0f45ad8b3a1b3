//! Faults, conditions and differences, on the command line.

use serde_json::{Value, json};

use crate::program::Folder;

fn json_of(folder: &Folder, line: &str, condition: &str, status: i32) -> (Value, String) {
    let output = folder
        .command(line)
        .args(["--until", condition])
        .output()
        .unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "{line}\n{err}");
    let last = out
        .lines()
        .last()
        .and_then(|line| serde_json::from_str(line).ok());
    (
        serde_json::from_str(&out).ok().or(last).unwrap_or_default(),
        err,
    )
}

/// A run of the synchronous election on four in a row, with one intervention.
fn write_run(folder: &Folder, name: &str, intervention: &str) {
    let head = r#"version: 3, protocol: "common-direction", schedule: (scheduler: "synchronous")"#;
    let branch = format!(r#"(name: "Original", interventions: [{intervention}], digests: [])"#);
    let scene = folder.run("convert row-of-four -", 0).out;
    folder.write(
        name,
        format!("({head}, branches: [{branch}], scene: {scene})"),
    );
}

#[test]
fn a_lost_message_stalls_the_election_outside_the_model() {
    let folder = Folder::new();
    write_run(&folder, "lost.ron", "(1, Lose((2, 0), 3))");
    let report = folder.json("run lost.ron --save again.ron", 1);
    assert_eq!(
        (&report["outside_model"], &report["silent"]),
        (&json!(true), &json!(true))
    );
    assert_eq!(folder.json("replay again.ron", 1), report);
    assert!(
        folder
            .run("replay again.ron", 1)
            .err
            .contains("silent early")
    );
    assert_eq!(folder.json("run row-of-four", 0)["outside_model"], false);
}

#[test]
fn an_intervention_that_does_not_fit_is_bad_input() {
    let folder = Folder::new();
    for (intervention, expected) in [
        (
            "(0, Lose((2, 0), 3))",
            "at step 0, no message waits at port 3 of (2, 0)",
        ),
        ("(1, Lose((2, 0), 6))", "ports go from 0 to 5"),
        ("(1, Crash([(40, 0)]))", "where there is no particle"),
        (r#"(1, Set((2, 0), "parent", "up"))"#, "Use one of: port 0"),
    ] {
        write_run(&folder, "bad.ron", intervention);
        for command in ["run", "replay", "trace"] {
            let error = folder.run(&format!("{command} bad.ron"), 2).err;
            assert!(error.contains(expected), "{error}");
        }
    }
}

#[test]
fn run_replay_and_trace_stop_at_the_same_step() {
    let (folder, condition) = (Folder::new(), r#"role == "leader" && x > 8"#);
    folder.run("run figure-1 --save whole.ron", 0);
    let (report, words) = json_of(&folder, "run figure-1 --json", condition, 0);
    let step = report["steps"].as_u64().unwrap();
    assert!(
        report["stopped_by"] == "until"
            && report["until"]["step"] == step
            && words.contains("holds of")
    );
    let leads_in_the_east = |step: u64| {
        let report = folder.json(&format!("replay whole.ron --step {step}"), 0);
        report["leaders"]
            .as_array()
            .unwrap()
            .iter()
            .any(|cell| cell[0].as_i64() > Some(8))
    };
    assert!(leads_in_the_east(step) && !leads_in_the_east(step - 1));
    assert_eq!(
        json_of(&folder, "replay whole.ron --json", condition, 0).0,
        report
    );
    assert_eq!(
        json_of(&folder, "trace whole.ron --from 9", condition, 0).0["step"],
        step
    );
    assert_eq!(
        json_of(&folder, "run figure-1 --json", "step == 0", 0).0["steps"],
        0
    );

    let (never, words) = json_of(&folder, "run figure-1 --json", "waiting > 99", 0);
    assert!(never["silent"] == true && words.contains("held of no particle"));
    assert!(
        json_of(&folder, "run figure-1", "wating > 2", 2)
            .1
            .contains("Did you mean `waiting`?")
    );
    assert!(
        json_of(&folder, "run figure-1", "step > 5 && y / 0 == 1", 2)
            .1
            .contains("at step 6")
    );
}

#[test]
fn diff_names_the_first_decision_that_differs() {
    let folder = Folder::new();
    folder.run("run row-of-four --save one.ron", 0);
    folder.run("run row-of-four --seed 7 --save timed.ron", 0);
    folder.run("run row-of-four --flaw stale-draws --save flawed.ron", 1);
    folder.run("run pair --save pair.ron", 0);
    write_run(&folder, "lost.ron", "(1, Lose((2, 0), 3))");

    assert_eq!(
        folder.json("diff one.ron timed.ron", 0)["difference"],
        Value::Null
    );
    let difference = &folder.json("diff one.ron flawed.ron", 0)["difference"];
    assert!(difference["at"].is_array() && difference["steps"].as_array().unwrap().len() == 2);
    assert!(
        difference["what"]
            .as_str()
            .unwrap()
            .contains("in the second run")
    );
    assert!(
        folder
            .run("diff lost.ron", 0)
            .out
            .contains("in the sound run, but never does here")
    );
    assert!(
        folder
            .run("diff one.ron pair.ron", 2)
            .err
            .contains("different shapes")
    );
    assert!(
        folder
            .run("diff one.ron", 2)
            .err
            .contains("Name a second run")
    );
}

#[test]
fn a_counterexample_is_shortened_and_a_smaller_scene_is_offered() {
    let folder = Folder::new();
    let line = "explore figure-1 --flaw no-draw --save short.ron --save-smaller small.ron";
    let found = &folder.json(line, 1)["counterexample"];
    println!("{found}");
    assert!(
        found["found_at_step"] == 9486 && found["step"].as_u64() < Some(1000),
        "{found}"
    );
    assert!(found["particles"] == 25 && found["smaller"]["particles"].as_u64() < Some(8));
    for (file, step) in [
        ("short.ron", &found["step"]),
        ("small.ron", &found["smaller"]["step"]),
    ] {
        let report = folder.json(&format!("replay {file}"), 1);
        let is_it = |check: &Value| check["name"] == found["check"] && check["failed_at"] == *step;
        assert!(
            report["checks"].as_array().unwrap().iter().any(is_it),
            "{file}"
        );
    }
}
