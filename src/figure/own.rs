//! The pictures that belong to one protocol. They reach this module through its description, as
//! functions.

use std::sync::Arc;

use super::{Diagram, Drawing, Overlay, Subject, card::Card, legend::Legend};
use crate::observe::Description;

/// Something that is drawn on the canvas, and its entries in the legend.
#[derive(Clone, Copy)]
pub(crate) struct Marks {
    pub(crate) draw: fn(&mut Drawing),
    pub(crate) explain: fn(&mut Legend),
}

impl Marks {
    pub(crate) const NONE: Self = Self {
        draw: |_| (),
        explain: |_| (),
    };
}

pub(crate) struct Pictures {
    /// These are drawn whatever is switched on.
    pub(crate) marks: Marks,
    pub(crate) overlays: Vec<Overlay>,
    pub(crate) card: Option<Card>,
    pub(crate) diagrams: Vec<Diagram>,
}

impl Pictures {
    pub(crate) const NONE: Self = Self {
        marks: Marks::NONE,
        overlays: Vec::new(),
        card: None,
        diagrams: Vec::new(),
    };
}

impl Description {
    pub(crate) fn with_pictures(self, pictures: Pictures) -> Self {
        Self {
            pictures: Arc::new(pictures),
            ..self
        }
    }

    pub(crate) fn pictures(&self) -> &Pictures {
        self.pictures
            .downcast_ref()
            .unwrap_or(const { &Pictures::NONE })
    }
}

impl<'a> Subject<'a> {
    pub(super) fn pictures(self) -> &'a Pictures {
        self.execution().map_or(const { &Pictures::NONE }, |run| {
            run.setup().algorithm.description.pictures()
        })
    }
}
