//! A world, its scheduler and its observer, driven together.

#[cfg(test)]
mod tests;
mod view;

use std::{ops::Range, sync::Arc};

use super::{
    Description, Limit, Log, Setup, Steppable, Trigger,
    check::{POSSIBLE, QUEUE_LIMIT, QUEUES},
    observer::{Observer, leaders},
    property::{self, Property},
    witness::{Findings, Witness},
};
use crate::{
    engine::{Network, Schedule, Scheduler, Waiting, World},
    grid::ParticleId,
    protocol::{FieldId, Protocol},
};

/// What a traced step found when it began.
#[derive(Clone)]
struct Trace<P: Protocol> {
    step: u64,
    before: Vec<Before<P>>,
    consumed: Vec<Waiting<P::Message>>,
}

#[derive(Clone)]
struct Before<P: Protocol> {
    particle: ParticleId,
    state: P::State,
    first: bool,
    consumed: Range<usize>,
}

#[derive(Clone)]
pub(super) struct ObservedWorld<P: Protocol, O> {
    description: Arc<Description>,
    world: World<P>,
    scheduler: Scheduler,
    observer: O,
    properties: Arc<[Property<P::State>]>,
    findings: Findings,
    chosen: Vec<ParticleId>,
    trace: Trace<P>,
}

impl<P: Protocol, O: Observer<P>> ObservedWorld<P, O> {
    pub(super) fn new(protocol: P, network: Arc<Network>, setup: &Setup) -> Self {
        let world = World::new(protocol, network);
        Self {
            description: Arc::clone(&setup.algorithm.description),
            scheduler: Scheduler::new(setup.schedule.clone(), &world),
            observer: O::new(&world),
            properties: Arc::default(),
            findings: Findings::new(world.network().shape.len()),
            world,
            chosen: Vec::new(),
            trace: Trace { step: 0, before: Vec::new(), consumed: Vec::new() },
        }
    }

    pub(super) fn checking(self, properties: Arc<[Property<P::State>]>) -> Self {
        Self { properties, ..self }
    }

    fn step(&mut self, log: Option<&mut Log>) {
        match self.chosen[..] {
            [particle] => self.world.step_alone(particle, self.scheduler.inlet()),
            _ => self.world.step(&self.chosen, self.scheduler.inlet()),
        }
        self.observe(None, log);
    }

    /// Most steps ever taken are of one particle, chosen at random, with at most events to watch. This is their loop.
    #[inline(never)]
    fn hurry(&mut self, limit: Limit, events: &[Trigger], mut log: Option<&mut Log>) -> Option<Trigger> {
        while !limit.stops(self) {
            let particle = self.scheduler.draw();
            self.world.step_alone(particle, self.scheduler.inlet());
            self.observe(Some(&[particle]), log.as_deref_mut());
            if let hit @ Some(_) = self.event_among(events) {
                return hit;
            }
        }
        None
    }

    /// The first of these triggers that an event of the last step sets off.
    #[inline(always)]
    fn event_among(&self, triggers: &[Trigger]) -> Option<Trigger> {
        let raised = |kind| self.findings.raised(self.world.counters().steps, kind);
        if !raised(None) {
            return None;
        }
        triggers.iter().copied().find(|&trigger| matches!(trigger, Trigger::Event(kind) if raised(kind)))
    }

    /// `activated` is given unless they are those in `chosen`.
    #[inline(always)]
    fn observe(&mut self, activated: Option<&[ParticleId]>, log: Option<&mut Log>) {
        let (world, counters) = (&self.world, self.world.counters());
        let mut witness = Witness {
            description: &self.description,
            network: world.network(),
            counters,
            findings: &mut self.findings,
            log,
        };
        self.observer.after_step(world, activated.unwrap_or(&self.chosen), &mut witness);
        if counters.longest_queue > QUEUE_LIMIT {
            check_queues(world, &mut witness);
        }
        if let Some((particle, what)) = world.impossible() {
            report_impossible(particle, what, &mut witness);
        }
        if !self.properties.is_empty() {
            let each = |particle| (world.network().shape.cell(particle), *world.state(particle));
            property::check(&self.properties, world.is_silent(), each, &mut witness);
        }
        if world.is_silent() {
            fall_silent(world, &mut self.observer, &mut witness);
        }
    }

    fn begin_trace(&mut self) {
        let Trace { step, before, consumed } = &mut self.trace;
        *step = self.world.counters().steps + 1;
        before.clear();
        consumed.clear();
        for &particle in &self.chosen {
            let start = consumed.len();
            consumed.extend(self.world.inbox(particle));
            let (state, first) = (*self.world.state(particle), !self.world.has_started(particle));
            before.push(Before { particle, state, first, consumed: start..consumed.len() });
        }
    }

    /// A step, and the first trigger that it sets off. One on a field needs the step traced.
    fn watched_step(&mut self, triggers: &[Trigger], log: Option<&mut Log>) -> Option<Trigger> {
        let (units, (_, stage)) = (self.world.counters().activation_units, self.findings.stages());
        if triggers.iter().any(|trigger| matches!(trigger, Trigger::Line(_))) {
            self.world.listen();
        }
        self.step(log);
        let lines = self.world.stop_listening();
        triggers.iter().copied().find(|&trigger| match trigger {
            Trigger::Event(kind) => self.findings.raised(self.world.counters().steps, kind),
            Trigger::Stage => self.findings.stages().1 > stage,
            Trigger::Unit => self.world.counters().activation_units > units,
            Trigger::Activated(particle) => self.chosen.contains(&particle),
            Trigger::Field(particle, field) => {
                self.before(particle).is_some_and(|old| self.changed(old, field).is_some())
            }
            Trigger::Message(kind) => self.world.sent().any(|sent| P::kind(&sent.received.message) == kind.0),
            Trigger::Line(line) => lines.as_ref().is_some_and(|lines| lines.contains(&line)),
        })
    }

    /// The activations of the last step, if that was traced.
    fn traced(&self) -> &[Before<P>] {
        if self.trace.step == self.world.counters().steps { &self.trace.before } else { &[] }
    }

    fn before(&self, particle: ParticleId) -> Option<&Before<P>> {
        self.traced().iter().find(|before| before.particle == particle)
    }

    /// A field's old value, if the last step changed it.
    fn changed(&self, before: &Before<P>, field: FieldId) -> Option<Option<String>> {
        let (show, occupied) = (P::FIELDS.get(field.0)?.show, self.world.network().occupied(before.particle));
        let old = show(&before.state, occupied);
        (old != show(self.world.state(before.particle), occupied)).then_some(old)
    }
}

#[cold]
fn check_queues<P: Protocol>(world: &World<P>, witness: &mut Witness) {
    for sent in world.sent() {
        let port = sent.received.port;
        let length = world.inbox(sent.to).filter(|waiting| waiting.received.port == port).count();
        if length > QUEUE_LIMIT {
            let cell = world.network().shape.cell(sent.to);
            return witness.fail(QUEUES, Some(sent.to), format!("{length} messages wait at port {port} of {cell}"));
        }
    }
}

#[cold]
fn report_impossible(particle: ParticleId, what: &str, witness: &mut Witness) {
    if !witness.has_failed(POSSIBLE) {
        witness.fail(POSSIBLE, Some(particle), format!("{} {what}", witness.network.shape.cell(particle)));
    }
}

#[cold]
fn fall_silent<P: Protocol>(world: &World<P>, observer: &mut impl Observer<P>, witness: &mut Witness) {
    witness.fall_silent(&leaders(world).collect::<Vec<_>>(), |leader| world.network().shape.cell(leader));
    observer.at_silence(world, witness);
}

impl<P: Protocol, O: Observer<P>> Steppable for ObservedWorld<P, O> {
    fn advance(&mut self, limit: Limit, triggers: &[Trigger], mut log: Option<&mut Log>) -> Option<Trigger> {
        let watches_field = triggers.iter().any(|trigger| matches!(trigger, Trigger::Field(..)));
        let only_events = triggers.iter().all(|trigger| matches!(trigger, Trigger::Event(_)));
        // The last step is left to be traced.
        let untraced = Limit { step: limit.step.saturating_sub(1), ..limit };
        if only_events
            && self.scheduler.is_uniform()
            && let Some(hit) = self.hurry(untraced, triggers, log.as_deref_mut())
        {
            return Some(hit);
        }
        while !limit.stops(self) {
            self.scheduler.pick(&self.world, &mut self.chosen);
            // A step that may be looked at is traced. The others are spared the copying.
            if watches_field || self.world.counters().steps + 1 == limit.step {
                self.begin_trace();
            }
            let hit = if only_events {
                self.step(log.as_deref_mut());
                self.event_among(triggers)
            } else {
                self.watched_step(triggers, log.as_deref_mut())
            };
            self.scheduler.follow(&self.world);
            if hit.is_some() {
                return hit;
            }
        }
        None
    }

    fn activate(&mut self, particles: &[ParticleId], triggers: &[Trigger], log: Option<&mut Log>) -> Option<Trigger> {
        if self.world.is_silent() {
            return None;
        }
        self.chosen.clear();
        self.chosen.extend(particles.iter().filter(|&&particle| self.world.enabled_since(particle).is_some()));
        self.chosen.sort_unstable();
        self.chosen.dedup();
        self.begin_trace();
        let hit = self.watched_step(triggers, log);
        self.scheduler.resume(&self.world);
        hit
    }

    fn hold(&mut self, particles: &[ParticleId], held: bool) {
        self.scheduler.hold(particles, held, &self.world);
    }

    fn reschedule(&mut self, schedule: Schedule) {
        self.scheduler.reschedule(schedule, &self.world);
    }

    fn duplicate(&self) -> Box<dyn Steppable> {
        Box::new(self.clone())
    }
}
