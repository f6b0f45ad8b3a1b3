//! The rules of movement, on particles that do as they are told.

use std::convert::Infallible;

use super::*;
use crate::{
    grid::{Chirality, Direction, Place, Port},
    protocol::{Assumptions, Half, Move, Moving, MovingProtocol, Powers, Sentence, Sight, Turn},
    scene::Scene,
};

/// Its state is the moves of its next activation.
#[derive(Clone)]
struct Puppet;

const MOVES: [Move; 8] = [
    Move::Expand(Port::EAST),
    Move::Expand(Port::WEST),
    Move::Contract(Half::Head),
    Move::Contract(Half::Tail),
    Move::Push(Port::EAST),
    Move::Push(Port::WEST),
    Move::Pull(Half::Tail, Port::WEST),
    Move::Pull(Half::Head, Port::EAST),
];

impl MovingProtocol for Puppet {
    type State = [Option<usize>; 2];
    type Action = ();
    type Message = Infallible;

    const ASSUMES: Assumptions = Assumptions {
        common_direction: false,
        common_chirality: false,
        no_holes: false,
    };
    const POWERS: Powers = Powers::NONE.with_movement().with_memory();

    fn guard(&self, me: &Self::State, _: &Sight<Self>) -> Option<()> {
        me[0].map(drop)
    }

    fn act(&self, (): (), me: &mut Self::State, turn: &mut Turn<Self>) {
        for place in std::mem::take(me).into_iter().flatten() {
            turn.make(MOVES[place]);
        }
    }

    fn explain((): ()) -> Sentence {
        Sentence {
            predicate: "",
            procedure: "",
        }
    }
}

fn cell(x: i32) -> Cell {
    Cell::from_axial(x, 0)
}

fn world_of(scene: &Scene) -> MovingWorld<Moving<Puppet>> {
    MovingWorld::new(
        Moving::new(Puppet, &[]),
        Arc::new(Network::new(scene, Puppet::ASSUMES).unwrap()),
        Seed(0),
        false,
    )
}

fn row(length: i32) -> MovingWorld<Moving<Puppet>> {
    world_of(&Scene {
        obstacles: vec![cell(-1)],
        ..Scene::from_cells((0..length).map(cell))
    })
}

impl MovingWorld<Moving<Puppet>> {
    /// One step, in which these particles act at once.
    fn order(&mut self, orders: &[(usize, &[Move])]) -> Vec<Outcome> {
        self.tally.counters.steps += 1;
        self.records.clear();
        let group: Vec<_> = orders
            .iter()
            .map(|&(index, _)| ParticleId::new(index))
            .collect();
        for (&particle, (_, moves)) in group.iter().zip(orders) {
            *self.state_mut(particle) =
                [0, 1].map(|nth| MOVES.iter().position(|known| moves.get(nth) == Some(known)));
            self.review(particle);
        }
        self.activate(&group);
        self.tally.end_step();
        self.records.iter().map(|record| record.outcome).collect()
    }

    /// Each particle's head and rear.
    fn columns(&self) -> Vec<[i32; 2]> {
        self.positions
            .all()
            .iter()
            .map(|place| [place.head, place.rear()].map(|cell| cell.x() / 2))
            .collect()
    }
}

#[test]
fn a_push_and_a_pull_make_the_same_handover() {
    for handover in [
        (0, &[Move::Push(Port::EAST)][..]),
        (1, &[Move::Pull(Half::Tail, Port::WEST)]),
    ] {
        let mut world = row(2);
        world.order(&[(1, &[Move::Expand(Port::EAST)])]);
        assert_eq!(world.columns(), [[0, 0], [2, 1]]);
        world.order(&[handover]);
        assert_eq!(
            (world.columns(), world.counters().moves),
            (vec![[1, 0], [2, 2]], 3)
        );
        assert_eq!(
            (world.records[0].handover(), world.records[0].vacated()),
            (Some(cell(1)), None)
        );
        world.order(&[(0, &[Move::Contract(Half::Tail)])]);
        assert_eq!(
            (world.columns(), world.records[0].vacated()),
            (vec![[0, 0], [2, 2]], Some(cell(1)))
        );
        assert_eq!(world.positions.at(cell(1)), None);
    }
}

#[test]
fn an_illegal_move_is_refused_and_changes_nothing() {
    let (east, west) = (Port::EAST, Port::WEST);
    for (particle, moves, why) in [
        (0, &[Move::Expand(west)][..], "an obstacle"),
        (0, &[Move::Expand(east)], "is taken"),
        (0, &[Move::Push(east)], "a contracted particle"),
        (0, &[Move::Push(west)], "nobody"),
        (0, &[Move::Contract(Half::Head)], "it is contracted"),
        (2, &[Move::Expand(east)], "it is expanded"),
        (2, &[Move::Pull(Half::Head, east)], "nobody"),
        (
            2,
            &[Move::Contract(Half::Head), Move::Expand(east)],
            "twice",
        ),
    ] {
        let mut world = row(3);
        world.order(&[(2, &[Move::Expand(east)])]);
        let before = world.columns();
        let outcomes = world.order(&[(particle, moves)]);
        assert!(
            matches!(outcomes[..], [Outcome::Refused(reason)] if reason.contains(why)),
            "{outcomes:?}"
        );
        assert!(world.columns() == before && world.is_silent());
    }
}

#[test]
fn of_two_that_want_one_cell_or_one_neighbour_the_first_has_it() {
    let arch = [
        cell(0),
        cell(2),
        Cell::from_axial(0, 1),
        Cell::from_axial(1, 1),
    ];
    let mut world = world_of(&Scene::from_cells(arch));
    let outcomes = world.order(&[
        (1, &[Move::Expand(Port::WEST)]),
        (0, &[Move::Expand(Port::EAST)]),
    ]);
    assert_eq!(
        (outcomes, &world.columns()[..2]),
        (vec![Outcome::Done, Outcome::Outrun], &[[0, 0], [1, 2]][..])
    );
    assert!(world.is_enabled(ParticleId::new(0)));
    let outcomes = world.order(&[
        (1, &[Move::Contract(Half::Tail)]),
        (0, &[Move::Push(Port::EAST)]),
    ]);
    assert_eq!(
        (outcomes, world.positions.at(cell(1))),
        (vec![Outcome::Done, Outcome::Outrun], None)
    );
}

#[test]
fn a_neighbour_shows_its_half_and_its_own_port() {
    let mut scene = Scene::from_cells([cell(0), cell(1)]);
    (scene.particles[1].compass, scene.particles[1].chirality) =
        (Direction::NorthEast, Chirality::Clockwise);
    let mut world = world_of(&scene);
    world.order(&[(1, &[Move::Expand(Port::EAST)])]);
    assert_eq!(
        world.positions.all()[1],
        Place {
            head: Cell::from_axial(1, 1),
            tail: Some(cell(1))
        }
    );
    let outlook = world.outlook(ParticleId::new(0));
    let other = Sight::<Puppet>(&outlook)
        .beside(Half::Head, Port::EAST)
        .unwrap();
    assert_eq!(
        (other.tail, other.half, other.port.index()),
        (Some(Port::WEST), Half::Tail, 4)
    );
}
