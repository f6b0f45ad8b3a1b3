//! Shape formation: its description, and an observer that knows the shapes by their sizes, not by
//! the particles' rule.

use super::moving_erosion::{FLAGS, OPEN_CELL, OpenCells, RIM};
use crate::{
    engine::{MovingWorld, Record, World},
    grid::{Cell, Chirality, ParticleId},
    observe::{
        Algorithm, Check, Description, Detail, END, EventKind, ONE_LEADER, Observer, Remark,
        Witness, the_leader, view::BoundaryMark,
    },
    protocol::{
        Moving, MovingProtocol, ProcedureId, Role,
        formation::{Formation, Part, Target},
        moving_erosion::NO_TOWING,
    },
    words::count,
};

type Particles = MovingWorld<Moving<Formation>>;

const GROWS: Check = Check::always(
    "shape-grows",
    "Each particle retires beside the one before, and all that have fit in the smallest such \
     shape with room for them.",
);
const POINTERS: Check = Check::always(
    "pointers-hold",
    "Every follower points at a particle, and every walker's head cell touches a retired one.",
);
const ALL_RETIRED: Check =
    Check::at_silence("all-retired", "At silence every particle has retired.");
const FORMING: ProcedureId = ProcedureId(4);

pub(super) fn algorithm(name: &'static str, target: Target) -> Algorithm {
    let description = Description {
        terminates: Some(true),
        // A follower of the election has yet to find its place.
        answers: &[Role::Leader, Role::Retired],
        checks: vec![FLAGS, RIM, GROWS, POINTERS, ONE_LEADER, ALL_RETIRED],
        events: vec![EventKind::LEADER, EventKind::RETIREMENT],
        flaws: vec![NO_TOWING],
        ground: Some(OPEN_CELL),
        ..Description::of_moving(name, &Formation { target, flaw: None })
    };
    Algorithm::mobile::<_, ShapeObserver>(description, [], move |variant| {
        Moving::new(
            Formation {
                target,
                flaw: variant.flaw,
            },
            Formation::SETTERS,
        )
    })
}

#[derive(Clone)]
pub(super) struct ShapeObserver {
    election: OpenCells,
    retired: i64,
    /// The cells of the first and the last to retire.
    ends: Option<[Cell; 2]>,
    /// The least and the greatest of their three coordinates from the first.
    bounds: [[i64; 3]; 2],
}

/// The three add up to zero.
fn cube(cell: Cell, origin: Cell) -> [i64; 3] {
    let (x, y) = (
        i64::from(cell.x() - origin.x()),
        i64::from(cell.y() - origin.y()),
    );
    [(x - y) / 2, y, -(x + y) / 2]
}

impl ShapeObserver {
    /// Whether the retired particles would not fit in a smaller shape than the one that holds them.
    fn is_tight(&self, target: Target) -> bool {
        let [low, high] = self.bounds;
        match target {
            Target::Line => (0..3).any(|axis| low[axis] == high[axis]),
            Target::Hexagon => {
                let radius = low.into_iter().chain(high).map(i64::abs).fold(0, i64::max);
                radius == 0 || self.retired > 3 * radius * (radius - 1) + 1
            }
            Target::Triangle => {
                let side = 1 + high.iter().sum::<i64>().min(-low.iter().sum::<i64>());
                self.retired > side * (side - 1) / 2
            }
        }
    }

    fn on_retirement(&mut self, world: &Particles, particle: ParticleId, witness: &mut Witness) {
        let cell = world.head(particle);
        let [seed, last] = self.ends.unwrap_or([cell; 2]);
        self.ends = Some([seed, cell]);
        self.retired += 1;
        for (axis, value) in cube(cell, seed).into_iter().enumerate() {
            self.bounds[0][axis] = self.bounds[0][axis].min(value);
            self.bounds[1][axis] = self.bounds[1][axis].max(value);
        }
        if last.distance_to(cell) > 1 || !self.is_tight(world.rules().protocol.target) {
            witness.fail(
                GROWS,
                Some(particle),
                format!("a particle retires on {cell}, which is not next in the shape"),
            );
        }
        if self.retired > 1 {
            witness.tell("retirement", || {
                let text = "The last retired particle points at this cell. So the walker on it \
                     retires, and points on to the next.";
                Remark::at_step(text)
                    .within(FORMING)
                    .marking(particle, "retires")
            });
            witness.tell("growing", || {
                let text = "Walkers go round the retired particles, each towing its followers. A \
                     follower that touches the shape becomes a walker itself.";
                Remark::passage(text).within(FORMING)
            });
        }
    }
}

fn is_retired(world: &Particles, particle: ParticleId) -> bool {
    matches!(world.state(particle).part, Part::Retired { .. })
}

fn check_pointer(world: &Particles, particle: ParticleId, witness: &mut Witness) {
    let (head, state) = (world.head(particle), world.state(particle));
    let holder = |cell| world.cells().at(cell).filter(|&other| other != particle);
    if let Some(port) = Formation::parent(state)
        && holder(head.neighbour(world.network().orientation(particle).direction(port))).is_none()
    {
        witness.fail(
            POINTERS,
            Some(particle),
            format!("the follower on {head} points at nobody"),
        );
    } else if state.part == Part::Root
        && !head
            .neighbours()
            .into_iter()
            .filter_map(holder)
            .any(|other| is_retired(world, other))
    {
        witness.fail(
            POINTERS,
            Some(particle),
            format!("the walker on {head} has left the shape"),
        );
    }
}

impl Observer<Particles> for ShapeObserver {
    const DETAILS: &'static [Detail] = <OpenCells as Observer<Particles>>::DETAILS;

    fn new(world: &Particles) -> Self {
        Self {
            election: OpenCells::new(world),
            retired: 0,
            ends: None,
            bounds: [[0; 3]; 2],
        }
    }

    fn after(
        &mut self,
        world: &Particles,
        record: &Record<Moving<Formation>>,
        witness: &mut Witness,
    ) {
        self.election.after(world, record, witness);
        // A retired particle never acts again.
        if is_retired(world, record.particle) {
            self.on_retirement(world, record.particle, witness);
        }
        let left_behind = record
            .vacated()
            .into_iter()
            .flat_map(Cell::neighbours)
            .filter_map(|cell| world.cells().at(cell));
        for particle in left_behind.chain([record.particle]) {
            check_pointer(world, particle, witness);
        }
    }

    fn at_silence(&mut self, world: &Particles, witness: &mut Witness) {
        let stragglers: Vec<_> = world
            .network()
            .shape
            .particles()
            .filter(|&particle| !is_retired(world, particle))
            .collect();
        if let Some(&first) = stragglers.first() {
            witness.fail(
                ALL_RETIRED,
                Some(first),
                format!(
                    "it ends with {} not retired",
                    count(stragglers.len(), "particle")
                ),
            );
        }
        let Some(leader) = the_leader(world, witness).filter(|_| stragglers.is_empty()) else {
            return;
        };
        witness.tell(END, || {
            let moves = count(world.counters().moves, "move");
            let text = format!(
                "The shape is complete, after {moves}. Two seeds would have begun two \
                 shapes: that is what a leader is for."
            );
            Remark::at_step(text).marking(leader, "the seed")
        });
    }

    fn bytes(&self) -> usize {
        Observer::<Particles>::bytes(&self.election)
    }

    fn has_strays(&self) -> bool {
        Observer::<Particles>::has_strays(&self.election)
    }

    fn ground(&self, world: &Particles) -> Vec<Cell> {
        self.election.ground(world)
    }

    fn boundary_marks(
        world: &Particles,
        particle: ParticleId,
        round: Chirality,
    ) -> Vec<BoundaryMark> {
        OpenCells::boundary_marks(world, particle, round)
    }
}
