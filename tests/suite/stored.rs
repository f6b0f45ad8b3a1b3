//! Saved work must open as it was for ever. If a test here fails, old files have broken: raise the
//! format's version and migrate, and leave these fixtures and digests as they are.

use std::fs;

use amoebot_lab::{
    history::{DEFAULT_BUDGET, Timeline},
    scene::Scene,
};
use proptest::prelude::*;

use crate::{
    fixed_cases, fixture,
    formats::{mutated, mutations},
    program::Folder,
};

#[test]
fn the_first_scene_format_opens_whole() {
    let path = fixture("scene-1.ron");
    assert_eq!(
        Scene::open(&path).unwrap().scene.to_ron(),
        fs::read_to_string(path).unwrap()
    );
}

#[test]
fn the_first_run_format_opens_whole_and_every_branch_meets_its_digests() {
    let folder = Folder::new();
    Timeline::open(fixture("run-1.ron"), DEFAULT_BUDGET)
        .unwrap()
        .save(folder.path("again.ron"))
        .unwrap();
    assert_eq!(
        folder.read("again.ron"),
        fs::read_to_string(fixture("run-1.ron")).unwrap()
    );
    for branch in ["Original", "Meddled"] {
        let report = folder.json(&format!("replay again.ron --branch {branch}"), 0);
        assert!(report["silent"] == true && report.get("departure").is_none());
    }
}

/// These hold their sources, so a later interpreter must take the very same steps.
#[test]
fn runs_of_protocol_files_open_whole_and_meet_their_digests() {
    let folder = Folder::new();
    for name in ["run-3-election.ron", "run-3-every-power.ron"] {
        let mut run = Timeline::open(fixture(name), DEFAULT_BUDGET).unwrap();
        run.seek(u64::MAX);
        run.save(folder.path(name)).unwrap();
        let stored = fs::read_to_string(fixture(name)).unwrap();
        let (unsealed, _) = stored.rsplit_once("// Amoebot Lab checksum").unwrap();
        assert!(folder.read(name) == unsealed, "{name}");
        let report = folder.json(&format!("replay {name}"), 0);
        assert!(report["silent"] == true && report.get("departure").is_none());
    }
}

/// The moves bring back the first shape, one cell further on. That is no livelock.
#[test]
fn runs_with_moves_and_with_faults_meet_their_digests() {
    let folder = Folder::new();
    for (name, status, digest) in [
        ("run-3-moves.ron", 0, "a265a4af951574e8"),
        ("run-3-faults.ron", 1, "906680b25448db91"),
    ] {
        folder.write(name, fs::read(fixture(name)).unwrap());
        let report = folder.json(&format!("replay {name}"), status);
        assert!(
            report["digest"] == digest && report.get("departure").is_none(),
            "{name}"
        );
    }
}

#[test]
fn the_third_lesson_format_plays() {
    let folder = Folder::new();
    folder.write("mine.ron", fs::read(fixture("lesson-3.ron")).unwrap());
    let stops = &folder.json("info mine.ron", 0)["stops"];
    assert_eq!(
        [&stops[0]["text"], &stops[1]["text"]],
        ["3 moves.", "2 lead after 2 steps."]
    );
}

#[test]
fn the_first_link_format_replays_as_its_run() {
    let (folder, link) = (
        Folder::new(),
        fs::read_to_string(fixture("link-1.txt")).unwrap(),
    );
    fs::copy(fixture("run-1.ron"), folder.path("run.ron")).unwrap();
    assert_eq!(
        folder.json(&format!("replay {}", link.trim()), 0),
        folder.json("replay run.ron", 0)
    );
    folder.run(&format!("replay {}", &link[..200]), 2);
}

#[test]
fn runs_keep_their_golden_digests() {
    let folder = Folder::new();
    folder.run("generate porous --count 40 --seed 1 -o porous.ron", 0);
    for line in fs::read_to_string(fixture("golden-runs.txt"))
        .unwrap()
        .lines()
    {
        let (command, expected) = line.split_once(" => ").unwrap();
        let report = folder.json(&format!("{command} --save run.ron"), 0);
        // Different schedules can end in the same state, so the middle is pinned too.
        let middle = folder.json(
            &format!(
                "replay run.ron --step {}",
                report["steps"].as_u64().unwrap() / 2
            ),
            0,
        );
        assert_eq!(
            format!(
                "{} {} {} {}",
                report["steps"], report["messages"], middle["digest"], report["digest"]
            ),
            expected,
            "{command}"
        );
    }
}

proptest! {
    #![proptest_config(fixed_cases(600))]

    #[test]
    fn a_mutated_run_opens_or_is_an_error(edits in mutations()) {
        let folder = Folder::new();
        folder.write("run.ron", mutated("run-1.ron", &edits));
        match Timeline::open(folder.path("run.ron"), DEFAULT_BUDGET) {
            Ok(mut timeline) => {
                timeline.seek(u64::MAX);
                prop_assert_eq!(timeline.execution().leaders().len(), 1);
            }
            Err(error) => prop_assert!(error.to_string().contains("run.ron")),
        }
    }
}

#[test]
fn the_second_link_format_is_exported_with_its_view() {
    let (folder, link) = (
        Folder::new(),
        fs::read_to_string(fixture("link-2.txt")).unwrap(),
    );
    assert_eq!(
        folder
            .json(&format!("replay {}", link.trim()), 0)
            .get("departure"),
        None
    );
    folder.run(&format!("export {} -o all.svg", link.trim()), 0);
    let svg = folder.read("all.svg");
    assert!(
        [
            "Random, seed 0",
            "Random, seed 1",
            "grey component<",
            "class=\"mark"
        ]
        .iter()
        .all(|part| svg.contains(part))
    );
    folder.run(
        &format!("export {} --view canvas -o canvas.svg", link.trim()),
        0,
    );
    assert!(
        !folder
            .run(&format!("export {} --legend -o all.svg", link.trim()), 0)
            .err
            .contains("not used")
    );
    assert!(!folder.read("canvas.svg").contains("grey component<"));
}

#[test]
fn the_first_task_format_opens_whole_and_gives_the_same_marks() {
    let folder = Folder::new();
    for name in ["task-1.ron", "task-1-answer.rhai"] {
        fs::copy(fixture(name), folder.path(name)).unwrap();
    }
    let marks = folder.json("mark task-1.ron task-1-answer.rhai --seed 5", 0);
    let row = &marks["submissions"][0];
    assert_eq!(
        ["runs", "messages", "activation_units"].map(|cost| row[cost].as_u64().unwrap()),
        [86, 204, 144]
    );
    assert_eq!(
        folder.json("info task-1.ron", 0)["file"],
        folder.read("task-1.ron")
    );
}
