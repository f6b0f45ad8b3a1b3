//! The moments of a run that a stop can name, and the work of reaching them.

use serde::Deserialize;

use crate::{
    history::{Arrival, Timeline},
    observe::{EventKind, Trigger},
    words::count,
};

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
