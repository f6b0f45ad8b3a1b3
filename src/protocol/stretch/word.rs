//! Comparing the words of turns of two consecutive stretches, one letter a trip.

use std::{cmp::Ordering, fmt, mem};

/// One letter of a stretch's word. Marking the last one makes the order on words total.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Letter {
    pub(super) turn: i8,
    pub(super) last: bool,
}

/// Marks the letter read last. Marks left by an abandoned comparison do no harm: they all lie
/// beyond the true one, and are overwritten as it advances.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Cursors {
    own: bool,
    predecessor: bool,
}

/// The token on its way to the next letter of its own stretch, then of the next stretch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fetch {
    first: bool,
    in_next: bool,
    /// The position it comes to next holds the letter to read.
    due: bool,
    own: Option<Letter>,
}

/// The token on its way back from a pair of letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Finding {
    /// `None` while the words agree so far.
    pub(super) verdict: Option<Ordering>,
    /// It has yet to pass the next stretch's head, for whom it is not meant.
    in_next: bool,
}

impl Fetch {
    pub(super) fn new(first: bool) -> Self {
        Self {
            first,
            in_next: false,
            due: first,
            own: None,
        }
    }

    pub(super) fn is_first(self) -> bool {
        self.first
    }

    pub(super) fn enter_next(self) -> Self {
        Self {
            in_next: true,
            due: self.first,
            ..self
        }
    }

    /// Passes one position. Gives the finding if both letters are now known, or else itself.
    pub(super) fn visit(
        mut self,
        letter: Letter,
        cursors: &mut Cursors,
        at_head: bool,
    ) -> Result<Finding, Self> {
        if !self.in_next && self.own.is_some() {
            return Err(self);
        }
        let cursor = if self.in_next {
            &mut cursors.predecessor
        } else {
            &mut cursors.own
        };
        if !self.due {
            self.due = mem::take(cursor);
            return Err(self);
        }
        *cursor = true;
        if !self.in_next {
            return Err(Self {
                own: Some(letter),
                ..self
            });
        }
        let order = self.own.cmp(&Some(letter));
        Ok(Finding {
            verdict: (order.is_ne() || letter.last).then_some(order),
            in_next: !at_head,
        })
    }
}

impl Finding {
    pub(super) fn is_in_next(self) -> bool {
        self.in_next
    }

    pub(super) fn leave_next(self) -> Self {
        Self {
            in_next: false,
            ..self
        }
    }
}

impl fmt::Display for Fetch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.own {
            Some(letter) => write!(f, "Compare turn {}", letter.turn),
            None => f.write_str("Fetch a turn"),
        }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.verdict {
            None => "Equal so far",
            Some(Ordering::Less) => "Word is smaller",
            Some(Ordering::Equal) => "Words are equal",
            Some(Ordering::Greater) => "Word is greater",
        })
    }
}
