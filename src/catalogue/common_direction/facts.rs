//! What the pictures and the lessons read from a run of the election. A run of another protocol has
//! none of it.

use std::sync::Arc;

use super::{Election, forest::Forest, observer::GreyComponent};
use crate::{
    engine::World,
    grid::{ParticleId, Port},
    observe::{ComparisonReport, Winner, view::View},
    protocol::common_direction::{Label, Symbol},
};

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
        let pairs = symbols(0)?
            .into_iter()
            .zip(symbols(1)?)
            .map(<[Symbol; 2]>::from);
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

/// The visits of the walk round a particle's tree, once that tree is whole.
pub(crate) fn tour(view: &dyn View, member: ParticleId) -> Option<Vec<ParticleId>> {
    let world = &Election::behind(view)?.world;
    let forest = Forest::live(world);
    let root = forest
        .root_of(member)
        .filter(|&root| world.state(root).has_label())?;
    forest.tour(root).ok()
}

/// Those that have ended, in order.
pub(crate) fn comparisons(view: &dyn View) -> &[ComparisonReport] {
    Election::behind(view).map_or(&[], |run| run.observer.referee.comparisons())
}

/// Those of the current round.
pub(crate) fn contests(view: &dyn View) -> Vec<Contest> {
    Election::behind(view).map_or(Vec::new(), |run| run.observer.contests.all(&run.world))
}

pub(super) fn tournament(view: &dyn View) -> Tournament {
    let Some(Election { observer, .. }) = Election::behind(view) else {
        return Tournament::default();
    };
    let (network, grey) = (view.network(), &observer.geometry.grey);
    let entrant = |(part, own): (_, &GreyComponent)| Entrant {
        members: grey.members(part).to_vec(),
        leader: own.root,
    };
    let bout = |&result: &ComparisonReport| {
        let west = network.shape.at(result.west)?;
        let ends = [west, network.neighbour(west, Port::EAST)?];
        let joined = observer.referee.merge_step(result.round, west);
        Some(Bout {
            ends,
            entrants: ends.map(|end| grey.part_of(end)),
            result,
            joined,
        })
    };
    Tournament {
        entrants: observer
            .components
            .iter()
            .enumerate()
            .map(entrant)
            .collect(),
        bouts: observer
            .referee
            .comparisons()
            .iter()
            .filter_map(bout)
            .collect(),
    }
}
