//! Every particle's state and queues, and the step that changes them.

use std::{
    hash::{Hash, Hasher},
    hint::{cold_path, select_unpredictable},
    ops::Range,
    sync::Arc,
};

use serde::Serialize;

use super::{Digest, Network, Waiting, inbox::Inbox};
use crate::{
    grid::{ParticleId, PortSet},
    protocol::{Line, Outbox, Protocol, Received},
};

/// What an execution has cost so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Counters {
    /// Steps taken. One step may activate many particles.
    pub steps: u64,
    /// Activations of single particles.
    pub activations: u64,
    /// Completed spans in which every particle that was enabled at the start was activated.
    pub activation_units: u64,
    /// Messages sent.
    pub messages: u64,
    /// Expansions and contractions. A handover is two.
    pub moves: u64,
    /// The most messages that ever waited at one port.
    pub longest_queue: usize,
}

/// A message that the last step sent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sent<M> {
    pub(crate) from: ParticleId,
    pub(crate) to: ParticleId,
    pub(crate) received: Received<M>,
}

/// In place of the step since which a particle has been enabled.
const IDLE: u64 = u64::MAX;

/// In this order, and from the start of a cache line, so that a delivery touches little memory.
#[derive(Clone)]
#[repr(C, align(64))]
struct Slot<P: Protocol> {
    /// The number of steps that had been taken when the particle became enabled, or [`IDLE`].
    enabled_since: u64,
    inbox: Inbox<P::Message>,
    started: bool,
    state: P::State,
}

pub(crate) struct World<P: Protocol> {
    protocol: P,
    network: Arc<Network>,
    slots: Vec<Slot<P>>,
    counters: Counters,
    enabled: usize,
    waiting: usize,
    unit_start: u64,
    /// Particles that were enabled when the activation unit began and have not had their turn.
    unit_owed: usize,
    outbox: Outbox<P>,
    /// Who acted in the last step, and where its messages lie in the outbox.
    senders: Vec<(ParticleId, Range<usize>)>,
    notes: Vec<(ParticleId, P::Note)>,
    impossible: Option<(ParticleId, &'static str)>,
}

impl<P: Protocol> World<P> {
    pub(crate) fn new(protocol: P, network: Arc<Network>) -> Self {
        let count = network.shape.len();
        let slot = Slot { state: P::State::default(), inbox: Inbox::new(), enabled_since: 0, started: false };
        Self {
            protocol,
            network,
            slots: vec![slot; count],
            counters: Counters::default(),
            enabled: count,
            waiting: 0,
            unit_start: 0,
            unit_owed: count,
            outbox: Outbox::new(),
            senders: Vec::new(),
            notes: Vec::new(),
            impossible: None,
        }
    }

    /// Activates these particles at once. Any that is not enabled is passed over. Those that this enables are added to
    /// `woken`, in the order of their first messages.
    pub(crate) fn step(&mut self, chosen: &[ParticleId], woken: &mut Vec<ParticleId>) {
        self.begin_step();
        for &particle in chosen {
            self.activate(particle);
        }
        // Only now, so that nothing sent in a step is seen in it.
        for sender in 0..self.senders.len() {
            let (from, sent) = self.senders[sender].clone();
            self.deliver(from, sent, woken);
        }
        self.end_step();
    }

    /// [`World::step`] for one particle, with no loop.
    #[inline(always)]
    pub(crate) fn step_alone(&mut self, particle: ParticleId, woken: &mut Vec<ParticleId>) {
        self.begin_step();
        self.activate(particle);
        self.deliver(particle, 0..self.outbox.messages.len(), woken);
        self.end_step();
    }

    #[inline(always)]
    fn begin_step(&mut self) {
        self.counters.steps += 1;
        self.outbox.messages.clear();
        self.senders.clear();
        self.notes.clear();
    }

    #[inline(always)]
    fn end_step(&mut self) {
        if self.unit_owed == 0 {
            self.counters.activation_units += 1;
            self.unit_start = self.counters.steps;
            self.unit_owed = self.enabled;
        }
    }

    #[inline(always)]
    fn activate(&mut self, from: ParticleId) {
        let slot = &mut self.slots[from.index()];
        let since = std::mem::replace(&mut slot.enabled_since, IDLE);
        if since == IDLE {
            return;
        }
        slot.started = true;
        self.enabled -= 1;
        self.unit_owed -= usize::from(since <= self.unit_start);
        self.waiting -= slot.inbox.len();
        self.counters.activations += 1;

        let start = self.outbox.messages.len();
        let (state, occupied, out) = (&mut slot.state, self.network.occupied(from), &mut self.outbox);
        match slot.inbox.overflowed() {
            None => self.protocol.activate(state, occupied, slot.inbox.seated().map(|waiting| waiting.received), out),
            Some(sorted) => activate_on_list(&self.protocol, state, occupied, sorted, out),
        }
        slot.inbox.clear();

        self.senders.push((from, start..self.outbox.messages.len()));
        if !self.outbox.notes.is_empty() {
            self.notes.extend(self.outbox.notes.drain(..).map(|note| (from, note)));
        }
        if let Some(what) = self.outbox.impossible {
            self.outbox.impossible = None;
            self.impossible.get_or_insert((from, what));
        }
    }

    #[inline(always)]
    fn deliver(&mut self, from: ParticleId, sent: Range<usize>, woken: &mut Vec<ParticleId>) {
        let (now, socket, slots) = (self.counters.steps, self.network.socket(from), &mut self.slots[..]);
        // A sender wakes at most six. Each receiver is written down, and then counted or not, since a branch on that
        // would be guessed wrong half the time.
        let (mut wakes_up, mut count, mut delivered) = ([from; 8], 0, sent.len());
        for &(sender_port, message) in &self.outbox.messages[sent] {
            let Some((to, port)) = socket.across(sender_port) else {
                cold_path();
                delivered -= 1;
                continue;
            };
            let Slot { inbox, enabled_since, .. } = &mut slots[to.index()];
            let wakes = *enabled_since == IDLE;
            wakes_up[count % 8] = to;
            count += usize::from(wakes);
            *enabled_since = select_unpredictable(wakes, now, *enabled_since);
            let length = inbox.push(Waiting::new(Received { port, sender_port, message }, now));
            if length > self.counters.longest_queue {
                cold_path();
                self.counters.longest_queue = length;
            }
        }
        self.counters.messages += delivered as u64;
        self.waiting += delivered;
        self.enabled += count;
        let length = woken.len() + count;
        woken.extend(wakes_up);
        woken.truncate(length);
    }

    /// Runs an activation again on a copy, to see its lines and all that it sent. It is pure, so it goes the same way.
    pub(crate) fn rehearse(
        &self,
        particle: ParticleId,
        mut state: P::State,
        inbox: &[Waiting<P::Message>],
    ) -> Outbox<P> {
        let mut out = Outbox { lines: Some(Vec::new()), ..Outbox::new() };
        activate_on_list(&self.protocol, &mut state, self.network.occupied(particle), inbox, &mut out);
        out
    }

    /// Begins to gather the lines that are run.
    pub(crate) fn listen(&mut self) {
        self.outbox.lines = Some(Vec::new());
    }

    /// Gives the lines, if they were being gathered.
    #[inline]
    pub(crate) fn stop_listening(&mut self) -> Option<Vec<Line>> {
        self.outbox.lines.take()
    }

    #[inline]
    pub(crate) fn network(&self) -> &Network {
        &self.network
    }

    #[inline]
    pub(crate) fn counters(&self) -> &Counters {
        &self.counters
    }

    pub(crate) fn state(&self, particle: ParticleId) -> &P::State {
        &self.slots[particle.index()].state
    }

    pub(crate) fn inbox(&self, particle: ParticleId) -> impl Iterator<Item = &Waiting<P::Message>> {
        self.slots[particle.index()].inbox.iter()
    }

    pub(crate) fn has_started(&self, particle: ParticleId) -> bool {
        self.slots[particle.index()].started
    }

    #[inline]
    pub(crate) fn enabled_since(&self, particle: ParticleId) -> Option<u64> {
        Some(self.slots[particle.index()].enabled_since).filter(|&since| since != IDLE)
    }

    #[inline]
    pub(crate) fn is_silent(&self) -> bool {
        self.enabled == 0
    }

    pub(crate) fn waiting(&self) -> usize {
        self.waiting
    }

    /// What the last step sent.
    #[inline]
    pub(crate) fn sent(&self) -> impl Iterator<Item = Sent<P::Message>> {
        self.sent_such(|_| true)
    }

    /// Those of them that are wanted. The others are passed over at almost no cost.
    #[inline(always)]
    pub(crate) fn sent_such(&self, is_wanted: impl Fn(&P::Message) -> bool) -> impl Iterator<Item = Sent<P::Message>> {
        let (mut messages, mut sender) = (self.outbox.messages.iter().enumerate(), 0);
        std::iter::from_fn(
            #[inline(always)]
            move || loop {
                let (place, &(sender_port, message)) = messages.find(|(_, (_, message))| is_wanted(message))?;
                while self.senders[sender].1.end <= place {
                    sender += 1;
                }
                let from = self.senders[sender].0;
                if let Some((to, port)) = self.network.socket(from).across(sender_port) {
                    return Some(Sent { from, to, received: Received { port, sender_port, message } });
                }
            },
        )
    }

    /// What the last step told the observer.
    #[inline]
    pub(crate) fn notes(&self) -> &[(ParticleId, P::Note)] {
        &self.notes
    }

    /// The first particle that ever met something impossible, and what that was.
    #[inline]
    pub(crate) fn impossible(&self) -> Option<(ParticleId, &'static str)> {
        self.impossible
    }

    pub(crate) fn digest(&self) -> Digest {
        Digest::of(&self.slots)
    }

    /// A digest that is independent of [`World::digest`], and also covers `salt`.
    pub(crate) fn salted_digest(&self, salt: impl Hash) -> Digest {
        Digest::of(&(salt, &self.slots))
    }

    /// The memory that a copy takes.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.slots[..])
            + self.waiting * size_of::<Waiting<P::Message>>()
            + size_of_val(&self.outbox.messages[..])
            + size_of_val(&self.senders[..])
    }
}

#[cold]
#[inline(never)]
fn activate_on_list<P: Protocol>(
    protocol: &P,
    state: &mut P::State,
    occupied: PortSet,
    inbox: &[Waiting<P::Message>],
    out: &mut Outbox<P>,
) {
    protocol.activate(state, occupied, inbox.iter().map(|waiting| waiting.received), out);
}

/// Tampering, to show that the checks can fail.
#[cfg(test)]
impl<P: Protocol> World<P> {
    pub(crate) fn state_mut(&mut self, particle: ParticleId) -> &mut P::State {
        &mut self.slots[particle.index()].state
    }

    pub(crate) fn notes_mut(&mut self) -> &mut Vec<(ParticleId, P::Note)> {
        &mut self.notes
    }

    /// Adds a message to what the last step sent.
    pub(crate) fn forge(&mut self, from: ParticleId, sender_port: crate::grid::Port, message: P::Message) {
        assert!(self.network.across(from, sender_port).is_some(), "there is a neighbour");
        let forged = self.outbox.messages.len()..self.outbox.messages.len() + 1;
        self.outbox.send(sender_port, message);
        self.senders.push((from, forged.clone()));
        self.deliver(from, forged, &mut Vec::new());
    }
}

impl<P: Protocol> Clone for World<P> {
    fn clone(&self) -> Self {
        Self {
            protocol: self.protocol.clone(),
            network: Arc::clone(&self.network),
            slots: self.slots.clone(),
            outbox: Outbox { messages: self.outbox.messages.clone(), ..Outbox::new() },
            senders: self.senders.clone(),
            notes: self.notes.clone(),
            ..*self
        }
    }
}

/// Leaves out the clock, so that equal configurations have equal digests however they came about.
impl<P: Protocol> Hash for Slot<P> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.started, &self.state, self.inbox.len()).hash(hasher);
        for waiting in self.inbox.iter() {
            waiting.received.hash(hasher);
        }
    }
}
