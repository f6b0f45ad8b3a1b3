//! The two checks that only a search makes, on protocols that never end.

use std::convert::Infallible;

use futures_lite::future::block_on;

use super::{
    Case, Progress,
    explore::{Limits, explore},
    explore_schedules,
};
use crate::{
    files::Source,
    grid::PortSet,
    history::{Action, SavedRun, Script, Timeline},
    observe::{Algorithm, Execution, Setup},
    protocol::{
        Assumptions, Field, Goal, MessageKind, MovingProtocol, Outbox, Powers, Protocol, Received,
        Role, Sentence, Sight, Turn,
    },
    scene::gallery,
};

/// Serves at its first activation, and returns every ball.
#[derive(Clone)]
struct PingPong;

impl Protocol for PingPong {
    type State = bool;
    type Message = u8;
    type Note = ();

    const ASSUMES: Assumptions = Assumptions {
        common_direction: true,
        common_chirality: false,
        no_holes: false,
    };
    const FIELDS: &'static [Field<bool>] = &[];
    const MESSAGE_KINDS: &'static [MessageKind] = &[MessageKind {
        name: "ball",
        letter: 'B',
    }];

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
        Sentence {
            predicate: "",
            procedure: "",
        }
    }

    fn role(_: &bool) -> Role {
        Role::Undecided
    }
}

pub(crate) fn rally() -> Setup {
    let algorithm = Algorithm::new("ping-pong", PingPong);
    Setup {
        scene: gallery::find("pair").unwrap(),
        algorithm,
        ..Setup::default()
    }
}

#[test]
fn a_run_that_does_not_end_fails_step_limit() {
    let failure = block_on(Case::from(rally()).run(&Progress::default()))
        .unwrap()
        .1
        .unwrap();
    assert_eq!(
        (failure.check, failure.step),
        ("step-limit", 50 * 16 + 20_000)
    );
}

#[test]
fn a_cycle_of_configurations_fails_no_livelock() {
    let limits = Limits {
        bytes: usize::MAX,
        states: u64::MAX,
    };
    let found = futures_lite::future::block_on(explore(
        Execution::new(rally()).unwrap(),
        limits,
        &Progress::default(),
    ));
    assert_eq!(found.failure.unwrap().1.check, "no-livelock");
}

/// Tosses a coin at each activation. If it can stop, heads stops it.
#[derive(Clone)]
struct Gambler {
    can_stop: bool,
}

impl MovingProtocol for Gambler {
    type State = bool;
    type Action = ();
    type Message = Infallible;

    const ASSUMES: Assumptions = PingPong::ASSUMES;
    const POWERS: Powers = Powers::NONE.with_coins();
    const GOAL: Goal = Goal::Silence;
    const FIELDS: &'static [Field<bool>] = &[];

    fn guard(&self, has_heads: &bool, _: &Sight<Self>) -> Option<()> {
        (!(*has_heads && self.can_stop)).then_some(())
    }

    fn act(&self, (): (), has_heads: &mut bool, turn: &mut Turn<Self>) {
        *has_heads = turn.chance(0.5) || *has_heads;
    }

    fn explain((): ()) -> Sentence {
        Sentence {
            predicate: "",
            procedure: "",
        }
    }

    fn role(_: &bool) -> Role {
        Role::Undecided
    }
}

fn gamblers(can_stop: bool) -> Setup {
    Setup {
        algorithm: Algorithm::moving("gambler", Gambler { can_stop }, []),
        ..rally()
    }
}

fn scripted(setup: Setup, script: Vec<(u64, Action)>) -> Timeline {
    Case {
        setup,
        script: Script(script),
    }
    .replay(0, 0)
    .unwrap()
}

#[test]
fn a_livelock_that_was_saved_is_known_again_with_its_cycle() {
    for setup in [rally(), gamblers(false)] {
        let (failure, timeline) = explore_schedules(setup.clone(), 1000)
            .unwrap()
            .counterexample
            .unwrap();
        let file = Source::decode("run.ron", timeline.to_saved().to_ron().as_bytes()).unwrap();
        let mut timeline = SavedRun::read_with(&file, &[setup.algorithm])
            .unwrap()
            .restore(0);
        let livelock = timeline.livelock().unwrap();
        assert_eq!(
            (livelock.failure().check, livelock.failure().step),
            ("no-livelock", failure.step)
        );
        let [before, after] = [livelock.from_step - 1, livelock.to_step].map(|step| {
            timeline.seek(step);
            timeline.execution().digest()
        });
        assert!(livelock.from_step <= livelock.to_step && before == after);
    }
}

#[test]
fn a_cycle_that_starves_somebody_or_has_a_way_out_is_no_livelock() {
    let cells = Vec::from_iter(rally().scene.particles.iter().map(|particle| particle.at));
    // After its serve, the west one has nothing to do until the other has acted.
    let starving = (0..4).map(|step| (step, Action::Activate(vec![cells[0]])));
    assert_eq!(scripted(rally(), starving.collect()).livelock(), None);
    let tails = (0..4).flat_map(|step| {
        [
            (step, Action::Toss(vec![0, 0])),
            (step, Action::Activate(cells.clone())),
        ]
    });
    assert_eq!(scripted(gamblers(true), tails.collect()).livelock(), None);
}

#[test]
fn a_livelock_is_shortened_and_stays_one() {
    let (failure, found) = explore_schedules(rally(), 1000)
        .unwrap()
        .counterexample
        .unwrap();
    // Round its cycle three more times.
    let (cycle, mut steps) = (found.livelock().unwrap(), found.script().0.clone());
    let round = steps[cycle.from_step as usize - 1..].to_vec();
    steps.extend(round.iter().cycle().take(3 * round.len()).cloned());
    let script =
        crate::history::Script((0..).zip(steps.into_iter().map(|(_, step)| step)).collect());
    let long = crate::observe::Failure {
        step: script.0.len() as u64,
        ..failure.clone()
    };
    let case = Case {
        setup: rally(),
        script,
    };
    let (case, short) = block_on(super::shorten((case, long), &Progress::default()));
    assert!(short.check == "no-livelock" && short.step <= failure.step);
    assert_eq!(
        case.replay(0, 0).unwrap().livelock().unwrap().to_step,
        short.step
    );
}
