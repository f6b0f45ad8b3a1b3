//! Notes 1 to 5: what a particle learns about its neighbours and its boundaries.

use super::{
    Particles,
    checks::{CHIRALITY, LIGHT_BLUE, TWO_BOUNDARIES},
    geometry::Geometry,
};
use crate::{
    engine::{Network, World},
    grid::{EdgeColour, ParticleId, Port},
    observe::Witness,
    words::count,
};

/// From the shape, and not by the particle's own code.
fn colour(network: &Network, particle: ParticleId, port: Port) -> Option<EdgeColour> {
    network
        .shape
        .colour(particle, network.orientation(particle).direction(port))
}

/// Whether the neighbour at a port has the same chirality; `None` where that cannot be learnt.
fn same_chirality(network: &Network, particle: ParticleId, port: Port) -> Option<bool> {
    let neighbour = network.neighbour(particle, port)?;
    (colour(network, particle, port) != Some(EdgeColour::DarkBlue)).then(|| {
        network.orientation(neighbour).chirality == network.orientation(particle).chirality
    })
}

/// What a particle holds about the chirality at one port is all that can be learnt, and true.
pub(super) fn check_chirality(
    world: &Particles,
    particle: ParticleId,
    port: Port,
    witness: &mut Witness,
) {
    let belief = world.state(particle).chirality.same(port);
    let fault = match (belief, same_chirality(world.network(), particle, port)) {
        (belief, truth) if belief == truth => return,
        (None, _) => "has not learnt",
        (_, None) => "claims to know",
        _ => "is wrong about",
    };
    let cell = world.network().shape.cell(particle);
    witness.fail(
        CHIRALITY,
        Some(particle),
        format!("{cell} {fault} the chirality at its port {port}"),
    );
}

/// The positions that a particle has found at its first activation, against a walk round the shape.
pub(super) fn check_positions(
    world: &Particles,
    geometry: &Geometry,
    particle: ParticleId,
    witness: &mut Witness,
) {
    let network = world.network();
    let (cell, chirality) = (
        network.shape.cell(particle),
        network.orientation(particle).chirality,
    );
    let found = || {
        world
            .state(particle)
            .positions
            .iter()
            .flatten()
            .map(|position| position.gap)
    };
    for port in [Port::EAST, Port::WEST] {
        let boundaries = found()
            .flat_map(|gap| [gap.before, gap.after])
            .filter(|&side| side == port)
            .count();
        if boundaries != 1 && colour(network, particle, port) == Some(EdgeColour::LightBlue) {
            let detail = format!(
                "{cell} has {} along its light-blue edge at port {port}",
                count(boundaries, "position")
            );
            witness.fail(LIGHT_BLUE, Some(particle), detail);
        }
    }
    // A state has room for two, so a third real position would be missed.
    let real = geometry.positions_of(particle);
    let is_found = |&(_, gap): &_| found().any(|own| own.counter_clockwise(chirality) == gap);
    if found().count() != real.len() || !real.iter().all(is_found) {
        let detail = format!(
            "{cell} has not found just its {} on boundaries",
            count(real.len(), "position")
        );
        witness.fail(TWO_BOUNDARIES, Some(particle), detail);
    }
}
