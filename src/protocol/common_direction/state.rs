//! A particle's whole memory.

use super::{
    chirality::RelativeChirality,
    dark_edge::{DarkEnd, EdgeUse},
    grey_le::{BoundaryPosition, Standing},
    label::{Label, Symbol},
    lfc::Ring,
    side::{Side, Sides},
    tree_construction::Tree,
    wave::Wave,
};
use crate::{
    grid::{EdgeColour, Port, PortSet},
    protocol::Role,
};

/// The procedure a particle is in. The last five make one round, and repeat.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Phase {
    #[default]
    Initial,
    GreyElection,
    TreeConstruction,
    OutgoingEdge,
    IncomingEdge,
    TreeComparisons,
    MergeComponents,
    RestartCompetition,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct State {
    pub(crate) phase: Phase,
    pub(crate) chirality: RelativeChirality,
    /// Without dark-blue edges a particle lies on at most two boundaries (the paper's Note 5).
    pub(crate) positions: [Option<BoundaryPosition>; 2],
    pub(crate) tree: Tree,
    pub(super) wave: Wave,
    /// The ends of dark-blue edges that are not tree edges.
    pub(crate) ends: Sides<Option<DarkEnd>>,
    /// The two copies of the label forwarding cycle, while they run.
    pub(crate) rings: Sides<Option<Ring>>,
    /// The port towards the winner, on the path that a merge will reverse.
    pub(super) in_merge: Option<Port>,
    /// A child has passed on a neighbouring component's call for another round.
    pub(super) woken: bool,
    /// This particle has passed that call on.
    pub(super) woke_parent: bool,
}

impl State {
    pub(crate) fn role(&self) -> Role {
        let mut lanes = self
            .positions
            .iter()
            .flatten()
            .flat_map(|position| &position.lanes);
        match self.phase {
            Phase::Initial => Role::Undecided,
            Phase::GreyElection if lanes.any(|lane| lane.standing == Standing::CompetingHead) => {
                Role::Candidate
            }
            Phase::GreyElection => Role::Undecided,
            _ if self.tree.parent.is_none() => Role::Leader,
            _ => Role::Follower,
        }
    }

    pub(crate) fn has_label(&self) -> bool {
        self.phase > Phase::TreeConstruction
    }

    /// The label follows from the tree and the dark-blue edges, so it is not stored.
    pub(crate) fn label(&self, occupied: PortSet) -> Label {
        let is_active =
            |port| self.ends[Side::of(port)].is_some_and(|end| end.usage == EdgeUse::Active);
        let Label { symbols } = self.tree.label(occupied);
        Label::new(
            |port| match (symbols[port.index()], EdgeColour::at(occupied, port)) {
                (Symbol::Neighbour, Some(EdgeColour::DarkBlue)) if is_active(port) => {
                    Symbol::ActiveDarkBlue
                }
                (Symbol::Neighbour, Some(EdgeColour::DarkBlue)) => Symbol::DarkBlue,
                (symbol, _) => symbol,
            },
        )
    }
}
