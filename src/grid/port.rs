//! Ports: a particle's own names for its six sides.

use std::{fmt, ops};

use serde::{Deserialize, Serialize};

use super::Direction;

/// A port number from 0 to 5. Ports 0 and 3 are East and West for every particle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Port(u8);

impl Port {
    /// Port 0.
    pub const EAST: Self = Self(0);
    /// Port 3.
    pub const WEST: Self = Self(3);
    /// In increasing order.
    pub const ALL: [Self; 6] = [Self(0), Self(1), Self(2), Self(3), Self(4), Self(5)];

    /// The port's number.
    #[inline]
    pub fn index(self) -> usize {
        usize::from(self.0)
    }

    /// The port `steps` further on, modulo 6.
    #[inline]
    pub fn plus(self, steps: i8) -> Self {
        // A multiple of 6 keeps the sum positive, which makes the remainder cheaper.
        Self(((i16::from(self.0) + i16::from(steps) + 132) as u16 % 6) as u8)
    }

    /// Whether this is port 0 or 3.
    pub fn is_horizontal(self) -> bool {
        self == Self::EAST || self == Self::WEST
    }

    /// Whether this is one of the paper's *right* ports: 0, 1 and 5.
    pub fn is_right(self) -> bool {
        matches!(self.0, 0 | 1 | 5)
    }
}

impl fmt::Display for Port {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A set of ports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct PortSet(u8);

/// The size and the ports of every set. Looking them up spares the label ring a loop, and a count
/// of bits, for which plain x86-64 has no instruction.
const TABLES: ([u8; 64], [[Option<Port>; 8]; 64]) = {
    let (mut sizes, mut members, mut entry) = ([0; 64], [[None; 8]; 64], 0);
    while entry < 64 * 6 {
        let (set, port) = (entry / 6, entry % 6);
        if set >> port & 1 == 1 {
            members[set][sizes[set] as usize] = Some(Port(port as u8));
            sizes[set] += 1;
        }
        entry += 1;
    }
    (sizes, members)
};
static SIZES: [u8; 64] = TABLES.0;
static MEMBERS: [[Option<Port>; 8]; 64] = TABLES.1;

impl PortSet {
    /// No port.
    pub const EMPTY: Self = Self(0);
    /// Every port.
    pub const ALL: Self = Self(0b11_1111);

    /// Its place among all sets, for tables.
    #[inline]
    fn index(self) -> usize {
        usize::from(self.0) % SIZES.len()
    }

    /// Whether `port` is in the set.
    #[inline]
    pub fn contains(self, port: Port) -> bool {
        self.0 >> port.0 & 1 == 1
    }

    /// Adds a port.
    #[inline]
    pub fn insert(&mut self, port: Port) {
        self.0 |= 1 << port.0;
    }

    /// Takes a port out.
    pub fn remove(&mut self, port: Port) {
        self.0 &= !(1 << port.0);
    }

    /// Whether the set has no port.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// How many ports the set has.
    #[inline]
    pub fn len(self) -> usize {
        usize::from(SIZES[self.index()])
    }

    /// Whether it is one unbroken run of one to five ports.
    pub fn is_arc(self) -> bool {
        self.iter()
            .filter(|port| !self.contains(port.plus(1)))
            .count()
            == 1
    }

    /// The lowest port.
    #[inline]
    pub fn first(self) -> Option<Port> {
        (self.0 != 0).then(|| Port(self.0.trailing_zeros() as u8))
    }

    /// The ports in increasing order.
    #[inline]
    pub fn iter(mut self) -> impl Iterator<Item = Port> {
        std::iter::from_fn(move || {
            let port = self.first()?;
            self.0 &= self.0 - 1;
            Some(port)
        })
    }

    /// The port that has `rank` lower ones in the set.
    #[inline]
    pub(crate) fn nth(self, rank: usize) -> Option<Port> {
        *MEMBERS[self.index()].get(rank)?
    }

    /// How many ports of the set are lower than `port`.
    #[inline]
    pub(crate) fn rank(self, port: Port) -> usize {
        Self(self.0 & ((1 << port.0) - 1)).len()
    }
}

impl ops::Sub for PortSet {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl FromIterator<Port> for PortSet {
    fn from_iter<I: IntoIterator<Item = Port>>(ports: I) -> Self {
        Self(ports.into_iter().fold(0, |bits, port| bits | 1 << port.0))
    }
}

/// Which way a particle's port numbers run. The particle itself does not know.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Chirality {
    /// Port 1 is North-East.
    #[default]
    CounterClockwise,
    /// Port 1 is South-East.
    Clockwise,
}

impl Chirality {
    /// The other one.
    pub fn flipped(self) -> Self {
        match self {
            Self::CounterClockwise => Self::Clockwise,
            Self::Clockwise => Self::CounterClockwise,
        }
    }

    /// Where a port points.
    pub fn direction(self, port: Port) -> Direction {
        Direction::East.turned(i32::from(self.sign()) * i32::from(port.0))
    }

    /// The port that points in a direction.
    pub fn port(self, direction: Direction) -> Port {
        Port::EAST.plus(self.sign() * direction as i8)
    }

    /// The name in reports and in the window.
    pub fn name(self) -> &'static str {
        match self {
            Self::CounterClockwise => "counter-clockwise",
            Self::Clockwise => "clockwise",
        }
    }

    fn sign(self) -> i8 {
        match self {
            Self::CounterClockwise => 1,
            Self::Clockwise => -1,
        }
    }
}

/// How a particle lies on the grid, which only the observer knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Orientation {
    /// Which way its port numbers run.
    pub(crate) chirality: Chirality,
    /// Where its port 0 points.
    pub(crate) compass: Direction,
}

impl Orientation {
    /// Where a port points.
    #[inline]
    pub(crate) fn direction(self, port: Port) -> Direction {
        Direction::ALL[Port(self.compass as u8)
            .plus(self.chirality.sign() * port.0 as i8)
            .index()]
    }

    /// The port that points in a direction.
    #[inline]
    pub(crate) fn port(self, direction: Direction) -> Port {
        Port::EAST.plus(self.chirality.sign() * (direction as i8 - self.compass as i8))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chiralities_agree_on_east_and_west_only() {
        let (left, right) = (Chirality::CounterClockwise, Chirality::Clockwise);
        assert_eq!(left.direction(Port(1)), Direction::NorthEast);
        assert_eq!(right.direction(Port(1)), Direction::SouthEast);
        for port in Port::ALL {
            assert_eq!(
                left.direction(port) == right.direction(port),
                port.is_horizontal()
            );
            assert_eq!(right.port(right.direction(port)), port);
        }
    }

    #[test]
    fn a_compass_turns_every_port_alike() {
        for (compass, port) in Direction::ALL
            .into_iter()
            .flat_map(|compass| Port::ALL.map(|port| (compass, port)))
        {
            for chirality in [Chirality::CounterClockwise, Chirality::Clockwise] {
                let orientation = Orientation { chirality, compass };
                assert_eq!(
                    orientation.direction(port),
                    chirality.direction(port).turned(compass as i32)
                );
                assert_eq!(orientation.port(orientation.direction(port)), port);
            }
        }
    }

    #[test]
    fn a_set_lists_and_ranks_its_ports_in_order() {
        let set: PortSet = [Port(5), Port(0), Port(3)].into_iter().collect();
        assert_eq!(set.iter().collect::<Vec<_>>(), [Port(0), Port(3), Port(5)]);
        assert_eq!(Port::ALL.map(|port| set.rank(port)), [0, 1, 1, 1, 2, 2]);
    }
}
