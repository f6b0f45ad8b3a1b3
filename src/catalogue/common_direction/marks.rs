//! A particle's state as the overlays draw it: in directions on the grid, not in its own ports.

use super::Particles;
use crate::{
    catalogue::stretches,
    engine::{Network, World},
    grid::{Chirality, Direction, ParticleId, Port},
    observe::view::BoundaryMark,
    protocol::common_direction::{EdgeStatus, Phase, Side, State, Way},
};

/// As the west end knows it, or the east end if that has already accepted the edge.
pub(super) fn edge_status(world: &Particles, west: ParticleId) -> Option<EdgeStatus> {
    let east = world.network().neighbour(west, Port::EAST)?;
    let status = world.state(west).ends[Side::Outgoing]
        .filter(|_| world.state(west).has_label())?
        .status();
    let accepted = world.state(east).ends[Side::Incoming]
        .is_some_and(|end| end.status() == EdgeStatus::Active);
    Some(if accepted && status == EdgeStatus::Chosen {
        EdgeStatus::Active
    } else {
        status
    })
}

pub(crate) fn boundary(
    network: &Network,
    state: &State,
    particle: ParticleId,
    round: Chirality,
) -> Vec<BoundaryMark> {
    let way = if network.orientation(particle).chirality == round {
        Way::Ascending
    } else {
        Way::Descending
    };
    let positions = state
        .positions
        .iter()
        .flatten()
        .filter(|_| state.phase == Phase::GreyElection);
    positions
        .map(|at| {
            let ports = [way.reversed().exit(at.gap), way.exit(at.gap)];
            stretches::mark(
                network,
                particle,
                ports,
                round,
                &at.lanes[way as usize].stretch,
            )
        })
        .collect()
}

/// An agent of the label ring.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct AgentMark {
    /// Towards the pre-node, where labels go; `None` where the ring closes inside the root.
    pub(super) pre: Option<Direction>,
    /// Towards the next-node, where they come from.
    pub(super) next: Option<Direction>,
    /// For each label it holds, whether that is the root-label.
    pub(super) labels: Vec<bool>,
}

pub(super) fn agents(world: &Particles, particle: ParticleId, copy: Side) -> Vec<AgentMark> {
    let (state, orientation) = (world.state(particle), world.network().orientation(particle));
    let agents = state.rings[copy]
        .iter()
        .flat_map(|ring| &ring.agents[..=state.tree.children.len()]);
    agents
        .enumerate()
        .map(|(index, agent)| AgentMark {
            pre: state
                .tree
                .pre_node(index)
                .map(|port| orientation.direction(port)),
            next: state
                .tree
                .next_node(index)
                .map(|port| orientation.direction(port)),
            labels: agent.labels().iter().map(|label| label.is_root).collect(),
        })
        .collect()
}
