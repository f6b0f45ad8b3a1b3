//! Attacking a protocol: verify, explore, shrink and measure.

mod shapes;

pub use shapes::for_each_shape;
