//! The fields of a built-in protocol that a user may set from outside.

use crate::grid::Port;

/// One field, with all the values that it can be given.
pub(crate) struct Setter<State> {
    /// The name of one of the protocol's fields.
    pub(crate) field: &'static str,
    /// As that field shows them.
    pub(crate) values: &'static [&'static str],
    /// Gives the field the value that has this place among them.
    pub(crate) set: fn(&mut State, usize),
}

/// The values of a field that holds a port, in the order of [`Port::ALL`].
pub(super) const PORTS: [&str; 6] = ["port 0", "port 1", "port 2", "port 3", "port 4", "port 5"];

impl<State> Setter<State> {
    /// Case does not count, and a port may be given by its number alone.
    pub(super) fn place_of(&self, value: &str) -> Option<usize> {
        let value = value.trim().trim_matches('"');
        let port = value
            .parse()
            .ok()
            .and_then(|number: usize| Port::ALL.get(number));
        let value = port.map_or(value, |port| PORTS[port.index()]);
        self.values
            .iter()
            .position(|known| known.eq_ignore_ascii_case(value))
    }
}
