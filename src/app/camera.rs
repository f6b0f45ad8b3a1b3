//! Between the plane of the grid and the screen.

use egui::{Pos2, Rect, pos2};
use hexx::Vec2;

use crate::{figure::Frame, grid::Cell, scene::MAX_COORDINATE};

/// Far enough out for the whole grid, and far enough in for one particle.
const SCALES: std::ops::RangeInclusive<f32> = 0.0001..=400.0;
/// A small scene is not blown up beyond this when it is fitted.
const FITTED_SCALE: f32 = 190.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Camera {
    /// Positions are measured from a cell near the middle, since `f32` is coarse far from (0, 0).
    pub(super) origin: Cell,
    /// The point in the middle of the canvas.
    centre: Vec2,
    /// How many points neighbours are apart.
    pub(super) scale: f32,
    /// What it keeps in view as the window changes, until the user moves it.
    pub(super) target: Option<Frame>,
    pub(super) canvas: Rect,
}

impl Camera {
    pub(super) fn on(target: Frame) -> Self {
        Self { origin: target.origin, centre: Vec2::ZERO, scale: 80.0, target: Some(target), canvas: Rect::ZERO }
    }

    /// Takes the canvas's place, and fits the target into a part of it.
    pub(super) fn settle(&mut self, canvas: Rect, free: Rect) {
        self.canvas = canvas;
        if let Some(target) = self.target {
            let room = Vec2::new(free.width(), free.height()).max(Vec2::ONE);
            self.scale = (room / target.size()).min_element().clamp(*SCALES.start(), FITTED_SCALE);
            let aside = free.center() - canvas.center();
            self.origin = target.origin;
            self.centre = target.low.midpoint(target.high) - Vec2::new(aside.x, -aside.y) / self.scale;
        }
    }

    pub(super) fn screen_from_world(&self, point: Vec2) -> Pos2 {
        let offset = (point - self.centre) * self.scale;
        pos2(self.canvas.center().x + offset.x, self.canvas.center().y - offset.y)
    }

    pub(super) fn world_from_screen(&self, point: Pos2) -> Vec2 {
        let offset = point - self.canvas.center();
        self.centre + Vec2::new(offset.x, -offset.y) / self.scale
    }

    pub(super) fn world_from_cell(&self, cell: Cell) -> Vec2 {
        cell.offset_from(self.origin)
    }

    pub(super) fn screen_from_cell(&self, cell: Cell) -> Pos2 {
        self.screen_from_world(self.world_from_cell(cell))
    }

    pub(super) fn cell_from_screen(&self, point: Pos2) -> Cell {
        Cell::nearest(self.origin, self.world_from_screen(point))
    }

    pub(super) fn frame(&self) -> Frame {
        let (low, high) =
            (self.world_from_screen(self.canvas.left_bottom()), self.world_from_screen(self.canvas.right_top()));
        Frame { origin: self.origin, low, high, pixels: self.scale }
    }

    pub(super) fn pan(&mut self, by: egui::Vec2) {
        self.centre -= Vec2::new(by.x, -by.y) / self.scale;
        let (from_zero, limit) = (self.origin.offset_from(Cell::ORIGIN), Vec2::splat(MAX_COORDINATE as f32));
        self.centre = self.centre.clamp(-limit - from_zero, limit - from_zero);
        let nearer = Cell::nearest(self.origin, self.centre);
        self.centre -= nearer.offset_from(self.origin);
        (self.origin, self.target) = (nearer, None);
    }

    /// Zooms about a point, which stays where it is on the screen.
    pub(super) fn zoom(&mut self, factor: f32, about: Pos2) {
        let fixed = self.world_from_screen(about);
        self.scale = (self.scale * factor).clamp(*SCALES.start(), *SCALES.end());
        self.pan(about - self.screen_from_world(fixed));
    }

    /// Moves only if the cell is out of sight.
    pub(super) fn reveal(&mut self, cell: Cell) {
        let at = self.screen_from_cell(cell);
        if self.canvas.is_positive() && !self.canvas.shrink(16.0).contains(at) {
            (self.origin, self.centre, self.target) = (cell, Vec2::ZERO, None);
        }
    }
}

/// How much this frame's scrolling and pinching zoom in. A touchpad reports points by the hundred
/// where a wheel reports a notch, so both are brought to notches, and to a few at most.
pub(super) fn zoom_factor(input: &egui::InputState) -> f32 {
    const NOTCH: f32 = 1.2;
    let notches = input.events.iter().map(|event| match *event {
        egui::Event::MouseWheel { unit: egui::MouseWheelUnit::Point, delta, .. } => delta.y / 120.0,
        egui::Event::MouseWheel { delta, .. } => delta.y,
        egui::Event::Zoom(factor) => factor.log(NOTCH),
        _ => 0.0,
    });
    NOTCH.powf(notches.filter(|notches| notches.is_finite()).sum::<f32>().clamp(-4.0, 4.0))
}
