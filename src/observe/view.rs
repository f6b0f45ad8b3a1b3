//! One moment of an execution, in terms that name no particular protocol.

use std::{any::Any, borrow::Cow, collections::BTreeSet};

use super::{Report, moves::CONNECTED, witness::Findings};
use crate::{
    engine::{Counters, Digest, Forced, Network, News, Schedule},
    grid::{Cell, Chirality, Direction, ParticleId, Place, Port, Positions},
    protocol::{Explanation, FieldId, KindId, Line, Move, ProcedureId, Role},
};

/// Everything that can be read from an execution.
///
/// What only one protocol has is read through
/// [`ObservedWorld::behind`](super::ObservedWorld::behind).
pub(crate) trait View: Any {
    fn network(&self) -> &Network;
    fn counters(&self) -> &Counters;
    fn findings(&self) -> &Findings;
    /// The schedule in force now.
    fn schedule(&self) -> &Schedule;
    fn is_silent(&self) -> bool;
    /// For a protocol that is interpreted, a reading of [`effort::spent`](super::effort::spent).
    fn operations(&self) -> u64;
    fn digest(&self) -> Digest;
    /// Two independent digests of all that the future depends on, with what the observer's checks
    /// remember.
    fn configuration(&self) -> [Digest; 2];
    fn leaders(&self) -> Vec<ParticleId>;
    /// How many messages are waiting.
    fn waiting(&self) -> usize;
    fn progress(&self) -> f32;
    /// The memory that a copy takes.
    fn bytes(&self) -> usize;

    fn role(&self, particle: ParticleId) -> Role;
    /// As a condition names it. A protocol file may have roles of its own.
    fn role_word(&self, particle: ParticleId) -> Cow<'static, str>;
    fn parent(&self, particle: ParticleId) -> Option<Port>;
    fn procedure(&self, particle: ParticleId) -> ProcedureId;
    fn field(&self, particle: ParticleId, field: FieldId) -> Option<String>;
    /// The same as a condition reads it.
    fn value(&self, particle: ParticleId, field: FieldId) -> serde_json::Value;
    /// Values to offer for a field; `None` if it cannot be set from outside.
    fn values(&self, field: FieldId) -> Option<Vec<String>>;
    /// Why a field that can be set cannot hold a value, to follow the words "The field".
    fn refusal(&self, field: FieldId, value: &str) -> Option<String>;
    /// A digest of one particle's state alone.
    fn state_digest(&self, particle: ParticleId) -> Digest;
    /// For how many steps an enabled particle has been waiting.
    fn wait(&self, particle: ParticleId) -> Option<u64>;
    /// Whether this activation unit cannot end until it has acted.
    fn is_yet_to_act(&self, particle: ParticleId) -> bool;
    /// Whether the last step has ended an activation unit.
    fn has_ended_unit(&self) -> bool;
    fn is_held(&self, particle: ParticleId) -> bool;
    fn held_for_ever(&self) -> &BTreeSet<ParticleId>;
    /// Whom the last step activated against the scheduler's will.
    fn forced(&self) -> Option<Forced>;
    fn has_crashed(&self, particle: ParticleId) -> bool;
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
    /// The places, among what it sent, of the messages that it would not have sent without the one
    /// that has this place among what it took. Where that cannot be told, it gives them all.
    fn consequences(&self, particle: ParticleId, taken: usize) -> Vec<usize>;
    /// The belts that run through it, after it has acted in that step.
    fn belts(&self, particle: ParticleId) -> Vec<Belt>;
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

    /// `None` if the particles never move. The network's shape is where they began, and a
    /// particle's first cell stays its name.
    fn positions(&self) -> Option<&Positions>;
    fn place(&self, particle: ParticleId) -> Place;
    /// Why it cannot make a move now, to follow its name.
    fn refusal_of(&self, particle: ParticleId, movement: Move) -> Option<&'static str>;
    /// Whose activation gave a field the value that it got in the last step.
    fn author(&self, owner: ParticleId, field: FieldId) -> ParticleId;
    /// The cells that passed from one particle to another in the last step.
    fn handovers(&self) -> Vec<Cell>;

    fn gauge(&self) -> Option<Gauge>;
    /// Fills in the parts of a report that only its observer knows.
    fn add_to(&self, report: &mut Report);

    /// Whether there is no further step: it is silent or has stalled, or a mistake has ended it.
    #[inline]
    fn is_over(&self) -> bool {
        self.is_silent() || self.findings().halt.is_some() || self.findings().is_stalled
    }

    /// Whether a move has ever cut the system apart.
    fn has_split(&self) -> bool {
        self.findings()
            .failures
            .iter()
            .any(|failure| failure.check == CONNECTED.name)
    }

    /// Who holds a cell now.
    fn occupant(&self, cell: Cell) -> Option<ParticleId> {
        self.positions().map_or_else(
            || self.network().shape.at(cell),
            |positions| positions.at(cell),
        )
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
    pub(crate) printed: Vec<String>,
    /// What had changed round it since it last acted; the latest last.
    pub(crate) seen: Vec<News>,
    /// The cells in which a neighbour could notice what it did.
    pub(crate) marked: Vec<Cell>,
    /// The neighbours that it wrote to or moved.
    pub(crate) touched: Vec<ParticleId>,
    /// Whose cells it changed, and to which.
    pub(crate) moved: Vec<(ParticleId, Place)>,
}

/// A way through a particle, on which messages are stored and later sent on in the same order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Belt {
    /// Tells it from the particle's other belts, for as long as it runs.
    pub(crate) number: usize,
    /// Places among the messages that the activation took, and among those that it sent.
    pub(crate) arrivals: Vec<usize>,
    pub(crate) departures: Vec<usize>,
    /// How many are still on it.
    pub(crate) held: usize,
}

/// A number by which a run is judged as it goes, such as its perimeter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Gauge {
    pub(crate) name: &'static str,
    pub(crate) value: u64,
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
