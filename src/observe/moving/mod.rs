//! The observers of protocols that move.

pub(super) mod compression;
pub(super) mod formation;
pub(super) mod open_cells;
pub(super) mod randomised;
pub(super) mod sequential_erosion;
#[cfg(test)]
mod tests;
