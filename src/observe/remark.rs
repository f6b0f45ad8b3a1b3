//! The moments of an execution that explain it, as its observer tells them.

use super::{Algorithm, Event};
use crate::{
    grid::{Chirality, ParticleId},
    protocol::{Goal, ProcedureId},
    words::count,
};

/// The topic of the last remark.
pub(crate) const END: &str = "The end";

/// The topic of a remark that says why a run has gone wrong.
pub(crate) const STALL: &str = "Stuck";

/// Something to say about one step, or about the steps from there to the next remark.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Remark {
    pub(crate) step: u64,
    /// How many had been made by then.
    pub(crate) moves: u64,
    /// Each topic is told once. It is the heading of a remark that belongs to no procedure.
    pub(crate) topic: &'static str,
    pub(crate) procedure: Option<ProcedureId>,
    pub(crate) text: String,
    /// The run goes on while it is read.
    pub(crate) is_passage: bool,
    pub(crate) spotlight: Spotlight,
}

/// What a sentence names. An empty tag marks with no words.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Spotlight {
    /// If there are any, all components but theirs are dimmed.
    pub(crate) members: Vec<ParticleId>,
    pub(crate) particles: Vec<(ParticleId, &'static str)>,
    /// Horizontal edges, by their west ends.
    pub(crate) edges: Vec<(ParticleId, &'static str)>,
    pub(crate) detail: Option<Detail>,
}

/// What must be in sight for a sentence to make sense.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    /// The stretches of the election that runs this way round.
    Stretches(Chirality),
    Labels,
}

impl Remark {
    /// About one step, at which the run waits.
    pub(crate) fn at_step(text: impl Into<String>) -> Self {
        Self {
            text: text.into(),
            ..Self::default()
        }
    }

    pub(crate) fn passage(text: impl Into<String>) -> Self {
        Self {
            is_passage: true,
            ..Self::at_step(text)
        }
    }

    pub(crate) fn within(self, procedure: impl Into<ProcedureId>) -> Self {
        Self {
            procedure: Some(procedure.into()),
            ..self
        }
    }

    pub(crate) fn marking(mut self, particle: ParticleId, tag: &'static str) -> Self {
        self.spotlight.particles.push((particle, tag));
        self
    }

    pub(crate) fn marking_all(
        mut self,
        particles: impl IntoIterator<Item = ParticleId>,
        tag: &'static str,
    ) -> Self {
        self.spotlight
            .particles
            .extend(particles.into_iter().map(|particle| (particle, tag)));
        self
    }

    pub(crate) fn marking_edge(mut self, west: ParticleId, tag: &'static str) -> Self {
        self.spotlight.edges.push((west, tag));
        self
    }

    pub(crate) fn lighting(mut self, member: ParticleId) -> Self {
        self.spotlight.members.push(member);
        self
    }

    pub(crate) fn showing(mut self, detail: Detail) -> Self {
        self.spotlight.detail = Some(detail);
        self
    }

    /// The task, before the first step.
    pub(crate) fn opening(particles: usize, algorithm: &Algorithm) -> Self {
        let (assumes, task) = (algorithm.description.assumes, &algorithm.description.task);
        let shared = match (assumes.common_direction, assumes.common_chirality) {
            (true, true) => "They agree on East and on clockwise.",
            (true, false) => "They agree on East, but not on clockwise.",
            (false, true) => "They agree on clockwise, but not on East.",
            (false, false) => "They agree neither on East nor on clockwise.",
        };
        let text = match particles {
            _ if algorithm.description.is_by_hand => {
                format!("These particles are moved by hand. {shared}")
            }
            1 if algorithm.description.goal == Goal::Leader => {
                "One particle must find out by itself that it is the leader.".into()
            }
            _ => format!(
                "{} with no names must {task}, talking only to neighbours. {shared}",
                count(particles, "particle")
            ),
        };
        Self {
            topic: "The task",
            ..Self::at_step(text)
        }
    }

    /// For a run with a flaw or a broken assumption.
    pub(crate) fn warning() -> Self {
        Self {
            topic: "Expect trouble",
            ..Self::at_step(
                "This run breaks a rule. Until a check fails, the captions tell how it ought \
                 to go.",
            )
        }
    }

    pub(crate) fn explains_failure(&self) -> bool {
        self.topic == STALL
    }

    /// For an event of which the observer has nothing more to say.
    pub(crate) fn of_event(event: &Event) -> Self {
        let remark = Self {
            step: event.step,
            topic: event.kind.name,
            ..Self::at_step(&event.text)
        };
        event
            .particle
            .into_iter()
            .fold(remark, |remark, particle| remark.marking(particle, ""))
    }
}
