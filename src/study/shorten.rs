//! Making a failing schedule short, while its scene and the check that fails stay as they are.
//!
//! Steps are left out or joined, by delta debugging. A schedule that runs out before the check has
//! failed goes on synchronously, which is the fewest steps in which all can have their turns.

use super::{Case, Progress, livelock};
use crate::{
    grid::ParticleId,
    history::{Action, Script},
    observe::{Execution, Failure, Limit},
};

/// What all attempts together may take. The result is then the same on every machine.
const ACTIVATIONS: u64 = 2_000_000;
const OPERATIONS: u64 = 100_000_000;
/// For one attempt to show that coins cannot lead out of a livelock.
const STATES: u64 = 20_000;

#[derive(Clone, Default)]
struct Step {
    members: Vec<ParticleId>,
    /// How its coins fall.
    toss: Vec<usize>,
}

fn size(steps: &[Step]) -> (usize, usize) {
    (
        steps.len(),
        steps.iter().map(|step| step.members.len()).sum(),
    )
}

fn outcomes(action: &Action) -> Option<&[usize]> {
    match action {
        Action::Toss(outcomes) => Some(outcomes),
        _ => None,
    }
}

/// Gives the case as it was if it finds nothing shorter, and the best so far if it is cancelled.
pub(crate) async fn shorten(
    (case, failure): (Case, Failure),
    progress: &Progress,
) -> (Case, Failure) {
    let Ok(start) = Execution::new(case.setup.clone()) else {
        return (case, failure);
    };
    let mut search = Search {
        best: Vec::new(),
        to_beat: (
            usize::try_from(failure.step).unwrap_or(usize::MAX),
            usize::MAX,
        ),
        failure: &failure,
        start,
        loads_dice: case
            .script
            .0
            .iter()
            .any(|(_, action)| outcomes(action).is_some()),
        activations_left: ACTIVATIONS,
        progress: progress.part(OPERATIONS),
    };
    let own = search.record(&case.script).await;
    search.attempt(&own).await;
    search.attempt(&[]).await;
    while search.improve().await {}
    if search.best.is_empty() || search.best.len() as u64 == failure.step {
        return (case, failure);
    }
    let shorter = Case {
        script: search.script_of(&search.best),
        setup: case.setup.clone(),
    };
    let step = search.best.len() as u64;
    let mut run = search.start;
    shorter.script.arrive(&mut run, None);
    shorter
        .script
        .advance(&mut run, Limit::step(step), &[], None);
    // A livelock is no failure of one moment.
    let failure = run.failures().first().cloned().unwrap_or(Failure {
        step,
        ..failure.clone()
    });
    (shorter, failure)
}

struct Search<'a> {
    start: Execution,
    failure: &'a Failure,
    /// The script says how coins fall. Otherwise they follow the seed.
    loads_dice: bool,
    best: Vec<Step>,
    to_beat: (usize, usize),
    activations_left: u64,
    progress: Progress,
}

impl Search<'_> {
    async fn goes_on(&mut self, activations: usize) -> bool {
        self.activations_left = self.activations_left.saturating_sub(activations as u64);
        self.activations_left > 0 && self.progress.goes_on().await
    }

    /// The steps up to the failure, whoever chose them.
    async fn record(&mut self, script: &Script) -> Vec<Step> {
        let (mut run, mut steps) = (self.start.clone(), Vec::new());
        script.arrive(&mut run, None);
        // The longest runs are left to the synchronous attempt.
        let limit = Limit {
            activations: ACTIVATIONS / 4,
            ..Limit::step(self.failure.step)
        };
        while !limit.stops(run.view()) && self.progress.goes_on().await {
            let step = run.step();
            script.advance(&mut run, Limit::step(step + 1), &[], None);
            steps.push(Step {
                members: run.view().activated().unwrap_or_default(),
                toss: script
                    .at(step)
                    .filter_map(outcomes)
                    .flatten()
                    .copied()
                    .collect(),
            });
        }
        steps
    }

    /// One pass, from large changes to small ones. Says whether any has helped.
    async fn improve(&mut self) -> bool {
        let before = self.to_beat;
        for particle in self.start.view().network().shape.particles() {
            // It may have no part in the failure, or need to act only late.
            for last in [usize::MAX, self.best.len() / 2] {
                let mut steps = self.best.clone();
                for step in steps.iter_mut().take(last) {
                    step.members.retain(|&member| member != particle);
                }
                if !self.attempt(&steps).await && self.activations_left == 0 {
                    return false;
                }
            }
        }
        let mut width = self.best.len().next_power_of_two();
        while width > 0 && self.goes_on(0).await {
            let mut first = 0;
            while first < self.best.len() && self.goes_on(0).await {
                let span = first..self.best.len().min(first + width);
                let members = self.best[span.clone()]
                    .iter()
                    .flat_map(|step| step.members.clone());
                let joined = Step {
                    members: members.collect(),
                    toss: Vec::new(),
                };
                let [without, joining] = [None, Some(joined)].map(|step| {
                    let mut steps = self.best.clone();
                    steps.splice(span.clone(), step);
                    steps
                });
                if !self.attempt(&without).await && (width == 1 || !self.attempt(&joining).await) {
                    first += width;
                }
            }
            width /= 2;
        }
        self.to_beat < before && self.goes_on(0).await
    }

    /// Takes these steps as the best, and says so, if they lead to the failure sooner.
    async fn attempt(&mut self, steps: &[Step]) -> bool {
        let is_livelock = self.failure.check == livelock::CHECK;
        let is_trap = is_livelock && self.start.setup().algorithm.description.powers.coins;
        let everybody = Step {
            members: self.start.view().network().shape.particles().collect(),
            toss: Vec::new(),
        };
        let (mut run, mut taken) = (self.start.clone(), Vec::new());
        for step in steps
            .iter()
            .chain(std::iter::repeat(&everybody).take_while(|_| !is_trap))
        {
            let is_enabled = |&member: &ParticleId| run.view().wait(member).is_some();
            let mut members: Vec<_> = step.members.iter().copied().filter(is_enabled).collect();
            members.sort_unstable();
            members.dedup();
            if run.is_over() || !run.failures().is_empty() || taken.len() >= self.to_beat.0 {
                break;
            } else if !self.goes_on(members.len().max(1)).await {
                return false;
            } else if !members.is_empty() {
                if let Some(dice) = run.world.dice().filter(|_| self.loads_dice) {
                    dice.load(step.toss.clone());
                }
                run.world.activate(&members, &[], None);
                let throws = run.world.dice().into_iter().flat_map(|dice| dice.throws());
                taken.push(Step {
                    members,
                    toss: throws.map(|throw| throw.outcome).collect(),
                });
            }
        }
        let fails = match run.failures().first() {
            Some(failure) => failure.check == self.failure.check,
            None if is_trap => {
                !taken.is_empty()
                    && self.goes_on(STATES as usize / 2).await
                    && livelock::has_no_way_out(run, STATES, &self.progress).await
            }
            None if is_livelock => {
                let (script, mut again) = (self.script_of(&taken), self.start.clone());
                script.arrive(&mut again, None);
                let cycle = livelock::cycles(&mut again, &script, taken.len() as u64).next();
                cycle
                    .map(|cycle| taken.truncate(cycle.to_step as usize))
                    .is_some()
            }
            None => false,
        };
        let is_better = fails && size(&taken) < self.to_beat;
        if is_better {
            (self.to_beat, self.best) = (size(&taken), taken);
        }
        is_better
    }

    fn script_of(&self, steps: &[Step]) -> Script {
        let shape = &self.start.view().network().shape;
        let actions = |(number, step): (u64, &Step)| {
            let cells = step.members.iter().map(|&member| shape.cell(member));
            let toss = (!step.toss.is_empty()).then(|| Action::Toss(step.toss.clone()));
            let all = toss.into_iter().chain([Action::Activate(cells.collect())]);
            all.map(move |action| (number, action))
        };
        Script((0..).zip(steps).flat_map(actions).collect())
    }
}
