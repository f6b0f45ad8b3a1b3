//! The questions that facts ask of a run, in the terms of a lesson's cells and names.

use super::{
    cells::{check_neighbours, particle_on},
    mark::tour_of,
};
use crate::{
    catalogue::common_direction::facts::{self, Contest},
    grid::{Boundary, Cell, Chirality, Direction, ParticleId, Port, Shape},
    observe::{Execution, view::View},
};

/// One fact's cells in its run. Methods take them by their places.
#[derive(Clone, Copy)]
pub(super) struct Reading<'a> {
    pub(super) run: &'a Execution,
    pub(super) left: Option<&'a Execution>,
    pub(super) names: &'a [(Cell, String)],
    pub(super) cells: &'a [Cell],
    pub(super) number: usize,
}

impl<'a> Reading<'a> {
    pub(super) fn left(&self) -> Result<&'a Execution, String> {
        self.left.ok_or_else(|| "there is no run `beside`".into())
    }

    pub(super) fn view(&self) -> &'a dyn View {
        self.run.view()
    }

    pub(super) fn shape(&self) -> &'a Shape {
        &self.view().network().shape
    }

    pub(super) fn shape_now(&self) -> Shape {
        Shape::new(
            self.shape()
                .particles()
                .flat_map(|particle| self.view().place(particle).cells()),
        )
    }

    pub(super) fn particle(&self, place: usize) -> Result<ParticleId, String> {
        particle_on(self.shape(), self.cells[place])
    }

    pub(super) fn name(&self, particle: ParticleId) -> String {
        let cell = self.shape().cell(particle);
        self.names
            .iter()
            .find(|(named, _)| *named == cell)
            .map_or(cell.to_string(), |(_, name)| name.clone())
    }

    pub(super) fn chirality(&self, particle: ParticleId) -> Chirality {
        self.view().network().orientation(particle).chirality
    }

    pub(super) fn direction(&self, from: usize, to: usize) -> Result<Direction, String> {
        let (from, to) = (self.cells[from], self.cells[to]);
        check_neighbours(from, to)?;
        if self.run.counters().moves > 0 {
            return Err(format!(
                "particles have moved, so {from} and {to} may no longer name an edge"
            ));
        }
        Ok(from.direction_to(to).unwrap_or(Direction::East))
    }

    pub(super) fn port(&self, from: usize, to: usize) -> Result<Port, String> {
        Ok(self
            .view()
            .network()
            .orientation(self.particle(from)?)
            .port(self.direction(from, to)?))
    }

    /// From the first cell's position that faces the second.
    pub(super) fn boundary(&self) -> Result<Boundary, String> {
        let port = Chirality::CounterClockwise.port(self.direction(0, 1)?);
        let mut boundaries = self.shape().boundaries_through(self.particle(0)?, true);
        let found = boundaries.find(|boundary| boundary.positions[0].1.ports().contains(port));
        found.ok_or_else(|| {
            format!(
                "{} is on no boundary towards {}",
                self.cells[0], self.cells[1]
            )
        })
    }

    pub(super) fn label(&self, particle: ParticleId) -> Result<String, String> {
        self.view()
            .label(particle)
            .ok_or_else(|| format!("{} has no label", self.shape().cell(particle)))
    }

    pub(super) fn tour(&self) -> Result<Vec<ParticleId>, String> {
        tour_of(self.view(), self.cells[0])
    }

    pub(super) fn labels(&self) -> Result<Vec<String>, String> {
        self.tour()?
            .into_iter()
            .map(|visit| self.label(visit))
            .collect()
    }

    pub(super) fn visit(&self) -> Result<ParticleId, String> {
        let visit = self.tour()?.get(self.number.wrapping_sub(1)).copied();
        visit.ok_or_else(|| format!("the tour of {} has no visit {}", self.cells[0], self.number))
    }

    /// On the first cell's East edge, with both encodings.
    pub(super) fn contest(&self) -> Result<Contest, String> {
        let west = self.particle(0)?;
        let is_it = |contest: &Contest| {
            contest.ends[0] == west && contest.encodings.iter().all(Option::is_some)
        };
        facts::contests(self.view())
            .into_iter()
            .find(is_it)
            .ok_or_else(|| format!("{} compares nothing", self.cells[0]))
    }
}
