//! `verify`, `explore` and `sweep`.

use std::ops::ControlFlow;

use amoebot_lab::{
    grid::Chirality,
    history::{DEFAULT_BUDGET, Timeline},
    scene::Scene,
    study::for_each_shape,
};
use serde_json::json;

use crate::program::Folder;

#[test]
fn the_shapes_of_each_size_are_as_many_as_oeis_a001207_says() {
    let counts = [1, 2, 3, 4, 5, 6, 7, 8, 9].map(|size| {
        let mut count = 0;
        for_each_shape(size, |_| {
            count += 1;
            ControlFlow::Continue(())
        });
        count
    });
    assert_eq!(counts, [1, 3, 11, 44, 186, 814, 3652, 16_689, 77_359]);
}

#[test]
fn a_swarm_reaches_every_rare_case() {
    let tally = Folder::new().json("verify --swarm 600", 0);
    let rare = tally["rare_cases"].as_object().unwrap();
    assert!(
        rare.len() == 8 && rare.values().all(|runs| runs.as_u64() > Some(0)),
        "{tally}"
    );
    assert_eq!(
        (&tally["runs"], &tally["failures"]),
        (&json!(600), &json!(0))
    );
}

#[test]
fn neither_threads_nor_shards_change_the_result() {
    let folder = Folder::new();
    for work in ["--max-size 4", "--swarm 40"] {
        let verify = |flags: &str| {
            let output = folder
                .command(&format!(
                    "verify {work} --flaw stale-draws --json --save found.ron {flags}"
                ))
                .output();
            serde_json::from_slice::<serde_json::Value>(&output.unwrap().stdout).unwrap()
        };
        let (whole, shards) = (
            verify("--threads 1"),
            [1, 2, 3].map(|shard| verify(&format!("--shard {shard}/3"))),
        );
        assert_eq!(verify("--threads 3"), whole);
        for count in ["/shapes", "/runs", "/failures", "/rare_cases/two-heads"] {
            let sum: u64 = shards
                .iter()
                .map(|shard| shard.pointer(count).unwrap().as_u64().unwrap())
                .sum();
            assert_eq!(whole.pointer(count).unwrap(), sum, "{work} {count}");
        }
    }
}

#[test]
fn each_flaw_is_caught_shrunk_and_saved_at_its_failure() {
    let folder = Folder::new();
    for (flaw, particles) in [("stale-draws", 4), ("no-draw", 4), ("assume-chirality", 2)] {
        for work in ["--max-size 4", "--swarm 60"] {
            let found = &folder.json(&format!("verify {work} --flaw {flaw} --save found.ron"), 1)["counterexample"];
            let timeline = Timeline::open(folder.path("found.ron"), DEFAULT_BUDGET).unwrap();
            let (run, failure) = (timeline.execution(), &timeline.execution().failures()[0]);
            assert_eq!(
                (run.setup().scene.particles.len(), run.counters().steps),
                (particles, failure.step),
                "{flaw} {work}"
            );
            assert_eq!(found["check"], failure.check);
        }
    }
}

#[test]
fn a_flawed_run_ends_under_every_scheduler() {
    let folder = Folder::new();
    for flaw in ["stale-draws", "no-draw", "assume-chirality"] {
        for scheduler in amoebot_lab::engine::SchedulerKind::ALL {
            let output = folder
                .command(&format!(
                    "run figure-6 --flaw {flaw} --scheduler {}",
                    scheduler.name()
                ))
                .output()
                .unwrap();
            assert!(
                matches!(output.status.code(), Some(0 | 1)),
                "{flaw} {scheduler:?}: {output:?}"
            );
        }
    }
}

#[test]
fn every_schedule_of_every_shape_of_up_to_three_cells_elects_one_leader() {
    let (folder, mut scenes) = (Folder::new(), 0);
    for size in 1..=3 {
        for_each_shape(size, |cells| {
            for assignment in 0..1 << size {
                let mut scene = Scene::from_cells(cells.iter().copied());
                let clockwise = scene
                    .particles
                    .iter_mut()
                    .enumerate()
                    .filter(|(place, _)| assignment >> place & 1 == 1);
                clockwise.for_each(|(_, particle)| particle.chirality = Chirality::Clockwise);
                folder.write("scene.ron", scene.to_ron());
                assert_eq!(folder.json("explore scene.ron", 0)["complete"], true);
                scenes += 1;
            }
            ControlFlow::Continue(())
        });
    }
    assert_eq!(scenes, 2 + 3 * 4 + 11 * 8);
}

#[test]
fn explore_lists_winners_finds_a_flaw_and_admits_its_limit() {
    let folder = Folder::new();
    assert_eq!(
        folder.json("explore row-of-four", 0)["winners"],
        json!([[4, 0]])
    );
    assert_eq!(
        folder.json("explore row-of-four --flaw stale-draws", 1)["counterexample"]["check"],
        "one-leader"
    );
    assert_eq!(
        folder.json("replay counterexample.ron", 1)["leaders"]
            .as_array()
            .unwrap()
            .len(),
        2
    );
    assert!(
        folder
            .run("explore figure-2a --memory 1", 1)
            .out
            .contains("incomplete")
    );
}

#[test]
fn a_sweeps_phases_add_up_and_its_plot_gives_the_exponent() {
    let folder = Folder::new();
    let outcome = folder.run(
        "sweep figure-6 --sizes 7,13,25 --seeds 2 --plot plot.svg",
        0,
    );
    let messages: Vec<u64> = outcome
        .out
        .lines()
        .skip(1)
        .map(|row| row.rsplit(',').next().unwrap().parse().unwrap())
        .collect();
    assert!(
        messages.len() == 3 * 2 * 4
            && messages
                .chunks(4)
                .all(|run| run[0] + run[1] + run[2] == run[3])
    );
    let exponent = outcome
        .err
        .split("competition: activation units n^")
        .nth(1)
        .unwrap()
        .split(' ')
        .next()
        .unwrap();
    assert!(
        outcome.err.contains("the paper's bound: n^3")
            && folder.read("plot.svg").contains(exponent)
    );
}

#[test]
fn explore_stops_at_each_bound_and_says_which() {
    let folder = Folder::new();
    assert_eq!(
        folder.json("explore row-of-four --max-states 454", 0)["stopped_by"],
        json!(null)
    );
    let cut = folder.json("explore row-of-four --max-states 453", 1);
    assert_eq!(
        (&cut["states"], &cut["stopped_by"], &cut["complete"]),
        (&json!(453), &json!("states"), &json!(false))
    );
    assert_eq!(
        folder.json("explore sponge --max-seconds 0.01 --memory 99999", 1)["stopped_by"],
        "time"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn explore_stops_when_the_system_has_no_more_memory() {
    let script = "ulimit -v 1200000; exec \"$0\" explore sponge --memory 4294967295";
    let output = std::process::Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_amoebot-lab")])
        .output()
        .unwrap();
    assert!(
        output.status.code() == Some(1)
            && String::from_utf8_lossy(&output.stdout).contains("no more memory"),
        "{output:?}"
    );
}

#[test]
fn a_sweep_refuses_a_size_at_once_and_never_trades_a_table_for_nothing() {
    let folder = Folder::new();
    assert!(
        folder
            .run("sweep line --sizes 200000,300000", 2)
            .err
            .contains("from 1 to")
    );
    folder.run("sweep ring --sizes 6 --seeds 1 -o table.csv", 0);
    let table = folder.read("table.csv");
    assert!(
        folder
            .run("sweep ring --sizes 6 --protocol erosion -o table.csv", 1)
            .err
            .contains("no file was written")
    );
    assert_eq!(folder.read("table.csv"), table);
}
