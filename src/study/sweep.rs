//! Cost against size, by phase, with a fitted exponent.

use super::Progress;
use crate::{
    Seed,
    engine::{Counters, Schedule, SchedulerKind},
    grid::Chirality,
    observe::{Algorithm, Execution, Limit, Phase, Setup, Trigger},
    random::Random,
    scene::{BadSize, Family},
    words::count,
};

pub(crate) const HEADER: &str =
    "family,protocol,scheduler,particles,seed,phase,activation_units,activations,messages";

/// The protocol's own phases, and last the whole run.
fn phases(algorithm: &Algorithm) -> Vec<Phase> {
    let own = &algorithm.description.phases;
    let whole = Phase {
        name: "whole-run",
        until: None,
        bound: own.iter().filter_map(|phase| phase.bound).max(),
    };
    own.iter().copied().chain([whole]).collect()
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Measure {
    #[default]
    ActivationUnits,
    Activations,
    Messages,
    Moves,
}

impl Measure {
    pub(crate) const ALL: [Self; 4] = [
        Self::ActivationUnits,
        Self::Activations,
        Self::Messages,
        Self::Moves,
    ];

    pub(crate) fn name(self) -> &'static str {
        ["activation units", "activations", "messages", "moves"][self as usize]
    }

    pub(crate) fn suits(self, algorithm: &Algorithm) -> bool {
        match self {
            Self::Messages => algorithm.description.message_kinds().next().is_some(),
            Self::Moves => algorithm.description.powers.movement,
            _ => true,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub(crate) family: Family,
    pub(crate) algorithm: Algorithm,
    pub(crate) scheduler: SchedulerKind,
    /// Each is rounded up to a size that the family comes in.
    pub(crate) particles: Vec<usize>,
    pub(crate) seeds: u64,
}

#[derive(Clone, Copy, Debug)]
struct Row {
    particles: usize,
    seed: u64,
    phase: Phase,
    /// In the order of [`Measure::ALL`].
    costs: [u64; 4],
}

pub(crate) struct Sweep {
    pub(crate) plan: Plan,
    rows: Vec<Row>,
    /// What went wrong in runs that are left out of the rows.
    pub(crate) faults: Vec<String>,
    /// How many runs were cancelled.
    pub(crate) unfinished: usize,
}

impl Plan {
    /// Six sizes up to a largest, each √2 times the one before.
    pub(crate) fn sizes_up_to(particles: usize) -> Vec<usize> {
        (0..6)
            .rev()
            .map(|halves| (particles as f64 / 2_f64.powf(f64::from(halves) / 2.0)).round() as usize)
            .collect()
    }

    pub(crate) async fn run(self, progress: &Progress) -> Result<Sweep, BadSize> {
        let mut sizes: Vec<_> = self
            .particles
            .iter()
            .map(|&particles| self.family.size_for(particles))
            .collect();
        sizes.sort_unstable();
        sizes.dedup();
        sizes
            .iter()
            .try_for_each(|&size| self.family.check_size(size))?;
        let runs: Vec<_> = sizes
            .iter()
            .flat_map(|&size| (0..self.seeds).map(move |seed| (size, seed)))
            .collect();
        progress.expect(runs.len() as u64);
        // The smallest first, so that an interrupted sweep has finished as many as it could.
        let plan = &self;
        let run = |(size, seed)| async move {
            if progress.goes_on().await {
                Some((size, seed, measure(plan.setup(size, seed), progress).await?))
            } else {
                None
            }
        };
        let results = progress.each(runs, run).await;
        let (mut rows, mut faults) = (Vec::new(), Vec::new());
        let unfinished = results.iter().filter(|result| result.is_none()).count();
        for (size, seed, result) in results.into_iter().flatten() {
            match result {
                Ok(measured) => rows.extend(measured),
                Err(fault) => faults.push(format!(
                    "n = {}, seed {seed}: {fault}",
                    self.family.particles(size)
                )),
            }
        }
        Ok(Sweep {
            plan: self,
            rows,
            faults,
            unfinished,
        })
    }

    fn setup(&self, size: usize, seed: u64) -> Setup {
        let scene = self
            .family
            .generate(size, Seed(seed))
            .expect("the size has been checked");
        let mut scene = self
            .algorithm
            .turn_at_random(scene, &mut Random::new(Seed(seed)));
        if self.family == Family::Slow {
            // Its tours, and so its cost, depend on this.
            scene = scene.with_chirality(Chirality::CounterClockwise);
        }
        Setup {
            algorithm: self.algorithm.seeded_at(|| scene.particles[0].at),
            scene,
            schedule: Schedule::new(self.scheduler, Seed(seed)),
        }
    }
}

/// One run's rows, or why it is left out; `None` if it was cancelled.
async fn measure(setup: Setup, progress: &Progress) -> Option<Result<Vec<Row>, String>> {
    if let Some(objection) = setup.algorithm.objection(&setup.scene) {
        return Some(Err(objection));
    }
    let (particles, seed, step) = (
        setup.scene.particles.len(),
        setup.schedule.seed.0,
        setup.step_limit().min(setup.horizon().saturating_mul(10)),
    );
    let (phases, aim) = (phases(&setup.algorithm), setup.algorithm.description.aim);
    let mut execution = Execution::new(setup).expect("generated shapes are connected");
    let milestones = phases
        .iter()
        .filter_map(|phase| phase.until)
        .chain(aim.map(|(event, _)| event));
    let milestones: Vec<_> = milestones.map(|kind| Trigger::Event(Some(kind))).collect();
    let (mut ends, mut reached) = (vec![Counters::default(); phases.len()], None);
    while !Limit::step(step).stops(execution.view())
        && reached.is_none()
        && execution.failures().is_empty()
        && progress.goes_on().await
    {
        let slice = Limit::step(step).sliced(execution.view(), Progress::SLICE);
        if let Some(Trigger::Event(event)) = execution.world.advance(slice, &milestones, None) {
            match phases.iter().position(|phase| phase.until == event) {
                // No later phase can have ended sooner.
                Some(phase) => ends[phase..].fill(execution.counters()),
                None => reached = event,
            }
        }
    }
    progress.add(1);
    if let Some(failure) = execution.failures().first() {
        return Some(Err(failure.to_string()));
    } else if let Some(event) = reached.filter(|_| execution.step() == 1) {
        return Some(Err(format!(
            "it is {} from the start; try line or tree",
            event.name.to_lowercase()
        )));
    } else if !execution.is_silent() && reached.is_none() {
        let aim = aim.map_or("fall silent", |(_, verb)| verb);
        return (execution.step() == step).then(|| {
            Err(format!(
                "it did not {aim} within the limit of {}",
                count(step, "step")
            ))
        });
    }
    let row = |(place, &phase): (usize, &Phase)| {
        let follows_another = 0 < place && place + 1 < phases.len();
        let from = if follows_another {
            ends[place - 1]
        } else {
            Counters::default()
        };
        let to = if phase.until.is_some() {
            ends[place]
        } else {
            execution.counters()
        };
        let costs = [
            to.activation_units - from.activation_units,
            to.activations - from.activations,
            to.messages - from.messages,
            to.moves - from.moves,
        ];
        Row {
            particles,
            seed,
            phase,
            costs,
        }
    };
    Some(Ok(phases.iter().enumerate().map(row).collect()))
}

impl Sweep {
    pub(crate) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// An incomplete sweep says so in a column of its own. Only particles that move have one for
    /// moves.
    pub(crate) fn to_csv(&self) -> String {
        let (heading, mark) = if self.unfinished > 0 {
            (",sweep", ",incomplete")
        } else {
            ("", "")
        };
        let Plan {
            family,
            algorithm,
            scheduler,
            ..
        } = &self.plan;
        let line = |&Row {
                        particles,
                        seed,
                        phase,
                        costs: [units, activations, messages, moves],
                    }: &Row| {
            let moves = if algorithm.description.powers.movement {
                format!(",{moves}")
            } else {
                String::new()
            };
            let (family, protocol, scheduler, phase) = (
                family.name(),
                algorithm.name(),
                scheduler.name(),
                phase.name,
            );
            format!(
                "{family},{protocol},{scheduler},{particles},{seed},{phase},{units},{activations},{messages}{moves}{mark}\n"
            )
        };
        let moves = if algorithm.description.powers.movement {
            ",moves"
        } else {
            ""
        };
        self.rows
            .iter()
            .map(line)
            .fold(format!("{HEADER}{moves}{heading}\n"), |text, line| {
                text + &line
            })
    }

    /// log₁₀ of n and of the mean cost over the seeds, for each size at which the phase cost
    /// anything.
    pub(crate) fn points(&self, phase: Phase, measure: Measure) -> Vec<[f64; 2]> {
        let rows: Vec<_> = self.rows.iter().filter(|row| row.phase == phase).collect();
        let point = |seeds: &[&Row]| {
            let mean = seeds
                .iter()
                .map(|row| row.costs[measure as usize] as f64)
                .sum::<f64>()
                / seeds.len() as f64;
            (mean > 0.0).then(|| [(seeds[0].particles as f64).log10(), mean.log10()])
        };
        rows.chunk_by(|a, b| a.particles == b.particles)
            .filter_map(point)
            .collect()
    }

    /// The exponent and the intercept of the least-squares line through the points.
    pub(crate) fn fit(&self, phase: Phase, measure: Measure) -> Option<(f64, f64)> {
        fit(&self.points(phase, measure))
    }

    pub(crate) fn phases(&self) -> Vec<Phase> {
        phases(&self.plan.algorithm)
    }

    /// The paper's exponent, where it gives one.
    pub(crate) fn bound(&self, phase: Phase, measure: Measure) -> Option<u8> {
        phase.bound.filter(|_| measure == Measure::ActivationUnits)
    }
}

fn fit(points: &[[f64; 2]]) -> Option<(f64, f64)> {
    let mean = |value: &dyn Fn(&[f64; 2]) -> f64| {
        points.iter().map(value).sum::<f64>() / points.len() as f64
    };
    let (x, y) = (mean(&|point| point[0]), mean(&|point| point[1]));
    let slope =
        mean(&|point| (point[0] - x) * (point[1] - y)) / mean(&|point| (point[0] - x).powi(2));
    (points.len() > 1).then_some((slope, y - slope * x))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_power_law_gives_its_exponent() {
        let points = [10.0_f64, 20.0, 70.0].map(|n| [n.log10(), (100.0 * n.powf(2.5)).log10()]);
        let (exponent, intercept) = fit(&points).unwrap();
        assert!((exponent - 2.5).abs() < 1e-9 && (intercept - 2.0).abs() < 1e-9);
        assert_eq!(fit(&points[..1]), None);
    }
}
