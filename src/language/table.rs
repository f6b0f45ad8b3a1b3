//! A table of earlier results. A call is pure and memory is constant, so a long run makes the same
//! few calls again and again.
//!
//! The table changes no run: a result that is found here is charged the same operations as one that
//! is worked out.

use std::{
    collections::{HashMap, HashSet},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use foldhash::fast::FixedState;

use super::{
    call::{Call, Effect},
    me,
    program::Program,
    state::{Message, State},
    value::Value,
};
use crate::{grid::PortSet, observe::effort, random::Dice};

/// When it has grown to about this, it is emptied.
const MOST_BYTES: usize = 48 << 20;

/// A check that has read nothing but these: its place in the file, a state and the occupied ports.
pub(super) type LocalCheck = (usize, State, PortSet);

#[derive(Default)]
pub(super) struct Table(Mutex<Entries>);

#[derive(Default)]
struct Entries {
    effects: HashMap<Call, Arc<Effect>, FixedState>,
    /// Those that have held, with their operations.
    checks: HashMap<LocalCheck, u64, FixedState>,
    /// One copy of each, so that equal ones are told by their address.
    states: HashSet<State, FixedState>,
    messages: HashSet<Message, FixedState>,
    bytes: usize,
}

impl Table {
    fn lock(&self) -> MutexGuard<'_, Entries> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn has_held(&self, check: &LocalCheck) -> Option<u64> {
        self.lock().checks.get(check).copied()
    }

    pub(super) fn note_held(&self, check: LocalCheck, operations: u64) {
        let mut entries = self.lock();
        entries.make_room(bytes(&check.1.fields));
        entries.checks.insert(check, operations);
    }
}

/// Roughly.
fn bytes<'a>(values: impl IntoIterator<Item = &'a Value>) -> usize {
    128 + 48 * values.into_iter().map(Value::size).sum::<usize>()
}

impl Entries {
    fn make_room(&mut self, bytes: usize) {
        if self.bytes > MOST_BYTES {
            *self = Self::default();
        }
        self.bytes += bytes;
    }

    fn share(&mut self, state: &mut State) {
        match self.states.get(state) {
            Some(known) => *state = known.clone(),
            None => {
                self.bytes += bytes(&state.fields);
                self.states.insert(state.clone());
            }
        }
    }

    fn add(&mut self, mut call: Call, mut effect: Effect) -> Arc<Effect> {
        let printed: usize = effect.printed.iter().map(String::len).sum();
        self.make_room(512 + 16 * (effect.lines.len() + effect.sent.len()) + printed);
        let neighbours = call
            .around
            .iter_mut()
            .flat_map(|around| &mut around.neighbours);
        let written = effect.writes.iter_mut().map(|(_, state)| state);
        for state in [&mut call.state, &mut effect.state]
            .into_iter()
            .chain(neighbours)
            .chain(written)
        {
            self.share(state);
        }
        for (_, message) in &mut effect.sent {
            match self.messages.get(message) {
                Some(known) => *message = known.clone(),
                None => {
                    self.bytes += bytes(message.fields.iter().map(|(_, value)| value));
                    self.messages.insert(message.clone());
                }
            }
        }
        let effect = Arc::new(effect);
        self.effects.insert(call, Arc::clone(&effect));
        effect
    }
}

impl Program {
    /// What a call does. One that tosses a coin is worked out each time that it has dice.
    #[inline]
    pub(super) fn effect(self: &Arc<Self>, call: &Call, dice: Option<&mut Dice>) -> Arc<Effect> {
        let known = self.table.lock().effects.get(call).cloned();
        let effect = known.unwrap_or_else(|| {
            let effect = me::run(self, call, None);
            self.table.lock().add(call.clone(), effect)
        });
        let effect = match dice {
            Some(dice) if effect.tosses => Arc::new(me::run(self, call, Some(dice))),
            _ => effect,
        };
        effort::spend(effect.operations);
        effect
    }
}
