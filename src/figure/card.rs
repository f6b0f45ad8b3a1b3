//! The card: a protocol's small picture beside the canvas, about what is happening on one edge.

use hexx::Vec2;

use super::{Look, Overlay, Picture, Subject};
use crate::{
    grid::{EdgeColour, ParticleId},
    observe::Execution,
};

/// The card's top left corner is its origin, and its units are about a pixel.
pub(crate) const SIZE: Vec2 = Vec2::new(352.0, 168.0);

/// A card's picture, and the two ends of its edge.
pub(crate) type Drawn = (Picture, [ParticleId; 2]);

#[derive(Clone, Copy)]
pub(crate) struct Card {
    /// Its switch.
    pub(crate) overlay: Overlay,
    /// No space is kept for it on a scene that has no edge of this colour.
    pub(crate) edges: EdgeColour,
    /// `None` while there is nothing to show.
    pub(crate) draw: fn(&Execution, &Look) -> Option<Drawn>,
}

/// A run's card, if it has one and that is switched on.
pub(crate) fn wanted(subject: Subject, look: &Look) -> Option<Card> {
    let is_blind = look.overlays.has(Overlay::SEES) && look.focus.is_some();
    subject
        .pictures()
        .card
        .filter(|card| look.overlays.has(card.overlay) && !is_blind)
}

pub(crate) fn draw(subject: Subject, look: &Look) -> Option<Drawn> {
    (wanted(subject, look)?.draw)(subject.execution()?, look)
}
