//! The story of the paper's election: what to say, and what to point at, the first time that each
//! thing happens.

use super::facts::Contest;
use crate::{
    catalogue::stretches::tell_heads,
    grid::{Chirality, EdgeColour, ParticleId, Shape},
    observe::{Detail, END, Remark, Winner, Witness},
    protocol::{ProcedureId, common_direction::Topic},
    words::{count, grouped},
};

impl From<Topic> for ProcedureId {
    fn from(topic: Topic) -> Self {
        Self(topic as usize)
    }
}

/// By their west ends.
pub(super) fn dark_edges(shape: &Shape) -> impl Iterator<Item = ParticleId> {
    shape
        .edges()
        .filter(|edge| edge.colour == EdgeColour::DarkBlue)
        .map(|edge| edge.ends[0])
}

/// Marks edges, and tags the first two.
fn marking_edges(
    remark: Remark,
    wests: impl Iterator<Item = ParticleId>,
    tag: &'static str,
) -> Remark {
    wests.enumerate().fold(remark, |remark, (place, west)| {
        remark.marking_edge(west, if place < 2 { tag } else { "" })
    })
}

pub(super) fn chirality(witness: &mut Witness, components: usize) {
    let shape = &witness.network.shape;
    witness.tell("chirality", || {
        let rest = match components {
            _ if dark_edges(shape).next().is_none() => {
                "With no dark-blue edge, all can: this is one grey component.".into()
            }
            1 => "Across dark blue they cannot, but the rest is one grey component.".into(),
            _ => {
                format!(
                    "Across dark blue they cannot, which leaves {}, each tinted.",
                    count(components, "grey component")
                )
            }
        };
        let remark = Remark::passage(format!(
            "To pass messages round a boundary, neighbours must learn if they turn alike. {rest}"
        ));
        marking_edges(
            remark.within(Topic::Chirality),
            dark_edges(shape),
            "no common neighbour",
        )
    });
}

pub(super) fn stretches(witness: &mut Witness) {
    witness.tell("stretches", || {
        let text = "With no names, only shape can single a particle out. So stretches of each \
             boundary add up their turns, and absorb those with a smaller count.";
        Remark::passage(text)
            .within(Topic::Stretch)
            .showing(Detail::Stretches(Chirality::CounterClockwise))
    });
}

pub(super) fn head(
    witness: &mut Witness,
    head: ParticleId,
    heads: u8,
    remains: bool,
    round: Chirality,
) {
    stretches(witness);
    witness.tell("head", || {
        let text = tell_heads(
            heads,
            "The common East breaks the tie: only the best-facing head stays.",
        );
        let (topic, tag) = match (heads, remains) {
            (1, _) => (Topic::Stretch, "head"),
            (_, true) => (Topic::GreyLe, "stays"),
            (_, false) => (Topic::GreyLe, "withdraws"),
        };
        Remark::at_step(text)
            .within(topic)
            .lighting(head)
            .marking(head, tag)
            .showing(Detail::Stretches(round))
    });
}

pub(super) fn meeting(witness: &mut Witness, [one, other]: [ParticleId; 2]) {
    witness.tell("meeting", || {
        let remark = |end: &str| {
            let text =
                format!("With no common clockwise, that election ran both ways round. {end}");
            Remark::passage(text).within(Topic::GreyLe).lighting(one)
        };
        match one == other {
            true => remark("Here one particle heads both, and its two messages will meet.")
                .marking(one, "both heads"),
            false => remark("The two heads send messages to meet each other.")
                .marking(one, "head, one way")
                .marking(other, "head, the other way"),
        }
    });
}

pub(super) fn grey_leader(
    witness: &mut Witness,
    leader: ParticleId,
    other_head: Option<ParticleId>,
    size: usize,
) {
    let remark = |text: &str| {
        let remark = Remark::at_step(text)
            .within(Topic::GreyLe)
            .lighting(leader)
            .marking(leader, "leader");
        other_head.into_iter().fold(remark, |remark, other| {
            remark.marking(other, "head, the other way")
        })
    };
    if size == 1 {
        let text = "A particle with only dark-blue edges is a component by itself. It leads at \
             once, ahead of any larger one.";
        return witness.tell("alone", || remark(text));
    }
    if witness.has_told("leader") {
        let text = "This component too has ended with a head each way round, and the particle \
             where their messages met has picked one.";
        return witness.tell("second leader", || remark(text));
    }
    witness.tell("leader", || {
        remark(
            "Where the messages met, a particle picked one head by its own sense of \
             turning. Either would do: that one leads this component.",
        )
    });
    witness.tell("tree", || {
        let text = "The component now needs something like a name. Its leader floods it with \
             invitations; each particle points to its first inviter, which makes a tree.";
        Remark::passage(text)
            .within(Topic::Tree)
            .lighting(leader)
            .marking(leader, "root")
    });
}

pub(super) fn labels(witness: &mut Witness, root: ParticleId) {
    witness.tell("labels", || {
        let text = "A label spells a particle's ports: Parent, Child, Dark-blue, Empty or \
             Neighbour. The labels round the tree are the component's encoding.";
        Remark::at_step(text)
            .within(Topic::Tree)
            .lighting(root)
            .showing(Detail::Labels)
    });
}

pub(super) fn round(witness: &mut Witness, root: ParticleId) {
    witness.tell("round", || {
        let text = "To leave one leader, components compete in rounds. Each challenges whoever \
             is across one of its dark-blue edges.";
        Remark::passage(text)
            .within(Topic::Edges)
            .marking(root, "begins a round")
    });
}

fn about(contest: &Contest, remark: Remark, tag: &'static str) -> Remark {
    remark
        .lighting(contest.ends[0])
        .lighting(contest.ends[1])
        .marking_edge(contest.ends[0], tag)
}

pub(super) fn comparing(witness: &mut Witness, contest: &Contest) {
    witness.tell("comparing", || {
        let text = "No particle can hold a whole encoding. So the labels circle each tree, and \
             this edge compares them, root's first.";
        about(
            contest,
            Remark::passage(text).within(Topic::Lfc),
            "active edge",
        )
    });
}

/// "label 3, where C beats E".
fn decision(contest: &Contest) -> Option<String> {
    let (_, letters) = contest.difference()?;
    let [greater, smaller] =
        [letters[0].max(letters[1]), letters[0].min(letters[1])].map(|symbol| symbol.name());
    Some(format!(
        "label {}, where {greater} beats {smaller}",
        grouped(contest.place as u64 + 1)
    ))
}

pub(super) fn compared(witness: &mut Witness, contest: &Contest, is_internal: bool) {
    let still =
        |text: String, tag| about(contest, Remark::at_step(text).within(Topic::Compare), tag);
    let labels = count(contest.place + 1, "label");
    match (contest.winner, decision(contest)) {
        (Some(Winner::Draw), _) if is_internal => witness.tell("draw", || {
            still(
                format!(
                    "Both ends of this edge are in one tree, so they read the same {labels}. \
                 A draw changes nothing."
                ),
                "draw",
            )
        }),
        (Some(Winner::Draw), _) => witness.tell("draw", || {
            still(
                format!(
                    "Two trees read the same {labels}: a draw. They will compare again when a \
                 merge has changed one."
                ),
                "draw",
            )
        }),
        (Some(winner), Some(decision)) => witness.tell("win", || {
            let (name, tag) = if winner == Winner::West {
                ("West", "West wins")
            } else {
                ("East", "East wins")
            };
            still(
                format!(
                    "The encodings first differ in {decision}. The greater encoding wins, \
                 whatever the trees' sizes: the {name}'s."
                ),
                tag,
            )
        }),
        _ => {}
    }
}

pub(super) fn stepped_down(witness: &mut Witness, former: ParticleId) {
    witness.tell("step down", || {
        let remark = Remark::at_step(
            "The loser's leader has heard of the defeat. It steps down, and points towards \
             the winner.",
        );
        remark
            .within(Topic::Merge)
            .lighting(former)
            .marking(former, "steps down")
    });
}

/// A merge, with the loser's former leader and the number of components that are left.
pub(super) fn merged(
    witness: &mut Witness,
    contest: &Contest,
    former: Option<ParticleId>,
    left: usize,
    is_first: bool,
) {
    let still = |text: String| {
        let remark = about(
            contest,
            Remark::at_step(text).within(Topic::Merge),
            "joined",
        );
        former.into_iter().fold(remark, |remark, former| {
            remark.marking(former, "leads no more")
        })
    };
    if is_first {
        witness.tell("merge", || {
            still(
                "The arrows from the loser's old leader to this edge have turned round, so \
                 its tree hangs from the winner's."
                    .into(),
            )
        });
        if left > 1 {
            let text =
                "Round follows round. Each loser joins its winner, so the leaders grow fewer.";
            witness.tell("rounds", || Remark::passage(text).within(Topic::Restart));
        }
    } else if let Some(decision) = decision(contest).filter(|_| left == 1) {
        witness.tell("last merge", || {
            still(format!(
                "The last two trees first differed in {decision}. The loser joins the winner."
            ))
        });
    }
}

/// One component is left, with these dark-blue edges outside its tree.
pub(super) fn settling(witness: &mut Witness, edges: impl Iterator<Item = ParticleId>) {
    let mut edges = edges.peekable();
    if edges.peek().is_some() {
        let text = "One leader is left, but no particle can know that. So every other dark-blue \
             edge must still be tried.";
        witness.tell("settling", || {
            marking_edges(
                Remark::passage(text).within(Topic::Restart),
                edges,
                "a rival here?",
            )
        });
    }
}

pub(super) fn end(witness: &mut Witness, leader: ParticleId, size: usize, merges: usize) {
    let cell = witness.network.shape.cell(leader);
    witness.tell(END, || {
        let first = if size == 1 {
            "it began as a component by itself"
        } else {
            "it was the head picked in its component"
        };
        let then = if merges == 0 {
            "there was no other component"
        } else {
            "its tree never lost a comparison"
        };
        Remark::at_step(format!(
            "No edge is left to try, so all fall silent. {cell} leads: {first}, and {then}."
        ))
        .marking(leader, "the leader")
    });
}
