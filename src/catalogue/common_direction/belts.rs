//! The label ring as belts, so that a label can be followed through the agents that hold it.

use super::Particles;
use crate::{
    engine::{Record, World},
    observe::view::Belt,
    protocol::{
        Still,
        common_direction::{CommonDirection, Message, Side},
    },
};

/// One for each agent of each copy. The root's first agent passes its labels to its last with no
/// message, so those two are one belt.
pub(super) fn of(world: &Particles, record: &Record<Still<CommonDirection>>) -> Vec<Belt> {
    let me = world.state(record.particle);
    let (last, mut belts) = (me.tree.children.len(), Vec::new());
    for copy in Side::BOTH {
        let Some(ring) = &me.rings[copy] else {
            continue;
        };
        let is_label = |message| matches!(message, Message::Label { copy: own, .. } if own == copy);
        for agent in 0..=last {
            let Some(entry) = me.tree.next_node(agent) else {
                continue;
            };
            let second = me.tree.pre_node(agent).is_none().then_some(last);
            let exit = me.tree.pre_node(second.unwrap_or(agent));
            let arrives = |&place: &usize| {
                let received = record.taken[place].received;
                received.port == entry && is_label(received.message)
            };
            let departs = |&place: &usize| {
                let received = record.sent[place].received;
                Some(received.sender_port) == exit && is_label(received.message)
            };
            let agents = second.into_iter().chain([agent]);
            belts.push(Belt {
                number: 2 * agent + copy as usize,
                arrivals: (0..record.taken.len()).filter(arrives).collect(),
                departures: (0..record.sent.len()).filter(departs).collect(),
                held: agents.map(|agent| ring.agents[agent].labels().len()).sum(),
            });
        }
    }
    belts
}
