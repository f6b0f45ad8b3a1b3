//! What `me` and its neighbours can do in a file. This is all that a protocol can reach.

use std::{cell::RefCell, sync::Arc};

use rhai::{Array, Dynamic, Engine, ImmutableString, Map};

use super::{
    call::{Around, Call, Edge, Effect, Hook},
    interpreter::{self, list, number, port},
    limits,
    mistake::{CONSTANT_MEMORY, Outcome, impossible, raise, refuse, unknown},
    program::Program,
    reference,
    state::{Letter, Memory, Message, State, as_read},
    value::Value,
};
use crate::{
    grid::{Port, PortSet},
    protocol::{Half, KindId, Move},
    random::Dice,
    words::excerpt,
};

/// These two are handles, so a helper that is given one works on the particle itself.
#[derive(Clone)]
struct Me;

#[derive(Clone)]
struct Neighbour(Edge);

thread_local! {
    static TURN: RefCell<Option<Turn>> = const { RefCell::new(None) };
}

/// A call under way.
struct Turn {
    program: Arc<Program>,
    is_scrambling: bool,
    occupied: PortSet,
    around: Around,
    own: Memory,
    /// Those of the neighbours.
    others: Vec<Memory>,
    dice: Option<Dice>,
    tosses: bool,
    sent: Vec<(Port, Message)>,
    moves: Vec<(Move, usize)>,
    events: Vec<usize>,
}

/// With no dice, the call ends at its first coin.
pub(super) fn run(program: &Arc<Program>, call: &Call, dice: Option<&mut Dice>) -> Effect {
    let around = call.around.as_deref().cloned().unwrap_or_default();
    TURN.set(Some(Turn {
        program: Arc::clone(program),
        is_scrambling: call.hook == Hook::Scramble,
        occupied: call.occupied,
        own: Memory {
            is_asleep: call.state.is_asleep && call.hook != Hook::Wake,
            ..(*call.state).clone()
        },
        others: around
            .neighbours
            .iter()
            .map(|state| (**state).clone())
            .collect(),
        around,
        dice: dice.as_deref().cloned(),
        tosses: false,
        sent: Vec::new(),
        moves: Vec::new(),
        events: Vec::new(),
    }));
    let limit = limits::OPERATIONS;
    let (result, trail) = match &call.hook {
        Hook::Scramble => {
            interpreter::call(program, "scramble", (Me,), limits::OPERATIONS_TO_SCRAMBLE)
        }
        Hook::Wake => interpreter::call(program, "wake", (Me,), limit),
        Hook::Receive(received) => {
            interpreter::call(program, "receive", (Me, as_read(received)), limit)
        }
        Hook::Act => interpreter::call(program, "act", (Me,), limit),
    };
    let turn = TURN.take().expect("it was set above");
    if let Some((dice, used)) = dice.zip(turn.dice) {
        *dice = used;
    }
    let was_run = |function: &super::survey::Function| {
        trail
            .lines
            .range(function.first_line..=function.last_line)
            .next()
            .is_some()
    };
    let mut effect = Effect {
        functions: (0..)
            .zip(&program.survey.functions)
            .filter(|(_, one)| was_run(one))
            .map(|(place, _)| place)
            .collect(),
        lines: trail.lines.into_iter().collect(),
        printed: trail.printed,
        operations: trail.operations,
        mistake: result.err(),
        tosses: turn.tosses,
        does_something: true,
        ..Effect::none(&call.state)
    };
    if effect.mistake.is_none() {
        let others = turn.others.into_iter().map(State::from).enumerate();
        effect.writes = others
            .filter(|(place, state)| *state != turn.around.neighbours[*place])
            .collect();
        (effect.state, effect.sent, effect.moves, effect.events) =
            (turn.own.into(), turn.sent, turn.moves, turn.events);
        let is_quiet =
            effect.writes.is_empty() && effect.sent.is_empty() && effect.moves.is_empty();
        effect.does_something = effect.state != call.state || effect.tosses || !is_quiet;
    }
    effect
}

fn with<T>(work: impl FnOnce(&mut Turn) -> Outcome<T>) -> Outcome<T> {
    TURN.with_borrow_mut(|turn| {
        turn.as_mut().map_or_else(
            || refuse("only a particle that is acting can do this"),
            work,
        )
    })
}

pub(super) fn register(engine: &mut Engine) {
    let make = |name, movement| with(|turn| turn.make(name, movement));
    engine
        .register_type_with_name::<Me>("me")
        .register_indexer_get(|_: &mut Me, name: &str| with(|turn| turn.get(None, name)))
        .register_indexer_set(|_: &mut Me, name: &str, value| {
            with(|turn| turn.set(None, name, value))
        })
        .register_fn("send", |_: Me, to, kind| {
            with(|turn| turn.send(port(to), kind, Map::new()))
        })
        .register_fn("send", |_: Me, to, kind, fields| {
            with(|turn| turn.send(port(to), kind, fields))
        })
        .register_fn("event", |_: Me, name: &str| with(|turn| turn.event(name)))
        .register_fn("impossible", |_: Me, what: &str| impossible(what))
        .register_fn("at", |_: Me, at| {
            with(|turn| turn.neighbour("at", Half::Head, port(at)))
        })
        .register_fn("at_tail", |_: Me, at| {
            with(|turn| turn.neighbour("at_tail", Half::Tail, port(at)))
        })
        // These two stand for `at` and `at_tail` in an assignment.
        .register_indexer_get(|_: &mut Me, at: i64| {
            with(|turn| turn.neighbour("at", Half::Head, port(at)))
        })
        .register_indexer_get(
            |_: &mut Me, at: Array| match at.first().map(Dynamic::as_int) {
                Some(Ok(at)) => with(|turn| turn.neighbour("at_tail", Half::Tail, port(at))),
                _ => refuse("`at_tail` takes a port"),
            },
        )
        .register_fn("coin", |_: Me| with(|turn| Ok(turn.throw("coin", 2)? == 1)))
        .register_fn("random", |_: Me, sides| {
            with(|turn| turn.throw("random", sides))
        })
        .register_fn("random", |sides| with(|turn| turn.throw("random", sides)))
        .register_fn("is_free", |_: Me, at| {
            with(|turn| {
                turn.require("is_free")
                    .map(|()| turn.around.free.contains(port(at)))
            })
        })
        .register_fn("expand", move |_: Me, to| {
            make("expand", Move::Expand(port(to)))
        })
        .register_fn("contract_to_head", move |_: Me| {
            make("contract_to_head", Move::Contract(Half::Head))
        })
        .register_fn("contract_to_tail", move |_: Me| {
            make("contract_to_tail", Move::Contract(Half::Tail))
        })
        .register_fn("push", move |_: Me, to| make("push", Move::Push(port(to))))
        .register_fn("pull", move |_: Me, from| {
            make("pull", Move::Pull(Half::Tail, port(from)))
        })
        .register_type_with_name::<Neighbour>("a neighbour")
        .register_indexer_get(|other: &mut Neighbour, name: &str| {
            with(|turn| turn.get(Some(other.0), name))
        })
        .register_indexer_set(|other: &mut Neighbour, name: &str, value| {
            with(|turn| turn.set(Some(other.0), name, value))
        });
}

impl Turn {
    /// Refuses what the file has not declared.
    fn require(&self, name: &str) -> Outcome<()> {
        match reference::ENTRIES
            .iter()
            .find(|entry| entry.name() == name)
            .and_then(|entry| entry.needs)
        {
            Some(need) if !self.program.declared.needs(need) => refuse(format!(
                "`{name}` needs an assumption. Add \"{need}\" to NEEDS"
            )),
            _ => Ok(()),
        }
    }

    /// The same for what cannot be done before the run has begun.
    fn require_to_act(&self, name: &str, so_far: usize) -> Outcome<()> {
        if self.is_scrambling {
            return refuse(format!(
                "`scramble` only sets the particle's own fields, and cannot use `{name}`"
            ));
        } else if so_far == limits::OUTPUTS {
            return refuse(format!(
                "one call may use `{name}` at most {} times",
                limits::OUTPUTS
            ));
        }
        self.require(name)
    }

    fn memory(&mut self, whose: Option<Edge>) -> &mut Memory {
        whose.map_or(&mut self.own, |edge| &mut self.others[edge.neighbour])
    }

    /// A file's own fields hide the built-in names.
    fn get(&mut self, whose: Option<Edge>, name: &str) -> Outcome<Dynamic> {
        if let Some(field) = self.program.declared.field(name) {
            return Ok(self.memory(whose).fields[field].to_dynamic());
        }
        let or_nothing = |port: Option<Port>| port.map_or(Dynamic::UNIT, number);
        let value = match (whose, name) {
            (None, "ports") => list(self.occupied),
            (None, "tail") => or_nothing(self.around.tail),
            (None, "tail_ports") => list(self.around.tail_ports),
            (_, "is_seed") => self.memory(whose).is_seed.into(),
            (Some(edge), "port") => number(edge.port),
            (Some(edge), "tail") => return Ok(or_nothing(edge.tail)),
            (Some(edge), "is_tail") => (edge.half == Half::Tail).into(),
            _ => {
                let own = reference::ENTRIES
                    .iter()
                    .filter(|entry| entry.is_property())
                    .map(|entry| entry.name());
                let built_in = if whose.is_none() {
                    own.collect()
                } else {
                    vec!["port", "tail", "is_tail"]
                };
                let fields = self.program.declared.fields.iter().map(String::as_str);
                return refuse(
                    unknown("field", name, fields.chain(built_in))
                        .replace("Use one of", "Declare it in STATE, or use one of"),
                );
            }
        };
        self.require(name).map(|()| value)
    }

    fn set(&mut self, whose: Option<Edge>, name: &str, value: Dynamic) -> Outcome<()> {
        let program = Arc::clone(&self.program);
        let Some(field) = program.declared.field(name) else {
            // After a method such as `me.ports.len()`, Rhai writes the list back.
            return match self.get(whose, name)?.to_string() == value.to_string() {
                true => Ok(()),
                false => refuse(format!(
                    "`{name}` cannot be changed. Copy it into a variable first"
                )),
            };
        };
        let refusal = |what| {
            raise(
                CONSTANT_MEMORY,
                format!("the field `{name}` cannot hold {what}"),
            )
        };
        let value = match program.vocabulary.admit(&value) {
            Ok(value) => value,
            Err(what) => return refusal(what),
        };
        let fields = &mut self.memory(whose).fields;
        fields[field] = value;
        if fields.iter().map(Value::size).sum::<usize>() > limits::VALUES_IN_A_STATE {
            return refusal(format!(
                "so much: all fields together may have {} values",
                limits::VALUES_IN_A_STATE
            ));
        }
        Ok(())
    }

    fn send(&mut self, port: Port, kind: ImmutableString, fields: Map) -> Outcome<()> {
        self.require_to_act("send", self.sent.len())?;
        if let Some(name) = ["kind", "port", "sender_port"]
            .into_iter()
            .find(|&name| fields.contains_key(name))
        {
            return refuse(format!(
                "every message has `{name}` already. Give this field another name"
            ));
        }
        let admit = |value: Dynamic| {
            let refusal = |what| raise(CONSTANT_MEMORY, format!("a message cannot hold {what}"));
            match self.program.vocabulary.admit(&value) {
                Ok(value) if value.size() > limits::VALUES_IN_A_MESSAGE => {
                    refusal(format!("more than {} values", limits::VALUES_IN_A_MESSAGE))
                }
                admitted => admitted.or_else(refusal),
            }
        };
        admit(kind.clone().into())?;
        let Value::Map(fields) = admit(fields.into())? else {
            unreachable!("a map stays a map")
        };
        let kinds = &self.program.survey.message_kinds;
        let id = KindId(
            kinds
                .iter()
                .position(|known| *known == *kind)
                .unwrap_or(kinds.len()),
        );
        self.sent.push((port, Letter { kind, id, fields }.into()));
        Ok(())
    }

    fn event(&mut self, name: &str) -> Outcome<()> {
        self.require_to_act("event", self.events.len())?;
        let Some(place) = self
            .program
            .survey
            .events
            .iter()
            .position(|known| known == name)
        else {
            return refuse(format!(
                "write an event's name in its place, as in me.event(\"{}\")",
                excerpt(name)
            ));
        };
        self.events.push(place);
        Ok(())
    }

    fn neighbour(&self, name: &str, half: Half, port: Port) -> Outcome<Dynamic> {
        self.require_to_act(name, 0)?;
        let edge = self.around.edges[usize::from(half == Half::Tail)][port.index()];
        Ok(edge.map_or(Dynamic::UNIT, |edge| Dynamic::from(Neighbour(edge))))
    }

    fn throw(&mut self, name: &str, sides: i64) -> Outcome<i64> {
        if !self.is_scrambling {
            self.require(name)?;
        }
        if !(1..=limits::SIDES).contains(&sides) {
            return refuse(format!(
                "`random` takes a number from 1 to {}",
                limits::SIDES
            ));
        }
        self.tosses = true;
        // Nobody sees this refusal: the call is made again, with dice.
        self.dice.as_mut().map_or_else(
            || refuse("no dice"),
            |dice| Ok(dice.below(sides as usize) as i64),
        )
    }

    fn make(&mut self, name: &str, movement: Move) -> Outcome<()> {
        self.require_to_act(name, self.moves.len())?;
        self.moves.push((movement, interpreter::line()));
        Ok(())
    }
}
