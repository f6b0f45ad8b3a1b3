//! What shows of fairness: forced activations, and the stall without it.

use super::{Action, DEFAULT_BUDGET, Timeline};
use crate::{
    engine::{Schedule, SchedulerKind},
    figure::Caption,
    grid::{Cell, ParticleId},
    observe::{Algorithm, Setup},
    scene::gallery,
};

fn start(scene: &str, protocol: &str, max_wait: Option<u64>) -> (Timeline, Cell) {
    let setup = Setup {
        scene: gallery::find(scene).unwrap(),
        algorithm: Algorithm::named(protocol, None).unwrap(),
        schedule: Schedule {
            max_wait,
            ..Schedule::default()
        },
    };
    let first = setup.scene.particles[0].at;
    (Timeline::new(setup, DEFAULT_BUDGET).unwrap(), first)
}

fn caption(run: &Timeline) -> String {
    Caption::of(run.execution(), run.log(), false).sentence
}

#[test]
fn the_caption_says_why_a_held_particle_acts() {
    for (bound, words) in [
        (3, "the bound on waiting, 3 steps"),
        (9999, "nobody else can act"),
    ] {
        let (mut run, first) = start("hexagon", "common-direction", Some(bound));
        run.intervene(Action::Hold(vec![first]));
        while !run
            .view()
            .activated()
            .unwrap()
            .contains(&ParticleId::new(0))
        {
            assert_eq!(run.view().forced(), None);
            run.seek(run.step() + 1);
        }
        assert!(
            caption(&run).starts_with(&first.to_string()) && caption(&run).contains(words),
            "{}",
            caption(&run)
        );
        assert_eq!(run.step() == 4, bound == 3);
        assert!(
            run.log()
                .remarks
                .iter()
                .any(|remark| remark.text.contains(words))
        );
    }
}

#[test]
fn an_endless_hold_stalls_the_run_until_it_is_released() {
    for protocol in ["common-direction", "sequential-erosion", "moving-erosion"] {
        for &scheduler in SchedulerKind::ALL {
            let (mut run, first) = start("hexagon", protocol, Some(3));
            run.intervene(Action::HoldForEver(vec![first]));
            run.intervene(Action::Reschedule(Schedule {
                scheduler,
                ..run.view().schedule().clone()
            }));
            run.seek(u64::MAX);
            let (view, report) = (run.view(), run.execution().report());
            assert!(
                view.findings().is_stalled && report.outside_model && !report.silent,
                "{protocol}"
            );
            assert!(
                view.wait(ParticleId::new(0)) > Some(3) && run.execution().failures().is_empty()
            );
            assert!(
                caption(&run).contains("The run stalls"),
                "{}",
                caption(&run)
            );
            run.intervene(Action::Release(vec![first]));
            assert!(!caption(&run).contains("stalls") && !run.execution().report().outside_model);
            run.seek(u64::MAX);
            assert!(run.execution().is_silent() && run.view().leaders().len() == 1);
        }
    }
}

#[test]
fn an_activation_unit_ends_just_as_the_last_that_it_awaits_has_acted() {
    for protocol in ["common-direction", "moving-erosion"] {
        let (mut run, _) = start("hexagon", protocol, None);
        let awaited = |run: &Timeline| -> Vec<_> {
            let all = run.view().network().shape.particles();
            all.filter(|&one| run.view().is_yet_to_act(one)).collect()
        };
        assert_eq!(awaited(&run).len(), 19);
        for step in 1..200 {
            let (mut left, units) = (awaited(&run), run.view().counters().activation_units);
            run.seek(step);
            left.retain(|one| {
                !run.view().activated().unwrap().contains(one) && run.view().wait(*one).is_some()
            });
            assert_eq!(
                left.is_empty(),
                run.view().counters().activation_units > units
            );
            assert_eq!(left.is_empty(), run.view().has_ended_unit());
            assert!(left.is_empty() || left == awaited(&run));
        }
        assert!(run.view().counters().activation_units > 2);
    }
}
