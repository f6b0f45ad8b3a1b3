//! A library user's own protocol, checks and searches.

use amoebot_lab::{
    grid::{Cell, PortSet},
    observe::{Algorithm, Property, Setup},
    protocol::{Assumptions, Field, MessageKind, Outbox, Protocol, Received, Role, Sentence},
    scene::gallery,
    study::{explore_schedules, verify_shapes},
};

/// Whoever has no neighbour on its left leads. A shape with two leftward corners gets two leaders.
#[derive(Clone)]
struct Corners;

impl Protocol for Corners {
    type State = bool;
    type Message = u8;
    type Note = ();

    const ASSUMES: Assumptions = Assumptions {
        common_direction: true,
        common_chirality: false,
        no_holes: false,
    };
    const FIELDS: &'static [Field<bool>] = &[];
    const MESSAGE_KINDS: &'static [MessageKind] = &[];

    fn activate(
        &self,
        leads: &mut bool,
        occupied: PortSet,
        _: impl Iterator<Item = Received<u8>>,
        _: &mut Outbox<Self>,
    ) {
        *leads = occupied.iter().all(|port| port.is_right());
    }

    fn kind(_: &u8) -> usize {
        0
    }

    fn explain(_: Option<&u8>) -> Sentence {
        Sentence {
            predicate: "looks left",
            procedure: "",
        }
    }

    fn role(leads: &bool) -> Role {
        if *leads { Role::Leader } else { Role::Follower }
    }
}

fn leaders(particles: &[(Cell, bool)]) -> usize {
    particles.iter().filter(|(_, leads)| *leads).count()
}

#[test]
fn verify_finds_the_smallest_shape_that_breaks_a_property() {
    let unique = Property::always("unique", "There are never two leaders.", |all| {
        leaders(all) < 2
    });
    let algorithm = Algorithm::with_properties("corners", Corners, [unique]);
    assert!(verify_shapes(algorithm.clone(), 2).counterexample.is_none());
    let (failure, timeline) = verify_shapes(algorithm, 5).counterexample.unwrap();
    let report = timeline.execution().report();
    assert_eq!(
        (failure.check, report.particles.len(), report.leaders.len()),
        ("unique", 3, 2)
    );
}

#[test]
fn explore_judges_a_property_at_silence_or_at_every_step() {
    let [always, at_silence] = [Property::always, Property::at_silence].map(|property| {
        let algorithm = Algorithm::with_properties(
            "corners",
            Corners,
            [property("one", "One leads.", |all| leaders(all) == 1)],
        );
        explore_schedules(
            Setup {
                scene: gallery::find("pair").unwrap(),
                algorithm,
                ..Setup::default()
            },
            100,
        )
        .unwrap()
    });
    assert_eq!(
        always
            .counterexample
            .map(|(failure, _)| (failure.check, failure.step)),
        Some(("one", 1))
    );
    assert!(at_silence.complete && at_silence.tried == 4 && at_silence.counterexample.is_none());
}

#[test]
fn explore_stops_at_once_if_it_may_have_no_states() {
    let verdict = explore_schedules(
        Setup {
            scene: gallery::find("pair").unwrap(),
            ..Setup::default()
        },
        0,
    )
    .unwrap();
    assert_eq!((verdict.complete, verdict.tried), (false, 1));
}
