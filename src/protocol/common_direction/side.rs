//! Outgoing and incoming: a component has at most one active edge of each kind.

use std::ops::{Index, IndexMut};

use crate::grid::Port;

/// Which end of a dark-blue edge a particle holds, and so which copy of the ring serves it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    /// Port 0.
    Outgoing,
    /// Port 3.
    Incoming,
}

impl Side {
    pub(crate) const BOTH: [Self; 2] = [Self::Outgoing, Self::Incoming];

    pub(crate) fn of(port: Port) -> Self {
        if port == Port::EAST {
            Self::Outgoing
        } else {
            Self::Incoming
        }
    }

    pub(crate) fn port(self) -> Port {
        match self {
            Self::Outgoing => Port::EAST,
            Self::Incoming => Port::WEST,
        }
    }
}

/// One value for each side.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Sides<T> {
    pub(super) outgoing: T,
    pub(super) incoming: T,
}

impl<T> Sides<T> {
    pub(super) fn from_fn(mut value: impl FnMut(Side) -> T) -> Self {
        Self {
            outgoing: value(Side::Outgoing),
            incoming: value(Side::Incoming),
        }
    }
}

impl Sides<bool> {
    /// The outgoing side if it holds, else the incoming one if that does.
    pub(super) fn first(self) -> Option<Side> {
        Side::BOTH.into_iter().find(|&side| self[side])
    }
}

impl<T> Index<Side> for Sides<T> {
    type Output = T;

    #[inline]
    fn index(&self, side: Side) -> &T {
        match side {
            Side::Outgoing => &self.outgoing,
            Side::Incoming => &self.incoming,
        }
    }
}

impl<T> IndexMut<Side> for Sides<T> {
    #[inline]
    fn index_mut(&mut self, side: Side) -> &mut T {
        match side {
            Side::Outgoing => &mut self.outgoing,
            Side::Incoming => &mut self.incoming,
        }
    }
}
