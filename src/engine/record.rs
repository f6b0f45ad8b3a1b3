//! What one activation took, changed and sent.

use crate::{
    grid::{Cell, ParticleId, Place},
    protocol::{Explanation, Line, Received, Rules},
};

/// A message in a queue. The receiver sees neither who sent it nor when.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Letter<M> {
    pub(crate) received: Received<M>,
    pub(crate) from: ParticleId,
    pub(crate) sent: u64,
}

/// A message that has just been sent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sent<M> {
    pub(crate) from: ParticleId,
    pub(crate) to: ParticleId,
    pub(crate) received: Received<M>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Done,
    /// Another particle that acted at the same time got there first.
    Outrun,
    /// Its move was illegal, in this way.
    Refused(&'static str),
}

/// One particle before and after an activation, its own or a neighbour's.
#[derive(Clone, Copy)]
pub(crate) struct Change<State> {
    pub(crate) particle: ParticleId,
    pub(crate) states: [State; 2],
    pub(crate) places: [Place; 2],
    /// Whether a neighbour could notice it.
    pub(crate) is_visible: bool,
}

impl<State> Change<State> {
    pub(crate) fn has_moved(&self) -> bool {
        self.places[0] != self.places[1]
    }
}

/// A change to the memory or the presence of whoever is on a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct News {
    pub(crate) by: ParticleId,
    pub(crate) step: u64,
    pub(crate) cell: Cell,
}

/// One activation.
#[derive(Clone)]
pub(crate) struct Record<R: Rules> {
    pub(crate) particle: ParticleId,
    /// Where it stood: its head, or if it moves, the cell that it holds both before and after.
    pub(crate) cell: Cell,
    pub(crate) outcome: Outcome,
    pub(crate) is_first: bool,
    /// No other particle acted at the same time.
    pub(crate) is_alone: bool,
    /// Only real ones. Of two that hand a cell over, the giver comes first.
    pub(crate) changes: Vec<Change<R::State>>,
    pub(crate) taken: Vec<Letter<R::Message>>,
    pub(crate) sent: Vec<Sent<R::Message>>,
    pub(crate) notes: Vec<R::Note>,
    /// These three are empty unless the step is traced.
    pub(crate) explanation: Explanation,
    pub(crate) lines: Vec<Line>,
    /// What has changed round it since it last acted.
    pub(crate) seen: Vec<News>,
}

impl<R: Rules> Record<R> {
    pub(crate) fn moves(&self) -> impl Iterator<Item = &Change<R::State>> + Clone {
        self.changes.iter().filter(|change| change.has_moved())
    }

    /// The neighbours that it wrote to or moved.
    pub(crate) fn others(&self) -> impl Iterator<Item = ParticleId> {
        self.changes
            .iter()
            .map(|change| change.particle)
            .filter(|&other| other != self.particle)
    }

    /// The cells in which a neighbour could notice a difference.
    pub(crate) fn marked(&self) -> impl Iterator<Item = Cell> {
        let visible = self.changes.iter().filter(|change| change.is_visible);
        // Of a particle's places before and after a move, the expanded one has the cells of both.
        visible
            .flat_map(|change| change.places[usize::from(change.places[1].tail.is_some())].cells())
    }

    /// The cell that has passed from one particle to another.
    pub(crate) fn handover(&self) -> Option<Cell> {
        self.moves().nth(1).map(|taker| taker.places[1].head)
    }

    /// The cell that it has left empty.
    pub(crate) fn vacated(&self) -> Option<Cell> {
        let [before, after] = self
            .moves()
            .next()
            .filter(|_| self.handover().is_none())?
            .places;
        before
            .cells()
            .find(|&cell| after.cells().all(|kept| kept != cell))
    }
}
