//! A protocol as the engine runs it.
//!
//! The public traits answer most questions with no `&self`, and start every particle from
//! `Default`, so they cannot stand for a protocol that is made while the program runs. These traits
//! can. `adapters.rs` turns the public ones into them.

use std::{
    borrow::{BorrowMut, Cow},
    fmt::Display,
    hash::Hash,
};

use super::{
    FieldId, KindId, Line, Move, Powers, ProcedureId, Received, Role, Sentence,
    moving::{Effects, Surroundings},
};
use crate::{
    grid::{Port, PortSet},
    random::{Dice, Random},
};

/// What can be read from a state or a message, however steps are taken.
pub(crate) trait Rules: Clone + Send + Sync + 'static {
    type State: Clone + Eq + Hash + Send + Sync;
    type Message: Clone + Eq + Hash + Display + Send + Sync;

    /// What an activation tells the observer.
    type Note: Clone + Send + Sync;

    /// Asked once for each particle.
    fn first_state(&self, start: Start) -> Self::State;
    fn field(&self, state: &Self::State, occupied: PortSet, field: FieldId) -> Option<String>;
    fn kind(&self, message: &Self::Message) -> KindId;
    fn role(&self, state: &Self::State) -> Role;

    /// A field as a condition reads it.
    fn value(&self, state: &Self::State, occupied: PortSet, field: FieldId) -> serde_json::Value {
        self.field(state, occupied, field).into()
    }

    /// Values to offer for a field, in words; `None` if it cannot be set from outside.
    fn values(&self, _field: FieldId) -> Option<Vec<String>> {
        None
    }

    /// Sets a field that has [`Rules::values`]. Whether a value fits never depends on the state.
    /// The error names those that do, and follows the words "The field".
    fn set(&self, _state: &mut Self::State, _field: FieldId, _value: &str) -> Result<(), String> {
        Ok(())
    }

    /// If its particles are moved by hand: the state of one that is to make this move next, or none.
    fn ordered(&self, _movement: Option<Move>) -> Option<Self::State> {
        None
    }

    /// The lines of text in a note that are meant for the user.
    fn printed<'a>(&self, _note: &'a Self::Note) -> &'a [String] {
        &[]
    }

    fn parent(&self, _state: &Self::State) -> Option<Port> {
        None
    }

    fn procedure(&self, _state: &Self::State) -> ProcedureId {
        ProcedureId(0)
    }

    fn label(&self, _state: &Self::State, _occupied: PortSet) -> Option<String> {
        None
    }
}

/// What a first state may depend on, for a protocol that declares so.
pub(crate) struct Start<'a> {
    pub(crate) occupied: PortSet,
    pub(crate) is_seed: bool,
    /// For a protocol that must recover from any state.
    pub(crate) random: &'a mut Random,
}

/// For particles that only send messages.
pub(crate) trait StillRules: Rules {
    /// An [`Output`], or the public wrapper round one.
    type Outbox: From<Output<Self::Message, Self::Note>>
        + BorrowMut<Output<Self::Message, Self::Note>>
        + Send
        + Sync;

    /// Whether a particle is enabled though it has no mail. It is asked at the start, and after
    /// each of the particle's activations, since nothing else can change the answer.
    #[inline(always)]
    fn guard(&self, _state: &Self::State, _occupied: PortSet, has_acted: bool) -> bool {
        !has_acted
    }

    fn activate(
        &self,
        state: &mut Self::State,
        occupied: PortSet,
        inbox: impl Iterator<Item = Received<Self::Message>>,
        out: &mut Self::Outbox,
    );

    /// What a particle does on taking a message, or with none.
    fn explain(&self, message: Option<&Self::Message>) -> Explanation;
}

/// For particles that may also share memory, move or toss coins.
pub(crate) trait MovingRules: Rules {
    type Action;

    fn powers(&self) -> Powers;
    fn guard(
        &self,
        state: &Self::State,
        around: &dyn Surroundings<Self::State>,
    ) -> Option<Self::Action>;
    fn explain(&self, action: &Self::Action) -> Explanation;

    /// Gives `effects` back, with all that the particle asks for.
    fn act(
        &self,
        action: Self::Action,
        state: &mut Self::State,
        around: &dyn Surroundings<Self::State>,
        dice: &mut Dice,
        effects: Effects<Self::State, Self::Message, Self::Note>,
    ) -> Effects<Self::State, Self::Message, Self::Note>;
}

/// What the activations of still particles write.
#[derive(Clone)]
pub(crate) struct Output<Message, Note> {
    pub(crate) messages: Vec<(Port, Message)>,
    pub(crate) notes: Vec<Note>,
    /// The first thing that could not be.
    pub(crate) impossible: Option<Cow<'static, str>>,
    /// The lines of pseudocode that ran, while somebody wants to know.
    pub(crate) lines: Option<Vec<Line>>,
}

impl<Message, Note> Output<Message, Note> {
    pub(crate) fn new() -> Self {
        Self {
            messages: Vec::new(),
            notes: Vec::new(),
            impossible: None,
            lines: None,
        }
    }
}

/// A [`Sentence`] that may own its words.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Explanation {
    pub(crate) predicate: Cow<'static, str>,
    pub(crate) procedure: Cow<'static, str>,
}

impl From<Sentence> for Explanation {
    fn from(
        Sentence {
            predicate,
            procedure,
        }: Sentence,
    ) -> Self {
        Self {
            predicate: predicate.into(),
            procedure: procedure.into(),
        }
    }
}
