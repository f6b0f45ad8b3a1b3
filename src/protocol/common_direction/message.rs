//! Everything that particles say, and how it prints.

use std::fmt;

use super::{Label, Outcome, Phase, RingLabel, Side, Way, side::Sides};
use crate::{
    grid::{Gap, Port},
    protocol::{MessageKind, stretch},
};

/// Digests count the variants in this order, so a new one goes last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Message {
    /// Says nothing: the port numbers it travels between are the news.
    Hello,
    /// From a common neighbour: whether the two ends of a horizontal edge agree on chirality.
    Relay {
        same: bool,
    },
    Boundary {
        /// The receiver's port to the empty cell beside the edge: the paper's boundary label.
        label: Port,
        /// The sender's own port to that cell. Only the observer reads it, to check the label.
        sender_label: Port,
        cargo: Cargo,
    },
    Invite,
    Echo,
    /// Down the tree.
    Order(Order),
    /// Up the tree: the subtree's answer to the question of a phase.
    Report(Phase, Sides<bool>),
    /// Up the tree: a neighbouring component has begun a round.
    Wake,
    Across(Across),
    /// To the pre-node, in one copy of the ring.
    Label {
        copy: Side,
        label: RingLabel,
    },
    /// To the next-node: there is room for one more label.
    Credit {
        copy: Side,
    },
    /// Down the path from a losing root to the edge over which it joins.
    Reverse,
}

/// What travels along a boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cargo {
    Stretch(stretch::Message),
    Competition,
    Verdict { leader: bool },
}

/// The root's word to begin a phase. `below` says that the edge lies in the receiver's subtree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Order {
    Choose { below: bool },
    Accept { below: bool },
    Compare { copies: Sides<bool> },
    Merge { join: Option<Side> },
    Finish { changed: bool },
}

/// What crosses a dark-blue edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Across {
    Begin { chosen: bool },
    Answer { accepted: bool },
    Show(RingLabel),
    Join,
    Decline,
    Finished { changed: bool },
}

/// What a particle tells the observer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Note {
    /// At its first activation it has found its positions on boundaries.
    Started,
    ChiralityLearnt(Port),
    HeadElected {
        gap: Gap,
        way: Way,
        heads: u8,
        id: Port,
        remains: bool,
    },
    GreyLeader,
    Labelled(Label),
    RoundBegun,
    /// The end of an active edge has fixed its label and starts to turn the ring.
    Comparing {
        side: Side,
        label: Label,
    },
    /// One pair of labels; `outcome` is `None` while the encodings agree.
    LabelsCompared {
        side: Side,
        own: Label,
        outcome: Option<Outcome>,
    },
    /// A root that has lost begins to turn its tree round.
    SteppedDown,
    Joined {
        side: Side,
    },
    /// A root that stays has taken in all its losers.
    MergeComplete,
}

pub(super) const KINDS: &[MessageKind] = &[
    MessageKind {
        name: "chirality",
        letter: 'H',
    },
    MessageKind {
        name: "stretch election",
        letter: 'S',
    },
    MessageKind {
        name: "heads meeting",
        letter: 'M',
    },
    MessageKind {
        name: "tree building",
        letter: 'T',
    },
    MessageKind {
        name: "order or report",
        letter: 'R',
    },
    MessageKind {
        name: "edge choice",
        letter: 'E',
    },
    MessageKind {
        name: "label in transit",
        letter: 'L',
    },
    MessageKind {
        name: "credit for a label",
        letter: '+',
    },
    MessageKind {
        name: "label shown",
        letter: '?',
    },
    MessageKind {
        name: "merge",
        letter: 'J',
    },
];

impl Cargo {
    pub(super) fn is_forward(self) -> bool {
        matches!(
            self,
            Self::Competition | Self::Stretch(stretch::Message::Forward(_))
        )
    }
}

impl Message {
    pub(super) fn kind(&self) -> usize {
        match self {
            Self::Hello | Self::Relay { .. } => 0,
            Self::Boundary {
                cargo: Cargo::Stretch(_),
                ..
            } => 1,
            Self::Boundary { .. } => 2,
            Self::Invite | Self::Echo => 3,
            Self::Order(_) | Self::Report(..) | Self::Wake => 4,
            Self::Across(
                Across::Begin { .. } | Across::Answer { .. } | Across::Finished { .. },
            ) => 5,
            Self::Label { .. } => 6,
            Self::Credit { .. } => 7,
            Self::Across(Across::Show(_)) => 8,
            Self::Across(Across::Join | Across::Decline) | Self::Reverse => 9,
        }
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let either = |flag, yes, no| if flag { yes } else { no };
        let name = |copy| either(copy == Side::Outgoing, "out", "in");
        f.write_str(match *self {
            Self::Hello => "Hello",
            Self::Relay { same } => either(same, "Same chirality", "Opposite chirality"),
            Self::Boundary { label, cargo, .. } => return write!(f, "{cargo} [{label}]"),
            Self::Invite => "Invite",
            Self::Echo => "Echo",
            Self::Order(Order::Choose { below }) => either(below, "New round, choose", "New round"),
            Self::Order(Order::Accept { below }) => {
                either(below, "Accept an edge", "Refuse all edges")
            }
            Self::Order(Order::Compare { .. }) => "Fix labels",
            Self::Order(Order::Merge { join }) => {
                either(join.is_some(), "Stop ring, will join", "Stop ring")
            }
            Self::Order(Order::Finish { changed }) => {
                either(changed, "End round, changed", "End round")
            }
            Self::Report(phase, found) => {
                let found = found.first().is_some();
                match phase {
                    Phase::OutgoingEdge => either(found, "Edge on offer", "No edge on offer"),
                    Phase::IncomingEdge => either(found, "Edge active", "No edge active"),
                    Phase::TreeComparisons => either(found, "Lost", "Not lost"),
                    Phase::MergeComponents => either(found, "Loser taken in", "Nobody joined"),
                    _ => either(found, "Edge to compare", "Nothing to compare"),
                }
            }
            Self::Wake => "Wake",
            Self::Across(Across::Begin { chosen }) => either(chosen, "Begin, chosen", "Begin"),
            Self::Across(Across::Answer { accepted }) => either(accepted, "Accepted", "Refused"),
            Self::Across(Across::Show(label)) => return write!(f, "Show {label}"),
            Self::Across(Across::Join) => "Join",
            Self::Across(Across::Decline) => "Decline",
            Self::Across(Across::Finished { changed }) => {
                either(changed, "Finished, changed", "Finished")
            }
            Self::Label { copy, label } => return write!(f, "Label {label}, {}", name(copy)),
            Self::Credit { copy } => return write!(f, "Credit, {}", name(copy)),
            Self::Reverse => "Reverse",
        })
    }
}

impl fmt::Display for Cargo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stretch(message) => message.fmt(f),
            Self::Competition => f.write_str("Competition"),
            Self::Verdict { leader: true } => f.write_str("Leader"),
            Self::Verdict { leader: false } => f.write_str("Follower"),
        }
    }
}
