//! A protocol with its observer, ready to be chosen at run time.

use std::{fmt, sync::Arc};

use super::{
    Check, Diagram, EventKind, FieldId, KindId, Outline, Property, RareCase, Steppable,
    check::{POSSIBLE, QUEUES},
    moving::{
        CONNECTED, LEGAL, WatchedWorld,
        watcher::{Plain, Watcher},
    },
    observed_world::ObservedWorld,
    observer::{Observer, RoleObserver},
};
use crate::{
    engine::{Network, Schedule, SchedulerKind},
    grid::Direction,
    protocol::{Assumptions, Bias, Flaw, Goal, MessageKind, MovingProtocol, Powers, Protocol, Role},
    random::Random,
    scene::Scene,
    words::count,
};

type Start = dyn Fn(Arc<Network>, Schedule) -> Box<dyn Steppable> + Send + Sync;

/// A protocol whose types are hidden, so that one window and one set of commands serve them all.
#[derive(Clone)]
pub struct Algorithm {
    name: &'static str,
    pub(super) flaw: Option<Flaw>,
    /// Those that it can have.
    pub(crate) flaws: &'static [Flaw],
    pub(super) bias: Option<Bias>,
    pub(crate) assumes: Assumptions,
    pub(crate) powers: Powers,
    pub(crate) goal: Goal,
    /// What the particles must do, to follow the word "must".
    pub(crate) task: &'static str,
    /// Whose idea it is, and what has been changed.
    pub(crate) source: &'static str,
    /// Whether each particle comes to know that its part is final; `None` for a user's protocol.
    pub(crate) terminates: Option<bool>,
    /// What the legend calls the cells that it tints.
    pub(crate) ground: Option<&'static str>,
    /// Each field's section and name.
    fields: Arc<[(&'static str, &'static str)]>,
    message_kinds: &'static [MessageKind],
    pub(crate) outline: Outline,
    /// Those beyond what every protocol has.
    diagrams: &'static [Diagram],
    pub(crate) checks: Arc<[Check]>,
    pub(crate) events: Arc<[EventKind]>,
    pub(crate) rare_cases: &'static [RareCase],
    pub(crate) stage_name: fn(usize) -> String,
    pub(super) start: Arc<Start>,
}

impl Algorithm {
    /// A protocol of your own. Its checks are that a leader is elected, that queues stay short,
    /// and that no particle reports the impossible.
    pub fn new<P: Protocol>(name: &'static str, protocol: P) -> Self {
        Self::with_properties(name, protocol, [])
    }

    /// The same, with checks of your own besides.
    pub fn with_properties<P: Protocol>(
        name: &'static str,
        protocol: P,
        properties: impl IntoIterator<Item = Property<P::State>>,
    ) -> Self {
        let properties: Arc<[_]> = properties.into_iter().collect();
        let plain = Self::observed::<P, RoleObserver>(name, protocol.clone());
        Self {
            checks: properties.iter().map(|property| property.check).chain(plain.checks.iter().copied()).collect(),
            start: Arc::new(move |network, schedule| {
                Box::new(
                    ObservedWorld::<P, RoleObserver>::new(protocol.clone(), network, schedule)
                        .checking(properties.clone()),
                )
            }),
            ..plain
        }
    }

    pub(super) fn observed<P: Protocol, O: Observer<P>>(name: &'static str, protocol: P) -> Self {
        Self {
            name,
            flaw: None,
            flaws: &[],
            bias: None,
            assumes: P::ASSUMES,
            powers: Powers::NONE,
            goal: Goal::Leader,
            task: "elect a leader",
            source: "",
            ground: None,
            terminates: None,
            fields: P::FIELDS.iter().map(|field| (field.section, field.name)).collect(),
            message_kinds: P::MESSAGE_KINDS,
            outline: Outline(P::OUTLINE),
            diagrams: O::DIAGRAMS,
            checks: O::CHECKS.iter().copied().chain([QUEUES, POSSIBLE]).collect(),
            events: O::EVENTS.iter().copied().chain([EventKind::Silence, EventKind::FailedCheck]).collect(),
            rare_cases: O::RARE_CASES,
            stage_name: O::stage_name,
            start: Arc::new(move |network, schedule| {
                Box::new(ObservedWorld::<P, O>::new(protocol.clone(), network, schedule))
            }),
        }
    }

    /// A protocol of your own in the model with movement, with checks of your own. Besides those, its moves must be
    /// legal and keep the system connected, and it must reach its goal.
    pub fn moving<P: MovingProtocol>(
        name: &'static str,
        protocol: P,
        properties: impl IntoIterator<Item = Property<P::State>>,
    ) -> Self {
        Self::watched::<P, Plain>(name, protocol, None, properties.into_iter().collect())
    }

    pub(super) fn watched<P: MovingProtocol, W: Watcher<P>>(
        name: &'static str,
        protocol: P,
        flaw: Option<Flaw>,
        properties: Arc<[Property<P::State>]>,
    ) -> Self {
        let moves = P::POWERS.movement;
        let checks = properties.iter().map(|property| property.check).chain(W::CHECKS.iter().copied());
        let checks = checks.chain([LEGAL, CONNECTED].into_iter().filter(|_| moves));
        let is_sequential = is_sequential(P::POWERS, flaw);
        Self {
            name,
            flaw,
            flaws: &[],
            bias: None,
            assumes: P::ASSUMES,
            powers: P::POWERS,
            goal: P::GOAL,
            task: protocol.task(),
            source: P::SOURCE,
            ground: W::GROUND,
            terminates: None,
            fields: P::FIELDS
                .iter()
                .map(|field| (field.section, field.name))
                .chain(moves.then_some(("Body", "Cells")))
                .collect(),
            message_kinds: P::MESSAGE_KINDS,
            outline: Outline(P::OUTLINE),
            diagrams: W::DIAGRAMS,
            checks: checks.chain([QUEUES, POSSIBLE]).collect(),
            events: W::EVENTS.iter().copied().chain([EventKind::Silence, EventKind::FailedCheck]).collect(),
            rare_cases: &[],
            stage_name: |stage| {
                let first = P::OUTLINE.get(stage).and_then(|chapter| chapter.procedures.first());
                let is_one_election = P::GOAL == Goal::Leader && P::OUTLINE.len() < 2;
                if is_one_election { "Election" } else { first.map_or("Run", |procedure| procedure.title) }.into()
            },
            start: Arc::new(move |network, schedule| {
                Box::new(WatchedWorld::<P, W>::new(
                    protocol.clone(),
                    (network, schedule),
                    is_sequential,
                    properties.clone(),
                ))
            }),
        }
    }

    /// The name on the command line and in reports.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The mistake that is switched on.
    pub fn flaw(&self) -> Option<Flaw> {
        self.flaw
    }

    /// Its λ, if it has one.
    pub fn bias(&self) -> Option<Bias> {
        self.bias
    }

    /// Its name, with all that has been chosen about it.
    pub(crate) fn full_name(&self) -> String {
        let bias = self.bias.map_or(String::new(), |bias| format!(", λ = {bias}"));
        let flaw = self.flaw.map_or(String::new(), |flaw| format!(", with the flaw {}", flaw.name()));
        format!("{}{bias}{flaw}", self.name)
    }

    pub(crate) fn role_name(&self, role: Role) -> &'static str {
        match role {
            Role::Undecided => "undecided",
            Role::Candidate if self.events.contains(&EventKind::HeadElected) => "competing head",
            Role::Candidate => "candidate",
            Role::Leader => "leader",
            Role::Follower => "follower",
            Role::Withdrawn => "withdrawn",
            Role::Root => "root",
            Role::Retired => "retired",
        }
    }

    /// All that it assumes, in a word or two each.
    pub(crate) fn needs(&self) -> Vec<&'static str> {
        let needs = [
            (self.assumes.common_direction, "common East"),
            (self.assumes.common_chirality, "common chirality"),
            (self.assumes.no_holes, "no holes"),
            (self.powers.no_obstacles, "no obstacles"),
            (self.powers.sequential, "sequential scheduler"),
            (self.powers.memory, "shared memory"),
            (self.powers.movement, "movement"),
            (self.powers.coins, "coins"),
        ];
        needs.into_iter().filter_map(|(is_needed, words)| is_needed.then_some(words)).collect()
    }

    /// Whether the members of a step act one after another.
    pub(crate) fn is_sequential(&self) -> bool {
        is_sequential(self.powers, self.flaw)
    }

    pub(crate) fn is_endless(&self) -> bool {
        self.goal == Goal::Endless
    }

    /// Why it cannot be shown in a diagram, if it cannot.
    pub(crate) fn lacks(&self, diagram: Diagram) -> Option<String> {
        let has_it = match diagram {
            Diagram::SpaceTime => true,
            Diagram::Algorithm => !self.outline.0.is_empty(),
            _ => self.diagrams.contains(&diagram),
        };
        (!has_it).then(|| format!("{} has no view `{}`", self.name, diagram.name()))
    }

    /// Each field with its section and its name.
    pub(crate) fn fields(&self) -> impl Iterator<Item = (FieldId, &'static str, &'static str)> + Clone {
        self.fields.iter().enumerate().map(|(place, &(section, name))| (FieldId(place), section, name))
    }

    pub(crate) fn field_named(&self, wanted: &str) -> Option<FieldId> {
        self.fields().find(|&(.., name)| name == wanted).map(|(field, ..)| field)
    }

    pub(crate) fn field_name(&self, field: FieldId) -> &'static str {
        self.fields[field.0].1
    }

    pub(crate) fn message_kinds(&self) -> impl Iterator<Item = (KindId, &'static MessageKind)> + Clone {
        self.message_kinds.iter().enumerate().map(|(place, kind)| (KindId(place), kind))
    }

    /// A user's protocol may give a place that its list does not have.
    pub(crate) fn message_kind(&self, kind: KindId) -> &'static MessageKind {
        match kind {
            KindId::CHANGE => &MessageKind { name: "change seen", letter: '•' },
            _ => self.message_kinds.get(kind.0).unwrap_or(&MessageKind { name: "unlisted", letter: '?' }),
        }
    }

    pub(crate) fn kind_named(&self, name: &str) -> Option<KindId> {
        self.message_kinds().find(|(_, kind)| kind.name == name).map(|(id, _)| id)
    }

    /// A scene with every particle turned at random, as far as the protocol allows.
    pub(crate) fn turn_at_random(&self, scene: Scene, random: &mut Random) -> Scene {
        let mut scene = scene.with_random_chirality(random.seed());
        let common = scene.particles.first().map(|first| first.chirality).filter(|_| self.assumes.common_chirality);
        for particle in &mut scene.particles {
            particle.chirality = common.unwrap_or(particle.chirality);
            if !self.assumes.common_direction {
                particle.compass = Direction::ALL[random.below(6)];
            }
        }
        scene
    }

    /// How a scene breaks the protocol's assumptions, if it does. It can be run all the same.
    pub fn objection(&self, scene: &Scene) -> Option<String> {
        let mixed = || scene.particles.windows(2).any(|pair| pair[0].chirality != pair[1].chirality);
        if self.assumes.common_chirality && mixed() {
            return Some(format!("{} needs all particles to turn the same way, and these do not", self.name));
        }
        if self.powers.no_obstacles && !scene.obstacles.is_empty() {
            return Some(format!(
                "{} needs room to move, and this scene has {}",
                self.name,
                count(scene.obstacles.len(), "obstacle")
            ));
        }
        let holes = if self.assumes.no_holes { scene.shape().holes() } else { 0 };
        (holes > 0).then(|| format!("{} needs a shape without holes, and this has {}", self.name, count(holes, "hole")))
    }
}

fn is_sequential(powers: Powers, flaw: Option<Flaw>) -> bool {
    powers.sequential && flaw != Some(Flaw::Simultaneous)
}

impl Default for Algorithm {
    fn default() -> Self {
        Self::common_direction(None)
    }
}

impl fmt::Debug for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Algorithm").field("name", &self.name).field("flaw", &self.flaw).finish_non_exhaustive()
    }
}

/// All that fixes an execution.
#[derive(Clone, Debug, Default)]
pub struct Setup {
    /// Where the particles are.
    pub scene: Scene,
    /// What they run.
    pub algorithm: Algorithm,
    /// In what order.
    pub schedule: Schedule,
}

impl Setup {
    /// The step past which a run is not followed unasked: none, unless it may never fall silent.
    pub(crate) fn horizon(&self) -> u64 {
        self.horizon_under(self.schedule.scheduler)
    }

    /// The same once another scheduler has taken over.
    pub(crate) fn horizon_under(&self, scheduler: SchedulerKind) -> u64 {
        if self.algorithm.is_endless() {
            // Long enough for a row to compress.
            return self.steps_for(
                scheduler,
                (self.scene.particles.len() as u64).saturating_pow(3).saturating_mul(3).clamp(2000, 50_000_000),
            );
        }
        let is_sound = self.algorithm.flaw.is_none() && self.algorithm.objection(&self.scene).is_none();
        if is_sound { u64::MAX } else { self.step_limit() }
    }

    /// The step at which a search gives a run up, or has seen enough of one that never ends.
    pub(crate) fn trial_limit(&self) -> u64 {
        match self.algorithm.goal {
            Goal::Endless => self.steps_for(self.schedule.scheduler, 200 * self.scene.particles.len() as u64),
            _ => self.step_limit(),
        }
    }

    /// About how many steps hold this many activations, if every particle is always enabled.
    fn steps_for(&self, scheduler: SchedulerKind, activations: u64) -> u64 {
        let particles = self.scene.particles.len().max(1) as u64;
        match scheduler {
            SchedulerKind::Synchronous => activations.div_ceil(particles),
            SchedulerKind::RandomSubset => activations.div_ceil(particles.div_ceil(2)),
            _ => activations,
        }
    }

    /// Far more steps than a sound run takes: the competition has O(n²) rounds of O(n²) messages.
    pub fn step_limit(&self) -> u64 {
        (self.scene.particles.len() as u64).saturating_pow(4).saturating_mul(50).saturating_add(20_000)
    }
}
