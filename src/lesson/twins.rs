//! Particles that cannot tell which of two runs they are in.

use crate::{grid::Cell, observe::Execution, protocol::Role};

/// The particles of `run` whose whole state equals their twin's in `beside`, and whether that
/// twin is a leader. Twins go by the order of the scenes, with the second repeated as needed.
pub(crate) fn twins(run: &Execution, beside: &Execution) -> Vec<(Cell, bool)> {
    let (view, other) = (run.view(), beside.view());
    let theirs: Vec<_> = other
        .network()
        .shape
        .particles()
        .map(|twin| (other.state_digest(twin), other.role(twin)))
        .collect();
    let pairs = view.network().shape.particles().zip(theirs.iter().cycle());
    let equal = pairs.filter(|&(particle, &(state, _))| view.state_digest(particle) == state);
    equal
        .map(|(particle, &(_, role))| (view.network().shape.cell(particle), role == Role::Leader))
        .collect()
}
