//! The common case of Procedure LFC, done without branches.
//!
//! In a large election nearly every message is a label or a credit for a particle that only hands labels on. Which of
//! the two comes, and whether a label then leaves, are as good as coin tosses, so the plain code in `lfc.rs` spends most
//! of its time on wrong guesses. This does just what that would, and a test holds the two together.

use std::{array::from_fn, sync::LazyLock};

use super::{
    CommonDirection, Handover, Message, Outbox, Phase, Received, Side, State, pseudocode as line,
    tree_construction::Tree,
};
use crate::grid::{Port, PortSet};

/// The answers of [`Tree`] for one parent and one set of children.
pub(super) struct Route {
    /// The ports to the pre-node and the next-node of each agent.
    neighbours: [[Port; 2]; 7],
    /// For each port, the agent that takes a credit and the one that takes a label.
    addressees: [[u8; 2]; 6],
}

static ROUTES: LazyLock<[[Route; PortSet::COUNT]; 6]> =
    LazyLock::new(|| Port::ALL.map(|parent| from_fn(|children| Route::new(parent, PortSet::from_index(children)))));

impl Route {
    fn new(parent: Port, children: PortSet) -> Self {
        let tree = Tree::finished(parent, children);
        Self {
            neighbours: from_fn(|agent| [tree.pre_node(agent), tree.next_node(agent)].map(|to| to.unwrap_or(parent))),
            addressees: Port::ALL.map(|port| [false, true].map(|is_label| tree.addressee(port, is_label) as u8)),
        }
    }

    /// For a particle that only hands labels on: neither the root, where the ring closes, nor an Initiator.
    #[inline(always)]
    pub(super) fn of(me: &State) -> Option<&'static Self> {
        let hands_on = me.phase == Phase::TreeComparisons && !Side::BOTH.iter().any(|&copy| me.is_initiator(copy));
        Some(&ROUTES[me.tree.parent.filter(|_| hands_on)?.index()][me.tree.children.index()])
    }

    /// Takes labels and credits for as long as they come. Gives the first message that needs the plain code.
    #[inline(always)]
    pub(super) fn hand_on(
        &self,
        me: &mut State,
        inbox: &mut impl Iterator<Item = Received<Message>>,
        out: &mut Outbox<CommonDirection>,
    ) -> Option<Received<Message>> {
        loop {
            let Received { port, sender_port, message } = inbox.next()?;
            let Message::Ring(copy, handover) = message else { return Some(Received { port, sender_port, message }) };
            let agent = usize::from(self.addressees[port.index()][usize::from(handover.is_label())]);
            let turn = me.rings[copy].as_mut().and_then(|ring| {
                let mut taker = ring.agents[agent].with(handover)?;
                let given = taker.give_if_it_wants();
                ring.agents[agent] = taker;
                Some(given)
            });
            let Some((passes, label)) = turn else {
                return Some(Received { port, sender_port, message: Message::Ring(copy, handover) });
            };
            out.ran_if(handover.is_label(), line::TAKE);
            out.ran_if(!handover.is_label(), line::CREDIT);
            out.ran_if(passes, line::PASS);
            let [pre, next] = self.neighbours[agent];
            let [label, credit] = [Message::Ring(copy, Handover::of(label)), Message::Ring(copy, Handover::CREDIT)];
            out.send_if(passes, [(pre, label), (next, credit)]);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::{
        super::{Activation, EdgeUse, Label, RingLabel, dark_edge::DarkEnd, lfc::Ring, side::Sides},
        *,
    };
    use crate::protocol::Protocol;

    /// One that has not reported, with any tree pointers. Some are roots or Initiators, and some lack a copy.
    fn particle() -> impl Strategy<Value = State> {
        (0..7_usize, 0..PortSet::COUNT, 0..8_u8, 1..4_u8).prop_map(|(parent, children, active, copies)| {
            let mut me = State { phase: Phase::TreeComparisons, ..State::default() };
            me.tree.parent = Port::ALL.get(parent).copied();
            me.tree.children = PortSet::from_index(children) - me.tree.parent.into_iter().collect();
            let end = DarkEnd { usage: EdgeUse::Active, ..DarkEnd::default() };
            me.ends = Sides::from_fn(|side| (active == side as u8).then_some(end));
            me.rings = Sides::from_fn(|copy| (copies >> copy as u8 & 1 == 1).then(|| Ring::new(Label(7), me.tree)));
            me
        })
    }

    /// Labels and credits at any port, possible or not, and now and then something else.
    fn arrival() -> impl Strategy<Value = Received<Message>> {
        (0..6_usize, 0..2_usize, 0..21_u16).prop_map(|(port, copy, kind)| {
            let label = RingLabel::new(Label(46_000 + kind), kind % 2 == 0, kind % 3 == 0);
            let message = match kind {
                0..10 => Message::Ring(Side::BOTH[copy], Handover::of(label)),
                10..20 => Message::Ring(Side::BOTH[copy], Handover::CREDIT),
                _ => Message::Wake,
            };
            Received { port: Port::ALL[port], sender_port: Port::EAST, message }
        })
    }

    proptest! {
        #![proptest_config(crate::seeded(2000))]

        #[test]
        fn the_shortcut_does_what_the_plain_code_does(
            mut me in particle(),
            inboxes in prop::collection::vec(prop::collection::vec(arrival(), 0..6), 1..8),
        ) {
            let plain = |me: &mut State, inbox: &[_], out: &mut _| {
                Activation { me, occupied: PortSet::ALL, out, flaw: None }.run(inbox.iter().copied());
            };
            // The activation that began the phase.
            plain(&mut me, &[], &mut Outbox::new());
            for inbox in inboxes {
                let [mut expected, mut found] = [(); 2].map(|()| Outbox { lines: Some(Vec::new()), ..Outbox::new() });
                let mut twin = me;
                plain(&mut me, &inbox, &mut expected);
                CommonDirection::default().activate(&mut twin, PortSet::ALL, inbox.into_iter(), &mut found);
                prop_assert_eq!(twin, me);
                let told = |out: Outbox<CommonDirection>| (out.messages, out.notes, out.lines, out.impossible);
                prop_assert_eq!(told(found), told(expected));
            }
        }
    }
}
