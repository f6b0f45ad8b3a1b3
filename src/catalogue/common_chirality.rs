//! The Bazzi–Briones election: its description and its observer.

use crate::{
    catalogue::stretches::{self, ON_BOUNDARY, check_hop},
    engine::{Network, StillWorld, World},
    grid::{Chirality, Direction, ParticleId},
    observe::{
        Algorithm, Check, Description, Detail, EventKind, Observer, Remark, Witness,
        view::BoundaryMark,
    },
    protocol::{
        ProcedureId, Still,
        common_chirality::{CommonChirality, Elected, Message, State},
    },
    words::count,
};

type Particles = StillWorld<Still<CommonChirality>>;

const HEADS: Check = Check::at_silence(
    "symmetric-heads",
    "There are 1, 2, 3 or 6 heads, evenly spaced round the outer boundary, and each knows how \
     many.",
);

const POSITIONS: ProcedureId = ProcedureId(0);
const STRETCHES: ProcedureId = ProcedureId(1);
/// There is one election, whichever way it is asked for.
pub(super) const ANY_STRETCHES: Detail = Detail::Stretches(Chirality::CounterClockwise);

pub(super) fn algorithm(name: &'static str) -> Algorithm {
    let description = Description {
        source:
            "Our reconstruction of the first phase of Bazzi and Briones. The roll call is ours."
                .into(),
        terminates: Some(true),
        checks: vec![ON_BOUNDARY, HEADS],
        events: vec![stretches::HEAD_ELECTED, EventKind::LEADER],
        rare_cases: stretches::SYMMETRIES.map(|(_, case)| case).into(),
        candidate: Some(stretches::CANDIDATE),
        ..Description::of_still::<CommonChirality>(name)
    };
    Algorithm::still::<_, HeadsObserver>(description, [], |_| {
        Still::new(CommonChirality, CommonChirality::SETTERS)
    })
}

#[derive(Clone)]
pub(super) struct HeadsObserver;

impl Observer<Particles> for HeadsObserver {
    fn new(_: &Particles) -> Self {
        Self
    }

    fn after(&mut self, world: &Particles, _: &[ParticleId], witness: &mut Witness) {
        let network = world.network();
        for sent in world
            .sent()
            .filter(|sent| sent.received.message != Message::Terminate)
        {
            let beside = if sent.received.message.is_forward() {
                -1
            } else {
                1
            };
            let (from, to) = (
                sent.received.sender_port.plus(beside),
                sent.received.port.plus(-beside),
            );
            check_hop(network, (sent.from, from), (sent.to, to), witness);
        }
        for &(particle, Elected(heads)) in world.notes() {
            stretches::note_symmetry(heads, witness);
            let cell = network.shape.cell(particle);
            witness.tell("head", || {
                let text = stretches::tell_heads(
                    heads,
                    "With no common East, nothing can break that tie.",
                );
                Remark::at_step(text)
                    .within(STRETCHES)
                    .marking(particle, "head")
                    .showing(ANY_STRETCHES)
            });
            witness.event(stretches::HEAD_ELECTED, Some(particle), || match heads {
                1 => format!("{cell} is elected the only head of the outer boundary."),
                _ => format!(
                    "{cell} is one of {heads} symmetric heads, and nothing can choose among them."
                ),
            });
        }
        if world.counters().steps == 1 {
            let outline = &witness.description.outline;
            let gist = |id| outline.get(id).map_or("", |procedure| &procedure.gist);
            witness.tell("positions", || {
                Remark::at_step(gist(POSITIONS))
                    .within(POSITIONS)
                    .showing(ANY_STRETCHES)
            });
            witness.tell("stretch", || {
                Remark::passage(gist(STRETCHES))
                    .within(STRETCHES)
                    .showing(ANY_STRETCHES)
            });
        }
    }

    fn at_silence(&mut self, world: &Particles, witness: &mut Witness) {
        let shape = &world.network().shape;
        let positions = shape
            .particles()
            .flat_map(|particle| world.state(particle).positions)
            .flatten();
        let claims: Vec<_> = positions.filter_map(|position| position.heads).collect();
        let rim = outer_boundary(world);
        let places: Vec<_> = (0..rim.len()).filter(|&place| rim[place]).collect();
        let heads = claims.len();
        let sound = matches!(heads, 1 | 2 | 3 | 6)
            && places.len() == heads
            && claims.iter().all(|&claim| usize::from(claim) == heads)
            && places
                .windows(2)
                .all(|pair| (pair[1] - pair[0]) * heads == rim.len());
        if !sound && shape.len() > 1 {
            let detail = format!(
                "it ends with {}, {} on the outer boundary",
                count(heads, "head"),
                places.len()
            );
            witness.fail(HEADS, None, detail);
        }
    }

    fn boundary_marks(world: &Particles, particle: ParticleId, _: Chirality) -> Vec<BoundaryMark> {
        marks(world.network(), particle, world.state(particle))
    }
}

pub(super) fn marks(network: &Network, particle: ParticleId, state: &State) -> Vec<BoundaryMark> {
    let sweep = network.orientation(particle).chirality;
    let positions = state.positions.iter().flatten();
    positions
        .map(|at| BoundaryMark {
            elected: at.heads.is_some(),
            ..stretches::mark(
                network,
                particle,
                [at.gap.before, at.gap.after],
                sweep,
                &at.stretch,
            )
        })
        .collect()
}

/// For each position of the outer boundary in order, whether it is an elected head. The walk
/// uses the shape alone, and begins on the West of the westmost particle.
fn outer_boundary(world: &Particles) -> Vec<bool> {
    let (network, shape) = (world.network(), &world.network().shape);
    let next = |&(particle, empty): &(ParticleId, Direction)| {
        let exit = (1..6)
            .map(|turn| empty.turned(turn))
            .find(|&way| shape.neighbour(particle, way).is_some())?;
        Some((shape.neighbour(particle, exit)?, exit.turned(4)))
    };
    let westmost = shape
        .particles()
        .min_by_key(|&particle| shape.cell(particle));
    let Some(start) = westmost.and_then(|particle| next(&(particle, Direction::West))) else {
        return Vec::new();
    };
    let walk = std::iter::successors(Some(start), |position| {
        next(position).filter(|&after| after != start)
    });
    walk.map(|(particle, empty)| {
        let port = network.orientation(particle).port(empty);
        let mut elected = world
            .state(particle)
            .positions
            .iter()
            .flatten()
            .filter(|at| at.heads.is_some());
        elected.any(|at| at.gap.ports().contains(port))
    })
    .collect()
}
