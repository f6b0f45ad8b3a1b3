//! The world of a [`MovingProtocol`]: states, cells and queues, and who is enabled.

mod action;
mod outlook;
#[cfg(test)]
mod tests;
mod tickets;

use std::sync::Arc;

pub(crate) use action::{Deed, News, Outcome};
use outlook::Outlook;
pub(crate) use tickets::Tickets;

use super::{Counters, Digest, Network};
use crate::{
    Seed,
    grid::{Cell, CellMap, ParticleId, PortSet, Positions},
    protocol::{MovingProtocol, Received, Sight},
    random::Dice,
};

/// For each particle. It has at most ten in sight, so forgetting the rest is seldom needed.
const REMEMBERED_CELLS: usize = 12;

/// A message in a queue. The receiver sees neither who sent it nor when.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Letter<M> {
    pub(crate) received: Received<M>,
    pub(crate) from: ParticleId,
    pub(crate) sent: u64,
}

#[derive(Clone)]
struct Slot<P: MovingProtocol> {
    state: P::State,
    inbox: Vec<Letter<P::Message>>,
    /// The number of steps that had been taken when it became enabled.
    enabled_since: Option<u64>,
    /// The steps in which it last acted, and in which its state or cells last changed; 0 for never.
    acted: u64,
    changed: u64,
}

#[derive(Clone)]
pub(crate) struct MovingWorld<P: MovingProtocol> {
    protocol: P,
    network: Arc<Network>,
    positions: Positions,
    slots: Vec<Slot<P>>,
    pub(crate) dice: Dice,
    counters: Counters,
    enabled: usize,
    waiting: usize,
    unit_start: u64,
    /// Particles that were enabled when the activation unit began, and have neither acted nor been disabled.
    unit_owed: usize,
    /// Who last changed what a cell shows, and when. Only questions about causes read it.
    last_change: CellMap<(ParticleId, u64)>,
    /// The activations of the last step, in order.
    deeds: Vec<Deed<P>>,
    /// Whether they keep their lines and their causes.
    is_traced: bool,
    /// Whom the last step enabled, at least for a moment.
    woken: Vec<ParticleId>,
    /// Empty between activations. It is kept to spare each of them its allocations.
    stirred: Vec<ParticleId>,
}

impl<P: MovingProtocol> MovingWorld<P> {
    pub(crate) fn new(protocol: P, network: Arc<Network>, seed: Seed) -> Self {
        let slot = Slot { state: P::State::default(), inbox: Vec::new(), enabled_since: None, acted: 0, changed: 0 };
        let mut world = Self {
            protocol,
            positions: Positions::new(&network.shape),
            slots: vec![slot; network.shape.len()],
            network,
            dice: Dice::new(seed),
            counters: Counters::default(),
            enabled: 0,
            waiting: 0,
            unit_start: 0,
            unit_owed: 0,
            last_change: CellMap::default(),
            deeds: Vec::new(),
            is_traced: true,
            woken: Vec::new(),
            stirred: Vec::new(),
        };
        for particle in world.network.shape.particles() {
            world.review(particle);
        }
        world.unit_owed = world.enabled;
        world
    }

    pub(crate) fn begin_step(&mut self, is_traced: bool) {
        self.counters.steps += 1;
        self.is_traced = is_traced;
        self.deeds.clear();
        self.woken.clear();
    }

    pub(crate) fn end_step(&mut self) {
        self.dice.unload();
        if self.last_change.len() > REMEMBERED_CELLS * self.slots.len() {
            self.forget_cells_out_of_sight();
        }
        if self.unit_owed == 0 {
            self.counters.activation_units += 1;
            self.unit_start = self.counters.steps;
            self.unit_owed = self.enabled;
        }
    }

    /// Or particles that wander would leave a trail without end.
    #[cold]
    fn forget_cells_out_of_sight(&mut self) {
        let is_held = |cell| self.positions.at(cell).is_some();
        let is_in_sight = |cell: Cell| is_held(cell) || cell.neighbours().into_iter().any(is_held);
        self.last_change = self.last_change.drain().filter(|&(cell, _)| is_in_sight(cell)).collect();
    }

    fn outlook(&self, particle: ParticleId) -> Outlook<'_, P> {
        Outlook::new(&self.network, &self.positions, &self.slots, particle)
    }

    /// Asks a particle's guard again.
    fn review(&mut self, particle: ParticleId) {
        if self.protocol.guard(self.state(particle), &Sight(&self.outlook(particle))).is_none() {
            self.disable(particle);
        } else if !self.is_enabled(particle) {
            self.slots[particle.index()].enabled_since = Some(self.counters.steps);
            self.enabled += 1;
            self.woken.push(particle);
        }
    }

    fn disable(&mut self, particle: ParticleId) {
        if let Some(since) = self.slots[particle.index()].enabled_since.take() {
            self.enabled -= 1;
            self.unit_owed -= usize::from(since <= self.unit_start);
        }
    }

    pub(crate) fn protocol(&self) -> &P {
        &self.protocol
    }

    pub(crate) fn network(&self) -> &Network {
        &self.network
    }

    pub(crate) fn positions(&self) -> &Positions {
        &self.positions
    }

    /// See [`Positions::fix_reach`].
    pub(crate) fn fix_reach(&mut self) {
        self.positions.fix_reach();
    }

    pub(crate) fn counters(&self) -> &Counters {
        &self.counters
    }

    pub(crate) fn state(&self, particle: ParticleId) -> &P::State {
        &self.slots[particle.index()].state
    }

    pub(crate) fn head(&self, particle: ParticleId) -> Cell {
        self.positions.of(particle).head
    }

    pub(crate) fn occupied(&self, particle: ParticleId) -> PortSet {
        Sight::<P>(&self.outlook(particle)).occupied()
    }

    pub(crate) fn inbox(&self, particle: ParticleId) -> &[Letter<P::Message>] {
        &self.slots[particle.index()].inbox
    }

    pub(crate) fn is_enabled(&self, particle: ParticleId) -> bool {
        self.slots[particle.index()].enabled_since.is_some()
    }

    pub(crate) fn is_silent(&self) -> bool {
        self.enabled == 0
    }

    pub(crate) fn waiting(&self) -> usize {
        self.waiting
    }

    pub(crate) fn deeds(&self) -> &[Deed<P>] {
        &self.deeds
    }

    pub(crate) fn is_traced(&self) -> bool {
        self.is_traced
    }

    /// Of every state and queue, and of the cells as they lie from `origin`.
    pub(crate) fn digest(&self, origin: Cell, salt: u8) -> Digest {
        let each = self.slots.iter().zip(self.positions.all()).map(|(slot, place)| {
            let cells = [place.head, place.rear()].map(|cell| <(i32, i32)>::from(cell.shifted(origin, Cell::ORIGIN)));
            let mail: Vec<_> = slot.inbox.iter().map(|letter| letter.received).collect();
            (slot.state, cells, mail)
        });
        Digest::of(&(salt, each.collect::<Vec<_>>()))
    }

    /// The memory that a copy takes.
    pub(crate) fn bytes(&self) -> usize {
        let changes = self.last_change.capacity() * (1 + size_of::<(Cell, (ParticleId, u64))>());
        let mail = self.waiting * size_of::<Letter<P::Message>>();
        size_of_val(&self.slots[..]) + self.positions.bytes() + changes + mail + 2 * size_of_val(&self.deeds[..])
    }
}

/// Tampering, to show that the checks can fail.
#[cfg(test)]
impl<P: MovingProtocol> MovingWorld<P> {
    pub(crate) fn state_mut(&mut self, particle: ParticleId) -> &mut P::State {
        &mut self.slots[particle.index()].state
    }
}
