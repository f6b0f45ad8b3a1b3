//! How a run has ended, and the report that `run` and `replay` print.

use serde::Serialize;

use super::{console, stop::Cause, until::Until};
use crate::{
    files::FileError,
    grid::Cell,
    history::{Departure, Timeline},
    observe::{CheckReport, Execution, Failure, Report},
    study::Livelock,
    words::{count, full_stop, grouped},
};

/// The most steps of a cycle that the table lists.
const MOST_STEPS: usize = 24;

/// What is known of a run besides the moment that it has come to.
#[derive(Serialize)]
pub(super) struct Ending {
    #[serde(skip)]
    stop: Option<Cause>,
    #[serde(skip_serializing_if = "Option::is_none")]
    departure: Option<Departure>,
    #[serde(skip_serializing_if = "Option::is_none")]
    livelock: Option<Cycle>,
    #[serde(skip_serializing_if = "Option::is_none")]
    until: Option<Until>,
}

#[derive(Serialize)]
struct Cycle {
    #[serde(flatten)]
    livelock: Livelock,
    activated: Vec<Vec<Cell>>,
}

impl Cycle {
    /// The livelock of a run, if that has shown by a step.
    fn of(run: &Timeline, step: u64) -> Option<Self> {
        let livelock = run
            .livelock()
            .filter(|livelock| livelock.failure().step <= step)?;
        Some(Self {
            livelock,
            activated: livelock.activated(run),
        })
    }

    fn failure(&self) -> Failure {
        self.livelock.failure()
    }

    fn rows(&self) -> Vec<(&'static str, String)> {
        let line = |(step, cells): (u64, &Vec<Cell>)| {
            format!(
                "step {}: {}",
                grouped(step),
                Vec::from_iter(cells.iter().map(Cell::to_string)).join(" ")
            )
        };
        let lines = (self.livelock.from_step..)
            .zip(&self.activated)
            .take(MOST_STEPS)
            .map(line);
        let rest = self.activated.len().saturating_sub(MOST_STEPS);
        let more =
            (rest > 0).then(|| format!("and {} more, which --json lists", grouped(rest as u64)));
        ["Cycle"]
            .into_iter()
            .chain(std::iter::repeat(""))
            .zip(lines.chain(more))
            .collect()
    }
}

impl Ending {
    /// Of a run with neither a script nor digests.
    pub(super) fn plain(stop: Option<Cause>) -> Self {
        Self {
            stop,
            departure: None,
            livelock: None,
            until: None,
        }
    }

    /// Of a timeline that has been followed to a step.
    pub(super) fn of(run: &Timeline, step: u64, stop: Option<Cause>) -> Self {
        Self {
            stop,
            departure: run.departure(),
            livelock: Cycle::of(run, step),
            until: None,
        }
    }

    /// The same of one that was watched for a condition, on which it says a word.
    pub(super) fn watched(self, until: Option<Until>) -> Self {
        until.iter().for_each(Until::say);
        Self { until, ..self }
    }

    /// Whether it has ended because that condition holds.
    pub(super) fn is_met(&self) -> bool {
        self.until
            .as_ref()
            .is_some_and(|until| until.step.is_some())
    }

    /// Names the limit that has ended a run, if one has. `saved` is how far its file goes, if it
    /// has one.
    pub(super) fn say_limit(&self, execution: &Execution, saved: Option<u64>) {
        if execution.is_over() || self.stop.is_some() || self.livelock.is_some() || self.is_met() {
            return;
        }
        let (steps, algorithm) = (
            count(execution.step(), "step"),
            &execution.setup().algorithm,
        );
        let source = if saved == Some(execution.step()) {
            ", which is as far as it was saved,"
        } else {
            ""
        };
        let state = match algorithm.is_endless() {
            true => format!(", since {} never falls silent", algorithm.name()),
            false => " before it fell silent".into(),
        };
        console::say(format!(
            "The limit of {steps}{source} ended the run{state}."
        ));
    }

    /// Names each check that has failed, any departure and any stop, and says whether there was
    /// none of these.
    pub(super) fn say_faults(&self, execution: &Execution) -> bool {
        let failures = self.failures(execution);
        if let Some(step) = execution.view().findings().outside_model {
            let ending = match (failures.is_empty(), execution.is_silent()) {
                _ if execution.view().findings().is_stalled => {
                    " It has stalled: every particle that is enabled is held for ever."
                }
                (true, _) => "",
                (false, false) => " A failed check is then no fault of the protocol.",
                (false, true) => {
                    " It has fallen silent early, which is no fault of the protocol. `diff RUN` \
                     says what the sound run did next."
                }
            };
            let step = grouped(step);
            console::say(format!(
                "This run is outside the model from step {step} on.{ending}"
            ));
        }
        for failure in &failures {
            console::say(format!("The check {failure}{}", full_stop(&failure.detail)));
        }
        if let Some(departure) = self.departure {
            console::say(departure);
        }
        if let Some(cause) = self.stop {
            cause.say(&format!("ends after {}", count(execution.step(), "step")));
        }
        failures.is_empty() && self.departure.is_none() && self.stop.is_none()
    }

    fn failures(&self, execution: &Execution) -> Vec<Failure> {
        execution
            .failures()
            .iter()
            .cloned()
            .chain(self.livelock.as_ref().map(Cycle::failure))
            .collect()
    }

    pub(super) fn print(&self, execution: &Execution, as_json: bool) -> Result<(), FileError> {
        #[derive(Serialize)]
        struct Whole<'a> {
            complete: bool,
            stopped_by: Option<&'static str>,
            #[serde(flatten)]
            report: Report,
            #[serde(flatten)]
            ending: &'a Ending,
        }
        let mut report = execution.report();
        report
            .checks
            .extend(
                self.livelock
                    .as_ref()
                    .map(Cycle::failure)
                    .map(|failure| CheckReport {
                        name: failure.check,
                        paper: None,
                        failed_at: Some(failure.step),
                        detail: Some(failure.detail),
                    }),
            );
        if as_json {
            let stopped_by = self
                .stop
                .map(Cause::name)
                .or(execution.view().findings().halt.map(|_| "mistake"))
                .or(self.is_met().then_some("until"))
                .or(execution.view().findings().is_stalled.then_some("stall"))
                .or((!report.silent).then_some("steps"));
            return console::print_json(&Whole {
                complete: matches!(stopped_by, None | Some("until")),
                stopped_by,
                report,
                ending: self,
            });
        }
        let mut rows = rows(execution, &report, &self.failures(execution));
        rows.extend(self.livelock.iter().flat_map(Cycle::rows));
        rows.extend(
            self.stop
                .map(|cause| ("Verdict", format!("incomplete: {}", cause.clause()))),
        );
        console::print_table(&rows)
    }
}

fn rows(
    execution: &Execution,
    report: &Report,
    failures: &[Failure],
) -> Vec<(&'static str, String)> {
    let mut leaders: Vec<_> = report
        .leaders
        .iter()
        .take(12)
        .map(ToString::to_string)
        .collect();
    leaders.extend((report.leaders.len() > 12).then(|| "…".into()));
    let failed: Vec<_> = failures.iter().map(|failure| failure.check).collect();
    let bound = report.max_wait.map_or(String::new(), |wait| {
        format!(", waits of at most {}", count(wait, "step"))
    });
    let checks = match (failed.is_empty(), report.silent) {
        (true, true) => format!("all {} hold", report.checks.len()),
        (true, false) => "none has failed so far".into(),
        (false, _) => format!("failed: {}", failed.join(", ")),
    };
    let moves = execution
        .setup()
        .algorithm
        .description
        .powers
        .movement
        .then(|| ("Moves", grouped(report.counters.moves)));
    let perimeter = report
        .perimeter
        .map(|perimeter| ("Perimeter", grouped(perimeter)));
    let costs = [
        ("Scene", super::scenes::heading(&execution.setup().scene)),
        ("Protocol", execution.setup().algorithm.full_name()),
        (
            "Scheduler",
            format!("{}, seed {}{bound}", report.scheduler.name(), report.seed),
        ),
        ("Silent", if report.silent { "yes" } else { "no" }.into()),
        (
            "Leaders",
            format!(
                "{}{}{}",
                report.leaders.len(),
                if leaders.is_empty() { "" } else { ": " },
                leaders.join(" ")
            ),
        ),
        ("Steps", grouped(report.counters.steps)),
        ("Activations", grouped(report.counters.activations)),
        (
            "Activation units",
            grouped(report.counters.activation_units),
        ),
        ("Messages", grouped(report.counters.messages)),
        ("Longest queue", report.counters.longest_queue.to_string()),
        ("Comparisons", grouped(report.comparisons.len() as u64)),
    ];
    let outside = execution.view().findings().outside_model;
    let outside = outside.map(|step| ("Outside the model", format!("from step {}", grouped(step))));
    let verdict = [("Checks", checks), ("Digest", report.digest.to_string())];
    costs
        .into_iter()
        .chain(moves)
        .chain(perimeter)
        .chain(outside)
        .chain(verdict)
        .collect()
}

/// A file's intervention that found nothing to act on is bad input.
pub(super) fn check_interventions(execution: &Execution) -> Result<(), String> {
    let misfit = execution.view().findings().misfit.as_ref();
    misfit.map_or(Ok(()), |why| {
        Err(format!(
            "an intervention of this run does not fit it: {why}"
        ))
    })
}

/// Why a run has no later step than this one, as a clause.
pub(super) fn last_step(execution: &Execution) -> String {
    match count(execution.step(), "step") {
        steps if execution.is_over() => format!("the run ends after {steps}"),
        steps => format!(
            "the limit of {steps} ends the run, and `run --max-steps N --save RUN` makes a \
             longer one"
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::{explore_schedules, tests::rally};

    /// No built-in protocol has a livelock, so the built program cannot show this.
    #[test]
    fn a_saved_livelock_fails_from_the_step_that_closes_its_cycle() {
        let (failure, found) = explore_schedules(rally(), 1000)
            .unwrap()
            .counterexample
            .unwrap();
        for mut run in [found.to_saved().restore(0), found.to_saved().afresh(0)] {
            run.seek(failure.step);
            assert!(
                Ending::of(&run, failure.step - 1, None)
                    .failures(run.execution())
                    .is_empty()
            );
            let ending = Ending::of(&run, failure.step, None);
            assert_eq!(ending.failures(run.execution())[0].check, "no-livelock");
            let cycle = &serde_json::to_value(&ending).unwrap()["livelock"];
            let steps = failure.step + 1 - cycle["from_step"].as_u64().unwrap();
            assert!(
                cycle["to_step"] == failure.step
                    && cycle["activated"].as_array().unwrap().len() as u64 == steps
            );
            assert_eq!(ending.livelock.unwrap().rows().len() as u64, steps);
        }
    }
}
