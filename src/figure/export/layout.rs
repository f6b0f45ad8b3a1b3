//! What an export is to show, and how.

use crate::{
    figure::{
        Diagram, Frame, Look, Theme, Viewpoint,
        diagram::{Choices, Table},
    },
    grid::{Cell, Shape},
    history::{Telling, why::Chain},
    observe::Algorithm,
};

#[derive(Clone)]
pub(crate) struct Layout {
    pub(crate) look: Look,
    pub(crate) theme: Theme,
    /// With the scene's name above and the caption below.
    pub(crate) words: bool,
    /// With a legend below.
    pub(crate) legend: bool,
    /// With no ground.
    pub(crate) transparent: bool,
    /// How many pixels neighbours are apart. With none, a large scene shrinks to fit.
    pub(crate) scale: Option<f32>,
    /// In pixels, to which the whole page is enlarged or reduced. An odd one is rounded up.
    pub(crate) width: Option<u32>,
    /// The part of the plane to draw, if not the whole scene.
    pub(crate) crop: Option<Frame>,
    /// Leaves room for the card and the caption whether or not they need it, as frames must.
    pub(crate) steady: bool,
    /// The furthest cells that moving particles come to in any frame.
    pub(crate) reach: Option<[Cell; 4]>,
    /// Frames skip steps, so the caption tells of events only.
    pub(crate) is_fast: bool,
    /// The place in the story, whose words are then the caption.
    pub(crate) telling: Option<Telling>,
    /// In place of the canvas, unless it is to come with it.
    pub(crate) diagram: Option<(Diagram, Choices)>,
    pub(crate) with_canvas: bool,
    /// The particles to ring, by the cells that they began on.
    pub(crate) selection: Vec<Cell>,
    pub(crate) chain: Chain,
    /// The cells of the particles that are like their twins on the left.
    pub(crate) twins: Vec<Cell>,
    /// A lesson's words, in place of the caption.
    pub(crate) text: Option<String>,
    pub(crate) board: Option<Table>,
}

impl Default for Layout {
    fn default() -> Self {
        Self {
            look: Look::default(),
            theme: Theme::Light,
            words: true,
            legend: false,
            transparent: false,
            scale: None,
            width: None,
            crop: None,
            steady: false,
            reach: None,
            is_fast: false,
            telling: None,
            diagram: None,
            with_canvas: false,
            selection: Vec::new(),
            chain: Chain::default(),
            twins: Vec::new(),
            text: None,
            board: None,
        }
    }
}

impl Layout {
    /// With the chain that the viewpoint's questions have led to.
    pub(crate) fn of_view(
        view: &Viewpoint,
        chain: Chain,
        algorithm: &Algorithm,
        shape: &Shape,
    ) -> Self {
        let selection: Vec<_> = view.selection().collect();
        let lanes = if view.lanes.is_empty() {
            &selection
        } else {
            &view.lanes
        };
        let lanes = lanes.iter().filter_map(|&cell| shape.at(cell)).collect();
        let choices = Choices {
            order: view.order,
            selection: lanes,
            ..Choices::default()
        };
        let diagram = view.diagram.map(|diagram| (diagram, choices));
        Self {
            look: view.look(algorithm),
            diagram,
            with_canvas: true,
            selection,
            chain,
            ..Self::default()
        }
    }

    pub(super) fn look(&self) -> Look {
        self.look
            .clone()
            .telling(self.telling.as_ref().map(|telling| telling.remark.clone()))
    }
}
