//! Moving erosion: its description, and an observer that holds the particles' flags to the true
//! open cells.

use crate::{
    catalogue::common_chirality::{self, ANY_STRETCHES},
    engine::{MovingWorld, Record, World},
    grid::{Cell, CellSet, Chirality, ParticleId, Port},
    observe::{
        Algorithm, Check, Description, Detail, END, EventKind, ONE_LEADER, Observer, Remark,
        Witness, the_leader, view::BoundaryMark,
    },
    protocol::{
        Goal, Moving, ProcedureId,
        moving_erosion::{Elects, HOLES_OUTSIDE, MovingErosion, NO_TOWING, Standing, WIDE_ARCS},
    },
};

pub(super) const FLAGS: Check = Check::always(
    "flags-true",
    "Every undecided particle knows just which cells round its head cell are open.",
);
pub(super) const RIM: Check = Check::always(
    "rim-held",
    "The open cells stay in one piece, and each on their rim has the head of an undecided \
     particle.",
);
const EROSION: ProcedureId = ProcedureId(3);
/// A thin ring encloses far more cells than it has, so no more than these are tinted.
const MOST_TINTED: usize = 20_000;

pub(super) const OPEN_CELL: &str = "open cell";

pub(super) fn algorithm(name: &'static str) -> Algorithm {
    let description = Description {
        terminates: Some(true),
        checks: vec![FLAGS, RIM, ONE_LEADER],
        events: vec![EventKind::LEADER],
        flaws: vec![WIDE_ARCS, HOLES_OUTSIDE, NO_TOWING],
        ground: Some(OPEN_CELL),
        ..Description::of_moving(name, &MovingErosion { flaw: None })
    };
    Algorithm::mobile::<_, OpenCells>(description, [], |variant| {
        Moving::new(MovingErosion { flaw: variant.flaw }, MovingErosion::SETTERS)
    })
}

#[derive(Clone)]
pub(super) struct OpenCells {
    /// The empty cells along the outer boundary, and all that have been closed. Any other cell
    /// beside an open one is open.
    closed: CellSet,
    /// Both checks have failed. The open cells then mean nothing, and following them would take
    /// memory without end.
    has_strays: bool,
    /// The erosion's place in the outline.
    procedure: ProcedureId,
}

fn standing<P: Elects>(world: &MovingWorld<Moving<P>>, particle: ParticleId) -> Standing {
    P::election(world.state(particle)).standing
}

/// Where the election is only the beginning, the story has no time for its details.
fn tell_in_full<P: Elects>(
    witness: &mut Witness,
    topic: &'static str,
    remark: impl FnOnce() -> Remark,
) {
    if P::GOAL == Goal::Leader {
        witness.tell(topic, remark);
    }
}

impl OpenCells {
    pub(super) fn telling_within(self, procedure: ProcedureId) -> Self {
        Self { procedure, ..self }
    }

    fn check_flags<P: Elects>(
        &self,
        world: &MovingWorld<Moving<P>>,
        particle: ParticleId,
        witness: &mut Witness,
    ) {
        let Standing::Eroding { open } = standing(world, particle) else {
            return;
        };
        let (head, orientation) = (world.head(particle), world.network().orientation(particle));
        let cell = |port| head.neighbour(orientation.direction(port));
        if let Some(port) = Port::ALL
            .into_iter()
            .find(|&port| open.contains(port) == self.closed.contains(&cell(port)))
        {
            let belief = if open.contains(port) {
                "open"
            } else {
                "closed"
            };
            witness.fail(
                FLAGS,
                Some(particle),
                format!("{head} wrongly takes {} to be {belief}", cell(port)),
            );
        }
    }

    fn close<P: Elects>(
        &mut self,
        world: &MovingWorld<Moving<P>>,
        (particle, cell): (ParticleId, Cell),
        witness: &mut Witness,
    ) {
        self.closed.insert(cell);
        let is_open = cell.neighbours().map(|next| !self.closed.contains(&next));
        if (0..6)
            .filter(|&way| is_open[way] && !is_open[(way + 1) % 6])
            .count()
            != 1
        {
            witness.fail(
                RIM,
                Some(particle),
                format!("closing {cell} splits or empties the open cells"),
            );
        }
        for next in cell
            .neighbours()
            .into_iter()
            .filter(|next| !self.closed.contains(next))
        {
            match world
                .cells()
                .at(next)
                .filter(|&holder| world.head(holder) == next)
            {
                Some(holder) => self.check_flags(world, holder, witness),
                None => witness.fail(
                    RIM,
                    Some(particle),
                    format!("closing {cell} leaves {next} open, empty and on the rim"),
                ),
            }
        }
    }
}

impl<P: Elects> Observer<MovingWorld<Moving<P>>> for OpenCells {
    const DETAILS: &'static [Detail] = &[ANY_STRETCHES; 3];

    fn new(world: &MovingWorld<Moving<P>>) -> Self {
        let shape = &world.network().shape;
        let outer = shape
            .boundaries(false)
            .into_iter()
            .filter(|boundary| boundary.is_outer())
            .flat_map(|boundary| boundary.positions);
        let sides =
            outer.flat_map(|(particle, gap)| gap.ports().iter().map(move |port| (particle, port)));
        let mut closed: CellSet = sides
            .map(|(particle, port)| {
                shape
                    .cell(particle)
                    .neighbour(Chirality::CounterClockwise.direction(port))
            })
            .collect();
        if let [lone] = world.cells().all() {
            closed.extend(lone.head.neighbours());
        }
        Self {
            closed,
            has_strays: false,
            procedure: EROSION,
        }
    }

    fn after(
        &mut self,
        world: &MovingWorld<Moving<P>>,
        record: &Record<Moving<P>>,
        witness: &mut Witness,
    ) {
        if self.has_strays {
            return;
        }
        let Some(own) = record
            .changes
            .iter()
            .find(|change| change.particle == record.particle)
        else {
            return;
        };
        let (particle, [before, after]) = (record.particle, own.places.map(|place| place.head));
        let procedure = self.procedure;
        let remark = |text, tag| {
            Remark::at_step(text)
                .within(procedure)
                .marking(particle, tag)
        };
        match own
            .states
            .each_ref()
            .map(|state| P::election(state).standing)
        {
            [Standing::Eroding { .. }, Standing::Follower { .. }] => {
                self.close(world, (particle, before), witness);
                tell_in_full::<P>(witness, "follower", || {
                    remark(
                        "Its open neighbours are one short arc, and all held. So it closes \
                         its cell, leaves the race and points at one of them.",
                        "follows",
                    )
                });
            }
            [Standing::Eroding { .. }, Standing::Eroding { .. }] if before != after => {
                self.close(world, (particle, before), witness);
                tell_in_full::<P>(witness, "advance", || {
                    remark(
                        "Here plain erosion would stall, since the next open cell is part of \
                         a hole. So this one closes its cell and walks in.",
                        "walks in",
                    )
                });
                tell_in_full::<P>(witness, "walking", || {
                    Remark::passage(
                        "Undecided particles walk inwards as the open cells shrink. Each \
                         tows its followers, so the system stays in one piece.",
                    )
                    .within(procedure)
                });
            }
            [Standing::Eroding { .. }, Standing::Leader] => witness.tell("leader", || {
                remark(
                    "One open cell is left. The particle on it sees no other, and so \
                     knows that it leads.",
                    "leader",
                )
            }),
            _ => {}
        }
        self.check_flags(world, particle, witness);
        self.has_strays = witness.has_failed(FLAGS) && witness.has_failed(RIM);
    }

    fn has_strays(&self) -> bool {
        self.has_strays
    }

    fn at_silence(&mut self, world: &MovingWorld<Moving<P>>, witness: &mut Witness) {
        let Some(leader) = the_leader(world, witness) else {
            return;
        };
        witness.tell(END, || {
            let text = format!(
                "{} leads, and all the others form a tree towards it. Moving has done \
                 what holes made impossible for plain erosion.",
                world.head(leader)
            );
            let plain = format!(
                "{} leads. With no hole in the shape, nobody had to move.",
                world.head(leader)
            );
            Remark::at_step(if world.counters().moves > 0 {
                text
            } else {
                plain
            })
            .marking(leader, "leader")
        });
    }

    fn bytes(&self) -> usize {
        self.closed.capacity() * (1 + size_of::<Cell>())
    }

    /// Nothing until some particle knows of them, and nothing once there is a leader.
    fn ground(&self, world: &MovingWorld<Moving<P>>) -> Vec<Cell> {
        if self.has_strays {
            return Vec::new();
        }
        let is_eroding =
            |&particle: &ParticleId| matches!(standing(world, particle), Standing::Eroding { .. });
        let mut open: Vec<_> = world
            .network()
            .shape
            .particles()
            .filter(is_eroding)
            .map(|particle| world.head(particle))
            .collect();
        let (mut seen, mut place) = (CellSet::from_iter(open.iter().copied()), 0);
        while let Some(&cell) = open.get(place).filter(|_| open.len() < MOST_TINTED) {
            open.extend(
                cell.neighbours()
                    .into_iter()
                    .filter(|next| !self.closed.contains(next) && seen.insert(*next)),
            );
            place += 1;
        }
        open
    }

    fn boundary_marks(
        world: &MovingWorld<Moving<P>>,
        particle: ParticleId,
        _: Chirality,
    ) -> Vec<BoundaryMark> {
        common_chirality::marks(
            world.network(),
            particle,
            &P::election(world.state(particle)).boundary,
        )
    }
}
