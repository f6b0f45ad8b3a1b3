//! A moving world, its scheduler and its watcher, driven together.

mod common;
pub(super) mod compression;
pub(super) mod formation;
pub(super) mod open_cells;
pub(super) mod randomised;
pub(super) mod sequential_erosion;
#[cfg(test)]
mod tests;
mod view;
pub(super) mod watcher;

use std::sync::Arc;

pub(super) use common::{CONNECTED, LEGAL};
use watcher::{Watcher, leaders};

use super::{
    Description, Limit, Log, Property, Setup, Steppable, Trigger, property,
    view::View,
    witness::{Findings, Witness},
};
use crate::{
    engine::{
        Network, Schedule, Scheduler,
        moving::{MovingWorld, Tickets},
    },
    grid::{ParticleId, Place},
    protocol::{FieldId, MovingProtocol},
    random::Dice,
};

#[derive(Clone)]
pub(super) struct WatchedWorld<P: MovingProtocol, W> {
    description: Arc<Description>,
    world: MovingWorld<P>,
    tickets: Tickets,
    scheduler: Scheduler,
    /// The members of a step act one after another.
    is_sequential: bool,
    watcher: W,
    properties: Arc<[Property<P::State>]>,
    findings: Findings,
    /// How many procedures of the outline some particle has come to.
    begun: usize,
}

impl<P: MovingProtocol, W: Watcher<P>> WatchedWorld<P, W> {
    pub(super) fn new(
        protocol: P,
        network: Arc<Network>,
        setup: &Setup,
        properties: Arc<[Property<P::State>]>,
    ) -> Self {
        let world = MovingWorld::new(protocol, network, setup.schedule.seed);
        let tickets = Tickets::new(&world);
        let mut watched = Self {
            description: Arc::clone(&setup.algorithm.description),
            scheduler: Scheduler::new(setup.schedule.clone(), &tickets),
            watcher: W::new(&world),
            findings: Findings::new(world.network().shape.len()),
            world,
            tickets,
            is_sequential: setup.algorithm.is_sequential(),
            properties,
            begun: 0,
        };
        // It may have nothing to do from the start.
        watched.judge(None);
        watched
    }

    /// A step, and the first trigger that it sets off.
    fn step(
        &mut self,
        mut members: Vec<ParticleId>,
        is_traced: bool,
        triggers: &[Trigger],
        mut log: Option<&mut Log>,
    ) -> Option<Trigger> {
        let before = (self.world.counters().activation_units, self.findings.stages().1);
        let values: Vec<_> =
            triggers.iter().filter_map(|&trigger| Some((trigger, self.watched_value(trigger)?))).collect();
        self.world.begin_step(is_traced || triggers.iter().any(|trigger| matches!(trigger, Trigger::Line(_))));
        // With messages alone, the order within a step makes no difference.
        if self.is_sequential || P::POWERS.memory || P::POWERS.movement {
            self.world.dice.shuffle(&mut members);
        }
        for group in members.chunks(if self.is_sequential { 1 } else { usize::MAX }) {
            self.activate_together(group, log.as_deref_mut());
        }
        self.world.end_step();
        self.tickets.issue(&self.world, self.scheduler.inlet());
        self.judge(log);
        triggers.iter().copied().find(|&trigger| self.has_set_off(trigger, before, &values))
    }

    /// The value of the field that a trigger watches, if it watches one. The deeds would not tell of every change,
    /// since a field may depend on which ports are occupied.
    fn watched_value(&self, trigger: Trigger) -> Option<Option<String>> {
        let Trigger::Field(particle, field) = trigger else { return None };
        Some(self.field(particle, field))
    }

    fn activate_together(&mut self, group: &[ParticleId], log: Option<&mut Log>) {
        let first = self.world.deeds().len();
        self.world.activate(group);
        let world = &self.world;
        let mut witness = Witness {
            description: &self.description,
            network: world.network(),
            counters: world.counters(),
            findings: &mut self.findings,
            log,
        };
        for deed in &world.deeds()[first..] {
            common::check(world, deed, group.len() == 1, &mut witness);
            common::follow(deed, &mut self.begun, W::DETAILS, &mut witness);
            common::tell_of_moves(deed, &mut witness);
            self.watcher.after(world, deed, &mut witness);
        }
        if self.watcher.has_strays() {
            self.world.fix_reach();
        }
    }

    /// The checks that look at the whole world.
    fn judge(&mut self, log: Option<&mut Log>) {
        let world = &self.world;
        let mut witness = Witness {
            description: &self.description,
            network: world.network(),
            counters: world.counters(),
            findings: &mut self.findings,
            log,
        };
        if !self.properties.is_empty() {
            let each = |particle| (world.head(particle), *world.state(particle));
            property::check(&self.properties, world.is_silent(), each, &mut witness);
        }
        if world.is_silent() {
            witness.fall_silent(&leaders(world).collect::<Vec<_>>(), |leader| world.head(leader));
            self.watcher.at_silence(world, &mut witness);
        }
    }

    /// `before` has the activation units and the furthest stage as they were before the step, and `values` the
    /// fields that are watched.
    fn has_set_off(&self, trigger: Trigger, before: (u64, usize), values: &[(Trigger, Option<String>)]) -> bool {
        let mut deeds = self.world.deeds().iter();
        match trigger {
            Trigger::Event(kind) => self.findings.raised(self.world.counters().steps, kind),
            Trigger::Stage => self.findings.stages().1 > before.1,
            Trigger::Unit => self.world.counters().activation_units > before.0,
            Trigger::Activated(particle) => deeds.any(|deed| deed.particle == particle),
            Trigger::Field(particle, field) => {
                values.iter().any(|(watched, old)| *watched == trigger && *old != self.field(particle, field))
            }
            Trigger::Message(kind) => {
                deeds.flat_map(|deed| &deed.sent).any(|(_, sent)| P::kind(&sent.message) == kind.0)
            }
            Trigger::Line(line) => deeds.any(|deed| deed.lines.contains(&line)),
        }
    }

    /// After a protocol's own fields comes one for the particle's cells.
    fn show(
        &self,
        particle: ParticleId,
        field: FieldId,
        state: &P::State,
        Place { head, tail }: Place,
    ) -> Option<String> {
        match (P::FIELDS.get(field.0), tail) {
            (Some(own), _) => (own.show)(state, self.world.occupied(particle)),
            (None, None) => Some(head.to_string()),
            (None, Some(tail)) => Some(format!("head {head}\ntail {tail}")),
        }
    }
}

impl<P: MovingProtocol, W: Watcher<P>> Steppable for WatchedWorld<P, W> {
    fn advance(&mut self, limit: Limit, triggers: &[Trigger], mut log: Option<&mut Log>) -> Option<Trigger> {
        while !limit.stops(self) {
            let members = self.tickets.pick(&mut self.scheduler, &self.world);
            let hit = self.step(members, self.world.counters().steps + 1 == limit.step, triggers, log.as_deref_mut());
            self.scheduler.follow(&self.tickets);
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
        let mut members = particles.to_vec();
        members.sort_unstable();
        self.tickets.redeem(&mut members, &self.world);
        let hit = self.step(members, true, triggers, log);
        self.scheduler.resume(&self.tickets);
        hit
    }

    fn hold(&mut self, particles: &[ParticleId], held: bool) {
        self.scheduler.hold(particles, held, &self.tickets);
    }

    fn reschedule(&mut self, schedule: Schedule) {
        if schedule.seed != self.scheduler.schedule().seed {
            self.world.dice = Dice::new(schedule.seed);
        }
        self.scheduler.reschedule(schedule, &self.tickets);
    }

    fn log_start(&self, log: &mut Log) {
        if self.world.counters().steps == 0 && (self.world.is_silent() || !self.findings.failures.is_empty()) {
            Self { findings: Findings::new(self.world.network().shape.len()), ..self.clone() }.judge(Some(log));
        }
    }

    fn dice(&mut self) -> Option<&mut Dice> {
        Some(&mut self.world.dice)
    }

    fn duplicate(&self) -> Box<dyn Steppable> {
        Box::new(self.clone())
    }
}
