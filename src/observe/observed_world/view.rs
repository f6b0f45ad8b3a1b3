//! Reading an observed world: each question goes to the world, the protocol or the observer.

use super::{Before, ObservedWorld};
use crate::{
    engine::{Counters, Digest, Network, Schedule, Waiting},
    grid::{Chirality, ParticleId, Port},
    observe::{
        ComparisonReport,
        observer::{Observer, leaders},
        view::{Activation, AgentMark, BoundaryMark, Contest, Mail, Tournament, View},
        witness::Findings,
    },
    protocol::{
        FieldId, KindId, Line, Outbox, ProcedureId, Protocol, Role,
        common_direction::{EdgeStatus, Side},
    },
};

fn lines<P: Protocol>(out: &Outbox<P>) -> Vec<Line> {
    out.lines.clone().unwrap_or_default()
}

impl<P: Protocol, O: Observer<P>> ObservedWorld<P, O> {
    fn mail(&self, receiver: ParticleId, waiting @ Waiting { received, .. }: &Waiting<P::Message>) -> Mail {
        let from = self.network().neighbour(receiver, received.port).expect("only a neighbour can have sent it");
        Mail { port: received.port, from, kind: KindId(P::kind(&received.message)), sent: waiting.sent() }
    }

    fn consumed(&self, before: &Before<P>) -> &[Waiting<P::Message>] {
        &self.trace.consumed[before.consumed.clone()]
    }

    fn rehearse(&self, before: &Before<P>) -> Outbox<P> {
        self.world.rehearse(before.particle, before.state, self.consumed(before))
    }

    fn describe(&self, before: &Before<P>) -> Activation {
        let (consumed, out) = (self.consumed(before), self.rehearse(before));
        let messages = || consumed.iter().map(|waiting| &waiting.received.message);
        let delivered = |(port, message): &(Port, P::Message)| {
            Some((self.network().neighbour(before.particle, *port)?, KindId(P::kind(message)), message.to_string()))
        };
        let changed: Vec<_> =
            (0..P::FIELDS.len()).map(FieldId).filter_map(|field| Some((field, self.changed(before, field)?))).collect();
        Activation {
            particle: before.particle,
            cell: self.network().shape.cell(before.particle),
            step: self.trace.step,
            first: before.first,
            consumed: consumed
                .iter()
                .map(|one| (self.mail(before.particle, one), one.received.message.to_string()))
                .collect(),
            sent: out.messages.iter().filter_map(delivered).collect(),
            became: changed.iter().map(|&(field, _)| self.field(before.particle, field)).collect(),
            changed,
            lines: lines(&out),
            // Kinds are listed in the order of the algorithm, so this tells of the furthest.
            sentence: P::explain(messages().max_by_key(|message| P::kind(message))),
            seen: Vec::new(),
            marked: Vec::new(),
            touched: Vec::new(),
            moved: Vec::new(),
        }
    }
}

impl<P: Protocol, O: Observer<P>> View for ObservedWorld<P, O> {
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
        self.world.digest()
    }

    fn configuration(&self) -> [Digest; 2] {
        [self.digest(), self.world.salted_digest(self.observer.memory())]
    }

    fn leaders(&self) -> Vec<ParticleId> {
        leaders(&self.world).collect()
    }

    fn waiting(&self) -> usize {
        self.world.waiting()
    }

    fn progress(&self) -> f32 {
        if self.is_silent() { 1.0 } else { self.observer.progress() }
    }

    fn bytes(&self) -> usize {
        let trace = size_of_val(&self.trace.before[..]) + size_of_val(&self.trace.consumed[..]);
        // Each particle also has its stage, and the allocator's due for its inbox.
        let particles = 20 * self.network().shape.len();
        size_of::<Self>() + self.world.bytes() + self.scheduler.bytes() + self.observer.bytes() + trace + particles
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

    fn label(&self, particle: ParticleId) -> Option<String> {
        P::label(self.world.state(particle), self.network().occupied(particle))
    }

    fn grey_label(&self, particle: ParticleId) -> Option<String> {
        self.observer.grey_label(particle)
    }

    fn tour(&self, member: ParticleId) -> Option<Vec<ParticleId>> {
        O::tour(&self.world, member)
    }

    fn field(&self, particle: ParticleId, field: FieldId) -> Option<String> {
        (P::FIELDS.get(field.0)?.show)(self.world.state(particle), self.network().occupied(particle))
    }

    fn state_digest(&self, particle: ParticleId) -> Digest {
        Digest::of(self.world.state(particle))
    }

    fn component(&self, particle: ParticleId) -> Option<usize> {
        self.observer.component(particle)
    }

    fn wait(&self, particle: ParticleId) -> Option<u64> {
        Some(self.counters().steps - self.world.enabled_since(particle)?)
    }

    fn is_held(&self, particle: ParticleId) -> bool {
        self.scheduler.is_held(particle)
    }

    fn inbox(&self, particle: ParticleId) -> Vec<Mail> {
        self.world.inbox(particle).map(|waiting| self.mail(particle, waiting)).collect()
    }

    fn message_text(&self, particle: ParticleId, place: usize) -> String {
        self.world.inbox(particle).nth(place).expect("that many wait").received.message.to_string()
    }

    fn activated(&self) -> Option<Vec<ParticleId>> {
        let is_current = self.trace.step == self.counters().steps;
        is_current.then(|| self.trace.before.iter().map(|before| before.particle).collect())
    }

    fn foremost(&self) -> Option<ParticleId> {
        let weight = |before: &&Before<P>| {
            let furthest = self.consumed(before).iter().map(|one| P::kind(&one.received.message)).max();
            (P::role(&before.state) != self.role(before.particle), furthest)
        };
        self.traced().iter().rev().max_by_key(weight).map(|before| before.particle)
    }

    fn activation(&self, particle: ParticleId) -> Option<Activation> {
        self.before(particle).map(|before| self.describe(before))
    }

    fn activations(&self) -> Box<dyn Iterator<Item = Activation> + '_> {
        Box::new(self.traced().iter().map(|before| self.describe(before)))
    }

    fn lines_run(&self) -> Vec<(ParticleId, Vec<Line>)> {
        self.traced().iter().map(|before| (before.particle, lines(&self.rehearse(before)))).collect()
    }

    fn taken(&self) -> Vec<(ParticleId, Mail)> {
        let waiting =
            self.traced().iter().flat_map(|before| self.consumed(before).iter().map(|one| (before.particle, one)));
        waiting.map(|(receiver, one)| (receiver, self.mail(receiver, one))).collect()
    }

    fn kinds_sent(&self) -> Vec<KindId> {
        self.world.sent().map(|sent| KindId(P::kind(&sent.received.message))).collect()
    }

    fn comparisons(&self) -> Vec<ComparisonReport> {
        self.observer.comparisons()
    }

    fn contests(&self) -> Vec<Contest> {
        self.observer.contests(&self.world)
    }

    fn tournament(&self) -> Tournament {
        self.observer.tournament(&self.world)
    }

    fn edge_status(&self, west: ParticleId) -> Option<EdgeStatus> {
        O::edge_status(&self.world, west)
    }

    fn boundary_marks(&self, particle: ParticleId, round: Chirality) -> Vec<BoundaryMark> {
        O::boundary_marks(&self.world, particle, round)
    }

    fn agent_marks(&self, particle: ParticleId, copy: Side) -> Vec<AgentMark> {
        O::agent_marks(&self.world, particle, copy)
    }
}
