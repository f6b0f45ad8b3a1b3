//! The elections that complete the paper's Table 1.

use std::collections::BTreeSet;

use super::termination::failed;
use crate::{
    Seed,
    engine::{Schedule, SchedulerKind},
    grid::{Cell, Chirality},
    history::Action,
    language::{self, shipped},
    observe::{Algorithm, Execution, Setup, groups::Group},
    scene::gallery,
};

/// The manual's flaws make the other checks fail.
#[test]
fn a_crash_at_some_moment_fails_each_check_of_the_result() {
    for (name, checks) in [
        ("known-end", &["right-answer"][..]),
        ("boundary-trees", &["trees-decide", "leaders-symmetric"]),
        ("corners", &["outside-marked", "symmetric-heads"]),
    ] {
        let algorithm = Algorithm::named(name, None).unwrap();
        let crash = |step| failed(algorithm.clone(), step, Action::Crash(vec![Cell::ORIGIN]));
        let seen: BTreeSet<_> = (0..200).step_by(4).flat_map(crash).collect();
        assert!(
            checks.iter().all(|check| seen.contains(check)),
            "{name}: {seen:?}"
        );
        assert_eq!(crash(1999), [""; 0], "{name}");
    }
}

/// Only a shape that is a hundred rows high would otherwise split a load.
#[test]
fn corners_elects_the_same_when_a_probe_carries_little() {
    let text = shipped::text("corners").unwrap();
    let little = text.replace("const FULL_LOAD = 100;", "const FULL_LOAD = 2;");
    assert_ne!(text, little);
    for scene in ["figure-1", "ring"] {
        let [usual, split] = [text, &little].map(|text| {
            let mut run = Execution::new(Setup {
                scene: gallery::find(scene)
                    .unwrap()
                    .with_chirality(Chirality::Clockwise),
                algorithm: language::load("corners", text).unwrap(),
                schedule: Schedule::new(SchedulerKind::Random, Seed(0)),
            })
            .unwrap();
            run.run_until(1_000_000);
            assert_eq!((run.is_silent(), run.failures()), (true, &[][..]));
            run.leaders()
        });
        assert_eq!(usual, split, "{scene}");
    }
}

#[test]
fn each_protocol_stands_under_what_it_leans_on() {
    let [still, others] = [&Group::STILL[..], &Group::OTHERS].map(|groups| {
        Vec::from_iter(
            groups
                .iter()
                .map(|group| Vec::from_iter(group.members()).join(" ")),
        )
    });
    assert_eq!(
        still,
        [
            "common-direction known-end",
            "common-chirality randomised boundary-trees corners",
            "erosion sequential-erosion"
        ]
    );
    assert_eq!(
        others,
        [
            "moving-erosion sidestep-erosion",
            "form-line form-hexagon form-triangle compression by-hand"
        ]
    );
}
