//! Activations: each is planned from what the particle sees, and then carried out whole or not at
//! all.

use super::{MovingWorld, outlook::Outlook};
use crate::{
    engine::{Change, Letter, News, Outcome, Record, Sent, World},
    grid::{Cell, ParticleId, Place},
    protocol::{
        Explanation, Half, MovingRules, Received,
        moving::{Effects, Surroundings},
    },
};

impl<R: MovingRules> MovingWorld<R> {
    /// Activates these particles at once: each sees the world as it was. Where two would change the
    /// same particle or take the same cell, the earlier does, and the other's action has no effect.
    /// Any that is not enabled is passed over.
    pub(super) fn activate(&mut self, group: &[ParticleId]) {
        let first = self.records.len();
        for &particle in group {
            let record = self.plan(particle, group.len() == 1);
            self.records.extend(record);
        }
        let mut records = std::mem::take(&mut self.records);
        for record in &mut records[first..] {
            if !record.is_alone && self.is_outrun(record) {
                record.outcome = Outcome::Outrun;
            }
            self.commit(record);
        }
        let mut affected = std::mem::take(&mut self.affected);
        for record in &records[first..] {
            self.deliver(record);
            self.list_affected(record, &mut affected);
        }
        affected.sort_unstable();
        affected.dedup();
        for particle in affected.drain(..) {
            self.review(particle);
        }
        (self.records, self.affected) = (records, affected);
    }

    fn plan(&mut self, particle: ParticleId, is_alone: bool) -> Option<Record<R>> {
        let slot = &self.slots[particle.index()];
        slot.enabled_since?;
        let outlook = Outlook::new(&self.network, &self.positions, &self.slots, particle);
        let action = self.rules.guard(&slot.state, &outlook)?;
        let explanation = if self.is_traced {
            self.rules.explain(&action)
        } else {
            Explanation::default()
        };
        let mut state = slot.state.clone();
        let effects = Effects::new(
            slot.inbox
                .iter()
                .map(|letter| letter.received.clone())
                .collect(),
            self.is_traced,
        );
        let Effects {
            mail,
            writes,
            messages,
            moves,
            notes,
            impossible,
            lines,
        } = self
            .rules
            .act(action, &mut state, &outlook, &mut self.dice, effects);
        if let Some(what) = impossible {
            self.impossible.get_or_insert((particle, what));
        }

        let places = match moves[..] {
            [] => Ok(Vec::new()),
            [movement] => outlook.resolve(movement),
            _ => Err("tries to move twice in one activation"),
        };
        let address = |(sender_port, message)| {
            let other = outlook.beside(Half::Head, sender_port)?;
            Some(Sent {
                from: particle,
                to: other.who,
                received: Received {
                    port: other.port,
                    sender_port,
                    message,
                },
            })
        };
        let before = self.positions.of(particle);
        let after = places
            .iter()
            .flatten()
            .find(|&&(mover, _)| mover == particle)
            .map_or(before, |&(_, place)| place);
        Some(Record {
            particle,
            cell: if after.tail.is_some() {
                before.head
            } else {
                after.head
            },
            is_alone,
            outcome: places
                .as_ref()
                .map_or_else(|&why| Outcome::Refused(why), |_| Outcome::Done),
            is_first: slot.acted == 0,
            changes: self.changes(
                places.unwrap_or_default(),
                [(particle, state)].into_iter().chain(writes),
            ),
            taken: if mail.is_empty() {
                slot.inbox.clone()
            } else {
                Vec::new()
            },
            sent: messages.into_iter().filter_map(address).collect(),
            notes,
            explanation,
            lines: lines.unwrap_or_default(),
            seen: if self.is_traced {
                self.news_for(particle)
            } else {
                Vec::new()
            },
        })
    }

    fn changes(
        &self,
        places: Vec<(ParticleId, Place)>,
        states: impl Iterator<Item = (ParticleId, R::State)>,
    ) -> Vec<Change<R::State>> {
        let change = |particle, state, place| Change {
            is_visible: self.rules.powers().memory || place != self.positions.of(particle),
            particle,
            states: [self.state(particle).clone(), state],
            places: [self.positions.of(particle), place],
        };
        let mut changes: Vec<_> = places
            .into_iter()
            .map(|(mover, place)| change(mover, self.state(mover).clone(), place))
            .collect();
        for (particle, state) in states.filter(|(particle, state)| state != self.state(*particle)) {
            match changes
                .iter_mut()
                .find(|change| change.particle == particle)
            {
                Some(change) => change.states[1] = state,
                None => changes.push(change(particle, state, self.positions.of(particle))),
            }
        }
        changes
    }

    fn news_for(&self, particle: ParticleId) -> Vec<News> {
        let since = self.slots[particle.index()].acted;
        let in_sight = self
            .positions
            .of(particle)
            .cells()
            .flat_map(|own| own.neighbours().into_iter().chain([own]));
        let changes = in_sight.filter_map(|cell| {
            self.last_change
                .get(&cell)
                .map(|&(by, step)| News { by, step, cell })
        });
        let mut news: Vec<_> = changes
            .filter(|news| news.by != particle && news.step >= since)
            .collect();
        news.sort_by_key(|news| (news.step, news.by));
        news.dedup_by_key(|news| (news.step, news.by));
        news
    }

    fn is_outrun(&self, record: &Record<R>) -> bool {
        let mut concerned = record
            .changes
            .iter()
            .map(|change| change.particle)
            .chain([record.particle]);
        let is_taken = |cell| {
            self.positions
                .at(cell)
                .is_some_and(|holder| record.moves().all(|one| one.particle != holder))
        };
        record.outcome == Outcome::Done
            && (concerned
                .any(|particle| self.slots[particle.index()].changed == self.tally.counters.steps)
                || record.moves().any(|change| is_taken(change.places[1].head)))
    }

    fn commit(&mut self, record: &mut Record<R>) {
        let now = self.tally.counters.steps;
        self.disable(record.particle);
        self.slots[record.particle.index()].acted = now;
        self.tally.counters.activations += 1;
        if record.outcome != Outcome::Done {
            record.cell = self.positions.of(record.particle).head;
            record.changes.clear();
            record.taken.clear();
            record.sent.clear();
        }
        self.slots[record.particle.index()]
            .inbox
            .drain(..record.taken.len());
        self.tally.waiting -= record.taken.len();
        for change in &record.changes {
            let slot = &mut self.slots[change.particle.index()];
            slot.state = change.states[1].clone();
            slot.changed = now;
            if change.has_moved() {
                self.positions.put(change.particle, change.places[1]);
                self.tally.counters.moves += 1;
            }
        }
        self.last_change
            .extend(record.marked().map(|cell| (cell, (record.particle, now))));
    }

    fn deliver(&mut self, record: &Record<R>) {
        for Sent { to, received, .. } in &record.sent {
            let inbox = &mut self.slots[to.index()].inbox;
            let place = inbox.partition_point(|letter| letter.received.port <= received.port);
            inbox.insert(
                place,
                Letter {
                    received: received.clone(),
                    from: record.particle,
                    sent: self.tally.counters.steps,
                },
            );
            let queue = inbox
                .iter()
                .filter(|letter| letter.received.port == received.port)
                .count();
            self.tally.counters.longest_queue = self.tally.counters.longest_queue.max(queue);
            self.tally.counters.messages += 1;
            self.tally.waiting += 1;
        }
    }

    /// Whose guards may have changed. One whose move was refused would only try it again, so it is
    /// left to wait until something round it changes.
    fn list_affected(&self, record: &Record<R>, affected: &mut Vec<ParticleId>) {
        affected.extend(
            Some(record.particle).filter(|_| !matches!(record.outcome, Outcome::Refused(_))),
        );
        affected.extend(record.changes.iter().map(|change| change.particle));
        affected.extend(record.sent.iter().map(|sent| sent.to));
        affected.extend(
            record
                .marked()
                .flat_map(Cell::neighbours)
                .filter_map(|cell| self.positions.at(cell)),
        );
    }
}
