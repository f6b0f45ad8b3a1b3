//! The terms in which a protocol describes itself, so that it needs no window code.

use crate::grid::{Gap, Port, PortSet};

/// What a protocol takes for granted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Assumptions {
    /// Port 0 is East for everyone. Without this, it follows each particle's compass.
    pub common_direction: bool,
    /// All particles number their ports the same way round.
    pub common_chirality: bool,
    /// The shape has no holes.
    pub no_holes: bool,
}

/// One named part of a particle's state.
pub struct Field<S> {
    /// The heading it stands under.
    pub section: &'static str,
    /// Its name, which no other field of the protocol has.
    pub name: &'static str,
    /// Its value in words, given the state and the occupied ports; `None` while it has no meaning.
    pub show: fn(&S, PortSet) -> Option<String>,
}

/// A family of messages that look alike on the canvas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MessageKind {
    /// A few words for the legend.
    pub name: &'static str,
    /// The letter on the message, so that colour is never the only sign.
    pub letter: char,
}

/// What a particle did, in plain words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sentence {
    /// A sentence without its subject and full stop: "passes a label on".
    pub predicate: &'static str,
    /// Where the paper describes it.
    pub procedure: &'static str,
}

/// Where a particle stands in an election.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It does not know yet.
    Undecided,
    /// It has won a first stage, and may still withdraw.
    Candidate,
    /// It takes itself for a leader.
    Leader,
    /// It will never be one.
    Follower,
    /// It will never be one, and takes no further part.
    Withdrawn,
    /// It leads a tree of followers to where they are needed.
    Root,
    /// It has found its place in a shape, and moves no more.
    Retired,
}

impl Role {
    pub(crate) const ALL: [Self; 7] = [
        Self::Undecided,
        Self::Candidate,
        Self::Leader,
        Self::Follower,
        Self::Withdrawn,
        Self::Root,
        Self::Retired,
    ];

    /// As protocol files and conditions write it.
    pub(crate) fn word(self) -> &'static str {
        [
            "undecided",
            "candidate",
            "leader",
            "follower",
            "withdrawn",
            "root",
            "retired",
        ][self as usize]
    }

    pub(crate) fn named(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|role| role.word() == word)
    }
}

/// A position on a boundary.
pub(super) fn position(gap: Gap) -> String {
    format!("ports {} to {}, turn {}", gap.before, gap.after, gap.turn())
}

/// "none", "port 1" or "ports 1, 4".
pub(super) fn ports(ports: impl Iterator<Item = Port>) -> String {
    let list: String = ports.map(|port| format!(", {port}")).collect();
    match list.strip_prefix(", ") {
        None => "none".into(),
        Some(one) if one.len() == 1 => format!("port {one}"),
        Some(many) => format!("ports {many}"),
    }
}
