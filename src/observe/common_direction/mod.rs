//! The observer of the paper's election.

mod checks;
mod contests;
mod forest;
mod geometry;
mod heads;
mod marks;
mod model;
mod narrator;
mod neighbourhood;
mod referee;

use std::sync::Arc;

use checks::{ALL_INTERNAL, LABELS, MERGES, ONE_LEADER, ONE_ROOT};
use contests::Contests;
use forest::{Forest, Node};
use geometry::Geometry;
use heads::Election;
use referee::Referee;

use super::{
    Check, ComparisonReport, Diagram, EventKind, RareCase, Winner,
    boundaries::check_hop,
    observer::{Observer, leaders},
    view::{AgentMark, BoundaryMark, Bout, Contest, Entrant, Tournament},
    witness::Witness,
};
use crate::{
    engine::{Digest, Network, World},
    grid::{Chirality, EdgeColour, Gap, ParticleId, Port},
    protocol::common_direction::{CommonDirection, EdgeStatus, Label, Message, Note, Side, Way},
    words::count,
};

type Particles = World<CommonDirection>;

/// The stages are the grey election, the trees, and then the rounds from 1.
const TREES: usize = 1;

#[derive(Clone)]
struct GreyComponent {
    root: Option<ParticleId>,
    /// The heads that the ID rule has kept, the later one last.
    heads: [Option<(ParticleId, Gap)>; 2],
    /// The grey component whose leader it follows now.
    owner: usize,
    /// How many particles follow its leader, while that leads.
    size: usize,
}

#[derive(Clone)]
pub(super) struct CompetitionObserver {
    geometry: Arc<Geometry>,
    components: Vec<GreyComponent>,
    grey_labels: Vec<Option<Label>>,
    trees_done: usize,
    merges: usize,
    contests: Contests,
    referee: Referee,
}

impl CompetitionObserver {
    /// The grey component whose leader a particle follows.
    fn owner(&self, particle: ParticleId) -> usize {
        self.components[self.geometry.grey.part_of(particle)].owner
    }

    #[cold]
    fn on_note(&mut self, world: &Particles, particle: ParticleId, note: Note, witness: &mut Witness) {
        let network = world.network();
        let cell = network.shape.cell(particle);
        let round = witness.findings.stage_of(particle).saturating_sub(TREES);
        match note {
            Note::Started => {
                narrator::chirality(witness, self.components.len());
                neighbourhood::check_positions(world, &self.geometry, particle, witness);
            }
            Note::ChiralityLearnt(port) => {
                // By then all have woken, and the stretches are what there is to see.
                if witness.counters.activation_units > 0 {
                    narrator::stretches(witness);
                }
                neighbourhood::check_chirality(world, particle, port, witness);
            }
            Note::HeadElected { gap, way, heads, id, remains } => {
                Election::of(world, self.geometry.rim(particle), particle, way)
                    .check_head(particle, gap, heads, witness);
                if let Some(case) = RareCase::of_heads(heads) {
                    witness.reach(case);
                }
                let own = network.orientation(particle).chirality;
                narrator::head(
                    witness,
                    particle,
                    heads,
                    remains,
                    if way == Way::Ascending { own } else { own.flipped() },
                );
                let kept = &mut self.components[self.geometry.grey.part_of(particle)].heads;
                if remains {
                    *kept = [kept[1], Some((particle, gap))];
                }
                if let [Some(first), Some(_)] = *kept
                    && remains
                {
                    narrator::meeting(witness, [first.0, particle]);
                    if first == (particle, gap) {
                        witness.reach(RareCase::OnePositionAsBothHeads);
                    }
                }
                witness.event(EventKind::HeadElected, Some(particle), || match (heads, remains) {
                    (1, _) => format!("{cell} is elected the only head in one direction of its boundary."),
                    (_, true) => {
                        format!("{cell} is one of {heads} symmetric heads, and stays: its ID, {id}, ranks highest.")
                    }
                    (_, false) => format!("{cell} is one of {heads} symmetric heads, and withdraws: its ID is {id}."),
                });
            }
            Note::GreyLeader => self.on_grey_leader(world, particle, witness),
            Note::Labelled(label) => self.on_labelled(network, particle, label, witness),
            Note::RoundBegun => {
                self.contests.close(particle);
                if witness.advance_stage(particle) {
                    let text = || format!("The leader at {cell} is the first to begin round {}.", round + 1);
                    witness.event(EventKind::Round, Some(particle), text);
                    narrator::round(witness, particle);
                }
            }
            Note::Comparing { side, label } => {
                self.contests.open(world, particle, side, label, witness);
                if let Some(contest) = self.contests.at(world, particle, side) {
                    narrator::comparing(witness, &contest);
                }
            }
            Note::LabelsCompared { side, own, outcome } => {
                if let Some((west, winner)) = self.contests.compare(network, particle, side, (own, outcome), witness) {
                    self.referee.compared(round, west, winner, witness);
                    if let Some(contest) = self.contests.at(world, particle, side) {
                        let [west, east] = contest.ends.map(|end| self.owner(end));
                        narrator::compared(witness, &contest, winner == Winner::Draw && west == east);
                    }
                }
            }
            Note::Joined { side } => self.on_joined(world, particle, side, round, witness),
            Note::MergeComplete => self.on_merge_complete(world, particle, witness),
        }
    }

    fn on_grey_leader(&mut self, world: &Particles, root: ParticleId, witness: &mut Witness) {
        let (network, rim) = (world.network(), self.geometry.rim(root));
        let (cell, part) = (network.shape.cell(root), self.geometry.grey.part_of(root));
        let members = self.geometry.grey.members(part);
        witness.event(EventKind::GreyLeader, Some(root), || match members.len() {
            1 => format!("{cell} is a grey component by itself, and so its leader."),
            size => format!("{cell} becomes the leader of its grey component of {size} particles."),
        });
        let other_head =
            self.components[part].heads.into_iter().flatten().map(|(head, _)| head).find(|&head| head != root);
        narrator::grey_leader(witness, root, other_head, members.len());
        if let Some(rival) = self.components[part].root.replace(root) {
            let rival = network.shape.cell(rival);
            return witness.fail(ONE_ROOT, Some(root), format!("{rival} and {cell} both lead one grey component"));
        }
        if rim.iter().any(|&(particle, _)| particle == root) {
            heads::check_leader(world, rim, root, witness);
        } else if members.len() > 1 {
            witness.fail(ONE_ROOT, Some(root), format!("the root {cell} is not on the outer boundary"));
        }
        for &member in members {
            witness.advance_stage(member);
        }
    }

    fn on_labelled(&mut self, network: &Network, particle: ParticleId, label: Label, witness: &mut Witness) {
        self.grey_labels[particle.index()] = Some(label);
        let (cell, node) = (network.shape.cell(particle), Node::of_label(label));
        if node.label(network, particle, |_| false) != label {
            witness.fail(LABELS, Some(particle), format!("the label {label} does not fit the neighbours of {cell}"));
        }
        if node.parent.is_some() {
            return;
        }
        witness.event(EventKind::TreeDone, Some(particle), || format!("The tree of the leader at {cell} is complete."));
        let first_trees =
            Forest::new(network, |member| self.grey_labels[member.index()].map(Node::of_label).unwrap_or_default());
        let size = self.geometry.grey.members(self.geometry.grey.part_of(particle)).len();
        if size > 1 {
            narrator::labels(witness, particle);
        }
        match first_trees.tour(particle) {
            Ok(tour) if tour.len() == 2 * size - 1 => self.trees_done += 1,
            Ok(_) => {
                witness.fail(LABELS, Some(particle), format!("the tree of {cell} does not span its grey component"))
            }
            Err(fault) => witness.fail(LABELS, Some(particle), fault),
        }
        if self.trees_done == self.components.len() {
            self.referee.start(network.shape.particles().map(|member| first_trees.node(member)).collect(), witness);
        }
    }

    fn on_joined(&mut self, world: &Particles, loser: ParticleId, side: Side, round: usize, witness: &mut Witness) {
        let network = world.network();
        let Some(winner) = network.neighbour(loser, side.port()) else { return };
        let [from, into] = [loser, winner].map(|end| self.owner(end));
        for part in self.components.iter_mut().filter(|part| part.owner == from) {
            part.owner = into;
        }
        self.merges += 1;
        if from == into {
            let cell = network.shape.cell(loser);
            witness.fail(MERGES, Some(loser), format!("{cell} joins its own component, which closes a cycle"));
        } else {
            self.components[into].size += self.components[from].size;
        }
        witness.event(EventKind::Merge, Some(loser), || {
            let [loser, winner] = [loser, winner].map(|end| network.shape.cell(end));
            format!("The losing tree has turned round, and {loser} joins the winner as a child of {winner}.")
        });
        let (joined, left) =
            (if side == Side::Outgoing { loser } else { winner }, self.components.len().saturating_sub(self.merges));
        self.referee.merged(round, joined, witness);
        if let Some(contest) = self.contests.at(world, loser, side) {
            narrator::merged(witness, &contest, self.components[from].root, left, self.merges == 1);
        }
        if left == 1 && from != into {
            let is_open = |&west: &ParticleId| west != joined && marks::edge_status(world, west).is_some();
            narrator::settling(witness, narrator::dark_edges(&network.shape).filter(is_open));
        }
    }

    fn on_merge_complete(&self, world: &Particles, root: ParticleId, witness: &mut Witness) {
        let size = self.components[self.owner(root)].size;
        let fault = match Forest::live(world).tour(root) {
            Ok(tour) if tour.len() == 2 * size - 1 => return,
            Ok(tour) => {
                let (cell, spanned) = (world.network().shape.cell(root), tour.len().div_ceil(2));
                format!("the tree of {cell} holds {spanned} of its component's {}", count(size, "particle"))
            }
            Err(fault) => fault,
        };
        witness.fail(MERGES, Some(root), fault);
    }
}

/// Lemma 8, judged by the trees that the particles hold.
fn check_edges_are_internal(world: &Particles, witness: &mut Witness) {
    let (shape, forest) = (&world.network().shape, Forest::live(world));
    let mut root_of = vec![None; shape.len()];
    for root in leaders(world) {
        for member in forest.tour(root).into_iter().flatten() {
            root_of[member.index()] = Some(root);
        }
    }
    let mut dark_blue = shape.edges().filter(|edge| edge.colour == EdgeColour::DarkBlue).map(|edge| edge.ends);
    if let Some([west, east]) = dark_blue.find(|[west, east]| root_of[west.index()] != root_of[east.index()]) {
        let detail = format!("{}–{} still lies between two components", shape.cell(west), shape.cell(east));
        witness.fail(ALL_INTERNAL, Some(west), detail);
    }
}

impl Observer<CommonDirection> for CompetitionObserver {
    const CHECKS: &'static [Check] = checks::ALL;
    const RARE_CASES: &'static [RareCase] = &RareCase::ALL;
    const DIAGRAMS: &'static [Diagram] = &[Diagram::Encodings, Diagram::Tournament];
    const EVENTS: &'static [EventKind] = &[
        EventKind::HeadElected,
        EventKind::GreyLeader,
        EventKind::TreeDone,
        EventKind::Round,
        EventKind::Draw,
        EventKind::Win,
        EventKind::Merge,
    ];

    fn new(world: &Particles) -> Self {
        let shape = &world.network().shape;
        let geometry = Geometry::new(shape);
        let alone =
            |owner| GreyComponent { owner, size: geometry.grey.members(owner).len(), root: None, heads: [None; 2] };
        Self {
            components: (0..geometry.grey.len()).map(alone).collect(),
            geometry: Arc::new(geometry),
            grey_labels: vec![None; shape.len()],
            trees_done: 0,
            merges: 0,
            contests: Contests::default(),
            referee: Referee::default(),
        }
    }

    #[inline]
    fn after_step(&mut self, world: &Particles, _: &[ParticleId], witness: &mut Witness) {
        for sent in world.sent() {
            if let Message::Boundary { label, sender_label, .. } = sent.received.message {
                check_hop(world.network(), (sent.from, sender_label), (sent.to, label), witness);
            }
        }
        for &(particle, note) in world.notes() {
            self.on_note(world, particle, note, witness);
        }
    }

    fn at_silence(&mut self, world: &Particles, witness: &mut Witness) {
        let (shape, forest) = (&world.network().shape, Forest::live(world));
        self.contests = Contests::default();
        if let Some(part) = self.components.iter().position(|part| part.root.is_none()) {
            let member = self.geometry.grey.members(part)[0];
            witness.fail(ONE_ROOT, Some(member), format!("the grey component of {} has no root", shape.cell(member)));
        }
        let leaders: Vec<_> = leaders(world).collect();
        match leaders[..] {
            [leader] if forest.tour(leader).is_ok_and(|tour| tour.len() == 2 * shape.len() - 1) => {
                let size = self.geometry.grey.members(self.geometry.grey.part_of(leader)).len();
                narrator::end(witness, leader, size, self.merges);
            }
            [leader] => witness.fail(ONE_LEADER, Some(leader), "the leader's tree does not span the system".into()),
            _ => witness.fail(
                ONE_LEADER,
                leaders.first().copied(),
                format!("it ends with {}", count(leaders.len(), "leader")),
            ),
        }
        check_edges_are_internal(world, witness);
        self.referee.finish(&forest, witness);
        for particle in shape.particles() {
            for port in Port::ALL {
                neighbourhood::check_chirality(world, particle, port, witness);
            }
        }
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.components[..])
            + size_of_val(&self.grey_labels[..])
            + self.contests.bytes()
            + self.referee.bytes()
    }

    fn memory(&self) -> Option<Digest> {
        Some(Digest::of(&self.grey_labels))
    }

    fn stage_name(stage: usize) -> String {
        match stage {
            0 => "Grey election".into(),
            TREES => "Trees".into(),
            round => format!("Round {}", round - TREES),
        }
    }

    /// Counts the trees built and the merges made, since the time for each cannot be foreseen.
    fn progress(&self) -> f32 {
        ((self.trees_done + self.merges) as f32 / (2 * self.components.len()) as f32).min(1.0)
    }

    fn component(&self, particle: ParticleId) -> Option<usize> {
        Some(self.owner(particle))
    }

    fn grey_label(&self, particle: ParticleId) -> Option<String> {
        self.grey_labels[particle.index()].map(|label| label.to_string())
    }

    fn tour(world: &Particles, member: ParticleId) -> Option<Vec<ParticleId>> {
        let forest = Forest::live(world);
        let root = forest.root_of(member).filter(|&root| world.state(root).has_label())?;
        forest.tour(root).ok()
    }

    fn comparisons(&self) -> Vec<ComparisonReport> {
        self.referee.comparisons().to_vec()
    }

    fn contests(&self, world: &Particles) -> Vec<Contest> {
        self.contests.all(world)
    }

    fn tournament(&self, world: &Particles) -> Tournament {
        let (network, grey) = (world.network(), &self.geometry.grey);
        let entrant =
            |(part, own): (_, &GreyComponent)| Entrant { members: grey.members(part).to_vec(), leader: own.root };
        let bout = |&result: &ComparisonReport| {
            let west = network.shape.at(result.west)?;
            let ends = [west, network.neighbour(west, Port::EAST)?];
            Some(Bout { ends, entrants: ends.map(|end| grey.part_of(end)), result })
        };
        Tournament {
            entrants: self.components.iter().enumerate().map(entrant).collect(),
            bouts: self.referee.comparisons().iter().filter_map(bout).collect(),
        }
    }

    fn edge_status(world: &Particles, west: ParticleId) -> Option<EdgeStatus> {
        marks::edge_status(world, west)
    }

    fn boundary_marks(world: &Particles, particle: ParticleId, round: Chirality) -> Vec<BoundaryMark> {
        marks::boundary(world, particle, round)
    }

    fn agent_marks(world: &Particles, particle: ParticleId, copy: Side) -> Vec<AgentMark> {
        marks::agents(world, particle, copy)
    }
}
