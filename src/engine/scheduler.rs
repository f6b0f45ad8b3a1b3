//! Choosing whom to activate. Only enabled particles are ever looked at.

use std::collections::{BTreeSet, VecDeque};

use super::{Schedule, SchedulerKind, World};
use crate::{
    grid::{ParticleId, Shape},
    random::Random,
};

/// An activation that the scheduler would not have chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Forced {
    pub(crate) step: u64,
    pub(crate) particle: ParticleId,
    /// It has waited for as long as the bound allows. Otherwise nobody else can act.
    pub(crate) is_due: bool,
}

#[derive(Clone)]
pub(crate) struct Scheduler {
    schedule: Schedule,
    bound: u64,
    random: Random,
    /// Who is kept waiting for as long as the bound allows.
    held: Vec<bool>,
    held_by_hand: Vec<ParticleId>,
    /// Those of them for whom there is no bound. That is outside the model.
    held_for_ever: BTreeSet<ParticleId>,
    /// Nobody is held, and whoever wakes just joins the pool.
    is_plain: bool,
    /// Otherwise they wait here until the end of the step.
    woken: Vec<ParticleId>,
    /// The other enabled particles; for `newest-first`, a stack of receivers. Under an adversary
    /// a deadline may get to a particle first, so entries that are out of date are skipped.
    pool: Vec<ParticleId>,
    /// For `round-robin` in place of the pool: one bit for each particle, and where to go on.
    rota: Vec<u64>,
    next_in_rota: usize,
    /// Who could wait for ever, and since when, oldest first. Entries out of date are skipped.
    deadlines: VecDeque<(ParticleId, u64)>,
    /// The first of the latest step that had any.
    forced: Option<Forced>,
}

impl Scheduler {
    pub(crate) fn new(schedule: Schedule, world: &impl World) -> Self {
        let shape = &world.network().shape;
        let mut random = Random::new(schedule.seed);
        let mut scheduler = Self {
            bound: schedule.bound(shape.len()),
            held: starved(&schedule, shape, &mut random),
            schedule,
            random,
            held_by_hand: Vec::new(),
            held_for_ever: BTreeSet::new(),
            is_plain: false,
            woken: Vec::new(),
            pool: Vec::new(),
            rota: vec![0; shape.len().div_ceil(64)],
            next_in_rota: 0,
            deadlines: VecDeque::new(),
            forced: None,
        };
        scheduler.resume(world);
        scheduler
    }

    pub(crate) fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    pub(crate) fn is_held(&self, particle: ParticleId) -> bool {
        self.held[particle.index()]
    }

    /// Holds particles back by hand, or lets them go.
    pub(crate) fn hold(&mut self, particles: &[ParticleId], held: bool, world: &impl World) {
        self.held_by_hand
            .retain(|particle| !particles.contains(particle));
        if held {
            self.held_by_hand.extend(particles);
        }
        for particle in particles {
            self.held[particle.index()] = held;
            self.held_for_ever.remove(particle);
        }
        self.resume(world);
    }

    pub(crate) fn hold_for_ever(&mut self, particles: &[ParticleId], world: &impl World) {
        self.hold(particles, true, world);
        self.held_for_ever.extend(particles);
        self.resume(world);
    }

    pub(crate) fn held_for_ever(&self) -> &BTreeSet<ParticleId> {
        &self.held_for_ever
    }

    /// Becomes another scheduler, which keeps the holds that were made by hand.
    pub(crate) fn reschedule(&mut self, schedule: Schedule, world: &impl World) {
        let old = std::mem::replace(self, Self::new(schedule, world));
        self.forced = old.forced;
        if !old.held_by_hand.is_empty() {
            self.hold(&old.held_by_hand, true, world);
            self.hold_for_ever(&Vec::from_iter(old.held_for_ever), world);
        }
    }

    /// Starts afresh from who is enabled, after something other than [`Scheduler::pick`] has acted.
    pub(crate) fn resume(&mut self, world: &impl World) {
        let kind = self.schedule.scheduler;
        self.is_plain = !kind.is_adversarial()
            && kind != SchedulerKind::RoundRobin
            && !self.held.contains(&true);
        self.woken.clear();
        self.pool.clear();
        self.rota.fill(0);
        self.deadlines.clear();
        let particles = world.network().shape.particles();
        let mut enabled: Vec<_> = particles
            .filter_map(|id| Some((id, world.waiting_since(id)?)))
            .collect();
        if self.schedule.scheduler == SchedulerKind::NewestFirst {
            // The seed breaks ties, such as the one among all particles at the start.
            self.random.shuffle(&mut enabled);
        }
        enabled.sort_by_key(|&(_, since)| since);
        for (particle, since) in enabled {
            self.admit(particle, since);
        }
    }

    #[inline(always)]
    fn admit(&mut self, particle: ParticleId, since: u64) {
        let held = self.is_held(particle);
        if held && self.held_for_ever.contains(&particle) {
            return;
        } else if held || self.schedule.scheduler.is_adversarial() {
            self.deadlines.push_back((particle, since));
        }
        match self.schedule.scheduler {
            _ if held => {}
            SchedulerKind::RoundRobin => {
                self.rota[particle.index() / 64] |= 1 << (particle.index() % 64)
            }
            _ => self.pool.push(particle),
        }
    }

    /// Where a step is to put those that it enables.
    #[inline(always)]
    pub(crate) fn inlet(&mut self) -> &mut Vec<ParticleId> {
        if self.is_plain {
            &mut self.pool
        } else {
            &mut self.woken
        }
    }

    /// Takes note of the step that it picked.
    #[inline(always)]
    pub(crate) fn follow(&mut self, world: &impl World) {
        if !self.is_plain {
            self.follow_with_care(world);
        }
    }

    fn follow_with_care(&mut self, world: &impl World) {
        for place in 0..self.woken.len() {
            self.admit(self.woken[place], world.counters().steps);
        }
        self.woken.clear();
        if self.schedule.scheduler == SchedulerKind::NewestFirst {
            // Every message puts its receiver on top of the stack, not only one that wakes it.
            self.pool.extend(
                world
                    .sent()
                    .map(|sent| sent.to)
                    .filter(|to| !self.held[to.index()]),
            );
        }
        if self.pool.len().max(self.deadlines.len()) > 8 * self.held.len() + 1024 {
            self.drop_stale_entries(world);
        }
    }

    /// Keeps memory proportional to the scene.
    #[cold]
    fn drop_stale_entries(&mut self, world: &impl World) {
        self.deadlines
            .retain(|&(particle, since)| world.waiting_since(particle) == Some(since));
        let mut seen = vec![false; self.held.len()];
        self.pool.reverse();
        self.pool.retain(|&id| {
            world.waiting_since(id).is_some() && !std::mem::replace(&mut seen[id.index()], true)
        });
        self.pool.reverse();
    }

    /// Chooses the next step: at least one particle, unless the system is silent or has stalled.
    #[inline]
    pub(crate) fn pick(&mut self, world: &impl World, chosen: &mut Vec<ParticleId>) {
        chosen.clear();
        match self.schedule.scheduler {
            SchedulerKind::Random | SchedulerKind::Starve => self.pick_one(world, chosen),
            SchedulerKind::Synchronous => chosen.append(&mut self.pool),
            SchedulerKind::RoundRobin => chosen.extend(self.next_of_rota()),
            SchedulerKind::RandomSubset => {
                chosen.extend(self.pool.extract_if(.., |_| self.random.coin()));
                if chosen.is_empty() {
                    self.pick_one(world, chosen);
                }
            }
            SchedulerKind::NewestFirst => {
                let mut newest = std::iter::from_fn(|| self.pool.pop());
                chosen.extend(newest.find(|&particle| world.waiting_since(particle).is_some()));
            }
        }
        // Whoever has reached the bound joins the step. A step cannot be empty, so a held
        // particle also goes when nobody else can.
        while let Some(&(particle, since)) = self.deadlines.front() {
            if world.waiting_since(particle) == Some(since) && chosen.first() != Some(&particle) {
                if !chosen.is_empty() && world.counters().steps - since < self.bound {
                    break;
                }
                self.note_forced(particle, !chosen.is_empty(), world);
                chosen.push(particle);
            }
            self.deadlines.pop_front();
        }
    }

    #[cold]
    fn note_forced(&mut self, particle: ParticleId, is_due: bool, world: &impl World) {
        let step = world.counters().steps + 1;
        if world.is_enabled(particle) && self.forced_in(step).is_none() {
            self.forced = Some(Forced {
                step,
                particle,
                is_due,
            });
        }
    }

    pub(crate) fn forced_in(&self, step: u64) -> Option<Forced> {
        self.forced.filter(|forced| forced.step == step)
    }

    #[inline]
    fn pick_one(&mut self, world: &impl World, chosen: &mut Vec<ParticleId>) {
        while !self.pool.is_empty() {
            let particle = self.draw();
            if world.waiting_since(particle).is_some() {
                return chosen.push(particle);
            }
        }
    }

    /// Whether each step is one [`Scheduler::draw`], with nothing to follow. The pool then holds
    /// just those that are enabled.
    pub(crate) fn is_uniform(&self) -> bool {
        self.is_plain && self.schedule.scheduler == SchedulerKind::Random
    }

    /// Takes one from the pool, which must not be empty.
    #[inline(always)]
    pub(crate) fn draw(&mut self) -> ParticleId {
        self.pool.swap_remove(self.random.below(self.pool.len()))
    }

    fn next_of_rota(&mut self) -> Option<ParticleId> {
        let (start, words) = (self.next_in_rota, self.rota.len());
        let index = (0..=words).find_map(|ahead| {
            let word = (start / 64 + ahead) % words;
            let bits = self.rota[word]
                & if ahead == 0 {
                    u64::MAX << (start % 64)
                } else {
                    u64::MAX
                };
            (bits != 0).then(|| word * 64 + bits.trailing_zeros() as usize)
        })?;
        self.rota[index / 64] &= !(1 << (index % 64));
        self.next_in_rota = index + 1;
        Some(ParticleId::new(index))
    }

    /// The memory that a copy takes.
    pub(crate) fn bytes(&self) -> usize {
        self.held.len()
            + size_of_val(&self.pool[..])
            + size_of_val(&self.rota[..])
            + 16 * self.deadlines.len()
    }
}

fn starved(schedule: &Schedule, shape: &Shape, random: &mut Random) -> Vec<bool> {
    let mut held = vec![false; shape.len()];
    if schedule.scheduler != SchedulerKind::Starve {
        return held;
    }
    let mut victims: Vec<_> = shape.particles().collect();
    if schedule.starve.is_empty() {
        let centre = shape.cell(victims[random.below(shape.len())]);
        victims.sort_by_key(|&particle| shape.cell(particle).distance_to(centre));
        victims.truncate(shape.len().div_ceil(4));
    } else {
        victims.retain(|&particle| {
            schedule
                .starve
                .iter()
                .any(|region| region.contains(shape.cell(particle)))
        });
    }
    for victim in victims.iter() {
        held[victim.index()] = true;
    }
    held
}
