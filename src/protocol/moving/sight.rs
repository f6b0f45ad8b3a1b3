//! What a particle can see from its one or two cells.

use super::MovingProtocol;
use crate::grid::{ParticleId, Port, PortSet};

/// One of the two cells of an expanded particle. A contracted one is all head.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Half {
    /// The cell that it entered last.
    Head,
    /// The other.
    Tail,
}

/// Another particle, as it is met over one edge.
#[derive(Debug)]
#[non_exhaustive]
pub struct Neighbour<'a, State> {
    /// Its memory.
    pub state: &'a State,
    /// Its own port from its head to its tail, while it is expanded.
    pub tail: Option<Port>,
    /// Which half is met.
    pub half: Half,
    /// Its own port for this edge.
    pub port: Port,
    /// Private, so that it cannot serve as a name.
    pub(crate) who: ParticleId,
}

impl<State> Neighbour<'_, State> {
    /// Whether it is the same particle as one that is met over another edge.
    pub fn is(&self, other: &Self) -> bool {
        self.who == other.who
    }
}

/// The engine's side of a [`Sight`].
pub(crate) trait Surroundings<State> {
    fn tail(&self) -> Option<Port>;
    fn has_mail(&self) -> bool;
    fn occupied(&self) -> PortSet;
    fn is_free(&self, port: Port) -> bool;
    fn beside(&self, half: Half, port: Port) -> Option<Neighbour<'_, State>>;
}

/// All that a particle knows of the world.
pub struct Sight<'a, P: MovingProtocol>(pub(crate) &'a dyn Surroundings<P::State>);

impl<'a, P: MovingProtocol> Sight<'a, P> {
    /// The port of the head that leads to the tail, while it is expanded.
    pub fn tail(&self) -> Option<Port> {
        self.0.tail()
    }

    /// Whether any message is waiting.
    pub fn has_mail(&self) -> bool {
        self.0.has_mail()
    }

    /// The ports of the head that have another particle.
    pub fn occupied(&self) -> PortSet {
        self.0.occupied()
    }

    /// Whether the cell at a port of the head has neither a particle nor an obstacle. It needs
    /// movement.
    pub fn is_free(&self, port: Port) -> bool {
        const { assert!(P::POWERS.movement, "the protocol has not declared movement") };
        self.0.is_free(port)
    }

    /// The other particle at a port of one half. It needs memory.
    pub fn beside(&self, half: Half, port: Port) -> Option<Neighbour<'a, P::State>> {
        const { assert!(P::POWERS.memory, "the protocol has not declared memory") };
        self.0.beside(half, port)
    }

    /// Each port of one half that has another particle, with that particle. It needs memory.
    pub fn neighbours(&self, half: Half) -> impl Iterator<Item = (Port, Neighbour<'a, P::State>)> {
        Port::ALL
            .into_iter()
            .filter_map(move |port| Some((port, self.beside(half, port)?)))
    }

    /// The ports of the head whose neighbours' states pass a test. It needs memory.
    pub fn ports_where(&self, test: impl Fn(&P::State) -> bool) -> PortSet {
        self.neighbours(Half::Head)
            .filter(|(_, other)| test(other.state))
            .map(|(port, _)| port)
            .collect()
    }
}
