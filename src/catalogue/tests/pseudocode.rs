//! The pseudocode of every built-in protocol is true to what its particles run.

use std::collections::BTreeSet;

use crate::{
    Seed,
    engine::{Schedule, SchedulerKind},
    grid::Cell,
    observe::{Algorithm, Execution, Limit, Setup, Trigger},
    scene::{Family, Scene, gallery},
};

/// A protocol file shows its own source in the place of pseudocode.
fn has_pseudocode(algorithm: &Algorithm) -> bool {
    !algorithm.description.outline.is_source()
}

#[test]
fn every_line_is_reached_and_every_activation_runs_one() {
    let small = gallery::names()
        .filter_map(gallery::find)
        .filter(|scene| scene.particles.len() <= 25);
    let more = [1, 24].map(|size| Family::Porous.generate(size, Seed(1)).unwrap());
    // A ring whose only dark-blue edge lies inside one grey component.
    let capped_ring = [(2, 0), (1, 1), (0, 2), (-1, 1), (-2, 0), (-1, -1), (1, -1)]
        .map(|(x, y)| Cell::new(x, y).unwrap());
    let others = [
        gallery::find("lake").unwrap(),
        Scene::from_cells(capped_ring),
    ];
    let scenes: Vec<_> = small.chain(more).chain(others).collect();
    for algorithm in Algorithm::self_running().filter(has_pseudocode) {
        let mut unreached: BTreeSet<_> = algorithm.description.outline.lines().collect();
        let sound = scenes
            .iter()
            .filter(|scene| algorithm.objection(scene).is_none());
        for (scene, scheduler) in sound.flat_map(|one| {
            [
                (one, SchedulerKind::Random),
                (one, SchedulerKind::Synchronous),
            ]
        }) {
            let schedule = Schedule::new(scheduler, Seed(0));
            let mut run = Execution::new(Setup {
                scene: scene.clone(),
                algorithm: algorithm.clone(),
                schedule,
            })
            .unwrap();
            while !run.is_silent() && run.step() < run.setup().trial_limit() {
                run.run_until(run.step() + 1);
                for (_, lines) in run.view().lines_run() {
                    assert!(
                        !lines.is_empty(),
                        "{} at step {} of {}",
                        algorithm.name(),
                        run.step(),
                        scene.name
                    );
                    unreached.retain(|line| !lines.contains(line));
                }
            }
        }
        assert_eq!(unreached, BTreeSet::new(), "{}", algorithm.name());
    }
}

#[test]
fn lines_are_distinct_and_every_result_of_the_paper_stands_under_a_procedure() {
    for algorithm in Algorithm::built_in().filter(has_pseudocode) {
        let texts: BTreeSet<_> = algorithm
            .description
            .outline
            .lines()
            .map(|line| algorithm.description.outline.text(line))
            .collect();
        assert_eq!(texts.len(), algorithm.description.outline.lines().count());
        let named: BTreeSet<_> = algorithm
            .description
            .outline
            .procedures()
            .flat_map(|(_, one)| &one.checks)
            .collect();
        assert!(named.iter().all(|&&name| {
            algorithm
                .description
                .checks
                .iter()
                .any(|check| check.name == name)
        }));
        assert!(
            algorithm
                .description
                .checks
                .iter()
                .all(|check| check.paper.is_none() || named.contains(&check.name))
        );
    }
}

#[test]
fn a_breakpoint_on_a_line_stops_at_just_the_steps_that_light_it_and_changes_no_digest() {
    let start = Execution::new(Setup {
        scene: gallery::find("figure-1").unwrap(),
        ..Setup::default()
    })
    .unwrap();
    let line = start
        .setup()
        .algorithm
        .description
        .outline
        .lines()
        .find(|line| line.to_string() == "compare 4")
        .unwrap();
    let (mut stepped, mut watched, mut lit, mut hits) =
        (start.clone(), start, Vec::new(), Vec::new());
    while !stepped.is_silent() {
        stepped.run_until(stepped.step() + 1);
        lit.extend(
            stepped.view().lines_run()[0]
                .1
                .contains(&line)
                .then(|| stepped.step()),
        );
    }
    while watched
        .world
        .advance(Limit::step(u64::MAX), &[Trigger::Line(line)], None)
        .is_some()
    {
        hits.push(watched.step());
    }
    // One pair of labels decides the first round, and two draws read all 49. Both ends compare
    // each.
    assert_eq!(lit.len(), 2 * (1 + 49 + 49));
    assert_eq!((hits, watched.digest()), (lit, stepped.digest()));
}
