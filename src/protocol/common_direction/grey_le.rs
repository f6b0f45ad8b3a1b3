//! Procedure GreyLE: one leader in each grey component.
//!
//! Every boundary runs the stretch election in both directions. The ID rule leaves one head in
//! each, and their competition messages meet to choose between the two.

use super::{
    Activation, CommonDirection, Note, Phase, Side,
    chirality::RelativeChirality,
    dark_edge::DarkEnd,
    forwarding::{Way, address},
    message::Cargo,
    pseudocode as line,
};
use crate::{
    grid::{Gap, Port},
    protocol::{FlawKind, Outbox, stretch},
};

/// A position's state in one direction, under the paper's names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Standing {
    /// The stretch election has not made it a head.
    Undecided,
    /// It was elected, and withdrew by the ID rule.
    NotHead,
    CompetingHead,
    Leader,
    Follower,
}

/// How far a direction's competition message has come at one position. The marks it leaves let
/// a head that is elected late see that the other message has passed already.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Trail {
    NotYet,
    Here,
    Passed,
    Stopped,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Lane {
    pub(crate) stretch: stretch::Position,
    pub(crate) standing: Standing,
    trail: Trail,
}

/// One position on a boundary, taking part in both directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BoundaryPosition {
    pub(crate) gap: Gap,
    /// In the order of [`Way::BOTH`].
    pub(crate) lanes: [Lane; 2],
}

/// Sends along the boundary of one position.
pub(super) struct Post<'a> {
    gap: Gap,
    chirality: RelativeChirality,
    flaw: Option<FlawKind>,
    out: &'a mut Outbox<CommonDirection>,
}

impl Post<'_> {
    #[inline(always)]
    fn send(&mut self, way: Way, cargo: Cargo) {
        let has_same_chirality = |port| {
            let same = self.chirality.same(port);
            self.out.require(
                same.is_some(),
                "must label a message for a neighbour of unknown chirality",
            );
            same != Some(false)
        };
        let (port, message) = address(self.gap, way, cargo, has_same_chirality, self.flaw);
        self.out.send(port, message);
    }
}

/// Sends for the stretch election of one direction.
struct LanePost<'a, 'b>(Way, &'a mut Post<'b>);

impl stretch::Post for LanePost<'_, '_> {
    #[inline(always)]
    fn send(&mut self, message: stretch::Message) {
        self.1.send(self.0, Cargo::Stretch(message));
    }

    #[inline(always)]
    fn ran(&mut self, line: &'static str) {
        self.1.out.ran(line);
    }
}

impl Activation<'_> {
    /// Dark-blue edges count as empty. A particle with no other edge leads a component of its own.
    pub(super) fn start_grey_election(&mut self) {
        let grey = self.occupied.without_dark_blue();
        for port in (self.occupied - grey).iter() {
            self.out.ran(line::CUT);
            self.me.ends[Side::of(port)] = Some(DarkEnd::default());
        }
        self.out.require(
            Gap::all(grey).count() <= self.me.positions.len(),
            "lies on a third boundary",
        );
        for (position, gap) in self.me.positions.iter_mut().zip(Gap::all(grey)) {
            self.out.ran(line::POSITION);
            let stretch = stretch::Position::new(gap.turn());
            let lane = Lane {
                stretch,
                standing: Standing::Undecided,
                trail: Trail::NotYet,
            };
            *position = Some(BoundaryPosition {
                gap,
                lanes: [lane; 2],
            });
        }
        self.me.phase = Phase::GreyElection;
        self.out.note(Note::Started);
        if grey.is_empty() {
            self.out.ran(line::ALONE);
            self.join_tree(None);
        }
    }

    #[inline]
    pub(super) fn advance_grey_election(&mut self) {
        // Most positions only pass messages on, and are spared the rest.
        for index in 0..self.me.positions.len() {
            if self.me.positions[index]
                .as_ref()
                .is_some_and(BoundaryPosition::may_act)
            {
                self.at_position(index, BoundaryPosition::act);
            }
        }
    }

    /// Lets one position work, and starts the tree if that makes it the leader.
    #[inline(always)]
    pub(super) fn at_position(
        &mut self,
        index: usize,
        work: impl FnOnce(&mut BoundaryPosition, &mut Post),
    ) {
        if self.me.phase != Phase::GreyElection {
            return;
        }
        let Some(position) = &mut self.me.positions[index] else {
            return;
        };
        work(
            position,
            &mut Post {
                gap: position.gap,
                chirality: self.me.chirality,
                flaw: self.flaw,
                out: self.out,
            },
        );
        if position
            .lanes
            .iter()
            .any(|lane| lane.standing == Standing::Leader)
        {
            self.join_tree(None);
        }
    }
}

impl BoundaryPosition {
    fn lane(&mut self, way: Way) -> &mut Lane {
        &mut self.lanes[way as usize]
    }

    #[inline(always)]
    pub(super) fn receive(&mut self, way: Way, cargo: Cargo, post: &mut Post) {
        let lane = self.lane(way);
        match cargo {
            Cargo::Stretch(message) => {
                let received = lane.stretch.receive(message, &mut LanePost(way, post));
                post.out.expect(received);
            }
            Cargo::Competition => {
                post.out.ran(line::ON_COMPETITION);
                // Otherwise it has been all the way round, and the other head will find its trail.
                if lane.trail == Trail::NotYet {
                    lane.trail = Trail::Here;
                }
            }
            Cargo::Verdict { leader } => self.pass_verdict(way, leader, post),
        }
    }

    /// Only a busy head, or a position that holds a competition message, does anything unasked.
    #[inline]
    fn may_act(&self) -> bool {
        self.lanes.iter().any(|lane| {
            lane.stretch.head().is_some_and(|head| !head.is_idle()) || lane.trail == Trail::Here
        })
    }

    pub(super) fn knows_neighbours(&self, chirality: RelativeChirality) -> bool {
        [self.gap.before, self.gap.after]
            .iter()
            .all(|&port| chirality.same(port).is_some())
    }

    /// Whether it is an elected head, or has met one's message.
    pub(super) fn is_past_stretches(&self) -> bool {
        self.lanes
            .iter()
            .any(|lane| lane.standing != Standing::Undecided || lane.trail != Trail::NotYet)
    }

    fn act(&mut self, post: &mut Post) {
        if !self.knows_neighbours(post.chirality) {
            return;
        }
        for way in Way::BOTH {
            self.lane(way).stretch.act(&mut LanePost(way, post));
            self.election_per_direction(way, post);
        }
        for way in Way::BOTH {
            self.election_per_boundary(way, post);
        }
    }

    fn election_per_direction(&mut self, way: Way, post: &mut Post) {
        let (gap, id) = (self.gap, way.exit(self.gap));
        let lane = self.lane(way);
        let elected = lane.stretch.head().and_then(stretch::Head::elected);
        let Some(heads) = elected.filter(|_| lane.standing == Standing::Undecided) else {
            return;
        };
        let remains = has_greatest_id(id, heads);
        post.out.note(Note::HeadElected {
            gap,
            way,
            heads,
            id,
            remains,
        });
        post.out.ran(line::ID);
        post.out
            .ran(if remains { line::STAY } else { line::WITHDRAW });
        if remains {
            lane.standing = Standing::CompetingHead;
            lane.trail = Trail::Here;
        } else {
            lane.standing = Standing::NotHead;
        }
    }

    fn election_per_boundary(&mut self, way: Way, post: &mut Post) {
        let (other, gap) = (way.reversed(), self.gap);
        let other_trail = self.lane(other).trail;
        let lane = self.lane(way);
        if lane.trail != Trail::Here {
            return;
        }
        if other_trail == Trail::NotYet {
            post.out.ran(line::FORWARD);
            lane.trail = Trail::Passed;
            return post.send(way, Cargo::Competition);
        }
        lane.trail = Trail::Stopped;
        if other_trail == Trail::Passed && lane.standing != Standing::CompetingHead {
            // The messages crossed on an edge, and both its ends see so. The rightmost one elects
            // the head whose message it had passed on.
            post.out.ran(line::CROSSED);
            self.pass_verdict(other, !other.exit(gap).is_right(), post);
        } else {
            // Both have reached this particle, which chooses by its own orientation.
            post.out.ran(line::MET);
            self.lane(other).trail = Trail::Stopped;
            for way in Way::BOTH {
                self.pass_verdict(way, way == Way::Ascending, post);
            }
        }
    }

    fn pass_verdict(&mut self, way: Way, leader: bool, post: &mut Post) {
        let lane = self.lane(way);
        post.out.require(
            !matches!(lane.standing, Standing::Leader | Standing::Follower),
            "hears a second verdict",
        );
        if lane.standing == Standing::CompetingHead {
            post.out.ran(if leader { line::LEAD } else { line::FOLLOW });
            lane.standing = if leader {
                Standing::Leader
            } else {
                Standing::Follower
            };
        } else {
            post.out.ran(line::PASS_VERDICT);
            post.send(way, Cargo::Verdict { leader });
        }
    }
}

/// The ID rule. The `heads` heads are evenly spaced, so each can work out the others' IDs.
fn has_greatest_id(id: Port, heads: u8) -> bool {
    // Each port's rank in 0 > 3 > {1, 5} > {2, 4}, an order on which both chiralities agree.
    let rank = |port: Port| [3, 1, 0, 2, 0, 1][port.index()];
    (1..heads).all(|i| rank(id) > rank(id.plus((i * (6 / heads)) as i8)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_id_rule_keeps_exactly_one_head() {
        let kept = |heads| Port::ALL.map(|id| has_greatest_id(id, heads));
        assert_eq!(kept(1), [true; 6]);
        assert_eq!(kept(2), [true, true, false, false, false, true]);
        assert_eq!(kept(3), [true, false, false, true, false, false]);
        assert_eq!(kept(6), [true, false, false, false, false, false]);
    }
}
