//! Lemmas 1 to 3: the heads of a grey component's outer boundary, down to its leader.

use super::{
    Particles,
    checks::{ID_RULE, MEETING, SYMMETRY},
    geometry::Position,
};
use crate::{
    engine::World,
    grid::{Chirality, Direction, Gap, ParticleId},
    observe::Witness,
    protocol::common_direction::{Lane, Standing, Way},
    words::count,
};

/// One of the two elections on an outer boundary.
pub(super) struct Election<'a> {
    world: &'a Particles,
    rim: &'a [Position],
    /// As a counter-clockwise particle names it.
    way: Way,
}

/// A way in counter-clockwise port numbers as a particle of this chirality names it, and back.
fn translated(way: Way, chirality: Chirality) -> Way {
    if chirality == Chirality::CounterClockwise {
        way
    } else {
        way.reversed()
    }
}

impl<'a> Election<'a> {
    /// The election that runs the way that this particle calls `way`.
    pub(super) fn of(
        world: &'a Particles,
        rim: &'a [Position],
        particle: ParticleId,
        way: Way,
    ) -> Self {
        Self {
            world,
            rim,
            way: translated(way, world.network().orientation(particle).chirality),
        }
    }

    fn lane(&self, place: usize) -> Option<&'a Lane> {
        let (particle, gap) = self.rim[place];
        let chirality = self.world.network().orientation(particle).chirality;
        let mut positions = self.world.state(particle).positions.iter().flatten();
        let position =
            positions.find(|position| position.gap.counter_clockwise(chirality) == gap)?;
        Some(&position.lanes[translated(self.way, chirality) as usize])
    }

    /// The order of IDs, from where the election leaves a position and with no port number.
    fn rank(&self, place: usize) -> u8 {
        match Chirality::CounterClockwise.direction(self.way.exit(self.rim[place].1)) {
            Direction::East => 3,
            Direction::West => 2,
            Direction::NorthEast | Direction::SouthEast => 1,
            Direction::NorthWest | Direction::SouthWest => 0,
        }
    }

    /// A position has just learnt that it is one of `heads` heads, and has applied the ID rule.
    pub(super) fn check_head(
        &self,
        particle: ParticleId,
        gap: Gap,
        heads: u8,
        witness: &mut Witness,
    ) {
        let (network, length, heads) = (self.world.network(), self.rim.len(), usize::from(heads));
        let cell = network.shape.cell(particle);
        let position = (
            particle,
            gap.counter_clockwise(network.orientation(particle).chirality),
        );
        let Some(own) = self.rim.iter().position(|&at| at == position) else {
            return witness.fail(
                SYMMETRY,
                Some(particle),
                format!("{cell} is elected on the boundary of a hole"),
            );
        };
        let is_head = |&place: &usize| {
            self.lane(place)
                .is_none_or(|lane| lane.stretch.head().is_some())
        };
        let places: Vec<_> = (0..length).filter(is_head).collect();
        let is_even = places
            .iter()
            .all(|place| place.abs_diff(own) * heads % length == 0);
        if !matches!(heads, 1 | 2 | 3 | 6) || places.len() != heads || !is_even {
            let real = format!(
                "{}{}",
                count(places.len(), "head"),
                if is_even { "" } else { " at other distances" }
            );
            let detail = format!(
                "{cell} counts {}, but its boundary has {real}",
                count(heads, "head")
            );
            return witness.fail(SYMMETRY, Some(particle), detail);
        }
        let greatest = places.iter().map(|&place| self.rank(place)).max();
        let should_stay: Vec<_> = places
            .into_iter()
            .filter(|&place| Some(self.rank(place)) == greatest)
            .collect();
        let stays = self
            .lane(own)
            .is_some_and(|lane| lane.standing != Standing::NotHead);
        let fault = match should_stay[..] {
            [best] if stays == (best == own) => return,
            [_] if stays => "stays, though another head's ID ranks higher",
            [_] => "withdraws, though its ID ranks highest",
            _ => "is among heads whose IDs tie",
        };
        witness.fail(ID_RULE, Some(particle), format!("{cell} {fault}"));
    }

    /// The positions that the ID rule has kept, and how each stands.
    fn kept(&self) -> impl Iterator<Item = (ParticleId, Standing)> {
        let standings = (0..self.rim.len())
            .filter_map(|place| Some((self.rim[place].0, self.lane(place)?.standing)));
        standings
            .filter(|(_, standing)| !matches!(standing, Standing::Undecided | Standing::NotHead))
    }
}

/// A particle on a boundary has just become the leader of its grey component.
pub(super) fn check_leader(
    world: &Particles,
    rim: &[Position],
    leader: ParticleId,
    witness: &mut Witness,
) {
    let kept = Way::BOTH.map(|way| Election { world, rim, way }.kept().collect::<Vec<_>>());
    let winners: Vec<_> = kept
        .iter()
        .flatten()
        .filter(|(_, standing)| *standing == Standing::Leader)
        .collect();
    let fault = match winners[..] {
        _ if kept.iter().any(|heads| heads.len() != 1) => {
            "there is not one head left for each way round"
        }
        [&(winner, _)] if winner == leader => return,
        [_, _] => "both heads have won",
        _ => "it has not won the meeting of the heads",
    };
    witness.fail(
        MEETING,
        Some(leader),
        format!(
            "{} leads, though {fault}",
            world.network().shape.cell(leader)
        ),
    );
}
