//! Geometry: cells, ports, chirality, edge colours, boundaries and grey components.

mod boundary;
mod cell;
mod census;
mod edge;
mod partition;
mod port;
mod positions;
mod shape;

pub(crate) use boundary::{Boundary, Gap};
pub use cell::{Cell, Direction, OddCell};
pub(crate) use census::Census;
pub use edge::{Edge, EdgeColour};
pub use partition::Partition;
pub(crate) use port::Orientation;
pub use port::{Chirality, Port, PortSet};
pub(crate) use positions::{CellMap, CellSet, Place, Positions};
pub use shape::{ParticleId, Shape};
