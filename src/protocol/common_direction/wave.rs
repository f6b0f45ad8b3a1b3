//! How a component acts as one: each phase of a round is an order down the tree and a report up it.
//!
//! A report answers one yes-or-no question for each side ("is there an edge to compare below
//! you?"). Remembering which children said yes is enough to route the next order to the first
//! such edge in tour order, with no names and no counting.

use super::{Activation, Message, Phase, Side, message::Order, pseudocode as line, side::Sides};
use crate::grid::{Port, PortSet};

/// The reports of one phase.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Wave {
    reported: PortSet,
    /// The children that said yes.
    leads: Sides<PortSet>,
    /// This particle's own answer, once it has reported.
    own: Option<Sides<bool>>,
}

impl Wave {
    fn record(&mut self, child: Port, found: Sides<bool>) {
        self.reported.insert(child);
        for side in Side::BOTH.into_iter().filter(|&side| found[side]) {
            self.leads[side].insert(child);
        }
    }

    pub(super) fn has_reported(&self) -> bool {
        self.own.is_some()
    }

    /// The port towards the first yes in tour order: its own edge comes before its children's.
    pub(super) fn first(&self, side: Side) -> Option<Port> {
        if self.own?[side] {
            Some(side.port())
        } else {
            self.leads[side].first()
        }
    }

    fn found(&self) -> Sides<bool> {
        Sides::from_fn(|side| self.first(side).is_some())
    }
}

impl Activation<'_> {
    pub(super) fn on_order(&mut self, port: Port, order: Order) {
        let is_due = self.me.tree.parent == Some(port) && self.me.wave.has_reported();
        self.out.require(
            is_due,
            "gets an order before it has reported, or not from its parent",
        );
        self.obey(order);
    }

    pub(super) fn on_report(&mut self, port: Port, phase: Phase, found: Sides<bool>) {
        // A child whose own subtree is built asks for work at once.
        let own_phase = if self.me.phase == Phase::TreeConstruction {
            Phase::RestartCompetition
        } else {
            self.me.phase
        };
        self.out.require(
            self.awaits_report(port) && phase == own_phase,
            "gets a report that it has not asked for",
        );
        self.out.ran(reporting(phase));
        self.me.wave.record(port, found);
    }

    pub(super) fn awaits_report(&self, port: Port) -> bool {
        (self.me.tree.children - self.me.wave.reported).contains(port)
    }

    fn obey(&mut self, order: Order) {
        let last = std::mem::take(&mut self.me.wave);
        let mut lead = |side, below: bool| {
            let port = last.first(side).filter(|_| below);
            self.out.require(
                port.is_some() == below,
                "is told of an edge below it that nobody has reported",
            );
            port
        };
        match order {
            Order::Choose { below } => {
                let towards = lead(Side::Outgoing, below);
                self.choose_outgoing(towards);
            }
            Order::Accept { below } => {
                let towards = lead(Side::Incoming, below);
                self.choose_incoming(towards);
            }
            Order::Compare { copies } => self.start_comparisons(copies),
            Order::Merge { join } => {
                let join = join.and_then(|side| Some((side, lead(side, true)?)));
                self.start_merge(join);
            }
            Order::Finish { changed } => self.finish_round(changed),
        }
    }

    /// Enters a phase, and gives each child its order.
    pub(super) fn enter(&mut self, phase: Phase, order: impl Fn(Port) -> Order) {
        self.me.phase = phase;
        for child in self.me.tree.children.iter() {
            self.out.send(child, Message::Order(order(child)));
        }
    }

    #[inline]
    pub(super) fn advance_competition(&mut self) {
        // A root with no children can pass several phases at once.
        loop {
            let just_reported = !self.me.wave.has_reported() && self.report();
            let found = |me: &super::State| me.wave.found();
            let order = match self.me.phase {
                Phase::RestartCompetition if self.me.wave.has_reported() => {
                    self.restart(found(self.me).outgoing)
                }
                _ if !just_reported || self.me.tree.parent.is_some() => None,
                Phase::OutgoingEdge => Some(Order::Accept {
                    below: found(self.me).incoming,
                }),
                Phase::IncomingEdge => Some(Order::Compare {
                    copies: found(self.me),
                }),
                // A component that lost twice joins over its outgoing edge.
                Phase::TreeComparisons => Some(Order::Merge {
                    join: found(self.me).first(),
                }),
                _ => self.end_merge(found(self.me).first().is_some()),
            };
            let Some(order) = order else { return };
            self.obey(order);
        }
    }

    /// Reports to the parent, if every child has and this particle knows its own answer.
    #[inline]
    fn report(&mut self) -> bool {
        if !(self.me.tree.children - self.me.wave.reported).is_empty() {
            return false;
        }
        self.me.wave.own = match self.me.phase {
            Phase::OutgoingEdge => self.offers(),
            Phase::IncomingEdge => self.active_edges(),
            Phase::TreeComparisons => self.me.losses(),
            Phase::MergeComponents => self.take_in_losers(),
            _ => self.edges_to_compare(),
        };
        if !self.me.wave.has_reported() {
            return false;
        }
        self.out.ran(reporting(self.me.phase));
        if let Some(parent) = self.me.tree.parent {
            self.out
                .send(parent, Message::Report(self.me.phase, self.me.wave.found()));
        }
        true
    }
}

/// The line that gathers and sends the reports of a phase.
fn reporting(phase: Phase) -> &'static str {
    match phase {
        Phase::OutgoingEdge => line::OFFERS,
        Phase::IncomingEdge => line::ACTIVE,
        Phase::TreeComparisons => line::LOSSES,
        Phase::MergeComponents => line::JOINS,
        _ => line::OPEN,
    }
}
