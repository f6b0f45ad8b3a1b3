//! Whatever acts on the run on show takes its protocol, its flaw and the scheduler now in force.

use super::*;
use crate::engine::SchedulerKind;

/// Random at first, and synchronous from step 5.
fn rescheduled(scene: &str) -> Window {
    let mut window = Window::on(scene);
    window.type_in("Step", "5");
    window.press("Scheduler");
    window.press("Synchronous");
    window
}

#[test]
fn the_next_run_has_the_scheduler_that_was_in_force() {
    let changes: [fn(&mut Window); 4] = [
        |window| window.choose_flaw("Stale draws"),
        |window| {
            window.press("Protocol");
            window.press("Erosion");
        },
        |window| {
            window.press("Draw");
            window.click_cell(1, -1);
            window.press("Watch");
        },
        |window| {
            window.press("Scene");
            window.press(&crate::scene::gallery::find("pair").unwrap().name);
            window.press("Discard");
        },
    ];
    for (number, change) in changes.into_iter().enumerate() {
        let mut window = rescheduled("triangle");
        change(&mut window);
        assert_eq!(
            (window.step(), window.run().view().schedule().scheduler),
            (0, SchedulerKind::Synchronous),
            "{number}"
        );
    }
}

#[test]
fn trials_speak_of_winners_only_in_an_election() {
    for (scene, words) in [
        ("triangle", "won at least once"),
        ("huddle", "ran to their end"),
        ("thread", "never ends"),
    ] {
        let mut window = Window::on(scene);
        window.shortcut(Command::Trials);
        assert!(
            window.has(words) && window.has("won at least once") == (scene == "triangle"),
            "{scene}"
        );
        assert_eq!(window.has("Open the slowest"), scene != "thread", "{scene}");
    }
}

#[test]
fn opening_a_trial_says_where_the_branches_have_gone() {
    let mut window = rescheduled("triangle");
    window.shortcut(Command::Trials);
    window.click(
        window
            .0
            .get_by_label_contains("Open the slowest")
            .rect()
            .center(),
    );
    assert!(
        window.run().branches().len() == 1
            && window.has("Undo brings back the old one, with its branches")
    );
}

#[test]
fn a_saved_livelock_is_named_and_its_cycle_can_be_played() {
    let (_, run) = crate::study::explore_schedules(crate::study::tests::rally(), 1000)
        .unwrap()
        .counterexample
        .unwrap();
    let (mut window, cycle) = (Window::on("pair"), run.livelock().unwrap());
    assert!(!window.has("no-livelock"));
    window.get::<Queue>().ask(crate::app::document::Show::new(
        Opened::Run(run.to_saved().into()),
        None,
    ));
    window.settle();
    assert!(window.has("The check no-livelock failed"));
    window.press("Play the cycle");
    assert_eq!(window.step(), cycle.from_step - 1);
    window.play_on();
    assert_eq!(window.step(), cycle.to_step);
}

#[test]
fn a_comparison_has_the_flaw_and_the_scheduler_that_are_in_force() {
    let mut window = Window::on("triangle");
    window.choose_flaw("Stale draws");
    window.type_in("Step", "5");
    window.press("Scheduler");
    window.press("Synchronous");
    window.click_cell(0, 0);
    window.shortcut(Command::Hold);
    window.shortcut(Command::Compare);
    assert!(window.has("has the flaw stale-draws") && window.has("done to particles and messages"));
    let mut same = crate::observe::Execution::new(window.document().setup()).unwrap();
    assert_eq!(same.setup().schedule.scheduler, SchedulerKind::Synchronous);
    same.run_until(u64::MAX);
    assert!(
        window
            .0
            .query_all_by_label(&crate::words::grouped(same.counters().messages))
            .next()
            .is_some()
    );
}
