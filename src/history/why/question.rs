//! What can be asked about one particle at one step, and how the answer is found.

use super::{Link, NoCause, StoredQuestion};
use crate::{
    grid::ParticleId,
    history::{Arrival, Timeline},
    observe::{
        Trigger,
        view::{Mail, View},
    },
    protocol::FieldId,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    /// Which activation gave a field its value?
    Field(ParticleId, FieldId),
    /// Which sent a message that this particle has or has just taken, with this text?
    Message(ParticleId, Mail, String),
    /// Which changed a memory or a cell that this particle saw? It was that one, at that step.
    Change(ParticleId, ParticleId, u64),
    /// When did this idle particle last act?
    Activity(ParticleId),
}

/// A question whose answer the timeline is heading for.
#[derive(Clone, Debug)]
pub(crate) struct Inquiry {
    question: Question,
    pub(super) stored: StoredQuestion,
    pub(super) origin: Link,
    field_name: String,
}

/// What a particle has taken in the last step, and then what waits for it.
pub(super) fn messages(
    view: &dyn View,
    particle: ParticleId,
) -> impl Iterator<Item = (Mail, String)> {
    let taken = view
        .activation(particle)
        .into_iter()
        .flat_map(|activation| activation.consumed);
    let waiting = view.inbox(particle).into_iter().enumerate();
    taken.chain(waiting.map(move |(place, mail)| (mail, view.message_text(particle, place))))
}

impl Question {
    /// About the last message that a particle has just taken, or else the first that waits, or else
    /// its last activation. Where particles read each other's memory, a change takes the place of a
    /// message.
    pub(crate) fn obvious(run: &Timeline, particle: ParticleId) -> Option<Self> {
        let view = run.view();
        let reads_memory = run.setup().algorithm.description.powers.memory;
        let taken = match view.activation(particle) {
            None if view.wait(particle).is_none()
                || (reads_memory && view.inbox(particle).is_empty()) =>
            {
                return Some(Self::Activity(particle));
            }
            Some(activation) if activation.consumed.is_empty() && reads_memory => {
                return activation
                    .seen
                    .last()
                    .map(|news| Self::Change(particle, news.by, news.step));
            }
            Some(activation) => activation
                .consumed
                .into_iter()
                .max_by_key(|(mail, _)| mail.sent),
            None => None,
        };
        let (mail, text) = taken.or_else(|| messages(view, particle).next())?;
        Some(Self::Message(particle, mail, text))
    }

    /// Sends the timeline back to the answer; `None` if the moment on show does not raise this
    /// question.
    pub(crate) fn ask(self, run: &mut Timeline) -> Option<Inquiry> {
        let (Self::Field(particle, _)
        | Self::Message(particle, ..)
        | Self::Change(particle, ..)
        | Self::Activity(particle)) = self;
        let (view, step) = (run.view(), run.step());
        let (cell, stood) = (
            view.network().shape.cell(particle),
            view.place(particle).head,
        );
        let origin = Link {
            particle,
            cell,
            stood,
            step,
            action: "where you asked".into(),
        };
        let stored = StoredQuestion::of(&self, run)?;
        let mut field_name = String::new();
        match self {
            Self::Field(_, field) => {
                field_name = run.setup().algorithm.description.field_name(field).into();
                run.search_behind(vec![Trigger::Field(particle, field)], 0..=step, step);
            }
            Self::Activity(_) => {
                run.search_behind(vec![Trigger::Activated(particle)], 0..=step, step)
            }
            // These know their step, so there is nothing to search for.
            Self::Message(_, Mail { sent: then, .. }, _) | Self::Change(_, _, then) => {
                run.head_for(then)
            }
        }
        Some(Inquiry {
            question: self,
            stored,
            origin,
            field_name,
        })
    }
}

impl Inquiry {
    /// Reads the answer from the moment that the timeline has arrived at.
    pub(super) fn cause(&self, view: &dyn View, arrival: Arrival) -> Result<Link, NoCause> {
        let (particle, action) = match (&self.question, arrival) {
            (Question::Field(..), Arrival::Reached) => return Err(NoCause::NeverChanged),
            (Question::Activity(_), Arrival::Reached) => return Err(NoCause::NeverActed),
            (&Question::Field(owner, field), _) => {
                let author = view.author(owner, field);
                let whose = if author == owner {
                    String::new()
                } else {
                    format!(" of {}", view.place(owner).head)
                };
                let value = view
                    .field(owner, field)
                    .map_or("nothing".into(), |value| value.replace('\n', ", "));
                (
                    author,
                    format!("set “{}”{whose} to {value}", self.field_name),
                )
            }
            (&Question::Activity(particle), _) => (particle, "last acted".into()),
            (Question::Message(_, mail, text), _) => (mail.from, format!("sent “{text}”")),
            (&Question::Change(_, by, _), _) => (by, "changed what it saw".into()),
        };
        let (cell, step) = (view.network().shape.cell(particle), view.counters().steps);
        let stood = view
            .activation(particle)
            .map_or(view.place(particle).head, |activation| activation.cell);
        Ok(Link {
            particle,
            cell,
            stood,
            step,
            action,
        })
    }
}
