//! The two searches for a failed check, for the library's users.

use futures_lite::future::block_on;

use super::{
    Case, Progress,
    explore::Limits,
    shorten, shrink,
    verify::{Plan, Population, Shard},
};
use crate::{
    Seed,
    engine::Unrunnable,
    history::{DEFAULT_BUDGET, Timeline},
    observe::{Algorithm, Execution, Failure, Setup},
};

/// What a search has found.
#[non_exhaustive]
pub struct Verdict {
    /// The runs that [`verify_shapes`] made, or the states that [`explore_schedules`] reached.
    pub tried: u64,
    /// Whether it tried all that it was to try.
    pub complete: bool,
    /// The first failure, with a timeline that stands at its step and can be saved.
    pub counterexample: Option<(Failure, Timeline)>,
}

fn replay((case, failure): (Case, Failure)) -> (Failure, Timeline) {
    let mut timeline = case
        .replay(failure.step, DEFAULT_BUDGET)
        .expect("it has run before");
    timeline.finish();
    (failure, timeline)
}

/// Runs every connected shape of up to `max_size` cells that meets the protocol's assumptions,
/// under every scheduler and on all cores. A counterexample is shrunk.
pub fn verify_shapes(algorithm: Algorithm, max_size: usize) -> Verdict {
    let plan = Plan {
        algorithm,
        population: Population::ShapesUpTo(max_size),
        seed: Seed(0),
        shard: Shard::default(),
    };
    let tally = crate::threads::in_pool(|| plan.run(&Progress::default()));
    let counterexample = tally
        .first_failure
        .map(|found| replay(block_on(shrink(found, &Progress::default(), |_| ()))));
    Verdict {
        tried: tally.runs,
        complete: !tally.is_cut_short,
        counterexample,
    }
}

/// Searches every schedule of one small scene, up to a failure, a cycle or `max_states` states. The
/// schedule of a counterexample is shortened.
pub fn explore_schedules(setup: Setup, max_states: u64) -> Result<Verdict, Unrunnable> {
    let limits = Limits {
        bytes: usize::MAX,
        states: max_states,
    };
    let found = block_on(super::explore::explore(
        Execution::new(setup)?,
        limits,
        &Progress::default(),
    ));
    Ok(Verdict {
        tried: found.states,
        complete: found.complete,
        counterexample: found
            .failure
            .map(|found| replay(block_on(shorten(found, &Progress::default())))),
    })
}
