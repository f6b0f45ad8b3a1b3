//! A label ring laid out in a row, with every label on it numbered by its place in the encoding.

use std::collections::HashMap;

use super::Particles;
use crate::{
    engine::World,
    grid::ParticleId,
    protocol::common_direction::{Label, Message, RingLabel, Side},
};

/// One agent, and the labels that are at it.
pub(super) struct Station {
    pub(super) particle: ParticleId,
    /// It is the particle's first.
    pub(super) is_first: bool,
    /// In the order in which they will leave.
    pub(super) loads: Vec<Load>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Load {
    pub(super) label: Label,
    /// In the encoding, from 0 for the root-label.
    pub(super) place: usize,
    /// It has been sent to the agent, which has yet to read it.
    pub(super) is_on_its_way: bool,
}

/// The agents in tour order; `None` unless the root has this copy of the ring.
pub(super) fn stations(world: &Particles, tour: &[ParticleId], copy: Side) -> Option<Vec<Station>> {
    world.state(*tour.first()?).rings[copy]?;
    let (mut visits, mut stations) = (HashMap::new(), Vec::new());
    let (mut passed, mut before_root_label) = (0, 0);
    for &particle in tour {
        let agent = *visits
            .entry(particle)
            .and_modify(|agent| *agent += 1)
            .or_insert(0);
        let mut loads = Vec::new();
        // Its label is fixed by now, though the order to load it has not come yet.
        if world.state(particle).rings[copy].is_none() {
            loads.push(Load {
                label: world.state(particle).label(world.occupied(particle)),
                place: passed,
                is_on_its_way: false,
            });
            passed += 1;
        }
        for (label, is_on_its_way) in labels_at(world, particle, agent, copy) {
            if label.is_root {
                before_root_label = passed;
            }
            loads.push(Load {
                label: label.label,
                place: passed,
                is_on_its_way,
            });
            passed += 1;
        }
        stations.push(Station {
            particle,
            is_first: agent == 0,
            loads,
        });
    }
    for load in stations.iter_mut().flat_map(|station| &mut station.loads) {
        load.place = (load.place + passed - before_root_label) % passed;
    }
    Some(stations)
}

/// Those that it holds, and then those that are on their way to it.
fn labels_at(
    world: &Particles,
    particle: ParticleId,
    agent: usize,
    copy: Side,
) -> Vec<(RingLabel, bool)> {
    let state = world.state(particle);
    let held = state.rings[copy]
        .iter()
        .flat_map(|ring| ring.agents[agent].labels());
    let sent =
        world
            .letters(particle)
            .into_iter()
            .filter_map(|letter| match letter.received.message {
                Message::Label { copy: own, label }
                    if own == copy && Some(letter.received.port) == state.tree.next_node(agent) =>
                {
                    Some((label, true))
                }
                _ => None,
            });
    held.map(|&label| (label, false)).chain(sent).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        catalogue::common_direction::{Election, facts},
        observe::{Execution, Setup},
        scene::gallery,
    };

    #[test]
    fn each_label_keeps_its_place_in_the_encoding_as_it_moves() {
        let scene = gallery::find("figure-1").unwrap();
        let (mut run, mut on_their_way) = (
            Execution::new(Setup {
                scene,
                ..Setup::default()
            })
            .unwrap(),
            0,
        );
        while !run.is_silent() {
            run.run_until(run.step() + 3);
            let world = &Election::behind(run.view()).unwrap().world;
            for contest in facts::contests(run.view())
                .into_iter()
                .filter(|contest| contest.winner.is_none())
            {
                for (end, copy) in Side::BOTH.into_iter().enumerate() {
                    let Some(encoding) = &contest.encodings[end] else {
                        continue;
                    };
                    let stations = stations(world, &contest.tours[end], copy).unwrap();
                    let loads: Vec<_> =
                        stations.iter().flat_map(|station| &station.loads).collect();
                    assert_eq!(loads.len(), encoding.len());
                    for load in loads {
                        assert_eq!(load.label, encoding[load.place], "in step {}", run.step());
                        on_their_way += usize::from(load.is_on_its_way);
                    }
                }
            }
        }
        assert!(on_their_way > 100);
    }
}
