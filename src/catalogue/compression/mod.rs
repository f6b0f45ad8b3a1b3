//! Compression: its description and its observer. That follows the shape of the tails, which is
//! where the particles are if all go back.

mod plot;

use crate::{
    engine::{MovingWorld, Record, World},
    figure::Pictures,
    grid::{Cell, CellSet},
    observe::{
        Algorithm, Check, Description, EventKind, ObservedWorld, Observer, Remark, Report, Sign,
        Witness, view::Gauge,
    },
    protocol::{
        FlawKind, Moving, ProcedureId,
        compression::{BIAS, Compression, FIVE_NEIGHBOURS, HEADS_COUNT},
    },
    words::grouped,
};

type Particles = MovingWorld<Moving<Compression>>;
type Compressing = ObservedWorld<Particles, PerimeterObserver>;

const TAILS: Check = Check::always(
    "tails-connected",
    "The system would be in one piece if every expanded particle went back.",
);
const NO_NEW_HOLE: Check = Check::always("no-new-hole", "No step adds a hole.");

/// The perimeter has come within twice the least possible.
const COMPRESSED: EventKind =
    EventKind::new("Compressed", "Compressed", Sign::GreenHexagon, 90).within(EventKind::UNSEEN);

pub(super) fn algorithm(name: &'static str) -> Algorithm {
    let description = Description {
        terminates: Some(false),
        checks: vec![TAILS, NO_NEW_HOLE],
        events: vec![COMPRESSED],
        aim: Some((COMPRESSED, "compress")),
        flaws: vec![FIVE_NEIGHBOURS, HEADS_COUNT, FlawKind::SIMULTANEOUS],

        parameters: vec![BIAS],
        ..Description::of_moving(
            name,
            &Compression {
                bias: BIAS.default,
                flaw: None,
            },
        )
    };
    let pictures = Pictures {
        diagrams: vec![plot::DIAGRAM],
        ..Pictures::NONE
    };
    Algorithm::mobile::<_, PerimeterObserver>(description.with_pictures(pictures), [], |variant| {
        Moving::new(
            Compression {
                bias: variant.value(&BIAS),
                flaw: variant.flaw,
            },
            &[],
        )
    })
}

/// The length of all of a shape's boundaries, in edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Perimeter {
    now: u64,
    /// Of the roundest shape with as many particles.
    least: u64,
}

#[derive(Clone)]
pub(super) struct PerimeterObserver {
    tails: CellSet,
    edges: i64,
    triangles: i64,
    is_compressed: bool,
}

impl PerimeterObserver {
    /// Adds a cell, or with a sign of −1 takes it away.
    fn count(&mut self, cell: Cell, sign: i64) {
        let held = cell.neighbours().map(|next| self.tails.contains(&next));
        self.edges += sign * held.iter().filter(|&&held| held).count() as i64;
        self.triangles += sign
            * (0..6)
                .filter(|&way| held[way] && held[(way + 1) % 6])
                .count() as i64;
        if sign > 0 {
            self.tails.insert(cell)
        } else {
            self.tails.remove(&cell)
        };
    }

    /// By Euler's formula, while it is in one piece.
    fn holes(&self) -> i64 {
        1 - self.tails.len() as i64 + self.edges - self.triangles
    }

    fn measure(&self) -> Perimeter {
        let particles = self.tails.len() as u64;
        // Harary and Harborth: n cells have at most 3n − ⌈√(12n − 3)⌉ edges.
        let least = (12 * particles - 4).isqrt() + 1 - 3;
        Perimeter {
            now: (2 * self.edges - 3 * self.triangles) as u64,
            least,
        }
    }

    fn note_compression(&mut self, witness: &mut Witness) {
        let Perimeter { now, least } = self.measure();
        if self.is_compressed || now > 2 * least {
            return;
        }
        self.is_compressed = true;
        let text = format!(
            "The perimeter is {}, within twice the least possible, {}.",
            grouped(now),
            grouped(least)
        );
        witness.event(COMPRESSED, None, || text.clone());
        witness.tell("compressed", || {
            Remark::at_step(&text).within(ProcedureId(0))
        });
        witness.tell("for ever", || {
            Remark::passage(
                "No particle knows that, and none ever stops. The shape goes on changing, \
                 and stays as round as λ makes it.",
            )
            .within(ProcedureId(0))
        });
    }
}

impl Observer<Particles> for PerimeterObserver {
    fn new(world: &Particles) -> Self {
        let mut watcher = Self {
            tails: CellSet::default(),
            edges: 0,
            triangles: 0,
            is_compressed: false,
        };
        for place in world.cells().all() {
            watcher.count(place.head, 1);
        }
        watcher
    }

    fn after(
        &mut self,
        world: &Particles,
        record: &Record<Moving<Compression>>,
        witness: &mut Witness,
    ) {
        for [from, to] in record
            .moves()
            .map(|change| change.places.map(|place| place.rear()))
            .filter(|[from, to]| from != to)
        {
            let holes = self.holes();
            self.count(from, -1);
            self.count(to, 1);
            if !witness.has_failed(TAILS) && !from.leaves_joined(|cell| self.tails.contains(&cell))
            {
                witness.fail(
                    TAILS,
                    Some(record.particle),
                    format!("the step from {from} to {to} splits the system"),
                );
            } else if self.holes() > holes {
                witness.fail(
                    NO_NEW_HOLE,
                    Some(record.particle),
                    format!("the step from {from} to {to} makes a hole"),
                );
            }
            witness.tell("drifting", || {
                let bias = world.rules().protocol.bias;
                let trend = match bias {
                    ..2.17 => "That is below 2.17, so the shape will stay stringy",
                    ..=3.42 => "Between 2.17 and 3.42, nobody has proved which way it goes",
                    _ => "That is above 3.42, so the shape will grow round",
                };
                Remark::passage(format!(
                    "In the long run, each edge more makes a shape λ = {bias} times as \
                     likely. {trend}."
                ))
                .within(ProcedureId(0))
            });
        }
        self.note_compression(witness);
    }

    fn bytes(&self) -> usize {
        self.tails.capacity() * (1 + size_of::<Cell>())
    }

    fn gauge(&self) -> Option<Gauge> {
        Some(Gauge {
            name: "perimeter",
            value: self.measure().now,
        })
    }

    fn add_to(&self, _: &Particles, report: &mut Report) {
        report.perimeter = Some(self.measure().now);
    }
}
