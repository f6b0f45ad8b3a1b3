//! The world of particles that only send messages. Its inner loop is where a long run spends its
//! time.

use std::{
    borrow::{Borrow, BorrowMut, Cow},
    hash::{Hash, Hasher},
    hint::{cold_path, select_unpredictable},
    ops::Range,
    sync::Arc,
};

use super::{
    Change, Digest, Letter, Network, Outcome, Record, Sent, Tally, World,
    inbox::{Inbox, Waiting},
};
use crate::{
    Seed,
    grid::{ParticleId, Port, PortSet},
    protocol::{Output, Received, StillRules},
    random::Random,
};

/// In place of the step since which a particle has been enabled.
const IDLE: u64 = u64::MAX;
/// The same for one that has crashed. Mail wakes only an idle one, so a delivery needs no test.
const CRASHED: u64 = IDLE - 1;

/// In this order, and from the start of a cache line, so that a delivery touches little memory.
#[derive(Clone)]
#[repr(C, align(64))]
struct Slot<R: StillRules> {
    /// The number of steps that had been taken when the particle became enabled, or [`IDLE`] or
    /// [`CRASHED`].
    enabled_since: u64,
    inbox: Inbox<R::Message>,
    started: bool,
    state: R::State,
}

pub(crate) struct StillWorld<R: StillRules> {
    rules: R,
    network: Arc<Network>,
    slots: Vec<Slot<R>>,
    tally: Tally,
    outbox: R::Outbox,
    /// Who acted in the last step, and where its messages lie in the outbox.
    senders: Vec<(ParticleId, Range<usize>)>,
    notes: Vec<(ParticleId, R::Note)>,
    impossible: Option<(ParticleId, Cow<'static, str>)>,
    /// Those of the last step that was traced, and its number.
    records: Vec<Record<R>>,
    traced_step: u64,
}

impl<R: StillRules> StillWorld<R> {
    pub(crate) fn new(rules: R, network: Arc<Network>, seed: Seed) -> Self {
        let mut random = Random::for_first_states(seed);
        let slot = |particle| {
            let state = rules.first_state(network.start(particle, &mut random));
            let is_enabled = rules.guard(&state, network.occupied(particle), false);
            Slot {
                state,
                inbox: Inbox::new(),
                enabled_since: if is_enabled { 0 } else { IDLE },
                started: false,
            }
        };
        let slots: Vec<_> = network.shape.particles().map(slot).collect();
        let mut tally = Tally::default();
        tally.enabled = slots
            .iter()
            .filter(|slot| slot.enabled_since != IDLE)
            .count();
        tally.begin_unit();
        Self {
            rules,
            network,
            slots,
            tally,
            outbox: Output::new().into(),
            senders: Vec::new(),
            notes: Vec::new(),
            impossible: None,
            records: Vec::new(),
            traced_step: 0,
        }
    }

    #[inline(always)]
    fn output(&self) -> &Output<R::Message, R::Note> {
        self.outbox.borrow()
    }

    #[inline(always)]
    fn output_mut(&mut self) -> &mut Output<R::Message, R::Note> {
        self.outbox.borrow_mut()
    }

    /// A step of any size.
    #[inline(never)]
    fn activate_all(
        &mut self,
        members: &[ParticleId],
        is_traced: bool,
        woken: &mut Vec<ParticleId>,
    ) {
        if is_traced {
            self.traced_step = self.counters().steps;
            self.records = members
                .iter()
                .map(|&particle| self.trace(particle, members.len() == 1))
                .collect();
        } else {
            for &particle in members {
                self.activate(particle);
            }
        }
        // Only now, so that nothing sent in a step is seen in it.
        for sender in 0..self.senders.len() {
            let (from, sent) = self.senders[sender].clone();
            self.deliver(from, sent, woken);
        }
    }

    #[inline(always)]
    fn activate(&mut self, from: ParticleId) {
        let start = self.output().messages.len();
        let slot = &mut self.slots[from.index()];
        self.tally
            .disable(std::mem::replace(&mut slot.enabled_since, IDLE));
        self.tally.waiting -= slot.inbox.len();
        self.tally.counters.activations += 1;
        slot.started = true;

        let (state, occupied, out) = (
            &mut slot.state,
            self.network.occupied(from),
            &mut self.outbox,
        );
        match slot.inbox.overflowed() {
            None => self.rules.activate(
                state,
                occupied,
                slot.inbox.slotted().map(|waiting| waiting.received.clone()),
                out,
            ),
            Some(sorted) => activate_on_list(&self.rules, state, occupied, sorted, out),
        }
        slot.inbox.clear();

        let output: &mut Output<_, _> = self.outbox.borrow_mut();
        self.senders.push((from, start..output.messages.len()));
        if !output.notes.is_empty() {
            self.notes
                .extend(output.notes.drain(..).map(|note| (from, note)));
        }
        if output.impossible.is_some() {
            cold_path();
            self.impossible = self
                .impossible
                .take()
                .or(output.impossible.take().map(|what| (from, what)));
        }
    }

    /// Activates a particle, and writes down all that it does.
    #[inline(never)]
    fn trace(&mut self, particle: ParticleId, is_alone: bool) -> Record<R> {
        let (before, taken) = (self.state(particle).clone(), self.letters(particle));
        let (is_first, start) = (
            !self.slots[particle.index()].started,
            self.output().messages.len(),
        );
        self.output_mut().lines = Some(Vec::new());
        let first_note = self.notes.len();
        self.activate(particle);
        let (after, place) = (self.state(particle).clone(), self.place(particle));
        let change = (before != after).then_some(Change {
            particle,
            states: [before, after],
            places: [place; 2],
            is_visible: false,
        });
        // Kinds are listed in the order of the algorithm, so this is the furthest.
        let furthest = taken
            .iter()
            .map(|letter| &letter.received.message)
            .max_by_key(|message| self.rules.kind(message));
        Record {
            particle,
            cell: place.head,
            outcome: Outcome::Done,
            is_first,
            is_alone,
            changes: Vec::from_iter(change),
            sent: self.output().messages[start..]
                .iter()
                .filter_map(|message| self.address(particle, message))
                .collect(),
            notes: self.notes[first_note..]
                .iter()
                .map(|(_, note)| note.clone())
                .collect(),
            explanation: self.rules.explain(furthest),
            taken,
            lines: self.output_mut().lines.take().unwrap_or_default(),
            seen: Vec::new(),
        }
    }

    #[inline(always)]
    fn address(
        &self,
        from: ParticleId,
        (sender_port, message): &(Port, R::Message),
    ) -> Option<Sent<R::Message>> {
        let (to, port) = self.network.across(from, *sender_port)?;
        Some(Sent {
            from,
            to,
            received: Received {
                port,
                sender_port: *sender_port,
                message: message.clone(),
            },
        })
    }

    /// Enables the sender again if its guard holds, and then its receivers.
    #[inline(always)]
    fn deliver(&mut self, from: ParticleId, sent: Range<usize>, woken: &mut Vec<ParticleId>) {
        let (now, socket, slots) = (
            self.tally.counters.steps,
            self.network.socket(from),
            &mut self.slots[..],
        );
        let sender = &mut slots[from.index()];
        if self
            .rules
            .guard(&sender.state, self.network.occupied(from), true)
            && sender.enabled_since == IDLE
        {
            sender.enabled_since = now;
            self.tally.enabled += 1;
            woken.push(from);
        }
        // A sender wakes at most six. Each receiver is written down, and then counted or not, since
        // a branch on that would be guessed wrong half the time.
        let (mut wakes_up, mut count, mut delivered) = ([from; 8], 0, sent.len());
        let output: &Output<_, _> = self.outbox.borrow();
        for (sender_port, message) in output.messages[sent].iter().cloned() {
            let Some((to, port)) = socket.across(sender_port) else {
                cold_path();
                delivered -= 1;
                continue;
            };
            let Slot {
                inbox,
                enabled_since,
                ..
            } = &mut slots[to.index()];
            let wakes = *enabled_since == IDLE;
            wakes_up[count % 8] = to;
            count += usize::from(wakes);
            *enabled_since = select_unpredictable(wakes, now, *enabled_since);
            let length = inbox.push(Waiting::new(
                Received {
                    port,
                    sender_port,
                    message,
                },
                now,
            ));
            if length > self.tally.counters.longest_queue {
                cold_path();
                self.tally.counters.longest_queue = length;
            }
        }
        self.tally.counters.messages += delivered as u64;
        self.tally.waiting += delivered;
        self.tally.enabled += count;
        let length = woken.len() + count;
        woken.extend(wakes_up);
        woken.truncate(length);
    }

    /// Asks afresh whether a particle is enabled, after a change from outside.
    fn review(&mut self, particle: ParticleId) {
        let slot = &mut self.slots[particle.index()];
        let occupied = self.network.occupied(particle);
        let has_work =
            slot.inbox.len() > 0 || self.rules.guard(&slot.state, occupied, slot.started);
        match slot.enabled_since {
            IDLE if has_work => {
                slot.enabled_since = self.tally.counters.steps;
                self.tally.enable();
            }
            IDLE | CRASHED => {}
            _ if has_work => {}
            since => {
                slot.enabled_since = IDLE;
                self.tally.disable(since);
            }
        }
    }

    /// The wanted ones among the messages that the last step sent. The others are passed over at
    /// almost no cost.
    #[inline(always)]
    pub(crate) fn sent_such(
        &self,
        is_wanted: impl Fn(&R::Message) -> bool,
    ) -> impl Iterator<Item = Sent<R::Message>> {
        let (mut messages, mut sender) = (self.output().messages.iter().enumerate(), 0);
        std::iter::from_fn(
            #[inline(always)]
            move || loop {
                let (place, message) = messages.find(|(_, (_, message))| is_wanted(message))?;
                while self.senders[sender].1.end <= place {
                    sender += 1;
                }
                if let sent @ Some(_) = self.address(self.senders[sender].0, message) {
                    return sent;
                }
            },
        )
    }

    /// What the last step told the observer.
    #[inline]
    pub(crate) fn notes(&self) -> &[(ParticleId, R::Note)] {
        &self.notes
    }
}

impl<R: StillRules> World for StillWorld<R> {
    type Rules = R;
    /// Who acted in a step.
    type Act = [ParticleId];

    #[inline(always)]
    fn claim_turn(&mut self, particle: ParticleId) -> bool {
        self.is_enabled(particle)
    }

    #[inline(always)]
    fn step(
        &mut self,
        members: &mut [ParticleId],
        is_traced: bool,
        woken: &mut Vec<ParticleId>,
        mut observe: impl FnMut(&Self, &[ParticleId]),
    ) {
        self.tally.counters.steps += 1;
        self.output_mut().messages.clear();
        self.senders.clear();
        self.notes.clear();
        match *members {
            [particle] if !is_traced => {
                self.activate(particle);
                self.deliver(particle, 0..self.output().messages.len(), woken);
            }
            _ => self.activate_all(members, is_traced, woken),
        }
        self.tally.end_step();
        observe(self, members);
    }

    fn lose(&mut self, particle: ParticleId, port: Port) -> Option<Letter<R::Message>> {
        let mut letters = self.letters(particle).into_iter().enumerate();
        let (place, letter) = letters.find(|(_, letter)| letter.received.port == port)?;
        self.slots[particle.index()].inbox.remove(place);
        self.tally.waiting -= 1;
        self.review(particle);
        Some(letter)
    }

    fn crash(&mut self, particle: ParticleId) {
        if let Some(since) = self.waiting_since(particle) {
            self.tally.disable(since);
        }
        self.slots[particle.index()].enabled_since = CRASHED;
    }

    fn set_state(&mut self, particle: ParticleId, state: R::State) {
        self.slots[particle.index()].state = state;
        self.review(particle);
    }

    fn has_crashed(&self, particle: ParticleId) -> bool {
        self.slots[particle.index()].enabled_since == CRASHED
    }

    fn rules(&self) -> &R {
        &self.rules
    }

    #[inline]
    fn network(&self) -> &Network {
        &self.network
    }

    #[inline]
    fn tally(&self) -> &Tally {
        &self.tally
    }

    fn state(&self, particle: ParticleId) -> &R::State {
        &self.slots[particle.index()].state
    }

    fn occupied(&self, particle: ParticleId) -> PortSet {
        self.network.occupied(particle)
    }

    fn letters(&self, particle: ParticleId) -> Vec<Letter<R::Message>> {
        let letter = |waiting: &Waiting<R::Message>| {
            let from = self
                .network
                .neighbour(particle, waiting.received.port)
                .expect("a neighbour has sent it");
            Letter {
                received: waiting.received.clone(),
                from,
                sent: waiting.sent(),
            }
        };
        self.slots[particle.index()]
            .inbox
            .iter()
            .map(letter)
            .collect()
    }

    #[inline]
    fn is_enabled(&self, particle: ParticleId) -> bool {
        self.waiting_since(particle).is_some()
    }

    #[inline]
    fn waiting_since(&self, particle: ParticleId) -> Option<u64> {
        Some(self.slots[particle.index()].enabled_since).filter(|&since| since < CRASHED)
    }

    #[inline]
    fn impossible(&self) -> Option<(ParticleId, &str)> {
        self.impossible
            .as_ref()
            .map(|(particle, what)| (*particle, &**what))
    }

    fn actors(&self) -> impl Iterator<Item = ParticleId> {
        self.senders.iter().map(|&(sender, _)| sender)
    }

    #[inline]
    fn sent(&self) -> impl Iterator<Item = Sent<R::Message>> {
        self.sent_such(|_| true)
    }

    fn is_traced(&self) -> bool {
        self.traced_step == self.counters().steps
    }

    fn records(&self) -> &[Record<R>] {
        if self.is_traced() { &self.records } else { &[] }
    }

    fn sent_without(&self, record: &Record<R>, taken: usize) -> Option<Vec<(Port, R::Message)>> {
        let before = record.changes.first().map(|change| &change.states[0]);
        let mut state = before.unwrap_or(self.state(record.particle)).clone();
        let others = record
            .taken
            .iter()
            .enumerate()
            .filter(|&(place, _)| place != taken);
        let (inbox, mut out) = (
            others.map(|(_, letter)| letter.received.clone()),
            Output::new().into(),
        );
        self.rules
            .activate(&mut state, self.occupied(record.particle), inbox, &mut out);
        let output: &mut Output<_, _> = out.borrow_mut();
        Some(std::mem::take(&mut output.messages))
    }

    fn prominence(&self, record: &Record<R>) -> impl Ord {
        let is_new =
            |change: &Change<_>| self.rules.role(&change.states[0]) != self.role(record.particle);
        let furthest = record
            .taken
            .iter()
            .map(|letter| self.rules.kind(&letter.received.message))
            .max();
        (record.changes.iter().any(is_new), furthest)
    }

    fn digest(&self) -> Digest {
        Digest::of(&self.slots)
    }

    fn configuration(&self, memory: Option<Digest>) -> [Digest; 2] {
        [self.digest(), Digest::of(&(memory, &self.slots))]
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.slots[..])
            + self.waiting() * size_of::<Waiting<R::Message>>()
            + size_of_val(&self.output().messages[..])
            + size_of_val(&self.senders[..])
            + 2 * size_of_val(self.records())
    }
}

#[cold]
#[inline(never)]
fn activate_on_list<R: StillRules>(
    rules: &R,
    state: &mut R::State,
    occupied: PortSet,
    inbox: &[Waiting<R::Message>],
    out: &mut R::Outbox,
) {
    rules.activate(
        state,
        occupied,
        inbox.iter().map(|waiting| waiting.received.clone()),
        out,
    );
}

/// Tampering, to show that the checks can fail.
#[cfg(test)]
impl<R: StillRules> StillWorld<R> {
    pub(crate) fn state_mut(&mut self, particle: ParticleId) -> &mut R::State {
        &mut self.slots[particle.index()].state
    }

    pub(crate) fn notes_mut(&mut self) -> &mut Vec<(ParticleId, R::Note)> {
        &mut self.notes
    }

    /// Adds a message to what the last step sent.
    pub(crate) fn forge(&mut self, from: ParticleId, sender_port: Port, message: R::Message) {
        assert!(
            self.network.across(from, sender_port).is_some(),
            "there is a neighbour"
        );
        let forged = self.output().messages.len()..self.output().messages.len() + 1;
        self.output_mut().messages.push((sender_port, message));
        self.senders.push((from, forged.clone()));
        self.deliver(from, forged, &mut Vec::new());
    }
}

impl<R: StillRules> Clone for StillWorld<R> {
    fn clone(&self) -> Self {
        Self {
            rules: self.rules.clone(),
            network: Arc::clone(&self.network),
            slots: self.slots.clone(),
            outbox: self.output().clone().into(),
            senders: self.senders.clone(),
            notes: self.notes.clone(),
            impossible: self.impossible.clone(),
            records: self.records().to_vec(),
            ..*self
        }
    }
}

/// Leaves out the clock, so that equal configurations have equal digests however they came about.
impl<R: StillRules> Hash for Slot<R> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.started, &self.state, self.inbox.len()).hash(hasher);
        for waiting in self.inbox.iter() {
            waiting.received.hash(hasher);
        }
    }
}
