//! `run`, `replay`, `info`, `convert` and `generate`, as a script sees them.

use std::process::Stdio;

use serde_json::json;

use crate::program::Folder;

#[test]
fn the_report_on_a_pair_has_the_documented_fields() {
    let report = Folder::new().json("run pair --seed 7", 0);
    for (field, expected) in [
        ("protocol", json!("common-direction")),
        ("scheduler", json!("random")),
        ("seed", json!(7)),
        ("silent", json!(true)),
        ("leaders", json!([[0, 0]])),
        (
            "edges",
            json!([{"ends": [[0, 0], [2, 0]], "colour": "dark-blue"}]),
        ),
    ] {
        assert_eq!(report[field], expected, "{field}");
    }
    let east = json!({"at": [2, 0], "head": [2, 0], "tail": null, "chirality": "clockwise", "grey_label": "EEEDEE", "label": "EEEPEE"});
    assert_eq!(report["particles"][1], east);
    for counter in [
        "steps",
        "activations",
        "activation_units",
        "messages",
        "longest_queue",
    ] {
        assert!(report[counter].as_u64() > Some(0), "{counter}");
    }
}

#[test]
fn comparisons_say_when_they_ended_and_checks_what_they_test() {
    let report = Folder::new().json("run pair --scheduler round-robin", 0);
    assert_eq!(
        report["comparisons"],
        json!([{"west": [0, 0], "winner": "west", "merged": true, "step": 4, "round": 1}])
    );
    let paper = |name| {
        &report["checks"]
            .as_array()
            .unwrap()
            .iter()
            .find(|check| check["name"] == name)
            .unwrap()["paper"]
    };
    assert_eq!(
        [paper("one-leader"), paper("bounded-queues")],
        [&json!("Theorem 4"), &json!(null)]
    );
    let rounds = Folder::new().json("run row-of-four", 0)["comparisons"]
        .as_array()
        .unwrap()
        .clone();
    assert_eq!(
        rounds
            .iter()
            .map(|comparison| &comparison["round"])
            .collect::<Vec<_>>(),
        [1, 1, 1, 2]
    );
}

#[test]
fn a_limit_or_a_failed_check_exits_with_one_and_still_reports() {
    let folder = Folder::new();
    let cut = folder.json("run figure-1 --max-steps 3", 1);
    assert_eq!(
        (&cut["silent"], &cut["steps"], &cut["particles"][0]["label"]),
        (&json!(false), &json!(3), &json!(null))
    );
    let flawed = folder.json("run row-of-four --flaw stale-draws", 1);
    assert_eq!(
        (
            &flawed["silent"],
            flawed["leaders"].as_array().unwrap().len()
        ),
        (&json!(true), 2)
    );
}

#[test]
fn bad_input_exits_with_two_and_names_the_cause() {
    let folder = Folder::new();
    folder.write("empty.ron", "(particles: [])");
    folder.write("apart.ron", "(particles: [(at: (0, 0)), (at: (4, 0))])");
    folder.write("table.csv", "0,0\n1,0\n");
    for (line, cause) in [
        ("run empty.ron", "no particles"),
        ("run apart.ron", "2 separate parts"),
        ("explore apart.ron", "2 separate parts"),
        ("export apart.ron -o end.svg --step end", "2 separate parts"),
        ("run figure1", "Did you mean `figure-1`?"),
        ("run missing.ron", "missing.ron: cannot be read"),
        (
            "run pair --protocol erosion --flaw no-draw",
            "belongs to common-direction",
        ),
        ("run pair --scheduler starve --starve 8,0", "no particle"),
        ("run pair --scheduler fair", "invalid value"),
        ("replay empty.ron", "not a saved run"),
        ("convert table.csv table.csv", "would be lost"),
        ("convert pair pair.xml", "another program's"),
        ("convert empty.ron empty.csv", "no particle"),
        ("generate ring --count 5", "takes --radius"),
        ("generate blob --count 0", "from 1 to"),
        ("generate blob --count 250001", "from 1 to"),
        ("export pair -o pair.bmp", ".svg"),
        ("export pair -o pair.svg --step 999999", "no such step"),
        ("verify --shard 3/2", "I/N"),
    ] {
        let outcome = folder.run(line, 2);
        assert!(
            outcome.err.contains(cause) && outcome.out.is_empty(),
            "{line}: {outcome:?}"
        );
    }
    for name in ["empty.ron", "apart.ron"] {
        assert_eq!(folder.json(&format!("info {name}"), 0)["connected"], false);
        folder.run(&format!("convert {name} copy.ron"), 0);
    }
}

#[test]
fn no_command_writes_over_another_kind_of_file_or_ignores_a_flag() {
    let folder = Folder::new();
    folder.write("cells.csv", "0,0\n2,0\n");
    folder.run("convert pair scene.ron", 0);
    folder.run("run pair --save run.ron", 0);
    let contents = || ["cells.csv", "scene.ron", "run.ron"].map(|name| folder.read(name));
    let before = contents();
    for (line, cause) in [
        (
            "convert scene.ron cells.csv",
            "holds another program's scene",
        ),
        ("generate line -o run.ron", "holds a saved run"),
        ("run pair --save scene.ron", "holds a scene"),
        ("verify --save scene.ron", "holds a scene"),
        ("run pair --save -", "standard output"),
        ("convert pair pair.svg", "use `export`"),
        ("sweep line -o plot.svg", "use --plot"),
        ("export run.ron -o run.svg --seed 9", "has its own protocol"),
        ("rnu figure-1", "there is no command `rnu`"),
    ] {
        let error = folder.run(line, 2).err;
        assert!(error.contains(cause), "{line}: {error}");
    }
    assert_eq!(contents(), before);
}

#[test]
fn results_survive_a_failed_save_or_check() {
    let folder = Folder::new();
    if cfg!(target_os = "linux") {
        assert!(
            folder
                .run("sweep line --sizes 4 --seeds 1 -o /dev/full", 2)
                .out
                .contains("whole-run")
        );
        let found = folder.json("verify --max-size 4 --flaw stale-draws --save /dev/full", 1);
        assert_eq!(found["counterexample"]["run"], "counterexample.ron");
    }
    assert!(
        folder
            .run(
                "export row-of-four --flaw stale-draws --step end -o end.svg",
                1
            )
            .err
            .contains("one-leader")
    );
    assert!(folder.read("end.svg").contains("<svg"));
}

#[test]
fn info_counts_without_running() {
    let info = Folder::new().json("info figure-1", 0);
    let lengths = ["particles", "edges"].map(|list| info[list].as_array().unwrap().len());
    assert_eq!(
        (
            lengths,
            &info["connected"],
            &info["holes"],
            &info["grey_components"]
        ),
        ([25, 34], &json!(true), &json!(4), &json!(2))
    );
}

#[test]
fn a_saved_run_replays_to_the_same_report_at_any_step() {
    let (folder, run) = (
        Folder::new(),
        "run figure-1 --scheduler starve --seed 4 --chirality random",
    );
    let whole = folder.json(&format!("{run} --save run.ron"), 0);
    assert_eq!(
        (&folder.json(run, 0), &folder.json("replay run.ron", 0)),
        (&whole, &whole)
    );
    assert_eq!(
        folder.json("replay run.ron --step 777", 0),
        folder.json(&format!("{run} --max-steps 777"), 1)
    );
    assert!(folder.read("run.ron").len() < 8000);

    folder.write(
        "run.ron",
        folder.read("run.ron").replace("seed: 4", "seed: 5"),
    );
    assert!(
        folder
            .run("replay run.ron", 1)
            .err
            .contains("departs from its digests")
    );
    folder.run("export run.ron -o run.svg", 1);
    assert!(!folder.path("run.svg").exists());
}

#[test]
fn a_run_with_no_digests_is_run_afresh_and_not_vouched_for() {
    let folder = Folder::new();
    let whole = folder.run("run pair --save run.ron", 0).out;
    let saved = folder.read("run.ron");
    folder.write(
        "run.ron",
        saved
            .lines()
            .filter(|line| !line.ends_with("\"),"))
            .collect::<Vec<_>>()
            .join("\n"),
    );
    let replay = folder.run("replay run.ron", 1);
    assert!(
        replay.err.contains("nothing can be verified") && replay.out == whole,
        "{replay:?}"
    );
}

#[test]
fn convert_says_what_it_left_out_and_then_changes_nothing() {
    let folder = Folder::new();
    folder.write(
        "hook.txt",
        std::fs::read(crate::fixture("hook/gokmen.txt")).unwrap(),
    );
    assert!(
        folder
            .run("convert hook.txt once.ron", 0)
            .err
            .contains("Left out: the box size")
    );
    folder.run("convert once.ron twice.ron", 0);
    assert_eq!(folder.read("once.ron"), folder.read("twice.ron"));
}

#[test]
fn a_table_from_standard_input_is_read_in_the_layout_given() {
    let folder = Folder::new();
    for (layout, table, cells) in [
        ("axial", "0,0\n1,1\n", json!([[0, 0], [3, 1]])),
        ("paper", "q,r\n0,0\n1,1\n", json!([[0, 0], [1, 1]])),
        (
            "odd-r",
            "q,r\n0,0\n0,1\n0,-1\n",
            json!([[0, 0], [1, -1], [1, 1]]),
        ),
        ("even-r", "row,col\n0,0\n1,0\n", json!([[0, 0], [-1, -1]])),
        ("odd-r", "[{'row': 1, 'col': 2}]", json!([[5, -1]])),
    ] {
        let info = folder
            .feed(&format!("info - --layout {layout} --json"), table, 0)
            .out;
        let info: serde_json::Value = serde_json::from_str(&info).unwrap();
        let read: Vec<_> = info["particles"]
            .as_array()
            .unwrap()
            .iter()
            .map(|particle| &particle["at"])
            .collect();
        assert_eq!(json!(read), cells, "{layout}");
    }
    assert!(
        folder
            .feed("run - --layout paper", "0,0\n1,0\n", 2)
            .err
            .contains("standard input:2:1")
    );
    assert!(
        folder
            .feed("info - --layout axial", "(particles: [])", 2)
            .err
            .contains("a layout of its own")
    );
    assert!(
        folder
            .run("info pair --layout axial", 2)
            .err
            .contains("a layout of its own")
    );
    folder.run("run pair --save run.ron", 0);
    assert_eq!(
        folder.feed("replay -", &folder.read("run.ron"), 0).out,
        folder.run("run pair", 0).out
    );
}

#[test]
fn no_name_reaches_the_terminal_as_an_escape() {
    let folder = Folder::new();
    folder.run("run pair --save run.ron", 0);
    folder.write(
        "run.ron",
        folder
            .read("run.ron")
            .replace("Original", r"\u{1b}[2J")
            .replace("A pair", r"\u{9b}2J"),
    );
    folder.write("\u{1b}[2J.csv", "0,0\n");
    for (line, status) in [
        ("replay run.ron --branch other", 2),
        ("info run.ron --json", 0),
        ("info \u{1b}[2J.csv", 0),
        ("info \u{1b}[2J.ron", 2),
        ("run pair --seed \u{9b}2J", 2),
    ] {
        let outcome = folder.run(line, status);
        let said = outcome.out + &outcome.err;
        assert!(
            said.contains("2J") && !said.contains(['\u{1b}', '\u{9b}']),
            "{said:?}"
        );
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::new();
    let mut command = folder.command("generate line --count 100000");
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{output:?}"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_that_keeps_the_old_file() {
    let folder = Folder::new();
    let full = std::fs::OpenOptions::new()
        .write(true)
        .open("/dev/full")
        .unwrap();
    let output = folder.command("run pair").stdout(full).output().unwrap();
    assert!(
        output.status.code() == Some(2)
            && String::from_utf8_lossy(&output.stderr).contains("No space left")
    );

    // A limit on file size makes the write fail part-way, as a full disk does.
    folder.write("kept.ron", "old");
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" generate line --count 5000 -o \"$1\"";
    let mut shell = std::process::Command::new("sh");
    let output = shell
        .args(["-c", script, env!("CARGO_BIN_EXE_amoebot-lab")])
        .arg(folder.path("kept.ron"))
        .output()
        .unwrap();
    assert!(
        output.status.code() == Some(2)
            && String::from_utf8_lossy(&output.stderr).contains("cannot be saved")
    );
    assert_eq!(
        (
            folder.read("kept.ron").as_str(),
            folder.path("").read_dir().unwrap().count()
        ),
        ("old", 1)
    );
}

#[cfg(all(target_os = "linux", feature = "gui"))]
#[test]
fn with_no_display_the_window_gives_advice() {
    let advice = Folder::new().run("", 2).err;
    assert!(
        advice.contains("there is no display") && !advice.contains("panicked"),
        "{advice}"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn only_the_branch_that_is_followed_is_built() {
    let folder = Folder::new();
    folder.run("generate line --count 20000 -o line.ron", 0);
    // Each holds another particle from the start, so no two begin alike.
    let branch =
        |x| format!("(name: \"{x}\", interventions: [(0, Hold([({x}, 0)]))], digests: []),");
    let branches: String = (0..200).step_by(2).map(branch).collect();
    let head = "version: 1, protocol: \"common-direction\", schedule: ()";
    folder.write(
        "run.ron",
        format!(
            "({head}, branches: [{branches}], scene: {})",
            folder.read("line.ron")
        ),
    );
    let script = "ulimit -v 1000000; exec \"$0\" replay \"$1\" --step 1 --branch 198";
    let mut shell = std::process::Command::new("sh");
    shell
        .args(["-c", script, env!("CARGO_BIN_EXE_amoebot-lab")])
        .arg(folder.path("run.ron"));
    let output = shell.output().unwrap();
    assert!(output.status.success(), "{output:?}");
}
