//! Who met whom, and in what order: a tournament's comparisons between the components as they stood
//! in each round.

use std::collections::HashMap;

use crate::{
    catalogue::common_direction::facts::{Bout, Tournament},
    observe::Winner,
};

/// A comparison, between the entrants whose leaders its two ends followed when the round began.
#[derive(Clone, Copy)]
pub(super) struct Meeting {
    pub(super) bout: Bout,
    pub(super) sides: [usize; 2],
    /// Its loser is known to join somebody in this round, over this edge or another.
    pub(super) has_loser_joined: bool,
}

impl Meeting {
    /// The winner and the loser.
    pub(super) fn decided(&self) -> Option<[usize; 2]> {
        match self.bout.result.winner {
            Winner::West => Some(self.sides),
            Winner::East => Some([self.sides[1], self.sides[0]]),
            Winner::Draw => None,
        }
    }

    pub(super) fn is_internal(&self) -> bool {
        self.sides[0] == self.sides[1]
    }
}

/// What takes one place along the tournament's lines.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    /// One, or a component's draws with itself that follow each other.
    pub(super) meetings: &'a [Meeting],
    /// Whether it shows how the comparison ended. If not, it is only a join.
    pub(super) has_result: bool,
    /// The step of the join that it shows.
    pub(super) join: Option<u64>,
}

impl<'a> Entry<'a> {
    /// By round and then by step. A join shares the place of its win, unless either side did
    /// something in between.
    pub(super) fn all(meetings: &'a [Meeting]) -> Vec<Self> {
        let groups = meetings.chunk_by(|one, other| one.is_internal() && one.sides == other.sides);
        let results = groups.map(|meetings| Self {
            meetings,
            has_result: true,
            join: None,
        });
        let join = |one: &'a Meeting| {
            Some(Self {
                meetings: std::slice::from_ref(one),
                has_result: false,
                join: Some(one.bout.joined?),
            })
        };
        let mut apart: Vec<_> = results.chain(meetings.iter().filter_map(join)).collect();
        apart.sort_by_key(Self::time);
        // The place of each side's latest entry.
        let (mut entries, mut latest) = (Vec::<Self>::new(), HashMap::new());
        for entry in apart {
            let Meeting { bout, sides, .. } = entry.meetings[0];
            let is_its_win = |&place: &usize| {
                !entry.has_result && entries[place].meetings[0].bout.ends == bout.ends
            };
            match sides
                .iter()
                .filter_map(|side| latest.get(side).copied())
                .max()
                .filter(is_its_win)
            {
                Some(place) => entries[place].join = entry.join,
                None => {
                    latest.extend(sides.map(|side| (side, entries.len())));
                    entries.push(entry);
                }
            }
        }
        entries
    }

    fn time(&self) -> (usize, u64) {
        let result = self.meetings[0].bout.result;
        (result.round, result.step.max(self.join.unwrap_or(0)))
    }

    /// Whose line ends here.
    pub(super) fn joiner(&self) -> Option<usize> {
        self.join
            .and(self.meetings[0].decided())
            .map(|[_, loser]| loser)
    }
}

pub(super) struct Bracket {
    /// By round.
    pub(super) meetings: Vec<Meeting>,
    /// Each entrant is followed by those that joined it, so that few merges cross a line that still
    /// runs.
    pub(super) order: Vec<usize>,
}

impl Bracket {
    pub(super) fn new(Tournament { entrants, bouts }: &Tournament) -> Self {
        let mut bouts = bouts.clone();
        bouts.sort_by_key(|bout| bout.result.round);
        let mut joined: Vec<Option<usize>> = vec![None; entrants.len()];
        let (mut joiners, mut meetings) = (vec![Vec::new(); entrants.len()], Vec::new());
        let owner = |joined: &[_], entrant| {
            std::iter::successors(Some(entrant), |&one| joined[one])
                .last()
                .unwrap_or(entrant)
        };
        for round in bouts.chunk_by(|one, other| one.result.round == other.result.round) {
            let first = meetings.len();
            meetings.extend(round.iter().map(|&bout| Meeting {
                bout,
                sides: bout.entrants.map(|one| owner(&joined, one)),
                has_loser_joined: false,
            }));
            for [winner, loser] in meetings[first..]
                .iter()
                .filter(|one| one.bout.result.merged)
                .filter_map(Meeting::decided)
            {
                // Only a flaw can close a circle.
                if owner(&joined, winner) != loser && joined[loser].is_none() {
                    joined[loser] = Some(winner);
                    joiners[winner].push(loser);
                }
            }
            for meeting in &mut meetings[first..] {
                meeting.has_loser_joined = meeting
                    .decided()
                    .is_some_and(|[_, loser]| joined[loser].is_some());
            }
        }
        let mut waiting: Vec<_> = (0..entrants.len())
            .rev()
            .filter(|&entrant| joined[entrant].is_none())
            .collect();
        let mut order = Vec::new();
        while let Some(entrant) = waiting.pop() {
            order.push(entrant);
            waiting.extend(joiners[entrant].iter().rev());
        }
        Self { meetings, order }
    }
}
