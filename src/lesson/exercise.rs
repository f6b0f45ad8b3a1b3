//! Judging an answer from the real scene or run, and saying what is wrong with it.

use serde::{Deserialize, Serialize};

use super::{
    Answer, Question,
    fact::{Fact, Sources},
    sameness::{is_same, meets, plain},
    text::sole_fact,
    working,
};
use crate::{
    engine::Unrunnable,
    figure::explain_edge,
    grid::{Cell, Direction, EdgeColour},
    history::{Action, Timeline},
    observe::{Execution, Setup},
    scene::Scene,
    words::{count, excerpt, full_stop},
};

/// The activations that are spent on finding how a run ends, while the window waits.
const PATIENCE: u64 = 1 << 22;

/// What the class clicked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Pick {
    Particle(Cell),
    /// The lesser end first.
    Edge(Cell, Cell),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Attempt {
    Click(Pick),
    /// Typed or chosen.
    Words(String),
    Drawing(Vec<Cell>),
    /// The activations or moves have been made, and the scheduler does any rest.
    Finish,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Verdict {
    Right,
    Wrong(String),
    /// The run has not ended yet.
    Unknown,
}

/// A question at its moment.
#[derive(Clone)]
pub(crate) struct Exercise {
    /// With its facts filled in.
    pub(crate) question: Question,
    /// What the right words were read from.
    fact: Option<Fact>,
    run: Execution,
    names: Vec<(Cell, String)>,
}

/// The option that is spelt as the right answer, or else the only one that is like it.
fn right_option<'a>(right: &str, options: &'a [(String, String)]) -> Option<&'a String> {
    let alike: Vec<_> = options
        .iter()
        .map(|(option, _)| option)
        .filter(|option| is_same(option, right))
        .collect();
    alike
        .iter()
        .find(|&&option| option == right)
        .or(alike.first().filter(|_| alike.len() == 1))
        .copied()
}

fn end_of(run: &mut Timeline) -> Option<&Execution> {
    let spent =
        |run: &Timeline| run.frontier().counters().activations + run.frontier().view().operations();
    let limit = spent(run) + PATIENCE;
    while run.end().is_none() && spent(run) < limit {
        run.compute_ahead(limit - spent(run));
    }
    run.end().map(|_| run.frontier())
}

/// How moves have failed to bring the particles onto some cells, if they have.
fn short_of(goal: &[Cell], end: &Execution) -> Option<String> {
    let view = end.view();
    let empty = goal
        .iter()
        .filter(|&&cell| view.occupant(cell).is_none())
        .count();
    let expanded = view
        .positions()?
        .all()
        .iter()
        .find(|place| place.tail.is_some());
    if let Some(failure) = end.failures().first() {
        Some(format!("In move {}, {}.", failure.step, failure.detail))
    } else if empty > 0 {
        Some(format!(
            "That leaves {} empty.",
            count(empty, "shaded cell")
        ))
    } else {
        expanded.map(|place| format!("The particle on {} is still expanded.", place.head))
    }
}

impl Exercise {
    /// `written` is the question as the lesson has it.
    pub(super) fn new(written: &Question, question: Question, sources: Sources) -> Self {
        let fact = match &written.answer {
            Answer::Choice(right, _) | Answer::Typed(right) => {
                sole_fact(right).filter(|fact| !fact.is_of_left)
            }
            _ => None,
        };
        Self {
            question,
            fact,
            run: sources.run.clone(),
            names: sources.names.to_vec(),
        }
    }

    fn sources<'a>(&'a self, run: &'a Execution) -> Sources<'a> {
        Sources {
            run,
            left: None,
            names: &self.names,
        }
    }

    /// Every click that is right; `None` if that is not known yet.
    pub(crate) fn picks(&self, run: &mut Timeline) -> Option<Vec<Pick>> {
        let shape = &self.run.view().network().shape;
        let coloured = |colour| {
            let wests = shape
                .particles()
                .filter(|&west| shape.colour(west, Direction::East) == Some(colour));
            wests
                .map(|west| {
                    Pick::Edge(
                        shape.cell(west),
                        shape.cell(west).neighbour(Direction::East),
                    )
                })
                .collect()
        };
        Some(match &self.question.answer {
            Answer::Particles(cells) => cells.iter().copied().map(Pick::Particle).collect(),
            Answer::Edges(edges) => edges
                .iter()
                .map(|&(one, other)| Pick::Edge(one.min(other), one.max(other)))
                .collect(),
            Answer::FinalLeader => end_of(run)?
                .view()
                .leaders()
                .into_iter()
                .map(|leader| Pick::Particle(shape.cell(leader)))
                .collect(),
            Answer::DarkBlueEdge => coloured(EdgeColour::DarkBlue),
            Answer::LightBlueEdge => coloured(EdgeColour::LightBlue),
            _ => Vec::new(),
        })
    }

    /// A right attempt. It first makes any activations or moves.
    pub(crate) fn solve(&self, run: &mut Timeline) -> Option<Attempt> {
        Some(match &self.question.answer {
            Answer::Choice(right, options) => Attempt::Words(right_option(right, options)?.clone()),
            Answer::Typed(right) => Attempt::Words(right.clone()),
            Answer::Shape(_, example) => Attempt::Drawing(example.clone()),
            Answer::Outcome(_, example) => {
                run.switch_branch(0);
                run.seek(self.run.step());
                for &cell in example {
                    run.view().wait(run.view().network().shape.at(cell)?)?;
                    run.intervene(Action::Activate(vec![cell]));
                }
                Attempt::Finish
            }
            Answer::Reach(_, example) => {
                run.switch_branch(0);
                run.seek(self.run.step());
                for action in example {
                    action.as_move(run.view())?.ok()?;
                    run.intervene(action.clone());
                }
                Attempt::Finish
            }
            _ => Attempt::Click(*self.picks(run)?.first()?),
        })
    }

    /// A right answer as a handout gives it, with its reason.
    pub(super) fn answer_in_words(&self, run: &mut Timeline) -> String {
        let name = |cell: Cell| {
            let letter = self.names.iter().find(|(own, _)| *own == cell);
            letter.map_or(cell.to_string(), |(_, letter)| letter.clone())
        };
        let list = |cells: &[Cell]| Vec::from_iter(cells.iter().copied().map(name)).join(", ");
        let pick = |pick| match pick {
            Pick::Particle(cell) => format!("The particle {}", name(cell)),
            Pick::Edge(one, other) => format!("The edge {}–{}", name(one), name(other)),
        };
        let answer = match &self.question.answer {
            Answer::Choice(right, _) | Answer::Typed(right) => right.clone(),
            Answer::Shape(_, cells) => format!(
                "For example, the cells {}",
                Vec::from_iter(cells.iter().map(Cell::to_string)).join(", ")
            ),
            Answer::Outcome(_, cells) => format!("For example, activate {}", list(cells)),
            Answer::Reach(_, moves) => format!(
                "For example: {}",
                Vec::from_iter(moves.iter().map(Action::to_string))
                    .join("; ")
                    .to_lowercase()
            ),
            _ => self
                .picks(run)
                .and_then(|picks| picks.first().copied())
                .map_or("It is not known".into(), pick),
        };
        format!("{answer}{} {}", full_stop(&answer), self.question.because)
    }

    pub(crate) fn judge(&self, attempt: &Attempt, run: &mut Timeline) -> Verdict {
        let objection = match (attempt, &self.question.answer) {
            (Attempt::Click(pick), _) => match self.picks(run) {
                Some(picks) => (!picks.contains(pick)).then(|| self.explain_click(*pick)),
                None => return Verdict::Unknown,
            },
            (Attempt::Words(words), Answer::Choice(right, options)) => {
                (Some(words) != right_option(right, options)).then(|| {
                    let why = options
                        .iter()
                        .find(|(option, why)| option == words && !why.is_empty());
                    why.map_or_else(|| self.explain_words(words), |(_, why)| why.clone())
                })
            }
            (Attempt::Words(words), Answer::Typed(right)) => {
                (!is_same(words, right)).then(|| self.explain_words(words))
            }
            (Attempt::Drawing(cells), Answer::Shape(conditions, _)) => {
                let setup = Setup {
                    scene: Scene::from_cells(cells.iter().copied()),
                    ..self.run.setup().clone()
                };
                match Execution::new(setup) {
                    Ok(drawn) => self.unmet(conditions, &drawn),
                    Err(Unrunnable::Disconnected { parts, .. }) => Some(format!(
                        "It is in {}, and must be connected.",
                        count(parts, "part")
                    )),
                    Err(twice @ Unrunnable::RepeatedCell(_)) => Some(format!("Here {twice}.")),
                    Err(_) => Some("Click cells to put particles on them.".into()),
                }
            }
            (Attempt::Finish, Answer::Outcome(conditions, _)) => match end_of(run) {
                Some(end) => self.unmet(conditions, end),
                None => return Verdict::Unknown,
            },
            (Attempt::Finish, Answer::Reach(goal, _)) => match end_of(run) {
                Some(end) => short_of(goal, end),
                None => return Verdict::Unknown,
            },
            _ => Some(String::new()),
        };
        objection.map_or(Verdict::Right, |why| {
            Verdict::Wrong(format!("{why} {}", self.question.hint).trim().into())
        })
    }

    fn explain_click(&self, pick: Pick) -> String {
        match (pick, &self.question.answer) {
            (Pick::Edge(west, east), Answer::DarkBlueEdge | Answer::LightBlueEdge) => {
                explain_edge(&self.run.view().network().shape, west, east)
                    .1
                    .into()
            }
            (_, Answer::FinalLeader) => "It does not lead at the end.".into(),
            _ => String::new(),
        }
    }

    fn explain_words(&self, words: &str) -> String {
        let explain = |fact: &Fact| {
            working::explain(
                fact.name(),
                &fact.reading(self.sources(&self.run))?,
                &plain(words).replace(',', ""),
            )
        };
        self.fact
            .as_ref()
            .and_then(|fact| explain(fact).ok())
            .unwrap_or_default()
    }

    /// The first condition that a run does not meet, in words.
    fn unmet(&self, conditions: &[(String, String)], run: &Execution) -> Option<String> {
        conditions.iter().find_map(|(fact, wanted)| {
            let found = fact
                .parse::<Fact>()
                .and_then(|fact| Ok((fact.read(self.sources(run))?, fact)));
            match found {
                Ok((value, _)) if meets(&value, wanted) => None,
                Ok((value, fact)) => Some(format!(
                    "Here {} is {value}, and must be {}.",
                    fact.noun(self.sources(run)),
                    excerpt(wanted)
                )),
                Err(fault) => Some(format!("Here {fault}.")),
            }
        })
    }
}
