//! Editing a lesson loses nothing of it.

use super::*;

#[test]
fn a_moment_comes_back_from_its_draft_with_its_digest() {
    use crate::history::{Action, Timeline};
    let mut setup = read(2, r#"run: (scene: "porous", size: 9, protocol: "compression", bias: 2.5, scheduler: "starve", seed: 4, max_wait: 30, obstacles: [(40, 0)])"#).unwrap().run.setup;
    setup.scene = setup
        .algorithm
        .turn_at_random(setup.scene, &mut crate::random::Random::new(crate::Seed(1)));
    let mut run = Timeline::new(setup, 1 << 24).unwrap();
    run.seek(20);
    run.intervene(Action::Hold(vec![run.setup().scene.particles[0].at]));
    let caption = "A \"quote\",\n{=and} \\ more";
    let stops = [30, 70].map(|step| {
        run.seek(step);
        DraftStop::of(&Snapshot {
            run: &run,
            beside: None,
            view: Default::default(),
            caption,
            stop: None,
        })
    });
    let mut draft = Draft {
        title: "\")".into(),
        stops: stops.clone().into(),
    };
    draft.stops[1].play_from(Some(&stops[0]));
    let source = Source::decode("mine.ron", draft.to_ron().as_bytes()).unwrap();
    let (staged, again, _) = Lesson::read(&source, None, &[]).unwrap().stops[1].stage(1 << 24);
    assert_eq!(
        (staged.from, &*staged.text, again.execution().digest()),
        (30, caption, run.execution().digest())
    );
}

#[test]
fn editing_a_lesson_keeps_all_of_it_and_its_version() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    for text in BUILT_IN
        .into_iter()
        .chain([include_str!("../../../tests/fixtures/lesson-1.ron")])
    {
        let source = Source::decode("mine.ron", text.as_bytes()).unwrap();
        let written = Draft::read(&source, Some(&folder), &[]).unwrap().to_ron();
        let [before, after] = [text, &written].map(|text| {
            let lesson = Lesson::read(
                &Source::decode("mine.ron", text.as_bytes()).unwrap(),
                Some(&folder),
                &[],
            );
            let Lesson {
                title,
                stops,
                text: _,
            } = lesson.unwrap();
            (title, format!("{stops:?}"), text.contains("version: 1"))
        });
        assert!(before == after, "{written}");
    }
}

#[test]
fn a_choice_that_was_sorted_as_text_can_still_be_edited() {
    let question = r#"(ask: "?", answer: Choice("2", [("10", ""), ("2", "")]))"#;
    let text = format!(
        r#"(version: 2, title: "T", stops: [(run: (scene: "pair"), text: "", question: {question})])"#
    );
    let draft =
        Draft::read_unchecked(&Source::decode("mine.ron", text.as_bytes()).unwrap()).unwrap();
    assert_eq!(draft.stops[0].form.as_ref().unwrap().wrong, "10");
}
