//! Geometry: cells, ports, chirality, edge colours, boundaries and grey components.

mod boundary;
mod cell;
mod census;
mod edge;
mod partition;
mod port;
mod shape;

pub use boundary::{Boundary, Gap};
pub use cell::{Cell, Direction, OddCell};
pub(crate) use census::Census;
pub use edge::{Edge, EdgeColour};
pub use partition::Partition;
pub use port::{Chirality, Orientation, Port, PortSet};
pub use shape::{ParticleId, Shape};
