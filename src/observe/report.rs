//! The report on an execution. Scripts depend on its JSON names.

use serde::Serialize;

use super::Execution;
use crate::{
    Seed,
    engine::{Counters, Digest, SchedulerKind},
    grid::{Cell, EdgeColour, Positions, Shape},
    protocol::{Bias, Flaw, Values},
};

/// The state of an execution, and how it came about.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The protocol's name.
    pub protocol: &'static str,
    /// The deliberate mistake, if any.
    pub flaw: Option<Flaw>,
    /// One that [`Flaw`] does not have, by name.
    #[serde(skip_serializing_if = "Option::is_none")]
    other_flaw: Option<&'static str>,
    /// Its λ, if it has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bias: Option<Bias>,
    #[serde(skip_serializing_if = "Values::is_empty")]
    parameters: Values,
    /// The particle that is singled out, if the protocol needs one.
    #[serde(skip_serializing_if = "Option::is_none")]
    seed_at: Option<Cell>,
    /// The scheduler in force.
    pub scheduler: SchedulerKind,
    /// Its seed.
    pub seed: Seed,
    /// The bound on waiting, under an adversarial scheduler.
    pub max_wait: Option<u64>,
    /// Whether no particle is enabled.
    pub silent: bool,
    /// Whether a message has been lost, a particle crashed or a field set. A failed check then
    /// says nothing against the protocol.
    pub outside_model: bool,
    /// Steps, activations, messages and moves.
    #[serde(flatten)]
    pub counters: Counters,
    /// A hash of every state and queue.
    pub digest: Digest,
    /// The particles that take themselves for leaders, by their heads.
    pub leaders: Vec<Cell>,
    /// The length of the boundaries, if the protocol cares about it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub perimeter: Option<u64>,
    /// Every check of the protocol.
    pub checks: Vec<CheckReport>,
    /// Every edge.
    pub edges: Vec<EdgeReport>,
    /// Every particle, in the scene's order.
    pub particles: Vec<ParticleReport>,
    /// Every comparison, in the order they ended.
    pub comparisons: Vec<ComparisonReport>,
}

/// How one check stands.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct CheckReport {
    /// Its name.
    pub name: &'static str,
    /// The paper's results that it tests, such as `Lemma 1`.
    pub paper: Option<&'static str>,
    /// The step at which it first failed.
    pub failed_at: Option<u64>,
    /// What was wrong.
    pub detail: Option<String>,
}

/// One edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct EdgeReport {
    /// The end further West, then the other.
    pub ends: [Cell; 2],
    /// Its kind.
    pub colour: EdgeColour,
}

/// One particle. Labels are in its own port order, with `d` for an underlined D.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ParticleReport {
    /// The cell where it began.
    pub at: Cell,
    /// Where it is now.
    pub head: Cell,
    /// Its second cell, while it is expanded.
    pub tail: Option<Cell>,
    /// `counter-clockwise` or `clockwise`.
    pub chirality: &'static str,
    /// Its label when its part in tree construction ended.
    pub grey_label: Option<String>,
    /// Its label now.
    pub label: Option<String>,
    /// Its fields, under a protocol file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) state: Option<serde_json::Value>,
}

/// One comparison of two encodings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ComparisonReport {
    /// The west end of the edge.
    pub west: Cell,
    /// Whose encoding was the greater.
    pub winner: Winner,
    /// Whether the loser joined over this edge.
    pub merged: bool,
    /// The step in which the second of its two ends learnt the result.
    pub step: u64,
    /// The round of the competition, from 1.
    pub round: usize,
}

/// How a comparison ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Winner {
    /// The west end's encoding is the greater.
    West,
    /// The east end's is.
    East,
    /// They are equal.
    Draw,
}

impl EdgeReport {
    pub(crate) fn all(shape: &Shape) -> Vec<Self> {
        shape
            .edges()
            .map(|edge| Self {
                ends: edge.ends.map(|end| shape.cell(end)),
                colour: edge.colour,
            })
            .collect()
    }

    /// A particle's own two cells have no edge between them.
    fn between(positions: &Positions) -> Vec<Self> {
        let mut edges = Self::all(&positions.shape());
        edges.retain(|edge| positions.at(edge.ends[0]) != positions.at(edge.ends[1]));
        edges
    }
}

impl Report {
    pub(super) fn new(execution: &Execution) -> Self {
        let (view, algorithm) = (execution.view(), &execution.setup().algorithm);
        let (shape, schedule) = (&view.network().shape, view.schedule());
        let checks = algorithm.description.checks.iter().map(|check| {
            let failure = execution
                .failures()
                .iter()
                .find(|failure| failure.check == check.name);
            CheckReport {
                name: check.name,
                paper: check.paper,
                failed_at: failure.map(|failure| failure.step),
                detail: failure.map(|failure| failure.detail.clone()),
            }
        });
        let particles = shape.particles().map(|particle| ParticleReport {
            at: shape.cell(particle),
            head: view.place(particle).head,
            tail: view.place(particle).tail,
            chirality: view.network().orientation(particle).chirality.name(),
            grey_label: None,
            label: view.label(particle),
            state: None,
        });
        let mut report = Self {
            protocol: algorithm.name(),
            flaw: algorithm.flaw(),
            other_flaw: algorithm
                .variant
                .flaw
                .filter(|_| algorithm.flaw().is_none())
                .map(|flaw| flaw.name),
            bias: algorithm.bias(),
            parameters: algorithm.variant.other_values(),
            seed_at: algorithm
                .description
                .needs_seed
                .then(|| shape.cell(view.network().seed)),
            scheduler: schedule.scheduler,
            seed: schedule.seed,
            max_wait: schedule
                .scheduler
                .is_adversarial()
                .then(|| schedule.bound(shape.len())),
            silent: execution.is_silent(),
            outside_model: view.findings().outside_model.is_some(),
            counters: execution.counters(),
            digest: execution.digest(),
            leaders: execution.leaders(),
            perimeter: None,
            checks: checks.collect(),
            edges: view
                .positions()
                .map_or_else(|| EdgeReport::all(shape), EdgeReport::between),
            particles: particles.collect(),
            comparisons: Vec::new(),
        };
        view.add_to(&mut report);
        report
    }
}
