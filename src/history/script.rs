//! What the user did to an execution, kept so that it can be done again.

use super::Action;
use crate::{
    engine::Schedule,
    observe::{Execution, Limit, Log, Setup, Trigger},
    words::grouped,
};

/// Actions in order, each with the number of steps taken before it. The moment of a step includes
/// the actions at that step that take no time.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Script(pub(crate) Vec<(u64, Action)>);

impl Script {
    /// Why one that comes from a file cannot be followed, to go after its name.
    pub(crate) fn objection(&self, start: &Execution) -> Option<String> {
        let mut actions = self.0.iter().map(|(_, action)| action);
        if let Some(objection) = actions.find_map(|action| action.objection(start)) {
            return Some(objection);
        }
        let is_in_order = self
            .0
            .is_sorted_by(|a, b| a.0 < b.0 || (a.0 == b.0 && !a.1.is_step()));
        if !is_in_order {
            return Some("has interventions that are not in the order of their steps".into());
        }
        self.first_refused_move(start).map(|(place, why)| {
            format!(
                "has an intervention at step {} that cannot be made: {why}",
                grouped(self.0[place].0)
            )
        })
    }

    /// Its place, and why. With moves there are no other steps, so trying them all takes no longer
    /// than they do.
    fn first_refused_move(&self, start: &Execution) -> Option<(usize, String)> {
        let last = self.0.iter().rposition(|(_, action)| action.is_move())?;
        let mut run = start.restarted();
        self.0[..=last]
            .iter()
            .enumerate()
            .find_map(|(place, (step, action))| {
                if *step != run.step() {
                    let next = grouped(run.step());
                    return Some((
                        place,
                        format!("nobody acts unless told to, so the run waits at step {next}"),
                    ));
                }
                let refusal = action.refusal(&run);
                action.perform(&mut run);
                Some((place, refusal?))
            })
    }

    /// Drops the actions that another protocol has no field or no moves for, and gives their number.
    pub(crate) fn keep_what_fits(&mut self, start: &Execution) -> usize {
        let misfits = self
            .0
            .extract_if(.., |(_, action)| action.objection(start).is_some());
        misfits.count()
    }

    /// The step of the first action that breaks the model.
    pub(crate) fn first_fault(&self) -> Option<u64> {
        let mut faults = self.0.iter().filter(|(_, action)| action.is_fault());
        faults.next().map(|&(step, _)| step)
    }

    /// What it does before it first breaks the model.
    pub(super) fn before_faults(&self) -> Self {
        Self(
            self.0
                .iter()
                .take_while(|(_, action)| !action.is_fault())
                .cloned()
                .collect(),
        )
    }

    /// The schedules that it changes to, each with its step.
    pub(crate) fn schedules(&self) -> impl DoubleEndedIterator<Item = (u64, &Schedule)> {
        self.0.iter().filter_map(|(step, action)| match action {
            Action::Reschedule(schedule) => Some((*step, schedule)),
            _ => None,
        })
    }

    /// The step limit of the scheduler that it ends under. If it acts later than that, the limit
    /// counts from there.
    pub(super) fn horizon(&self, setup: &Setup) -> u64 {
        let schedule = self
            .schedules()
            .next_back()
            .map_or(&setup.schedule, |(_, schedule)| schedule);
        let (limit, last) = (
            setup.horizon_under(schedule.scheduler),
            self.0.last().map_or(0, |&(step, _)| step),
        );
        // Outside the model, nothing says that it will fall silent.
        let limit = match self.first_fault() {
            Some(_) if limit == u64::MAX => setup.step_limit(),
            _ => limit,
        };
        if last < limit {
            limit
        } else {
            last.saturating_add(limit)
        }
    }

    /// How many steps from the start on it takes in the scheduler's place.
    pub(crate) fn opening_steps(&self) -> u64 {
        let steps = self.0.iter().filter(|(_, action)| action.is_step());
        steps
            .zip(0..)
            .take_while(|((step, _), place)| step == place)
            .count() as u64
    }

    /// The first step after this one at which it acts.
    pub(crate) fn next_after(&self, step: u64) -> u64 {
        self.from(step + 1).first().map_or(u64::MAX, |&(at, _)| at)
    }

    fn from(&self, step: u64) -> &[(u64, Action)] {
        &self.0[self.0.partition_point(|&(at, _)| at < step)..]
    }

    pub(crate) fn at(&self, step: u64) -> impl Iterator<Item = &Action> {
        self.from(step)
            .iter()
            .take_while(move |&&(at, _)| at == step)
            .map(|(_, action)| action)
    }

    /// This script up to the moment of a step, and then another action.
    pub(super) fn diverted(&self, step: u64, action: Action) -> Self {
        let past = self
            .0
            .iter()
            .filter(|(at, action)| *at < step || (*at == step && !action.is_step()));
        let mut actions: Vec<_> = past.cloned().collect();
        // Of two changes of scheduler in a row, only the second has any effect.
        actions.pop_if(|(at, old)| *at == step && matches!((old, &action), (Action::Reschedule(old), Action::Reschedule(new)) if old.seed == new.seed));
        actions.push((step, action));
        Self(actions)
    }

    /// Does what belongs to the moment that an execution has just reached.
    pub(crate) fn arrive(&self, execution: &mut Execution, mut log: Option<&mut Log>) {
        for action in self.at(execution.step()) {
            action.apply(execution, log.as_deref_mut());
        }
    }

    /// Runs to the limit, to silence or to a trigger, acting on the way.
    pub(crate) fn advance(
        &self,
        execution: &mut Execution,
        limit: Limit,
        triggers: &[Trigger],
        mut log: Option<&mut Log>,
    ) -> Option<Trigger> {
        while !limit.stops(execution.view()) {
            let now = execution.step();
            let mut hit = if let Some(action) = self.at(now).find(|action| action.is_step()) {
                let particles = action.particles(execution);
                execution
                    .world
                    .activate(&particles, triggers, log.as_deref_mut())
            } else {
                let next = self.next_after(now);
                execution.world.advance(
                    Limit {
                        step: limit.step.min(next),
                        ..limit
                    },
                    triggers,
                    log.as_deref_mut(),
                )
            };
            self.arrive(execution, log.as_deref_mut());
            let has_conditions = triggers.iter().any(|trigger| trigger.condition().is_some());
            if has_conditions && self.at(execution.step()).any(Action::is_fault) {
                hit = hit.or(execution.world.judge_faults());
            }
            if hit.is_some() {
                return hit;
            }
        }
        None
    }
}
