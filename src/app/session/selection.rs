//! The selected cells, and the one of them that the inspector shows.

use std::collections::BTreeSet;

use bevy::prelude::*;

use super::{ModeChanged, Presenting};
use crate::{
    app::{
        command::Tab,
        document::{Document, DocumentChanged},
    },
    grid::{Cell, ParticleId},
};

#[derive(Resource, Default)]
pub(crate) struct Selection {
    cells: BTreeSet<Cell>,
    focus: Option<Cell>,
}

impl Selection {
    pub(crate) fn cells(&self) -> &BTreeSet<Cell> {
        &self.cells
    }

    pub(crate) fn focus(&self) -> Option<Cell> {
        self.focus
    }

    pub(crate) fn particle(&self, document: &Document) -> Option<ParticleId> {
        document.shape().at(self.focus?)
    }

    pub(crate) fn set(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.cells = cells.into_iter().collect();
        self.focus = self.cells.first().copied();
    }

    pub(crate) fn set_with_focus_first(&mut self, cells: Vec<Cell>) {
        self.focus = cells.first().copied();
        self.cells = cells.into_iter().collect();
    }
}

/// Adding one cell that is selected already takes it out.
#[derive(Event, Clone)]
pub(crate) struct Select {
    pub(crate) cells: Vec<Cell>,
    pub(crate) adds: bool,
}

/// Selects a cell, and brings it into sight.
#[derive(Event, Clone)]
pub(crate) struct Reveal(pub(crate) Cell);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Selection>()
        .add_observer(select)
        .add_observer(|reveal: On<Reveal>, mut selection: ResMut<Selection>| {
            selection.set([reveal.0])
        })
        .add_observer(follow_mode)
        .add_observer(|_: On<DocumentChanged>, mut selection: ResMut<Selection>| selection.set([]));
}

/// A lecturer's selection is what the class is looking at, so it stays.
fn follow_mode(_: On<ModeChanged>, presenting: Res<Presenting>, mut selection: ResMut<Selection>) {
    if !presenting.0 {
        selection.set([]);
    }
}

fn select(request: On<Select>, mut selection: ResMut<Selection>, mut tab: ResMut<Tab>) {
    match request.cells[..] {
        _ if !request.adds => selection.set(request.cells.iter().copied()),
        [cell] if selection.cells.contains(&cell) => {
            selection.cells.remove(&cell);
            selection.focus = selection.cells.first().copied();
        }
        _ => {
            selection.focus = request.cells.last().copied().or(selection.focus);
            selection.cells.extend(&request.cells);
        }
    }
    // These two have something of their own to say about the selected particle.
    if selection.focus.is_some() && !matches!(*tab, Tab::Algorithm | Tab::Breakpoints) {
        *tab = Tab::Particle;
    }
}
