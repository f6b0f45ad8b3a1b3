//! The competition, centrally and in lock step. Every real execution must agree with it.
//!
//! It starts from the first trees, and shares no logic with the particles.

use std::{cmp::Ordering, collections::BTreeSet};

use super::{
    events,
    forest::{Forest, Node},
};
use crate::{
    engine::Network,
    grid::{Direction, EdgeColour, ParticleId, Port},
    observe::{RareCase, Winner},
};

/// One comparison. An edge goes by the name of its west end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Bout {
    pub(super) west: ParticleId,
    east: ParticleId,
    pub(super) winner: Winner,
    pub(super) merged: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Model {
    pub(super) nodes: Vec<Node>,
    compared: BTreeSet<ParticleId>,
}

impl Model {
    pub(super) fn new(nodes: Vec<Node>) -> Self {
        Self {
            nodes,
            compared: BTreeSet::new(),
        }
    }

    /// Plays one round. It has no bouts just if every dark-blue edge is compared.
    pub(super) fn round(
        &mut self,
        network: &Network,
        mut reach: impl FnMut(RareCase),
    ) -> Vec<Bout> {
        let forest = Forest::new(network, |particle| self.nodes[particle.index()]);
        let roots = network
            .shape
            .particles()
            .filter(|&particle| forest.node(particle).parent.is_none());
        let tours: Vec<_> = roots.filter_map(|root| forest.tour(root).ok()).collect();
        let mut tree_of = vec![0; self.nodes.len()];
        for (tree, tour) in tours.iter().enumerate() {
            for visit in tour.iter() {
                tree_of[visit.index()] = tree;
            }
        }
        let tree = |particle: ParticleId| tree_of[particle.index()];
        let west_of = |east| network.neighbour(east, Port::WEST);

        // Each component chooses its first outgoing edge that is not compared, and accepts the
        // first incoming edge that was chosen.
        let is_open =
            |&west: &ParticleId| self.is_dark(network, west) && !self.compared.contains(&west);
        let chosen: BTreeSet<_> = tours
            .iter()
            .filter_map(|tour| tour.iter().copied().find(is_open))
            .collect();
        let offer =
            |&east: &ParticleId| Some((west_of(east).filter(|west| chosen.contains(west))?, east));
        let active: BTreeSet<_> = tours
            .iter()
            .filter_map(|tour| tour.iter().find_map(offer))
            .collect();

        let is_active = |end, port| {
            let other = network.neighbour(end, port).unwrap_or(end);
            active.contains(&if port == Port::EAST {
                (end, other)
            } else {
                (other, end)
            })
        };
        let encoding = |end| forest.encoding(&tours[tree(end)], is_active);
        let bout = |&(west, east)| {
            let winner = match encoding(west).cmp(&encoding(east)) {
                Ordering::Greater => Winner::West,
                Ordering::Less => Winner::East,
                Ordering::Equal => Winner::Draw,
            };
            Bout {
                west,
                east,
                winner,
                merged: false,
            }
        };
        let mut bouts: Vec<_> = active.iter().map(bout).collect();
        drop(forest);

        // A component that lost twice joins over its outgoing edge, where East won.
        let (mut joins, mut is_joined) = (BTreeSet::new(), BTreeSet::new());
        for side in [Winner::East, Winner::West] {
            for bout in bouts.iter_mut().filter(|bout| bout.winner == side) {
                let (loser, port, winner) = if side == Winner::East {
                    (bout.west, Port::EAST, bout.east)
                } else {
                    (bout.east, Port::WEST, bout.west)
                };
                bout.merged = joins.insert(tree(loser));
                if bout.merged {
                    is_joined.insert(tree(winner));
                    self.join(network, loser, port);
                }
            }
        }

        let changed = |end| joins.contains(&tree(end)) || is_joined.contains(&tree(end));
        self.compared.extend(
            bouts
                .iter()
                .filter(|bout| bout.winner == Winner::Draw)
                .map(|bout| bout.west),
        );
        self.compared.retain(|&west| {
            !changed(west) && !network.neighbour(west, Port::EAST).is_some_and(changed)
        });

        for bout in &bouts {
            match bout.winner {
                _ if tree(bout.west) == tree(bout.east) => reach(events::INTERNAL_EDGE),
                Winner::Draw if changed(bout.west) || changed(bout.east) => {
                    reach(events::DRAW_AND_MERGE)
                }
                Winner::West | Winner::East if !bout.merged => reach(events::DOUBLE_LOSS),
                _ => {}
            }
        }
        if !joins.is_disjoint(&is_joined) {
            reach(events::CHAIN_OF_MERGES);
        }
        bouts
    }

    /// Whether a particle is the west end of a dark-blue edge that is not in a tree.
    fn is_dark(&self, network: &Network, west: ParticleId) -> bool {
        let Node { parent, children } = self.nodes[west.index()];
        let in_tree = parent == Some(Port::EAST) || children.contains(Port::EAST);
        !in_tree && network.shape.colour(west, Direction::East) == Some(EdgeColour::DarkBlue)
    }

    /// Hangs the loser's tree from the neighbour at `port`, reversing the path to its old root.
    fn join(&mut self, network: &Network, loser: ParticleId, port: Port) {
        let mut next = Some((loser, port));
        while let Some((particle, up)) = next {
            if let Some((parent, down)) = network.across(particle, up) {
                self.nodes[parent.index()].children.insert(down);
            }
            let node = &mut self.nodes[particle.index()];
            node.children.remove(up);
            next = node
                .parent
                .replace(up)
                .and_then(|old| network.across(particle, old));
        }
    }
}
