use hexx::Vec2;

use super::{encodings, tournament};
use crate::{
    catalogue::common_direction::events,
    figure::{
        Anchor, Diagram, Form, Ink, Look, Symbol,
        diagram::{Act, Choices, Facts, Medium, Sheet, sheet},
        lettering,
    },
    grid::Cell,
    history::{Action, DEFAULT_BUDGET, Timeline},
    observe::{Algorithm, Event, Setup},
    protocol::Flaw,
    scene::{Scene, gallery},
};

fn whole(scene: &str, algorithm: Algorithm) -> Timeline {
    let setup = Setup {
        scene: gallery::find(scene).unwrap(),
        algorithm,
        ..Setup::default()
    };
    let mut run = Timeline::new(setup, DEFAULT_BUDGET).unwrap();
    run.seek(u64::MAX);
    run
}

fn sheet(run: &Timeline, diagram: Diagram, size: Vec2) -> Sheet {
    let (traffic, choices) = (
        run.record_traffic(1.0).finish(),
        Choices {
            medium: Medium::Workbench,
            ..Choices::default()
        },
    );
    Facts {
        run,
        look: &Look::default(),
        choices: &choices,
        traffic: Some(&traffic),
    }
    .draw(diagram, size)
}

/// Each piece of text with the corners of its letters.
fn texts(sheet: &Sheet) -> Vec<(&str, [Vec2; 2])> {
    let texts = sheet.picture.0.iter().filter_map(|mark| {
        let Form::Text {
            text,
            at,
            size,
            face,
            anchor,
        } = &mark.form
        else {
            return None;
        };
        let width = lettering::width(text, (*face, *size));
        let before = match anchor {
            Anchor::Start => 0.0,
            Anchor::Middle => width / 2.0,
            Anchor::End => width,
        };
        let low = Vec2::new(at.x - before, -at.y - 0.4 * size);
        Some((text.as_str(), [low, low + Vec2::new(width, 0.8 * size)]))
            .filter(|_| !text.is_empty())
    });
    texts.collect()
}

#[test]
fn no_words_leave_their_sheet_or_cover_others() {
    let protocols = Algorithm::NAMES
        .iter()
        .map(|name| ("hexagon", Algorithm::named(name, None).unwrap()));
    let flawed = Flaw::ALL
        .iter()
        .map(|&flaw| ("row-of-four", Algorithm::common_direction(Some(flaw))));
    let scenes = ["single", "row-of-four", "figure-1", "figure-5", "sponge"]
        .map(|scene| (scene, Algorithm::default()));
    for (scene, algorithm) in protocols.chain(flawed).chain(scenes) {
        let mut run = whole(scene, algorithm);
        for step in [0, 1, 3, 10, 30, 60, 100].map(|percent| run.length() * percent / 100) {
            run.seek(step);
            for (&diagram, wide) in Diagram::all()
                .iter()
                .flat_map(|diagram| [(diagram, 0.0), (diagram, 1.0)])
            {
                let least = diagram.least_size;
                let sheet = sheet(&run, diagram, least * (1.0 + wide));
                let texts = texts(&sheet);
                for (place, (text, [low, high])) in texts.iter().enumerate() {
                    let context = (scene, step, diagram, wide, text);
                    assert!(
                        low.cmpge(Vec2::splat(-1.0)).all() && high.cmple(sheet.size + 1.0).all(),
                        "{context:?}"
                    );
                    let covered = texts[..place].iter().find(|(_, other)| {
                        low.cmplt(other[1]).all() && other[0].cmplt(*high).all()
                    });
                    assert_eq!(covered, None, "{context:?}");
                }
            }
        }
    }
}

#[test]
fn the_tournament_has_every_win_at_its_step_and_ends_in_the_leader() {
    let run = whole("sponge", Algorithm::default());
    let sheet = sheet(&run, tournament::DIAGRAM, Vec2::new(1000.0, 600.0));
    let wins = sheet
        .spots
        .iter()
        .filter(|spot| spot.words.contains(" wins"));
    let mut drawn: Vec<_> = wins
        .map(|spot| {
            if let Some(Act::Seek(step)) = spot.act {
                step
            } else {
                0
            }
        })
        .collect();
    drawn.sort_unstable();
    let logged = run
        .log()
        .events
        .iter()
        .filter(|event| event.kind == events::WIN)
        .map(|event| event.step);
    assert_eq!(drawn, logged.collect::<Vec<_>>());
    let rows: Vec<_> = sheet
        .spots
        .iter()
        .filter(|spot| spot.words.starts_with("A grey component"))
        .collect();
    let unended: Vec<_> = rows
        .iter()
        .filter(|row| row.high.x == sheet.size.x)
        .collect();
    assert!(unended.len() == 1 && unended[0].particles.contains(&run.view().leaders()[0]));
    assert_eq!(
        rows.iter().map(|row| row.particles.len()).sum::<usize>(),
        90
    );
}

#[test]
fn a_label_leads_to_the_step_at_which_both_ends_have_compared_it() {
    let mut run = whole("figure-1", Algorithm::default());
    run.seek(6500);
    let labels = sheet(&run, encodings::DIAGRAM, Vec2::new(1000.0, 300.0));
    let seventh = labels
        .spots
        .iter()
        .find(|spot| spot.words.starts_with("The West's label 7 "))
        .unwrap();
    let Some(Act::Seek(step)) = seventh.act else {
        panic!("it leads nowhere")
    };
    run.seek(step);
    let contest = super::card::choose(run.execution(), &Look::default()).unwrap();
    let (particle, lines) = run.view().lines_run().remove(0);
    assert!(
        contest.ends.contains(&particle)
            && lines.iter().any(|line| line.to_string() == "compare 7")
    );
    assert!((7..=8).contains(&contest.place) && seventh.particles == [contest.tours[0][6]]);

    run.seek(3425);
    let decided = sheet(&run, encodings::DIAGRAM, Vec2::new(1000.0, 300.0));
    assert!(
        texts(&decided)
            .iter()
            .any(|(text, _)| *text == "In letter 2, C beats E: the West wins")
    );
    // The letter in each label, and both in the order.
    assert_eq!(
        decided
            .picture
            .0
            .iter()
            .filter(|mark| mark.style.ink == Ink::Highlight)
            .count(),
        4
    );
}

fn stars(sheet: &Sheet) -> usize {
    sheet
        .picture
        .0
        .iter()
        .filter(|mark| {
            matches!(
                mark.form,
                Form::Symbol {
                    symbol: Symbol::Star,
                    ..
                }
            )
        })
        .count()
}

#[test]
fn the_tournament_stars_just_those_that_lead_in_the_end() {
    let mut counts = std::collections::BTreeSet::new();
    for flaw in Flaw::ALL.iter().copied().map(Some).chain([None]) {
        for scene in ["pair", "row-of-four", "figure-1"] {
            let run = whole(scene, Algorithm::common_direction(flaw));
            let leaders = run.view().leaders().len();
            assert_eq!(
                stars(&sheet(&run, tournament::DIAGRAM, Vec2::new(1000.0, 600.0))),
                leaders,
                "{flaw:?}, {scene}"
            );
            counts.insert(leaders);
        }
    }
    assert!(counts.contains(&0) && counts.contains(&1), "{counts:?}");
}

/// Four rhombi in a row, of which the middle two have had a long start.
fn rhombi() -> Timeline {
    let rhombus =
        |x| [(0, 0), (1, 1), (1, -1), (2, 0)].map(|(dx, y)| Cell::new(x + dx, y).unwrap());
    let scene = Scene::from_cells([0, 4, 8, 12].into_iter().flat_map(rhombus));
    let mut run = Timeline::new(
        Setup {
            scene,
            ..Setup::default()
        },
        DEFAULT_BUDGET,
    )
    .unwrap();
    for _ in 0..40 {
        run.intervene(Action::Activate([rhombus(4), rhombus(8)].concat()));
    }
    run.seek(u64::MAX);
    run
}

#[test]
fn within_a_round_the_tournament_goes_by_the_order_of_steps() {
    for run in [rhombi(), whole("sponge", Algorithm::default())] {
        let sheet = sheet(&run, tournament::DIAGRAM, Vec2::new(4000.0, 600.0));
        let mut spots: Vec<_> = sheet
            .spots
            .iter()
            .filter(|spot| spot.words.starts_with("Round "))
            .collect();
        spots.sort_by(|one, other| one.low.x.total_cmp(&other.low.x));
        let when = |spot: &&sheet::Spot| {
            let Some(Act::Seek(step)) = spot.act else {
                panic!("it leads nowhere")
            };
            (
                spot.words["Round ".len()..]
                    .split(',')
                    .next()
                    .unwrap()
                    .parse::<usize>()
                    .unwrap(),
                step,
            )
        };
        let order: Vec<_> = spots.iter().map(when).collect();
        assert!(order.len() > 3 && order.is_sorted(), "{order:?}");
    }
}

#[test]
fn the_tournament_shows_a_join_as_past_only_once_it_is() {
    let mut run = rhombi();
    let is_news = |event: &&Event| [events::WIN, events::MERGE].contains(&event.kind);
    let steps: Vec<_> = run
        .log()
        .events
        .iter()
        .filter(is_news)
        .flat_map(|event| [event.step - 1, event.step])
        .collect();
    assert!(steps.len() >= 12);
    for step in steps {
        run.seek(step);
        let merges = run
            .log()
            .until(step)
            .iter()
            .filter(|event| event.kind == events::MERGE)
            .count();
        let sheet = sheet(&run, tournament::DIAGRAM, Vec2::new(2000.0, 600.0));
        let past = || sheet.picture.0.iter().filter(|mark| !mark.style.dimmed);
        let words = past().filter(
            |mark| matches!(&mark.form, Form::Text { text, .. } if text.contains("is joined")),
        );
        // The key has one more.
        let lines = past()
            .filter(|mark| mark.style.ink == Ink::message('J'))
            .count()
            - 1;
        assert!(
            lines == merges && words.count() <= merges,
            "step {step}: {lines} of {merges}"
        );
    }
}

#[test]
fn a_join_that_is_not_computed_yet_is_not_denied() {
    let setup = Setup {
        scene: gallery::find("figure-1").unwrap(),
        ..Setup::default()
    };
    let mut run = Timeline::new(setup, DEFAULT_BUDGET).unwrap();
    run.seek(3425);
    let sheet = sheet(&run, tournament::DIAGRAM, Vec2::new(1000.0, 600.0));
    assert!(
        sheet
            .spots
            .iter()
            .any(|spot| spot.words.ends_with("the West wins"))
    );
}
