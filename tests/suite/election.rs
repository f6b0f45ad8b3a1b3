//! The paper's election, through the public interface.

use std::ops::ControlFlow;

use amoebot_lab::{
    Seed,
    engine::{Schedule, SchedulerKind},
    grid::{Cell, EdgeColour},
    observe::{Execution, Report, Setup, Winner},
    scene::{Family, Scene, gallery},
    study::for_each_shape,
};

use crate::cell;

/// Runs to silence, and insists on one leader and on every check.
fn elect(scene: &Scene, schedule: Schedule) -> Report {
    let setup = Setup {
        scene: scene.clone(),
        schedule: schedule.clone(),
        ..Setup::default()
    };
    let limit = setup.step_limit();
    let mut execution = Execution::new(setup).unwrap();
    execution.run_until(limit);
    let outcome = (
        execution.is_silent(),
        execution.leaders().len(),
        execution.failures(),
    );
    assert_eq!(
        outcome,
        (true, 1, &[][..]),
        "{schedule:?} on {}",
        scene.to_ron()
    );
    execution.report()
}

fn elect_under_every_scheduler(scene: &Scene, seed: Seed) {
    for &scheduler in SchedulerKind::ALL {
        elect(scene, Schedule::new(scheduler, seed));
    }
}

#[test]
fn every_shape_of_up_to_seven_cells_elects_one_leader() {
    let mut shapes = 0;
    for size in 1..=7 {
        for_each_shape(size, |cells| {
            shapes += 1;
            let scene =
                Scene::from_cells(cells.iter().copied()).with_random_chirality(Seed(shapes));
            elect_under_every_scheduler(&scene, Seed(shapes));
            ControlFlow::Continue(())
        });
    }
    assert_eq!(shapes, 4711);
}

#[test]
fn larger_shapes_of_every_family_elect_one_leader() {
    for &family in Family::ALL {
        for (seed, particles) in (0..).zip([12, 20, 35, 60]) {
            let size = (1..)
                .find(|&size| family.particles(size) >= particles)
                .unwrap();
            elect_under_every_scheduler(&family.generate(size, Seed(seed)).unwrap(), Seed(seed));
        }
    }
}

#[test]
fn symmetric_shapes_elect_one_leader() {
    for (seed, order) in (0..12).zip([2, 3, 6].into_iter().cycle()) {
        let arm = Family::Tree.generate(7, Seed(seed)).unwrap().particles;
        let turns = (0..order).flat_map(|turn| {
            arm.iter()
                .map(move |one| one.at.rotated(Cell::ORIGIN, turn * 6 / order))
        });
        let scene = Scene::from_cells(turns.collect::<std::collections::BTreeSet<_>>());
        elect_under_every_scheduler(&scene, Seed(seed));
        elect_under_every_scheduler(&scene.with_random_chirality(Seed(seed)), Seed(seed));
    }
}

#[test]
fn every_built_in_scene_elects_one_leader() {
    for name in gallery::names() {
        elect_under_every_scheduler(&gallery::find(name).unwrap(), Seed(1));
    }
}

#[test]
fn figure_1_has_the_papers_edges() {
    let shape = gallery::find("figure-1").unwrap().shape();
    assert_eq!(
        (
            shape.len(),
            EdgeColour::ALL.map(|colour| shape.count_edges(colour))
        ),
        (25, [25, 6, 3])
    );
    let with = |colour| {
        let edges = shape.edges().filter(|edge| edge.colour == colour);
        edges
            .map(|edge| edge.ends.map(|end| shape.cell(end).into()))
            .collect::<Vec<[(i32, i32); 2]>>()
    };
    assert_eq!(
        with(EdgeColour::DarkBlue),
        [[(5, 1), (7, 1)], [(5, 7), (7, 7)], [(10, 4), (12, 4)]]
    );
    let west_ends: Vec<_> = with(EdgeColour::LightBlue)
        .iter()
        .map(|ends| ends[0])
        .collect();
    assert_eq!(west_ends, [(3, 3), (3, 5), (5, 3), (5, 5), (7, 3), (7, 5)]);
    let components = shape.grey_components();
    assert_eq!([0, 1].map(|part| components.members(part).len()), [19, 6]);
}

#[test]
fn figure_6_has_a_dark_blue_edge_in_each_link() {
    let shape = gallery::find("figure-6").unwrap().shape();
    assert_eq!(
        (
            shape.len(),
            EdgeColour::ALL.map(|colour| shape.count_edges(colour))
        ),
        (19, [18, 7, 3])
    );
    let report = elect(&gallery::find("figure-6").unwrap(), Schedule::default());
    assert_eq!(
        report
            .comparisons
            .iter()
            .map(|one| one.winner)
            .collect::<Vec<_>>(),
        [Winner::Draw; 3]
    );
}

#[test]
fn the_west_of_a_pair_wins() {
    let report = elect(&gallery::find("pair").unwrap(), Schedule::default());
    let labels: Vec<_> = report
        .particles
        .iter()
        .map(|one| (one.grey_label.as_deref(), one.label.as_deref()))
        .collect();
    assert_eq!(
        labels,
        [
            (Some("DEEEEE"), Some("CEEEEE")),
            (Some("EEEDEE"), Some("EEEPEE"))
        ]
    );
    assert_eq!(report.leaders, [cell(0, 0)]);
    let comparisons: Vec<_> = report
        .comparisons
        .iter()
        .map(|one| (one.west, one.winner, one.merged))
        .collect();
    assert_eq!(comparisons, [(cell(0, 0), Winner::West, true)]);
}

#[test]
fn a_lone_particle_leads_without_a_message() {
    let report = elect(&gallery::find("single").unwrap(), Schedule::default());
    assert_eq!(
        (
            report.counters.steps,
            report.counters.activation_units,
            report.counters.messages
        ),
        (1, 1, 0)
    );
}

#[test]
fn a_run_is_fixed_by_its_scene_scheduler_and_seed() {
    let scene = gallery::find("figure-1").unwrap();
    for &scheduler in SchedulerKind::ALL {
        let run = |seed| elect(&scene, Schedule::new(scheduler, Seed(seed)));
        assert_eq!(run(3), run(3));
        let is_seeded = !matches!(
            scheduler,
            SchedulerKind::Synchronous | SchedulerKind::RoundRobin
        );
        assert_eq!(
            run(3).counters != run(4).counters,
            is_seeded,
            "{scheduler:?}"
        );
    }
}

#[test]
fn a_starved_particle_does_not_collect_a_long_queue() {
    let scene = Family::Figure6.generate(8, Seed(0)).unwrap();
    for victim in &scene.particles {
        let mut schedule = Schedule::new(SchedulerKind::Starve, Seed(0));
        schedule.max_wait = Some(u64::MAX);
        schedule.starve.push(amoebot_lab::engine::Region {
            centre: victim.at,
            radius: 0,
        });
        assert!(elect(&scene, schedule).counters.longest_queue <= 16);
    }
}

/// It ends with no leader if a head sleeps when its rival has weakened. `protocol::stretch` tests
/// that case itself.
#[test]
fn a_schedule_that_could_stall_the_stretches_elects_one_leader() {
    let cells = [(0, 0), (1, -1), (2, 0), (3, 1), (2, 2), (0, 2), (1, 3)].map(|(x, y)| cell(x, y));
    let scene = Scene::from_cells(cells).with_random_chirality(Seed(2376));
    elect(
        &scene,
        Schedule::new(SchedulerKind::RandomSubset, Seed(2376)),
    );
}
