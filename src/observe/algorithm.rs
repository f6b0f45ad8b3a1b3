//! A protocol with its observer, ready to be chosen at run time.

use std::{fmt, sync::Arc};

use super::{
    Check, Diagram, EventKind, FieldId, KindId, Outline, Property, RareCase, Steppable,
    check::{POSSIBLE, QUEUES},
    common_chirality::HeadsObserver,
    common_direction::CompetitionObserver,
    erosion::ErosionObserver,
    observed_world::ObservedWorld,
    observer::{Observer, RoleObserver},
};
use crate::{
    engine::{Network, Schedule},
    grid::Direction,
    protocol::{
        Assumptions, Flaw, MessageKind, Protocol, common_chirality::CommonChirality, common_direction::CommonDirection,
        erosion::Erosion,
    },
    random::Random,
    scene::Scene,
    words::count,
};

type Start = dyn Fn(Arc<Network>, Schedule) -> Box<dyn Steppable> + Send + Sync;

/// A protocol whose types are hidden, so that one window and one set of commands serve them all.
#[derive(Clone)]
pub struct Algorithm {
    name: &'static str,
    flaw: Option<Flaw>,
    pub(crate) assumes: Assumptions,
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
    /// The names of the built-in protocols.
    pub const NAMES: &[&str] = &["common-direction", "common-chirality", "erosion"];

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

    /// The election of Chalopin, Das and Kokkou, with a deliberate mistake if one is given.
    pub fn common_direction(flaw: Option<Flaw>) -> Self {
        Self { flaw, ..Self::observed::<_, CompetitionObserver>(Self::NAMES[0], CommonDirection { flaw }) }
    }

    /// A built-in protocol by its name. The error says why there is none.
    pub fn named(name: &str, flaw: Option<Flaw>) -> Result<Self, String> {
        match (Self::NAMES.iter().position(|&known| known == name), flaw) {
            (Some(0), _) => Ok(Self::common_direction(flaw)),
            (None, _) => Err(format!("there is no protocol `{name}`; choose one of {}", Self::NAMES.join(", "))),
            (_, Some(flaw)) => Err(format!("the flaw {} belongs to common-direction, not to {name}", flaw.name())),
            (Some(1), None) => Ok(Self::observed::<_, HeadsObserver>(Self::NAMES[1], CommonChirality)),
            (Some(_), None) => Ok(Self::observed::<_, ErosionObserver>(Self::NAMES[2], Erosion)),
        }
    }

    fn observed<P: Protocol, O: Observer<P>>(name: &'static str, protocol: P) -> Self {
        Self {
            name,
            flaw: None,
            assumes: P::ASSUMES,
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

    /// The name on the command line and in reports.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The mistake that is switched on.
    pub fn flaw(&self) -> Option<Flaw> {
        self.flaw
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

    pub(crate) fn field_name(&self, field: FieldId) -> &'static str {
        self.fields[field.0].1
    }

    pub(crate) fn message_kinds(&self) -> impl Iterator<Item = (KindId, &'static MessageKind)> + Clone {
        self.message_kinds.iter().enumerate().map(|(place, kind)| (KindId(place), kind))
    }

    /// A user's protocol may give a place that its list does not have.
    pub(crate) fn message_kind(&self, kind: KindId) -> &'static MessageKind {
        self.message_kinds.get(kind.0).unwrap_or(&MessageKind { name: "unlisted", letter: '?' })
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
        let holes = if self.assumes.no_holes { scene.shape().holes() } else { 0 };
        (holes > 0).then(|| format!("{} needs a shape without holes, and this has {}", self.name, count(holes, "hole")))
    }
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
        let is_sound = self.algorithm.flaw.is_none() && self.algorithm.objection(&self.scene).is_none();
        if is_sound { u64::MAX } else { self.step_limit() }
    }

    /// Far more steps than a sound run takes: the competition has O(n²) rounds of O(n²) messages.
    pub fn step_limit(&self) -> u64 {
        (self.scene.particles.len() as u64).saturating_pow(4).saturating_mul(50).saturating_add(20_000)
    }
}
