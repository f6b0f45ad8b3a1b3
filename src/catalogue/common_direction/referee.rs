//! Holds the comparisons and merges that happen against those that the model predicts.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    checks::MODEL,
    forest::{Forest, Node},
    model::{Bout, Model},
};
use crate::{
    grid::ParticleId,
    observe::{ComparisonReport, Winner, Witness},
};

/// A round, and the west end of an edge.
type Key = (usize, ParticleId);

#[derive(Clone, Copy, Debug)]
enum Claim {
    Compared(Winner),
    Merged,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Referee {
    /// `None` until every tree is complete. Parts of the system may compete long before that.
    model: Option<Model>,
    rounds_played: usize,
    /// What has happened while there was no model.
    backlog: Vec<(Key, Claim)>,
    /// Predicted, and not seen yet.
    bouts_due: BTreeMap<Key, Winner>,
    merges_due: BTreeSet<Key>,
    comparisons: Vec<ComparisonReport>,
    /// The step of each merge. It may come before the winner's end has seen the last label.
    merges: BTreeMap<Key, u64>,
    /// Where in `comparisons` each edge's latest one is, and its round.
    latest: BTreeMap<ParticleId, (usize, usize)>,
}

impl Referee {
    pub(super) fn comparisons(&self) -> &[ComparisonReport] {
        &self.comparisons
    }

    pub(super) fn merge_step(&self, round: usize, west: ParticleId) -> Option<u64> {
        self.merges.get(&(round, west)).copied()
    }

    pub(super) fn bytes(&self) -> usize {
        let model = self
            .model
            .as_ref()
            .map_or(0, |model| size_of_val(&model.nodes[..]));
        let due = self.bouts_due.len() + self.merges_due.len();
        let entries = self.backlog.len() + due + self.merges.len() + self.latest.len();
        model + size_of_val(self.comparisons()) + 48 * entries
    }

    pub(super) fn start(&mut self, first_trees: Vec<Node>, witness: &mut Witness) {
        self.model = Some(Model::new(first_trees));
        for (key, claim) in std::mem::take(&mut self.backlog) {
            self.judge(key, claim, witness);
        }
    }

    pub(super) fn compared(
        &mut self,
        round: usize,
        west: ParticleId,
        winner: Winner,
        witness: &mut Witness,
    ) {
        let merged = self.merges.contains_key(&(round, west));
        self.latest.insert(west, (self.comparisons.len(), round));
        let (cell, step) = (witness.network.shape.cell(west), witness.counters.steps);
        self.comparisons.push(ComparisonReport {
            west: cell,
            winner,
            merged,
            step,
            round,
        });
        self.judge((round, west), Claim::Compared(winner), witness);
    }

    pub(super) fn merged(&mut self, round: usize, west: ParticleId, witness: &mut Witness) {
        self.merges.insert((round, west), witness.counters.steps);
        if let Some(&(place, _)) = self
            .latest
            .get(&west)
            .filter(|&&(_, its_round)| its_round == round)
        {
            self.comparisons[place].merged = true;
        }
        self.judge((round, west), Claim::Merged, witness);
    }

    /// At silence the model must have nothing left to do, and the same trees.
    pub(super) fn finish(&mut self, trees: &Forest, witness: &mut Witness) {
        let shape = &witness.network.shape;
        self.play_round(witness);
        let Some(model) = &self.model else {
            return witness.fail(MODEL, None, "the first trees were never complete".into());
        };
        if let Some(&(round, west)) = self.bouts_due.keys().chain(&self.merges_due).min() {
            let detail = format!(
                "the model has more to do East of {} in round {round}",
                shape.cell(west)
            );
            witness.fail(MODEL, Some(west), detail);
        } else if let Some(odd) = shape
            .particles()
            .find(|&particle| trees.node(particle) != model.nodes[particle.index()])
        {
            witness.fail(
                MODEL,
                Some(odd),
                format!("the model's last tree differs at {}", shape.cell(odd)),
            );
        }
    }

    fn play_round(&mut self, witness: &mut Witness) {
        self.rounds_played += 1;
        let Some(model) = &mut self.model else { return };
        for Bout {
            west,
            winner,
            merged,
            ..
        } in model.round(witness.network, |case| witness.reach(case))
        {
            self.bouts_due.insert((self.rounds_played, west), winner);
            if merged {
                self.merges_due.insert((self.rounds_played, west));
            }
        }
    }

    fn judge(&mut self, key @ (round, west): Key, claim: Claim, witness: &mut Witness) {
        if self.model.is_none() {
            return self.backlog.push((key, claim));
        }
        while self.rounds_played < round {
            self.play_round(witness);
        }
        let result = |winner| match winner {
            Some(Winner::West) => "a win for the West",
            Some(Winner::East) => "a win for the East",
            Some(Winner::Draw) => "a draw",
            None => "no comparison",
        };
        let (seen, predicted) = match claim {
            Claim::Compared(winner) => (result(Some(winner)), result(self.bouts_due.remove(&key))),
            Claim::Merged => (
                "a merge",
                if self.merges_due.remove(&key) {
                    "a merge"
                } else {
                    "none"
                },
            ),
        };
        if seen != predicted {
            let cell = witness.network.shape.cell(west);
            witness.fail(
                MODEL,
                Some(west),
                format!("round {round} has {seen} East of {cell}, where the model has {predicted}"),
            );
        }
    }
}
