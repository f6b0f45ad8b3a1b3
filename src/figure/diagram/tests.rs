use hexx::Vec2;

use super::*;
use crate::{
    figure::{Anchor, Form, Ink, lettering},
    history::DEFAULT_BUDGET,
    observe::{Algorithm, EventKind, Setup},
    scene::gallery,
};

fn whole(scene: &str, algorithm: Algorithm) -> Timeline {
    let setup = Setup { scene: gallery::find(scene).unwrap(), algorithm, ..Setup::default() };
    let mut run = Timeline::new(setup, DEFAULT_BUDGET).unwrap();
    run.seek(u64::MAX);
    run
}

fn sheet(run: &Timeline, diagram: Diagram, size: Vec2) -> Sheet {
    let (traffic, choices) =
        (run.record_traffic(1.0).finish(), Choices { medium: Medium::Workbench, ..Choices::default() });
    Facts { run, look: &Look::default(), choices: &choices, traffic: Some(&traffic) }.draw(diagram, size)
}

/// Each piece of text with the corners of its letters.
fn texts(sheet: &Sheet) -> Vec<(&str, [Vec2; 2])> {
    let texts = sheet.picture.0.iter().filter_map(|mark| {
        let Form::Text { text, at, size, face, anchor } = &mark.form else { return None };
        let width = lettering::width(text, (*face, *size));
        let before = match anchor {
            Anchor::Start => 0.0,
            Anchor::Middle => width / 2.0,
            Anchor::End => width,
        };
        let low = Vec2::new(at.x - before, -at.y - 0.4 * size);
        Some((text.as_str(), [low, low + Vec2::new(width, 0.8 * size)])).filter(|_| !text.is_empty())
    });
    texts.collect()
}

#[test]
fn no_words_leave_their_sheet_or_cover_others() {
    let protocols = Algorithm::NAMES.iter().map(|name| ("hexagon", Algorithm::named(name, None).unwrap()));
    let flawed =
        crate::protocol::Flaw::ALL.iter().map(|&flaw| ("row-of-four", Algorithm::common_direction(Some(flaw))));
    let scenes = ["single", "row-of-four", "figure-1", "figure-5", "sponge"].map(|scene| (scene, Algorithm::default()));
    for (scene, algorithm) in protocols.chain(flawed).chain(scenes) {
        let mut run = whole(scene, algorithm);
        for step in [0, 1, 3, 10, 30, 60, 100].map(|percent| run.length() * percent / 100) {
            run.seek(step);
            for (&diagram, wide) in Diagram::ALL.iter().flat_map(|diagram| [(diagram, 0.0), (diagram, 1.0)]) {
                let least = least_size(diagram);
                let sheet = sheet(&run, diagram, least * (1.0 + wide));
                let texts = texts(&sheet);
                for (place, (text, [low, high])) in texts.iter().enumerate() {
                    let context = (scene, step, diagram, wide, text);
                    assert!(low.cmpge(Vec2::splat(-1.0)).all() && high.cmple(sheet.size + 1.0).all(), "{context:?}");
                    let covered = texts[..place]
                        .iter()
                        .find(|(_, other)| low.cmplt(other[1]).all() && other[0].cmplt(*high).all());
                    assert_eq!(covered, None, "{context:?}");
                }
            }
        }
    }
}

#[test]
fn the_tournament_has_every_win_at_its_step_and_ends_in_the_leader() {
    let run = whole("sponge", Algorithm::default());
    let sheet = sheet(&run, Diagram::Tournament, Vec2::new(1000.0, 600.0));
    let wins = sheet.spots.iter().filter(|spot| spot.words.contains(" wins"));
    let mut drawn: Vec<_> = wins.map(|spot| if let Some(Act::Seek(step)) = spot.act { step } else { 0 }).collect();
    drawn.sort_unstable();
    let logged = run.log().events.iter().filter(|event| event.kind == EventKind::Win).map(|event| event.step);
    assert_eq!(drawn, logged.collect::<Vec<_>>());
    let rows: Vec<_> = sheet.spots.iter().filter(|spot| spot.words.starts_with("A grey component")).collect();
    let unended: Vec<_> = rows.iter().filter(|row| row.high.x == sheet.size.x).collect();
    assert!(unended.len() == 1 && unended[0].particles.contains(&run.view().leaders()[0]));
    assert_eq!(rows.iter().map(|row| row.particles.len()).sum::<usize>(), 90);
}

#[test]
fn a_label_leads_to_the_step_at_which_both_ends_have_compared_it() {
    let mut run = whole("figure-1", Algorithm::default());
    run.seek(6500);
    let labels = sheet(&run, Diagram::Encodings, Vec2::new(1000.0, 300.0));
    let seventh = labels.spots.iter().find(|spot| spot.words.starts_with("The West's label 7 ")).unwrap();
    let Some(Act::Seek(step)) = seventh.act else { panic!("it leads nowhere") };
    run.seek(step);
    let contest = crate::figure::card::choose(run.view(), &Look::default()).unwrap();
    let (particle, lines) = run.view().lines_run().remove(0);
    assert!(contest.ends.contains(&particle) && lines.iter().any(|line| line.to_string() == "compare 7"));
    assert!((7..=8).contains(&contest.place) && seventh.particles == [contest.tours[0][6]]);

    run.seek(3425);
    let decided = sheet(&run, Diagram::Encodings, Vec2::new(1000.0, 300.0));
    assert!(texts(&decided).iter().any(|(text, _)| *text == "In letter 2, C beats E: the West wins"));
    // The letter in each label, and both in the order.
    assert_eq!(decided.picture.0.iter().filter(|mark| mark.style.ink == Ink::Highlight).count(), 4);
}
