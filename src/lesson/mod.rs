//! Lessons: a series of stops, each a moment of a real run with something to say about it.

mod file;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

use serde::Deserialize;

use crate::{
    figure::Overlays,
    files::Source,
    grid::{Cell, Chirality, Direction, EdgeColour},
    history::{Arrival, Timeline},
    observe::{Diagram, EventKind, Execution, FieldId, Setup, Trigger},
    protocol::Role,
    words::count,
};

macro_rules! embed {
    ($($name:literal),*) => { [$(include_str!(concat!("../../assets/lessons/", $name, ".ron"))),*] };
}

const BUILT_IN: [&str; 9] = embed!(
    "1-model",
    "2-edges",
    "3-boundaries",
    "4-grey-election",
    "5-trees",
    "6-competition",
    "7-termination",
    "8-assumptions",
    "9-find-the-bug"
);

#[derive(Clone, Debug)]
pub(crate) struct Lesson {
    pub(crate) title: String,
    /// Never empty.
    pub(crate) stops: Vec<Stop>,
}

#[derive(Clone, Debug)]
pub(crate) struct Stop {
    pub(crate) setup: Setup,
    /// A second run, shown on the left and kept in step.
    pub(crate) beside: Option<Setup>,
    /// Marks the particles whose state equals their twin's in the run beside.
    pub(crate) twins: bool,
    pub(crate) moment: Moment,
    pub(crate) overlays: Overlays,
    pub(crate) round: Chirality,
    /// A field to write under every particle.
    pub(crate) field: Option<FieldId>,
    pub(crate) focus: Option<Cell>,
    /// Shows only the cells within this many steps of the focus.
    pub(crate) zoom: Option<u32>,
    /// Shown together with the canvas.
    pub(crate) view: Option<Diagram>,
    pub(crate) text: String,
    pub(crate) question: Option<Question>,
}

/// Named by what happens, so that a lesson survives a change of seed. Counts are from 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
pub(crate) enum Moment {
    #[default]
    Start,
    End,
    Event(EventKind, u32),
    /// One step before that event.
    Before(EventKind, u32),
    /// A step that sends a message of the kind with this name.
    Message(String, u32),
    /// The end of an activation unit.
    Unit(u32),
    /// Where the run beside falls silent.
    BesideEnds,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Question {
    pub(crate) ask: String,
    pub(crate) answer: Answer,
    /// Shown once it is answered.
    #[serde(default)]
    pub(crate) because: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
pub(crate) enum Answer {
    /// Any of these.
    Particles(Vec<Cell>),
    Edges(Vec<(Cell, Cell)>),
    /// Whoever leads when the run is silent.
    FinalLeader,
    DarkBlueEdge,
    LightBlueEdge,
}

/// What the class clicked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pick {
    Particle(Cell),
    Edge(Cell, Cell),
}

impl Lesson {
    pub(crate) fn built_in() -> &'static [Self] {
        static LESSONS: LazyLock<[Lesson; 9]> = LazyLock::new(|| {
            let read = |text: &str| Lesson::read(&Source::decode("lesson", text.as_bytes())?, None);
            BUILT_IN.map(|text| read(text).expect("the tests read every built-in lesson"))
        });
        &*LESSONS
    }
}

/// The work of reaching a stop's moment, which a window spreads over frames.
pub(crate) struct Approach {
    moment: Moment,
    /// How many more times the trigger has to go off.
    left: u32,
}

impl Approach {
    pub(crate) fn new(moment: &Moment) -> Self {
        let left = match *moment {
            Moment::Event(_, nth) | Moment::Before(_, nth) | Moment::Message(_, nth) | Moment::Unit(nth) => nth,
            Moment::Start | Moment::End | Moment::BesideEnds => 1,
        };
        Self { moment: moment.clone(), left }
    }

    /// Does a slice of the work on timelines that began at their start. At the end it says
    /// whether the moment came.
    pub(crate) fn work(
        &mut self,
        run: &mut Timeline,
        beside: Option<&mut Timeline>,
        effort: u64,
    ) -> Option<Result<(), String>> {
        let trigger = match &self.moment {
            Moment::Start => return Some(Ok(())),
            Moment::End | Moment::BesideEnds => {
                let step = match beside.filter(|_| self.moment == Moment::BesideEnds) {
                    Some(beside) if beside.end().is_none() => {
                        beside.scout(effort);
                        return None;
                    }
                    Some(beside) => beside.length(),
                    None => u64::MAX,
                };
                run.head_for(step);
                return run.work(effort).map(|_| Ok(()));
            }
            Moment::Event(kind, _) | Moment::Before(kind, _) => Trigger::Event(Some(*kind)),
            Moment::Unit(_) => Trigger::Unit,
            Moment::Message(name, _) => Trigger::Message(
                run.setup().algorithm.kind_named(name).expect("the name was checked when the lesson was read"),
            ),
        };
        if !run.is_busy() {
            run.search_ahead(vec![trigger], u64::MAX);
        }
        if run.work(effort)? == Arrival::Reached {
            return Some(Err(format!("The run ended {} short of this stop's moment.", count(self.left, "occurrence"))));
        }
        self.left -= 1;
        if self.left == 0 && matches!(self.moment, Moment::Before(..)) {
            run.seek(run.step() - 1);
        }
        (self.left == 0).then_some(Ok(()))
    }
}

impl Answer {
    /// Every right answer. `end` is the run at silence, which only a question about it needs.
    pub(crate) fn picks(&self, end: &Execution) -> Vec<Pick> {
        let shape = &end.view().network().shape;
        let coloured = |colour| {
            let wests = shape.particles().filter(|&west| shape.colour(west, Direction::East) == Some(colour));
            wests.map(|west| Pick::Edge(shape.cell(west), shape.cell(west).neighbour(Direction::East))).collect()
        };
        match self {
            Self::Particles(cells) => cells.iter().copied().map(Pick::Particle).collect(),
            Self::Edges(edges) => {
                edges.iter().map(|&(one, other)| Pick::Edge(one.min(other), one.max(other))).collect()
            }
            Self::FinalLeader => {
                end.view().leaders().into_iter().map(|leader| Pick::Particle(shape.cell(leader))).collect()
            }
            Self::DarkBlueEdge => coloured(EdgeColour::DarkBlue),
            Self::LightBlueEdge => coloured(EdgeColour::LightBlue),
        }
    }

    pub(crate) fn needs_the_end(&self) -> bool {
        *self == Self::FinalLeader
    }

    pub(crate) fn is_an_edge(&self) -> bool {
        !matches!(self, Self::Particles(_) | Self::FinalLeader)
    }
}

/// The particles of `run` whose whole state equals their twin's in `beside`, and whether that
/// twin is a leader. Twins go by the order of the scenes, with the second repeated as needed.
pub(crate) fn twins(run: &Execution, beside: &Execution) -> Vec<(Cell, bool)> {
    let (view, other) = (run.view(), beside.view());
    let theirs: Vec<_> =
        other.network().shape.particles().map(|twin| (other.state_digest(twin), other.role(twin))).collect();
    let pairs = view.network().shape.particles().zip(theirs.iter().cycle());
    let equal = pairs.filter(|&(particle, &(state, _))| view.state_digest(particle) == state);
    equal.map(|(particle, &(_, role))| (view.network().shape.cell(particle), role == Role::Leader)).collect()
}
