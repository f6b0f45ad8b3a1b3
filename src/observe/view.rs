//! One moment of an execution, in terms that name no particular protocol.

use std::sync::Arc;

use super::{ComparisonReport, Winner, witness::Findings};
use crate::{
    engine::{Counters, Digest, Network, News, Schedule},
    grid::{Cell, Chirality, Direction, ParticleId, Place, Port, Positions},
    protocol::{
        Explanation, FieldId, KindId, Line, ProcedureId, Role,
        common_direction::{EdgeStatus, Label, Side, Symbol},
    },
};

/// Everything that can be read from an execution.
pub(crate) trait View {
    fn network(&self) -> &Network;
    fn counters(&self) -> &Counters;
    fn findings(&self) -> &Findings;
    /// The schedule in force now.
    fn schedule(&self) -> &Schedule;
    fn is_silent(&self) -> bool;
    fn digest(&self) -> Digest;
    /// Two independent digests of all that the future depends on, with what the observer's checks remember.
    fn configuration(&self) -> [Digest; 2];
    fn leaders(&self) -> Vec<ParticleId>;
    /// How many messages are waiting.
    fn waiting(&self) -> usize;
    fn progress(&self) -> f32;
    /// The memory that a copy takes.
    fn bytes(&self) -> usize;

    fn role(&self, particle: ParticleId) -> Role;
    fn parent(&self, particle: ParticleId) -> Option<Port>;
    fn procedure(&self, particle: ParticleId) -> ProcedureId;
    fn field(&self, particle: ParticleId, field: FieldId) -> Option<String>;
    /// A digest of one particle's state alone.
    fn state_digest(&self, particle: ParticleId) -> Digest;
    /// For how many steps an enabled particle has been waiting.
    fn wait(&self, particle: ParticleId) -> Option<u64>;
    fn is_held(&self, particle: ParticleId) -> bool;
    /// What waits for a particle, in the order it will be taken.
    fn inbox(&self, particle: ParticleId) -> Vec<Mail>;
    /// The text of the message at a place in the inbox.
    fn message_text(&self, particle: ParticleId, place: usize) -> String;

    /// Who the last step activated; `None` if that step was not traced.
    fn activated(&self) -> Option<Vec<ParticleId>>;
    /// Of those, the first that did the most, in the eyes of somebody who watches.
    fn foremost(&self) -> Option<ParticleId>;
    /// What a particle did in the last step.
    fn activation(&self, particle: ParticleId) -> Option<Activation>;
    /// What every particle did in it.
    fn activations(&self) -> Box<dyn Iterator<Item = Activation> + '_>;
    /// The lines of pseudocode that each particle ran in it.
    fn lines_run(&self) -> Vec<(ParticleId, Vec<Line>)>;
    /// The messages that were taken in it and the changes that were seen, each with its receiver.
    fn taken(&self) -> Vec<(ParticleId, Mail)>;
    /// The kind of each message that it sent.
    fn kinds_sent(&self) -> Vec<KindId>;

    /// A particle's positions in the election that runs `round` the outer boundary.
    fn boundary_marks(&self, particle: ParticleId, round: Chirality) -> Vec<BoundaryMark>;

    fn label(&self, particle: ParticleId) -> Option<String>;
    fn component(&self, particle: ParticleId) -> Option<usize>;
    /// Cells that mean something to the protocol, whoever stands on them.
    fn ground(&self) -> Vec<Cell>;

    /// `None` if the particles never move. The network's shape is where they began, and a particle's first cell stays
    /// its name.
    fn positions(&self) -> Option<&Positions>;
    fn place(&self, particle: ParticleId) -> Place;
    /// Whose activation gave a field the value that it got in the last step.
    fn author(&self, owner: ParticleId, field: FieldId) -> ParticleId;
    /// The cells that passed from one particle to another in the last step.
    fn handovers(&self) -> Vec<Cell>;

    fn perimeter(&self) -> Option<Perimeter>;
    fn grey_label(&self, particle: ParticleId) -> Option<String>;
    fn tour(&self, member: ParticleId) -> Option<Vec<ParticleId>>;
    fn comparisons(&self) -> Vec<ComparisonReport>;
    fn contests(&self) -> Vec<Contest>;
    fn tournament(&self) -> Tournament;
    fn edge_status(&self, west: ParticleId) -> Option<EdgeStatus>;
    fn agent_marks(&self, particle: ParticleId, copy: Side) -> Vec<AgentMark>;

    /// Who holds a cell now.
    fn occupant(&self, cell: Cell) -> Option<ParticleId> {
        self.positions().map_or_else(|| self.network().shape.at(cell), |positions| positions.at(cell))
    }
}

/// A message's envelope.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mail {
    /// The port it comes in by.
    pub(crate) port: Port,
    pub(crate) from: ParticleId,
    pub(crate) kind: KindId,
    /// The step that sent it.
    pub(crate) sent: u64,
}

/// What one particle did in one step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Activation {
    pub(crate) particle: ParticleId,
    /// Where it stood: its head, or if it moved, the cell that it held both before and after.
    pub(crate) cell: Cell,
    pub(crate) step: u64,
    /// It had never been activated before.
    pub(crate) first: bool,
    pub(crate) consumed: Vec<(Mail, String)>,
    /// Each with its receiver.
    pub(crate) sent: Vec<(ParticleId, KindId, String)>,
    /// The fields that changed, with their old values.
    pub(crate) changed: Vec<(FieldId, Option<String>)>,
    /// Their new values, in the same order. A later member of the step may change them again.
    pub(crate) became: Vec<Option<String>>,
    pub(crate) lines: Vec<Line>,
    pub(crate) sentence: Explanation,
    /// What had changed round it since it last acted; the latest last.
    pub(crate) seen: Vec<News>,
    /// The cells in which a neighbour could notice what it did.
    pub(crate) marked: Vec<Cell>,
    /// The neighbours that it wrote to or moved.
    pub(crate) touched: Vec<ParticleId>,
    /// Whose cells it changed, and to which.
    pub(crate) moved: Vec<(ParticleId, Place)>,
}

/// The length of all of a shape's boundaries, in edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Perimeter {
    pub(crate) now: u64,
    /// Of the roundest shape with as many particles.
    pub(crate) least: u64,
}

/// A comparison on one edge.
#[derive(Clone, Debug)]
pub(crate) struct Contest {
    /// West, then East.
    pub(crate) ends: [ParticleId; 2],
    /// Each end's encoding, once its labels are fixed.
    pub(crate) encodings: [Option<Arc<[Label]>>; 2],
    /// The particles whose labels those are.
    pub(crate) tours: [Arc<[ParticleId]>; 2],
    /// How many labels have come to each end.
    pub(crate) arrived: [usize; 2],
    /// The step in which the first end fixed its label.
    pub(crate) opened: u64,
    /// The place of the pair of labels that is being compared, or that decided.
    pub(crate) place: usize,
    pub(crate) winner: Option<Winner>,
}

impl Contest {
    /// Whether the current pair of labels has come to both ends.
    pub(crate) fn has_pair(&self) -> bool {
        self.arrived.iter().all(|&arrived| arrived > self.place)
    }

    /// The first port at which the current pair of labels differs, and the two letters there.
    pub(crate) fn difference(&self) -> Option<(usize, [Symbol; 2])> {
        let symbols = |end: usize| Some(self.encodings[end].as_ref()?.get(self.place)?.symbols);
        let pairs = symbols(0)?.into_iter().zip(symbols(1)?).map(<[Symbol; 2]>::from);
        pairs.enumerate().find(|(_, [west, east])| west != east)
    }
}

/// The components that compete, and their comparisons so far.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tournament {
    pub(crate) entrants: Vec<Entrant>,
    /// In the order in which they ended.
    pub(crate) bouts: Vec<Bout>,
}

#[derive(Clone, Debug)]
pub(crate) struct Entrant {
    pub(crate) members: Vec<ParticleId>,
    pub(crate) leader: Option<ParticleId>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bout {
    /// West, then East.
    pub(crate) ends: [ParticleId; 2],
    /// The places of the entrants that the ends began in.
    pub(crate) entrants: [usize; 2],
    pub(crate) result: ComparisonReport,
    /// The step in which the loser joined over this edge.
    pub(crate) joined: Option<u64>,
}

/// A boundary position in one direction of the stretch election.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BoundaryMark {
    /// Towards the previous position.
    pub(crate) from: Direction,
    /// Towards the next.
    pub(crate) to: Direction,
    /// Which way it goes round the particle, past the empty cells.
    pub(crate) sweep: Chirality,
    pub(crate) turn: i8,
    /// The stretch's count, at its head.
    pub(crate) count: Option<i8>,
    pub(crate) elected: bool,
    pub(crate) tail: bool,
}

/// An agent of the label ring.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct AgentMark {
    /// Towards the pre-node, where labels go; `None` where the ring closes inside the root.
    pub(crate) pre: Option<Direction>,
    /// Towards the next-node, where they come from.
    pub(crate) next: Option<Direction>,
    /// For each label it holds, whether that is the root-label.
    pub(crate) labels: Vec<bool>,
}
