//! Reading a moving world.

use super::{
    WatchedWorld,
    watcher::{Watcher, leaders},
};
use crate::{
    engine::{
        Counters, Digest, Network, Schedule,
        moving::{Deed, Letter, Outcome},
    },
    grid::{Cell, Chirality, ParticleId, Place, Port, Positions},
    observe::{
        view::{Activation, BoundaryMark, Mail, Perimeter, View},
        witness::Findings,
    },
    protocol::{FieldId, KindId, Line, MovingProtocol, ProcedureId, Role, Sentence},
};

fn mail<P: MovingProtocol>(&Letter { received, from, sent }: &Letter<P::Message>) -> Mail {
    Mail { port: received.port, from, kind: KindId(P::kind(&received.message)), sent }
}

impl<P: MovingProtocol, W: Watcher<P>> WatchedWorld<P, W> {
    /// The activations of the last step, if that was traced.
    fn traced(&self) -> &[Deed<P>] {
        if self.world.is_traced() { self.world.deeds() } else { &[] }
    }

    fn describe(&self, deed: &Deed<P>) -> Activation {
        let own = deed.changes.iter().find(|change| change.particle == deed.particle);
        let changed = |field| {
            let [old, new] =
                own.map(|own| [0, 1].map(|when| self.show(own.particle, field, &own.states[when], own.places[when])))?;
            (old != new).then_some(((field, old), new))
        };
        let (changed, became) =
            (0..P::FIELDS.len() + usize::from(P::POWERS.movement)).map(FieldId).filter_map(changed).unzip();
        let predicate = match deed.outcome {
            Outcome::Done => P::explain(deed.action).predicate,
            Outcome::Outrun => "acts at the same time as a neighbour, who gets there first",
            Outcome::Refused(why) => why,
        };
        Activation {
            particle: deed.particle,
            cell: deed.cell,
            step: self.counters().steps,
            first: deed.is_first,
            consumed: deed
                .taken
                .iter()
                .map(|letter| (mail::<P>(letter), letter.received.message.to_string()))
                .collect(),
            sent: deed
                .sent
                .iter()
                .map(|(to, sent)| (*to, KindId(P::kind(&sent.message)), sent.message.to_string()))
                .collect(),
            changed,
            became,
            lines: deed.lines.clone(),
            sentence: Sentence { predicate, ..P::explain(deed.action) },
            seen: deed.seen.clone(),
            marked: deed.marked().collect(),
            touched: deed
                .changes
                .iter()
                .map(|change| change.particle)
                .filter(|&other| other != deed.particle)
                .collect(),
            moved: deed.moves().map(|change| (change.particle, change.places[1])).collect(),
        }
    }
}

impl<P: MovingProtocol, W: Watcher<P>> View for WatchedWorld<P, W> {
    fn network(&self) -> &Network {
        self.world.network()
    }

    fn counters(&self) -> &Counters {
        self.world.counters()
    }

    fn findings(&self) -> &Findings {
        &self.findings
    }

    fn schedule(&self) -> &Schedule {
        self.scheduler.schedule()
    }

    fn is_silent(&self) -> bool {
        self.world.is_silent()
    }

    fn digest(&self) -> Digest {
        self.world.digest(Cell::ORIGIN, 0)
    }

    fn configuration(&self) -> [Digest; 2] {
        // With nothing fixed to bump into, a system that has only drifted is the same.
        let origin =
            if self.network().obstacles.is_empty() { self.world.positions().all()[0].head } else { Cell::ORIGIN };
        [1, 2].map(|salt| self.world.digest(origin, salt))
    }

    fn leaders(&self) -> Vec<ParticleId> {
        leaders(&self.world).collect()
    }

    fn waiting(&self) -> usize {
        self.world.waiting()
    }

    fn progress(&self) -> f32 {
        let is_open = |&particle: &ParticleId| matches!(self.role(particle), Role::Undecided | Role::Candidate);
        1.0 - self.network().shape.particles().filter(is_open).count() as f32 / self.network().shape.len() as f32
    }

    fn bytes(&self) -> usize {
        let parts = self.world.bytes() + self.tickets.bytes() + self.scheduler.bytes() + self.watcher.bytes();
        // Each particle also has its stage, and the allocator's due for its inbox.
        size_of::<Self>() + parts + 20 * self.network().shape.len()
    }

    fn role(&self, particle: ParticleId) -> Role {
        P::role(self.world.state(particle))
    }

    fn parent(&self, particle: ParticleId) -> Option<Port> {
        P::parent(self.world.state(particle))
    }

    fn procedure(&self, particle: ParticleId) -> ProcedureId {
        ProcedureId(P::procedure(self.world.state(particle)))
    }

    fn field(&self, particle: ParticleId, field: FieldId) -> Option<String> {
        self.show(particle, field, self.world.state(particle), self.world.positions().of(particle))
    }

    fn state_digest(&self, particle: ParticleId) -> Digest {
        Digest::of(self.world.state(particle))
    }

    fn wait(&self, particle: ParticleId) -> Option<u64> {
        self.tickets.age(particle).filter(|_| self.world.is_enabled(particle))
    }

    fn is_held(&self, particle: ParticleId) -> bool {
        self.scheduler.is_held(particle)
    }

    fn inbox(&self, particle: ParticleId) -> Vec<Mail> {
        self.world.inbox(particle).iter().map(mail::<P>).collect()
    }

    fn message_text(&self, particle: ParticleId, place: usize) -> String {
        self.world.inbox(particle)[place].received.message.to_string()
    }

    fn activated(&self) -> Option<Vec<ParticleId>> {
        self.world.is_traced().then(|| self.world.deeds().iter().map(|deed| deed.particle).collect())
    }

    fn foremost(&self) -> Option<ParticleId> {
        let weight = |deed: &&Deed<P>| (deed.moves().count(), !deed.changes.is_empty(), deed.outcome == Outcome::Done);
        self.traced().iter().rev().max_by_key(weight).map(|deed| deed.particle)
    }

    fn activation(&self, particle: ParticleId) -> Option<Activation> {
        self.traced().iter().find(|deed| deed.particle == particle).map(|deed| self.describe(deed))
    }

    fn activations(&self) -> Box<dyn Iterator<Item = Activation> + '_> {
        Box::new(self.traced().iter().map(|deed| self.describe(deed)))
    }

    fn lines_run(&self) -> Vec<(ParticleId, Vec<Line>)> {
        self.traced().iter().map(|deed| (deed.particle, deed.lines.clone())).collect()
    }

    fn taken(&self) -> Vec<(ParticleId, Mail)> {
        let change = |from, sent| Mail { port: Port::EAST, from, kind: KindId::CHANGE, sent };
        let mut taken = Vec::new();
        for deed in self.traced() {
            taken.extend(deed.taken.iter().map(|letter| (deed.particle, mail::<P>(letter))));
            taken.extend(deed.seen.iter().map(|news| (deed.particle, change(news.by, news.step))));
            let others = deed.changes.iter().filter(|change| change.particle != deed.particle);
            taken.extend(others.map(|other| (other.particle, change(deed.particle, self.counters().steps))));
        }
        taken
    }

    fn kinds_sent(&self) -> Vec<KindId> {
        self.world.deeds().iter().flat_map(|deed| &deed.sent).map(|(_, sent)| KindId(P::kind(&sent.message))).collect()
    }

    fn boundary_marks(&self, particle: ParticleId, _: Chirality) -> Vec<BoundaryMark> {
        W::boundary_marks(&self.world, particle)
    }

    fn positions(&self) -> Option<&Positions> {
        P::POWERS.movement.then(|| self.world.positions())
    }

    fn author(&self, owner: ParticleId, field: FieldId) -> ParticleId {
        let sets_it = |deed: &&Deed<P>| {
            deed.changes.iter().filter(|change| change.particle == owner).any(|change| {
                let show = |when: usize| self.show(owner, field, &change.states[when], change.places[when]);
                show(0) != show(1)
            })
        };
        // A field may also tell of which ports are occupied.
        let moves_beside_it = |deed: &&Deed<P>| {
            let mut cells = deed.moves().flat_map(|change| change.places).flat_map(Place::cells);
            cells.any(|cell| cell.distance_to(self.world.head(owner)) <= 1)
        };
        let mut deeds = self.world.deeds().iter();
        deeds.clone().rfind(sets_it).or(deeds.rfind(moves_beside_it)).map_or(owner, |deed| deed.particle)
    }

    fn handovers(&self) -> Vec<Cell> {
        let mut cells: Vec<_> = self.world.deeds().iter().filter_map(Deed::handover).collect();
        // Within one step, a cell may be handed on again.
        cells.sort_unstable();
        cells.dedup();
        cells
    }

    fn ground(&self) -> Vec<Cell> {
        self.watcher.ground(&self.world)
    }

    fn perimeter(&self) -> Option<Perimeter> {
        self.watcher.perimeter()
    }
}
