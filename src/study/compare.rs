//! Every built-in election on one scene.

use serde::Serialize;

use super::{Case, Progress};
use crate::{
    engine::Counters,
    observe::{Algorithm, Setup, termination},
    protocol::{FlawKind, Goal},
    words::{count, grouped},
};

pub(crate) const HEADINGS: [&str; 5] = [
    "Leaders",
    "Terminates",
    "Activation units",
    "Messages",
    "Moves",
];

/// It stands wherever the elections are listed.
pub(crate) const WHOSE: &str = "Apart from the paper's, these are our own rules or reconstructions, and not the published algorithms.";

/// What the second of the headings means.
pub(crate) const TERMINATES: &str = "An election has terminated if every particle has said that it has finished, and none has \
     changed its answer. One that does not terminate still falls silent.";

/// Scripts depend on these names.
#[derive(Serialize)]
pub(crate) struct Row {
    #[serde(skip)]
    pub(crate) algorithm: Algorithm,
    protocol: &'static str,
    flaw: Option<FlawKind>,
    assumptions: Vec<&'static str>,
    meets: bool,
    /// Why it was not run, or not to its end.
    pub(crate) reason: Option<String>,
    /// Its claim to do so explicitly.
    terminates: Option<bool>,
    #[serde(flatten)]
    pub(crate) measured: Option<Measured>,
}

#[derive(Serialize)]
pub(crate) struct Measured {
    leaders: usize,
    /// How many took themselves for leaders, and then stepped down.
    stepped_down: usize,
    /// How many had said in the end that they had finished; `None` if they have no way to.
    finished: Option<usize>,
    /// All had, and none had changed its answer.
    terminated: bool,
    #[serde(flatten)]
    counters: Counters,
    pub(crate) failure: Option<String>,
}

impl Row {
    /// Under [`HEADINGS`], if it was run.
    pub(crate) fn cells(&self) -> Option<[String; 5]> {
        let Measured {
            leaders,
            stepped_down,
            finished,
            terminated,
            counters,
            ..
        } = self.measured.as_ref()?;
        let terminates = match (self.terminates, *finished, *stepped_down) {
            (None, ..) => "unknown".into(),
            (_, Some(all), _) if *terminated => format!("yes: {} finished", grouped(all as u64)),
            (_, Some(some), _) => format!("no: {} finished", grouped(some as u64)),
            (_, None, 0) => "no".into(),
            (_, None, former) => format!("no: {} stepped down", count(former, "leader")),
        };
        Some([
            leaders.to_string(),
            terminates,
            grouped(counters.activation_units),
            grouped(counters.messages),
            grouped(counters.moves),
        ])
    }

    pub(crate) fn needs(&self) -> String {
        if self.assumptions.is_empty() {
            "nothing".into()
        } else {
            self.assumptions.join(", ")
        }
    }

    /// Whether the comparison was cancelled before this one had ended.
    pub(crate) fn is_unfinished(&self) -> bool {
        self.meets && self.measured.is_none()
    }

    /// Its flaw; and why it has no figures, why they cannot be trusted, or why it has several
    /// leaders.
    pub(crate) fn remark(&self) -> Option<String> {
        let flaw = self
            .flaw
            .map(|flaw| format!("Here {} has the flaw {}.", self.protocol, flaw.name));
        [flaw, self.caveat()]
            .into_iter()
            .flatten()
            .reduce(|first, second| format!("{first} {second}"))
    }

    fn caveat(&self) -> Option<String> {
        let failure = self
            .measured
            .as_ref()
            .and_then(|measured| measured.failure.as_ref());
        // Of a user's protocol we know neither whether it terminates nor why it has tied.
        let is_tied = self.terminates.is_some()
            && self
                .measured
                .as_ref()
                .is_some_and(|measured| measured.leaders > 1);
        self.reason
            .as_ref()
            .map(|reason| {
                format!(
                    "{}: {reason}.",
                    if self.meets {
                        "Not finished"
                    } else {
                        "Not run"
                    }
                )
            })
            .or(failure.map(|failure| format!("The check {failure}.")))
            .or(is_tied.then(|| {
                format!(
                    "Several leaders: {} cannot break this symmetry.",
                    self.protocol
                )
            }))
    }
}

/// A file is compared if it comes to an end, since it may elect without saying so.
pub(crate) fn is_compared(algorithm: &Algorithm) -> bool {
    let description = &algorithm.description;
    description.goal == Goal::Leader
        || (description.file.is_some() && description.goal == Goal::Silence)
}

/// What a comparison cannot take from a set-up, as a sentence.
pub(crate) fn left_out(setup: &Setup) -> Option<String> {
    let algorithm = &setup.algorithm;
    (!is_compared(algorithm)).then(|| {
        format!(
            "Left out, since it is no election: {}.",
            algorithm.full_name()
        )
    })
}

/// The built-in elections and then a user's `own`, each on the scene and under the schedule of a
/// runnable `setup`. The election that `setup` names keeps its flaw.
pub(crate) async fn compare(setup: &Setup, own: &[Algorithm], progress: &Progress) -> Vec<Row> {
    let has_flaw = |one: &Algorithm| {
        setup.algorithm.variant.flaw.is_some() && one.name() == setup.algorithm.name()
    };
    let built_in = Algorithm::built_in().map(|one| {
        if has_flaw(&one) {
            setup.algorithm.clone()
        } else {
            one
        }
    });
    let is_new_file = |one: &&Algorithm| {
        one.description.file.is_some()
            && own.iter().all(|other| other.behaviour() != one.behaviour())
    };
    let file = Some(&setup.algorithm).filter(is_new_file);
    let elections: Vec<_> = built_in
        .chain(own.iter().chain(file).cloned())
        .filter(is_compared)
        .collect();
    progress.expect(elections.len() as u64);
    let row = |algorithm: Algorithm| async move {
        let objection = algorithm.objection(&setup.scene);
        let measured = match objection.clone() {
            Some(objection) => Err(objection),
            None => {
                measure(
                    Setup {
                        algorithm: algorithm.clone(),
                        ..setup.clone()
                    },
                    progress,
                )
                .await
            }
        };
        progress.add(1);
        Row {
            protocol: algorithm.name(),
            flaw: algorithm.variant.flaw,
            assumptions: algorithm.description.needs(),
            meets: objection.is_none(),
            reason: measured.as_ref().err().cloned(),
            terminates: algorithm.description.terminates,
            measured: measured.ok(),
            algorithm,
        }
    };
    progress.each(elections, row).await
}

/// The error says why there are no figures.
async fn measure(setup: Setup, progress: &Progress) -> Result<Measured, String> {
    let name = setup.algorithm.name();
    let (execution, failure) = Case::from(setup)
        .run(progress)
        .await
        .map_err(|cause| cause.to_string())?;
    if !execution.is_silent() && failure.is_none() {
        return Err(match execution.step() {
            0 => format!("{name} had not begun"),
            steps => format!(
                "{name} was running, and was stopped after {}",
                count(steps, "step")
            ),
        });
    }
    let (view, description) = (execution.view(), &execution.setup().algorithm.description);
    let particles = || view.network().shape.particles();
    let finished = (description.terminates == Some(true)).then(|| {
        particles()
            .filter(|&one| description.answers.contains(&view.role(one)))
            .count()
    });
    Ok(Measured {
        finished,
        terminated: finished == Some(particles().len())
            && execution
                .failures()
                .iter()
                .all(|failure| failure.check != termination::FINAL.name),
        leaders: execution.leaders().len(),
        stepped_down: execution
            .report()
            .comparisons
            .iter()
            .filter(|comparison| comparison.merged)
            .count(),
        counters: execution.counters(),
        failure: failure.map(|failure| failure.to_string()),
    })
}
