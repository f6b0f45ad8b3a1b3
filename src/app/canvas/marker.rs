//! Marks that features lay over the picture. They keep a readable size however far out the view is.

use egui::Ui;
use hexx::Vec2;

use super::viewport::Viewport;
use crate::{
    app::ui::paint,
    figure::{Ink, Picture, Style},
    grid::Cell,
};

pub(crate) struct Marker<'a> {
    viewport: &'a Viewport,
    weight: f32,
    pub(crate) picture: Picture,
    /// One point, in the units of the plane.
    pub(crate) point: f32,
}

impl<'a> Marker<'a> {
    /// More marks of one kind than this are thinned out.
    pub(crate) const MOST: usize = 2000;

    /// The radius of a ring round a particle that leaves its port numbers clear.
    pub(crate) const RING: f32 = 0.238;

    pub(crate) fn new(viewport: &'a Viewport, weight: f32) -> Self {
        Self {
            viewport,
            weight,
            picture: Picture::default(),
            point: 1.0 / viewport.scale,
        }
    }

    pub(crate) fn paint(self, ui: &Ui) {
        let origin = self.viewport.screen_from_world(Vec2::ZERO);
        paint::placed(
            ui,
            &ui.painter_at(self.viewport.rect),
            &self.picture,
            origin,
            self.viewport.scale,
        );
    }

    pub(crate) fn at(&self, cell: Cell) -> Vec2 {
        self.viewport.world_from_cell(cell)
    }

    /// The places of those cells that are in sight.
    pub(crate) fn places(&self, cells: impl IntoIterator<Item = Cell>) -> Vec<Vec2> {
        let frame = self.viewport.frame();
        let shown: Vec<_> = cells
            .into_iter()
            .filter(|&cell| frame.shows(cell))
            .collect();
        shown
            .iter()
            .step_by(shown.len() / Self::MOST + 1)
            .map(|&cell| self.at(cell))
            .collect()
    }

    pub(crate) fn outline(&mut self, ink: Ink, cells: impl IntoIterator<Item = Cell>, radius: f32) {
        let style = Style::stroke("outline", ink, (0.04 * self.weight).max(1.5 * self.point));
        for at in self.places(cells) {
            self.picture.disc(style, at, radius.max(3.5 * self.point));
        }
    }

    /// Words on a coloured tag.
    pub(crate) fn tag(&mut self, ink: Ink, at: Vec2, text: String) {
        self.picture
            .pill(ink, 12.5 * self.point * self.weight, at, &text);
    }
}
