//! Checks that no flaw reaches, on doctored states; and what a run of moving particles must share
//! with any other.

use std::{collections::BTreeMap, sync::Arc};

use crate::{
    Seed,
    catalogue::{formation::ShapeObserver, randomised::BoundaryObserver},
    engine::{MovingWorld, Network, Schedule, SchedulerKind},
    grid::{Cell, ParticleId, Port},
    history::{Action, Timeline},
    observe::{
        Algorithm, Execution, Limit, ObservedWorld, Observer, Setup, Steppable, Trigger, view::View,
    },
    protocol::{
        Assumptions, Bias, FieldId, Move, Moving, MovingProtocol, Powers, Sentence, Sight, Turn,
        Variant,
        formation::{Formation, Part, Target},
        randomised::{Randomised, Standing},
    },
    random::Random,
    scene::{Scene, gallery},
};

type Observed<P, O> = ObservedWorld<MovingWorld<Moving<P>>, O>;

fn watched<P: MovingProtocol, O: Observer<MovingWorld<Moving<P>>>>(
    protocol: P,
    scene: &str,
    seed: u64,
) -> Observed<P, O> {
    let network = Network::new(&gallery::find(scene).unwrap(), P::ASSUMES).unwrap();
    let algorithm = Algorithm::moving("watched", protocol.clone(), []);
    let setup = Setup {
        algorithm,
        schedule: Schedule::new(SchedulerKind::Random, Seed(seed)),
        ..Setup::default()
    };
    ObservedWorld::new(
        MovingWorld::new(
            Moving::new(protocol, &[]),
            Arc::new(network),
            Seed(seed),
            P::POWERS.sequential,
        ),
        &setup,
        [].into(),
    )
}

/// Runs with a doctor at every particle before every step, and gives the checks that have failed.
fn failures<P: MovingProtocol, O: Observer<MovingWorld<Moving<P>>>>(
    mut run: Observed<P, O>,
    doctor: impl Fn(&mut P::State),
) -> Vec<&'static str> {
    while !Limit::step(20_000).stops(&run) {
        for particle in run.network().shape.particles() {
            doctor(run.world.state_mut(particle));
        }
        run.advance(Limit::step(run.counters().steps + 1), &[], None);
    }
    run.findings()
        .failures
        .iter()
        .map(|failure| failure.check)
        .collect()
}

#[test]
fn a_shape_that_grows_the_wrong_way_fails_shape_grows() {
    for target in [Target::Line, Target::Hexagon, Target::Triangle] {
        let run = watched::<_, ShapeObserver>(Formation { target, flaw: None }, "huddle", 0);
        // A line goes on at port 0 by itself, so it is bent; a spiral is pulled straight.
        let failed = failures(run, |state| {
            let is_seed = Formation::role(state) == crate::protocol::Role::Leader;
            if let Part::Retired { next } = &mut state.part {
                *next = Port::ALL[usize::from(target == Target::Line && !is_seed)];
            }
        });
        assert!(failed.contains(&"shape-grows"), "{target:?}: {failed:?}");
    }
}

#[test]
fn two_that_both_see_tails_before_them_fail_candidate_remains() {
    let rig = |state: &mut crate::protocol::randomised::State| {
        for agent in state.agents.iter_mut().flatten() {
            if let Standing::Candidate(round) = &mut agent.standing {
                (round.own, round.received) =
                    (round.own.map(|_| true), round.received.map(|_| false));
            }
        }
    };
    // The coin that ends a round is used at once, so both must toss before either hears of the
    // other's.
    let run = |seed| {
        let mut run = watched::<_, BoundaryObserver>(Randomised { flaw: None }, "pair", seed);
        run.reschedule(Schedule::new(SchedulerKind::Synchronous, Seed(seed)));
        run
    };
    assert!((0..30).any(|seed| failures(run(seed), rig).contains(&"candidate-remains")));
}

/// Always expands to the East.
#[derive(Clone)]
struct Barger;

impl MovingProtocol for Barger {
    type State = ();
    type Action = ();
    type Message = std::convert::Infallible;

    const ASSUMES: Assumptions = Assumptions {
        common_direction: true,
        common_chirality: false,
        no_holes: false,
    };
    const POWERS: Powers = Powers::NONE.with_movement();

    fn guard(&self, (): &(), sight: &Sight<Self>) -> Option<()> {
        sight.tail().is_none().then_some(())
    }

    fn act(&self, (): (), (): &mut (), turn: &mut Turn<Self>) {
        turn.make(Move::Expand(Port::EAST));
    }

    fn explain((): ()) -> Sentence {
        Sentence {
            predicate: "barges",
            procedure: "",
        }
    }
}

#[test]
fn an_illegal_move_fails_legal_moves_and_is_not_tried_for_ever() {
    let setup = Setup {
        scene: gallery::find("pair").unwrap(),
        algorithm: Algorithm::moving("barger", Barger, []),
        ..Setup::default()
    };
    let mut run = Execution::new(setup).unwrap();
    run.run_until(100);
    assert!(run.is_silent() && run.counters().moves == 1);
    assert_eq!(run.failures()[0].check, "legal-moves");
}

/// Letting each particle finish its step at once gives the paper's chain, whose shares are known
/// exactly.
#[test]
fn compression_visits_shapes_in_proportion_to_the_bias_to_the_power_of_their_edges() {
    let algorithm = Algorithm::named("compression", None)
        .unwrap()
        .with_bias(Bias::try_from(2.0).unwrap())
        .unwrap();
    let scene = Scene::from_cells((0..5).map(|x| Cell::from_axial(x, 0)));
    let mut run = Execution::new(Setup {
        scene,
        algorithm,
        ..Setup::default()
    })
    .unwrap();
    let (mut random, mut visits) = (Random::new(Seed(1)), BTreeMap::new());
    for _ in 0..200_000 {
        let particle = ParticleId::new(random.below(5));
        run.world.activate(&[particle], &[], None);
        if run.view().place(particle).tail.is_some() {
            run.world.activate(&[particle], &[], None);
        }
        *visits
            .entry(12 - run.view().gauge().unwrap().value)
            .or_insert(0.0) += 1.0 / 200_000.0;
    }
    let mut weights = BTreeMap::new();
    crate::study::for_each_shape(5, |cells| {
        let edges = crate::grid::Shape::new(cells.iter().copied())
            .edges()
            .count();
        *weights.entry(edges as u64).or_insert(0.0) += 2_f64.powi(edges as i32);
        std::ops::ControlFlow::Continue(())
    });
    let total: f64 = weights.values().sum();
    assert!(
        weights
            .iter()
            .all(|(edges, weight)| (visits[edges] - weight / total).abs() < 0.015),
        "{visits:?} {weights:?}"
    );
}

#[test]
fn seeking_and_branching_give_what_a_straight_run_gives() {
    for (scene, name) in [
        ("pond", "randomised"),
        ("huddle", "form-hexagon"),
        ("huddle", "compression"),
    ] {
        for &scheduler in SchedulerKind::ALL {
            let (scene, algorithm) = (
                gallery::find(scene).unwrap(),
                Algorithm::named(name, None).unwrap(),
            );
            let mut run = Timeline::new(
                Setup {
                    scene,
                    algorithm,
                    schedule: Schedule::new(scheduler, Seed(3)),
                },
                1 << 20,
            )
            .unwrap();
            let held = vec![run.setup().scene.particles[0].at];
            run.seek(20);
            run.intervene(Action::Hold(held));
            let digests: Vec<_> = (20..400)
                .step_by(19)
                .map(|step| {
                    run.seek(step);
                    (step, run.execution().digest())
                })
                .collect();
            let mut again = run.to_saved().restore(0);
            for (step, digest) in digests.into_iter().rev() {
                again.seek(step);
                assert_eq!(
                    again.execution().digest(),
                    digest,
                    "{name} under {scheduler:?} at {step}"
                );
            }
        }
    }
}

#[test]
fn a_breakpoint_on_a_particles_cells_sees_it_being_pushed() {
    let mut run = watched::<_, ShapeObserver>(
        Formation {
            target: Target::Line,
            flaw: None,
        },
        "huddle",
        0,
    );
    let (particle, mut moves, mut hits, mut pushes) = (ParticleId::new(0), 0, 0, 0);
    let cells = Trigger::Field(particle, FieldId(Formation::FIELDS.len()));
    while !run.is_silent() {
        let before = run.place(particle);
        hits += usize::from(
            run.advance(
                Limit::step(run.counters().steps + 1),
                std::slice::from_ref(&cells),
                None,
            )
            .is_some(),
        );
        moves += usize::from(run.place(particle) != before);
        pushes += usize::from(run.place(particle) != before && run.activation(particle).is_none());
    }
    assert!(hits == moves && pushes > 0, "{hits} {moves} {pushes}");
}

#[test]
fn an_activation_unit_ends_though_a_particle_is_disabled_before_its_turn() {
    let scene = gallery::find("hexagon").unwrap();
    for seed in 0..20 {
        let (algorithm, schedule) = (
            Algorithm::named("sequential-erosion", None).unwrap(),
            Schedule::new(SchedulerKind::Synchronous, Seed(seed)),
        );
        let mut run = Execution::new(Setup {
            scene: scene.clone(),
            algorithm,
            schedule,
        })
        .unwrap();
        run.run_until(u64::MAX);
        assert_eq!(run.counters().activation_units, run.counters().steps);
    }
}

/// A ring round a hole, with an obstacle far away.
fn ring_and_obstacle(algorithm: &Algorithm) -> Setup {
    let scene = Scene {
        obstacles: vec![Cell::from_axial(40, 7)],
        ..gallery::find("ring").unwrap()
    };
    let scene = algorithm.turn_at_random(scene, &mut Random::new(Seed(0)));
    Setup {
        scene,
        algorithm: algorithm.clone(),
        ..Setup::default()
    }
}

#[test]
fn a_copy_of_a_run_stays_small_for_every_protocol_and_flaw() {
    for sound in Algorithm::self_running() {
        for flaw in sound
            .description
            .flaws
            .iter()
            .copied()
            .map(Some)
            .chain([None])
        {
            let setup = ring_and_obstacle(
                &sound
                    .clone()
                    .varied(&Variant {
                        flaw,
                        ..Variant::default()
                    })
                    .unwrap(),
            );
            let mut execution = Execution::new(setup).unwrap();
            let sizes = [5000, 100_000].map(|step| {
                execution.run_until(step);
                execution.view().bytes()
            });
            assert!(
                sizes[1] <= sizes[0] + 4096,
                "{}, {flaw:?}: {sizes:?}",
                sound.name()
            );
        }
    }
}

#[test]
fn particles_that_walk_off_for_ever_fill_neither_the_history_nor_the_view() {
    let algorithm =
        Algorithm::named("moving-erosion", Some(crate::protocol::Flaw::WideArcs)).unwrap();
    let setup = Setup {
        scene: gallery::find("lake").unwrap(),
        algorithm,
        ..Setup::default()
    };
    let mut run = Timeline::new(setup, crate::history::DEFAULT_BUDGET).unwrap();
    let [early, late] = [1..=20, 181..=200].map(|thousands| {
        let bytes = |thousand: u64| {
            run.seek(1000 * thousand);
            run.view().bytes()
        };
        thousands.map(bytes).max().unwrap()
    });
    assert!(late <= early, "{early}, {late}");
    let from_home = |cell: Cell| cell.distance_to(Cell::ORIGIN);
    assert!(
        run.view()
            .positions()
            .unwrap()
            .all()
            .iter()
            .any(|place| from_home(place.head) > 1000)
    );
    assert!(
        run.view().ground().is_empty()
            && run
                .reach()
                .unwrap()
                .into_iter()
                .all(|cell| from_home(cell) < 12)
    );
}
