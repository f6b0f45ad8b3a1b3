//! The observer of the paper's election.

use std::sync::Arc;

use super::{
    Particles, belts,
    checks::{ALL_INTERNAL, ONE_LEADER, ONE_ROOT},
    contests::Contests,
    forest::Forest,
    geometry::Geometry,
    marks, narrator, neighbourhood,
    referee::Referee,
};
use crate::{
    catalogue::stretches::check_hop,
    engine::{Digest, Record, World},
    grid::{Chirality, EdgeColour, Gap, ParticleId, Port},
    observe::{
        Observer, Report, Witness,
        view::{Belt, BoundaryMark},
    },
    protocol::{
        Still,
        common_direction::{CommonDirection, Label, Message},
    },
    words::count,
};

/// The stages are the grey election, the trees, and then the rounds from 1.
pub(super) const TREES: usize = 1;

#[derive(Clone)]
pub(super) struct GreyComponent {
    pub(super) root: Option<ParticleId>,
    /// The heads that the ID rule has kept, the later one last.
    pub(super) heads: [Option<(ParticleId, Gap)>; 2],
    /// The grey component whose leader it follows now.
    pub(super) owner: usize,
    /// How many particles follow its leader, while that leads.
    pub(super) size: usize,
}

#[derive(Clone)]
pub(crate) struct CompetitionObserver {
    pub(super) geometry: Arc<Geometry>,
    pub(super) components: Vec<GreyComponent>,
    pub(super) grey_labels: Vec<Option<Label>>,
    pub(super) trees_done: usize,
    pub(super) merges: usize,
    pub(super) contests: Contests,
    pub(super) referee: Referee,
}

impl CompetitionObserver {
    /// The grey component whose leader a particle follows.
    pub(super) fn owner(&self, particle: ParticleId) -> usize {
        self.components[self.geometry.grey.part_of(particle)].owner
    }
}

/// Lemma 8, judged by the trees that the particles hold.
fn check_edges_are_internal(world: &Particles, witness: &mut Witness) {
    let (shape, forest) = (&world.network().shape, Forest::live(world));
    let mut root_of = vec![None; shape.len()];
    for root in world.leaders() {
        for member in forest.tour(root).into_iter().flatten() {
            root_of[member.index()] = Some(root);
        }
    }
    let mut dark_blue = shape
        .edges()
        .filter(|edge| edge.colour == EdgeColour::DarkBlue)
        .map(|edge| edge.ends);
    if let Some([west, east]) =
        dark_blue.find(|[west, east]| root_of[west.index()] != root_of[east.index()])
    {
        let detail = format!(
            "{}–{} still lies between two components",
            shape.cell(west),
            shape.cell(east)
        );
        witness.fail(ALL_INTERNAL, Some(west), detail);
    }
}

impl Observer<Particles> for CompetitionObserver {
    const TELLS_ALL: bool = true;

    fn new(world: &Particles) -> Self {
        let shape = &world.network().shape;
        let geometry = Geometry::new(shape);
        let alone = |owner| GreyComponent {
            owner,
            size: geometry.grey.members(owner).len(),
            root: None,
            heads: [None; 2],
        };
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

    #[inline(always)]
    fn after(&mut self, world: &Particles, _: &[ParticleId], witness: &mut Witness) {
        for sent in world.sent_such(|message| matches!(message, Message::Boundary { .. })) {
            if let Message::Boundary {
                label,
                sender_label,
                ..
            } = sent.received.message
            {
                check_hop(
                    world.network(),
                    (sent.from, sender_label),
                    (sent.to, label),
                    witness,
                );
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
            witness.fail(
                ONE_ROOT,
                Some(member),
                format!("the grey component of {} has no root", shape.cell(member)),
            );
        }
        let leaders = world.leaders();
        match leaders[..] {
            [leader]
                if forest
                    .tour(leader)
                    .is_ok_and(|tour| tour.len() == 2 * shape.len() - 1) =>
            {
                let size = self
                    .geometry
                    .grey
                    .members(self.geometry.grey.part_of(leader))
                    .len();
                narrator::end(witness, leader, size, self.merges);
            }
            [leader] => witness.fail(
                ONE_LEADER,
                Some(leader),
                "the leader's tree does not span the system".into(),
            ),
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

    /// Counts the trees built and the merges made, since the time for each cannot be foreseen.
    fn progress(&self, _: &Particles) -> f32 {
        ((self.trees_done + self.merges) as f32 / (2 * self.components.len()) as f32).min(1.0)
    }

    fn component(&self, particle: ParticleId) -> Option<usize> {
        Some(self.owner(particle))
    }

    fn add_to(&self, _: &Particles, report: &mut Report) {
        report.comparisons = self.referee.comparisons().to_vec();
        for (particle, label) in report.particles.iter_mut().zip(&self.grey_labels) {
            particle.grey_label = label.map(|label| label.to_string());
        }
    }

    fn belts(world: &Particles, record: &Record<Still<CommonDirection>>) -> Vec<Belt> {
        belts::of(world, record)
    }

    fn boundary_marks(
        world: &Particles,
        particle: ParticleId,
        round: Chirality,
    ) -> Vec<BoundaryMark> {
        marks::boundary(world.network(), world.state(particle), particle, round)
    }
}
