//! Playing, scrubbing, breakpoints, branches and causes.

use super::*;
use crate::{
    app::{debugging::Why, document::Show, study::Tried},
    catalogue::common_direction::events,
    engine::SchedulerKind,
    history::why::Question,
    observe::{EventKind, Execution, view::Activation},
};

fn straight(window: &Window) -> Execution {
    let mut execution = Execution::new(window.document().setup()).unwrap();
    execution.run_until(window.step());
    execution
}

fn events_here(window: &Window) -> Vec<EventKind> {
    window
        .run()
        .log()
        .at(window.step())
        .iter()
        .map(|event| event.kind)
        .collect()
}

#[test]
fn play_elects_one_leader() {
    let mut window = Window::on("figure-1");
    for _ in 0..3 {
        window.shortcut(Command::Speed(Heading::Forward));
    }
    window.press("▶ Play");
    assert!(window.has("Pause"));
    window.play_on();
    assert_eq!(window.run().execution().leaders(), [cell(7, 1)]);
    assert!(
        window.has("(7, 1) is the one leader")
            && window.has("↺ Replay")
            && !window.is_enabled("To end")
    );
}

#[test]
fn the_canvas_follows_a_drag_on_the_timeline() {
    let mut window = Window::on("figure-1");
    let (strip, length) = (window.place("Timeline"), window.run().length() as f32);
    window.button(strip.lerp_inside(vec2(0.9, 0.25)), true);
    for share in [0.8, 0.3, 0.55] {
        window
            .0
            .event(Event::PointerMoved(strip.lerp_inside(vec2(share, 0.25))));
        window.settle();
        assert!((window.step() as f32 / length - share).abs() < 0.01);
        assert_eq!(
            window.run().execution().report(),
            straight(&window).report()
        );
    }
    window.button(strip.center(), false);
    window.type_in("Step", "1,234");
    assert_eq!(window.step(), 1234);
}

#[test]
fn a_breakpoint_stops_backward_play() {
    let mut window = Window::on("figure-1");
    window.press("To end");
    window.press("Breaks");
    window.press("Merge");
    window.press("◀ Previous hit");
    let merge = window.step();
    assert_eq!(events_here(&window), [events::MERGE]);
    window.type_in("Step", &(merge + 100).to_string());
    window.shortcut(Command::PlayBackwards);
    window.play_on();
    assert!(window.step() == merge && window.has("Breakpoint at step"));
}

#[test]
fn every_stride_comes_back_the_way_it_went() {
    let mut window = Window::on("figure-1");
    window.click_cell(10, 4);
    for stride in [
        None,
        Some(Stride::Unit),
        Some(Stride::Event),
        Some(Stride::Round),
        Some(Stride::Activity),
    ] {
        window.press("To start");
        let steps = [Heading::Forward, Heading::Forward, Heading::Back].map(|heading| {
            window.shortcut(Command::Step(heading, stride));
            window.step()
        });
        assert!(
            0 < steps[0] && steps[0] < steps[1] && steps[2] == steps[0],
            "{stride:?}: {steps:?}"
        );
    }
}

#[test]
fn activating_by_hand_in_the_past_opens_a_branch() {
    let mut window = Window::on("figure-1");
    window.press("To end");
    let original = window.run().execution().digest();
    window.press("To start");
    window.click_cell(14, 6);
    window.press("Particle");
    window.press("Activate");
    assert_eq!(window.run().view().activated(), Some(vec![window.focus()]));
    assert!(!window.is_enabled("Activate") && window.has("The old future is kept"));
    window.shortcut(Command::NextScheduler);
    assert_eq!(
        (
            window.run().view().schedule().scheduler,
            window.run().branches().len()
        ),
        (SchedulerKind::RandomSubset, 2)
    );
    window.press("Branches");
    window.type_in("Name of branch 1", "Mine");
    window.press("Switch to Original");
    window.press("To end");
    assert!(window.run().execution().digest() == original && window.has("Switch to Mine"));
    window.press("Delete this branch");
    assert_eq!(window.run().branches().len(), 1);
    window.shortcut(Command::Undo);
    assert!(window.has("Switch to Mine"));
}

#[test]
fn why_follows_causes_from_sender_to_sender() {
    let mut window = Window::on("figure-1");
    window.press("To end");
    window.click_cell(13, 5);
    window.press("Particle");
    window.press("Why? Parent");
    let activation = window.run().view().activation(window.focus()).unwrap();
    let (mail, _) = activation
        .consumed
        .iter()
        .find(|(_, text)| text == "Reverse")
        .expect("a merge turned the arrow");
    window.press("Why? Reverse");
    assert_eq!(
        (window.step(), window.get::<Selection>().focus()),
        (mail.sent, Some(cell(14, 6)))
    );
    window.shortcut(Command::Why);
    let steps: Vec<_> = window
        .get::<Why>()
        .chain
        .iter()
        .map(|link| link.step)
        .collect();
    assert!(
        steps.len() == 4 && steps.is_sorted_by(|a, b| a > b),
        "{steps:?}"
    );
}

#[test]
fn why_on_an_idle_particle_goes_to_its_last_activation() {
    let mut window = Window::on("figure-1");
    window.press("To end");
    window.click_cell(2, 4);
    let (end, particle) = (window.step(), window.focus());
    window.shortcut(Command::Why);
    assert!(window.step() < end && window.run().view().activation(particle).is_some());
}

#[test]
fn the_deciding_comparison_is_two_clicks_from_the_leader() {
    let mut window = Window::on("figure-1");
    window.press("To end");
    window.click_cell(7, 1);
    window.click_spot((Diagram::ALGORITHM, Half::Main), "Deciding comparison");
    assert!(events_here(&window) == [events::WIN] && window.has("wins on (10, 4)–(12, 4)"));
}

#[test]
fn hammering_leaves_the_controls_truthful() {
    for scene in ["single", "pair"] {
        let mut window = Window::on(scene);
        let mut random = crate::random::Random::new(crate::Seed(1));
        for _ in 0..150 {
            for _ in 0..=random.below(4) {
                let key = [
                    Key::Space,
                    Key::ArrowLeft,
                    Key::ArrowRight,
                    Key::End,
                    Key::Home,
                ][random.below(5)];
                let press = |pressed| Event::Key {
                    key,
                    physical_key: None,
                    pressed,
                    repeat: false,
                    modifiers: Modifiers::NONE,
                };
                window
                    .0
                    .input_mut()
                    .events
                    .extend([press(true), press(false)]);
            }
            window.0.run_steps(2);
            window.play_on();
            let (at_start, at_end) = (window.step() == 0, window.run().execution().is_silent());
            assert_eq!(
                [window.is_enabled("◀ Step"), window.is_enabled("Step ▶")],
                [!at_start, !at_end]
            );
            assert!(window.has(if at_end { "↺ Replay" } else { "▶ Play" }));
            assert_eq!(
                window.run().execution().digest(),
                straight(&window).digest()
            );
        }
    }
}

#[test]
fn a_hundred_schedules_show_who_wins_and_open_a_failing_run() {
    let mut window = Window::on("row-of-four");
    window.press("Checks");
    window.press("Try 100 schedules");
    assert_eq!(
        window.get::<Tried>().trials.as_ref().unwrap().wins,
        [0, 0, 100, 0]
    );
    window.choose_flaw("Stale draws");
    window.press("Try 100 schedules");
    window.press("Open where one-leader fails (synchronous, seed 0)");
    assert_eq!(window.run().execution().failures()[0].step, window.step());
}

#[test]
fn a_worker_changes_nothing_of_a_run_on_a_thread_or_in_slices() {
    let scene = crate::scene::Family::Porous
        .generate(130, crate::Seed(0))
        .unwrap();
    let outcomes = [Threads::Available, Threads::None].map(|threads| {
        let mut window = Window::on("single");
        window.world().insert_resource(threads);
        window.get::<Queue>().ask(Show::scene(scene.clone()));
        window
            .get::<Queue>()
            .ask(Command::Step(Heading::Forward, None));
        window.0.step();
        assert_eq!(
            window.step(),
            1,
            "looking ahead does not move the moment on show"
        );
        window.get::<Queue>().ask(Command::NextScheduler);
        window.shortcut(Command::End);
        let mut alone = window
            .run()
            .to_saved()
            .restore(crate::history::DEFAULT_BUDGET);
        alone.finish();
        assert!(alone.execution().is_silent() && alone.departure().is_none());
        assert_eq!(
            (alone.execution().report(), &alone.log().events),
            (
                window.run().execution().report(),
                &window.run().log().events
            )
        );
        window.run().to_saved().to_ron()
    });
    assert_eq!(outcomes[0], outcomes[1]);
}

#[test]
fn a_seed_is_taken_by_enter_or_by_a_click_elsewhere() {
    let mut window = Window::on("figure-1");
    let names = |window: &Window, seed| {
        window
            .0
            .query_all_by_value(&format!("Random, seed {seed}"))
            .next()
            .is_some()
    };
    window.press("Scheduler");
    window.type_in("Seed", "7");
    assert!(names(&window, 7) && !window.has("Round robin"));
    window.press("Scheduler");
    window.press("Seed");
    window.0.event(Event::Text("8".into()));
    window.press("25 particles");
    assert!(names(&window, 8));
    window.press("Scheduler");
    window.press("Seed");
    window.0.event(Event::Text("9".into()));
    window.drag(&[window.place("Starve").center()]);
    assert!(
        window
            .0
            .query_all_by_value("Starve, seed 9")
            .next()
            .is_some()
    );
}

#[test]
fn a_flaw_shows_in_the_top_bar_until_it_is_switched_off() {
    let mut window = Window::on("figure-1");
    window.choose_flaw("No draw");
    window.press("Flaw: No draw");
    window.press("No flaw");
    assert!(window.document().algorithm().flaw().is_none() && !window.has("Flaw"));
}

#[test]
fn the_events_tab_counts_what_there_is_at_the_step_on_show() {
    let mut window = Window::on("figure-1");
    window.press("Events");
    for (step, leaders) in [(3521, 2), (3522, 1)] {
        window.type_in("Step", &step.to_string());
        assert!(window.has(&format!("Leaders at this step: {leaders}")));
        assert!(window.has(&format!(
            "Messages waiting at this step: {}",
            window.run().view().waiting()
        )));
    }
    assert!(window.has("(14, 6) steps down"));
}

#[test]
fn why_twice_on_one_field_adds_one_cause() {
    let mut window = Window::on("figure-1");
    window.press("To end");
    window.click_cell(13, 5);
    window.press("Particle");
    window.press("Why? Parent");
    let chain = window.get::<Why>().chain.clone();
    window.press("Why? Parent");
    assert_eq!((chain.len(), &window.get::<Why>().chain), (2, &chain));
}

#[test]
fn the_caption_of_a_cause_is_about_its_particle_and_not_about_the_event_of_another() {
    let mut window = Window::on("figure-1");
    while window.run().view().schedule().scheduler != SchedulerKind::Synchronous {
        window.shortcut(Command::NextScheduler);
    }
    window.press("To end");
    let event = window
        .run()
        .log()
        .events
        .iter()
        .find(|event| event.kind == events::WIN)
        .unwrap()
        .clone();
    window.type_in("Step", &event.step.to_string());
    let is_other =
        |one: &Activation| Some(one.particle) != event.particle && !one.changed.is_empty();
    let other = window.run().view().activations().find(is_other).unwrap();
    assert!(window.has(&event.text));
    window
        .get::<Queue>()
        .ask(Question::Field(other.particle, other.changed[0].0));
    window.settle();
    assert!(
        window.has(&format!("{} {}.", other.cell, other.sentence.predicate))
            && !window.has(&event.text)
    );
}
