//! Activations: each is planned from what the particle sees, and then carried out whole or not at all.

use super::{Letter, MovingWorld, outlook::Outlook};
use crate::{
    grid::{Cell, ParticleId, Place},
    protocol::{
        Half, Line, MovingProtocol, Received, Sight, Turn,
        moving::{Effects, Surroundings},
    },
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Done,
    /// Another particle that acted at the same time got there first.
    Outrun,
    /// Its move was illegal, in this way.
    Refused(&'static str),
}

/// One particle before and after an activation, its own or a neighbour's.
#[derive(Clone, Copy)]
pub(crate) struct Change<State> {
    pub(crate) particle: ParticleId,
    pub(crate) states: [State; 2],
    pub(crate) places: [Place; 2],
}

impl<State> Change<State> {
    pub(crate) fn has_moved(&self) -> bool {
        self.places[0] != self.places[1]
    }
}

/// A change to the memory or the presence of whoever is on a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct News {
    pub(crate) by: ParticleId,
    pub(crate) step: u64,
    pub(crate) cell: Cell,
}

/// One activation.
#[derive(Clone)]
pub(crate) struct Deed<P: MovingProtocol> {
    pub(crate) particle: ParticleId,
    /// Where it stood: its head, or if it moves, the cell that it holds both before and after.
    pub(crate) cell: Cell,
    pub(crate) action: P::Action,
    pub(crate) outcome: Outcome,
    pub(crate) is_first: bool,
    /// Only real ones. Of two that hand a cell over, the giver comes first.
    pub(crate) changes: Vec<Change<P::State>>,
    pub(crate) taken: Vec<Letter<P::Message>>,
    /// Each with its receiver.
    pub(crate) sent: Vec<(ParticleId, Received<P::Message>)>,
    pub(crate) impossible: Option<&'static str>,
    /// These two are empty unless the step is traced.
    pub(crate) lines: Vec<Line>,
    /// What has changed round it since it last acted.
    pub(crate) seen: Vec<News>,
}

impl<P: MovingProtocol> Deed<P> {
    pub(crate) fn moves(&self) -> impl Iterator<Item = &Change<P::State>> + Clone {
        self.changes.iter().filter(|change| change.has_moved())
    }

    /// The cells in which a neighbour could notice a difference.
    pub(crate) fn marked(&self) -> impl Iterator<Item = Cell> {
        let visible = self.changes.iter().filter(|change| P::POWERS.memory || change.has_moved());
        // Of a particle's places before and after a move, the expanded one has the cells of both.
        visible.flat_map(|change| change.places[usize::from(change.places[1].tail.is_some())].cells())
    }

    /// The cell that has passed from one particle to another.
    pub(crate) fn handover(&self) -> Option<Cell> {
        self.moves().nth(1).map(|taker| taker.places[1].head)
    }

    /// The cell that it has left empty.
    pub(crate) fn vacated(&self) -> Option<Cell> {
        let [before, after] = self.moves().next().filter(|_| self.handover().is_none())?.places;
        before.cells().find(|&cell| after.cells().all(|kept| kept != cell))
    }
}

impl<P: MovingProtocol> MovingWorld<P> {
    /// Activates these particles at once: each sees the world as it was. Where two would change the same particle
    /// or take the same cell, the earlier does, and the other's action has no effect. Any that is not enabled is
    /// passed over.
    pub(crate) fn activate(&mut self, group: &[ParticleId]) {
        let first = self.deeds.len();
        for &particle in group {
            let deed = self.plan(particle);
            self.deeds.extend(deed);
        }
        let mut deeds = std::mem::take(&mut self.deeds);
        for deed in &mut deeds[first..] {
            if group.len() > 1 && self.is_outrun(deed) {
                deed.outcome = Outcome::Outrun;
            }
            self.commit(deed);
        }
        let mut stirred = std::mem::take(&mut self.stirred);
        for deed in &deeds[first..] {
            self.deliver(deed);
            self.list_stirred(deed, &mut stirred);
        }
        stirred.sort_unstable();
        stirred.dedup();
        for particle in stirred.drain(..) {
            self.review(particle);
        }
        (self.deeds, self.stirred) = (deeds, stirred);
    }

    fn plan(&mut self, particle: ParticleId) -> Option<Deed<P>> {
        let slot = &self.slots[particle.index()];
        slot.enabled_since?;
        let outlook = Outlook::new(&self.network, &self.positions, &self.slots, particle);
        let action = self.protocol.guard(&slot.state, &Sight(&outlook))?;
        let mail = slot.inbox.iter().map(|letter| letter.received).collect();
        let mut turn =
            Turn { sight: Sight(&outlook), mail, dice: &mut self.dice, effects: Effects::new(self.is_traced) };
        let mut state = slot.state;
        self.protocol.act(action, &mut state, &mut turn);
        let Effects { writes, messages, moves, has_taken_mail, impossible, lines } = turn.effects;

        let places = match moves[..] {
            [] => Ok(Vec::new()),
            [movement] => outlook.resolve(movement),
            _ => Err("tries to move twice in one activation"),
        };
        let address = |(sender_port, message)| {
            let other = outlook.beside(Half::Head, sender_port)?;
            Some((other.who, Received { port: other.port, sender_port, message }))
        };
        let before = self.positions.of(particle);
        let after = places.iter().flatten().find(|&&(mover, _)| mover == particle).map_or(before, |&(_, place)| place);
        Some(Deed {
            particle,
            cell: if after.tail.is_some() { before.head } else { after.head },
            action,
            outcome: places.as_ref().map_or_else(|&why| Outcome::Refused(why), |_| Outcome::Done),
            is_first: slot.acted == 0,
            changes: self.changes(places.unwrap_or_default(), [(particle, state)].into_iter().chain(writes)),
            taken: if has_taken_mail { slot.inbox.clone() } else { Vec::new() },
            sent: messages.into_iter().filter_map(address).collect(),
            impossible,
            lines: lines.unwrap_or_default(),
            seen: if self.is_traced { self.news_for(particle) } else { Vec::new() },
        })
    }

    fn changes(
        &self,
        places: Vec<(ParticleId, Place)>,
        states: impl Iterator<Item = (ParticleId, P::State)>,
    ) -> Vec<Change<P::State>> {
        let change = |particle, state, place| Change {
            particle,
            states: [*self.state(particle), state],
            places: [self.positions.of(particle), place],
        };
        let mut changes: Vec<_> =
            places.into_iter().map(|(mover, place)| change(mover, *self.state(mover), place)).collect();
        for (particle, state) in states.filter(|(particle, state)| state != self.state(*particle)) {
            match changes.iter_mut().find(|change| change.particle == particle) {
                Some(change) => change.states[1] = state,
                None => changes.push(change(particle, state, self.positions.of(particle))),
            }
        }
        changes
    }

    fn news_for(&self, particle: ParticleId) -> Vec<News> {
        let since = self.slots[particle.index()].acted;
        let in_sight = self.positions.of(particle).cells().flat_map(|own| own.neighbours().into_iter().chain([own]));
        let changes =
            in_sight.filter_map(|cell| self.last_change.get(&cell).map(|&(by, step)| News { by, step, cell }));
        let mut news: Vec<_> = changes.filter(|news| news.by != particle && news.step >= since).collect();
        news.sort_by_key(|news| (news.step, news.by));
        news.dedup_by_key(|news| (news.step, news.by));
        news
    }

    fn is_outrun(&self, deed: &Deed<P>) -> bool {
        let mut concerned = deed.changes.iter().map(|change| change.particle).chain([deed.particle]);
        let is_taken =
            |cell| self.positions.at(cell).is_some_and(|holder| deed.moves().all(|one| one.particle != holder));
        deed.outcome == Outcome::Done
            && (concerned.any(|particle| self.slots[particle.index()].changed == self.counters.steps)
                || deed.moves().any(|change| is_taken(change.places[1].head)))
    }

    fn commit(&mut self, deed: &mut Deed<P>) {
        let now = self.counters.steps;
        self.disable(deed.particle);
        self.slots[deed.particle.index()].acted = now;
        self.counters.activations += 1;
        if deed.outcome != Outcome::Done {
            deed.cell = self.positions.of(deed.particle).head;
            deed.changes.clear();
            deed.taken.clear();
            deed.sent.clear();
        }
        self.slots[deed.particle.index()].inbox.drain(..deed.taken.len());
        self.waiting -= deed.taken.len();
        for change in &deed.changes {
            let slot = &mut self.slots[change.particle.index()];
            slot.state = change.states[1];
            slot.changed = now;
            if change.has_moved() {
                self.positions.put(change.particle, change.places[1]);
                self.counters.moves += 1;
            }
        }
        self.last_change.extend(deed.marked().map(|cell| (cell, (deed.particle, now))));
    }

    fn deliver(&mut self, deed: &Deed<P>) {
        for &(to, received) in &deed.sent {
            let inbox = &mut self.slots[to.index()].inbox;
            let place = inbox.partition_point(|letter| letter.received.port <= received.port);
            inbox.insert(place, Letter { received, from: deed.particle, sent: self.counters.steps });
            let queue = inbox.iter().filter(|letter| letter.received.port == received.port).count();
            self.counters.longest_queue = self.counters.longest_queue.max(queue);
            self.counters.messages += 1;
            self.waiting += 1;
        }
    }

    /// Whose guards may have changed. One whose move was refused would only try it again, so it is left to wait
    /// until something round it changes.
    fn list_stirred(&self, deed: &Deed<P>, stirred: &mut Vec<ParticleId>) {
        stirred.extend(Some(deed.particle).filter(|_| !matches!(deed.outcome, Outcome::Refused(_))));
        stirred.extend(deed.changes.iter().map(|change| change.particle));
        stirred.extend(deed.sent.iter().map(|&(to, _)| to));
        stirred.extend(deed.marked().flat_map(Cell::neighbours).filter_map(|cell| self.positions.at(cell)));
    }
}
