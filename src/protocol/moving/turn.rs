//! What a particle can do in one activation.

use std::{borrow::Cow, ops::Deref};

use super::{Half, MovingProtocol, Sight};
use crate::{
    grid::{ParticleId, Port},
    protocol::{Line, Outbox, Protocol, Received, outline, run_part},
    random::Dice,
};

/// A change of cells. A push or a pull is a *handover*, and counts as two moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Move {
    /// A contracted particle takes the free cell at a port, which becomes its head.
    Expand(Port),
    /// An expanded particle keeps this half. Keeping the head completes a step, and keeping the
    /// tail undoes it.
    Contract(Half),
    /// A contracted particle expands into half of an expanded neighbour, which contracts into its
    /// other half.
    Push(Port),
    /// An expanded particle gives up a half, and the contracted neighbour at a port of that half
    /// expands into it.
    Pull(Half, Port),
}

/// All that an activation has asked for. The engine carries it out afterwards, whole or not at all.
pub(crate) struct Effects<State, Message, Note = ()> {
    /// What waits for the particle, until it takes it.
    pub(crate) mail: Vec<Received<Message>>,
    pub(crate) writes: Vec<(ParticleId, State)>,
    pub(crate) messages: Vec<(Port, Message)>,
    pub(crate) moves: Vec<Move>,
    pub(crate) notes: Vec<Note>,
    pub(crate) impossible: Option<Cow<'static, str>>,
    /// The lines of pseudocode that ran, while somebody wants to know.
    pub(crate) lines: Option<Vec<Line>>,
}

impl<State, Message, Note> Effects<State, Message, Note> {
    pub(crate) fn new(mail: Vec<Received<Message>>, keeps_lines: bool) -> Self {
        let lines = keeps_lines.then(Vec::new);
        Self {
            writes: Vec::new(),
            messages: Vec::new(),
            moves: Vec::new(),
            notes: Vec::new(),
            mail,
            impossible: None,
            lines,
        }
    }
}

/// One activation. It sees all that a [`Sight`] does.
pub struct Turn<'a, P: MovingProtocol> {
    pub(crate) sight: Sight<'a, P>,
    pub(crate) dice: &'a mut Dice,
    pub(crate) effects: Effects<P::State, P::Message>,
}

impl<'a, P: MovingProtocol> Deref for Turn<'a, P> {
    type Target = Sight<'a, P>;

    fn deref(&self) -> &Self::Target {
        &self.sight
    }
}

impl<P: MovingProtocol> Turn<'_, P> {
    /// Takes what was waiting, in port order and oldest first within a port. Mail that is not taken
    /// goes on waiting.
    pub fn take_mail(&mut self) -> Vec<Received<P::Message>> {
        std::mem::take(&mut self.effects.mail)
    }

    /// Sends a message from the head, before any move. One sent through an empty port reaches
    /// nobody.
    pub fn send(&mut self, port: Port, message: P::Message) {
        self.effects.messages.push((port, message));
    }

    /// Changes the state of the neighbour at a port of one half. It needs memory.
    pub fn write(&mut self, half: Half, port: Port, change: impl FnOnce(&mut P::State)) {
        let Some(other) = self.sight.beside(half, port) else {
            return self.impossible("writes where nobody is");
        };
        let writes = &mut self.effects.writes;
        let place = writes
            .iter()
            .position(|&(who, _)| who == other.who)
            .unwrap_or_else(|| {
                writes.push((other.who, *other.state));
                writes.len() - 1
            });
        change(&mut writes[place].1);
    }

    /// Ends the activation with a move. One that cannot be made, or a second, fails `legal-moves`.
    /// It needs movement.
    pub fn make(&mut self, movement: Move) {
        const { assert!(P::POWERS.movement, "the protocol has not declared movement") };
        self.effects.moves.push(movement);
    }

    /// True with a probability. It needs coins.
    pub fn chance(&mut self, probability: f64) -> bool {
        self.dice().chance(probability)
    }

    /// Each port is equally likely. It needs coins.
    pub fn random_port(&mut self) -> Port {
        Port::ALL[self.dice().below(6)]
    }

    fn dice(&mut self) -> &mut Dice {
        const { assert!(P::POWERS.coins, "the protocol has not declared coins") };
        self.dice
    }

    /// Tells the observer that a line of [`MovingProtocol::OUTLINE`] is being run.
    pub fn ran(&mut self, line: &'static str) {
        if let Some(lines) = &mut self.effects.lines {
            outline::add_once(lines, Line::find(P::OUTLINE, line));
        }
    }

    /// Runs a still protocol as a part of this one, and gives what it would send.
    pub(crate) fn run_part<Part: Protocol>(
        &mut self,
        work: impl FnOnce(&mut Outbox<Part>),
    ) -> Vec<(Port, Part::Message)> {
        run_part(
            P::OUTLINE,
            &mut self.effects.lines,
            &mut self.effects.impossible,
            work,
        )
    }

    /// As [`Outbox::impossible`](crate::protocol::Outbox::impossible).
    pub fn impossible(&mut self, what: &'static str) {
        self.effects.impossible.get_or_insert(what.into());
    }
}
