//! What a scene's picture takes in, and how large it is.

use hexx::Vec2;

use crate::{
    figure::Frame,
    grid::Cell,
    words::{count, grouped},
};

/// The most pixels that can be asked for, along a side and in all. They take 200 MB to draw.
pub(crate) const MAX_SIDE: u32 = 12_000;
const MAX_MILLIONS: u32 = 50;
/// Pixels between neighbours, unless a scale is asked for.
pub(super) const USUAL_SCALE: f32 = 80.0;
/// The longer side beyond which cells then shrink.
const USUAL_SIDE: u32 = 2400;
/// Below this scale, trees and messages are not drawn.
const DETAILED: f32 = 16.0;
/// In cells. Obstacles that would stretch a picture further than this are taken in only if they are
/// near.
const WIDEST: f32 = 600.0;
const NEAR: f32 = 20.0;

/// Round the particles' cells, of which the first is the origin, and the obstacles. It warns if
/// some are left out.
pub(super) fn around(cells: &[Cell], obstacles: &[Cell], margin: f32) -> (Frame, Option<String>) {
    let whole = Frame::around(cells.iter().chain(obstacles).copied(), margin);
    if whole.size().max_element() <= WIDEST || cells.is_empty() {
        return (whole, None);
    }
    let surroundings = Frame::around(cells.iter().copied(), NEAR);
    let near = obstacles.iter().filter(|&&cell| surroundings.shows(cell));
    let frame = Frame::around(cells.iter().chain(near).copied(), margin);
    let far = obstacles.iter().filter(|&&cell| !frame.shows(cell)).count();
    (
        frame,
        (far > 0).then(|| {
            format!(
                "the picture leaves out {} far from the particles.",
                count(far, "obstacle")
            )
        }),
    )
}

/// For a scene of a size in cells, when no scale is asked for. A width that is asked for may give
/// it more room.
pub(super) fn usual_scale(size: Vec2, width: Option<u32>) -> (f32, Option<String>) {
    let side = width.unwrap_or(0).clamp(USUAL_SIDE, MAX_SIDE);
    let scale = USUAL_SCALE.min(side as f32 / size.max_element());
    let side = grouped(side.into());
    let warning = || {
        format!(
            "the scene is too large to show its detail in {side} pixels. `export --scale` \
             gives more."
        )
    };
    (scale, (scale < DETAILED).then(warning))
}

/// The scale that is asked for, or else the largest within the limits and a warning.
pub(super) fn limited_scale(size: Vec2, asked: f32) -> (f32, Option<String>) {
    let by_area = (MAX_MILLIONS as f32 * 1e6 / size.element_product()).sqrt();
    let scale = asked.min(MAX_SIDE as f32 / size.max_element()).min(by_area);
    let warning = || {
        let (side, percent) = (grouped(MAX_SIDE.into()), (100.0 * scale / asked).floor());
        let share = if percent < 1.0 {
            "less than 1".into()
        } else {
            percent.to_string()
        };
        format!(
            "the scale is {share}% of what was asked for, since the limit is {side} pixels a \
             side and {MAX_MILLIONS} million in all."
        )
    };
    (scale, (scale < asked).then(warning))
}
