//! A hand-in cannot sway its judge.

use super::*;
use crate::{engine::SchedulerKind, observe::effort};

fn refusal(task: &str, text: &str) -> String {
    Task::named(task)
        .unwrap()
        .load("test", text)
        .unwrap_err()
        .words
}

#[test]
fn one_that_takes_more_than_is_allowed_is_refused() {
    let with_seed = edited(&solution("no-holes"), &[("[\"no holes\"", "[\"seed\"")]);
    assert!(refusal("no-holes", &with_seed).starts_with("the task does not allow \"seed\""));
    let with_names = solution("no-holes") + "fn scramble(me) {}";
    assert!(refusal("no-holes", &with_names).contains("`scramble`"));
    assert!(refusal("no-holes", "fn wake(me) {}").contains("the field `role`"));
}

#[test]
fn a_number_that_is_too_large_gets_no_advice_that_the_task_forbids() {
    let text = "const STATE = #{ same: [], open: [], n: 128 }; fn wake(me) {}";
    assert!(refusal("chirality", text).ends_with("allows only numbers from −128 to 127"));
    assert!(refusal("outside", &text.replace("128", "-10")).ends_with("from −9 to 9"));
}

#[test]
fn its_own_goal_and_checks_count_for_nothing() {
    let task = Task::named("no-holes").unwrap();
    let idle = format!(
        "{}const GOAL = \"none\"; fn finally_one_leader(world) {{ true }}",
        task.starter
    );
    assert!(verdict(&task, &idle).words.contains("nobody leads"));
    let modest = solution("no-holes") + "fn always_never_two(world) { false }";
    assert!(verdict(&task, &modest).passed);
}

#[test]
fn its_fields_hide_nothing_from_the_judge() {
    let text = "const STATE = #{ open: [], outside: [] }; fn wake(me) {}";
    let words = verdict(&Task::named("outside").unwrap(), text).words;
    assert!(words.contains("should be [0, 1, 2, 3, 4, 5]"), "{words}");
}

#[test]
fn a_field_that_the_judge_cannot_read_fails() {
    let text = "const STATE = #{ open: 3 }; fn wake(me) {}";
    assert!(
        verdict(&Task::named("outside").unwrap(), text)
            .words
            .contains("cannot judge")
    );
}

#[test]
fn one_that_never_ends_fails_and_so_does_one_that_squanders() {
    let task = Task::named("no-holes").unwrap();
    let restless =
        "const STATE = #{ role: \"leader\", odd: false }; fn act(me) { me.odd ^= true; }";
    assert_eq!(
        verdict(&task, restless).failure.unwrap().1.check,
        "falls-silent"
    );
    let slow = edited(
        &solution("no-holes"),
        &[("let rivals", "for i in 0..4000 {} let rivals")],
    );
    let found = verdict(&task, &slow);
    assert!(
        !found.passed && found.words.contains("300,000,000 operations"),
        "{}",
        found.words
    );
}

#[test]
fn a_schedule_that_the_schedulers_miss_is_found_by_the_search() {
    let edits = [
        ("every: 6", "every_schedule: 2, every: 2"),
        ("    shapes", "schedulers: [\"round-robin\"], shapes"),
    ];
    let racing = edited(&solution("no-holes"), &[(", \"sequential\"", "")]);
    let (case, _) = verdict(&variant("no-holes", &edits).unwrap(), &racing)
        .failure
        .unwrap();
    assert!(!case.script.0.is_empty());
    assert!(verdict(&variant("no-holes", &edits[1..]).unwrap(), &racing).passed);
}

#[test]
fn a_failure_is_shrunk_within_what_the_task_is_about() {
    let timid = edited(
        &solution("no-holes"),
        &[("is_arc(rivals)", "rivals.len() == 1")],
    );
    let found = |every: &str| {
        let edits = [
            ("every: 6", every),
            ("    shapes", "schedulers: [\"starve\"], shapes"),
        ];
        let (case, _) = verdict(&variant("no-holes", &edits).unwrap(), &timid)
            .failure
            .unwrap();
        assert_eq!(case.setup.schedule.scheduler, SchedulerKind::Starve);
        case.setup.scene.particles.len()
    };
    assert_eq!((found("every: 1"), found("every: 0")), (3, 7));
}

#[test]
fn a_page_comes_to_the_same_verdict_whatever_it_does_between_slices() {
    let (task, text) = (Task::named("line").unwrap(), solution("line"));
    let (hand_in, progress) = (task.load("test", &text).unwrap(), Progress::sliced());
    let mut work = Box::pin(task.check(&hand_in, Seed(0), &progress));
    let sliced = loop {
        effort::spend(1_000_000);
        if let Some(verdict) = block_on(futures_lite::future::poll_once(&mut work)) {
            break verdict.unwrap();
        }
    };
    let whole = verdict(&task, &text);
    assert_eq!((sliced.words, sliced.costs), (whole.words, whole.costs));
    let (done, total) = progress.counts();
    assert!(done == total && done > whole.costs.runs);

    progress.cancel();
    assert!(block_on(task.check(&hand_in, Seed(0), &progress)).is_none());
}
