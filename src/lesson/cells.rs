//! Checking the cells that a lesson names.

use crate::{
    grid::{Cell, ParticleId, Shape},
    scene::MAX_COORDINATE,
};

/// Complains of the first cell that lies off the grid.
pub(crate) fn check_range(cells: impl IntoIterator<Item = Cell>) -> Result<(), String> {
    let is_far = |cell: &Cell| {
        cell.x().unsigned_abs().max(cell.y().unsigned_abs()) > MAX_COORDINATE.unsigned_abs()
    };
    cells.into_iter().find(is_far).map_or(Ok(()), |cell| {
        Err(format!("{cell} is more than a million from (0, 0)"))
    })
}

pub(super) fn particle_on(shape: &Shape, cell: Cell) -> Result<ParticleId, String> {
    shape
        .at(cell)
        .ok_or_else(|| format!("there is no particle on {cell}"))
}

pub(super) fn check_neighbours(one: Cell, other: Cell) -> Result<(), String> {
    check_range([one, other])?;
    if one.distance_to(other) == 1 {
        Ok(())
    } else {
        Err(format!("{one} and {other} are not neighbours"))
    }
}
