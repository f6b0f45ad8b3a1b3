//! However a moment is reached, it is the moment of a straight run.

use proptest::prelude::*;

use super::*;
use crate::{
    Seed,
    catalogue::common_direction::events,
    engine::{Schedule, SchedulerKind},
    grid::ParticleId,
    observe::{Algorithm, Limit, Trigger},
    scene::{Family, gallery},
    seeded,
};

fn figure_1() -> Setup {
    Setup {
        scene: gallery::find("figure-1").unwrap(),
        ..Setup::default()
    }
}

/// One step at a time from the start, with no history at all.
fn straight(setup: &Setup, script: &Script, step: u64) -> Execution {
    let mut execution = Execution::new(setup.clone()).unwrap();
    script.arrive(&mut execution, None);
    for next in 1..=step {
        script.advance(&mut execution, Limit::step(next), &[], None);
    }
    execution
}

fn reopen(text: &str) -> Result<Timeline, FileError> {
    Ok(
        SavedRun::read_with(&Source::decode("run.ron", text.as_bytes())?, &[])?
            .restore(DEFAULT_BUDGET),
    )
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn any_mix_of_moves_gives_the_states_of_a_straight_run(
        seed in 0..1000_u64,
        budget in prop::sample::select(vec![0, 40_000, DEFAULT_BUDGET]),
        moves in prop::collection::vec((0..12_u8, 0..6000_u64), 1..30),
    ) {
        let scheduler = |number: u64| SchedulerKind::ALL[number as usize % 6];
        let scene = Family::Porous.generate(14, Seed(seed)).unwrap();
        let setup = Setup { scene, schedule: Schedule::new(scheduler(seed), Seed(seed)), ..Setup::default() };
        let mut timeline = Timeline::new(setup.clone(), budget).unwrap();
        for (kind, number) in moves {
            let cells = vec![setup.scene.particles[number as usize % 14].at];
            let index = number as usize % timeline.branches().len();
            match kind {
                0 | 1 => timeline.head_for(number),
                2 => timeline.head_for(timeline.step().saturating_sub(1)),
                3 => timeline.compute_ahead(number),
                4 => timeline.search_ahead(vec![Trigger::Unit], u64::MAX),
                5..=8 if timeline.execution().is_silent() => {}
                5 => drop(timeline.intervene(Action::Activate(cells))),
                6 => drop(timeline.intervene(Action::Hold(cells))),
                7 => drop(timeline.intervene(Action::Release(cells))),
                8 => drop(timeline.intervene(Action::Reschedule(Schedule::new(scheduler(number), Seed(number))))),
                9 => timeline.switch_branch(index),
                10 => timeline.delete_branch(index),
                _ => {
                    let (text, step) = (timeline.to_saved().to_ron(), timeline.step());
                    timeline = reopen(&text).unwrap();
                    timeline.finish();
                    prop_assert_eq!((timeline.to_saved().to_ron(), timeline.step()), (text, step));
                }
            }
            while timeline.work(number + 1).is_none() {}
            let expected = straight(&setup, timeline.script(), timeline.step());
            prop_assert_eq!(timeline.execution().report(), expected.report());
            prop_assert_eq!(timeline.view().activated(), expected.view().activated());
            prop_assert_eq!(timeline.departure(), None);
            prop_assert!(timeline.execution().failures().is_empty());
        }
    }
}

#[test]
fn triggers_are_found_at_the_same_steps_in_both_directions() {
    let particle = ParticleId::new(18);
    let win = Trigger::Event(Some(events::WIN));
    let algorithm = figure_1().algorithm;
    let (field, shown) = (
        algorithm.description.fields().next().unwrap().0,
        algorithm.description.kind_named("label shown").unwrap(),
    );
    let triggers = [
        win,
        Trigger::Event(None),
        Trigger::Stage,
        Trigger::Field(particle, field),
        Trigger::Message(shown),
    ];
    // With no budget there is no log to look in, so everything is found by replay.
    for trigger in triggers {
        let found = [0, DEFAULT_BUDGET].map(|budget| {
            let mut timeline = Timeline::new(figure_1(), budget).unwrap();
            let mut collect = |search: &dyn Fn(&mut Timeline)| {
                let next = || {
                    search(&mut timeline);
                    (timeline.finish() == Arrival::Hit(trigger.clone())).then(|| timeline.step())
                };
                std::iter::from_fn(next).collect::<Vec<_>>()
            };
            let ahead = collect(&|timeline| timeline.search_ahead(vec![trigger.clone()], u64::MAX));
            let mut behind = collect(&|timeline| {
                timeline.search_behind(vec![trigger.clone()], 0..=timeline.step() - 1, 0)
            });
            assert_eq!(
                collect(&|timeline| timeline.search_ahead(vec![trigger.clone()], u64::MAX)),
                ahead
            );
            behind.reverse();
            assert!(
                !ahead.is_empty() && ahead.starts_with(&behind) && ahead.len() - behind.len() <= 1,
                "{trigger:?}"
            );
            ahead
        });
        assert_eq!(found[0], found[1]);
    }
}

#[test]
fn history_stays_within_its_budget() {
    let setup = Setup {
        scene: Family::Porous.generate(120, Seed(1)).unwrap(),
        ..Setup::default()
    };
    let (budget, cell) = (1 << 20, setup.scene.particles[0].at);
    let mut timeline = Timeline::new(setup, budget).unwrap();
    for _ in 0..2 {
        timeline.head_for(u64::MAX);
        while timeline.work(10_000).is_none() {
            assert!(timeline.bytes() <= budget);
        }
        timeline.seek(timeline.step() / 2);
        assert!(
            (budget / 4..=budget).contains(&timeline.bytes()),
            "{}",
            timeline.bytes()
        );
        timeline.intervene(Action::Hold(vec![cell]));
    }
}

#[test]
fn intervening_in_the_past_keeps_the_old_future() {
    let mut timeline = Timeline::new(figure_1(), DEFAULT_BUDGET).unwrap();
    timeline.seek(u64::MAX);
    let original = timeline.execution().report();
    timeline.seek(0);
    let cells = [3, 4].map(|index| vec![timeline.setup().scene.particles[index].at]);
    assert!(timeline.intervene(Action::Activate(cells[0].clone())));
    assert!(
        !timeline.intervene(Action::Activate(cells[1].clone())),
        "this is the branch's present"
    );
    timeline.seek(1);
    assert!(timeline.intervene(Action::Hold(cells[1].clone())));
    let names: Vec<_> = timeline
        .branches()
        .iter()
        .map(|branch| (branch.name.as_str(), branch.from))
        .collect();
    assert_eq!(names, [("Original", 0), ("Branch 1", 0), ("Branch 2", 1)]);
    timeline.switch_branch(0);
    timeline.seek(u64::MAX);
    assert_eq!(timeline.execution().report(), original);
}

#[test]
fn a_replay_that_departs_says_from_which_step() {
    let mut timeline = Timeline::new(figure_1(), DEFAULT_BUDGET).unwrap();
    timeline.seek(u64::MAX);
    let text = timeline.to_saved().to_ron();
    assert!(text.len() < 6000, "{} bytes", text.len());
    let departure = |text: String| {
        let mut replay = reopen(&text).unwrap();
        replay.finish();
        replay.departure()
    };
    let late = text.replace(
        "interventions: []",
        "interventions: [(1000, Reschedule(seed: 9))]",
    );
    assert_eq!(
        departure(late),
        Some(Departure {
            from_step: 961,
            by_step: 1024
        })
    );
    assert_eq!(
        departure(text.replace("seed: 0", "seed: 1")),
        Some(Departure {
            from_step: 0,
            by_step: 1
        })
    );
    assert_eq!(departure(text), None);
}

#[test]
fn running_on_takes_each_step_once_even_with_no_checkpoints() {
    let setup = Setup {
        scene: crate::scene::gallery::find("figure-1").unwrap(),
        ..Setup::default()
    };
    let (mut timeline, mut steps) = (Timeline::new(setup, 0).unwrap(), vec![0]);
    while !timeline.run_on(500) {
        steps.push(timeline.step());
    }
    assert!(
        timeline.execution().is_silent() && steps.len() > 10 && steps.is_sorted_by(|a, b| a < b)
    );
}

#[test]
fn a_lookahead_is_adopted_only_on_its_own_branch_and_finds_the_same_event() {
    let merge = vec![Trigger::Event(Some(events::MERGE))];
    let look_ahead = |timeline: &Timeline| {
        let mut lookahead = Lookahead::new(timeline, timeline.lookahead_target(false).unwrap());
        lookahead.work(u64::MAX);
        lookahead
    };
    let [mut alone, mut helped, mut diverted] =
        [(); 3].map(|()| Timeline::new(figure_1(), 40_000).unwrap());
    alone.search_ahead(merge.clone(), u64::MAX);
    helped.search_ahead(merge, u64::MAX);
    helped.adopt(look_ahead(&helped));
    assert!(helped.step() == 0 && helped.end().is_some() && helped.bytes() <= 40_000);
    assert_eq!(
        (helped.finish(), helped.execution().report()),
        (alone.finish(), alone.execution().report())
    );

    diverted.seek(10);
    let lookahead = look_ahead(&diverted);
    diverted.intervene(Action::Reschedule(Schedule {
        seed: Seed(9),
        ..Schedule::default()
    }));
    diverted.adopt(lookahead);
    assert_eq!(diverted.frontier().step(), 10);
}

#[test]
fn a_bookmark_made_on_the_way_keeps_its_future() {
    let (mut timeline, hold) = (
        Timeline::new(figure_1(), DEFAULT_BUDGET).unwrap(),
        Action::Hold(vec![figure_1().scene.particles[0].at]),
    );
    timeline.intervene(hold.clone());
    timeline.set_bookmark(
        timeline.current_branch(),
        500,
        Some("Passed in flat-out play".into()),
    );
    timeline.seek(100);
    assert!(timeline.intervene(hold) && timeline.branches()[1].bookmarks.len() == 1);
}

/// Four particles, which are followed for 2,000 activations.
fn compression(scheduler: SchedulerKind) -> Timeline {
    let (scene, algorithm) = (
        gallery::find("row-of-four").unwrap(),
        Algorithm::named("compression", None).unwrap(),
    );
    Timeline::new(
        Setup {
            scene,
            algorithm,
            schedule: Schedule::new(scheduler, Seed(0)),
        },
        DEFAULT_BUDGET,
    )
    .unwrap()
}

#[test]
fn each_branch_has_the_step_limit_of_its_own_scheduler() {
    use SchedulerKind::{Random, Synchronous};
    for (first, step, second, ends) in [
        (Synchronous, 100, Random, [500, 2000]),
        (Random, 100, Synchronous, [2000, 500]),
        (Random, 1200, Synchronous, [2000, 1700]),
    ] {
        let mut timeline = compression(first);
        timeline.seek(step);
        timeline.intervene(Action::Reschedule(Schedule::new(second, Seed(0))));
        let reopened = reopen(&timeline.to_saved().to_ron()).unwrap();
        for mut timeline in [timeline, reopened] {
            let end = |branch| {
                timeline.switch_branch(branch);
                timeline.seek(u64::MAX);
                timeline.step()
            };
            assert_eq!([0, 1].map(end), ends);
        }
    }
}

#[test]
fn the_set_up_in_force_follows_the_moment_on_show() {
    let (mut timeline, later) = (
        compression(SchedulerKind::Synchronous),
        Schedule::new(SchedulerKind::Starve, Seed(3)),
    );
    timeline.seek(10);
    timeline.intervene(Action::Reschedule(later.clone()));
    let now = timeline.to_saved().setup_in_force();
    assert_eq!((now.schedule, now.algorithm.name()), (later, "compression"));
    timeline.seek(9);
    assert_eq!(
        timeline.to_saved().setup_in_force().schedule,
        timeline.setup().schedule
    );
}

#[test]
fn a_step_limit_can_be_raised_to_a_step_and_is_not_lowered_by_that() {
    let mut timeline = compression(SchedulerKind::Random);
    let ends = [100, 2500].map(|step| {
        timeline.follow_at_least_to(step);
        timeline.seek(u64::MAX);
        timeline.step()
    });
    assert_eq!(ends, [2000, 2500]);
}

#[test]
fn a_file_is_computed_ahead_by_its_own_cost_and_not_by_what_ran_before() {
    let wasteful = "const GOAL = \"none\"; const STATE = #{ odd: false };
        fn act(me) { for i in 0..5000 {} me.odd ^= true; }";
    let algorithm = crate::language::load("test", wasteful).unwrap();
    let mut timeline = Timeline::new(
        Setup {
            algorithm,
            ..figure_1()
        },
        1 << 20,
    )
    .unwrap();
    crate::observe::effort::spend(1 << 30);
    let mut lookahead = Lookahead::new(&timeline, timeline.lookahead_target(false).unwrap());
    while !lookahead.is_done() {
        lookahead.work(1 << 14);
    }
    timeline.adopt(lookahead);
    assert!(timeline.frontier().step() > 100 && timeline.end().is_none());
    assert!(timeline.lookahead_target(false).is_none());
}

#[test]
fn breakpoints_are_saved_with_the_run() {
    let mut timeline = Timeline::new(figure_1(), DEFAULT_BUDGET).unwrap();
    assert!(
        timeline
            .to_saved()
            .to_ron()
            .contains("version: 1,\n    protocol")
    );
    let (description, particle) = (figure_1().algorithm.description, ParticleId::new(18));
    timeline.breakpoints = vec![
        Trigger::Event(Some(events::WIN)),
        Trigger::Activated(particle),
        Trigger::Field(particle, description.field_named("East edge").unwrap()),
        Trigger::Message(description.kind_named("label shown").unwrap()),
        Trigger::Line(description.outline.lines().nth(20).unwrap()),
        Trigger::Condition(
            crate::observe::Condition::read("role == \"leader\"", &description).unwrap(),
        ),
    ];
    let text = timeline.to_saved().to_ron();
    assert!(text.contains("version: 3"));
    assert_eq!(reopen(&text).unwrap().breakpoints, timeline.breakpoints);
    let error = reopen(&text.replace("role ==", "rol =="))
        .err()
        .unwrap()
        .to_string();
    assert!(
        error.contains("in a breakpoint, there is no name `rol`"),
        "{error}"
    );
}
