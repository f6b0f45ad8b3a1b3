//! Which cycles are livelocks.

use futures_lite::future::block_on;

use super::*;
use crate::{
    Seed,
    grid::Port,
    history::{DEFAULT_BUDGET, Timeline},
    observe::{Algorithm, Setup},
    protocol::{Assumptions, Field, Goal, Half, MovingProtocol, Powers, Sentence, Sight, Turn},
    random::Random,
    scene::Scene,
};

/// On a row, in the model with shared memory.
#[derive(Clone, Copy)]
enum Blinker {
    /// All blink until the westmost has acted, which it can do from the start.
    UntilStopped,
    /// The same, but it can act only while its neighbour is lit.
    UntilCaught,
    ForEver,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Lamp {
    #[default]
    Dark,
    Lit,
    Stopped,
}

impl MovingProtocol for Blinker {
    type State = Lamp;
    type Action = Lamp;
    type Message = u8;

    const ASSUMES: Assumptions = Assumptions {
        common_direction: true,
        common_chirality: true,
        no_holes: false,
    };
    const POWERS: Powers = Powers::NONE.with_memory().one_at_a_time();
    const GOAL: Goal = Goal::Silence;
    const FIELDS: &'static [Field<Lamp>] = &[];

    fn guard(&self, me: &Lamp, sight: &Sight<Self>) -> Option<Lamp> {
        let [west, east] = [Port::WEST, Port::EAST]
            .map(|port| sight.beside(Half::Head, port).map(|other| *other.state));
        match (self, me, west) {
            (_, Lamp::Stopped, _) => None,
            (Self::UntilCaught, _, None) => (east == Some(Lamp::Lit)).then_some(Lamp::Stopped),
            (Self::UntilStopped, _, None) | (_, _, Some(Lamp::Stopped)) => Some(Lamp::Stopped),
            (_, Lamp::Dark, _) => Some(Lamp::Lit),
            (_, Lamp::Lit, _) => Some(Lamp::Dark),
        }
    }

    fn act(&self, next: Lamp, me: &mut Lamp, _: &mut Turn<Self>) {
        *me = next;
    }

    fn explain(_: Lamp) -> Sentence {
        Sentence {
            predicate: "blinks",
            procedure: "",
        }
    }
}

fn search(protocol: impl MovingProtocol, particles: i32) -> Exploration {
    let scene = Scene::from_cells((0..particles).map(|q| Cell::from_axial(q, 0)));
    let setup = Setup {
        scene,
        algorithm: Algorithm::moving("on-a-row", protocol, []),
        ..Setup::default()
    };
    let limits = Limits {
        bytes: usize::MAX,
        states: u64::MAX,
    };
    block_on(explore(
        Execution::new(setup).unwrap(),
        limits,
        &Progress::default(),
    ))
}

#[test]
fn a_cycle_that_starves_somebody_is_no_livelock() {
    let found = search(Blinker::UntilStopped, 4);
    assert!(
        found.complete && found.failure.is_none(),
        "{:?}",
        found.failure.map(|(_, failure)| failure)
    );
    // With 0 to 4 stopped from the West, and any of the others but the westmost lit.
    assert_eq!((found.states, found.silent_states), (8 + 8 + 4 + 2 + 1, 1));
}

#[test]
fn a_livelock_ends_with_a_cycle_in_which_each_particle_acts_or_is_idle() {
    for blinker in [Blinker::UntilCaught, Blinker::ForEver] {
        assert_ends_with_a_fair_cycle(search(blinker, 4).failure.unwrap());
    }
}

fn assert_ends_with_a_fair_cycle((case, failure): (Case, Failure)) {
    let mut run: Timeline = case.replay(0, DEFAULT_BUDGET).unwrap();
    let moment = |step| {
        run.seek(step);
        run.execution().clone()
    };
    let moments: Vec<_> = (0..=failure.step).map(moment).collect();
    let first = moments
        .iter()
        .position(|moment| moment.digest() == run.execution().digest())
        .unwrap();
    for particle in run.view().network().shape.particles() {
        let is_served = |moment: &Execution| {
            moment.view().activation(particle).is_some() || moment.view().wait(particle).is_none()
        };
        assert!(
            failure.check == "no-livelock" && moments[first + 1..].iter().any(is_served),
            "{particle:?}"
        );
    }
}

/// A particle's next state by the western neighbour's, its own and the eastern one's, with 3 for no
/// neighbour.
#[derive(Clone, Copy)]
struct Rules([[[Option<usize>; 4]; 3]; 4]);

impl MovingProtocol for Rules {
    type State = usize;
    type Action = usize;
    type Message = u8;

    const ASSUMES: Assumptions = Blinker::ASSUMES;
    const POWERS: Powers = Blinker::POWERS;
    const GOAL: Goal = Goal::Silence;
    const FIELDS: &'static [Field<usize>] = &[];

    fn guard(&self, me: &usize, sight: &Sight<Self>) -> Option<usize> {
        let [west, east] = [Port::WEST, Port::EAST].map(|port| {
            sight
                .beside(Half::Head, port)
                .map_or(3, |other| *other.state)
        });
        self.0[west][*me][east]
    }

    fn act(&self, next: usize, me: &mut usize, _: &mut Turn<Self>) {
        *me = next;
    }

    fn explain(_: usize) -> Sentence {
        Sentence {
            predicate: "changes",
            procedure: "",
        }
    }
}

type Row = [usize; 3];

impl Rules {
    fn step(&self, mut row: Row, place: usize) -> Option<Row> {
        let padded = [3, row[0], row[1], row[2], 3];
        row[place] = self.0[padded[place]][row[place]][padded[place + 2]]?;
        Some(row)
    }

    /// By one step or more.
    fn reachable(&self, from: Row) -> BTreeSet<Row> {
        let (mut found, mut waiting) = (BTreeSet::new(), vec![from]);
        while let Some(row) = waiting.pop() {
            waiting.extend(
                (0..3)
                    .filter_map(|place| self.step(row, place))
                    .filter(|&next| found.insert(next)),
            );
        }
        found
    }

    /// For each row that lies on a cycle, whether some cycle through it is fair. This is the
    /// definition, with no search.
    fn cycles(&self) -> Vec<bool> {
        let is_fair = |&row: &Row| {
            let mut component = self.reachable(row);
            component.retain(|&other| self.reachable(other).contains(&row));
            let serves = |other, place| {
                self.step(other, place)
                    .is_none_or(|next| component.contains(&next))
            };
            component
                .contains(&row)
                .then(|| (0..3).all(|place| component.iter().any(|&other| serves(other, place))))
        };
        self.reachable([0; 3]).iter().filter_map(is_fair).collect()
    }
}

#[test]
fn random_rules_have_a_livelock_just_where_the_definition_has_one() {
    let (mut fair, mut only_unfair) = (0, 0);
    for seed in 0..400 {
        let mut random = Random::new(Seed(seed));
        let mut rule = |own: usize| random.coin().then(|| (own + 1 + random.below(2)) % 3);
        let rules = Rules([(); 4].map(|()| [0, 1, 2].map(|own| [own; 4].map(&mut rule))));
        let (cycles, found) = (rules.cycles(), search(rules, 3));
        assert_eq!(
            found.failure.is_some(),
            cycles.contains(&true),
            "seed {seed}"
        );
        fair += found
            .failure
            .map(assert_ends_with_a_fair_cycle)
            .iter()
            .count();
        only_unfair += usize::from(found.complete && !cycles.is_empty());
    }
    assert!(fair > 20 && only_unfair > 2, "{fair}, {only_unfair}");
}
