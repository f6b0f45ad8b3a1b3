//! What a file's checks can read. Only they see the world, and they can change nothing.

use std::{cell::RefCell, collections::BTreeMap, sync::Arc};

use rhai::{Dynamic, Engine};

use super::{
    interpreter::{self, list, number, port},
    judge::Judge,
    limits,
    mistake::{Mistake, Outcome, refuse, unknown},
    program::Program,
    rules::FileRules,
    state::{Message, State, as_read},
};
use crate::{
    engine::World,
    grid::{Chirality, Orientation, ParticleId, Place, Port, PortSet},
    protocol::Received,
};

const NAMES: [&str; 9] = [
    "x",
    "y",
    "ports",
    "chirality",
    "compass",
    "tail",
    "mail",
    "outside",
    "is_seed",
];

pub(super) fn is_built_in(name: &str) -> bool {
    name == "port" || NAMES.contains(&name)
}

#[derive(Clone)]
struct Whole;

/// It is not a list, since a list has a limit on its length.
#[derive(Clone)]
struct Particles(usize);

#[derive(Clone)]
struct Particle {
    id: ParticleId,
    /// Its own port for the edge that it was reached by.
    port: Option<Port>,
}

/// A copy of all that a check may ask about one particle.
struct Facts {
    state: State,
    occupied: PortSet,
    place: Place,
    orientation: Orientation,
    neighbours: [Option<(ParticleId, Port)>; 6],
    mail: Vec<Received<Message>>,
    outside: PortSet,
}

struct Snapshot {
    /// The protocol, whose fields these are.
    program: Arc<Program>,
    judge: Option<Arc<Judge>>,
    facts: BTreeMap<ParticleId, Facts>,
    leaders: usize,
    /// Messages.
    waiting: usize,
    /// The one that an `each_` check is about, while it has read only that one's state and ports.
    only_read: Option<ParticleId>,
}

thread_local! {
    static SNAPSHOT: RefCell<Option<Snapshot>> = const { RefCell::new(None) };
}

pub(super) struct Verdict {
    /// If the check does not hold, what it has to say, which may be nothing.
    pub(super) objection: Result<Option<String>, Mistake>,
    pub(super) operations: u64,
    /// It would be the same for any particle with this state and these ports.
    pub(super) is_local: bool,
}

/// The neighbours of a particle's head, each with its own port for that edge.
pub(super) fn neighbours(
    world: &impl World,
    particle: ParticleId,
) -> [Option<(ParticleId, Port)>; 6] {
    let network = world.network();
    Port::ALL.map(|port| {
        let Some(positions) = world.positions() else {
            return network.across(particle, port);
        };
        let way = network.orientation(particle).direction(port);
        let other = positions
            .at(world.head(particle).neighbour(way))
            .filter(|&other| other != particle)?;
        Some((other, network.orientation(other).port(way.opposite())))
    })
}

/// For each particle, the empty ports of its head that face the outside.
pub(super) fn outside(world: &impl World) -> Arc<[PortSet]> {
    let network = world.network();
    let now = world.positions().map(|positions| positions.shape());
    let shape = now.as_ref().unwrap_or(&network.shape);
    let mut ways = vec![
        if shape.len() == 1 {
            PortSet::ALL
        } else {
            PortSet::EMPTY
        };
        shape.len()
    ];
    for boundary in shape
        .boundaries(false)
        .iter()
        .filter(|boundary| boundary.is_outer())
    {
        for (cell, gap) in &boundary.positions {
            gap.ports()
                .iter()
                .for_each(|way| ways[cell.index()].insert(way));
        }
    }
    let own = |particle| {
        let ways = shape
            .at(world.head(particle))
            .map_or(PortSet::EMPTY, |cell| ways[cell.index()]);
        let own = |way| {
            network
                .orientation(particle)
                .port(Chirality::CounterClockwise.direction(way))
        };
        ways.iter().map(own).collect()
    };
    network.shape.particles().map(own).collect()
}

/// Runs the check that has this place among the functions: of one particle, or else of the whole
/// world.
pub(super) fn check<W: World<Rules = FileRules>>(
    world: &W,
    function: usize,
    about: Option<ParticleId>,
    outside: &[PortSet],
) -> Verdict {
    let rules = world.rules();
    let facts = |id: ParticleId| {
        let facts = Facts {
            state: world.state(id).clone(),
            occupied: world.occupied(id),
            place: world.place(id),
            orientation: world.network().orientation(id),
            neighbours: neighbours(world, id),
            mail: world
                .letters(id)
                .into_iter()
                .map(|letter| letter.received)
                .collect(),
            outside: outside.get(id.index()).copied().unwrap_or_default(),
        };
        (id, facts)
    };
    let shape = &world.network().shape;
    let (facts, argument, limit) = match about {
        Some(id) => {
            let near = neighbours(world, id)
                .into_iter()
                .flatten()
                .map(|(other, _)| other);
            (
                near.chain([id]).map(facts).collect(),
                Dynamic::from(Particle { id, port: None }),
                limits::OPERATIONS,
            )
        }
        None => {
            let limit = limits::OPERATIONS + limits::OPERATIONS_A_PARTICLE * shape.len() as u64;
            (
                shape.particles().map(facts).collect(),
                Dynamic::from(Whole),
                limit,
            )
        }
    };
    SNAPSHOT.set(Some(Snapshot {
        program: Arc::clone(&rules.program),
        judge: rules.judge.clone(),
        facts,
        leaders: about.map_or_else(|| world.leaders().len(), |_| 0),
        waiting: world.waiting(),
        only_read: about,
    }));
    let program = rules.checker();
    let function = &program.survey.functions[function];
    let (result, trail) = interpreter::call(program, &function.name, (argument,), limit);
    let judge = |answer: Dynamic| match answer.as_bool() {
        Ok(holds) => Ok((!holds).then(String::new)),
        Err(_) if answer.is_string() => Ok(Some(answer.to_string())),
        Err(_) => Err(Mistake::on(
            function.last_line,
            "a check ends with true or false, or with words that say what is wrong",
        )),
    };
    Verdict {
        objection: result.and_then(judge),
        operations: trail.operations,
        is_local: SNAPSHOT
            .take()
            .is_some_and(|snapshot| snapshot.only_read.is_some()),
    }
}

fn with<T>(work: impl FnOnce(&mut Snapshot) -> Outcome<T>) -> Outcome<T> {
    SNAPSHOT.with_borrow_mut(|snapshot| {
        work(snapshot.as_mut().expect("only a check has these handles"))
    })
}

pub(super) fn register(engine: &mut Engine) {
    let get = |particle: &mut Particle, name: &str| with(|snapshot| snapshot.get(particle, name));
    engine
        .register_type_with_name::<Whole>("the world")
        .register_indexer_get(|_: &mut Whole, name: &str| match name {
            "particles" => with(|snapshot| Ok(Dynamic::from(Particles(snapshot.facts.len())))),
            "leaders" => with(|snapshot| Ok((snapshot.leaders as i64).into())),
            "waiting" => with(|snapshot| Ok((snapshot.waiting as i64).into())),
            _ => refuse(unknown("field", name, ["particles", "leaders", "waiting"])),
        })
        .register_type_with_name::<Particles>("the particles")
        .register_iterator::<Particles>()
        .register_fn("len", |all: &mut Particles| all.0 as i64)
        .register_get("len", |all: &mut Particles| all.0 as i64)
        .register_indexer_get(|all: &mut Particles, place: i64| {
            let found = usize::try_from(place)
                .ok()
                .and_then(|place| all.clone().into_iter().nth(place));
            found.map_or_else(|| refuse(format!("there is no particle {place}")), Ok)
        })
        .register_type_with_name::<Particle>("a particle")
        .register_indexer_get(get)
        // After a method such as `particle.ports.len()`, Rhai writes the list back.
        .register_indexer_set(
            move |particle: &mut Particle, name: &str, value: Dynamic| match get(particle, name)?
                .to_string()
                == value.to_string()
            {
                true => Ok(()),
                false => refuse("a check can only read"),
            },
        )
        .register_fn("at", |particle: Particle, at| {
            with(|snapshot| snapshot.neighbour(particle.id, port(at)))
        })
        .register_fn("==", |one: Particle, other: Particle| one.id == other.id)
        .register_fn("!=", |one: Particle, other: Particle| one.id != other.id);
}

impl IntoIterator for Particles {
    type Item = Particle;
    type IntoIter = std::iter::Map<std::ops::Range<usize>, fn(usize) -> Particle>;

    fn into_iter(self) -> Self::IntoIter {
        (0..self.0).map(|place| Particle {
            id: ParticleId::new(place),
            port: None,
        })
    }
}

impl Snapshot {
    fn get(&mut self, particle: &Particle, name: &str) -> Outcome<Dynamic> {
        let facts = &self.facts[&particle.id];
        // A hand-in must not be able to hide a name of ours from its judge.
        let fields = match &self.judge {
            Some(judge) => &judge.terms.fields,
            None => &self.program.declared.fields,
        };
        if let Some(field) = self.program.declared.field(name)
            && fields.iter().any(|field| field == name)
        {
            return Ok(facts.state.fields[field].to_dynamic());
        }
        let Place { head, tail } = facts.place;
        self.only_read = self
            .only_read
            .filter(|_| matches!(name, "ports" | "is_seed"));
        Ok(match name {
            "ports" => list(facts.occupied),
            "is_seed" => facts.state.is_seed.into(),
            "x" => i64::from(head.x()).into(),
            "y" => i64::from(head.y()).into(),
            "chirality" => facts.orientation.chirality.name().into(),
            "compass" => (facts.orientation.compass as i64).into(),
            "tail" => {
                let way = tail.and_then(|tail| head.direction_to(tail));
                way.map_or(Dynamic::UNIT, |way| number(facts.orientation.port(way)))
            }
            "port" => particle.port.map_or(Dynamic::UNIT, number),
            "mail" => Dynamic::from_array(facts.mail.iter().map(as_read).collect()),
            "outside" => list(facts.outside),
            _ => {
                let fields = fields.iter().map(String::as_str);
                return refuse(unknown("field", name, fields.chain(NAMES)));
            }
        })
    }

    fn neighbour(&mut self, of: ParticleId, port: Port) -> Outcome<Dynamic> {
        self.only_read = None;
        match self.facts[&of].neighbours[port.index()] {
            None => Ok(Dynamic::UNIT),
            Some((id, port)) if self.facts.contains_key(&id) => Ok(Dynamic::from(Particle {
                id,
                port: Some(port),
            })),
            Some(_) => refuse(
                "an `each_` check sees one particle and its neighbours. To see further, use \
                 `always_`",
            ),
        }
    }
}
