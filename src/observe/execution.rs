//! An execution: the public face of an observed world.

use std::sync::Arc;

use super::{Failure, Limit, Report, Setup, Steppable, Trigger, view::View};
use crate::{
    engine::{Counters, Digest, Network, Unrunnable},
    grid::Cell,
    scene::Import,
};

/// A protocol running on a scene under a scheduler, watched by the observer.
///
/// ```
/// use amoebot_lab::{observe::{Execution, Setup}, scene::gallery};
///
/// let scene = gallery::find("figure-1").unwrap();
/// let mut execution = Execution::new(Setup { scene, ..Setup::default() })?;
/// execution.run_until(u64::MAX);
/// assert_eq!(execution.leaders().len(), 1);
/// assert!(execution.failures().is_empty());
/// # Ok::<(), amoebot_lab::engine::Unrunnable>(())
/// ```
pub struct Execution {
    setup: Arc<Setup>,
    network: Arc<Network>,
    pub(crate) world: Box<dyn Steppable>,
}

impl Execution {
    /// The execution before its first step.
    pub fn new(setup: Setup) -> Result<Self, Unrunnable> {
        let mut network = Network::new(&setup.scene, setup.algorithm.description.assumes)?;
        if let Some(cell) = setup.algorithm.variant.seed_at {
            network.seed = network.shape.at(cell).ok_or(Unrunnable::NoSeed(cell))?;
        }
        Ok(Self::start(Arc::new(setup), Arc::new(network)))
    }

    fn start(setup: Arc<Setup>, network: Arc<Network>) -> Self {
        Self {
            world: (setup.algorithm.start)(Arc::clone(&network), &setup),
            setup,
            network,
        }
    }

    /// The same before its first step.
    pub(crate) fn restarted(&self) -> Self {
        Self::start(Arc::clone(&self.setup), Arc::clone(&self.network))
    }

    /// Runs until `step` steps have been taken in all, or the system is silent.
    pub fn run_until(&mut self, step: u64) {
        self.world.advance(Limit::step(step), &[], None);
    }

    /// What it was started with.
    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    /// What it has cost so far.
    pub fn counters(&self) -> Counters {
        *self.world.counters()
    }

    /// Whether no particle is enabled, so that nothing will ever change again.
    pub fn is_silent(&self) -> bool {
        self.world.is_silent()
    }

    /// The particles that take themselves for leaders now, by their heads.
    pub fn leaders(&self) -> Vec<Cell> {
        self.world
            .leaders()
            .into_iter()
            .map(|leader| self.world.place(leader).head)
            .collect()
    }

    /// The checks that have failed so far, earliest first.
    pub fn failures(&self) -> &[Failure] {
        &self.world.findings().failures
    }

    /// A hash of every state and queue, and of the cells of particles that move.
    pub fn digest(&self) -> Digest {
        self.world.digest()
    }

    /// What `run --json` prints of this moment.
    pub fn report(&self) -> Report {
        Report::new(self)
    }

    /// The scene that the particles have moved into by now, with notes on what it leaves out.
    pub(crate) fn moved_scene(&self) -> Result<Import, String> {
        let places = self
            .world
            .network()
            .shape
            .particles()
            .map(|particle| self.world.place(particle));
        self.setup
            .scene
            .moved_to(&Vec::from_iter(places), self.step())
    }

    /// A protocol that never falls silent ends wherever it is stopped.
    pub(crate) fn has_ended(&self) -> bool {
        self.is_silent() || self.setup.algorithm.is_endless()
    }

    pub(crate) fn is_over(&self) -> bool {
        self.world.is_over()
    }

    pub(crate) fn view(&self) -> &dyn View {
        &*self.world
    }

    pub(crate) fn step(&self) -> u64 {
        self.world.counters().steps
    }
}

impl Clone for Execution {
    fn clone(&self) -> Self {
        Self {
            setup: Arc::clone(&self.setup),
            network: Arc::clone(&self.network),
            world: self.world.duplicate(),
        }
    }
}

impl Trigger {
    /// In words, with the cells and names of an execution.
    pub(crate) fn describe(&self, execution: &Execution) -> String {
        let (algorithm, cell) = (&execution.setup.algorithm, |particle| {
            execution.view().network().shape.cell(particle)
        });
        match *self {
            Self::Condition(ref condition) => condition.text.to_string(),
            Self::Event(kind) => kind.map_or("any event".into(), |kind| kind.name.to_lowercase()),
            Self::Stage => "a new round".into(),
            Self::Decision => "a decision".into(),
            Self::Unit => "the end of an activation unit".into(),
            Self::Activated(particle) => format!("{} is activated", cell(particle)),
            Self::Field(particle, field) => {
                format!(
                    "“{}” changes at {}",
                    algorithm.description.field_name(field),
                    cell(particle)
                )
            }
            Self::Message(kind) => format!(
                "a message “{}” is sent",
                algorithm.description.message_kind(kind).name
            ),
            Self::Line(line) => format!(
                "{line} runs, “{}”",
                algorithm.description.outline.text(line).trim()
            ),
        }
    }
}
