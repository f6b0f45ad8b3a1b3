//! Labels: a particle's neighbourhood in six letters.

use std::{
    fmt::{self, Write},
    hash::{Hash, Hasher},
};

use crate::grid::Port;

/// What lies behind one port. The order is the paper's: P > C > D > underlined D > E > N.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Symbol {
    #[default]
    Neighbour,
    Empty,
    ActiveDarkBlue,
    DarkBlue,
    Child,
    Parent,
}

impl Symbol {
    /// From the least to the greatest.
    pub(crate) const ALL: [Self; 6] = [
        Self::Neighbour,
        Self::Empty,
        Self::ActiveDarkBlue,
        Self::DarkBlue,
        Self::Child,
        Self::Parent,
    ];

    /// The paper's letter, with `d` for an underlined D.
    pub(crate) fn letter(self) -> char {
        ['N', 'E', 'd', 'D', 'C', 'P'][self as usize]
    }

    /// The letter in a sentence.
    pub(crate) fn name(self) -> &'static str {
        ["N", "E", "an active D", "D", "C", "P"][self as usize]
    }
}

/// Labels are ordered like words, port 0 first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Label {
    /// In port order.
    pub(crate) symbols: [Symbol; 6],
}

impl Label {
    /// From the symbol of each port.
    pub(crate) fn new(symbol: impl Fn(Port) -> Symbol) -> Self {
        Self {
            symbols: Port::ALL.map(symbol),
        }
    }
}

/// As one number in base six, which is how the digests of saved runs have it.
impl Hash for Label {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.symbols
            .iter()
            .fold(0, |number, &symbol| number * 6 + symbol as u16)
            .hash(hasher);
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbols
            .iter()
            .try_for_each(|symbol| f.write_char(symbol.letter()))
    }
}

#[cfg(test)]
mod tests {
    use super::{Symbol::*, *};

    fn spelt(symbols: [Symbol; 6]) -> Label {
        Label::new(|port| symbols[port.index()])
    }

    #[test]
    fn labels_print_in_port_order() {
        let label = spelt([Parent, Child, DarkBlue, ActiveDarkBlue, Empty, Neighbour]);
        assert_eq!(label.to_string(), "PCDdEN");
        assert!(label.symbols.is_sorted_by(|a, b| a > b));
    }

    #[test]
    fn the_first_difference_decides() {
        let mut smaller = [Parent; 6];
        smaller[1] = ActiveDarkBlue;
        assert!(
            spelt([Parent, DarkBlue, Neighbour, Neighbour, Neighbour, Neighbour]) > spelt(smaller)
        );
    }
}
