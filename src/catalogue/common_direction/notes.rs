//! What the observer makes of the particles' notes.

use super::{
    Particles,
    checks::{LABELS, MERGES, ONE_ROOT},
    events,
    forest::{Forest, Node},
    heads::{self, Election},
    marks, narrator, neighbourhood,
    observer::{CompetitionObserver, TREES},
};
use crate::{
    catalogue::stretches,
    engine::{Network, World},
    grid::ParticleId,
    observe::{Winner, Witness},
    protocol::common_direction::{Label, Note, Side, Way},
    words::count,
};

impl CompetitionObserver {
    #[cold]
    pub(super) fn on_note(
        &mut self,
        world: &Particles,
        particle: ParticleId,
        note: Note,
        witness: &mut Witness,
    ) {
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
            Note::HeadElected {
                gap,
                way,
                heads,
                id,
                remains,
            } => {
                Election::of(world, self.geometry.rim(particle), particle, way)
                    .check_head(particle, gap, heads, witness);
                stretches::note_symmetry(heads, witness);
                let own = network.orientation(particle).chirality;
                narrator::head(
                    witness,
                    particle,
                    heads,
                    remains,
                    if way == Way::Ascending {
                        own
                    } else {
                        own.flipped()
                    },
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
                        witness.reach(events::ONE_POSITION_AS_BOTH_HEADS);
                    }
                }
                witness.event(stretches::HEAD_ELECTED, Some(particle), || {
                    match (heads, remains) {
                        (1, _) => {
                            format!("{cell} is elected the only head, one way round its boundary.")
                        }
                        (_, true) => {
                            format!(
                                "{cell} is one of {heads} symmetric heads, and stays: its ID, \
                             {id}, ranks highest."
                            )
                        }
                        (_, false) => format!(
                            "{cell} is one of {heads} symmetric heads, and withdraws: its ID \
                         is {id}."
                        ),
                    }
                });
            }
            Note::GreyLeader => self.on_grey_leader(world, particle, witness),
            Note::Labelled(label) => self.on_labelled(network, particle, label, witness),
            Note::RoundBegun => {
                self.contests.close(particle);
                if witness.advance_stage(particle) {
                    let text = || {
                        format!(
                            "The leader at {cell} is the first to begin round {}.",
                            round + 1
                        )
                    };
                    witness.event(events::ROUND, Some(particle), text);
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
                if let Some((west, winner)) =
                    self.contests
                        .compare(network, particle, side, (own, outcome), witness)
                {
                    self.referee.compared(round, west, winner, witness);
                    if let Some(contest) = self.contests.at(world, particle, side) {
                        let [west, east] = contest.ends.map(|end| self.owner(end));
                        narrator::compared(
                            witness,
                            &contest,
                            winner == Winner::Draw && west == east,
                        );
                    }
                }
            }
            Note::SteppedDown => {
                let text = || {
                    format!(
                        "{cell} steps down as leader, since its tree has lost, and points \
                         towards the winner."
                    )
                };
                witness.event(events::STEP_DOWN, Some(particle), text);
                narrator::stepped_down(witness, particle);
            }
            Note::Joined { side } => self.on_joined(world, particle, side, round, witness),
            Note::MergeComplete => self.on_merge_complete(world, particle, witness),
        }
    }

    fn on_grey_leader(&mut self, world: &Particles, root: ParticleId, witness: &mut Witness) {
        let (network, rim) = (world.network(), self.geometry.rim(root));
        let (cell, part) = (network.shape.cell(root), self.geometry.grey.part_of(root));
        let members = self.geometry.grey.members(part);
        witness.event(events::GREY_LEADER, Some(root), || match members.len() {
            1 => format!("{cell} is a grey component by itself, and so its leader."),
            size => format!("{cell} becomes the leader of its grey component of {size} particles."),
        });
        let other_head = self.components[part]
            .heads
            .into_iter()
            .flatten()
            .map(|(head, _)| head)
            .find(|&head| head != root);
        narrator::grey_leader(witness, root, other_head, members.len());
        if let Some(rival) = self.components[part].root.replace(root) {
            let rival = network.shape.cell(rival);
            return witness.fail(
                ONE_ROOT,
                Some(root),
                format!("{rival} and {cell} both lead one grey component"),
            );
        }
        if rim.iter().any(|&(particle, _)| particle == root) {
            heads::check_leader(world, rim, root, witness);
        } else if members.len() > 1 {
            witness.fail(
                ONE_ROOT,
                Some(root),
                format!("the root {cell} is not on the outer boundary"),
            );
        }
        for &member in members {
            witness.advance_stage(member);
        }
    }

    fn on_labelled(
        &mut self,
        network: &Network,
        particle: ParticleId,
        label: Label,
        witness: &mut Witness,
    ) {
        self.grey_labels[particle.index()] = Some(label);
        let (cell, node) = (network.shape.cell(particle), Node::of_label(label));
        if node.label(network, particle, |_| false) != label {
            witness.fail(
                LABELS,
                Some(particle),
                format!("the label {label} does not fit the neighbours of {cell}"),
            );
        }
        if node.parent.is_some() {
            return;
        }
        witness.event(events::TREE_DONE, Some(particle), || {
            format!("The tree of the leader at {cell} is complete.")
        });
        let first_trees = Forest::new(network, |member| {
            self.grey_labels[member.index()]
                .map(Node::of_label)
                .unwrap_or_default()
        });
        let size = self
            .geometry
            .grey
            .members(self.geometry.grey.part_of(particle))
            .len();
        if size > 1 {
            narrator::labels(witness, particle);
        }
        match first_trees.tour(particle) {
            Ok(tour) if tour.len() == 2 * size - 1 => self.trees_done += 1,
            Ok(_) => witness.fail(
                LABELS,
                Some(particle),
                format!("the tree of {cell} does not span its grey component"),
            ),
            Err(fault) => witness.fail(LABELS, Some(particle), fault),
        }
        if self.trees_done == self.components.len() {
            self.referee.start(
                network
                    .shape
                    .particles()
                    .map(|member| first_trees.node(member))
                    .collect(),
                witness,
            );
        }
    }

    fn on_joined(
        &mut self,
        world: &Particles,
        loser: ParticleId,
        side: Side,
        round: usize,
        witness: &mut Witness,
    ) {
        let network = world.network();
        let Some(winner) = network.neighbour(loser, side.port()) else {
            return;
        };
        let [from, into] = [loser, winner].map(|end| self.owner(end));
        for part in self.components.iter_mut().filter(|part| part.owner == from) {
            part.owner = into;
        }
        self.merges += 1;
        if from == into {
            let cell = network.shape.cell(loser);
            witness.fail(
                MERGES,
                Some(loser),
                format!("{cell} joins its own component, which closes a cycle"),
            );
        } else {
            self.components[into].size += self.components[from].size;
        }
        witness.event(events::MERGE, Some(loser), || {
            let [loser, winner] = [loser, winner].map(|end| network.shape.cell(end));
            format!(
                "The losing tree has turned round, and {loser} joins the winner as a \
                 child of {winner}."
            )
        });
        let (joined, left) = (
            if side == Side::Outgoing {
                loser
            } else {
                winner
            },
            self.components.len().saturating_sub(self.merges),
        );
        self.referee.merged(round, joined, witness);
        if let Some(contest) = self.contests.at(world, loser, side) {
            narrator::merged(
                witness,
                &contest,
                self.components[from].root,
                left,
                self.merges == 1,
            );
        }
        if left == 1 && from != into {
            let is_open =
                |&west: &ParticleId| west != joined && marks::edge_status(world, west).is_some();
            narrator::settling(
                witness,
                narrator::dark_edges(&network.shape).filter(is_open),
            );
        }
    }

    fn on_merge_complete(&self, world: &Particles, root: ParticleId, witness: &mut Witness) {
        let size = self.components[self.owner(root)].size;
        let fault = match Forest::live(world).tour(root) {
            Ok(tour) if tour.len() == 2 * size - 1 => return,
            Ok(tour) => {
                let (cell, spanned) = (world.network().shape.cell(root), tour.len().div_ceil(2));
                format!(
                    "the tree of {cell} holds {spanned} of its component's {}",
                    count(size, "particle")
                )
            }
            Err(fault) => fault,
        };
        witness.fail(MERGES, Some(root), fault);
    }
}
