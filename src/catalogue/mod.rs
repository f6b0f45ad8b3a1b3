//! The built-in protocols. Each has a module here with its description, its observer and any
//! pictures of its own.
//!
//! To add one, give it a module and a row in [`LIST`]. The commands, the files and the window find
//! the rest there.

mod boundary_trees;
mod by_hand;
mod common_chirality;
pub(crate) mod common_direction;
mod compression;
mod corners;
mod erosion;
mod formation;
mod known_end;
mod lookup;
mod moving_erosion;
mod randomised;
mod sequential_erosion;
mod sidestep_erosion;
mod spellings;
mod stretches;
#[cfg(test)]
mod tests;

use crate::{observe::Algorithm, protocol::formation::Target};

/// Makes a protocol, under the name that it is given.
type Make = fn(&'static str) -> Algorithm;

/// The first is the default. A new one goes last, since lessons name the rows of a comparison by number.
const LIST: &[(&str, Make)] = &[
    ("common-direction", common_direction::algorithm),
    ("common-chirality", common_chirality::algorithm),
    ("erosion", erosion::algorithm),
    ("sequential-erosion", sequential_erosion::algorithm),
    ("randomised", randomised::algorithm),
    ("moving-erosion", moving_erosion::algorithm),
    ("form-line", |name| formation::algorithm(name, Target::Line)),
    ("form-hexagon", |name| {
        formation::algorithm(name, Target::Hexagon)
    }),
    ("form-triangle", |name| {
        formation::algorithm(name, Target::Triangle)
    }),
    ("compression", compression::algorithm),
    ("by-hand", by_hand::algorithm),
    ("known-end", known_end::algorithm),
    ("boundary-trees", boundary_trees::algorithm),
    ("sidestep-erosion", sidestep_erosion::algorithm),
    ("corners", corners::algorithm),
];
