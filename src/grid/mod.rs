//! Geometry: cells, ports, chirality, edge colours, boundaries and grey components.

mod boundary;
mod cell;
mod edge;
mod port;
mod shape;

pub use boundary::{Boundary, Gap};
pub use cell::{Cell, Direction, OddCell};
pub use edge::{Edge, EdgeColour};
pub use port::{Chirality, Orientation, Port, PortSet};
pub use shape::{ParticleId, Partition, Shape};
