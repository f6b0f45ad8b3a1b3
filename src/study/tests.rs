//! The two checks that only a search makes, on a protocol that never ends.

use futures_lite::future::block_on;

use super::{
    Case, Progress,
    explore::{Limits, explore},
};
use crate::{
    grid::PortSet,
    observe::{Algorithm, Execution, Setup},
    protocol::{Assumptions, Field, MessageKind, Outbox, Protocol, Received, Role, Sentence},
    scene::gallery,
};

/// Serves at its first activation, and returns every ball.
#[derive(Clone)]
struct PingPong;

impl Protocol for PingPong {
    type State = bool;
    type Message = u8;
    type Note = ();

    const ASSUMES: Assumptions = Assumptions { common_direction: true, common_chirality: false, no_holes: false };
    const FIELDS: &'static [Field<bool>] = &[];
    const MESSAGE_KINDS: &'static [MessageKind] = &[MessageKind { name: "ball", letter: 'B' }];

    fn activate(
        &self,
        has_served: &mut bool,
        occupied: PortSet,
        inbox: impl Iterator<Item = Received<u8>>,
        out: &mut Outbox<Self>,
    ) {
        let serves = occupied.iter().filter(|_| !*has_served);
        for port in serves.chain(inbox.map(|ball| ball.port)) {
            out.send(port, 0);
        }
        *has_served = true;
    }

    fn kind(_: &u8) -> usize {
        0
    }

    fn explain(_: Option<&u8>) -> Sentence {
        Sentence { predicate: "", procedure: "" }
    }

    fn role(_: &bool) -> Role {
        Role::Undecided
    }
}

fn rally() -> Setup {
    let algorithm = Algorithm::new("ping-pong", PingPong);
    Setup { scene: gallery::find("pair").unwrap(), algorithm, ..Setup::default() }
}

#[test]
fn a_run_that_does_not_end_fails_step_limit() {
    let failure = block_on(Case::from(rally()).run(&Progress::default())).unwrap().1.unwrap();
    assert_eq!((failure.check, failure.step), ("step-limit", 50 * 16 + 20_000));
}

#[test]
fn a_cycle_of_configurations_fails_no_livelock() {
    let limits = Limits { bytes: usize::MAX, states: u64::MAX, time: std::time::Duration::MAX };
    let found = explore(Execution::new(rally()).unwrap(), limits, &Progress::default());
    assert_eq!(found.failure.unwrap().1.check, "no-livelock");
}
