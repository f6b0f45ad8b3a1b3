//! Signals and limits: every command keeps what it has finished, and says what ended it.

use serde_json::{Value, json};

use crate::program::Folder;

/// Work that takes far longer than any test waits. `long.ron` is a row of 1,500.
const ENDLESS: [&str; 6] = [
    "run long.ron",
    "run thread --protocol compression --max-steps 999999999999 --save run.ron",
    "verify --max-size 20",
    "verify --max-size 20 --shard 2/999999999999",
    "explore sponge --memory 99999",
    "compare long.ron --chirality same",
];

fn folder() -> Folder {
    let folder = Folder::new();
    folder.run("generate line --count 1500 -o long.ron", 0);
    folder
}

fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn every_command_stops_at_max_seconds_and_names_that_limit() {
    let folder = folder();
    for line in ENDLESS {
        let outcome = folder.run(&format!("{line} --max-seconds 0.05 --json"), 1);
        let report = parse(&outcome.out);
        assert_eq!(
            [&report["complete"], &report["stopped_by"]],
            [&json!(false), &json!("time")],
            "{line}"
        );
        assert!(
            outcome.err.contains("--max-seconds 0.05") && outcome.err.contains("incomplete"),
            "{outcome:?}"
        );
        assert!(
            folder
                .run(&format!("{line} --max-seconds 0.05"), 1)
                .out
                .contains("incomplete"),
            "{line}"
        );
    }
    assert!(
        folder
            .run("sweep line --sizes 20000 --max-seconds 0.05", 1)
            .err
            .contains("--max-seconds 0.05")
    );
}

#[test]
fn work_that_ends_in_time_is_complete() {
    let folder = Folder::new();
    for line in [
        "run pair",
        "verify --max-size 2",
        "explore pair",
        "compare pair",
    ] {
        let report = folder.json(&format!("{line} --max-seconds 9999"), 0);
        assert_eq!(
            [&report["complete"], &report["stopped_by"]],
            [&json!(true), &json!(null)],
            "{line}"
        );
    }
    assert!(
        folder
            .run("run pair --max-seconds 0", 2)
            .err
            .contains("above 0")
    );
}

#[test]
fn a_step_limit_is_named_by_every_command_that_meets_it() {
    let folder = Folder::new();
    let cut = folder.json("run figure-1 --max-steps 30 --save cut.ron", 1);
    assert_eq!(
        [&cut["complete"], &cut["stopped_by"]],
        [&json!(false), &json!("steps")]
    );
    folder.run("run pair --protocol compression --save walk.ron", 0);
    for (line, status, steps) in [
        ("run figure-1 --max-steps 30", 1, "30"),
        ("replay cut.ron", 1, "30"),
        ("trace cut.ron", 0, "30"),
        ("export cut.ron --step end -o end.svg", 0, "30"),
        ("run pair --protocol compression", 0, "2,000"),
        ("trace pair --protocol compression", 0, "2,000"),
        ("trace pair --protocol compression --step 3000", 1, "2,000"),
        ("trace pair --protocol compression --from 3000", 2, "2,000"),
        ("replay walk.ron --step 3000", 2, "2,000"),
        (
            "export pair --protocol compression --step end -o end.svg",
            0,
            "2,000",
        ),
        (
            "export pair --protocol compression --step 3000 -o end.svg",
            2,
            "2,000",
        ),
        (
            "sweep line --sizes 20 --seeds 1 --protocol compression --bias 0.01",
            1,
            "12,000",
        ),
    ] {
        let said = folder.run(line, status).err;
        assert!(
            said.contains(&format!("limit of {steps} steps")),
            "{line}: {said}"
        );
    }
    for line in [
        "run pair",
        "replay cut.ron --step 30",
        "trace pair --protocol compression --step 2000",
    ] {
        assert_eq!(folder.run(line, 0).err, "", "{line}");
    }
}

#[test]
fn verify_names_its_size_and_shard_and_warns_if_it_ran_nothing() {
    let folder = Folder::new();
    let outcome = folder.run("verify --max-size 2 --shard 50/64 --json", 0);
    let tally = parse(&outcome.out);
    assert_eq!(
        [&tally["max_size"], &tally["shard"], &tally["runs"]],
        [&json!(2), &json!("50/64"), &json!(0)]
    );
    assert!(
        outcome.err.contains("warning") && outcome.err.contains("no run"),
        "{outcome:?}"
    );
    let [first, last] =
        [0, 2].map(|shard| folder.json(&format!("verify --max-size 2 --shard {shard}/2"), 0));
    assert!(first == last && last["shard"] == "2/2");
    let swarm = folder.json("verify --swarm 1", 0);
    assert_eq!(
        [&swarm["max_size"], &swarm["shard"], &swarm["swarm"]],
        [&json!(null), &json!(null), &json!(1)]
    );
}

#[cfg(target_os = "linux")]
mod signals {
    use std::{
        fs::{self, File},
        process::{Child, Command},
        thread::sleep,
        time::Duration,
    };

    use super::*;
    use crate::program::Outcome;

    /// Its one run fails at once, and to shrink that takes a hundred times as long.
    const SHRINKING: &str = "verify --swarm 1 --threads 1 --protocol compression --flaw five-neighbours \
         --save found.ron";

    fn start(folder: &Folder, line: &str) -> Child {
        let [out, err] = ["out", "err"].map(|name| File::create(folder.path(name)).unwrap());
        folder
            .command(line)
            .stdout(out)
            .stderr(err)
            .spawn()
            .unwrap()
    }

    fn wait_until(mut is_so: impl FnMut() -> bool) {
        while !is_so() {
            sleep(Duration::from_millis(5));
        }
    }

    /// Until it catches SIGTERM, and has since then used a fifth of a second of the processor.
    fn wait_for_work(child: &mut Child) {
        let id = child.id();
        let mut read = |name| {
            assert!(
                child.try_wait().unwrap().is_none(),
                "it has ended by itself"
            );
            fs::read_to_string(format!("/proc/{id}/{name}")).unwrap()
        };
        wait_until(|| {
            let status = read("status");
            let caught = status
                .lines()
                .find_map(|line| line.strip_prefix("SigCgt:"))
                .unwrap();
            u64::from_str_radix(caught.trim(), 16).unwrap() >> 14 & 1 == 1
        });
        let mut ticks = || {
            read("stat")
                .split(' ')
                .nth(13)
                .unwrap()
                .parse::<u32>()
                .unwrap()
        };
        let before = ticks();
        wait_until(|| ticks() >= before + 20);
    }

    fn signal(child: &Child, names: &str) {
        let script = format!("for name in {names}; do kill -$name {}; done", child.id());
        Command::new("sh").args(["-c", &script]).status().unwrap();
    }

    fn outcome(folder: &Folder, mut child: Child) -> Outcome {
        let status = child.wait().unwrap();
        let outcome = Outcome {
            out: folder.read("out"),
            err: folder.read("err"),
        };
        assert!(
            status.code() == Some(1) && outcome.err.contains("Interrupted"),
            "{status}: {}",
            outcome.err
        );
        outcome
    }

    /// Two signals of one name may be merged on their way, and two of different names cannot.
    fn interrupt(folder: &Folder, line: &str) -> Outcome {
        let mut child = start(folder, line);
        wait_for_work(&mut child);
        signal(&child, "INT TERM");
        outcome(folder, child)
    }

    #[test]
    fn a_repeated_signal_is_one_request_to_stop() {
        let folder = folder();
        for line in ENDLESS {
            let report = parse(&interrupt(&folder, &format!("{line} --json")).out);
            assert_eq!(
                [&report["complete"], &report["stopped_by"]],
                [&json!(false), &json!("interrupt")],
                "{line}"
            );
        }
    }

    #[test]
    fn an_interrupt_keeps_what_was_finished_and_marks_it() {
        let folder = Folder::new();
        for work in ["--max-size 20", "--swarm 99999999999"] {
            let tally = parse(&interrupt(&folder, &format!("verify {work} --json")).out);
            assert!(
                tally["complete"] == false
                    && tally["runs"].as_u64() > Some(0)
                    && tally["failures"] == 0,
                "{tally}"
            );
        }
        folder.run("sweep line --sizes 5 --seeds 1 -o table.csv", 0);
        let whole = folder.read("table.csv");
        interrupt(
            &folder,
            "sweep line --sizes 4,20000 --seeds 1 -o table.csv --plot plot.tex",
        );
        let rows = folder.read("table.csv");
        assert!(
            rows.lines().count() == 5
                && rows.lines().skip(1).all(|row| row.ends_with(",incomplete")),
            "{rows}"
        );
        assert!(
            folder.read("table.csv.bak") == whole && folder.read("plot.tex").contains("incomplete")
        );
    }

    #[test]
    fn an_interrupted_run_is_saved_as_far_as_it_came_and_costs_no_whole_one() {
        let folder = folder();
        folder.run("run pair --save run.ron", 0);
        let whole = folder.read("run.ron");
        let report = parse(&interrupt(&folder, "run long.ron --save run.ron --json").out);
        assert!(
            folder.read("run.ron").contains("incomplete") && folder.read("run.ron.bak") == whole
        );
        let again = folder.json("replay run.ron", 1);
        assert!(report["steps"].as_u64() > Some(0) && again.get("departure").is_none());
        assert_eq!(
            [&again["steps"], &again["digest"]],
            [&report["steps"], &report["digest"]]
        );
        assert_eq!(
            parse(&interrupt(&folder, "replay run.ron --step 999999999999 --json").out)["complete"],
            false
        );
        folder.run("run run.ron --max-steps 9 --save again.ron", 1);
        assert!(!folder.read("again.ron").contains("incomplete"));
        assert!(interrupt(&folder, "trace long.ron").out.ends_with("}\n"));
    }

    #[test]
    fn shrinking_says_so_and_an_interrupt_keeps_the_smallest_so_far() {
        let folder = Folder::new();
        let mut child = start(&folder, &format!("{SHRINKING} --json"));
        wait_until(|| {
            folder.read("err").contains("Shrunk to") || child.try_wait().unwrap().is_some()
        });
        signal(&child, "INT");
        let Outcome { out, err } = outcome(&folder, child);
        let (tally, smallest) = (
            parse(&out),
            err.rsplit("Shrunk to ")
                .next()
                .unwrap()
                .split(' ')
                .next()
                .unwrap(),
        );
        assert!(
            tally["complete"] == false && tally["counterexample"]["particles"] == parse(smallest),
            "{out}{err}"
        );
        assert!(
            folder
                .run("replay found.ron", 1)
                .err
                .contains(tally["counterexample"]["check"].as_str().unwrap())
        );
    }

    #[test]
    fn an_interrupted_comparison_names_the_protocol_that_was_running() {
        let Outcome { out, err } = interrupt(&folder(), "compare long.ron");
        assert!(
            [out, err]
                .iter()
                .all(|text| text.contains("common-direction was running"))
        );
    }

    #[test]
    fn a_signal_while_the_scene_is_read_gives_a_report_too() {
        let folder = folder();
        Command::new("mkfifo")
            .arg(folder.path("pipe.ron"))
            .status()
            .unwrap();
        for command in ["run", "explore", "compare"] {
            let child = start(&folder, &format!("{command} pipe.ron --json"));
            // This waits for the reader.
            let mut pipe = File::create(folder.path("pipe.ron")).unwrap();
            signal(&child, "INT");
            std::io::Write::write_all(&mut pipe, folder.read("long.ron").as_bytes()).unwrap();
            drop(pipe);
            assert_eq!(
                parse(&outcome(&folder, child).out)["complete"],
                false,
                "{command}"
            );
        }
    }

    #[test]
    fn a_later_signal_ends_a_program_that_cannot_stop() {
        let folder = Folder::new();
        // Nobody reads the pipe, so it waits to write.
        let mut child = folder
            .command("trace sponge")
            .stdout(std::process::Stdio::piped())
            .spawn()
            .unwrap();
        std::io::Read::read_exact(child.stdout.as_mut().unwrap(), &mut [0]).unwrap();
        let stat = format!("/proc/{}/stat", child.id());
        wait_until(|| fs::read_to_string(&stat).unwrap().split(' ').nth(2) == Some("S"));
        wait_until(|| {
            signal(&child, "TERM");
            sleep(Duration::from_millis(200));
            child.try_wait().unwrap().is_some()
        });
        assert_eq!(child.wait().unwrap().code(), None);
    }
}
