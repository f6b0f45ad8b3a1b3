//! Sidestep erosion: its description, its marks, and an observer that adds the bridges to that of
//! moving erosion.

use hexx::Vec2;

use super::{
    common_chirality::ANY_STRETCHES,
    moving_erosion::{FLAGS, OPEN_CELL, OpenCells, RIM},
    stretches,
};
use crate::{
    engine::{MovingWorld, Record, World},
    figure::{Drawing, Face, Layer, Marks, Picture, Pictures, Subject, legend::Legend},
    grid::{Cell, Chirality, ParticleId},
    observe::{
        Algorithm, Check, Description, Detail, EventKind, ONE_LEADER, ObservedWorld, Observer,
        Remark, Witness, view::BoundaryMark,
    },
    protocol::{
        Moving,
        sidestep_erosion::{NO_SIDESTEP, SidestepErosion, Topic, mirrored},
    },
};

type Rules = Moving<SidestepErosion>;
type Particles = MovingWorld<Rules>;

const BRIDGES: Check = Check::always(
    "bridges-true",
    "What a particle learns of the chirality across a bridge is true.",
);

pub(super) fn algorithm(name: &'static str) -> Algorithm {
    let description = Description {
        terminates: Some(true),
        checks: vec![BRIDGES, FLAGS, RIM, ONE_LEADER],
        events: vec![EventKind::LEADER],
        flaws: vec![NO_SIDESTEP],
        ground: Some(OPEN_CELL),
        ..Description::of_moving(name, &SidestepErosion { flaw: None })
    };
    let pictures = Pictures {
        marks: Marks { draw, explain },
        ..Pictures::NONE
    };
    Algorithm::mobile::<_, BridgesObserver>(description.with_pictures(pictures), [], |variant| {
        Moving::new(
            SidestepErosion { flaw: variant.flaw },
            SidestepErosion::SETTERS,
        )
    })
}

#[derive(Clone)]
struct BridgesObserver(OpenCells);

impl Observer<Particles> for BridgesObserver {
    const DETAILS: &'static [Detail] = &[ANY_STRETCHES; 4];

    fn new(world: &Particles) -> Self {
        Self(OpenCells::new(world).telling_within(Topic::Erosion.into()))
    }

    fn after(&mut self, world: &Particles, record: &Record<Rules>, witness: &mut Witness) {
        let (network, particle) = (world.network(), record.particle);
        let (state, own) = (
            world.state(particle),
            network.orientation(particle).chirality,
        );
        for port in state.alike.iter().chain(state.unlike.iter()) {
            let is_alike = state.alike.contains(port);
            let Some(other) = network
                .neighbour(particle, port)
                .filter(|&other| (network.orientation(other).chirality == own) == is_alike)
            else {
                let cells = [
                    network.shape.cell(particle),
                    network.cell_at(particle, port),
                ];
                witness.fail(
                    BRIDGES,
                    Some(particle),
                    format!("{} is wrong about the chirality at {}", cells[0], cells[1]),
                );
                continue;
            };
            witness.tell("bridge", || {
                let (order, way) = if is_alike { ("the same", "the same way") } else { ("the opposite", "opposite ways") };
                let text = format!("It has touched its neighbour from two cells, and the neighbour's ports for them ran in {order} order. So they turn {way}.");
                Remark::at_step(text).within(Topic::Sidesteps).marking(particle, "steps back").marking(other, "")
            });
        }
        self.0.after(world, record, witness);
    }

    fn at_silence(&mut self, world: &Particles, witness: &mut Witness) {
        self.0.at_silence(world, witness);
    }

    fn has_strays(&self) -> bool {
        Observer::<Particles>::has_strays(&self.0)
    }

    fn bytes(&self) -> usize {
        Observer::<Particles>::bytes(&self.0)
    }

    fn ground(&self, world: &Particles) -> Vec<Cell> {
        self.0.ground(world)
    }

    fn boundary_marks(
        world: &Particles,
        particle: ParticleId,
        round: Chirality,
    ) -> Vec<BoundaryMark> {
        if world.network().orientation(particle).chirality == round {
            return OpenCells::boundary_marks(world, particle, round);
        }
        let positions = world.state(particle).other_way.positions.iter().flatten();
        positions
            .map(|at| {
                stretches::mark(
                    world.network(),
                    particle,
                    [at.gap.before, at.gap.after].map(mirrored),
                    round,
                    &at.stretch,
                )
            })
            .collect()
    }
}

fn sign(picture: &mut Picture, is_alike: bool) {
    picture.tag(
        (Face::Bold, 0.24),
        Vec2::ZERO,
        if is_alike { "=" } else { "≠" },
    );
}

fn particles<'a>(subject: Subject<'a>) -> Option<&'a Particles> {
    Some(&ObservedWorld::<Particles, BridgesObserver>::behind(subject.view()?)?.world)
}

/// On each bridge, what its West end has learnt.
fn draw(drawing: &mut Drawing) {
    let Some(world) = particles(drawing.subject).filter(|_| drawing.frame.pixels >= 30.0) else {
        return;
    };
    for (particle, cell, at) in drawing.in_sight() {
        let (state, network) = (world.state(particle), world.network());
        let home = network.shape.cell(particle);
        for port in state
            .alike
            .iter()
            .chain(state.unlike.iter())
            .filter(|&port| network.cell_at(particle, port) > home)
        {
            let middle = at
                + home.offset_from(cell)
                + 0.5 * network.orientation(particle).direction(port).vector();
            drawing.add(Layer::Handover, home, 6 + port.index(), middle, |picture| {
                sign(picture, state.alike.contains(port))
            });
        }
    }
}

fn explain(legend: &mut Legend) {
    let Some(world) = particles(legend.subject) else {
        return;
    };
    for (is_alike, meaning) in [(true, "turn the same way"), (false, "turn opposite ways")] {
        let knows = |&one: &ParticleId| {
            !if is_alike {
                world.state(one).alike
            } else {
                world.state(one).unlike
            }
            .is_empty()
        };
        if legend.in_sight.iter().any(knows) {
            legend.add(meaning, |picture| sign(picture, is_alike));
        }
    }
}
