//! The two public traits as [`Rules`].

use std::borrow::{Borrow, BorrowMut};

use super::{
    Explanation, FieldId, KindId, MovingProtocol, MovingRules, Outbox, Output, Powers, ProcedureId,
    Protocol, Received, Role, Rules, Sight, Start, StillRules, Turn,
    moving::{Effects, Surroundings},
};
use crate::{
    grid::{Port, PortSet},
    random::Dice,
};

#[derive(Clone)]
pub(crate) struct Still<P>(pub(crate) P);

#[derive(Clone)]
pub(crate) struct Moving<P>(pub(crate) P);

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
        self.0.activate(state, occupied, inbox, out);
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
        self.0.guard(state, &Sight(around))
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
        self.0.act(action, state, &mut turn);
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
