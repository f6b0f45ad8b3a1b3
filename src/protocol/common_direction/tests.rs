//! One particle is taken out of a sound run, and sent what no sound run would send it.

use super::{
    message::{Across, Cargo, Order},
    side::Sides,
    *,
};
use crate::protocol::{
    bench::{Particle, port},
    stretch::{self, Reply},
};

/// Memory is constant. A change here is fine, as long as it is meant.
#[test]
fn states_and_messages_have_a_fixed_size() {
    assert_eq!((size_of::<State>(), size_of::<Message>()), (358, 9));
}

fn particle(scene: &str, wanted: impl Fn(&State) -> bool) -> Particle<CommonDirection> {
    Particle::find(CommonDirection::default(), scene, wanted)
}

/// A particle with a parent and a child, in a phase that it has yet to report on.
fn inner(phase: Phase) -> (Particle<CommonDirection>, Port, Port) {
    let found = particle("figure-6", |me| {
        me.phase == phase
            && me.tree.parent.is_some()
            && me.tree.children.len() == 1
            && me.wave == Default::default()
    });
    let tree = found.state.tree;
    (found, tree.parent.unwrap(), tree.children.first().unwrap())
}

#[test]
fn a_ring_refuses_a_third_label_and_a_third_credit() {
    let (me, parent, _) = inner(Phase::TreeComparisons);
    let copy = Side::BOTH
        .into_iter()
        .find(|&copy| me.state.rings[copy].is_some())
        .unwrap();
    me.refuses(
        parent,
        &[Message::Label {
            copy,
            label: RingLabel::default(),
        }; 5],
        "no room for",
    );
    me.refuses(parent, &[Message::Credit { copy }; 5], "has not sent");
}

#[test]
fn only_a_child_that_has_not_reported_may_be_late_for_the_ring() {
    let copy = Side::Outgoing;
    let late = [
        Message::Label {
            copy,
            label: RingLabel::default(),
        },
        Message::Credit { copy },
    ];
    let (me, parent, child) = inner(Phase::MergeComponents);
    assert_eq!(me.objection(child, &late), None);
    me.refuses(parent, &late, "not running");
    let (me, _, child) = inner(Phase::IncomingEdge);
    me.refuses(child, &late, "not running");
}

#[test]
fn orders_and_reports_come_in_turn() {
    let (me, parent, child) = inner(Phase::OutgoingEdge);
    let [report, stale] =
        [Phase::OutgoingEdge, Phase::IncomingEdge].map(|of| Message::Report(of, Sides::default()));
    assert_eq!(me.objection(child, &[report]), None);
    me.refuses(child, &[stale], "has not asked for");
    me.refuses(child, &[report; 2], "has not asked for");
    me.refuses(parent, &[report], "has not asked for");
    me.refuses(
        parent,
        &[Message::Order(Order::Accept { below: false })],
        "before it has reported",
    );
    me.refuses(parent, &[Message::Wake], "not its child");
    me.refuses(parent, &[Message::Reverse], "path that it is not on");
    me.refuses(parent, &[Message::Echo], "invitation that is not open");
    me.refuses(child, &[Message::Invite], "invitation that is not open");

    let leaf = particle("triangle", |me| {
        me.tree.parent.is_some() && me.wave.has_reported()
    });
    leaf.refuses(
        leaf.state.tree.parent.unwrap(),
        &[Message::Order(Order::Choose { below: true })],
        "nobody has",
    );
}

#[test]
fn each_slot_of_a_dark_blue_end_holds_one_word() {
    let west = particle("pair", |me| me.ends[Side::Outgoing].is_some());
    let words = [
        Across::Begin { chosen: false },
        Across::Answer { accepted: true },
        Across::Show(RingLabel::default()),
        Across::Join,
        Across::Finished { changed: false },
    ];
    for word in words.map(Message::Across) {
        west.refuses(Port::EAST, &[word; 2], "out of turn");
        west.refuses(Port::WEST, &[word], "does not have");
    }
}

#[test]
fn chirality_is_learnt_once_and_never_guessed() {
    let me = particle("triangle", |me| me.phase == Phase::GreyElection);
    me.refuses(
        port(1),
        &[
            Message::Relay { same: true },
            Message::Relay { same: false },
        ],
        "two answers",
    );
    let verdict = Message::Boundary {
        label: port(2),
        sender_label: port(0),
        cargo: Cargo::Verdict { leader: true },
    };
    me.refuses(port(1), &[verdict], "unknown chirality");
    me.refuses(port(4), &[verdict], "fits none");
}

#[test]
fn a_boundary_position_reports_what_its_stretch_cannot_take() {
    let me = particle("triangle", |me| me.phase == Phase::GreyElection);
    let cargo = Cargo::Stretch(stretch::Message::Backward(Reply::Absorbed(1)));
    me.refuses(
        port(1),
        &[Message::Boundary {
            label: port(2),
            sender_label: port(0),
            cargo,
        }],
        "token back",
    );
}

#[test]
fn no_six_ports_have_a_third_gap_once_dark_blue_edges_are_cut() {
    for bits in 0..64 {
        let occupied = Port::ALL
            .into_iter()
            .filter(|port| bits >> port.index() & 1 == 1)
            .collect();
        let fresh = Particle {
            protocol: CommonDirection::default(),
            state: State::default(),
            occupied,
        };
        assert_eq!(fresh.objection(Port::EAST, &[]), None);
    }
}
