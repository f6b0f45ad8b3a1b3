//! Following causes back, from sender to sender.

use super::{Lab, Tab};
use crate::{
    figure::Overlay,
    grid::{Cell, ParticleId},
    history::Arrival,
    observe::{Event, EventKind, Trigger, view::Mail},
};

#[derive(Clone, Debug)]
pub(in crate::app) enum Question {
    /// Which activation gave a field its value?
    Field(ParticleId, usize),
    /// Which sent a message that this particle has or had, with this text?
    Message(ParticleId, Mail, String),
    /// When did this idle particle last act?
    Activity(ParticleId),
}

/// One particle at one moment, and what it did there.
#[derive(Clone, Debug)]
pub(in crate::app) struct Link {
    pub(in crate::app) cell: Cell,
    pub(in crate::app) step: u64,
    pub(in crate::app) deed: String,
}

#[derive(Default)]
pub(in crate::app) struct Why {
    /// From where the user first asked, back to the earliest cause found.
    pub(in crate::app) chain: Vec<Link>,
    /// The cause that the timeline is looking for. Its step is not known yet.
    pub(super) pending: Option<Link>,
}

impl Lab {
    pub(super) fn ask_why(&mut self, question: Question) {
        let Some(run) = self.shown_run() else { return };
        let (view, step) = (run.view(), run.step());
        let (Question::Field(particle, _) | Question::Message(particle, ..) | Question::Activity(particle)) = question;
        let cell = view.network().shape.cell(particle);
        let cause = match &question {
            Question::Field(_, field) => {
                Link { cell, step, deed: format!("set “{}”", self.algorithm.fields[*field].1) }
            }
            Question::Activity(_) => Link { cell, step, deed: "last acted".into() },
            Question::Message(_, mail, text) => Link {
                cell: view.network().cell_at(particle, mail.port),
                step: mail.sent,
                deed: format!("sent “{text}”"),
            },
        };
        // Asking from a link of the chain goes on from there; asking elsewhere starts another.
        let chain = &mut self.why.chain;
        match chain.iter().rposition(|link| (link.cell, link.step) == (cell, step)) {
            Some(place) => chain.truncate(place + 1),
            None => *chain = vec![Link { cell, step, deed: "where you asked".into() }],
        }
        let trigger = match question {
            Question::Field(_, field) => Some(Trigger::Field(particle, field)),
            Question::Activity(_) => Some(Trigger::Activated(particle)),
            // A message knows when it was sent, so there is nothing to search for.
            Question::Message(..) => None,
        };
        if let Some(trigger) = trigger {
            self.go(|run| run.search_behind(vec![trigger], 0..=step, step));
            self.why.pending = Some(cause);
        } else {
            self.visit(cause.step, Some(cause.cell));
            self.why.chain.push(cause);
        }
        self.tab = Tab::Particle;
    }

    pub(super) fn answer_why(&mut self, arrival: Arrival) {
        let (Some(link), Some(run)) = (self.why.pending.take(), &self.run) else { return };
        if arrival == Arrival::Reached {
            self.why.chain.clear();
            self.tell("It has had this value since the start.");
        } else {
            self.why.chain.push(Link { step: run.step(), ..link });
        }
    }

    /// About the last message that the selected particle has just taken, or else the first that
    /// waits, or else its last activation.
    pub(super) fn obvious_question(&self) -> Option<Question> {
        let (view, particle) = (self.shown_run()?.view(), self.focus()?);
        if view.activation(particle).is_none() && view.wait(particle).is_none() {
            return Some(Question::Activity(particle));
        }
        let taken =
            view.activation(particle).and_then(|taken| taken.consumed.into_iter().max_by_key(|(mail, _)| mail.sent));
        let (mail, text) = taken.or_else(|| Some((*view.inbox(particle).first()?, view.message_text(particle, 0))))?;
        Some(Question::Message(particle, mail, text))
    }

    /// The last comparison that was won in the selected particle's component, or in any.
    pub(super) fn decider(&self) -> Option<&Event> {
        let run = self.shown_run()?;
        let component = |particle| run.view().component(particle);
        let decides = |event: &&Event| {
            event.kind == EventKind::Win
                && self.focus().is_none_or(|focus| event.particle.and_then(component) == component(focus))
        };
        run.log().until(run.step()).iter().rfind(decides)
    }

    pub(super) fn seek_decider(&mut self) {
        if let Some(&Event { step, particle, .. }) = self.decider() {
            self.visit(step, particle.map(|particle| self.editor.shape().cell(particle)));
            if !self.look.overlays.has(Overlay::Comparison) {
                self.look.overlays.toggle(Overlay::Comparison);
            }
        }
    }
}
