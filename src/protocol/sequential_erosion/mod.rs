//! Erosion to one leader, after Gastineau and others and Briones and others. It reads its
//! neighbours' states, and leaves the last tie to a sequential scheduler.

use std::convert::Infallible;

use super::{
    Assumptions, Chapter, Field, MovingProtocol, Powers, Procedure, Role, Sentence, Setter, Sight,
    Turn, pseudocode::lines,
};

#[derive(Clone, Copy)]
pub(crate) struct SequentialErosion;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Standing {
    #[default]
    Candidate,
    Withdrawn,
    Leader,
}

#[derive(Clone, Copy)]
pub(crate) enum Action {
    Lead,
    Withdraw,
}

lines! { LINES:
    LOOK = "As a candidate, look at the candidates round me";
    LEAD = "  if there is none, lead";
    WITHDRAW = "  if they lie in one unbroken arc, withdraw";
}

const ERODING: Procedure = Procedure::new(
    "erosion",
    "Erosion",
    "Every particle starts as a candidate. One at a time, those on the rim withdraw, wherever \
     that does not split the rest.",
    LINES,
)
.checked_by(&["candidates-connected", "one-leader"]);

impl SequentialErosion {
    pub(crate) const SETTERS: &[Setter<Standing>] = &[Setter {
        field: "Standing",
        values: &["Candidate", "Withdrawn", "Leader"],
        set: |me, place| *me = [Standing::Candidate, Standing::Withdrawn, Standing::Leader][place],
    }];
}

impl MovingProtocol for SequentialErosion {
    type State = Standing;
    type Action = Action;
    type Message = Infallible;

    const ASSUMES: Assumptions = Assumptions {
        common_direction: false,
        common_chirality: false,
        no_holes: true,
    };
    const POWERS: Powers = Powers::NONE.with_memory().one_at_a_time();
    const FIELDS: &'static [Field<Standing>] = &[Field {
        section: "State",
        name: "Standing",
        show: |me, _| Some(format!("{me:?}")),
    }];
    const OUTLINE: &'static [Chapter] = &[Chapter::new("Wear the rim away", "O(n)", &[ERODING])];
    const SOURCE: &'static str = "The rule of Gastineau and others and of Briones and others, reconstructed from \
         their abstracts and from two public implementations.";

    fn guard(&self, me: &Standing, sight: &Sight<Self>) -> Option<Action> {
        if *me != Standing::Candidate {
            return None;
        }
        let rivals = sight.ports_where(|other| *other == Standing::Candidate);
        if rivals.is_empty() {
            Some(Action::Lead)
        } else {
            rivals.is_arc().then_some(Action::Withdraw)
        }
    }

    fn act(&self, action: Action, me: &mut Standing, turn: &mut Turn<Self>) {
        turn.ran(LOOK);
        let (line, standing) = match action {
            Action::Lead => (LEAD, Standing::Leader),
            Action::Withdraw => (WITHDRAW, Standing::Withdrawn),
        };
        turn.ran(line);
        *me = standing;
    }

    fn explain(action: Action) -> Sentence {
        let predicate = match action {
            Action::Lead => "has no candidate beside it, and leads",
            Action::Withdraw => "withdraws, since the candidates round it lie in one arc",
        };
        Sentence {
            predicate,
            procedure: "Erosion",
        }
    }

    fn role(me: &Standing) -> Role {
        match me {
            Standing::Candidate => Role::Undecided,
            Standing::Withdrawn => Role::Withdrawn,
            Standing::Leader => Role::Leader,
        }
    }
}
