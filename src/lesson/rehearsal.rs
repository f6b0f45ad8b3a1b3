//! Playing a lesson's stops with no window.

use super::{Approach, Moment, Reached, Run, Staged, Stop, Verdict};
use crate::history::Timeline;

/// It keeps the last stop's runs, since a lecturer often has several things to say about one
/// moment.
pub(crate) struct Rehearsal {
    budget: usize,
    last: Option<Runs>,
}

/// A stop's runs, at its last step.
pub(crate) struct Runs {
    pub(crate) run: Timeline,
    pub(crate) left: Option<Timeline>,
    cue: (Moment, Option<Moment>, bool),
    reached: Reached,
}

fn cue(stop: &Stop) -> (Moment, Option<Moment>, bool) {
    (stop.moment.clone(), stop.until.clone(), stop.before)
}

impl Runs {
    fn of(stop: &Stop, budget: usize) -> Self {
        let (mut run, mut left) = (
            stop.run.timeline(budget),
            stop.left().map(|left| left.timeline(budget)),
        );
        let mut approach = Approach::new(stop);
        loop {
            if let Some(reached) = approach.work(&mut run, left.as_mut(), 1 << 20) {
                return Self {
                    run,
                    left,
                    cue: cue(stop),
                    reached,
                };
            }
        }
    }

    fn will_do_for(&self, stop: &Stop) -> bool {
        let is_same =
            |own: &Run, run: &Timeline| own.is_on(run) && own.setup.scene == run.setup().scene;
        let has_its_left = match (stop.left(), &self.left) {
            (Some(own), Some(left)) => is_same(own, left),
            (own, left) => own.is_none() && left.is_none(),
        };
        self.cue == cue(stop)
            && self.run.step() == self.reached.to
            && is_same(&stop.run, &self.run)
            && has_its_left
    }
}

impl Rehearsal {
    pub(crate) fn new(budget: usize) -> Self {
        Self { budget, last: None }
    }

    pub(crate) fn stage(&mut self, stop: &Stop) -> (Staged, &mut Runs) {
        self.last.take_if(|last| !last.will_do_for(stop));
        let runs = self.last.get_or_insert_with(|| Runs::of(stop, self.budget));
        let left = runs.left.as_ref().map(Timeline::execution);
        let mut staged = Staged::new(stop, runs.reached.clone(), runs.run.execution(), left);
        match stop
            .why
            .as_ref()
            .map(|stored| stored.rebuild(&mut runs.run))
        {
            Some(Ok(chain)) => staged.chain = chain,
            Some(Err(fault)) => staged.faults.push(fault),
            None => {}
        }
        (staged, runs)
    }

    /// Stages a stop, and tries whether its question can be answered.
    pub(crate) fn try_out(&mut self, stop: &Stop) -> Staged {
        let (mut staged, Runs { run, .. }) = self.stage(stop);
        if let Some(exercise) = &staged.exercise {
            let verdict = exercise
                .solve(run)
                .map(|attempt| exercise.judge(&attempt, run));
            staged.faults.extend(match verdict {
                Some(Verdict::Right) => None,
                Some(Verdict::Wrong(why)) => {
                    Some(format!("The question's example is wrong. {why}"))
                }
                Some(Verdict::Unknown) => {
                    Some("The run is too long for its question to be judged.".into())
                }
                None => Some("The question has no right answer that can be given.".into()),
            });
        }
        staged
    }
}

#[cfg(test)]
impl Stop {
    /// With its run, and the one on the left.
    pub(crate) fn stage(&self, budget: usize) -> (Staged, Timeline, Option<Timeline>) {
        let mut rehearsal = Rehearsal::new(budget);
        let (staged, _) = rehearsal.stage(self);
        let Runs { run, left, .. } = rehearsal.last.unwrap();
        (staged, run, left)
    }

    pub(crate) fn rehearse(&self, budget: usize) -> Staged {
        Rehearsal::new(budget).try_out(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{files::Source, lesson::Lesson};

    #[test]
    fn stops_at_one_moment_of_one_run_share_it() {
        let stop = |run: &str| format!(r#"({run} moment: Step(9), text: ""),"#);
        let stops = [
            r#"run: (scene: "rhombus"),"#,
            "",
            r#"run: (scene: "rhombus", seed: 1),"#,
        ]
        .map(stop)
        .concat();
        let text = format!(r#"(version: 2, title: "T", stops: [{stops}])"#);
        let lesson = Lesson::read(
            &Source::decode("mine.ron", text.as_bytes()).unwrap(),
            None,
            &[],
        )
        .unwrap();
        let mut rehearsal = Rehearsal::new(1 << 20);
        // Only a timeline that has been kept knows more than its stop needs.
        let is_kept = |stop| {
            let run = &mut rehearsal.stage(stop).1.run;
            let known = run.frontier().step();
            run.compute_ahead(100);
            known > 9
        };
        assert_eq!(
            lesson.stops.iter().map(is_kept).collect::<Vec<_>>(),
            [false, true, false]
        );
    }
}
