//! Every connected shape of a size, by Redelmeier's method: each is met once, and none is stored.

use std::{collections::HashSet, ops::ControlFlow};

use crate::grid::{Cell, Direction};

/// Visits every connected shape of exactly `size` cells, up to translation, in a fixed order.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let mut shapes = 0;
/// amoebot_lab::study::for_each_shape(4, |_| {
///     shapes += 1;
///     ControlFlow::Continue(())
/// });
/// assert_eq!(shapes, 44);
/// ```
pub fn for_each_shape(size: usize, mut visit: impl FnMut(&[Cell]) -> ControlFlow<()>) {
    if size > 0 {
        let _ = extend(
            &mut Vec::new(),
            vec![Cell::ORIGIN],
            &mut HashSet::from([Cell::ORIGIN]),
            size,
            &mut visit,
        );
    }
}

/// Those of few cells, smallest first.
pub(crate) fn shapes_up_to(largest: usize) -> Vec<Vec<Cell>> {
    let mut shapes = Vec::new();
    for size in 1..=largest {
        for_each_shape(size, |cells| {
            shapes.push(cells.to_vec());
            ControlFlow::Continue(())
        });
    }
    shapes
}

fn extend(
    shape: &mut Vec<Cell>,
    mut untried: Vec<Cell>,
    seen: &mut HashSet<Cell>,
    size: usize,
    visit: &mut impl FnMut(&[Cell]) -> ControlFlow<()>,
) -> ControlFlow<()> {
    while let Some(cell) = untried.pop() {
        shape.push(cell);
        if shape.len() == size {
            visit(shape)?;
        } else {
            // The origin is kept the least cell, which fixes the translation.
            let neighbours = Direction::ALL.into_iter().map(|way| cell.neighbour(way));
            let new: Vec<_> = neighbours
                .filter(|&next| next > Cell::ORIGIN && seen.insert(next))
                .collect();
            extend(shape, [&untried[..], &new].concat(), seen, size, visit)?;
            seen.retain(|cell| !new.contains(cell));
        }
        shape.pop();
    }
    ControlFlow::Continue(())
}
