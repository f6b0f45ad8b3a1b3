//! A chain as a file or a link holds it: where it begins, and what was asked. The answers are
//! always found again, so a stored chain cannot make the program say what is not so.

use serde::{Deserialize, Serialize};

use super::{Chain, Inquiry, MAX_CAUSES, Question, question::messages};
use crate::{
    grid::{Cell, ParticleId},
    history::{Arrival, Timeline},
    words::{excerpt, grouped},
};

/// Particles are named by the cells that they began on.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct StoredChain {
    /// The first question is about this particle, at this step. Each later one is about the answer
    /// before it.
    particle: Cell,
    step: u64,
    questions: Vec<StoredQuestion>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) enum StoredQuestion {
    /// By its name.
    Field(String),
    /// Its sender, the step that sent it, and its place among those that have both in common, from
    /// 0.
    Message(Cell, u64, usize),
    /// Who made it, and in which step.
    Change(Cell, u64),
    Activity,
}

impl StoredQuestion {
    pub(super) fn of(question: &Question, run: &Timeline) -> Option<Self> {
        let shape = &run.view().network().shape;
        Some(match question {
            Question::Field(_, field) => {
                Self::Field(run.setup().algorithm.description.field_name(*field).into())
            }
            Question::Message(particle, mail, text) => {
                let mut alike = messages(run.view(), *particle)
                    .filter(|(one, _)| (one.from, one.sent) == (mail.from, mail.sent));
                Self::Message(
                    shape.cell(mail.from),
                    mail.sent,
                    alike.position(|(_, words)| words == *text)?,
                )
            }
            Question::Change(_, by, step) => Self::Change(shape.cell(*by), *step),
            Question::Activity(_) => Self::Activity,
        })
    }

    /// As a question about a particle at the moment on show.
    fn about(&self, particle: ParticleId, run: &Timeline) -> Result<Question, String> {
        let (view, algorithm) = (run.view(), &run.setup().algorithm);
        let shape = &view.network().shape;
        match *self {
            Self::Field(ref name) => match algorithm.description.field_named(name) {
                Some(field) => Ok(Question::Field(particle, field)),
                None => Err(format!(
                    "{} has no field “{}”.",
                    algorithm.name(),
                    excerpt(name)
                )),
            },
            Self::Message(from, sent, place) => messages(view, particle)
                .filter(|(mail, _)| (shape.cell(mail.from), mail.sent) == (from, sent))
                .nth(place)
                .map(|(mail, text)| Question::Message(particle, mail, text))
                .ok_or_else(|| {
                    format!(
                        "It has no such message from {from}, sent at step {}.",
                        grouped(sent)
                    )
                }),
            Self::Change(by, step) => (view
                .activation(particle)
                .iter()
                .flat_map(|activation| &activation.seen))
            .find(|news| (shape.cell(news.by), news.step) == (by, step))
            .map(|news| Question::Change(particle, news.by, step))
            .ok_or_else(|| format!("It saw no change that {by} made at step {}.", grouped(step))),
            Self::Activity => Ok(Question::Activity(particle)),
        }
    }
}

impl Chain {
    /// `None` if it is empty.
    pub(crate) fn to_stored(&self) -> Option<StoredChain> {
        let first = self.first()?;
        Some(StoredChain {
            particle: first.cell,
            step: first.step,
            questions: self.questions.clone(),
        })
    }
}

impl StoredChain {
    /// Asks its questions again, and leaves the timeline at the step that it was at or was heading
    /// for. The error is whole sentences that say what does not fit this run.
    pub(crate) fn rebuild(&self, run: &mut Timeline) -> Result<Chain, String> {
        let mut rebuild = Rebuild::new(self.clone(), run);
        loop {
            if let Some(result) = rebuild.work(run, 1 << 20) {
                return result;
            }
        }
    }
}

/// The work of [`StoredChain::rebuild`], which a window spreads over frames. Nothing else may give
/// the timeline a goal meanwhile.
pub(crate) struct Rebuild {
    stored: StoredChain,
    chain: Chain,
    /// The step to come back to.
    home: u64,
    stage: Stage,
}

/// Where the timeline is heading.
enum Stage {
    FirstQuestion(ParticleId),
    Answer(Inquiry),
    Home(Result<(), String>),
}

impl Rebuild {
    pub(crate) fn new(stored: StoredChain, run: &mut Timeline) -> Self {
        let home = run.destination().unwrap_or(run.step());
        let stage = match run.view().network().shape.at(stored.particle) {
            _ if stored.questions.len() > MAX_CAUSES => Stage::Home(Err(format!(
                "The Why? chain has more than {} causes.",
                grouped(MAX_CAUSES as u64)
            ))),
            None => Stage::Home(Err(format!(
                "The Why? chain begins at {}, where no particle began.",
                stored.particle
            ))),
            Some(particle) => Stage::FirstQuestion(particle),
        };
        run.head_for(if matches!(stage, Stage::Home(_)) {
            home
        } else {
            stored.step
        });
        Self {
            stored,
            chain: Chain::default(),
            home,
            stage,
        }
    }

    /// Spends about this many activations, and gives the result once the timeline is back.
    pub(crate) fn work(
        &mut self,
        run: &mut Timeline,
        effort: u64,
    ) -> Option<Result<Chain, String>> {
        let arrival = run.work(effort)?;
        let next = match std::mem::replace(&mut self.stage, Stage::Home(Ok(()))) {
            Stage::Home(result) => return Some(result.map(|()| std::mem::take(&mut self.chain))),
            Stage::FirstQuestion(_) if run.step() != self.stored.step => {
                let [step, end] = [self.stored.step, run.step()].map(grouped);
                Err(format!(
                    "The Why? chain begins at step {step}, but the run ends at step {end}."
                ))
            }
            Stage::FirstQuestion(particle) => self.ask_next(particle, run),
            Stage::Answer(inquiry) => self.take_answer(inquiry, run, arrival),
        };
        self.stage = next.unwrap_or_else(|fault| Stage::Home(Err(fault)));
        if matches!(self.stage, Stage::Home(_)) {
            run.head_for(self.home);
        }
        None
    }

    fn take_answer(
        &mut self,
        inquiry: Inquiry,
        run: &mut Timeline,
        arrival: Arrival,
    ) -> Result<Stage, String> {
        match self
            .chain
            .extend(inquiry, run, arrival)
            .map(|cause| cause.particle)
        {
            Ok(particle) => self.ask_next(particle, run),
            Err(no_cause) => Err(self.misfit(no_cause)),
        }
    }

    fn ask_next(&self, particle: ParticleId, run: &mut Timeline) -> Result<Stage, String> {
        let Some(stored) = self.stored.questions.get(self.chain.questions.len()) else {
            return Ok(Stage::Home(Ok(())));
        };
        let question = stored
            .about(particle, run)
            .map_err(|fault| self.misfit(fault))?;
        question
            .ask(run)
            .map(Stage::Answer)
            .ok_or_else(|| self.misfit("It cannot be asked there."))
    }

    fn misfit(&self, reason: impl std::fmt::Display) -> String {
        format!(
            "Question {} of the Why? chain does not fit this run. {reason}",
            self.chain.questions.len() + 1
        )
    }
}
