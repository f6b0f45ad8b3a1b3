//! The model with movement: guarded actions, a neighbour's memory, expansion, contraction and
//! coins.

mod sight;
mod turn;

use std::{fmt::Display, hash::Hash};

pub(crate) use sight::Surroundings;
pub use sight::{Half, Neighbour, Sight};
pub(crate) use turn::Effects;
pub use turn::{Move, Turn};

use super::{Assumptions, Chapter, Field, MessageKind, Role, Sentence};
use crate::grid::Port;

/// A distributed algorithm with some of the [`Powers`] that a [`Protocol`](super::Protocol) lacks.
///
/// A particle is enabled while [`guard`](Self::guard) gives an action, so a neighbour's change can
/// enable it or disable it with no message. A port is a direction, and keeps its meaning when the
/// particle moves.
///
/// A protocol that uses a power which it has not declared does not compile:
///
/// ```compile_fail,E0080
/// # use amoebot_lab::{grid::Port, observe::Algorithm, protocol::*};
/// #[derive(Clone)]
/// struct Cheat;
///
/// impl MovingProtocol for Cheat {
///     const POWERS: Powers = Powers::NONE.with_memory();
///
///     fn act(&self, (): (), _: &mut (), turn: &mut Turn<Self>) {
///         turn.make(Move::Expand(Port::EAST));
///     }
/// #   type State = ();
/// #   type Action = ();
/// #   type Message = std::convert::Infallible;
/// #   const ASSUMES: Assumptions = Assumptions { common_direction: false, common_chirality: false, no_holes: false };
/// #   fn guard(&self, _: &(), _: &Sight<Self>) -> Option<()> { None }
/// #   fn explain((): ()) -> Sentence { Sentence { predicate: "", procedure: "" } }
/// }
/// Algorithm::moving("cheat", Cheat, []);
/// ```
pub trait MovingProtocol: Clone + Send + Sync + 'static {
    /// A particle's whole memory. Every particle starts contracted, and with the default.
    type State: Copy + Default + Eq + Hash + Send + Sync;
    /// What a guard has found to do.
    type Action: Copy + Send + Sync;
    /// What neighbours tell each other; [`Infallible`](std::convert::Infallible) if they send
    /// nothing.
    type Message: Copy + Eq + Hash + Display + Send + Sync;

    /// What it needs of a scene.
    const ASSUMES: Assumptions;
    /// What it needs of the model.
    const POWERS: Powers;
    /// How a sound run ends.
    const GOAL: Goal = Goal::Leader;
    /// The named parts of a state, for the inspector.
    const FIELDS: &'static [Field<Self::State>] = &[];
    /// The kinds of message, for the legend, filters and breakpoints.
    const MESSAGE_KINDS: &'static [MessageKind] = &[];
    /// The outline with its pseudocode. [`Turn::ran`] says which lines an activation runs.
    const OUTLINE: &'static [Chapter] = &[];
    /// Whose idea it is, and what has been changed.
    const SOURCE: &'static str = "";

    /// The action that the particle would take now, if any.
    fn guard(&self, me: &Self::State, sight: &Sight<Self>) -> Option<Self::Action>;

    /// Takes that action. What it sees meanwhile is as the guard saw it.
    fn act(&self, action: Self::Action, me: &mut Self::State, turn: &mut Turn<Self>);

    /// An action in words.
    fn explain(action: Self::Action) -> Sentence;

    /// What the particles must do, to follow the word "must".
    fn task(&self) -> &'static str {
        "elect a leader"
    }

    /// A message's place in [`MovingProtocol::MESSAGE_KINDS`].
    fn kind(_message: &Self::Message) -> usize {
        0
    }

    /// Where a particle stands.
    fn role(_state: &Self::State) -> Role {
        Role::Undecided
    }

    /// The port of its head that points at its parent.
    fn parent(_state: &Self::State) -> Option<Port> {
        None
    }

    /// The procedure that a particle is in, counting from 0 through all of
    /// [`MovingProtocol::OUTLINE`].
    fn procedure(_state: &Self::State) -> usize {
        0
    }
}

/// What a protocol asks for beyond messages between particles that stand still.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Powers {
    /// It reads and writes its neighbours' states, and sees whether they are expanded.
    pub memory: bool,
    /// It expands, contracts, pushes and pulls, and can feel an obstacle.
    pub movement: bool,
    /// It tosses coins.
    pub coins: bool,
    /// No two particles act at once. The members of a step then act one after another, in a seeded
    /// order.
    pub sequential: bool,
    /// No obstacle is in its way.
    pub no_obstacles: bool,
}

impl Powers {
    /// What a [`Protocol`](super::Protocol) has.
    pub const NONE: Self = Self {
        memory: false,
        movement: false,
        coins: false,
        sequential: false,
        no_obstacles: false,
    };

    /// These, and the neighbours' memory.
    #[must_use]
    pub const fn with_memory(self) -> Self {
        Self {
            memory: true,
            ..self
        }
    }

    /// These, and movement.
    #[must_use]
    pub const fn with_movement(self) -> Self {
        Self {
            movement: true,
            ..self
        }
    }

    /// These, and coins.
    #[must_use]
    pub const fn with_coins(self) -> Self {
        Self {
            coins: true,
            ..self
        }
    }

    /// These, and a sequential scheduler.
    #[must_use]
    pub const fn one_at_a_time(self) -> Self {
        Self {
            sequential: true,
            ..self
        }
    }

    /// These, and a scene with no obstacles.
    #[must_use]
    pub const fn without_obstacles(self) -> Self {
        Self {
            no_obstacles: true,
            ..self
        }
    }
}

/// How a sound run ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// In silence, with a leader.
    Leader,
    /// In silence.
    Silence,
    /// It never does, and is followed for a fixed number of steps.
    Endless,
}
