//! The other elections of the paper's Table 1.

use std::collections::BTreeSet;

use amoebot_lab::{
    Seed,
    engine::{Schedule, SchedulerKind},
    grid::Cell,
    observe::{Algorithm, Execution, Setup},
    scene::{Particle, Scene, gallery},
};

use crate::{cell, program::Folder};

fn leaders(protocol: &str, scene: Scene) -> usize {
    let (algorithm, schedule) = (
        Algorithm::named(protocol, None).unwrap(),
        Schedule::new(SchedulerKind::Synchronous, Seed(0)),
    );
    let mut execution = Execution::new(Setup {
        scene,
        algorithm,
        schedule,
    })
    .unwrap();
    execution.run_until(100_000);
    assert_eq!(
        (execution.is_silent(), execution.failures()),
        (true, &[][..])
    );
    execution.leaders().len()
}

#[test]
fn common_chirality_keeps_as_many_heads_as_the_scene_is_symmetric() {
    for order in [1, 2, 3, 6] {
        let turned = |at: Cell, sixths| Particle {
            at: at.rotated(Cell::ORIGIN, sixths),
            compass: Particle::new(at).compass.turned(sixths),
            ..Particle::new(at)
        };
        let ring = (0..6).map(|sixths| turned(cell(2, 0), sixths));
        let spikes = (0..order).map(|turn| turned(cell(4, 0), turn * 6 / order));
        let scene = Scene {
            particles: ring.chain(spikes).collect(),
            ..Scene::default()
        };
        assert_eq!(leaders("common-chirality", scene.clone()), order as usize);
        assert_eq!(leaders("common-direction", scene), 1);
    }
}

#[test]
fn erosion_leaves_one_two_or_three_leaders() {
    let left = ["hexagon", "pair", "triangle"]
        .map(|name| leaders("erosion", gallery::find(name).unwrap()));
    assert_eq!(left, [1, 2, 3]);
}

#[test]
fn both_pass_their_checks_on_small_shapes_and_in_a_swarm() {
    for protocol in ["common-chirality", "erosion"] {
        let [shapes, swarm] = ["--max-size 6", "--swarm 300"]
            .map(|work| Folder::new().json(&format!("verify {work} --protocol {protocol}"), 0));
        // The ring of six is the one shape with a hole.
        assert_eq!(shapes["shapes"], 1059 - u64::from(protocol == "erosion"));
        assert_eq!(swarm["runs"], 300);
    }
}

#[test]
fn a_broken_assumption_is_named() {
    let objections = |name| {
        let scene = gallery::find(name).unwrap();
        let objects = |protocol: &&&str| {
            Algorithm::named(protocol, None)
                .unwrap()
                .objection(&scene)
                .is_some()
        };
        Algorithm::NAMES
            .iter()
            .filter(objects)
            .copied()
            .collect::<BTreeSet<_>>()
    };
    assert_eq!(
        objections("figure-1"),
        ["common-chirality", "erosion"].into()
    );
    assert_eq!(objections("single"), [].into());
    assert!(
        Folder::new()
            .run("run figure-2a --protocol erosion", 1)
            .err
            .contains("needs a shape without holes")
    );
}

#[test]
fn trees_break_a_tie_that_corners_cannot_and_sidesteps_need_no_chirality() {
    let folder = Folder::new();
    let leaders = |scene: &str, protocol: &str| {
        let table = folder.json(&format!("compare {scene}"), 0);
        let mut rows = table["protocols"].as_array().unwrap().iter();
        let row = rows.find(|row| row["protocol"] == protocol).unwrap();
        (row["terminated"] == true).then(|| row["leaders"].as_u64().unwrap())
    };
    assert_eq!(leaders("pierced-hexagon", "boundary-trees"), Some(1));
    assert_eq!(leaders("pierced-hexagon", "corners"), Some(6));
    assert_eq!(leaders("ring", "sidestep-erosion"), Some(1));
    assert_eq!(leaders("ring", "moving-erosion"), None);
}

#[test]
fn a_known_end_has_a_leader_just_if_there_is_at_most_one_dark_blue_edge() {
    for (name, expected) in [
        ("triangle", 1),
        ("pair", 1),
        ("figure-2a", 0),
        ("row-of-four", 0),
    ] {
        assert_eq!(
            leaders("known-end", gallery::find(name).unwrap()),
            expected,
            "{name}"
        );
    }
}
