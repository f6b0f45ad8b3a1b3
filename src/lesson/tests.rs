//! Lessons as files. The window's tests play the built-in ones.

use super::*;
use crate::observe::{EventKind, Execution};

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
        (format!("{pair}, view: \"encodings\""), "needs `version: 2`"),
        (format!("{pair}, view: \"encoding\""), "encodings"),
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

#[test]
fn the_first_lesson_format_opens_whole() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    let Lesson { stops, .. } =
        Lesson::read(&Source::read(&folder.join("lesson-1.ron")).unwrap(), Some(&folder)).unwrap();
    let Stop { setup, beside: Some(beside), twins: true, focus: Some(_), zoom: Some(2), .. } = &stops[0] else {
        panic!("{:?}", stops[0]);
    };
    let runs = [setup, beside].map(|run| (run.algorithm.name(), run.algorithm.flaw().is_some(), run.schedule.seed.0));
    assert_eq!(runs, [("common-direction", true, 3), ("common-chirality", false, 0)]);
    assert_eq!((setup.scene.name.as_str(), setup.scene.particles[0].chirality), ("A hook", Chirality::Clockwise));
    assert_eq!(
        (stops[0].round, stops[0].field.map(|field| setup.algorithm.field_name(field))),
        (Chirality::Clockwise, Some("Label"))
    );
    assert_eq!((stops.len(), &stops[3].moment), (7, &Moment::Before(EventKind::Merge, 1)));
    assert_eq!(stops.iter().flat_map(|stop| &stop.question).count(), 5);
}

#[test]
fn a_lesson_with_any_byte_missing_opens_or_is_an_error() {
    let text = BUILT_IN[8].as_bytes();
    let read =
        |gap: usize| Lesson::read(&Source::decode("mine.ron", &[&text[..gap], &text[gap + 1..]].concat())?, None);
    let errors: Vec<_> = (0..text.len()).filter_map(|gap| read(gap).err()).collect();
    assert!(errors.len() > 300 && errors.iter().all(|error| error.position().is_some()));
}

#[test]
fn a_stop_may_show_only_a_diagram_that_its_protocol_has() {
    let read = |protocol: &str| {
        let stop = format!("(run: (scene: \"pair\", protocol: \"{protocol}\"), view: \"tournament\", text: \"\")");
        let text = format!("(version: 2, title: \"T\", stops: [{stop}])");
        Lesson::read(&Source::decode("mine.ron", text.as_bytes()).unwrap(), None)
    };
    assert_eq!(read("common-direction").unwrap().stops[0].view, Some(Diagram::Tournament));
    assert!(read("erosion").unwrap_err().to_string().contains("erosion has no view `tournament`"));
}
