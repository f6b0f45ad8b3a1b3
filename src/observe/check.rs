//! Named properties: those that must always hold, and those that should sometimes be reached.

use std::{borrow::Cow, fmt};

use super::witness::Witness;
use crate::{engine::World, grid::Cell};

/// Something that must hold in every execution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Check {
    pub(crate) name: &'static str,
    pub(crate) claim: Cow<'static, str>,
    /// The paper's results that it tests.
    pub(crate) paper: Option<&'static str>,
    /// It is only decided when the system falls silent.
    pub(crate) at_silence: bool,
}

impl Check {
    pub(crate) const fn always(name: &'static str, claim: &'static str) -> Self {
        Self {
            name,
            claim: Cow::Borrowed(claim),
            paper: None,
            at_silence: false,
        }
    }

    pub(crate) const fn at_silence(name: &'static str, claim: &'static str) -> Self {
        Self {
            name,
            claim: Cow::Borrowed(claim),
            paper: None,
            at_silence: true,
        }
    }

    pub(crate) const fn citing(mut self, paper: &'static str) -> Self {
        self.paper = Some(paper);
        self
    }
}

/// The most messages that may wait at a port.
pub(crate) const QUEUE_LIMIT: usize = 16;

pub(crate) const QUEUES: Check =
    Check::always("bounded-queues", "At most 16 messages wait at any port.");

pub(crate) const POSSIBLE: Check = Check::always(
    "nothing-impossible",
    "No particle gets a message that it has no use or no room for.",
);

/// Makes those two checks, which every protocol has.
#[inline(always)]
pub(crate) fn universal(world: &impl World, witness: &mut Witness) {
    if world.counters().longest_queue > QUEUE_LIMIT || world.impossible().is_some() {
        report(world, witness);
    }
}

#[cold]
fn report(world: &impl World, witness: &mut Witness) {
    let checks_queues = world.counters().longest_queue > QUEUE_LIMIT && !witness.has_failed(QUEUES);
    for sent in world.sent().filter(|_| checks_queues) {
        let port = sent.received.port;
        let length = world
            .letters(sent.to)
            .iter()
            .filter(|letter| letter.received.port == port)
            .count();
        if length > QUEUE_LIMIT {
            let cell = world.head(sent.to);
            witness.fail(
                QUEUES,
                Some(sent.to),
                format!("{length} messages wait at port {port} of {cell}"),
            );
        }
    }
    if let Some((particle, what)) = world.impossible().filter(|_| !witness.has_failed(POSSIBLE)) {
        witness.fail(
            POSSIBLE,
            Some(particle),
            format!("{} {what}", world.head(particle)),
        );
    }
}

/// The first time that a check failed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// The check's name.
    pub check: &'static str,
    /// The step that broke it.
    pub step: u64,
    /// The particle to look at, if one stands out.
    pub at: Option<Cell>,
    /// What was wrong.
    pub detail: String,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} failed at step {}: {}",
            self.check, self.step, self.detail
        )
    }
}

/// A corner of a protocol that tests have to reach before passing means much, by its name in
/// reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct RareCase(pub(crate) &'static str);
