//! Looking for a run that fails a check, making it short or small, and opening it.

use bevy::prelude::*;

use crate::{
    app::{
        document::Document,
        jobs::{JobKind, Jobs},
        notice::{News, Notice},
        platform::Settings,
        playback::Player,
        queue::{Queue, Request},
        session::Reveal,
    },
    engine::Digest,
    grid::Cell,
    history::COUNTEREXAMPLE,
    observe::{Algorithm, Failure},
    study::{
        Case, Progress, shorten, smaller_scene,
        smallest::{LARGEST, smallest_failure},
    },
    words::count,
};

#[derive(Event, Clone)]
pub(crate) enum Search {
    /// On the smallest shape that has one.
    Failure,
    /// These two begin from a failure of the branch on show.
    Shorter(Failure),
    Smaller(Failure),
}

/// With the words that tell of it.
#[derive(Event, Clone)]
pub(crate) struct Found(pub(crate) Box<Case>, pub(crate) Failure, pub(crate) String);

pub(super) fn plugin(app: &mut App) {
    app.add_observer(search).add_observer(open);
}

fn search(request: On<Search>, document: Res<Document>, mut jobs: Jobs) {
    let Some(run) = document.run() else { return };
    let (request, case) = (
        request.clone(),
        Case {
            setup: run.setup().clone(),
            script: run.script().clone(),
        },
    );
    let kind = if let Search::Failure = request {
        JobKind::Search
    } else {
        JobKind::Simplify
    };
    jobs.start(kind, |progress| async move {
        let found = match request {
            Search::Failure => smallest(&case.setup.algorithm, &progress).await,
            Search::Shorter(failure) => shorter((case, failure), &progress).await,
            Search::Smaller(failure) => smaller((case, failure), &progress).await,
        };
        Ok(found.map_or_else(|words| Request::of(News::plain(words)), Request::of))
    });
}

async fn smallest(algorithm: &Algorithm, progress: &Progress) -> Result<Found, String> {
    let (case, failure) = smallest_failure(algorithm, progress).await.ok_or(format!(
        "No check has failed on any shape of up to {LARGEST} particles, under six schedulers. That is not a proof."
    ))?;
    let size = count(case.setup.scene.particles.len(), "particle");
    let words = format!(
        "The check {} fails on this shape of {size}, and on no smaller one that was tried.",
        failure.check
    );
    Ok(Found(Box::new(case), failure, words))
}

async fn shorter(found: (Case, Failure), progress: &Progress) -> Result<Found, String> {
    let before = found.1.step;
    let (case, failure) = shorten(found, progress).await;
    if failure.step == before {
        return Err("No shorter schedule was found.".into());
    }
    let words = format!(
        "The check {} now fails after {}.",
        failure.check,
        count(failure.step, "step")
    );
    Ok(Found(Box::new(case), failure, words))
}

async fn smaller(found: (Case, Failure), progress: &Progress) -> Result<Found, String> {
    let (case, failure) = smaller_scene(&found, progress)
        .await
        .ok_or("No smaller scene was found that fails this check.")?;
    let size = count(case.setup.scene.particles.len(), "particle");
    let words = format!("The check {} fails on these {size} too.", failure.check);
    Ok(Found(Box::new(case), failure, words))
}

/// What a search's result holds for, wherever its seed is.
pub(crate) fn code(algorithm: &Algorithm) -> Digest {
    let file = algorithm
        .description
        .file
        .as_ref()
        .map(|file| file.behaviour);
    let name = file.is_none().then(|| algorithm.name());
    Digest::of(&(
        file,
        name,
        algorithm.variant.flaw,
        &algorithm.variant.values,
    ))
}

fn open(
    found: On<Found>,
    mut player: Player,
    settings: Res<Settings>,
    mut notice: ResMut<Notice>,
    queue: Res<Queue>,
) {
    let Found(case, failure, words) = &*found;
    if code(&case.setup.algorithm) != code(player.document.algorithm()) {
        return notice
            .warn("The search found a failure, but the protocol has changed since. Search again.");
    }
    // Its comments may be newer.
    let mut case = case.clone();
    let seed_at = case.setup.algorithm.variant.seed_at;
    case.setup.algorithm = player.document.algorithm().clone();
    case.setup.algorithm.variant.seed_at = seed_at;
    let is_same_scene = case.setup.scene == *player.document.scene();
    if !is_same_scene {
        (case.setup.scene.name, case.setup.scene.description) =
            (COUNTEREXAMPLE.into(), String::new());
    }
    let Ok(run) = case.replay(failure.step, settings.budget()) else {
        return;
    };
    let named = first_cell_in(&failure.detail)
        .filter(|&cell| run.view().network().shape.at(cell).is_some());
    if is_same_scene {
        player.document.restart_with(run);
        notice.tell(format!("{words} Undo brings your run back."));
    } else {
        player.document.take_found(run);
        notice.tell(format!("{words} Undo brings your scene back."));
    }
    if let Some(cell) = failure.at.or(named) {
        queue.follow(Reveal(cell));
    }
}

/// A check of the whole world can name a particle only in its words.
fn first_cell_in(words: &str) -> Option<Cell> {
    words.split('(').skip(1).find_map(|rest| {
        let (x, y) = rest.split_once(')')?.0.split_once(", ")?;
        let [x, y] = [x, y].map(|number| number.parse::<i16>().ok());
        Cell::new(x?.into(), y?.into()).ok()
    })
}
