//! A command that is given a saved run uses all of it, or says what it has left out.

use serde_json::{Value, json};

use crate::program::Folder;

/// `flawed.ron` fails `one-leader`.
fn folder() -> Folder {
    let folder = Folder::new();
    folder.run(
        "verify --max-size 4 --flaw stale-draws --save flawed.ron",
        1,
    );
    folder
}

/// `changed.ron` is random with seed 3 at first, and round-robin with seed 8 from step 5.
fn write_changed(folder: &Folder, step: u64) {
    let change = "(5, Reschedule(scheduler: \"round-robin\", seed: 8))";
    let branches =
        format!("branches: [(name: \"Original\", interventions: [{change}], digests: [])]");
    let head =
        format!("version: 1, protocol: \"common-direction\", schedule: (seed: 3), step: {step}");
    folder.write(
        "changed.ron",
        format!(
            "({head}, {branches}, scene: {})",
            folder.run("convert triangle -", 0).out
        ),
    );
}

fn failed(report: &Value) -> Vec<&str> {
    let checks = report["checks"].as_array().unwrap().iter();
    checks
        .filter(|check| !check["failed_at"].is_null())
        .map(|check| check["name"].as_str().unwrap())
        .collect()
}

#[test]
fn run_explore_and_compare_keep_a_saved_flaw() {
    let folder = folder();
    let report = folder.json("run flawed.ron", 1);
    assert!(
        report == folder.json("replay flawed.ron", 1) && failed(&report).contains(&"one-leader")
    );
    assert_eq!(
        folder.json("explore flawed.ron", 1)["counterexample"]["check"],
        "one-leader"
    );
    let row = &folder.json("compare flawed.ron", 1)["protocols"][0];
    assert!(
        row["flaw"] == "stale-draws" && row["failure"].is_string(),
        "{row}"
    );
    assert!(
        folder
            .run("compare flawed.ron", 1)
            .out
            .contains("common-direction has the flaw stale-draws")
    );
}

#[test]
fn a_flag_overrides_a_saved_run_with_a_note_even_at_its_default() {
    let folder = folder();
    for command in ["run", "explore"] {
        let said = folder
            .run(
                &format!("{command} flawed.ron --protocol common-direction"),
                0,
            )
            .err;
        assert!(said.contains("the flaw stale-draws is left out"), "{said}");
    }
    let outcome = folder.run("run flawed.ron --scheduler random --json", 1);
    assert!(
        outcome
            .err
            .contains("the scheduler is random, not synchronous")
            && outcome.out.contains("stale-draws")
    );
    folder.run(
        "run pair --protocol compression --bias 2 --scheduler starve --max-wait 9 --seed \
         4 --save walk.ron",
        0,
    );
    let choices = |flags: &str| {
        let report = folder.json(&format!("run walk.ron --max-steps 0 {flags}"), 0);
        json!(["bias", "flaw", "scheduler", "max_wait", "seed"].map(|field| &report[field]))
    };
    assert_eq!(choices(""), json!([2.0, null, "starve", 9, 4]));
    assert_eq!(
        choices("--seed 0 --flaw heads-count"),
        json!([2.0, "heads-count", "starve", 9, 0])
    );
    assert_eq!(
        choices("--bias 4 --scheduler random"),
        json!([4.0, null, "random", null, 4])
    );
    assert!(
        folder
            .run("compare walk.ron", 0)
            .err
            .contains("no election: compression, λ = 2")
    );
}

#[test]
fn trace_and_export_refuse_a_flag_that_differs_even_at_its_default() {
    let folder = Folder::new();
    folder.run(
        "run pair --protocol erosion --scheduler synchronous --seed 4 --save run.ron",
        0,
    );
    for command in ["trace run.ron", "export run.ron -o run.svg"] {
        for flag in [
            "--seed 0",
            "--protocol common-direction",
            "--scheduler random",
            "--chirality same",
        ] {
            assert!(
                folder
                    .run(&format!("{command} {flag}"), 2)
                    .err
                    .contains("has its own"),
                "{command} {flag}"
            );
        }
        folder.run(
            &format!("{command} --seed 4 --protocol erosion --chirality scene"),
            0,
        );
    }
    write_changed(&folder, 9);
    folder.run("trace changed.ron --scheduler random", 2);
}

#[test]
fn run_takes_the_steps_and_the_coins_that_a_search_chose_and_goes_as_far() {
    let folder = Folder::new();
    let found = folder.json(
        "explore triangle --protocol compression --flaw heads-count --save bad.ron",
        1,
    );
    let report = folder.json(
        &format!(
            "run bad.ron --max-steps {}",
            found["counterexample"]["step"]
        ),
        1,
    );
    assert_eq!(report, folder.json("replay bad.ron", 1));
    assert!(
        folder
            .run("run bad.ron --seed 1 --max-steps 0", 0)
            .err
            .contains("interventions")
    );
    folder.run(
        "run pair --protocol compression --max-steps 2500 --save long.ron",
        0,
    );
    assert_eq!(folder.json("run long.ron", 0)["steps"], 2500);
}

#[test]
fn the_scheduler_is_the_one_in_force_at_the_saved_step() {
    let folder = Folder::new();
    let schedule = |line| {
        let report = folder.json(line, 0);
        json!([report["scheduler"], report["seed"]])
    };
    write_changed(&folder, 4);
    assert_eq!(schedule("compare changed.ron"), json!(["random", 3]));
    write_changed(&folder, 5);
    for line in [
        "compare changed.ron",
        "run changed.ron",
        "run changed.ron --protocol erosion",
    ] {
        assert_eq!(schedule(line), json!(["round-robin", 8]), "{line}");
    }
    assert_eq!(
        schedule("run changed.ron --scheduler random"),
        json!(["random", 8])
    );
    assert!(
        folder
            .run("compare changed.ron", 0)
            .err
            .contains("Left out: its 1 intervention.")
    );
}

#[test]
fn notes_and_errors_do_not_repeat_a_link() {
    let (folder, link) = (
        Folder::new(),
        std::fs::read_to_string(crate::fixture("link-1.txt")).unwrap(),
    );
    for (line, status) in [
        ("info LINK", 0),
        ("trace LINK --seed 987", 2),
        ("replay LINK --branch none", 2),
    ] {
        let said = folder.run(&line.replace("LINK", link.trim()), status).err;
        assert!(
            said.contains("the link: ") && !said.contains("#amoebot"),
            "{line}: {said}"
        );
    }
}
