//! Following a message: back to the one that caused it, and on to those that it causes.
//!
//! A message causes those that its receiver would not have sent without it. On a [`Belt`] it is
//! itself sent on, perhaps many activations later. Each move takes one or more searches of the
//! timeline, so a window can spread it over frames.

mod hop;
#[cfg(test)]
mod tests;

use std::fmt;

pub(crate) use hop::Hop;

use super::{Arrival, Timeline};
use crate::observe::{
    Trigger,
    view::{Activation, Belt},
};

/// Only the latest are kept, as more could not be made out on the canvas.
const MOST_HOPS: usize = 200;

pub(crate) struct Trail {
    /// Each is the cause of the next.
    hops: Vec<Hop>,
    current: usize,
    /// What could have been followed in place of the current one, in the last move.
    pub(crate) others: Vec<Hop>,
    search: Option<Search>,
    /// The step to come back to if the search finds nothing.
    home: u64,
}

/// What the timeline is heading for.
enum Search {
    /// The step that sent the current hop, from which to look ahead.
    Outset,
    /// The activation that takes it.
    Taking,
    /// The one that sends it on, once so many ahead of it on a belt have left.
    Departure { belt: usize, ahead: usize },
    /// The activation that sent it.
    Sending,
    /// The one that took it on to a belt, before so many others.
    Entry { belt: usize, behind: usize },
}

/// Why a trail goes no further.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    NeverTaken,
    Absorbed,
    Dropped,
    Unprompted,
    Original,
}

impl fmt::Display for End {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NeverTaken => "This message is never taken.",
            Self::Absorbed => {
                "Its receiver takes it, and sends nothing because of it in that step."
            }
            Self::Dropped => "Its receiver keeps it, and never sends it on.",
            Self::Unprompted => "Its sender needed no message to send it.",
            Self::Original => "It began with its sender, and has not come from anywhere.",
        })
    }
}

/// What one search has found.
enum Found {
    /// The likeliest first.
    Effects(Vec<Hop>),
    Causes(Vec<Hop>),
    Further(Search),
}

impl Trail {
    pub(crate) fn new(hop: Hop) -> Self {
        Self {
            hops: vec![hop],
            current: 0,
            others: Vec::new(),
            search: None,
            home: 0,
        }
    }

    pub(crate) fn hops(&self) -> &[Hop] {
        &self.hops
    }

    pub(crate) fn hop(&self) -> &Hop {
        &self.hops[self.current]
    }

    /// Sends the timeline towards the next message. [`Trail::arrive`] goes on from there.
    pub(crate) fn forward(&mut self, run: &mut Timeline) {
        if self.current + 1 < self.hops.len() {
            self.land_on(self.current + 1, Vec::new(), run);
        } else {
            self.begin(Search::Outset, run);
        }
    }

    /// The same towards the one before.
    pub(crate) fn back(&mut self, run: &mut Timeline) {
        match self.current.checked_sub(1) {
            Some(earlier) => self.land_on(earlier, Vec::new(), run),
            None => self.begin(Search::Sending, run),
        }
    }

    /// Follows one of the others in place of the current one.
    pub(crate) fn turn_to(&mut self, other: usize, run: &mut Timeline) {
        if other < self.others.len() {
            std::mem::swap(&mut self.hops[self.current], &mut self.others[other]);
            self.search = None;
            run.head_for(self.hop().sent);
        }
    }

    fn begin(&mut self, search: Search, run: &mut Timeline) {
        (self.search, self.home) = (Some(search), run.step());
        run.head_for(self.hop().sent);
    }

    fn land_on(&mut self, place: usize, others: Vec<Hop>, run: &mut Timeline) {
        (self.current, self.others, self.search) = (place, others, None);
        run.head_for(self.hop().sent);
    }

    /// The timeline has met its goal. Says whether the search goes on, with another. Either way the
    /// timeline may have further to go.
    pub(crate) fn arrive(&mut self, run: &mut Timeline, arrival: &Arrival) -> Result<bool, End> {
        let Some(search) = self.search.take() else {
            return Ok(false);
        };
        let found = self
            .look(search, run, arrival)
            .inspect_err(|_| run.head_for(self.home))?;
        match found {
            Found::Effects(mut hops) => {
                self.hops.push(hops.remove(0));
                self.hops.drain(..self.hops.len().saturating_sub(MOST_HOPS));
                self.land_on(self.hops.len() - 1, hops, run);
            }
            Found::Causes(mut hops) => {
                self.hops.insert(0, hops.remove(0));
                self.hops.truncate(MOST_HOPS);
                self.land_on(0, hops, run);
            }
            Found::Further(search @ Search::Entry { .. }) => {
                let (sender, before) = (
                    Trigger::Activated(self.hop().from),
                    run.step().saturating_sub(1),
                );
                run.search_behind(vec![sender], 0..=before, self.home);
                self.search = Some(search);
            }
            Found::Further(search) => {
                run.search_ahead(vec![Trigger::Activated(self.hop().to)], u64::MAX);
                self.search = Some(search);
            }
        }
        Ok(self.search.is_some())
    }

    fn look(&self, search: Search, run: &Timeline, arrival: &Arrival) -> Result<Found, End> {
        let (view, hop) = (run.view(), self.hop());
        let hit = |particle| {
            view.activation(particle)
                .filter(|_| *arrival != Arrival::Reached)
        };
        let belt_of = |particle, number| {
            view.belts(particle)
                .into_iter()
                .find(|belt| belt.number == number)
        };
        match search {
            // Within one step, a later member may take what an earlier one has sent.
            Search::Outset | Search::Taking => {
                let is_outset = matches!(search, Search::Outset);
                let activation = if is_outset {
                    view.activation(hop.to)
                } else {
                    Some(hit(hop.to).ok_or(End::NeverTaken)?)
                };
                match activation.and_then(|one| Some((hop.place_among(&one.consumed)?, one))) {
                    Some((place, activation)) => self.effects(run, &activation, place),
                    None if hop.place_in_inbox(view).is_some() => {
                        Ok(Found::Further(Search::Taking))
                    }
                    None => Err(End::NeverTaken),
                }
            }
            Search::Departure { belt, ahead } => {
                let (activation, belt) =
                    hit(hop.to).zip(belt_of(hop.to, belt)).ok_or(End::Dropped)?;
                Ok(departure(&activation, &belt, ahead))
            }
            Search::Sending => {
                let activation = view.activation(hop.from).ok_or(End::Unprompted)?;
                self.causes(
                    run,
                    &activation,
                    hop.place_in(&activation).ok_or(End::Unprompted)?,
                )
            }
            Search::Entry { belt, behind } => {
                let (activation, belt) = hit(hop.from)
                    .zip(belt_of(hop.from, belt))
                    .ok_or(End::Original)?;
                Ok(entry(&activation, &belt, behind))
            }
        }
    }

    fn effects(&self, run: &Timeline, activation: &Activation, taken: usize) -> Result<Found, End> {
        for belt in run.view().belts(activation.particle) {
            if let Some(place) = belt.arrivals.iter().position(|&place| place == taken) {
                let behind = belt.arrivals.len() - place;
                // One for which there was no room is on no belt.
                let ahead = (belt.departures.len() + belt.held).checked_sub(behind);
                return Ok(departure(activation, &belt, ahead.ok_or(End::Dropped)?));
            }
        }
        let places = run.view().consequences(activation.particle, taken);
        let hops = places
            .into_iter()
            .map(|place| Hop::sent_by(activation, place));
        self.likeliest_first(hops, |hop| hop.to != self.hop().from)
            .map(Found::Effects)
            .ok_or(End::Absorbed)
    }

    fn causes(&self, run: &Timeline, activation: &Activation, sent: usize) -> Result<Found, End> {
        for belt in run.view().belts(activation.particle) {
            if let Some(place) = belt.departures.iter().position(|&place| place == sent) {
                return Ok(entry(
                    activation,
                    &belt,
                    belt.departures.len() - 1 - place + belt.held,
                ));
            }
        }
        let is_needed = |&taken: &usize| {
            run.view()
                .consequences(activation.particle, taken)
                .contains(&sent)
        };
        let mut places: Vec<_> = (0..activation.consumed.len()).filter(is_needed).collect();
        // Then any one of them would have done.
        if places.is_empty() && !activation.first && activation.consumed.len() > 1 {
            places.extend(0..activation.consumed.len());
        }
        let hops = places
            .into_iter()
            .filter_map(|place| Hop::taken(activation, place));
        self.likeliest_first(hops, |hop| hop.from != self.hop().to)
            .map(Found::Causes)
            .ok_or(End::Unprompted)
    }

    /// One that is only passed on keeps its words or at least its kind, and does not turn round.
    fn likeliest_first(
        &self,
        hops: impl Iterator<Item = Hop>,
        goes_on: impl Fn(&Hop) -> bool,
    ) -> Option<Vec<Hop>> {
        let (own, mut hops) = (self.hop(), Vec::from_iter(hops));
        hops.sort_by_key(|hop| (hop.kind != own.kind, hop.text != own.text, !goes_on(hop)));
        Some(hops).filter(|hops| !hops.is_empty())
    }
}

/// For a message with so many ahead of it, of which some may have left in this activation.
fn departure(activation: &Activation, belt: &Belt, ahead: usize) -> Found {
    match belt.departures.get(ahead) {
        Some(&place) => Found::Effects(vec![Hop::sent_by(activation, place)]),
        None => Found::Further(Search::Departure {
            belt: belt.number,
            ahead: ahead - belt.departures.len(),
        }),
    }
}

/// For a message with so many behind it, of which some may have come in this activation.
fn entry(activation: &Activation, belt: &Belt, behind: usize) -> Found {
    match belt.arrivals.iter().rev().nth(behind) {
        Some(&place) => Found::Causes(Vec::from_iter(Hop::taken(activation, place))),
        None => Found::Further(Search::Entry {
            belt: belt.number,
            behind: behind - belt.arrivals.len(),
        }),
    }
}
