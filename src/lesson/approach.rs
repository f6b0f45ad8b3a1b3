//! Taking a stop's runs to its last step, in slices that a window can spread over frames.

use super::{Moment, Stop, moment::Search};
use crate::history::Timeline;

/// The steps that a stop shows, and why they are not those that it names.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Reached {
    pub(crate) from: u64,
    pub(crate) to: u64,
    pub(crate) fault: Option<String>,
}

pub(crate) struct Approach {
    search: Option<Search>,
    until: Option<Moment>,
    keeps_before: bool,
    from: Option<u64>,
    fault: Option<String>,
}

impl Approach {
    pub(crate) fn new(stop: &Stop) -> Self {
        let search = Some(Search::new(&stop.moment));
        Self {
            search,
            until: stop.until.clone(),
            keeps_before: stop.before,
            from: None,
            fault: None,
        }
    }

    /// Does a slice of the work on timelines that began at their start.
    pub(crate) fn work(
        &mut self,
        run: &mut Timeline,
        mut beside: Option<&mut Timeline>,
        effort: u64,
    ) -> Option<Reached> {
        if let Some(search) = &mut self.search {
            self.fault = search.work(run, beside.as_deref_mut(), effort)?.err();
            self.from.get_or_insert(run.step());
            self.search = self
                .until
                .take()
                .filter(|_| self.fault.is_none())
                .map(|until| Search::new(&until));
            return None;
        }
        let (from, to) = (self.from?, run.step());
        if let Some(beside) = beside {
            beside.head_for(match self.keeps_before {
                true => from,
                false if run.is_at_end() => u64::MAX,
                false => to,
            });
            beside.work(effort)?;
        }
        let backwards = (to < from).then(|| "This stop's passage ends before it begins.".into());
        Some(Reached {
            from: from.min(to),
            to,
            fault: self.fault.take().or(backwards),
        })
    }
}
