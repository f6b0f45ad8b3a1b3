//! A protocol with its observer, ready to be chosen at run time.

use std::{fmt, sync::Arc};

use super::{
    Description, EventKind, Model, Property, Setup, Steppable,
    check::{POSSIBLE, QUEUES},
    description::FieldName,
    leaders::SOME_LEADER,
    moves::{CONNECTED, LEGAL},
    observed_world::ObservedWorld,
    observer::{Observer, Plain},
    termination,
};
use crate::{
    engine::{Digest, MovingWorld, Network, State, StillWorld},
    grid::{Cell, Direction},
    protocol::{
        Bias, Flaw, FlawKind, Goal, Moving, MovingProtocol, MovingRules, Parameter, Protocol, Role,
        Still, StillRules, Variant,
    },
    random::Random,
    scene::Scene,
    words::count,
};

type Start = dyn Fn(Arc<Network>, &Setup) -> Box<dyn Steppable> + Send + Sync;

/// A protocol whose types are hidden, so that one window and one set of commands serve them all.
#[derive(Clone)]
pub struct Algorithm {
    pub(crate) description: Arc<Description>,
    /// It has a value for each parameter.
    pub(crate) variant: Variant,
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
        let events = vec![EventKind::WITHDRAWAL, EventKind::LEADER];
        let description = Description {
            checks: vec![SOME_LEADER],
            events,
            ..Description::of_still::<P>(name)
        };
        Self::still::<_, Plain>(description, properties, move |_| {
            Still::new(protocol.clone(), &[])
        })
    }

    /// A protocol of your own in the model with movement, with checks of your own. Besides those,
    /// its moves must be legal and keep the system connected, and it must reach its goal.
    pub fn moving<P: MovingProtocol>(
        name: &'static str,
        protocol: P,
        properties: impl IntoIterator<Item = Property<P::State>>,
    ) -> Self {
        let description = Description {
            checks: Vec::from_iter((P::GOAL == Goal::Leader).then_some(SOME_LEADER)),
            events: vec![
                EventKind::WITHDRAWAL,
                EventKind::RETIREMENT,
                EventKind::LEADER,
            ],
            ..Description::of_moving(name, &protocol)
        };
        Self::mobile::<_, Plain>(description, properties, move |_| {
            Moving::new(protocol.clone(), &[])
        })
    }

    /// A protocol whose particles only send messages. `rules` is asked anew for each run.
    pub(crate) fn still<R: StillRules, O: Observer<StillWorld<R>>>(
        description: Description,
        properties: impl IntoIterator<Item = Property<R::State>>,
        rules: impl Fn(&Variant) -> R + Send + Sync + 'static,
    ) -> Self {
        Self::observed::<_, O>(description, properties, move |network, setup| {
            StillWorld::new(
                rules(&setup.algorithm.variant),
                network,
                setup.schedule.seed,
            )
        })
    }

    /// The same for one with any of the [`Powers`](crate::protocol::Powers).
    pub(crate) fn mobile<R: MovingRules, O: Observer<MovingWorld<R>>>(
        description: Description,
        properties: impl IntoIterator<Item = Property<R::State>>,
        rules: impl Fn(&Variant) -> R + Send + Sync + 'static,
    ) -> Self {
        Self::observed::<_, O>(
            description,
            properties,
            move |network,
                  Setup {
                      algorithm,
                      schedule,
                      ..
                  }| {
                MovingWorld::new(
                    rules(&algorithm.variant),
                    network,
                    schedule.seed,
                    algorithm.is_sequential(),
                )
            },
        )
    }

    /// Completes a description with what every protocol has.
    fn observed<W: Model, O: Observer<W>>(
        mut description: Description,
        properties: impl IntoIterator<Item = Property<State<W>>>,
        world: impl Fn(Arc<Network>, &Setup) -> W + Send + Sync + 'static,
    ) -> Self {
        let properties: Arc<[_]> = properties.into_iter().collect();
        description
            .checks
            .splice(..0, properties.iter().map(Property::check));

        if description.terminates == Some(true) {
            description
                .checks
                .extend([termination::ALL, termination::FINAL]);
        }
        if description.powers.movement {
            description.checks.extend([LEGAL, CONNECTED]);
            description.fields.push(FieldName::new("Body", "Cells"));
        }
        description.checks.extend([QUEUES, POSSIBLE]);
        description
            .events
            .extend([EventKind::SILENCE, EventKind::FAILED_CHECK]);
        let start = move |network, setup: &Setup| -> Box<dyn Steppable> {
            Box::new(ObservedWorld::<W, O>::new(
                world(network, setup),
                setup,
                Arc::clone(&properties),
            ))
        };
        let variant = description
            .parameters
            .iter()
            .fold(Variant::default(), |variant, one| {
                variant.with(one, one.default)
            });
        Self {
            description: Arc::new(description),
            variant,
            start: Arc::new(start),
        }
    }

    /// The same under another description. With any flaw, its `twin` runs instead.
    pub(crate) fn with_twin(
        self,
        description: Description,
        twin: impl Fn() -> Self + Send + Sync + 'static,
    ) -> Self {
        let sound = self.start;
        let start = move |network, setup: &Setup| match setup.algorithm.variant.flaw {
            None => sound(network, setup),
            Some(_) => (twin().start)(network, setup),
        };
        Self {
            description: Arc::new(description),
            variant: self.variant,
            start: Arc::new(start),
        }
    }

    /// The name on the command line and in reports.
    pub fn name(&self) -> &'static str {
        self.description.name
    }

    /// The mistake that is switched on.
    pub fn flaw(&self) -> Option<Flaw> {
        self.variant.flaw.and_then(Flaw::of)
    }

    /// Its λ, if it has one.
    pub fn bias(&self) -> Option<Bias> {
        self.variant.bias()
    }

    /// The same with its seed on a cell, if it needs one.
    pub(crate) fn seeded_at(&self, cell: impl FnOnce() -> Cell) -> Self {
        let mut algorithm = self.clone();
        algorithm.variant.seed_at = self.description.needs_seed.then(cell);
        algorithm
    }

    /// The lines of its file, if it has one.
    pub(crate) fn source(&self) -> Vec<String> {
        let lines = self
            .description
            .file
            .iter()
            .flat_map(|file| file.text.split('\n'));
        lines.map(String::from).collect()
    }

    /// The file of the task that it answers.
    pub(crate) fn task(&self) -> Option<&Arc<str>> {
        self.description.file.as_ref()?.task.as_ref()
    }

    /// The lines of that, if there is one.
    pub(crate) fn task_lines(&self) -> Vec<String> {
        let lines = self.task().into_iter().flat_map(|text| text.split('\n'));
        lines.map(String::from).collect()
    }

    /// Two with the same digest take the same steps.
    pub(crate) fn behaviour(&self) -> Digest {
        Digest::of(&(
            self.name(),
            self.description.file.as_ref().map(|file| file.behaviour),
            &self.variant,
        ))
    }

    /// Two with the same digest have their fields and kinds of message in the same places.
    pub(crate) fn vocabulary(&self) -> Digest {
        let fields = self.description.fields.iter().map(|field| &field.name);
        let kinds = self.description.message_kinds.iter().map(|kind| &kind.name);
        Digest::of(&(self.name(), Vec::from_iter(fields), Vec::from_iter(kinds)))
    }

    /// Each parameter with its value, as in ", λ = 4".
    pub(crate) fn values_in_words(&self) -> String {
        let words = |one: &Parameter| format!(", {} = {}", one.symbol, self.variant.value(one));
        self.description.parameters.iter().map(words).collect()
    }

    /// Its name, with all that has been chosen about it.
    pub(crate) fn full_name(&self) -> String {
        let flaw = self.variant.flaw.map_or(String::new(), |flaw| {
            format!(", with the flaw {}", flaw.name)
        });
        format!("{}{}{flaw}", self.name(), self.values_in_words())
    }

    pub(crate) fn role_name(&self, role: Role) -> &'static str {
        let own = self
            .description
            .candidate
            .filter(|_| role == Role::Candidate);
        own.unwrap_or(role.word())
    }

    /// Whether the members of a step act one after another.
    pub(crate) fn is_sequential(&self) -> bool {
        self.description.powers.sequential && self.variant.flaw != Some(FlawKind::SIMULTANEOUS)
    }

    pub(crate) fn is_endless(&self) -> bool {
        self.description.goal == Goal::Endless
    }

    /// A scene with every particle turned at random, as far as the protocol allows.
    pub(crate) fn turn_at_random(&self, scene: Scene, random: &mut Random) -> Scene {
        let mut scene = scene.with_random_chirality(random.seed());
        let common = scene
            .particles
            .first()
            .map(|first| first.chirality)
            .filter(|_| self.description.assumes.common_chirality);
        for particle in &mut scene.particles {
            particle.chirality = common.unwrap_or(particle.chirality);
            if !self.description.assumes.common_direction {
                particle.compass = Direction::ALL[random.below(6)];
            }
        }
        scene
    }

    /// How a scene breaks the protocol's assumptions, if it does. It can be run all the same.
    pub fn objection(&self, scene: &Scene) -> Option<String> {
        if self.minds_chiralities_of(scene) {
            return Some(format!(
                "{} needs all particles to turn the same way, and these do not",
                self.description.name
            ));
        }
        if self.description.powers.no_obstacles && !scene.obstacles.is_empty() {
            return Some(format!(
                "{} needs room to move, and this scene has {}",
                self.description.name,
                count(scene.obstacles.len(), "obstacle")
            ));
        }
        let holes = if self.description.assumes.no_holes {
            scene.shape().holes()
        } else {
            0
        };
        (holes > 0).then(|| {
            format!(
                "{} needs a shape without holes, and this has {}",
                self.description.name,
                count(holes, "hole")
            )
        })
    }

    pub(crate) fn minds_chiralities_of(&self, scene: &Scene) -> bool {
        let mut pairs = scene.particles.windows(2);
        self.description.assumes.common_chirality
            && pairs.any(|pair| pair[0].chirality != pair[1].chirality)
    }
}

impl fmt::Debug for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Algorithm")
            .field("name", &self.description.name)
            .field("flaw", &self.flaw())
            .finish_non_exhaustive()
    }
}
