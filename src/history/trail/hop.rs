//! One message on one edge, known in a way that holds at every step.

use crate::{
    grid::ParticleId,
    observe::view::{Activation, Mail, View},
    protocol::KindId,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Hop {
    pub(crate) from: ParticleId,
    pub(crate) to: ParticleId,
    pub(crate) sent: u64,
    pub(crate) kind: KindId,
    pub(crate) text: String,
    /// How many were sent before it that are alike in all of that.
    twins: usize,
}

impl Hop {
    /// The one that has this place in a particle's inbox.
    pub(crate) fn waiting(view: &dyn View, to: ParticleId, place: usize) -> Option<Self> {
        Self::among(to, &inbox(view, to), place)
    }

    /// The same among the messages that it has just taken.
    pub(crate) fn taken(activation: &Activation, place: usize) -> Option<Self> {
        Self::among(activation.particle, &activation.consumed, place)
    }

    fn among(to: ParticleId, all: &[(Mail, String)], place: usize) -> Option<Self> {
        let own @ (mail, text) = all.get(place)?;
        Some(Self {
            from: mail.from,
            to,
            sent: mail.sent,
            kind: mail.kind,
            text: text.clone(),
            twins: all[..place].iter().filter(|&other| other == own).count(),
        })
    }

    pub(super) fn sent_by(activation: &Activation, place: usize) -> Self {
        let own @ (to, kind, text) = &activation.sent[place];
        Self {
            from: activation.particle,
            to: *to,
            sent: activation.step,
            kind: *kind,
            text: text.clone(),
            twins: activation.sent[..place]
                .iter()
                .filter(|&other| other == own)
                .count(),
        }
    }

    /// Its place in its receiver's inbox, while it waits there.
    pub(crate) fn place_in_inbox(&self, view: &dyn View) -> Option<usize> {
        self.place_among(&inbox(view, self.to))
    }

    pub(super) fn place_among(&self, all: &[(Mail, String)]) -> Option<usize> {
        let is_alike = |&place: &usize| {
            let (mail, text) = &all[place];
            (mail.from, mail.sent) == (self.from, self.sent) && *text == self.text
        };
        (0..all.len()).filter(is_alike).nth(self.twins)
    }

    /// Its place among all that its sender sent.
    pub(super) fn place_in(&self, activation: &Activation) -> Option<usize> {
        (0..activation.sent.len()).find(|&place| Self::sent_by(activation, place) == *self)
    }
}

fn inbox(view: &dyn View, particle: ParticleId) -> Vec<(Mail, String)> {
    let mail = view.inbox(particle).into_iter().enumerate();
    mail.map(|(place, mail)| (mail, view.message_text(particle, place)))
        .collect()
}
