//! The paper's election as the program offers it: its description, its observer and its pictures.
//!
//! The particles' rules are in [`crate::protocol::common_direction`].

mod belts;
mod checks;
mod contests;
pub(crate) mod events;
pub(crate) mod facts;
mod forest;
mod geometry;
mod heads;
pub(super) mod marks;
mod model;
mod narrator;
mod neighbourhood;
mod notes;
mod observer;
pub(crate) mod pictures;
mod referee;
#[cfg(test)]
mod transcripts;
mod unrolled;

pub(super) use observer::CompetitionObserver;

use super::stretches;
use crate::{
    engine::StillWorld,
    observe::{Algorithm, Description, ObservedWorld, Phase},
    protocol::{
        Still,
        common_direction::{ASSUME_CHIRALITY, CommonDirection, NO_DRAW, STALE_DRAWS},
    },
};

type Particles = StillWorld<Still<CommonDirection>>;
type Election = ObservedWorld<Particles, CompetitionObserver>;

pub(super) fn algorithm(name: &'static str) -> Algorithm {
    let description = Description {
        source: "By Chalopin, Das and Kokkou, with a few corrections. \
                 The stretch election is our reconstruction of Bazzi and Briones."
            .into(),
        // Theorem 1 rules it out.
        terminates: Some(false),
        stages: vec!["Grey election".into(), "Trees".into()],
        checks: checks::ALL.into(),
        events: events::ALL.into(),
        rare_cases: events::rare_cases(),
        decider: Some(events::WIN),
        candidate: Some(stretches::CANDIDATE),
        grows_trees: true,
        phases: vec![
            Phase {
                name: "grey-election",
                until: Some(events::GREY_LEADER),
                bound: Some(2),
            },
            Phase {
                name: "trees",
                until: Some(events::TREE_DONE),
                bound: Some(1),
            },
            Phase {
                name: "competition",
                until: None,
                bound: Some(3),
            },
        ],
        flaws: vec![STALE_DRAWS, NO_DRAW, ASSUME_CHIRALITY],

        ..Description::of_still::<CommonDirection>(name)
    };
    Algorithm::still::<_, CompetitionObserver>(
        description.with_pictures(pictures::all()),
        [],
        |variant| {
            Still::new(
                CommonDirection { flaw: variant.flaw },
                CommonDirection::SETTERS,
            )
        },
    )
}
