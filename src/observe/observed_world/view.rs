//! Reading an observed world: each question goes to the world, the protocol or the observer.

use std::{any::Any, borrow::Cow, collections::BTreeSet};

use super::ObservedWorld;
use crate::{
    engine::{
        Change, Counters, Digest, Forced, Letter, Message, Network, Outcome, Record, Schedule,
        Sent, State,
    },
    grid::{Cell, Chirality, ParticleId, Place, Port, Positions},
    observe::{
        Model, Observer, Report,
        view::{Activation, Belt, BoundaryMark, Gauge, Mail, View},
        witness::Findings,
    },
    protocol::{Explanation, FieldId, KindId, Line, Move, ProcedureId, Role, Rules},
};

impl<W: Model, O: Observer<W>> ObservedWorld<W, O> {
    /// What a view shows, if it is a run of this very protocol.
    pub(crate) fn behind(view: &dyn View) -> Option<&Self> {
        (view as &dyn Any).downcast_ref()
    }

    fn mail(
        &self,
        Letter {
            received,
            from,
            sent,
        }: &Letter<Message<W>>,
    ) -> Mail {
        Mail {
            port: received.port,
            from: *from,
            kind: self.world.rules().kind(&received.message),
            sent: *sent,
        }
    }

    /// The activations of the last step, if that was traced.
    fn traced(&self) -> &[Record<W::Rules>] {
        if self.world.is_traced() {
            self.world.records()
        } else {
            &[]
        }
    }

    fn record_of(&self, particle: ParticleId) -> Option<&Record<W::Rules>> {
        self.traced()
            .iter()
            .find(|record| record.particle == particle)
    }

    /// The last field of a particle that moves is its cells.
    fn is_cells(&self, field: FieldId) -> bool {
        self.description.powers.movement && field.0 + 1 == self.description.fields.len()
    }

    fn show(
        &self,
        particle: ParticleId,
        field: FieldId,
        state: &State<W>,
        place: Place,
    ) -> Option<String> {
        let is_cells = self.is_cells(field);
        match place {
            Place { head, tail: None } if is_cells => Some(head.to_string()),
            Place {
                head,
                tail: Some(tail),
            } if is_cells => Some(format!("head {head}\ntail {tail}")),
            _ => self
                .world
                .rules()
                .field(state, self.world.occupied(particle), field),
        }
    }

    /// A field's old and new values, if they differ.
    fn difference(&self, change: &Change<State<W>>, field: FieldId) -> Option<[Option<String>; 2]> {
        let values = [0, 1].map(|when| {
            self.show(
                change.particle,
                field,
                &change.states[when],
                change.places[when],
            )
        });
        (values[0] != values[1]).then_some(values)
    }

    fn describe(&self, record: &Record<W::Rules>) -> Activation {
        let own = record
            .changes
            .iter()
            .find(|change| change.particle == record.particle);
        let changed = |(field, _)| {
            self.difference(own?, field)
                .map(|[old, new]| ((field, old), new))
        };
        let (changed, became) = self.description.fields().filter_map(changed).unzip();
        let predicate = match record.outcome {
            Outcome::Done => record.explanation.predicate.clone(),
            Outcome::Outrun => "acts at the same time as a neighbour, who gets there first".into(),
            Outcome::Refused(why) => why.into(),
        };
        let sent = |Sent { to, received, .. }: &Sent<_>| {
            (
                *to,
                self.world.rules().kind(&received.message),
                received.message.to_string(),
            )
        };
        Activation {
            particle: record.particle,
            cell: record.cell,
            step: self.counters().steps,
            first: record.is_first,
            consumed: record
                .taken
                .iter()
                .map(|one| (self.mail(one), one.received.message.to_string()))
                .collect(),
            sent: record.sent.iter().map(sent).collect(),
            changed,
            became,
            lines: record.lines.clone(),
            sentence: Explanation {
                predicate,
                ..record.explanation.clone()
            },
            printed: record
                .notes
                .iter()
                .flat_map(|note| self.world.rules().printed(note))
                .cloned()
                .collect(),
            seen: record.seen.clone(),
            marked: record.marked().collect(),
            touched: record.others().collect(),
            moved: record
                .moves()
                .map(|change| (change.particle, change.places[1]))
                .collect(),
        }
    }
}

impl<W: Model, O: Observer<W>> View for ObservedWorld<W, O> {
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
        self.world.is_silent() && self.findings.halt.is_none()
    }

    fn operations(&self) -> u64 {
        self.observer.operations()
    }

    fn digest(&self) -> Digest {
        self.world.digest()
    }

    fn configuration(&self) -> [Digest; 2] {
        self.world.configuration(self.observer.memory())
    }

    fn leaders(&self) -> Vec<ParticleId> {
        self.world.leaders()
    }

    fn waiting(&self) -> usize {
        self.world.waiting()
    }

    fn progress(&self) -> f32 {
        if self.is_silent() {
            1.0
        } else {
            self.observer.progress(&self.world)
        }
    }

    fn bytes(&self) -> usize {
        // Each particle also has its stage and role, and the allocator's due for its inbox.
        let particles = 20 * self.network().shape.len();
        size_of::<Self>()
            + self.world.bytes()
            + self.scheduler.bytes()
            + self.observer.bytes()
            + particles
    }

    fn positions(&self) -> Option<&Positions> {
        self.world.positions()
    }

    fn place(&self, particle: ParticleId) -> Place {
        self.world.place(particle)
    }

    fn refusal_of(&self, particle: ParticleId, movement: Move) -> Option<&'static str> {
        self.world.refusal_of(particle, movement)
    }

    fn role(&self, particle: ParticleId) -> Role {
        self.world.role(particle)
    }

    fn role_word(&self, particle: ParticleId) -> Cow<'static, str> {
        let own = self
            .description
            .file
            .as_ref()
            .and_then(|_| self.description.field_named("role"));
        let own = own.and_then(|field| self.field(particle, field));
        own.map_or(self.role(particle).word().into(), Cow::from)
    }

    fn parent(&self, particle: ParticleId) -> Option<Port> {
        self.world.rules().parent(self.world.state(particle))
    }

    fn procedure(&self, particle: ParticleId) -> ProcedureId {
        self.world.rules().procedure(self.world.state(particle))
    }

    fn label(&self, particle: ParticleId) -> Option<String> {
        self.world
            .rules()
            .label(self.world.state(particle), self.world.occupied(particle))
    }

    fn field(&self, particle: ParticleId, field: FieldId) -> Option<String> {
        self.show(
            particle,
            field,
            self.world.state(particle),
            self.place(particle),
        )
    }

    fn value(&self, particle: ParticleId, field: FieldId) -> serde_json::Value {
        if self.is_cells(field) {
            return self.field(particle, field).into();
        }
        let world = &self.world;
        world
            .rules()
            .value(world.state(particle), world.occupied(particle), field)
    }

    fn values(&self, field: FieldId) -> Option<Vec<String>> {
        self.world.rules().values(field)
    }

    fn refusal(&self, field: FieldId, value: &str) -> Option<String> {
        let mut any = self.world.state(ParticleId::new(0)).clone();
        self.world.rules().set(&mut any, field, value).err()
    }

    fn has_crashed(&self, particle: ParticleId) -> bool {
        self.world.has_crashed(particle)
    }

    fn state_digest(&self, particle: ParticleId) -> Digest {
        Digest::of(self.world.state(particle))
    }

    fn wait(&self, particle: ParticleId) -> Option<u64> {
        let since = self
            .world
            .waiting_since(particle)
            .filter(|_| self.world.is_enabled(particle))?;
        Some(self.counters().steps - since)
    }

    fn is_yet_to_act(&self, particle: ParticleId) -> bool {
        self.world
            .enabled_since(particle)
            .is_some_and(|since| since <= self.world.tally().unit_start())
    }

    fn has_ended_unit(&self) -> bool {
        self.counters().steps > 0 && self.counters().steps == self.world.tally().unit_start()
    }

    fn is_held(&self, particle: ParticleId) -> bool {
        self.scheduler.is_held(particle)
    }

    fn held_for_ever(&self) -> &BTreeSet<ParticleId> {
        self.scheduler.held_for_ever()
    }

    fn forced(&self) -> Option<Forced> {
        self.scheduler.forced_in(self.counters().steps)
    }

    fn inbox(&self, particle: ParticleId) -> Vec<Mail> {
        self.world
            .letters(particle)
            .iter()
            .map(|letter| self.mail(letter))
            .collect()
    }

    fn message_text(&self, particle: ParticleId, place: usize) -> String {
        self.world.letters(particle)[place]
            .received
            .message
            .to_string()
    }

    fn activated(&self) -> Option<Vec<ParticleId>> {
        self.world
            .is_traced()
            .then(|| self.world.actors().collect())
    }

    fn foremost(&self) -> Option<ParticleId> {
        self.traced()
            .iter()
            .rev()
            .max_by_key(|record| self.world.prominence(record))
            .map(|record| record.particle)
    }

    fn activation(&self, particle: ParticleId) -> Option<Activation> {
        self.record_of(particle).map(|record| self.describe(record))
    }

    fn consequences(&self, particle: ParticleId, taken: usize) -> Vec<usize> {
        let Some(record) = self.record_of(particle) else {
            return Vec::new();
        };
        let mut anyway = self.world.sent_without(record, taken).unwrap_or_default();
        let is_new = |&place: &usize| {
            let own = &record.sent[place].received;
            let twin = anyway
                .iter()
                .position(|(port, message)| *port == own.sender_port && *message == own.message);
            twin.map(|twin| anyway.remove(twin)).is_none()
        };
        (0..record.sent.len()).filter(is_new).collect()
    }

    fn belts(&self, particle: ParticleId) -> Vec<Belt> {
        let record = self.record_of(particle);
        record
            .map(|record| O::belts(&self.world, record))
            .unwrap_or_default()
    }

    fn activations(&self) -> Box<dyn Iterator<Item = Activation> + '_> {
        Box::new(self.traced().iter().map(|record| self.describe(record)))
    }

    fn lines_run(&self) -> Vec<(ParticleId, Vec<Line>)> {
        self.traced()
            .iter()
            .map(|record| (record.particle, record.lines.clone()))
            .collect()
    }

    fn taken(&self) -> Vec<(ParticleId, Mail)> {
        let change = |from, sent| Mail {
            port: Port::EAST,
            from,
            kind: KindId::CHANGE,
            sent,
        };
        let mut taken = Vec::new();
        for record in self.traced() {
            taken.extend(
                record
                    .taken
                    .iter()
                    .map(|letter| (record.particle, self.mail(letter))),
            );
            taken.extend(
                record
                    .seen
                    .iter()
                    .map(|news| (record.particle, change(news.by, news.step))),
            );
            taken.extend(
                record
                    .others()
                    .map(|other| (other, change(record.particle, self.counters().steps))),
            );
        }
        taken
    }

    fn kinds_sent(&self) -> Vec<KindId> {
        self.world
            .sent()
            .map(|sent| self.world.rules().kind(&sent.received.message))
            .collect()
    }

    fn author(&self, owner: ParticleId, field: FieldId) -> ParticleId {
        let sets_it = |record: &&Record<_>| {
            record
                .changes
                .iter()
                .any(|change| change.particle == owner && self.difference(change, field).is_some())
        };
        // A field may also tell of which ports are occupied.
        let moves_beside_it = |record: &&Record<_>| {
            let mut cells = record
                .moves()
                .flat_map(|change| change.places)
                .flat_map(Place::cells);
            cells.any(|cell| cell.distance_to(self.world.head(owner)) <= 1)
        };
        let mut records = self.world.records().iter();
        records
            .clone()
            .rfind(sets_it)
            .or(records.rfind(moves_beside_it))
            .map_or(owner, |record| record.particle)
    }

    fn handovers(&self) -> Vec<Cell> {
        let mut cells: Vec<_> = self
            .world
            .records()
            .iter()
            .filter_map(Record::handover)
            .collect();
        // Within one step, a cell may be handed on again.
        cells.sort_unstable();
        cells.dedup();
        cells
    }

    fn component(&self, particle: ParticleId) -> Option<usize> {
        self.observer.component(particle)
    }

    fn ground(&self) -> Vec<Cell> {
        self.observer.ground(&self.world)
    }

    fn boundary_marks(&self, particle: ParticleId, round: Chirality) -> Vec<BoundaryMark> {
        O::boundary_marks(&self.world, particle, round)
    }

    fn gauge(&self) -> Option<Gauge> {
        self.observer.gauge()
    }

    fn add_to(&self, report: &mut Report) {
        self.observer.add_to(&self.world, report);
    }
}
