//! A line, a hexagon or a triangle, after Derakhshandeh and others. The seed is the leader that
//! moving erosion elects, and its followers are already the forest that the shape is built from.

use super::{
    Assumptions, Chapter, Field, FlawKind, Goal, Half, MessageKind, Move, MovingProtocol, Powers,
    Procedure, Role, Sentence, Setter, Sight, Turn,
    common_chirality::Message,
    moving_erosion::{self, Elects, MovingErosion, Standing, pseudocode},
    pseudocode::lines,
};
use crate::grid::{Port, PortSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Line,
    Hexagon,
    Triangle,
}

#[derive(Clone, Copy)]
pub(crate) struct Formation {
    pub(crate) target: Target,
    pub(crate) flaw: Option<FlawKind>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct State {
    election: moving_erosion::State,
    pub(crate) part: Part,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Part {
    /// It does as the election has it: a follower goes on following.
    #[default]
    Elector,
    Root,
    /// `next` points at the cell that is to be filled after its own.
    Retired {
        next: Port,
    },
}

#[derive(Clone, Copy)]
pub(crate) enum Action {
    Elect(moving_erosion::Action),
    Seed,
    Root,
    Retire(Port),
    Walk(Move),
}

lines! { LINES:
    SEED = "As the leader, retire, and point at any cell: it is the next";
    ROOT = "As a follower beside a retired particle, become a walker";
    RETIRE = "As a walker on the next cell, retire, and point on along the shape";
    WALK = "As any other walker, go round the retired ones";
    EXPAND = "  into an empty cell, by expanding";
    PUSH = "  into a tail cell, by pushing";
}

const FORMING: Procedure = Procedure::new(
    "formation",
    "Formation",
    "The leader is the seed. Each retired particle points at the cell to fill next, and walkers \
     walk round the shape until they find it.",
    LINES,
)
.checked_by(&["shape-grows", "pointers-hold", "all-retired"]);

impl Formation {
    fn election(self) -> MovingErosion {
        MovingErosion { flaw: self.flaw }
    }

    /// Where the shape goes on from a particle whose predecessor is at `from`. The spirals turn as
    /// tightly as they can.
    fn onwards(self, from: Port, retired: PortSet) -> Option<Port> {
        let choices: &[i8] = match self.target {
            Target::Line => &[3],
            Target::Hexagon => &[1, 2, 3],
            Target::Triangle => &[1, 3],
        };
        choices
            .iter()
            .map(|&steps| from.plus(steps))
            .find(|&port| !retired.contains(port))
    }

    fn as_root(self, retired: PortSet, sight: &Sight<Self>) -> Option<Action> {
        let mut around = sight.neighbours(Half::Head);
        if let Some((from, _)) =
            around.find(|(_, other)| other.state.part == Part::Retired { next: other.port })
        {
            return self.onwards(from, retired).map(Action::Retire);
        }
        let first = retired.first()?;
        let ahead = (1..6)
            .map(|steps| first.plus(-steps))
            .find(|&port| !retired.contains(port))?;
        match sight.beside(Half::Head, ahead) {
            None => sight
                .is_free(ahead)
                .then_some(Action::Walk(Move::Expand(ahead))),
            Some(other) => (other.half == Half::Tail).then_some(Action::Walk(Move::Push(ahead))),
        }
    }
}

impl Elects for Formation {
    fn election(state: &State) -> &moving_erosion::State {
        &state.election
    }

    fn election_mut(state: &mut State) -> &mut moving_erosion::State {
        &mut state.election
    }
}

impl Formation {
    pub(crate) const SETTERS: &[Setter<State>] = &[Setter {
        field: "Standing",
        values: &["Root", "Retired"],
        set: |me, place| me.part = [Part::Root, Part::Retired { next: Port::EAST }][place],
    }];
}

impl MovingProtocol for Formation {
    type State = State;
    type Action = Action;
    type Message = Message;

    const ASSUMES: Assumptions = MovingErosion::ASSUMES;
    const POWERS: Powers = MovingErosion::POWERS;
    const GOAL: Goal = Goal::Silence;
    const FIELDS: &'static [Field<State>] = &[
        Field {
            section: "State",
            name: "Standing",
            show: |me, _| Some(standing(me).into()),
        },
        Field {
            section: "State",
            name: "Open cells",
            show: |me, _| me.election.open_cells(),
        },
        Field {
            section: "State",
            name: "Points at",
            show: |me, _| pointer(me).map(|port| format!("port {port}")),
        },
        Field {
            section: "State",
            name: "Boundaries",
            show: |me, _| me.election.positions(),
        },
    ];
    const MESSAGE_KINDS: &'static [MessageKind] = MovingErosion::MESSAGE_KINDS;
    const OUTLINE: &'static [Chapter] = &[
        pseudocode::FINDING,
        pseudocode::ELECTING,
        Chapter::new("Build the shape round the leader", "about n", &[FORMING]),
    ];
    const SOURCE: &'static str = "The walkers, there called roots, and followers are those of Derakhshandeh and others, reconstructed \
         from their abstract and from AmoebotSim. The two spirals' rule is ours, and so is \
         electing the seed by moving erosion, itself a reconstruction.";

    fn guard(&self, me: &State, sight: &Sight<Self>) -> Option<Action> {
        let retired = || sight.ports_where(|other| matches!(other.part, Part::Retired { .. }));
        match (me.part, me.election.standing, sight.tail()) {
            (Part::Retired { .. }, ..) => None,
            (_, Standing::Leader, _) => Some(Action::Seed),
            (Part::Root, _, None) => self.as_root(retired(), sight),
            (_, Standing::Follower { .. }, None) if !retired().is_empty() => Some(Action::Root),
            _ => self
                .election()
                .choose(&me.election, sight)
                .map(Action::Elect),
        }
    }

    fn act(&self, action: Action, me: &mut State, turn: &mut Turn<Self>) {
        let (line, part) = match action {
            Action::Elect(action) => {
                return self.election().perform(action, &mut me.election, turn);
            }
            Action::Seed => (SEED, Part::Retired { next: Port::EAST }),
            Action::Root => (ROOT, Part::Root),
            Action::Retire(next) => (RETIRE, Part::Retired { next }),
            Action::Walk(movement) => {
                turn.ran(WALK);
                turn.make(movement);
                (
                    if matches!(movement, Move::Expand(_)) {
                        EXPAND
                    } else {
                        PUSH
                    },
                    Part::Root,
                )
            }
        };
        turn.ran(line);
        me.part = part;
    }

    fn explain(action: Action) -> Sentence {
        let predicate = match action {
            Action::Elect(action) => return MovingErosion::explain(action),
            Action::Seed => "is the leader, and retires as the seed of the shape",
            Action::Root => "has come to the shape, and becomes a walker",
            Action::Retire(_) => "is on the cell that the shape needs next, and retires",
            Action::Walk(Move::Expand(_)) => "expands on its way round the shape",
            Action::Walk(_) => "pushes on round the shape, into a tail cell",
        };
        Sentence {
            predicate,
            procedure: "Formation",
        }
    }

    fn task(&self) -> &'static str {
        match self.target {
            Target::Line => "form a line",
            Target::Hexagon => "form a hexagon",
            Target::Triangle => "form a triangle",
        }
    }

    fn kind(message: &Message) -> usize {
        MovingErosion::kind(message)
    }

    fn role(me: &State) -> Role {
        match (me.part, MovingErosion::role(&me.election)) {
            (Part::Elector, role) | (_, role @ Role::Leader) => role,
            (Part::Root, _) => Role::Root,
            (Part::Retired { .. }, _) => Role::Retired,
        }
    }

    fn parent(me: &State) -> Option<Port> {
        MovingErosion::parent(&me.election).filter(|_| me.part == Part::Elector)
    }

    fn procedure(me: &State) -> usize {
        MovingErosion::procedure(&me.election) + usize::from(me.part != Part::Elector)
    }
}

fn standing(me: &State) -> &'static str {
    match me.part {
        Part::Elector => me.election.standing_name(),
        Part::Root => "Root",
        Part::Retired { .. } => "Retired",
    }
}

fn pointer(me: &State) -> Option<Port> {
    if let Part::Retired { next } = me.part {
        Some(next)
    } else {
        Formation::parent(me)
    }
}
