//! Whole trees, which no particle ever sees: their tours and encodings.

use super::Particles;
use crate::{
    engine::{Network, World},
    grid::{EdgeColour, ParticleId, Port, PortSet},
    protocol::common_direction::{Label, Symbol},
};

/// One particle's place in its tree, in its own port numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Node {
    pub(super) parent: Option<Port>,
    pub(super) children: PortSet,
}

impl Node {
    pub(super) fn of_label(label: Label) -> Self {
        let symbols = label.symbols;
        let with = |symbol| {
            Port::ALL
                .into_iter()
                .filter(move |port| symbols[port.index()] == symbol)
        };
        Self {
            parent: with(Symbol::Parent).next(),
            children: with(Symbol::Child).collect(),
        }
    }

    /// The label that a particle should have, worked out from the shape and not by its own code.
    pub(super) fn label(
        self,
        network: &Network,
        particle: ParticleId,
        is_active: impl Fn(Port) -> bool,
    ) -> Label {
        Label::new(|port| {
            match network
                .shape
                .colour(particle, network.orientation(particle).direction(port))
            {
                None => Symbol::Empty,
                Some(_) if self.parent == Some(port) => Symbol::Parent,
                Some(_) if self.children.contains(port) => Symbol::Child,
                Some(EdgeColour::DarkBlue) if is_active(port) => Symbol::ActiveDarkBlue,
                Some(EdgeColour::DarkBlue) => Symbol::DarkBlue,
                Some(_) => Symbol::Neighbour,
            }
        })
    }
}

/// Trees over a network, wherever their nodes are kept.
pub(super) struct Forest<'a> {
    network: &'a Network,
    node: Box<dyn Fn(ParticleId) -> Node + 'a>,
}

impl<'a> Forest<'a> {
    pub(super) fn new(network: &'a Network, node: impl Fn(ParticleId) -> Node + 'a) -> Self {
        Self {
            network,
            node: Box::new(node),
        }
    }

    /// The trees that the particles hold now.
    pub(super) fn live(world: &'a Particles) -> Self {
        Self::new(world.network(), |particle| {
            let tree = world.state(particle).tree;
            Node {
                parent: tree.parent,
                children: tree.children,
            }
        })
    }

    pub(super) fn node(&self, particle: ParticleId) -> Node {
        (self.node)(particle)
    }

    /// Where the parent pointers lead; `None` if they go round in a circle.
    pub(super) fn root_of(&self, particle: ParticleId) -> Option<ParticleId> {
        let up = |&child: &ParticleId| self.network.neighbour(child, self.node(child).parent?);
        let mut path = std::iter::successors(Some(particle), up).take(self.network.shape.len());
        path.find(|&ancestor| self.node(ancestor).parent.is_none())
    }

    /// The Euler tour: 2m − 1 visits to m particles, with children in port order. The error
    /// names a parent and child that disagree.
    pub(super) fn tour(&self, root: ParticleId) -> Result<Vec<ParticleId>, String> {
        let cell = |particle| self.network.shape.cell(particle);
        if self.node(root).parent.is_some() {
            return Err(format!("the root {} has a parent", cell(root)));
        }
        let mut tour = Vec::new();
        let mut path = vec![(root, self.node(root).children)];
        while let Some((particle, unvisited)) = path.last_mut() {
            tour.push(*particle);
            let Some(port) = unvisited.first() else {
                path.pop();
                continue;
            };
            unvisited.remove(port);
            match self.network.across(*particle, port) {
                Some((child, back)) if self.node(child).parent == Some(back) => {
                    path.push((child, self.node(child).children))
                }
                _ => {
                    return Err(format!(
                        "{} has a child at port {port} that does not have it as parent",
                        cell(*particle)
                    ));
                }
            }
        }
        Ok(tour)
    }

    /// The labels along a tour.
    pub(super) fn encoding(
        &self,
        tour: &[ParticleId],
        is_active: impl Fn(ParticleId, Port) -> bool,
    ) -> Vec<Label> {
        tour.iter()
            .map(|&visit| {
                self.node(visit)
                    .label(self.network, visit, |port| is_active(visit, port))
            })
            .collect()
    }
}
