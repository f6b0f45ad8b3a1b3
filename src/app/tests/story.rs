//! Play at its default pace.

use super::*;
use crate::{catalogue::common_direction::events, observe::Trigger};

impl Window {
    fn told(&self) -> Option<String> {
        Some(self.get::<Playback>().telling()?.remark.text.clone())
    }
}

#[test]
fn play_tells_the_whole_election_and_changes_nothing_in_it() {
    let mut window = Window::on("figure-1");
    window.press("▶ Play");
    let (mut frames, mut has_been_fast) = (Vec::new(), false);
    while window.is_playing() && frames.len() < 7000 {
        frames.push((window.step(), window.told()));
        has_been_fast |= frames.len() % 25 == 0 && window.has("Hurrying");
        window.0.step();
    }
    let seconds = |frames: usize| frames as f64 * FRAME.as_secs_f64();
    assert!(
        (30.0..120.0).contains(&seconds(frames.len())),
        "{}",
        frames.len()
    );
    assert!(has_been_fast && frames.is_sorted_by_key(|frame| frame.0));
    let remarks: Vec<_> = frames.chunk_by(|one, other| one.1 == other.1).collect();
    assert!(
        remarks.len() > 12
            && remarks[..remarks.len() - 1]
                .iter()
                .all(|remark| seconds(remark.len()) > 3.0)
    );
    window.settle();
    assert!(window.has("never lost a comparison") && !window.has("Hurrying"));
    let mut plain = Timeline::new(window.run().setup().clone(), 1 << 20).unwrap();
    plain.seek(u64::MAX);
    assert_eq!(
        window.run().execution().digest(),
        plain.execution().digest()
    );
}

#[test]
fn a_pause_keeps_the_words_and_a_step_drops_them() {
    let mut window = Window::on("figure-1");
    window.press("▶ Play");
    window.run_while(|window| window.step() < 100);
    window.press("Pause");
    let (step, words) = (window.step(), window.told().unwrap());
    window.0.run_steps(50);
    assert!(window.step() == step && window.has(&words));
    window.press("Step ▶");
    assert!(window.step() == step + 1 && !window.has(&words));
}

#[test]
fn a_story_stops_at_a_breakpoint_both_ways() {
    let mut window = Window::on("row-of-four");
    window
        .world()
        .resource_mut::<Document>()
        .toggle_breakpoint(&Trigger::Event(Some(events::MERGE)));
    window.press("▶ Play");
    window.play_on();
    let merges = window
        .run()
        .log()
        .events
        .iter()
        .filter(|event| event.kind == events::MERGE);
    let merges: Vec<_> = merges.map(|event| event.step).collect();
    assert_eq!(window.step(), merges[0]);
    window.shortcut(Command::End);
    window.shortcut(Command::PlayBackwards);
    window.play_on();
    assert_eq!(Some(&window.step()), merges.last());
}

#[test]
fn a_fixed_speed_is_kept_between_starts_and_so_is_the_way_back() {
    let home = tempfile::tempdir().unwrap();
    let start = || {
        Window::start(
            Some(Path::new("figure-1")),
            Some(home.path()),
            vec2(1600.0, 900.0),
            1.0,
        )
    };
    start().shortcut(Command::Story);
    let mut window = start();
    assert!(window.has("300 steps/s"));
    window.press("▶ Play");
    window.0.run_steps(50);
    assert!((300..400).contains(&window.step()), "{}", window.step());
    window.shortcut(Command::Story);
    drop(window);
    assert!(start().get::<Settings>().tells_story());
}

#[test]
fn no_two_bookmarks_are_given_one_name() {
    let mut window = Window::on("figure-1");
    for step in ["1", "2", "1", "3"] {
        window.type_in("Step", step);
        window.shortcut(Command::Bookmark);
    }
    let names: Vec<_> = window
        .run()
        .bookmarks()
        .iter()
        .map(|bookmark| &bookmark.name)
        .collect();
    assert_eq!(names, ["Bookmark 2", "Bookmark 3"]);
}
