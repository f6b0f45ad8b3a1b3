//! The paper's election as a file, held to the built-in one so that the two cannot drift apart.

use std::ops::ControlFlow;

use rayon::prelude::*;

use super::start;
use crate::{
    Seed,
    engine::SchedulerKind,
    language::{load, shipped},
    observe::{Algorithm, Execution},
    protocol::Flaw,
    scene::{Family, Scene, gallery},
    study::{for_each_shape, verify_shapes},
};

fn file() -> Algorithm {
    load("file", shipped::text("common-direction").unwrap()).unwrap()
}

/// Each particle's role, parent and label, and the lengths of its six queues.
fn outline(run: &Execution) -> Vec<impl PartialEq + std::fmt::Debug + use<>> {
    let view = run.view();
    let of = |particle| {
        let mut queues = [0; 6];
        view.inbox(particle)
            .iter()
            .for_each(|mail| queues[mail.port.index()] += 1);
        (
            view.role(particle),
            view.parent(particle),
            view.label(particle),
            queues,
        )
    };
    view.network().shape.particles().map(of).collect()
}

/// The error names the first step after which they differ.
fn keep_in_step(built_in: &Algorithm, file: &Algorithm, scene: &Scene) -> Result<(), String> {
    let [mut one, mut other] = [built_in, file]
        .map(|algorithm| start(algorithm, scene.clone(), SchedulerKind::Synchronous));
    while !one.is_silent() && one.failures().is_empty() {
        for run in [&mut one, &mut other] {
            run.run_until(run.step() + 1);
        }
        if outline(&one) != outline(&other) || one.counters() != other.counters() {
            return Err(format!(
                "step {} of {:?}: {:?}",
                one.step(),
                scene.particles,
                other.failures()
            ));
        }
    }
    match one.failures().is_empty() && !(other.is_silent() && other.failures().is_empty()) {
        true => Err(format!(
            "the end of {:?}: {:?}",
            scene.particles,
            other.failures()
        )),
        false => Ok(()),
    }
}

fn keeps_in_step(largest: usize, seeded: impl Iterator<Item = (u64, usize)>) {
    let mut scenes = Vec::new();
    for size in 1..=largest {
        for_each_shape(size, |cells| {
            scenes.push(Scene::from_cells(cells.iter().copied()));
            ControlFlow::Continue(())
        });
    }
    let families = [Family::Porous, Family::Tree, Family::Blob]
        .into_iter()
        .cycle();
    scenes.extend(
        seeded
            .zip(families)
            .map(|((seed, size), family)| family.generate(size, Seed(seed)).unwrap()),
    );
    scenes.extend(["figure-1", "figure-6", "hexagon"].map(|name| gallery::find(name).unwrap()));
    let (built_in, file) = (Algorithm::default(), file());
    let each = |(seed, scene): (usize, Scene)| {
        keep_in_step(
            &built_in,
            &file,
            &scene.with_random_chirality(Seed(seed as u64)),
        )
    };
    assert_eq!(
        scenes.into_par_iter().enumerate().try_for_each(each),
        Ok(())
    );
}

#[test]
fn it_takes_the_built_in_steps_on_small_shapes() {
    keeps_in_step(4, (0..3).zip(std::iter::repeat(14)));
}

#[test]
#[ignore = "it takes minutes"]
fn it_takes_the_built_in_steps_on_every_shape_of_up_to_seven_cells_and_on_larger_ones() {
    keeps_in_step(7, (0..30).zip(20..));
}

#[test]
fn it_passes_verify_and_tells_its_events() {
    assert!(verify_shapes(file(), 3).counterexample.is_none());
    let events = |algorithm: Algorithm, names: [&str; 3]| {
        let mut run = crate::history::Timeline::new(
            start(
                &algorithm,
                gallery::find("figure-1").unwrap(),
                SchedulerKind::Synchronous,
            )
            .setup()
            .clone(),
            1 << 24,
        )
        .unwrap();
        run.seek(u64::MAX);
        names.map(|name| {
            run.log()
                .events
                .iter()
                .filter(|event| event.kind.name == name)
                .count()
        })
    };
    let told = events(file(), ["win", "draw", "merge"]);
    assert_eq!(
        told,
        events(
            Algorithm::default(),
            ["Comparison won", "Comparison drawn", "Merge"]
        )
    );
    assert!(!told.contains(&0));
}

#[test]
fn each_flaw_is_one_line_and_fails_a_check() {
    for &flaw in Flaw::ALL {
        let text = shipped::text("common-direction").unwrap();
        let (before, after) = text
            .split_once(&format!("// Flaw {}:", flaw.name()))
            .unwrap();
        let flawed = load(
            "flawed",
            &(before.to_owned() + &after.replacen("//", "", 1)),
        )
        .unwrap();
        let scene = gallery::find(if flaw == Flaw::AssumeChirality {
            "figure-1"
        } else {
            "row-of-four"
        })
        .unwrap();
        assert_eq!(
            keep_in_step(&Algorithm::common_direction(Some(flaw)), &flawed, &scene),
            Ok(())
        );
        assert!(keep_in_step(&Algorithm::default(), &flawed, &scene).is_err());
        assert!(
            verify_shapes(flawed, 4).counterexample.is_some(),
            "{flaw:?}"
        );
    }
}
