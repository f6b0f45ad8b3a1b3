//! What a stop may ask.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::{
    cells::{check_neighbours, check_range, particle_on},
    fact::Fact,
    sameness::least,
};
use crate::{
    files::ron_writing::is_default,
    grid::{Cell, Shape},
    history::Action,
};

const MAX_OPTIONS: usize = 8;
/// For a drawing, and for the activations of an example.
pub(crate) const MAX_CELLS: usize = 200;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Question {
    pub(crate) ask: String,
    pub(crate) answer: Answer,
    /// Shown once it is answered.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) because: String,
    /// Shown after a wrong answer.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) hint: String,
    /// A plain stop gets its colours back once it is answered.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) reveals: bool,
}

/// A fact, and the value that it must have.
type Condition = (String, String);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Answer {
    /// Any of these.
    Particles(Vec<Cell>),
    Edges(Vec<(Cell, Cell)>),
    /// Whoever leads when the run is silent.
    FinalLeader,
    DarkBlueEdge,
    LightBlueEdge,
    /// The right one, and all of them, each with why it would be wrong.
    Choice(String, Vec<(String, String)>),
    Typed(String),
    /// What a drawing must be like, and one that is.
    Shape(Vec<Condition>, Vec<Cell>),
    /// How the run must end, and activations that make it so.
    Outcome(Vec<Condition>, Vec<Cell>),
    /// The cells to move the particles onto by hand, with no cut on the way, and moves that do it.
    Reach(Vec<Cell>, Vec<Action>),
}

impl Question {
    /// Its words with its options, and not its answer.
    pub(super) fn with_options(&self) -> String {
        let Answer::Choice(_, options) = &self.answer else {
            return self.ask.clone();
        };
        let options = options
            .iter()
            .zip('a'..)
            .map(|((option, _), letter)| format!("({letter})\u{A0}{option}"));
        format!("{}\n{}", self.ask, options.collect::<Vec<_>>().join("   "))
    }

    pub(super) fn texts_mut(&mut self) -> Vec<&mut String> {
        let mut texts = vec![&mut self.ask, &mut self.because, &mut self.hint];
        match &mut self.answer {
            Answer::Choice(right, options) => {
                texts.extend(
                    options
                        .iter_mut()
                        .flat_map(|(option, why)| [option, why])
                        .chain([right]),
                );
            }
            Answer::Typed(right) => texts.push(right),
            _ => {}
        }
        texts
    }

    /// The cells that it asks to have the particles moved onto.
    pub(crate) fn goal(&self) -> Option<&[Cell]> {
        if let Answer::Reach(cells, _) = &self.answer {
            Some(cells)
        } else {
            None
        }
    }

    pub(super) fn has_a_least_value(&self) -> bool {
        let (Answer::Shape(conditions, _) | Answer::Outcome(conditions, _)) = &self.answer else {
            return false;
        };
        conditions.iter().any(|(_, wanted)| least(wanted).is_some())
    }

    /// Something that the first version of the format lacks.
    pub(super) fn newer_field(&self) -> Option<&'static str> {
        match self.answer {
            Answer::Choice(..) => Some("Choice"),
            Answer::Typed(_) => Some("Typed"),
            Answer::Shape(..) => Some("Shape"),
            Answer::Outcome(..) => Some("Outcome"),
            _ if self.reveals => Some("reveals"),
            _ => (!self.hint.is_empty()).then_some("hint"),
        }
    }
}

impl Answer {
    pub(super) fn check(&self, shape: &Shape) -> Result<(), String> {
        let all_there = |cells: &[Cell]| {
            cells
                .iter()
                .try_for_each(|&cell| particle_on(shape, cell).map(drop))
        };
        match self {
            Self::Particles(cells) => all_there(cells),
            Self::Edges(edges) => edges.iter().try_for_each(|&(one, other)| {
                all_there(&[one, other]).and(check_neighbours(one, other))
            }),
            Self::Choice(_, options) if !(2..=MAX_OPTIONS).contains(&options.len()) => {
                Err(format!("a choice has 2 to {MAX_OPTIONS} options"))
            }
            Self::Choice(right, _) | Self::Typed(right) if right.trim().is_empty() => {
                Err("the question has no right answer".into())
            }
            Self::Reach(cells, _)
                if cells.len() != shape.len()
                    || BTreeSet::from_iter(cells).len() != cells.len() =>
            {
                Err("the shape to reach needs one cell for each particle, and none twice".into())
            }
            Self::Reach(cells, moves)
                if cells.len().max(moves.len()) > MAX_CELLS
                    || !moves.iter().all(Action::is_move) =>
            {
                Err(format!(
                    "the answer has at most {MAX_CELLS} cells, and an example of at most {MAX_CELLS} moves and nothing else"
                ))
            }
            Self::Reach(cells, _) => check_range(cells.iter().copied()),
            Self::Shape(conditions, example) | Self::Outcome(conditions, example) => {
                if !(1..=MAX_OPTIONS).contains(&conditions.len())
                    || !(1..=MAX_CELLS).contains(&example.len())
                {
                    return Err(format!(
                        "the answer needs 1 to {MAX_OPTIONS} conditions, and an example of 1 \
                         to {MAX_CELLS} cells"
                    ));
                }
                conditions
                    .iter()
                    .try_for_each(|(fact, _)| fact.parse::<Fact>().map(drop))?;
                if matches!(self, Self::Shape(..)) {
                    check_range(example.iter().copied())
                } else {
                    all_there(example)
                }
            }
            _ => Ok(()),
        }
    }
}
