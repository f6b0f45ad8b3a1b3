//! How far a class has come with a stop's question.

use serde::{Deserialize, Serialize};

use super::{Attempt, MAX_CELLS, Pick, Verdict, check_range};
use crate::{grid::Cell, scene::Scene};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Standing {
    pub(crate) is_closed: bool,
    /// The last one, or the solution.
    pub(crate) attempt: Option<Attempt>,
    /// `None` if the answer was given away.
    pub(crate) verdict: Option<Verdict>,
    /// The right clicks, once it is closed.
    pub(crate) picks: Vec<Pick>,
    /// It is kept apart from the document, so that the layout holds still and nothing asks to be
    /// saved.
    pub(crate) drawing: Vec<Cell>,
    /// What stands in the field for an answer.
    pub(crate) typed: String,
}

impl Standing {
    pub(crate) fn fresh(scene: &Scene) -> Self {
        let drawing = scene
            .particles
            .iter()
            .take(MAX_CELLS)
            .map(|particle| particle.at)
            .collect();
        Self {
            drawing,
            ..Self::default()
        }
    }

    /// For one that comes from a link.
    pub(crate) fn check(&self) -> Result<(), String> {
        let clicked = if let Some(Attempt::Click(pick)) = &self.attempt {
            Some(pick)
        } else {
            None
        };
        let picked = self
            .picks
            .iter()
            .chain(clicked)
            .flat_map(|&pick| match pick {
                Pick::Particle(cell) => [cell, cell],
                Pick::Edge(one, other) => [one, other],
            });
        check_range(picked.chain(self.drawing.iter().copied()))?;
        let distinct: std::collections::HashSet<_> = self.drawing.iter().collect();
        if self.drawing.len() > MAX_CELLS || distinct.len() < self.drawing.len() {
            return Err(format!(
                "its drawing must have at most {MAX_CELLS} cells, and none twice"
            ));
        }
        Ok(())
    }
}
