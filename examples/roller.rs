//! A moving protocol of your own, with every command and the window. It has a planted bug:
//!
//! ```sh
//! cargo run --release --example roller -- verify              # finds it, and shrinks it to two particles
//! cargo run --release --example roller -- counterexample.ron  # shows it in the window
//! ```
//!
//! Each particle at a tip or a sharp corner rolls one cell round its neighbours, once. That would
//! never split the system, if those neighbours stood still meanwhile. To mend it, set `waits` in
//! `main`.

use std::{convert::Infallible, process::ExitCode};

use amoebot_lab::{
    cli,
    grid::Port,
    observe::{Algorithm, Property},
    protocol::{
        Assumptions, Chapter, Field, Goal, Half, Move, MovingProtocol, Powers, Procedure, Role,
        Sentence, Sight, Turn,
    },
};

#[derive(Clone)]
struct Roller {
    /// Whether a particle waits while a neighbour is expanded.
    waits: bool,
}

/// A particle's whole memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum State {
    #[default]
    Fresh,
    Rolling,
    Done,
}

#[derive(Clone, Copy)]
enum Action {
    Roll(Port),
    Land,
}

const ROLL: &str = "With one neighbour, or two side by side, expand into the next cell round them";
const LAND: &str = "Once expanded, contract into my head, and retire";
const GIST: &str = "Each particle at a tip or a sharp corner rolls one cell round its neighbours.";

impl MovingProtocol for Roller {
    type State = State;
    type Action = Action;
    type Message = Infallible;

    const ASSUMES: Assumptions = Assumptions {
        common_direction: false,
        common_chirality: false,
        no_holes: false,
    };
    const POWERS: Powers = Powers::NONE.with_memory().with_movement().one_at_a_time();
    const GOAL: Goal = Goal::Silence;
    const FIELDS: &'static [Field<State>] = &[Field {
        section: "State",
        name: "Stage",
        show: |me, _| Some(format!("{me:?}")),
    }];
    const OUTLINE: &'static [Chapter] = &[Chapter::new(
        "Roll the corners",
        "O(n)",
        &[Procedure::new("roll", "Rolling", GIST, &[ROLL, LAND])
            .checked_by(&["stay-connected", "all-land"])],
    )];

    fn guard(&self, me: &State, sight: &Sight<Self>) -> Option<Action> {
        let around = sight.occupied();
        let must_wait = self.waits
            && sight
                .neighbours(Half::Head)
                .any(|(_, other)| other.tail.is_some());
        match me {
            State::Fresh if around.is_arc() && around.len() <= 2 && !must_wait => around
                .iter()
                .map(|port| port.plus(1))
                .find(|&port| sight.is_free(port))
                .map(Action::Roll),
            State::Rolling => Some(Action::Land),
            _ => None,
        }
    }

    fn act(&self, action: Action, me: &mut State, turn: &mut Turn<Self>) {
        let (line, movement, state) = match action {
            Action::Roll(port) => (ROLL, Move::Expand(port), State::Rolling),
            Action::Land => (LAND, Move::Contract(Half::Head), State::Done),
        };
        turn.ran(line);
        turn.make(movement);
        *me = state;
    }

    fn explain(action: Action) -> Sentence {
        let predicate = match action {
            Action::Roll(_) => "begins to roll round its neighbours",
            Action::Land => "lands",
        };
        Sentence {
            predicate,
            procedure: "Rolling",
        }
    }

    fn task(&self) -> &'static str {
        "roll their corners"
    }

    fn role(me: &State) -> Role {
        if *me == State::Done {
            Role::Retired
        } else {
            Role::Undecided
        }
    }
}

/// The protocol with a check of its own.
pub fn roller(waits: bool) -> Algorithm {
    let all_land = Property::at_silence(
        "all-land",
        "At silence nobody is still rolling.",
        |particles| particles.iter().all(|(_, state)| *state != State::Rolling),
    );
    Algorithm::moving("roller", Roller { waits }, [all_land])
}

fn main() -> ExitCode {
    let waits = false;
    cli::main_with([roller(waits)])
}
