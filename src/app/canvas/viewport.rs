//! Between the plane of the grid and the screen.

use egui::{Pos2, Rect, pos2};
use hexx::Vec2;

use crate::{
    figure::{Frame, ROW_HEIGHT, Subject},
    grid::{Cell, Direction},
    scene::{MAX_COORDINATE, Scene},
};

/// Far enough out for the whole grid, and far enough in for one particle.
const SCALES: std::ops::RangeInclusive<f32> = 0.0001..=400.0;
/// A small scene is not blown up beyond this when it is fitted.
const FITTED_SCALE: f32 = 190.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Viewport {
    /// Positions are measured from a cell near the middle, since `f32` is coarse far from (0, 0).
    pub(crate) origin: Cell,
    /// The point in the middle of the canvas.
    centre: Vec2,
    /// How many points neighbours are apart.
    pub(crate) scale: f32,
    /// What it keeps in view as the window changes, until the user moves it.
    pub(crate) target: Option<Frame>,
    pub(crate) rect: Rect,
    /// The part of `rect` that a target is fitted into, clear of switches and cards.
    free: Rect,
}

/// Exactly where a view that follows nothing stands. It suits only a canvas of the same size.
#[cfg(any(test, target_family = "wasm"))]
#[derive(Clone, Copy, serde::Serialize, serde::Deserialize)]
pub(crate) struct Camera {
    origin: Cell,
    centre: (f32, f32),
    scale: f32,
}

#[cfg(any(test, target_family = "wasm"))]
impl Viewport {
    pub(crate) fn camera(&self) -> Option<Camera> {
        self.target.is_none().then_some(Camera {
            origin: self.origin,
            centre: self.centre.into(),
            scale: self.scale,
        })
    }

    pub(crate) fn take_camera(
        &mut self,
        Camera {
            origin,
            centre,
            scale,
        }: Camera,
    ) {
        *self = Self {
            origin,
            centre: centre.into(),
            scale,
            target: None,
            ..*self
        };
    }
}

impl Default for Viewport {
    fn default() -> Self {
        Self::on(&Scene::default())
    }
}

/// What "Fit" shows of a scene, and of the furthest cells that its particles move to.
pub(super) fn frame_of(scene: &Scene, reach: Option<[Cell; 4]>) -> Frame {
    let cells = scene
        .particles
        .iter()
        .map(|particle| particle.at)
        .chain(scene.obstacles.iter().copied());
    let cells = cells.chain(reach.into_iter().flatten());
    Frame::around(cells, if scene.particles.is_empty() { 4.0 } else { 0.6 })
}

impl Viewport {
    pub(crate) fn on(scene: &Scene) -> Self {
        let target = frame_of(scene, None);
        Self {
            origin: target.origin,
            centre: Vec2::ZERO,
            scale: 80.0,
            target: Some(target),
            rect: Rect::ZERO,
            free: Rect::ZERO,
        }
    }

    /// Takes the canvas's place, and fits the target into a part of it.
    pub(crate) fn settle(&mut self, canvas: Rect, free: Rect) {
        self.rect = canvas;
        self.free = free;
        if let Some(target) = self.target {
            let space = Vec2::new(free.width(), free.height()).max(Vec2::ONE);
            self.scale = (space / target.size())
                .min_element()
                .clamp(*SCALES.start(), FITTED_SCALE);
            let aside = free.center() - canvas.center();
            self.origin = target.origin;
            self.centre =
                target.low.midpoint(target.high) - Vec2::new(aside.x, -aside.y) / self.scale;
        }
    }

    pub(crate) fn screen_from_world(&self, point: Vec2) -> Pos2 {
        let offset = (point - self.centre) * self.scale;
        pos2(
            self.rect.center().x + offset.x,
            self.rect.center().y - offset.y,
        )
    }

    pub(crate) fn world_from_screen(&self, point: Pos2) -> Vec2 {
        let offset = point - self.rect.center();
        self.centre + Vec2::new(offset.x, -offset.y) / self.scale
    }

    pub(crate) fn world_from_cell(&self, cell: Cell) -> Vec2 {
        cell.offset_from(self.origin)
    }

    pub(crate) fn screen_from_cell(&self, cell: Cell) -> Pos2 {
        self.screen_from_world(self.world_from_cell(cell))
    }

    pub(crate) fn cell_from_screen(&self, point: Pos2) -> Cell {
        Cell::nearest(self.origin, self.world_from_screen(point))
    }

    /// Two corners of what is followed, or else in sight.
    pub(super) fn corners(&self) -> [Cell; 2] {
        let frame = self.target.unwrap_or_else(|| self.frame_in(self.free));
        let inset = (frame.size() / 2.0).min(hexx::Vec2::splat(0.75));
        // The nearest cell may lie a row further in, and would cut that row off.
        let corner = |at: Vec2, outwards: i32| {
            let x = frame.origin.x().saturating_add((2.0 * at.x).round() as i32);
            let y = frame
                .origin
                .y()
                .saturating_add((at.y / ROW_HEIGHT).round() as i32);
            Cell::new(x, y)
                .or(Cell::new(x.saturating_add(outwards), y))
                .unwrap_or(frame.origin)
        };
        [corner(frame.low + inset, -1), corner(frame.high - inset, 1)]
    }

    pub(crate) fn frame(&self) -> Frame {
        Frame {
            covered: (self.rect.right() - self.free.right()).max(0.0) / self.scale,
            ..self.frame_in(self.rect)
        }
    }

    fn frame_in(&self, rect: Rect) -> Frame {
        let (low, high) = (
            self.world_from_screen(rect.left_bottom()),
            self.world_from_screen(rect.right_top()),
        );
        Frame {
            origin: self.origin,
            low,
            high,
            pixels: self.scale,
            covered: 0.0,
        }
    }

    pub(crate) fn pan(&mut self, by: egui::Vec2) {
        self.centre -= Vec2::new(by.x, -by.y) / self.scale;
        let (from_zero, limit) = (
            self.origin.offset_from(Cell::ORIGIN),
            Vec2::splat(MAX_COORDINATE as f32),
        );
        self.centre = self.centre.clamp(-limit - from_zero, limit - from_zero);
        let nearer = Cell::nearest(self.origin, self.centre);
        self.centre -= nearer.offset_from(self.origin);
        self.origin = nearer;
        self.target = None;
    }

    /// Zooms about a point, which stays where it is on the screen.
    pub(crate) fn zoom(&mut self, factor: f32, about: Pos2) {
        let fixed = self.world_from_screen(about);
        self.scale = (self.scale * factor).clamp(*SCALES.start(), *SCALES.end());
        self.pan(about - self.screen_from_world(fixed));
    }

    /// The edge whose middle is nearest to a point, if within `reach`; its west end first.
    pub(crate) fn edge_at(&self, subject: Subject, at: Pos2, reach: f32) -> Option<(Cell, Cell)> {
        let (point, near) = (self.world_from_screen(at), self.cell_from_screen(at));
        let edges = Direction::ALL.map(|way| {
            (
                near.neighbour(way),
                (self.world_from_cell(near) + 0.5 * way.vector()).distance(point),
            )
        });
        let real = edges.into_iter().filter(|&(far, distance)| {
            distance < reach
                && subject
                    .occupant(near)
                    .zip(subject.occupant(far))
                    .is_some_and(|(one, other)| one != other)
        });
        real.min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(far, _)| (near.min(far), near.max(far)))
    }

    /// Moves only if the cell is out of sight.
    pub(crate) fn reveal(&mut self, cell: Cell) {
        let at = self.screen_from_cell(cell);
        if self.rect.is_positive() && !self.rect.shrink(16.0).contains(at) {
            *self = Self {
                origin: cell,
                centre: Vec2::ZERO,
                target: None,
                ..*self
            };
        }
    }
}
