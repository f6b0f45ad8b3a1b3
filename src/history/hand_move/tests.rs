use super::*;
use crate::{
    Seed,
    files::Source,
    grid::{Chirality, Direction},
    history::{DEFAULT_BUDGET, SavedRun, Script, Timeline},
    observe::{Algorithm, Setup},
    random::Random,
    scene::Scene,
};

fn cell(x: i32, y: i32) -> Cell {
    Cell::new(x, y).unwrap()
}

/// Three in a row, each with a frame of its own, and an obstacle.
fn row() -> Timeline {
    let mut scene = Scene::from_cells([0, 2, 4].map(|x| cell(x, 0)));
    scene.particles[1].chirality = Chirality::Clockwise;
    scene.particles[1].compass = Direction::NorthWest;
    scene.particles[2].compass = Direction::SouthEast;
    scene.obstacles.push(cell(-2, 0));
    let algorithm = Algorithm::named("by-hand", None).unwrap();
    Timeline::new(
        Setup {
            scene,
            algorithm,
            ..Setup::default()
        },
        DEFAULT_BUDGET,
    )
    .unwrap()
}

/// Gives the reason if it is refused.
fn drag(run: &mut Timeline, from: (i32, i32), to: (i32, i32)) -> String {
    let action = Action::of_drag(run.view(), cell(from.0, from.1), cell(to.0, to.1)).unwrap();
    action.refusal(run.execution()).unwrap_or_else(|| {
        run.intervene(action);
        String::new()
    })
}

fn places(run: &Timeline) -> Vec<Vec<(i32, i32)>> {
    let all = run.view().positions().unwrap().all().iter();
    all.map(|place| place.cells().map(Into::into).collect())
        .collect()
}

fn reopened(text: String) -> Result<Timeline, String> {
    let source = Source::decode("run.ron", text.as_bytes()).unwrap();
    let mut run = SavedRun::read_with(&source, &[])
        .map_err(|error| error.to_string())?
        .restore(DEFAULT_BUDGET);
    run.finish();
    Ok(run)
}

#[test]
fn a_row_walks_by_an_expansion_a_pull_a_push_and_a_contraction() {
    let mut run = row();
    for (from, to) in [
        ((4, 0), (6, 0)),
        ((4, 0), (2, 0)),
        ((0, 0), (2, 0)),
        ((0, 0), (2, 0)),
    ] {
        assert_eq!(drag(&mut run, from, to), "");
    }
    assert_eq!(places(&run), [[(2, 0)], [(4, 0)], [(6, 0)]]);
    let report = run.execution().report();
    assert_eq!((run.step(), run.view().counters().moves), (4, 6));
    assert!(run.is_at_end() && run.execution().failures().is_empty() && !report.outside_model);
    assert!(run.log().events.is_empty(), "a pause is no silence");
    let actors = [2, 3].map(|step| {
        run.seek(step);
        run.view().activated().unwrap()[0].index()
    });
    assert_eq!(actors, [2, 0], "the one that pulls or pushes acts");
}

#[test]
fn an_illegal_move_is_refused_in_the_models_words() {
    let mut run = row();
    drag(&mut run, (4, 0), (6, 0));
    for (from, to, words) in [
        (
            (0, 0),
            (2, 0),
            "(0, 0) tries to expand into a cell that is taken",
        ),
        ((0, 0), (-2, 0), "(0, 0) tries to expand into an obstacle"),
        (
            (4, 0),
            (3, 1),
            "(6, 0) tries to expand, though it is expanded already",
        ),
        (
            (0, 0),
            (3, 1),
            "(0, 0) tries to expand into (3, 1), and the two cells are not neighbours",
        ),
        (
            (4, 0),
            (0, 0),
            "(4, 0) tries to pull (0, 0), and the two cells are not neighbours",
        ),
        (
            (0, 0),
            (0, 0),
            "(0, 0) tries to contract, though it is contracted already",
        ),
    ] {
        assert_eq!(drag(&mut run, from, to), words);
    }
    assert_eq!(run.step(), 1);
}

#[test]
fn a_move_that_cuts_the_shape_is_made_and_fails_its_check() {
    let mut run = row();
    drag(&mut run, (4, 0), (6, 0));
    drag(&mut run, (4, 0), (6, 0));
    let [failure] = run.execution().failures() else {
        panic!("one check fails")
    };
    assert_eq!((failure.check, failure.step), ("stay-connected", 2));
}

#[test]
fn a_file_with_a_move_that_cannot_be_made_is_refused() {
    let mut run = row();
    drag(&mut run, (4, 0), (6, 0));
    drag(&mut run, (2, 0), (4, 0));
    let text = run.to_saved().to_ron();
    assert!(
        text.contains("version: 3") && text.contains("(1, Handover((2, 0), (4, 0)))"),
        "{text}"
    );
    for (old, new, words) in [
        (
            "Handover(",
            "Expand(",
            "at step 1 that cannot be made: (2, 0) tries to expand into a cell that is taken",
        ),
        ("(1, Handover", "(5, Handover", "the run waits at step 1"),
        (
            "\"by-hand\"",
            "\"compression\"",
            "which compression does not allow",
        ),
        (
            "Expand((4, 0)",
            "Expand((8, 0)",
            "(8, 0), where there is no particle",
        ),
    ] {
        let error = reopened(text.replace(old, new)).err().unwrap();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn seeded_moves_rewind_branch_and_replay_with_their_digests() {
    let (mut run, mut random) = (row(), Random::new(Seed(1)));
    for _ in 0..400 {
        if random.below(12) == 0 {
            run.seek(run.step().saturating_sub(2));
        }
        let cells = places(&run).concat();
        let from = cells[random.below(cells.len())];
        let to = cell(from.0, from.1).neighbour(Direction::ALL[random.below(6)]);
        match random.below(20) {
            0 => drop(run.intervene(Action::Hold(vec![cell(0, 0)]))),
            _ => drop(drag(&mut run, from, to.into())),
        }
    }
    assert!(run.branches().len() > 10 && run.step() > 20);
    let mut again = reopened(run.to_saved().to_ron()).unwrap();
    for branch in 0..run.branches().len() {
        for one in [&mut run, &mut again] {
            one.switch_branch(branch);
            one.seek(u64::MAX);
        }
        let Script(actions) = run.script();
        assert_eq!(
            run.step(),
            actions
                .iter()
                .filter(|(_, action)| action.is_move())
                .count() as u64
        );
        assert_eq!((places(&again), again.departure()), (places(&run), None));
    }
}
