//! Follows each comparison label by label, beside the encodings of the real trees.

use std::{cmp::Ordering, collections::BTreeMap, sync::Arc};

use super::{
    Particles,
    checks::{COMPARISONS, INTERNAL_ALONE, LABELS, MODEL},
    events,
    facts::Contest,
    forest::{Forest, Node},
};
use crate::{
    engine::{Network, World},
    grid::{ParticleId, Port},
    observe::{Winner, Witness},
    protocol::common_direction::{EdgeStatus, Label, Outcome, Side},
    words::count,
};

#[derive(Clone, Debug, Default)]
struct End {
    encoding: Option<Arc<[Label]>>,
    tour: Arc<[ParticleId]>,
    /// The step in which it fixed its label.
    opened: Option<u64>,
    /// How many pairs of labels it has found equal and moved on from.
    place: usize,
    outcome: Option<Outcome>,
}

impl End {
    fn pairs_compared(&self) -> usize {
        self.place + usize::from(self.outcome.is_some())
    }
}

/// The comparisons of the current round, by the west end of their edge.
#[derive(Clone, Debug, Default)]
pub(super) struct Contests(BTreeMap<ParticleId, (ParticleId, [End; 2])>);

impl Contests {
    pub(super) fn bytes(&self) -> usize {
        let labels = self
            .0
            .values()
            .flat_map(|(_, ends)| ends)
            .flat_map(|end| &end.encoding);
        128 * self.0.len()
            + labels
                .map(|encoding| encoding.len() * (size_of::<Label>() + size_of::<ParticleId>()))
                .sum::<usize>()
    }

    fn get(&self, world: &Particles, west: ParticleId) -> Option<Contest> {
        let (east, ends) = self.0.get(&west)?;
        let arrived = |side: Side| {
            let own = world.state([west, *east][side as usize]).ends[side];
            let end = &ends[side as usize];
            end.place
                + usize::from(
                    end.outcome.is_some() || own.is_some_and(|own| own.comparison.holds_label()),
                )
        };
        Some(Contest {
            ends: [west, *east],
            encodings: ends.clone().map(|end| end.encoding),
            tours: ends.clone().map(|end| end.tour),
            arrived: Side::BOTH.map(arrived),
            opened: ends.iter().filter_map(|end| end.opened).min()?,
            place: ends[0].place.max(ends[1].place),
            winner: winner(ends),
        })
    }

    pub(super) fn all(&self, world: &Particles) -> Vec<Contest> {
        self.0
            .keys()
            .filter_map(|&west| self.get(world, west))
            .collect()
    }

    /// The one on a particle's edge.
    pub(super) fn at(
        &self,
        world: &Particles,
        particle: ParticleId,
        side: Side,
    ) -> Option<Contest> {
        self.get(
            world,
            if side == Side::Outgoing {
                particle
            } else {
                world.network().neighbour(particle, Port::WEST)?
            },
        )
    }

    /// A particle begins its next round.
    pub(super) fn close(&mut self, west: ParticleId) {
        self.0.remove(&west);
    }

    fn ends(
        &mut self,
        network: &Network,
        particle: ParticleId,
        side: Side,
    ) -> ([ParticleId; 2], &mut [End; 2]) {
        let other = network.neighbour(particle, side.port()).unwrap_or(particle);
        let [west, east] = if side == Side::Outgoing {
            [particle, other]
        } else {
            [other, particle]
        };
        (
            [west, east],
            &mut self.0.entry(west).or_insert((east, Default::default())).1,
        )
    }

    pub(super) fn open(
        &mut self,
        world: &Particles,
        particle: ParticleId,
        side: Side,
        label: Label,
        witness: &mut Witness,
    ) {
        let forest = Forest::live(world);
        let is_active = |end, port| {
            world.state(end).ends[Side::of(port)]
                .is_some_and(|end| end.status() == EdgeStatus::Active)
        };
        let encoding = if Node::of_label(label) == Node::default() {
            // A particle alone can compare and merge in one activation, so its state may be past
            // this.
            Ok((vec![label], vec![particle]))
        } else {
            let root = forest
                .root_of(particle)
                .ok_or_else(|| "parent pointers go round in a circle".to_owned());
            root.and_then(|root| forest.tour(root)).map(|tour| {
                check_internal_edge(world.network(), &tour, (particle, side), is_active, witness);
                (forest.encoding(&tour, is_active), tour)
            })
        };
        match encoding {
            Ok((encoding, tour)) => {
                let end = &mut self.ends(world.network(), particle, side).1[side as usize];
                end.encoding = Some(encoding.into());
                end.tour = tour.into();
                end.opened = Some(witness.counters.steps);
            }
            Err(fault) => witness.fail(LABELS, Some(particle), fault),
        }
    }

    /// One end has compared a pair of labels. Gives the edge and its result once both ends know it.
    pub(super) fn compare(
        &mut self,
        network: &Network,
        particle: ParticleId,
        side: Side,
        (shown, outcome): (Label, Option<Outcome>),
        witness: &mut Witness,
    ) -> Option<(ParticleId, Winner)> {
        let (edge, ends) = self.ends(network, particle, side);
        let end = &mut ends[side as usize];
        if end
            .encoding
            .as_ref()
            .and_then(|encoding| encoding.get(end.place))
            != Some(&shown)
        {
            let (cell, number) = (network.shape.cell(particle), end.place + 1);
            witness.fail(
                LABELS,
                Some(particle),
                format!("{cell} shows {shown}, which is not label {number} of its tree"),
            );
        }
        end.place += usize::from(outcome.is_none());
        end.outcome = outcome;
        let compared = end.pairs_compared();
        if ends.iter().all(|end| end.pairs_compared() >= compared) {
            witness.tick(edge[0], compared == 1);
        }
        ends[0].outcome.and(ends[1].outcome)?;

        let [west, east] = edge.map(|end| network.shape.cell(end));
        if winner(ends).is_none() {
            witness.fail(
                MODEL,
                Some(edge[0]),
                format!("the two ends of {west}–{east} disagree on who won"),
            );
        }
        if let Some(fault) = misjudgement(ends) {
            witness.fail(
                COMPARISONS,
                Some(edge[0]),
                format!("on {west}–{east}, {fault}"),
            );
        }
        let winner = winner(ends)?;
        let (kind, at, name) = match winner {
            Winner::West => (events::WIN, edge[0], "West"),
            Winner::East => (events::WIN, edge[1], "East"),
            Winner::Draw => (events::DRAW, edge[0], ""),
        };
        let labels = ends[0].place + 1;
        witness.event(kind, Some(at), || match winner {
            Winner::Draw => format!(
                "A draw on {west}–{east}: both ends read the same {}.",
                count(labels, "label")
            ),
            _ => format!(
                "The {name} wins on {west}–{east}: the encodings first differ at label {labels}."
            ),
        });
        Some((edge[0], winner))
    }
}

/// Lemma 7, for an active end of the tree that has this tour.
fn check_internal_edge(
    network: &Network,
    tour: &[ParticleId],
    (particle, side): (ParticleId, Side),
    is_active: impl Fn(ParticleId, Port) -> bool,
    witness: &mut Witness,
) {
    let Some(across) = network
        .across(particle, side.port())
        .filter(|(other, _)| tour.contains(other))
    else {
        return;
    };
    let mut ends = tour
        .iter()
        .flat_map(|&member| Side::BOTH.map(|side| (member, side.port())));
    let is_third =
        |&end: &(_, _)| end != (particle, side.port()) && end != across && is_active(end.0, end.1);
    if let Some((third, _)) = ends.find(is_third) {
        let [one, other, third] = [particle, across.0, third].map(|end| network.shape.cell(end));
        let detail =
            format!("{one}–{other} is active inside a component, and so is an edge at {third}");
        witness.fail(INTERNAL_ALONE, Some(particle), detail);
    }
}

/// Lemma 5: how two ends that have finished differ from one who reads both encodings whole.
fn misjudgement(ends: &[End; 2]) -> Option<String> {
    let (west, east) = (ends[0].encoding.as_deref()?, ends[1].encoding.as_deref()?);
    let (truth, words) = match west.cmp(east) {
        Ordering::Greater => (Winner::West, "the West has the greater encoding"),
        Ordering::Less => (Winner::East, "the East has the greater encoding"),
        Ordering::Equal => (Winner::Draw, "the encodings are equal"),
    };
    let deciding = west
        .iter()
        .zip(east)
        .position(|(one, other)| one != other)
        .unwrap_or(west.len() - 1);
    if winner(ends) != Some(truth) {
        return Some(format!("{words}, but the ends do not both find so"));
    }
    let stray = ends.iter().find(|end| end.place != deciding)?;
    Some(format!(
        "label {} decides, but an end stops at label {}",
        deciding + 1,
        stray.place + 1
    ))
}

fn winner(ends: &[End; 2]) -> Option<Winner> {
    match (ends[0].outcome?, ends[1].outcome?) {
        (Outcome::Won, Outcome::Lost) => Some(Winner::West),
        (Outcome::Lost, Outcome::Won) => Some(Winner::East),
        (Outcome::Drawn, Outcome::Drawn) => Some(Winner::Draw),
        _ => None,
    }
}
