//! A file as the engine runs it. An activation is up to three kinds of call: `wake`, `receive` for
//! each message, and `act`.

use std::sync::Arc;

use super::{
    call::{Around, Call, Edge, Effect, Hook},
    interpreter::port,
    judge::Judge,
    me,
    program::Program,
    state::{Memory, Message, State},
    value::Value,
};
use crate::{
    grid::{ParticleId, Port, PortSet},
    observe::Description,
    protocol::{
        Explanation, FieldId, Half, KindId, Line, MovingRules, Output, Powers, Received, Role,
        Rules, Start, StillRules,
        moving::{Effects, Surroundings},
    },
    random::Dice,
    words::excerpt,
};

#[derive(Clone)]
pub(super) struct FileRules {
    pub(super) program: Arc<Program>,
    pub(super) judge: Option<Arc<Judge>>,
    powers: Powers,
    has_seed: bool,
    /// Those that can be lit, in rising order.
    lines: Arc<[Line]>,
    has_receive: bool,
    has_act: bool,
    role: Option<usize>,
    /// For any particle that is not the seed, so that they all share one.
    first: State,
}

impl FileRules {
    pub(super) fn new(
        program: Arc<Program>,
        judge: Option<Arc<Judge>>,
        description: &Description,
    ) -> Self {
        let first = Memory {
            fields: program.declared.first_values.clone(),
            is_asleep: program.has("wake"),
            is_seed: false,
            mistake: None,
        };
        Self {
            judge,
            powers: description.powers,
            has_seed: description.needs_seed,
            lines: description.outline.lines().collect(),
            has_receive: program.has("receive"),
            has_act: program.has("act"),
            role: program.declared.field("role"),
            first: first.into(),
            program,
        }
    }

    /// The program whose checks are made.
    pub(super) fn checker(&self) -> &Arc<Program> {
        self.judge
            .as_ref()
            .map_or(&self.program, |judge| &judge.checks)
    }

    fn value<'a>(&self, state: &'a State, field: &str) -> Option<&'a Value> {
        Some(&state.fields[self.program.declared.field(field)?])
    }

    fn is_enabled(
        &self,
        state: &State,
        occupied: PortSet,
        around: impl FnOnce() -> Option<Box<Around>>,
    ) -> bool {
        let act = || Call {
            hook: Hook::Act,
            state: state.clone(),
            occupied,
            around: around(),
        };
        state.is_asleep
            || state.mistake.is_some()
            || (self.has_act && self.program.effect(&act(), None).does_something)
    }

    /// Makes the calls of one activation, up to any mistake, and hands over what each does. It
    /// gives the last call, with the states that all have left.
    #[inline(always)]
    fn activate_with(
        &self,
        mut call: Call,
        mail: impl Iterator<Item = Received<Message>>,
        mut dice: Option<&mut Dice>,
        mut take: impl FnMut(Arc<Effect>),
    ) -> Call {
        if let Some(mistake) = &call.state.mistake {
            take(Arc::new(Effect {
                mistake: Some(mistake.clone()),
                ..Effect::none(&call.state)
            }));
            return call;
        }
        let wake = call.state.is_asleep.then_some(Hook::Wake);
        let receive = mail.filter(|_| self.has_receive).map(Hook::Receive);
        for hook in wake
            .into_iter()
            .chain(receive)
            .chain(self.has_act.then_some(Hook::Act))
        {
            call.hook = hook;
            let effect = self.program.effect(&call, dice.as_deref_mut());
            if call.state != effect.state {
                call.state = effect.state.clone();
            }
            if let Some(around) = &mut call.around {
                for (neighbour, state) in &effect.writes {
                    around.neighbours[*neighbour] = state.clone();
                }
            }
            let has_failed = effect.mistake.is_some();
            take(effect);
            if has_failed {
                break;
            }
        }
        call
    }

    #[inline(always)]
    fn light(&self, effect: &Effect, lit: &mut Option<Vec<Line>>) {
        let Some(lit) = lit else { return };
        for number in &effect.lines {
            let place = self.lines.binary_search_by_key(number, |line| line.number);
            let line = place.ok().map(|place| self.lines[place]);
            lit.extend(line.filter(|line| !lit.contains(line)));
        }
    }

    /// What a particle sees, as far as the file has declared, and who its neighbours are.
    fn around(&self, sight: &dyn Surroundings<State>) -> (Box<Around>, Vec<ParticleId>) {
        let (mut around, mut ids) = (Box::<Around>::default(), Vec::new());
        if self.powers.movement {
            around.tail = sight.tail();
            around.free = Port::ALL
                .into_iter()
                .filter(|&port| sight.is_free(port))
                .collect();
            around.tail_ports = Port::ALL
                .into_iter()
                .filter(|&port| sight.beside(Half::Tail, port).is_some())
                .collect();
        }
        for (row, half) in [Half::Head, Half::Tail]
            .into_iter()
            .enumerate()
            .filter(|_| self.powers.memory)
        {
            for port in Port::ALL {
                let Some(other) = sight.beside(half, port) else {
                    continue;
                };
                let neighbour = ids
                    .iter()
                    .position(|&id| id == other.who)
                    .unwrap_or(ids.len());
                if neighbour == ids.len() {
                    ids.push(other.who);
                    around.neighbours.push(other.state.clone());
                }
                around.edges[row][port.index()] = Some(Edge {
                    neighbour,
                    port: other.port,
                    tail: other.tail,
                    half: other.half,
                });
            }
        }
        (around, ids)
    }
}

impl Rules for FileRules {
    type State = State;
    type Message = Message;
    type Note = Arc<Effect>;

    fn first_state(&self, start: Start) -> State {
        let state = match start.is_seed && self.has_seed {
            true => Memory {
                is_seed: true,
                ..(*self.first).clone()
            }
            .into(),
            false => self.first.clone(),
        };
        if !self.program.has("scramble") {
            return state;
        }
        let call = Call {
            hook: Hook::Scramble,
            state,
            occupied: start.occupied,
            around: None,
        };
        let Effect { state, mistake, .. } = me::run(
            &self.program,
            &call,
            Some(&mut Dice::new(start.random.seed())),
        );
        if mistake.is_some() {
            Memory {
                mistake,
                ..(*state).clone()
            }
            .into()
        } else {
            state
        }
    }

    fn field(&self, state: &State, _: PortSet, field: FieldId) -> Option<String> {
        match state.fields.get(field.0)? {
            Value::Nothing => None,
            value => Some(value.to_string()),
        }
    }

    fn value(&self, state: &State, _: PortSet, field: FieldId) -> serde_json::Value {
        state.fields.get(field.0).map(Value::to_json).into()
    }

    fn values(&self, field: FieldId) -> Option<Vec<String>> {
        (field.0 < self.program.declared.fields.len()).then(|| self.program.values_of(field.0))
    }

    fn set(&self, state: &mut State, field: FieldId, value: &str) -> Result<(), String> {
        let mut memory = (**state).clone();
        memory.fields[field.0] = self.program.read_value(field.0, value)?;
        *state = memory.into();
        Ok(())
    }

    fn kind(&self, message: &Message) -> KindId {
        message.id
    }

    fn role(&self, state: &State) -> Role {
        let Some(Value::Word(word)) = self.role.map(|field| &state.fields[field]) else {
            return Role::Undecided;
        };
        Role::named(word).unwrap_or(Role::Undecided)
    }

    fn printed<'a>(&self, effect: &'a Arc<Effect>) -> &'a [String] {
        &effect.printed
    }

    fn parent(&self, state: &State) -> Option<Port> {
        match self.value(state, "parent")? {
            &Value::Number(number) => Some(port(number)),
            _ => None,
        }
    }

    fn label(&self, state: &State, _: PortSet) -> Option<String> {
        let Value::List(letters) = self.value(state, "label")? else {
            return None;
        };
        let label: String = letters.iter().map(Value::to_string).collect();
        (letters.len() == 6 && label.len() == 6 && label.is_ascii()).then_some(label)
    }
}

fn takes_its_turn() -> Explanation {
    Explanation {
        predicate: "takes its turn".into(),
        procedure: "".into(),
    }
}

impl StillRules for FileRules {
    type Outbox = Output<Message, Arc<Effect>>;

    #[inline]
    fn guard(&self, state: &State, occupied: PortSet, _: bool) -> bool {
        self.is_enabled(state, occupied, || None)
    }

    fn activate(
        &self,
        state: &mut State,
        occupied: PortSet,
        inbox: impl Iterator<Item = Received<Message>>,
        out: &mut Self::Outbox,
    ) {
        let call = Call {
            hook: Hook::Act,
            state: state.clone(),
            occupied,
            around: None,
        };
        let take = |effect: Arc<Effect>| {
            self.light(&effect, &mut out.lines);
            out.messages.extend_from_slice(&effect.sent);
            out.notes.push(effect);
        };
        *state = self.activate_with(call, inbox, None, take).state;
    }

    fn explain(&self, message: Option<&Message>) -> Explanation {
        message.map_or_else(takes_its_turn, |message| Explanation {
            predicate: format!("takes the message “{}”", excerpt(&message.kind)).into(),
            procedure: "".into(),
        })
    }
}

impl MovingRules for FileRules {
    /// Whether it has mail.
    type Action = bool;

    fn powers(&self) -> Powers {
        self.powers
    }

    fn guard(&self, state: &State, sight: &dyn Surroundings<State>) -> Option<bool> {
        let has_mail = sight.has_mail();
        (has_mail || self.is_enabled(state, sight.occupied(), || Some(self.around(sight).0)))
            .then_some(has_mail)
    }

    fn explain(&self, &has_mail: &bool) -> Explanation {
        match has_mail {
            true => Explanation {
                predicate: "takes its mail".into(),
                ..takes_its_turn()
            },
            false => takes_its_turn(),
        }
    }

    fn act(
        &self,
        _: bool,
        state: &mut State,
        sight: &dyn Surroundings<State>,
        dice: &mut Dice,
        mut effects: Effects<State, Message, Arc<Effect>>,
    ) -> Effects<State, Message, Arc<Effect>> {
        let (around, ids) = self.around(sight);
        let call = Call {
            hook: Hook::Act,
            state: state.clone(),
            occupied: sight.occupied(),
            around: Some(around),
        };
        let mail = std::mem::take(&mut effects.mail);
        let take = |effect: Arc<Effect>| {
            self.light(&effect, &mut effects.lines);
            effects.messages.extend_from_slice(&effect.sent);
            effects
                .moves
                .extend(effect.moves.iter().map(|&(movement, _)| movement));
            effects.notes.push(effect);
        };
        let last = self.activate_with(call, mail.into_iter(), Some(dice), take);
        *state = last.state;
        // The engine passes over those that have not changed.
        effects.writes = ids
            .into_iter()
            .zip(last.around.into_iter().flat_map(|around| around.neighbours))
            .collect();
        effects
    }
}
