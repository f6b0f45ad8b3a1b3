//! Diagrams of a run. Each is laid out once, as a sheet, for the window, presenting and exports
//! alike.

mod algorithm;
mod kind;
mod lanes;
pub(crate) mod sheet;
mod space_time;
mod table;

use hexx::Vec2;

use super::Look;
use crate::{
    grid::ParticleId,
    history::{Timeline, Traffic, trail::Hop},
    observe::Trigger,
    protocol::ProcedureId,
};
pub(crate) use kind::{Diagram, UsualStep};
pub(crate) use lanes::LaneOrder;
pub(crate) use sheet::{Act, Sheet, Spot};
pub(crate) use table::Table;

/// What the user has chosen within the diagrams.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Choices {
    /// `None` suits the order to the moment.
    pub(crate) order: Option<LaneOrder>,
    pub(crate) selection: Vec<ParticleId>,
    /// Whose causes are shaded, if not those of the particle of interest.
    pub(crate) point: Option<ParticleId>,
    /// `None` shows the one under way.
    pub(crate) procedure: Option<ProcedureId>,
    pub(crate) breakpoints: Vec<Trigger>,
    /// The messages that are being followed.
    pub(crate) trail: Vec<Hop>,
    /// Steps fly past, so no line is lit.
    pub(crate) is_fast: bool,
    pub(crate) medium: Medium,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Medium {
    /// Nothing can be clicked.
    #[default]
    Figure,
    Workbench,
    /// There is room for the essentials only.
    Slide,
}

/// All that a diagram is made from.
#[derive(Clone, Copy)]
pub(crate) struct Facts<'a> {
    pub(crate) run: &'a Timeline,
    pub(crate) look: &'a Look,
    pub(crate) choices: &'a Choices,
    /// For space and time, once it has been recorded.
    pub(crate) traffic: Option<&'a Traffic>,
}

impl Facts<'_> {
    pub(crate) fn focus(&self) -> Option<ParticleId> {
        self.run.view().network().shape.at(self.look.focus?)
    }

    /// The algorithm takes the height that it needs; the others keep within `size`.
    pub(crate) fn draw(self, diagram: Diagram, size: Vec2) -> Sheet {
        let mut sheet = Sheet::new(size);
        if self.run.setup().algorithm.lacks(diagram).is_some() {
            sheet.notice(&format!(
                "This protocol has nothing to show under {}.",
                diagram.title
            ));
            return sheet;
        }
        (diagram.draw)(&mut sheet, self);
        sheet
    }
}

/// How much larger than in its tab the algorithm is on a slide. With a lesson's lines, it has no
/// outline above it.
pub(crate) fn zoom_on_slide(look: &Look) -> f32 {
    if look.lines.is_empty() { 1.0 } else { 1.25 }
}
