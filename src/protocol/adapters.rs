//! The two public traits as [`Rules`].

use std::borrow::{Borrow, BorrowMut};

use super::{
    Explanation, Field, FieldId, KindId, Move, MovingProtocol, MovingRules, Outbox, Output, Powers,
    ProcedureId, Protocol, Received, Role, Rules, Setter, Sight, Start, StillRules, Turn,
    moving::{Effects, Surroundings},
};
use crate::{
    grid::{Port, PortSet},
    random::Dice,
    words::excerpt,
};

#[derive(Clone)]
pub(crate) struct Still<P: Protocol> {
    protocol: P,
    setters: &'static [Setter<P::State>],
}

#[derive(Clone)]
pub(crate) struct Moving<P: MovingProtocol> {
    pub(crate) protocol: P,
    setters: &'static [Setter<P::State>],
    obey: Option<fn(Option<Move>) -> P::State>,
}

impl<P: Protocol> Still<P> {
    pub(crate) fn new(protocol: P, setters: &'static [Setter<P::State>]) -> Self {
        Self { protocol, setters }
    }
}

impl<P: MovingProtocol> Moving<P> {
    pub(crate) fn new(protocol: P, setters: &'static [Setter<P::State>]) -> Self {
        Self {
            protocol,
            setters,
            obey: None,
        }
    }

    /// See [`Rules::ordered`].
    pub(crate) fn taking_orders(self, obey: fn(Option<Move>) -> P::State) -> Self {
        Self {
            obey: Some(obey),
            ..self
        }
    }
}

fn setter_of<'a, State>(
    setters: &'a [Setter<State>],
    field: Option<&Field<State>>,
) -> Option<&'a Setter<State>> {
    let name = field?.name;
    setters.iter().find(|setter| setter.field == name)
}

/// The two traits have these items in common, but no supertrait, since users implement them as they
/// are.
macro_rules! shared_items {
    () => {
        type State = P::State;
        type Message = P::Message;

        fn first_state(&self, _: Start) -> P::State {
            P::State::default()
        }

        fn field(&self, state: &P::State, occupied: PortSet, field: FieldId) -> Option<String> {
            (P::FIELDS.get(field.0)?.show)(state, occupied)
        }

        fn values(&self, field: FieldId) -> Option<Vec<String>> {
            let setter = setter_of(self.setters, P::FIELDS.get(field.0))?;
            Some(setter.values.iter().map(|&value| value.into()).collect())
        }

        fn set(&self, state: &mut P::State, field: FieldId, value: &str) -> Result<(), String> {
            let setter = setter_of(self.setters, P::FIELDS.get(field.0)).ok_or("cannot be set")?;
            let place = setter.place_of(value).ok_or_else(|| {
                let known = setter.values.join(", ");
                format!("cannot hold `{}`. Use one of: {known}", excerpt(value))
            })?;
            (setter.set)(state, place);
            Ok(())
        }

        fn kind(&self, message: &P::Message) -> KindId {
            KindId(P::kind(message))
        }

        fn role(&self, state: &P::State) -> Role {
            P::role(state)
        }

        fn parent(&self, state: &P::State) -> Option<Port> {
            P::parent(state)
        }

        fn procedure(&self, state: &P::State) -> ProcedureId {
            ProcedureId(P::procedure(state))
        }
    };
}

impl<P: Protocol> Rules for Still<P> {
    type Note = P::Note;

    shared_items!();

    fn label(&self, state: &P::State, occupied: PortSet) -> Option<String> {
        P::label(state, occupied)
    }
}

impl<P: MovingProtocol> Rules for Moving<P> {
    type Note = ();

    shared_items!();

    fn ordered(&self, movement: Option<Move>) -> Option<P::State> {
        self.obey.map(|obey| obey(movement))
    }
}

impl<P: Protocol> StillRules for Still<P> {
    type Outbox = Outbox<P>;

    #[inline(always)]
    fn activate(
        &self,
        state: &mut P::State,
        occupied: PortSet,
        inbox: impl Iterator<Item = Received<P::Message>>,
        out: &mut Outbox<P>,
    ) {
        self.protocol.activate(state, occupied, inbox, out);
    }

    fn explain(&self, message: Option<&P::Message>) -> Explanation {
        P::explain(message).into()
    }
}

impl<P: MovingProtocol> MovingRules for Moving<P> {
    type Action = P::Action;

    fn powers(&self) -> Powers {
        P::POWERS
    }

    fn guard(&self, state: &P::State, around: &dyn Surroundings<P::State>) -> Option<P::Action> {
        self.protocol.guard(state, &Sight(around))
    }

    fn explain(&self, action: &P::Action) -> Explanation {
        P::explain(*action).into()
    }

    fn act(
        &self,
        action: P::Action,
        state: &mut P::State,
        around: &dyn Surroundings<P::State>,
        dice: &mut Dice,
        effects: Effects<P::State, P::Message>,
    ) -> Effects<P::State, P::Message> {
        let mut turn = Turn {
            sight: Sight(around),
            dice,
            effects,
        };
        self.protocol.act(action, state, &mut turn);
        turn.effects
    }
}

impl<P: Protocol> From<Output<P::Message, P::Note>> for Outbox<P> {
    fn from(output: Output<P::Message, P::Note>) -> Self {
        Self(output)
    }
}

impl<P: Protocol> Borrow<Output<P::Message, P::Note>> for Outbox<P> {
    fn borrow(&self) -> &Output<P::Message, P::Note> {
        &self.0
    }
}

impl<P: Protocol> BorrowMut<Output<P::Message, P::Note>> for Outbox<P> {
    fn borrow_mut(&mut self) -> &mut Output<P::Message, P::Note> {
        &mut self.0
    }
}
