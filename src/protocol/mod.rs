//! What a particle does. Everything here knows ports, and nothing here knows cells.

mod adapters;
#[cfg(test)]
mod bench;
pub(crate) mod boundary_trees;
pub(crate) mod by_hand;
pub(crate) mod common_chirality;
pub(crate) mod common_direction;
pub(crate) mod compression;
mod describe;
pub(crate) mod erosion;
pub(crate) mod formation;
mod ids;
pub(crate) mod known_end;
pub(crate) mod moving;
pub(crate) mod moving_erosion;
mod outline;
mod pseudocode;
pub(crate) mod randomised;
mod released;
mod rules;
pub(crate) mod sequential_erosion;
mod setter;
pub(crate) mod sidestep_erosion;
pub(crate) mod stretch;
mod variant;

use std::{borrow::Cow, fmt::Display, hash::Hash};

pub(crate) use adapters::{Moving, Still};
pub use describe::{Assumptions, Field, MessageKind, Role, Sentence};
pub(crate) use ids::{FieldId, KindId};
pub use moving::{Goal, Half, Move, MovingProtocol, Neighbour, Powers, Sight, Turn};
pub(crate) use outline::{Heading, Line, Listing, Outline, ProcedureId};
pub use pseudocode::{Chapter, Procedure};
pub use released::{Bias, Flaw};
pub(crate) use rules::{Explanation, MovingRules, Output, Rules, Start, StillRules};
pub(crate) use setter::Setter;
pub(crate) use variant::{FlawKind, Parameter, Values, Variant};

use crate::grid::{Port, PortSet};

/// A distributed algorithm for stationary particles, and the words to show it in.
///
/// States and messages are `Copy`, which rules out the heap and so keeps memory constant.
pub trait Protocol: Clone + Send + Sync + 'static {
    /// A particle's whole memory. Every particle starts with the default.
    type State: Copy + Default + Eq + Hash + Send + Sync;
    /// What neighbours tell each other. It prints as one short line.
    type Message: Copy + Eq + Hash + Display + Send + Sync;
    /// What a particle tells the observer. No particle can read a note.
    type Note: Copy + Send + Sync;

    /// What it needs of a scene.
    const ASSUMES: Assumptions;
    /// The named parts of a state, for the inspector.
    const FIELDS: &'static [Field<Self::State>];
    /// The kinds of message, for the legend, filters and breakpoints.
    const MESSAGE_KINDS: &'static [MessageKind];
    /// The outline with its pseudocode. [`Outbox::ran`] says which lines an activation runs.
    const OUTLINE: &'static [Chapter] = &[];

    /// One activation: takes what was waiting, in port order and oldest first within a port.
    /// `occupied` holds the ports that have a neighbour.
    fn activate(
        &self,
        state: &mut Self::State,
        occupied: PortSet,
        inbox: impl Iterator<Item = Received<Self::Message>>,
        out: &mut Outbox<Self>,
    );

    /// A message's place in [`Protocol::MESSAGE_KINDS`].
    fn kind(message: &Self::Message) -> usize;

    /// What a particle does on taking a message, or on its first activation.
    fn explain(message: Option<&Self::Message>) -> Sentence;

    /// Where a particle stands in the election.
    fn role(state: &Self::State) -> Role;

    /// The port to a particle's parent, if the protocol builds trees.
    fn parent(_state: &Self::State) -> Option<Port> {
        None
    }

    /// The procedure that a particle is in, counting from 0 through all of [`Protocol::OUTLINE`].
    fn procedure(_state: &Self::State) -> usize {
        0
    }

    /// One letter for each port, if the protocol labels particles.
    fn label(_state: &Self::State, _occupied: PortSet) -> Option<String> {
        None
    }
}

/// A message with the two port numbers that its receiver learns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Received<M> {
    /// The port it came in by.
    pub port: Port,
    /// The port it left by, in the sender's numbering.
    pub sender_port: Port,
    /// What it says.
    pub message: M,
}

impl<M> Received<M> {
    /// Another message over the same edge.
    pub(crate) fn with<N>(&self, message: N) -> Received<N> {
        Received {
            port: self.port,
            sender_port: self.sender_port,
            message,
        }
    }
}

/// Collects what one activation sends. It can only be written to.
pub struct Outbox<P: Protocol>(Output<P::Message, P::Note>);

impl<P: Protocol> Outbox<P> {
    /// Sends a message. One sent through an empty port reaches nobody.
    #[inline]
    pub fn send(&mut self, port: Port, message: P::Message) {
        self.0.messages.push((port, message));
    }

    /// Tells the observer that something has happened.
    pub fn note(&mut self, note: P::Note) {
        self.0.notes.push(note);
    }

    /// Tells the observer that a line of [`Protocol::OUTLINE`] is being run.
    #[inline(always)]
    pub fn ran(&mut self, line: &'static str) {
        if let Some(lines) = &mut self.0.lines {
            outline::add_once(lines, Line::find(P::OUTLINE, line));
        }
    }

    /// Tells the observer of something that a sound run never has, which fails the check
    /// `nothing-impossible`. The words follow the particle's name, as in "gets a second reply".
    #[cold]
    pub fn impossible(&mut self, what: &'static str) {
        self.0.impossible.get_or_insert(what.into());
    }

    /// Runs another protocol as a part of this one, and gives what it would send.
    pub(crate) fn run_part<Part: Protocol>(
        &mut self,
        work: impl FnOnce(&mut Outbox<Part>),
    ) -> Vec<(Port, Part::Message)> {
        run_part(P::OUTLINE, &mut self.0.lines, &mut self.0.impossible, work)
    }

    /// Reports the impossible unless a condition holds.
    #[inline(always)]
    pub(crate) fn require(&mut self, holds: bool, otherwise: &'static str) {
        if !holds {
            self.impossible(otherwise);
        }
    }

    /// Reports an error as the impossible.
    #[inline(always)]
    pub(crate) fn expect(&mut self, result: Result<(), &'static str>) {
        result.unwrap_or_else(|what| self.impossible(what));
    }
}

/// The part's lines have other numbers in the `outline` of the whole. Its notes are dropped.
fn run_part<Part: Protocol>(
    outline: &[Chapter],
    lines: &mut Option<Vec<Line>>,
    impossible: &mut Option<Cow<'static, str>>,
    work: impl FnOnce(&mut Outbox<Part>),
) -> Vec<(Port, Part::Message)> {
    let mut out = Outbox(Output {
        lines: lines.as_ref().map(|_| Vec::new()),
        ..Output::new()
    });
    work(&mut out);
    if let Some((lines, own)) = lines.as_mut().zip(out.0.lines) {
        for text in own.into_iter().filter_map(|line| line.text(Part::OUTLINE)) {
            outline::add_once(lines, Line::find(outline, text));
        }
    }
    *impossible = impossible.take().or(out.0.impossible);
    out.0.messages
}
