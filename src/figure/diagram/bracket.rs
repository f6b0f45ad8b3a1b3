//! Who met whom: a tournament's comparisons between the components as they stood in each round.

use crate::observe::{
    Winner,
    view::{Bout, Tournament},
};

/// A comparison, between the entrants whose leaders its two ends followed when the round began.
#[derive(Clone, Copy)]
pub(super) struct Meeting {
    pub(super) bout: Bout,
    pub(super) sides: [usize; 2],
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

pub(super) struct Bracket {
    /// By round.
    pub(super) meetings: Vec<Meeting>,
    /// Each entrant is followed by those that joined it, so that no merge crosses a line that still runs.
    pub(super) order: Vec<usize>,
}

impl Bracket {
    pub(super) fn new(Tournament { entrants, bouts }: &Tournament) -> Self {
        let mut bouts = bouts.clone();
        bouts.sort_by_key(|bout| bout.result.round);
        let mut joined: Vec<Option<usize>> = vec![None; entrants.len()];
        let (mut joiners, mut meetings) = (vec![Vec::new(); entrants.len()], Vec::new());
        let owner =
            |joined: &[_], entrant| std::iter::successors(Some(entrant), |&one| joined[one]).last().unwrap_or(entrant);
        for round in bouts.chunk_by(|one, other| one.result.round == other.result.round) {
            let first = meetings.len();
            meetings.extend(
                round.iter().map(|&bout| Meeting { bout, sides: bout.entrants.map(|one| owner(&joined, one)) }),
            );
            for [winner, loser] in
                meetings[first..].iter().filter(|one| one.bout.result.merged).filter_map(Meeting::decided)
            {
                // Only a flaw can close a circle.
                if owner(&joined, winner) != loser && joined[loser].is_none() {
                    joined[loser] = Some(winner);
                    joiners[winner].push(loser);
                }
            }
        }
        let mut waiting: Vec<_> = (0..entrants.len()).rev().filter(|&entrant| joined[entrant].is_none()).collect();
        let mut order = Vec::new();
        while let Some(entrant) = waiting.pop() {
            order.push(entrant);
            waiting.extend(joiners[entrant].iter().rev());
        }
        Self { meetings, order }
    }
}
