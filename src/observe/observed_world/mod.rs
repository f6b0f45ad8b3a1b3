//! A world, its scheduler and its observer, driven together. It serves still and moving particles
//! alike.

mod fairness;
mod faults;
mod view;

use std::sync::Arc;

use super::{
    Description, Fault, Limit, Log, Model, Observer, Property, Setup, Steppable, Trigger, check,
    condition::Watch,
    property, termination,
    view::View,
    witness::{Findings, Witness},
};
use crate::{
    engine::{Record, Schedule, Scheduler, State},
    grid::{Cell, ParticleId, Place},
    protocol::{Move, Rules},
    random::Dice,
};

#[derive(Clone)]
pub(crate) struct ObservedWorld<W: Model, O> {
    description: Arc<Description>,
    pub(crate) world: W,
    pub(crate) observer: O,
    scheduler: Scheduler,
    properties: Arc<[Property<State<W>>]>,
    findings: Findings,
    watch: Watch,
    /// Empty between steps. It is kept to spare each of them an allocation.
    members: Vec<ParticleId>,
}

impl<W: Model, O: Observer<W>> ObservedWorld<W, O> {
    pub(crate) fn new(world: W, setup: &Setup, properties: Arc<[Property<State<W>>]>) -> Self {
        let mut observed = Self {
            description: Arc::clone(&setup.algorithm.description),
            observer: O::new(&world),
            scheduler: Scheduler::new(setup.schedule.clone(), &world),
            properties,
            findings: Findings::new(&world),
            watch: Watch::default(),
            members: Vec::new(),
            world,
        };
        if W::CHECKS_START || observed.is_silent() {
            observed.check_whole(None);
        }
        observed
    }

    #[inline(always)]
    fn step(&mut self, members: &mut [ParticleId], is_traced: bool, mut log: Option<&mut Log>) {
        let Self {
            description,
            observer,
            findings,
            ..
        } = self;
        self.world.step(
            members,
            is_traced,
            self.scheduler.inlet(),
            #[inline(always)]
            |world, act| {
                let mut witness = Witness::new(description, world, findings, log.as_deref_mut());
                world.show(act, observer, &mut witness);
                check::universal(world, &mut witness);
            },
        );
        if self.observer.has_strays() {
            self.world.fix_reach();
        }
        if (self.world.is_silent() || !self.properties.is_empty()) && self.findings.halt.is_none() {
            self.check_whole(log);
        }
    }

    /// The checks that look at every particle.
    #[cold]
    fn check_whole(&mut self, log: Option<&mut Log>) {
        let world = &self.world;
        let mut witness = Witness::new(&self.description, world, &mut self.findings, log);
        property::check(&self.properties, world, &mut witness);
        if world.is_silent() && !self.description.is_by_hand {
            witness.fall_silent(world);
            self.observer.at_silence(world, &mut witness);
            termination::check_end(world, &mut witness);
        }
    }

    /// Most steps ever taken are of one particle, chosen at random, with at most events to watch.
    /// This is their loop.
    #[inline(never)]
    fn advance_at_random(
        &mut self,
        limit: Limit,
        events: &[Trigger],
        mut log: Option<&mut Log>,
    ) -> Option<Trigger> {
        while !limit.stops(self) {
            let particle = self.scheduler.draw();
            if !self.world.claim_turn(particle) {
                continue;
            }
            self.step(&mut [particle], false, log.as_deref_mut());
            let raised = |kind| self.findings.raised(self.counters().steps, kind);
            let is_hit =
                |trigger: &&Trigger| matches!(**trigger, Trigger::Event(kind) if raised(kind));
            if raised(None)
                && let Some(hit) = events.iter().find(is_hit)
            {
                return Some(hit.clone());
            }
        }
        None
    }

    /// A step, and the first trigger that it sets off.
    fn watched_step(
        &mut self,
        members: &mut [ParticleId],
        is_traced: bool,
        triggers: &[Trigger],
        mut log: Option<&mut Log>,
    ) -> Option<Trigger> {
        let (units, (_, stage)) = (self.counters().activation_units, self.findings.stages());
        // A record would not tell of every change, since a field may depend on which ports are
        // occupied.
        let value = |trigger: &Trigger| match *trigger {
            Trigger::Field(particle, field) => Some((particle, field, self.field(particle, field))),
            _ => None,
        };
        let old_values: Vec<_> = triggers.iter().filter_map(value).collect();
        let watches_lines = triggers
            .iter()
            .any(|trigger| matches!(trigger, Trigger::Line(_)));
        let deciders = members
            .iter()
            .filter(|_| triggers.contains(&Trigger::Decision));
        let standing =
            |world: &Self, particle| (particle, world.role_word(particle), world.parent(particle));
        let old_standings: Vec<_> = deciders.map(|&particle| standing(self, particle)).collect();
        let has_conditions = triggers.iter().any(|trigger| trigger.condition().is_some());
        if has_conditions {
            self.with_watch(|watch, view| watch.catch_up(triggers, view));
        }
        self.step(members, is_traced || watches_lines, log.as_deref_mut());
        self.watch_for_stall(log);

        let changed = has_conditions.then(|| self.changed());
        let come_true =
            changed.and_then(|all| self.with_watch(|watch, view| watch.update(view, &all)));
        let world = &self.world;
        let is_hit = |trigger: &&Trigger| match **trigger {
            Trigger::Condition(_) => come_true.as_ref() == Some(*trigger),
            Trigger::Event(kind) => self.findings.raised(world.counters().steps, kind),
            Trigger::Decision => {
                old_standings
                    .iter()
                    .any(|old| *old != standing(self, old.0))
                    || world
                        .records()
                        .iter()
                        .flat_map(Record::others)
                        .next()
                        .is_some()
            }
            Trigger::Stage => self.findings.stages().1 > stage,
            Trigger::Unit => world.counters().activation_units > units,
            Trigger::Activated(particle) => world.actors().any(|actor| actor == particle),
            Trigger::Field(particle, field) => {
                !old_values.contains(&(particle, field, self.field(particle, field)))
            }
            Trigger::Message(kind) => world
                .sent()
                .any(|sent| world.rules().kind(&sent.received.message) == kind),
            Trigger::Line(line) => world
                .records()
                .iter()
                .any(|record| record.lines.contains(&line)),
        };
        triggers.iter().find(is_hit).cloned()
    }

    fn with_watch<T>(&mut self, work: impl FnOnce(&mut Watch, &dyn View) -> T) -> T {
        let mut watch = std::mem::take(&mut self.watch);
        let result = work(&mut watch, self);
        self.watch = watch;
        result
    }

    /// Whose fields, cells or queues the last step may have changed.
    fn changed(&self) -> Vec<ParticleId> {
        let (world, records) = (&self.world, self.world.records());
        let mut changed = Vec::from_iter(world.actors().chain(world.sent().map(|sent| sent.to)));
        changed.extend(records.iter().flat_map(Record::others));
        // A field may tell of which ports are occupied.
        let cells = records
            .iter()
            .flat_map(Record::moves)
            .flat_map(|change| change.places);
        let near = cells.flat_map(Place::cells).flat_map(Cell::neighbours);
        changed.extend(near.filter_map(|cell| self.occupant(cell)));
        changed.sort_unstable();
        changed.dedup();
        changed
    }
}

impl<W: Model, O: Observer<W>> Steppable for ObservedWorld<W, O> {
    fn advance(
        &mut self,
        limit: Limit,
        triggers: &[Trigger],
        mut log: Option<&mut Log>,
    ) -> Option<Trigger> {
        // The last step may be looked at, so it is traced. The others are spared the copying.
        let untraced = Limit {
            step: limit.step.saturating_sub(1),
            ..limit
        };
        let mut hit = None;
        if self.scheduler.is_uniform()
            && triggers
                .iter()
                .all(|trigger| matches!(trigger, Trigger::Event(_)))
        {
            hit = self.advance_at_random(untraced, triggers, log.as_deref_mut());
        }
        let mut members = std::mem::take(&mut self.members);
        while hit.is_none() && !limit.stops(self) {
            self.scheduler.pick(&self.world, &mut members);
            members.retain(|&particle| self.world.claim_turn(particle));
            if !members.is_empty() {
                let is_traced = self.counters().steps == untraced.step;
                hit = self.watched_step(&mut members, is_traced, triggers, log.as_deref_mut());
                self.scheduler.follow(&self.world);
                self.tell_of_force(log.as_deref_mut());
            }
        }
        members.clear();
        self.members = members;
        hit
    }

    fn activate(
        &mut self,
        particles: &[ParticleId],
        triggers: &[Trigger],
        log: Option<&mut Log>,
    ) -> Option<Trigger> {
        if self.is_over() {
            return None;
        }
        let mut members = particles.to_vec();
        members.sort_unstable();
        members.dedup();
        members.retain(|&particle| self.world.claim_turn(particle));
        let hit = self.watched_step(&mut members, true, triggers, log);
        self.scheduler.resume(&self.world);
        hit
    }

    fn order(&mut self, particle: ParticleId, movement: Option<Move>) {
        if let Some(state) = self.world.rules().ordered(movement) {
            self.world.set_state(particle, state);
            self.scheduler.resume(&self.world);
        }
    }

    fn hold(&mut self, particles: &[ParticleId], held: bool) {
        self.scheduler.hold(particles, held, &self.world);
        self.watch_for_stall(None);
        // A hold that has ended was fair after all.
        if self.scheduler.held_for_ever().is_empty() && !self.findings.is_broken_for_good {
            self.findings.outside_model = None;
        }
    }

    fn reschedule(&mut self, schedule: Schedule) {
        if let Some(dice) = self
            .world
            .dice()
            .filter(|_| schedule.seed != self.scheduler.schedule().seed)
        {
            *dice = Dice::new(schedule.seed);
        }
        self.scheduler.reschedule(schedule, &self.world);
    }

    fn break_model(&mut self, fault: Fault, mut log: Option<&mut Log>) {
        self.inject(fault, log.as_deref_mut());
        self.watch_for_stall(log);
        self.watch.step = None;
    }

    fn judge_faults(&mut self) -> Option<Trigger> {
        let everybody: Vec<_> = self.network().shape.particles().collect();
        self.with_watch(|watch, view| watch.update(view, &everybody))
    }

    fn log_start(&self, log: &mut Log) {
        if self.counters().steps == 0 && (self.is_silent() || !self.findings.failures.is_empty()) {
            Self {
                findings: Findings::new(&self.world),
                ..self.clone()
            }
            .check_whole(Some(log));
        }
    }

    fn dice(&mut self) -> Option<&mut Dice> {
        self.world.dice()
    }

    fn duplicate(&self) -> Box<dyn Steppable> {
        Box::new(self.clone())
    }
}

/// Tampering, to show that the checks can fail.
#[cfg(test)]
impl<W: Model<Act = [ParticleId]>, O: Observer<W>> ObservedWorld<W, O> {
    /// A synchronous step, after which `tamper` gets the world before the observer does.
    pub(crate) fn step_tampered(&mut self, tamper: impl FnOnce(&mut W)) {
        let all: Vec<_> = self.network().shape.particles().collect();
        let mut members: Vec<_> = all
            .iter()
            .copied()
            .filter(|&one| self.world.is_enabled(one))
            .collect();
        self.world
            .step(&mut members, false, &mut Vec::new(), |_, _| ());
        tamper(&mut self.world);
        let mut witness = Witness::new(&self.description, &self.world, &mut self.findings, None);
        self.world.show(&all, &mut self.observer, &mut witness);
        check::universal(&self.world, &mut witness);
        self.check_whole(None);
    }

    pub(crate) fn has_uniform_scheduler(&self) -> bool {
        self.scheduler.is_uniform()
    }
}
