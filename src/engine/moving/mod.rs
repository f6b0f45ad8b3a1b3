//! The world of particles that may also share memory, move and toss coins.
//!
//! Here a particle can be disabled before its turn, which a scheduler does not expect. So a
//! particle draws a *ticket* when it is enabled, and keeps it until it is picked. The scheduler
//! sees only tickets, and one whose holder has nothing to do any more is thrown away.

mod action;
mod outlook;
#[cfg(test)]
mod tests;

use std::{borrow::Cow, sync::Arc};

use outlook::Outlook;

use super::{Digest, Letter, Network, Outcome, Record, Sent, Tally, World};
use crate::{
    Seed,
    grid::{Cell, CellMap, ParticleId, Port, PortSet, Positions},
    protocol::{Move, MovingRules, moving::Surroundings},
    random::{Dice, Random},
};

/// For each particle. It has at most ten in sight, so forgetting the rest is seldom needed.
const REMEMBERED_CELLS: usize = 12;

#[derive(Clone)]
struct Slot<R: MovingRules> {
    state: R::State,
    inbox: Vec<Letter<R::Message>>,
    /// The number of steps that had been taken when it became enabled.
    enabled_since: Option<u64>,
    /// The same for when it drew the ticket that it holds.
    ticket: Option<u64>,
    /// The steps in which it last acted, and in which its state or cells last changed; 0 for never.
    acted: u64,
    changed: u64,
    has_crashed: bool,
}

#[derive(Clone)]
pub(crate) struct MovingWorld<R: MovingRules> {
    rules: R,
    /// The members of a step act one after another.
    is_sequential: bool,
    network: Arc<Network>,
    positions: Positions,
    slots: Vec<Slot<R>>,
    dice: Dice,
    tally: Tally,
    impossible: Option<(ParticleId, Cow<'static, str>)>,
    /// Who last changed what a cell shows, and when. Only questions about causes read it.
    last_change: CellMap<(ParticleId, u64)>,
    /// The activations of the last step, in order.
    records: Vec<Record<R>>,
    /// Whether they keep their lines and their causes.
    is_traced: bool,
    /// Whom the last step enabled, at least for a moment.
    woken: Vec<ParticleId>,
    /// Empty between activations. It is kept to spare each of them its allocations.
    affected: Vec<ParticleId>,
}

impl<R: MovingRules> MovingWorld<R> {
    pub(crate) fn new(rules: R, network: Arc<Network>, seed: Seed, is_sequential: bool) -> Self {
        let mut random = Random::for_first_states(seed);
        let slot = |particle| Slot {
            state: rules.first_state(network.start(particle, &mut random)),
            inbox: Vec::new(),
            enabled_since: None,
            ticket: None,
            acted: 0,
            changed: 0,
            has_crashed: false,
        };
        let slots = network.shape.particles().map(slot).collect();
        let mut world = Self {
            rules,
            is_sequential,
            positions: Positions::new(&network.shape),
            slots,
            network,
            dice: Dice::new(seed),
            tally: Tally::default(),
            impossible: None,
            last_change: CellMap::default(),
            records: Vec::new(),
            is_traced: true,
            woken: Vec::new(),
            affected: Vec::new(),
        };
        for particle in world.network.shape.particles() {
            world.review(particle);
        }
        world.issue_tickets(&mut Vec::new());
        world.tally.begin_unit();
        world
    }

    /// Gives one to each that has been left enabled and without one, and adds them to `holders`.
    fn issue_tickets(&mut self, holders: &mut Vec<ParticleId>) {
        for particle in self.woken.drain(..) {
            let slot = &mut self.slots[particle.index()];
            if slot.enabled_since.is_some() && slot.ticket.is_none() {
                slot.ticket = Some(self.tally.counters.steps);
                holders.push(particle);
            }
        }
    }

    /// Or particles that wander would leave a trail without end.
    #[cold]
    fn forget_cells_out_of_sight(&mut self) {
        let is_held = |cell| self.positions.at(cell).is_some();
        let is_in_sight = |cell: Cell| is_held(cell) || cell.neighbours().into_iter().any(is_held);
        self.last_change = self
            .last_change
            .drain()
            .filter(|&(cell, _)| is_in_sight(cell))
            .collect();
    }

    fn outlook(&self, particle: ParticleId) -> Outlook<'_, R> {
        Outlook::new(&self.network, &self.positions, &self.slots, particle)
    }

    /// Asks a particle's guard again.
    fn review(&mut self, particle: ParticleId) {
        let guard = || {
            self.rules
                .guard(self.state(particle), &self.outlook(particle))
        };
        if self.has_crashed(particle) || guard().is_none() {
            self.disable(particle);
        } else if !self.is_enabled(particle) {
            self.slots[particle.index()].enabled_since = Some(self.counters().steps);
            self.tally.enable();
            self.woken.push(particle);
        }
    }

    /// The same for all that can see a change from outside.
    fn review_round(&mut self, particle: ParticleId) {
        let cells = self
            .positions
            .of(particle)
            .cells()
            .flat_map(Cell::neighbours);
        let near: Vec<_> = cells.filter_map(|cell| self.positions.at(cell)).collect();
        for one in near.into_iter().chain([particle]) {
            self.review(one);
        }
        self.issue_tickets(&mut Vec::new());
    }

    fn disable(&mut self, particle: ParticleId) {
        if let Some(since) = self.slots[particle.index()].enabled_since.take() {
            self.tally.disable(since);
        }
    }

    /// Where the particles are, also under a protocol that never moves them.
    pub(crate) fn cells(&self) -> &Positions {
        &self.positions
    }

    /// Of every state and queue, and of the cells as they lie from `origin`.
    fn salted_digest(&self, origin: Cell, salt: u8) -> Digest {
        let each = self
            .slots
            .iter()
            .zip(self.positions.all())
            .map(|(slot, place)| {
                let cells = [place.head, place.rear()]
                    .map(|cell| <(i32, i32)>::from(cell.shifted(origin, Cell::ORIGIN)));
                let mail: Vec<_> = slot.inbox.iter().map(|letter| &letter.received).collect();
                (&slot.state, cells, mail)
            });
        Digest::of(&(salt, each.collect::<Vec<_>>()))
    }
}

impl<R: MovingRules> World for MovingWorld<R> {
    type Rules = R;
    /// If several particles acted at once, the world already shows what all of them did.
    type Act = Record<R>;

    fn claim_turn(&mut self, particle: ParticleId) -> bool {
        self.slots[particle.index()].ticket.take().is_some() && self.is_enabled(particle)
    }

    fn step(
        &mut self,
        members: &mut [ParticleId],
        is_traced: bool,
        woken: &mut Vec<ParticleId>,
        mut observe: impl FnMut(&Self, &Record<R>),
    ) {
        self.tally.counters.steps += 1;
        self.is_traced = is_traced;
        self.records.clear();
        // With messages alone, the order within a step makes no difference.
        if self.is_sequential || self.rules.powers().memory || self.rules.powers().movement {
            self.dice.shuffle(members);
        }
        for group in members.chunks(if self.is_sequential { 1 } else { usize::MAX }) {
            let first = self.records.len();
            self.activate(group);
            for record in &self.records[first..] {
                observe(self, record);
            }
        }
        self.dice.unload();
        if self.last_change.len() > REMEMBERED_CELLS * self.slots.len() {
            self.forget_cells_out_of_sight();
        }
        self.tally.end_step();
        self.issue_tickets(woken);
    }

    fn lose(&mut self, particle: ParticleId, port: Port) -> Option<Letter<R::Message>> {
        let inbox = &mut self.slots[particle.index()].inbox;
        let place = inbox
            .iter()
            .position(|letter| letter.received.port == port)?;
        let letter = inbox.remove(place);
        self.tally.waiting -= 1;
        self.review_round(particle);
        Some(letter)
    }

    fn crash(&mut self, particle: ParticleId) {
        self.slots[particle.index()].has_crashed = true;
        self.disable(particle);
    }

    fn set_state(&mut self, particle: ParticleId, state: R::State) {
        self.slots[particle.index()].state = state;
        self.review_round(particle);
    }

    fn has_crashed(&self, particle: ParticleId) -> bool {
        self.slots[particle.index()].has_crashed
    }

    fn rules(&self) -> &R {
        &self.rules
    }

    fn network(&self) -> &Network {
        &self.network
    }

    fn tally(&self) -> &Tally {
        &self.tally
    }

    fn state(&self, particle: ParticleId) -> &R::State {
        &self.slots[particle.index()].state
    }

    fn occupied(&self, particle: ParticleId) -> PortSet {
        self.outlook(particle).occupied()
    }

    fn letters(&self, particle: ParticleId) -> Vec<Letter<R::Message>> {
        self.slots[particle.index()].inbox.clone()
    }

    fn is_enabled(&self, particle: ParticleId) -> bool {
        self.slots[particle.index()].enabled_since.is_some()
    }

    fn waiting_since(&self, particle: ParticleId) -> Option<u64> {
        self.slots[particle.index()].ticket
    }

    fn enabled_since(&self, particle: ParticleId) -> Option<u64> {
        self.slots[particle.index()].enabled_since
    }

    fn impossible(&self) -> Option<(ParticleId, &str)> {
        self.impossible
            .as_ref()
            .map(|(particle, what)| (*particle, &**what))
    }

    fn actors(&self) -> impl Iterator<Item = ParticleId> {
        self.records.iter().map(|record| record.particle)
    }

    fn sent(&self) -> impl Iterator<Item = Sent<R::Message>> {
        self.records.iter().flat_map(|record| &record.sent).cloned()
    }

    fn is_traced(&self) -> bool {
        self.is_traced
    }

    /// Every step has them, traced or not.
    fn records(&self) -> &[Record<R>] {
        &self.records
    }

    fn prominence(&self, record: &Record<R>) -> impl Ord {
        (
            record.moves().count(),
            !record.changes.is_empty(),
            record.outcome == Outcome::Done,
        )
    }

    fn digest(&self) -> Digest {
        self.salted_digest(Cell::ORIGIN, 0)
    }

    fn configuration(&self, memory: Option<Digest>) -> [Digest; 2] {
        // With nothing fixed to bump into, a system that has only drifted is the same.
        let origin = if self.network.obstacles.is_empty() {
            self.positions.all()[0].head
        } else {
            Cell::ORIGIN
        };
        [
            self.salted_digest(origin, 1),
            Digest::of(&(memory, self.salted_digest(origin, 2))),
        ]
    }

    fn bytes(&self) -> usize {
        let changes = self.last_change.capacity() * (1 + size_of::<(Cell, (ParticleId, u64))>());
        let mail = self.waiting() * size_of::<Letter<R::Message>>();
        // What a record holds on the heap is about as much again.
        let records = 2 * size_of_val(self.records());
        size_of_val(&self.slots[..]) + self.positions.bytes() + changes + mail + records
    }

    fn positions(&self) -> Option<&Positions> {
        self.rules.powers().movement.then_some(&self.positions)
    }

    fn refusal_of(&self, particle: ParticleId, movement: Move) -> Option<&'static str> {
        self.outlook(particle).resolve(movement).err()
    }

    fn fix_reach(&mut self) {
        self.positions.fix_reach();
    }

    fn dice(&mut self) -> Option<&mut Dice> {
        Some(&mut self.dice)
    }
}

/// Tampering, to show that the checks can fail.
#[cfg(test)]
impl<R: MovingRules> MovingWorld<R> {
    pub(crate) fn state_mut(&mut self, particle: ParticleId) -> &mut R::State {
        &mut self.slots[particle.index()].state
    }
}
