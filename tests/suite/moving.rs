//! The protocols of the model with movement, through the real program.

use std::collections::BTreeSet;

use amoebot_lab::{grid::Cell, history::Timeline, observe::Algorithm, scene::Scene, study};
use serde_json::{Value, json};

use crate::{cell, program::Folder};

#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../examples/roller.rs"]
mod roller;

fn cell_of(value: &Value) -> Cell {
    serde_json::from_value(value.clone()).unwrap()
}

fn heads(report: &Value) -> BTreeSet<Cell> {
    report["particles"]
        .as_array()
        .unwrap()
        .iter()
        .map(|particle| cell_of(&particle["head"]))
        .collect()
}

#[test]
fn every_protocol_holds_on_small_shapes_and_a_swarm() {
    let folder = Folder::new();
    for name in &Algorithm::ALL_NAMES[Algorithm::NAMES.len()..] {
        let size = if *name == "compression" { 3 } else { 5 };
        for population in [format!("--max-size {size}"), "--swarm 25".into()] {
            let tally = folder.json(&format!("verify --protocol {name} {population}"), 0);
            assert!(
                tally["runs"].as_u64() >= Some(25) && tally["failures"] == 0,
                "{name}: {tally}"
            );
        }
    }
}

#[test]
fn each_flaw_and_each_broken_assumption_fails_the_check_that_is_meant_for_it() {
    let folder = Folder::new();
    for (run, check) in [
        (
            "pair --protocol sequential-erosion --flaw simultaneous --scheduler synchronous",
            "candidates-connected",
        ),
        ("ring --protocol sequential-erosion", "one-leader"),
        (
            "spiral --chirality same --protocol randomised --flaw no-halving",
            "alone-is-true",
        ),
        (
            "lake --protocol moving-erosion --flaw wide-arcs",
            "rim-held",
        ),
        (
            "lake --protocol moving-erosion --flaw holes-outside",
            "flags-true",
        ),
        (
            "fork --protocol form-line --flaw no-towing",
            "stay-connected",
        ),
        (
            "fork --protocol form-line --flaw no-towing",
            "pointers-hold",
        ),
        (
            "doughnut --chirality same --protocol form-hexagon",
            "all-retired",
        ),
        (
            "thread --protocol compression --flaw heads-count",
            "tails-connected",
        ),
        (
            "hexagon --protocol compression --bias 1 --flaw five-neighbours",
            "no-new-hole",
        ),
        (
            "thread --protocol compression --flaw simultaneous --scheduler synchronous",
            "stay-connected",
        ),
    ] {
        let limit = if run.contains("synchronous") {
            300
        } else {
            30_000
        };
        let report = folder.json(&format!("run {run} --max-steps {limit}"), 1);
        let failed = |one: &Value| one["name"] == check && !one["failed_at"].is_null();
        assert!(
            report["checks"].as_array().unwrap().iter().any(failed),
            "{run}: {}",
            report["checks"]
        );
    }
}

#[test]
fn the_shapes_are_exact_and_grow_from_the_leader() {
    let folder = Folder::new();
    let formed = |line: &str| {
        let report = folder.json(line, 0);
        assert!(
            report["moves"].as_u64() > Some(0) && report["leaders"].as_array().unwrap().len() == 1
        );
        (heads(&report), cell_of(&report["leaders"][0]))
    };
    let (hexagon, seed) = formed("run fish-hook --protocol form-hexagon --scheduler synchronous");
    assert!(hexagon.len() == 37 && hexagon.iter().all(|cell| cell.distance_to(seed) <= 3));
    let (line, seed) = formed("run huddle --protocol form-line");
    assert_eq!(
        line,
        (0..12)
            .map(|steps| cell(seed.x() + 2 * steps, seed.y()))
            .collect()
    );
    let (triangle, _) = formed("run fork --protocol form-triangle");
    let mut rows: Vec<_> = (-20..20)
        .map(|y| triangle.iter().filter(|cell| cell.y() == y).count())
        .filter(|&row| row > 0)
        .collect();
    rows.sort_unstable();
    assert!(
        rows == [1, 2, 3, 4, 5, 6, 7]
            && triangle
                .iter()
                .all(|one| triangle.iter().all(|&other| one.distance_to(other) < 7))
    );
}

#[test]
fn a_high_bias_compresses_and_a_low_one_does_not() {
    let folder = Folder::new();
    let perimeter = |bias| {
        folder.json(
            &format!("run thread --protocol compression --bias {bias} --max-steps 250000"),
            0,
        )["perimeter"]
            .as_u64()
            .unwrap()
    };
    let [low, high] = [perimeter(1), perimeter(6)];
    assert!(low > 48 && high < 32, "{low} {high}");
    assert!(
        folder
            .run("run pair --bias 2", 2)
            .err
            .contains("belongs to compression")
    );
    assert!(
        folder
            .run("run pair --protocol compression --bias NaN", 2)
            .err
            .contains("from 0.01 to 100")
    );
}

#[test]
fn a_trace_has_every_move_and_a_handover_is_two() {
    let (folder, run) = (
        Folder::new(),
        "lake --protocol form-line --scheduler synchronous",
    );
    let report = folder.json(&format!("run {run}"), 0);
    let particles = report["particles"].as_array().unwrap();
    let (mut heads, mut moves): (Vec<_>, Vec<_>) = (
        particles.iter().map(|one| one["at"].clone()).collect(),
        Vec::new(),
    );
    for line in folder.run(&format!("trace {run}"), 0).out.lines() {
        let entry: Value = serde_json::from_str(line).unwrap();
        let moved = entry["moved"].as_array().unwrap();
        for one in moved {
            heads[one["particle"].as_u64().unwrap() as usize] = one["head"].clone();
        }
        if let Some(own) = moved
            .iter()
            .find(|one| one["particle"] == entry["particle"])
        {
            assert_eq!(
                entry["changed"]["Cells"].as_str().unwrap().contains("tail"),
                !own["tail"].is_null(),
                "{line}"
            );
        }
        moves.push(moved.len());
    }
    assert_eq!(
        heads,
        particles
            .iter()
            .map(|one| one["head"].clone())
            .collect::<Vec<_>>()
    );
    assert!(moves.contains(&2) && report["moves"] == moves.iter().sum::<usize>());
}

#[test]
fn a_clock_passes_only_with_a_change_that_can_be_seen() {
    let (folder, run) = (Folder::new(), "trace row-of-four --protocol compression");
    let log = folder.run(&format!("{run} --format shiviz"), 0).out;
    let lines: Vec<_> = log.lines().skip(2).collect();
    let (mut moves, mut heard) = (BTreeSet::new(), 0);
    for entry in lines.chunks(2) {
        let (host, clock) = entry[0].split_once(' ').unwrap();
        let clock: Value = serde_json::from_str(clock).unwrap();
        for (other, ticks) in clock
            .as_object()
            .unwrap()
            .iter()
            .filter(|(other, _)| *other != host)
        {
            assert!(
                moves.contains(&(other.clone(), ticks.as_u64())),
                "{entry:?}"
            );
            heard += 1;
        }
        moves.extend(
            entry[1]
                .contains(" into ")
                .then(|| (host.to_owned(), clock[host].as_u64())),
        );
    }
    assert!(heard > 100);
}

#[test]
fn explore_tries_every_coin_and_its_counterexample_replays() {
    let folder = Folder::new();
    let found = folder.json("explore pair --chirality same --protocol randomised", 0);
    assert_eq!(
        (&found["complete"], &found["winners"]),
        (&json!(true), &json!([[0, 0], [2, 0]]))
    );
    // Up to drift, a pair lies in six ways. In each, both are contracted, or one has expanded in
    // one of five ways.
    assert_eq!(
        folder.json("explore pair --protocol compression", 0)["states"],
        6 * (1 + 2 * 5)
    );
    let found = folder.json(
        "explore triangle --protocol compression --flaw heads-count --save bad.ron",
        1,
    );
    assert!(
        folder.read("bad.ron").contains("version: 2") && folder.read("bad.ron").contains("Toss(")
    );
    let report = folder.json("replay bad.ron", 1);
    let is_same = |check: &Value| {
        check["name"] == found["counterexample"]["check"]
            && check["failed_at"] == found["counterexample"]["step"]
    };
    assert!(
        report["checks"].as_array().unwrap().iter().any(is_same),
        "{found}"
    );
}

#[test]
fn compare_measures_each_election_or_says_why_not() {
    let folder = Folder::new();
    let table = folder.json("compare pond", 0);
    let rows = table["protocols"].as_array().unwrap();
    assert_eq!(rows.len(), 10);
    for row in rows {
        let name = row["protocol"].as_str().unwrap();
        if matches!(name, "erosion" | "sequential-erosion") {
            assert!(
                row["meets"] == false
                    && row["reason"].as_str().unwrap().contains("1 hole")
                    && row["leaders"].is_null()
            );
            continue;
        }
        let report = folder.json(&format!("run pond --protocol {name}"), 0);
        assert!(
            ["activation_units", "messages", "moves"]
                .iter()
                .all(|&cost| row[cost] == report[cost]),
            "{row}"
        );
        assert_eq!(
            row["leaders"],
            if matches!(name, "common-chirality" | "corners") {
                6
            } else {
                1
            }
        );
        assert_eq!(row["terminates"], name != "common-direction");
    }
    assert!(
        folder
            .run("compare figure-1", 0)
            .out
            .contains("no: 1 leader stepped down")
    );
}

#[test]
fn a_sweep_of_moving_particles_has_a_column_of_moves() {
    let folder = Folder::new();
    for protocol in ["form-hexagon", "compression"] {
        let table = folder
            .run(
                &format!("sweep line --sizes 12,16 --seeds 1 --protocol {protocol}"),
                0,
            )
            .out;
        let last: Vec<_> = table
            .lines()
            .map(|line| line.rsplit(',').next().unwrap())
            .collect();
        assert!(
            last.len() == 3 && last[0] == "moves" && last[2].parse::<u64>().unwrap() > 50,
            "{table}"
        );
    }
    assert!(
        folder
            .run("sweep hexagon --sizes 7 --protocol compression", 1)
            .err
            .contains("compressed from the start")
    );
}

#[test]
fn all_frames_of_moving_particles_have_one_size() {
    let folder = Folder::new();
    folder.run(
        "export huddle --protocol form-line --from 0 --frames 6 --legend -o frame.svg",
        0,
    );
    let sizes: BTreeSet<_> = (1..=6)
        .map(|number| {
            folder
                .read(&format!("frame-000{number}.svg"))
                .split('>')
                .next()
                .unwrap()
                .to_owned()
        })
        .collect();
    assert!(
        sizes.len() == 1 && sizes.first().unwrap().contains("width"),
        "{sizes:?}"
    );
}

#[test]
fn verify_finds_the_examples_bug_and_nothing_once_it_is_mended() {
    let (failure, timeline) = study::verify_shapes(roller::roller(false), 4)
        .counterexample
        .unwrap();
    assert_eq!(
        (
            failure.check,
            timeline.execution().setup().scene.particles.len()
        ),
        ("stay-connected", 2)
    );
    assert!(
        study::verify_shapes(roller::roller(true), 5)
            .counterexample
            .is_none()
    );
}

#[test]
fn the_run_of_a_protocol_of_ones_own_opens_again_with_that_protocol() {
    let (failure, timeline) = study::verify_shapes(roller::roller(false), 2)
        .counterexample
        .unwrap();
    let folder = Folder::new();
    timeline.save(folder.path("run.ron")).unwrap();
    assert!(
        Timeline::open(folder.path("run.ron"), 0)
            .err()
            .unwrap()
            .to_string()
            .contains("there is no protocol")
    );
    let again = Timeline::open_with(folder.path("run.ron"), 0, &[roller::roller(false)]).unwrap();
    assert_eq!(
        (again.execution().report(), &again.execution().failures()[0]),
        (timeline.execution().report(), &failure)
    );
}

#[test]
fn convert_writes_the_shape_of_any_step_and_says_who_is_expanded() {
    let folder = Folder::new();
    let steps = folder.json(
        "run triangle --protocol form-line --chirality same --save run.ron",
        0,
    )["steps"]
        .clone();
    let mut had_tails = false;
    for step in (0..steps.as_u64().unwrap())
        .rev()
        .take(12)
        .map(|step| step.to_string())
        .chain(["0".into(), "end".into()])
    {
        let report = folder.json(&format!("replay run.ron --step {step}"), 0);
        let outcome = folder.run(&format!("convert run.ron - --step {step}"), 0);
        let scene = Scene::from_bytes("out.ron", outcome.out.as_bytes())
            .unwrap()
            .scene;
        assert_eq!(
            BTreeSet::from_iter(scene.particles.iter().map(|one| one.at)),
            heads(&report),
            "{step}"
        );
        let has_tails = report["particles"]
            .as_array()
            .unwrap()
            .iter()
            .any(|one| !one["tail"].is_null());
        assert_eq!(outcome.err.contains("expanded"), has_tails, "{step}");
        had_tails |= has_tails;
    }
    assert!(
        had_tails
            && folder
                .run("convert run.ron -", 0)
                .err
                .contains("starting cells")
    );
    assert!(
        folder
            .run("convert run.ron - --step 99999", 2)
            .err
            .contains("no such step")
    );
    assert!(
        folder
            .run("convert triangle - --step 1", 2)
            .err
            .contains("needs a saved run")
    );
    folder.write(
        "run.ron",
        folder.read("run.ron").replace("seed: 0", "seed: 1"),
    );
    assert!(folder.run("convert run.ron - --step end", 1).out.is_empty());
}

#[test]
fn a_report_gives_its_starting_cells_with_a_note_or_those_of_its_end() {
    let folder = Folder::new();
    folder.write(
        "r.json",
        folder
            .run(
                "run triangle --protocol form-line --chirality same --json",
                0,
            )
            .out,
    );
    assert!(
        folder
            .run("convert r.json -", 0)
            .err
            .contains("These are the starting cells")
    );
    folder.run("convert r.json line.ron --step end", 0);
    let line = Scene::open(folder.path("line.ron")).unwrap().scene;
    assert_eq!(
        BTreeSet::from_iter(line.particles.iter().map(|one| one.at)),
        [cell(0, 2), cell(1, 1), cell(2, 0)].into()
    );
    assert!(
        folder
            .run("convert r.json - --step 3", 2)
            .err
            .contains("holds only step")
    );
}
