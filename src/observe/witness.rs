//! Where an observer writes down what it sees.

use std::{collections::VecDeque, sync::Arc};

use super::{
    Check, Description, Detail, Event, EventKind, Failure, Log, RareCase, Remark,
    log::{Span, Tick},
};
use crate::{
    engine::{Counters, Network, World},
    grid::ParticleId,
    protocol::{Goal, ProcedureId, Role},
    words::{count, full_stop, underline_labels},
};

/// What has been found so far. Unlike the log it is small, and travels with the execution.
#[derive(Clone, Debug)]
pub(crate) struct Findings {
    /// The first failure of each check, in order.
    pub(crate) failures: Vec<Failure>,
    /// A mistake has ended the run.
    pub(crate) halt: Option<Halt>,
    /// Some particles are enabled, and all of those are held for ever.
    pub(crate) is_stalled: bool,
    /// The step after which the model was first broken.
    pub(crate) outside_model: Option<u64>,
    /// It has been broken by more than an endless hold, which a release can mend.
    pub(crate) is_broken_for_good: bool,
    /// The first intervention that could not be carried out, as a clause.
    pub(crate) misfit: Option<String>,
    pub(crate) reached: Vec<RareCase>,
    /// The kinds of event of the latest step that had any, and that step.
    raised: (Vec<EventKind>, u64),
    pub(super) roles: Vec<Role>,
    /// The first procedure of the outline that no particle has come to.
    pub(super) next_procedure: usize,
    stage_of: Vec<u32>,
    /// How many particles are in each stage, from the earliest that has any.
    population: VecDeque<usize>,
    rear: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Halt {
    /// Of the protocol's file, if one is to blame.
    pub(crate) line: Option<usize>,
}

impl Findings {
    pub(crate) fn new(world: &impl World) -> Self {
        let particles = world.network().shape.len();
        Self {
            roles: world
                .network()
                .shape
                .particles()
                .map(|particle| world.role(particle))
                .collect(),
            next_procedure: 0,
            failures: Vec::new(),
            halt: None,
            is_stalled: false,
            outside_model: None,
            is_broken_for_good: false,
            misfit: None,
            reached: Vec::new(),
            raised: (Vec::new(), 0),
            stage_of: vec![0; particles],
            population: VecDeque::from([particles]),
            rear: 0,
        }
    }

    /// Whether a step had an event of this kind, or with `None` of any.
    #[inline]
    pub(crate) fn raised(&self, step: u64, kind: Option<EventKind>) -> bool {
        self.raised.1 == step && kind.is_none_or(|kind| self.raised.0.contains(&kind))
    }

    pub(crate) fn stage_of(&self, particle: ParticleId) -> usize {
        self.stage_of[particle.index()] as usize
    }

    /// The stages of the slowest and of the furthest particle.
    pub(crate) fn stages(&self) -> (usize, usize) {
        (self.rear, self.rear + self.population.len() - 1)
    }
}

/// Takes down what one step has shown.
pub(crate) struct Witness<'a> {
    pub(crate) description: &'a Description,
    pub(crate) network: &'a Network,
    pub(crate) counters: &'a Counters,
    pub(crate) findings: &'a mut Findings,
    /// `None` when nobody is listening, as in a replay.
    pub(super) log: Option<&'a mut Log>,
}

impl<'a> Witness<'a> {
    #[inline(always)]
    pub(crate) fn new(
        description: &'a Description,
        world: &'a impl World,
        findings: &'a mut Findings,
        log: Option<&'a mut Log>,
    ) -> Self {
        Self {
            description,
            network: world.network(),
            counters: world.counters(),
            findings,
            log,
        }
    }

    pub(crate) fn event(
        &mut self,
        kind: EventKind,
        particle: Option<ParticleId>,
        text: impl FnOnce() -> String,
    ) {
        let step = self.counters.steps;
        let (kinds, latest) = &mut self.findings.raised;
        if std::mem::replace(latest, step) != step {
            kinds.clear();
        }
        if !kinds.contains(&kind) {
            kinds.push(kind);
        }
        if let Some(log) = &mut self.log
            && (log.events.len() < log.capacity || kind.concerns_all())
        {
            log.events.push(Event {
                step,
                kind,
                particle,
                text: text(),
            });
        }
    }

    /// Adds a remark to the story, unless its topic has been told.
    pub(crate) fn tell(&mut self, topic: &'static str, remark: impl FnOnce() -> Remark) {
        if !self.has_told(topic)
            && let Some(log) = &mut self.log
        {
            log.remarks.push(Arc::new(Remark {
                step: self.counters.steps,
                moves: self.counters.moves,
                topic,
                ..remark()
            }));
        }
    }

    /// Tells what a procedure is for, while the run goes on.
    pub(crate) fn tell_gist(&mut self, id: ProcedureId, detail: Option<Detail>) {
        if self.log.is_some()
            && let Some(procedure) = self.description.outline.get(id)
        {
            self.tell(procedure.name, || {
                detail
                    .into_iter()
                    .fold(Remark::passage(&procedure.gist).within(id), Remark::showing)
            });
        }
    }

    pub(crate) fn has_told(&self, topic: &str) -> bool {
        self.log
            .as_ref()
            .is_some_and(|log| log.remarks.iter().any(|told| told.topic == topic))
    }

    pub(crate) fn tick(&mut self, particle: ParticleId, is_first: bool) {
        if let Some(log) = self
            .log
            .as_mut()
            .filter(|log| log.ticks.len() < log.capacity)
        {
            log.ticks.push(Tick {
                step: self.counters.steps,
                particle,
                is_first,
            });
        }
    }

    pub(crate) fn has_failed(&self, check: Check) -> bool {
        self.findings
            .failures
            .iter()
            .any(|failure| failure.check == check.name)
    }

    pub(crate) fn fail(&mut self, check: Check, particle: Option<ParticleId>, detail: String) {
        if self.has_failed(check.clone()) {
            return;
        }
        let subject = match self.findings.outside_model {
            Some(_) => "Outside the model, the check",
            None => "The check",
        };
        self.event(EventKind::FAILED_CHECK, particle, || {
            format!(
                "{subject} {} fails: {}{}",
                check.name,
                underline_labels(&detail),
                full_stop(&detail)
            )
        });
        let at = particle.map(|particle| self.network.shape.cell(particle));
        self.findings.failures.push(Failure {
            check: check.name,
            step: self.counters.steps,
            at,
            detail,
        });
    }

    /// Ends the run with this step.
    pub(crate) fn halt(&mut self, line: Option<usize>) {
        self.findings.halt.get_or_insert(Halt { line });
    }

    pub(crate) fn reach(&mut self, case: RareCase) {
        if !self.findings.reached.contains(&case) {
            self.findings.reached.push(case);
        }
    }

    /// Moves a particle on to its next stage, and says whether it is the first to get there.
    pub(crate) fn advance_stage(&mut self, particle: ParticleId) -> bool {
        let from = self.findings.stage_of(particle) - self.findings.rear;
        let Findings {
            stage_of,
            population,
            rear,
            ..
        } = self.findings;
        stage_of[particle.index()] += 1;
        let first = from + 1 == population.len();
        if first {
            population.push_back(0);
            if let Some(log) = &mut self.log {
                log.stages.push(Span {
                    begun: self.counters.steps,
                    ended: None,
                });
            }
        }
        population[from] -= 1;
        population[from + 1] += 1;
        if population[0] == 0 {
            population.pop_front();
            if let Some(span) = self.log.as_mut().and_then(|log| log.stages.get_mut(*rear)) {
                span.ended = Some(*self.counters);
            }
            *rear += 1;
        }
        first
    }

    /// Raises the event, and ends every stage.
    pub(crate) fn fall_silent(&mut self, world: &impl World) {
        let leaders = world.leaders();
        let is_leaderless =
            self.description.file.is_some() && self.description.goal != Goal::Leader;
        self.event(
            EventKind::SILENCE,
            leaders.first().copied(),
            || match leaders[..] {
                [leader] => format!(
                    "Every particle is silent, and {} is the one leader.",
                    world.head(leader)
                ),
                [] if is_leaderless => "Every particle is silent.".into(),
                _ => format!(
                    "Every particle is silent, with {}.",
                    count(leaders.len(), "leader")
                ),
            },
        );
        for span in self.log.iter_mut().flat_map(|log| &mut log.stages) {
            span.ended.get_or_insert(*self.counters);
        }
    }
}
