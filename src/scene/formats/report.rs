//! Where the particles stood at the end of a report of `run --json`. As a list, a report gives
//! their starting cells.

use serde::Deserialize;

use crate::{
    files::Source,
    grid::{Cell, CellSet, Place},
    scene::{Import, Scene},
};

pub(crate) const STARTING_CELLS: &str = "These are the starting cells. For those that the particles have moved to, use \
     `convert --step end`.";

#[derive(Deserialize)]
pub(crate) struct Moment {
    pub(crate) steps: u64,
    particles: Vec<Particle>,
}

#[derive(Deserialize)]
struct Particle {
    at: Cell,
    head: Cell,
    tail: Option<Cell>,
}

impl Moment {
    /// `None` if the text is no report.
    pub(crate) fn read(source: &Source) -> Option<Self> {
        // Looking for the word first spares any other large list the parser.
        source
            .text
            .contains("\"head\"")
            .then(|| serde_json::from_str(&source.text).ok())?
    }

    /// What has become of the scene that the same text gives as a list.
    pub(crate) fn scene(&self, start: &Scene) -> Result<Import, String> {
        let heads = CellSet::from_iter(self.particles.iter().map(|particle| particle.head));
        let is_same_start = start
            .particles
            .iter()
            .map(|one| one.at)
            .eq(self.particles.iter().map(|one| one.at));
        if !is_same_start || heads.len() < self.particles.len() {
            return Err(
                "this report has been changed, so that its particles have no cells of their own"
                    .into(),
            );
        }
        let places = self
            .particles
            .iter()
            .map(|&Particle { head, tail, .. }| Place { head, tail });
        start.moved_to(&Vec::from_iter(places), self.steps)
    }

    /// What to say of the starting cells.
    pub(super) fn note(&self) -> Option<String> {
        self.particles
            .iter()
            .any(|particle| particle.head != particle.at)
            .then(|| STARTING_CELLS.into())
    }
}
