//! The moments of a run that a stop can name, and the work of reaching them.

use serde::{Deserialize, Serialize};

use crate::{
    files::suggestion,
    history::{Arrival, Timeline},
    observe::{Algorithm, EventKind, Trigger},
    protocol::{KindId, Line},
    words::count,
};

/// A stop takes a run past its own limit, but no further than this.
const MAX_STEP: u64 = 100_000_000;

/// Named by what happens, so that a lesson survives a change of seed. Counts are from 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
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
    /// A step by its number.
    Step(u64),
    /// A step that runs the line of pseudocode with this name, such as "merge 7".
    Line(String, u32),
}

impl Moment {
    /// What goes off at it, if it is found by searching, and how many times.
    pub(super) fn trigger(&self, algorithm: &Algorithm) -> Result<Option<(Trigger, u32)>, String> {
        let (trigger, nth) = match self {
            Self::Start | Self::End | Self::BesideEnds | Self::Step(_) => return Ok(None),
            Self::Event(kind, _) | Self::Before(kind, _)
                if !algorithm.description.events.contains(kind) =>
            {
                return Err(format!("{} has no event “{}”", algorithm.name(), kind.name));
            }
            Self::Event(kind, nth) | Self::Before(kind, nth) => (Trigger::Event(Some(*kind)), nth),
            Self::Message(name, nth) => (Trigger::Message(kind_named(algorithm, name)?), nth),
            Self::Line(name, nth) => (Trigger::Line(line_named(algorithm, name)?), nth),
            Self::Unit(nth) => (Trigger::Unit, nth),
        };
        if *nth == 0 {
            Err("moments count from 1".into())
        } else {
            Ok(Some((trigger, *nth)))
        }
    }
}

pub(super) fn kind_named(algorithm: &Algorithm, name: &str) -> Result<KindId, String> {
    let known = algorithm
        .description
        .message_kinds()
        .map(|(_, kind)| kind.name.as_str());
    algorithm.description.kind_named(name).ok_or_else(|| {
        format!(
            "there is no kind of message `{name}`. {}",
            suggestion(name, known)
        )
    })
}

pub(super) fn line_named(algorithm: &Algorithm, name: &str) -> Result<Line, String> {
    algorithm
        .description
        .outline
        .lines()
        .find(|line| line.to_string() == name)
        .ok_or_else(|| {
            let known: Vec<_> = algorithm
                .description
                .outline
                .lines()
                .map(|line| line.to_string())
                .collect();
            format!(
                "there is no line `{name}`. {}",
                suggestion(name, known.iter().map(String::as_str))
            )
        })
}

/// The search for one moment, from the step on show.
pub(super) struct Search {
    moment: Moment,
    /// How many times the trigger has gone off.
    hits: u32,
}

impl Search {
    pub(super) fn new(moment: &Moment) -> Self {
        Self {
            moment: moment.clone(),
            hits: 0,
        }
    }

    /// Does a slice of the work. At the end it says whether the moment came.
    pub(super) fn work(
        &mut self,
        run: &mut Timeline,
        beside: Option<&mut Timeline>,
        effort: u64,
    ) -> Option<Result<(), String>> {
        let trigger = self
            .moment
            .trigger(&run.setup().algorithm)
            .expect("it was checked when the lesson was read");
        let Some((trigger, nth)) = trigger else {
            return self.head_for_step(run, beside, effort);
        };
        if !run.is_busy() {
            run.search_ahead(vec![trigger], u64::MAX);
        }
        if run.work(effort)? == Arrival::Reached {
            let missing = count(nth - self.hits, "occurrence");
            return Some(Err(format!(
                "The run ended {missing} short of this stop's moment."
            )));
        }
        self.hits += 1;
        if self.hits == nth && matches!(self.moment, Moment::Before(..)) {
            run.seek(run.step() - 1);
        }
        (self.hits == nth).then_some(Ok(()))
    }

    fn head_for_step(
        &self,
        run: &mut Timeline,
        beside: Option<&mut Timeline>,
        effort: u64,
    ) -> Option<Result<(), String>> {
        let step = match (&self.moment, beside) {
            (Moment::Start, _) => run.step(),
            (&Moment::Step(step), _) => {
                // The window may have made the stop on a run that it had been told to follow
                // further.
                run.follow_at_least_to(step.min(MAX_STEP));
                step
            }
            (Moment::BesideEnds, Some(beside)) if beside.end().is_none() => {
                beside.compute_ahead(effort);
                return None;
            }
            (Moment::BesideEnds, Some(beside)) => beside.length(),
            _ => u64::MAX,
        };
        run.head_for(step);
        run.work(effort)?;
        Some(match self.moment {
            Moment::Step(_) if run.step() < step => Err(format!(
                "The run ended {} short of this stop's moment.",
                count(step - run.step(), "step")
            )),
            _ => Ok(()),
        })
    }
}
