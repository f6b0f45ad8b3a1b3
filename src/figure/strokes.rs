//! What a lecturer draws with the pen. It is fixed to the grid, and so stays with the cells.

use std::sync::Arc;

use hexx::Vec2;
use serde::{Deserialize, Serialize};

use super::{Form, Ink, Layer, Picture, Style, moment::Drawing};
use crate::{grid::Cell, scene::MAX_COORDINATE};

/// A cell, and points that are measured from it in hundredths of the distance between neighbours.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Stroke(Cell, Vec<(i32, i32)>);

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Vec<Stroke>", into = "Vec<Stroke>")]
pub(crate) struct Strokes(Arc<[Stroke]>);

impl Stroke {
    const MOST_POINTS: usize = 1000;

    pub(crate) fn beside(cell: Cell) -> Self {
        Self(cell, Vec::new())
    }

    /// Goes on to a point that is measured from `origin`, unless that is within `gap` of the last.
    pub(crate) fn extend(&mut self, origin: Cell, point: Vec2, gap: f32) {
        let is_near = self
            .end(origin)
            .is_some_and(|last| last.distance(point) < gap);
        if !is_near && self.1.len() < Self::MOST_POINTS {
            let hundredths = (100.0 * (point - self.0.offset_from(origin))).round();
            self.1.push((hundredths.x as i32, hundredths.y as i32));
        }
    }

    pub(crate) fn end(&self, origin: Cell) -> Option<Vec2> {
        self.points(origin).last()
    }

    /// If it is full, the stroke that goes on from its end.
    pub(crate) fn sequel(&self) -> Option<Self> {
        let last = self.1.get(Self::MOST_POINTS - 1)?;
        Some(Self(self.0, vec![*last]))
    }

    fn points(&self, origin: Cell) -> impl Iterator<Item = Vec2> {
        let base = self.0.offset_from(origin);
        self.1
            .iter()
            .map(move |&(x, y)| base + Vec2::new(x as f32, y as f32) / 100.0)
    }

    /// Whether it comes within a distance of a point.
    fn passes(&self, origin: Cell, point: Vec2, reach: f32) -> bool {
        let ends = self.points(origin).zip(
            self.points(origin)
                .skip(1)
                .chain(self.points(origin).last()),
        );
        ends.into_iter().any(|(from, to)| {
            let share = (point - from).dot(to - from) / from.distance_squared(to).max(f32::EPSILON);
            from.lerp(to, share.clamp(0.0, 1.0)).distance(point) < reach
        })
    }

    /// `pixels` are those between neighbours.
    pub(crate) fn draw(&self, picture: &mut Picture, origin: Cell, pixels: f32) {
        let (points, width) = (Vec::from_iter(self.points(origin)), 4.0 / pixels);
        // A dot at each end, so that a tap leaves a mark.
        for &end in points.first().into_iter().chain(points.last()) {
            picture.disc(Style::fill("pen's end", Ink::Alarm), end, width / 2.0);
        }
        if points.len() > 1 {
            picture.add(Style::stroke("pen", Ink::Alarm, width), Form::Path(points));
        }
    }
}

impl Strokes {
    const MOST: usize = 200;

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn with(&self, stroke: Stroke) -> Result<Self, String> {
        Vec::from_iter(self.0.iter().cloned().chain([stroke])).try_into()
    }

    /// Without those that come within a distance of a point.
    pub(crate) fn erased(&self, origin: Cell, point: Vec2, reach: f32) -> Self {
        Self(
            self.0
                .iter()
                .filter(|stroke| !stroke.passes(origin, point, reach))
                .cloned()
                .collect(),
        )
    }

    /// The cells nearest to their points.
    pub(super) fn cells(&self) -> impl Iterator<Item = Cell> {
        self.0.iter().flat_map(|stroke| {
            stroke
                .points(stroke.0)
                .map(|point| Cell::nearest(stroke.0, point))
        })
    }
}

impl TryFrom<Vec<Stroke>> for Strokes {
    type Error = String;

    fn try_from(strokes: Vec<Stroke>) -> Result<Self, String> {
        let is_off_the_grid = |Stroke(cell, _): &Stroke| {
            cell.x().unsigned_abs().max(cell.y().unsigned_abs()) > 2 * MAX_COORDINATE.unsigned_abs()
        };
        if strokes.len() > Self::MOST
            || strokes
                .iter()
                .any(|stroke| stroke.1.len() > Stroke::MOST_POINTS)
        {
            Err(format!(
                "there can be at most {} strokes, of {} points each",
                Self::MOST,
                Stroke::MOST_POINTS
            ))
        } else if strokes.iter().any(is_off_the_grid) {
            Err("a stroke lies beyond the end of the grid".into())
        } else {
            Ok(Self(strokes.into()))
        }
    }
}

impl From<Strokes> for Vec<Stroke> {
    fn from(strokes: Strokes) -> Self {
        strokes.0.to_vec()
    }
}

impl Drawing<'_> {
    pub(super) fn strokes(&mut self) {
        let (frame, look) = (self.frame, self.look);
        for (number, stroke) in look.strokes.0.iter().enumerate() {
            let at = stroke.0.offset_from(frame.origin);
            self.add(Layer::Pen, stroke.0, number, at, |picture| {
                stroke.draw(picture, stroke.0, frame.pixels)
            });
        }
    }
}
