//! Lessons as files. The window's tests play the built-in ones.

use super::*;

fn error(stop: &str) -> String {
    let text = format!("(version: 1, title: \"T\", stops: [\n    ({stop}, text: \"\"),\n])");
    Lesson::read(&Source::decode("mine.ron", text.as_bytes()).unwrap(), None).unwrap_err().to_string()
}

#[test]
fn a_mistake_in_a_stop_is_named_and_placed() {
    let pair = "run: (scene: \"pair\")";
    for (stop, expected) in [
        ("run: (scene: \"pear\")".to_owned(), "Did you mean `pair`?"),
        ("moment: End".to_owned(), "there is no `run`"),
        (format!("{pair}, focus: (4, 0)"), "no particle on (4, 0)"),
        (format!("{pair}, moment: Event(Win, 0)"), "count from 1"),
        (format!("{pair}, moment: Event(Withdrawal, 1)"), "has no event"),
        (format!("{pair}, moment: Message(\"marge\", 1)"), "Did you mean `merge`?"),
        (format!("{pair}, twins: true"), "no run `beside`"),
        (format!("{pair}, overlays: [Tre]"), "Did you mean `Tree`?"),
    ] {
        let error = error(&stop);
        assert!(error.starts_with("mine.ron:2:") && error.contains(expected), "{error}");
    }
}

#[test]
fn the_path_holds_many_copies_of_the_rings_leader_when_the_ring_falls_silent() {
    let stop = Lesson::built_in()[6].stops.iter().find(|stop| stop.moment == Moment::BesideEnds).unwrap();
    let [mut path, mut ring] =
        [&stop.setup, stop.beside.as_ref().unwrap()].map(|setup| Execution::new(setup.clone()).unwrap());
    ring.run_until(u64::MAX);
    path.run_until(ring.step());
    let like_the_leader = twins(&path, &ring).iter().filter(|(_, is_leader)| *is_leader).count();
    assert_eq!((ring.leaders().len(), path.is_silent()), (1, false));
    assert!(like_the_leader >= 10, "{like_the_leader}");
}
