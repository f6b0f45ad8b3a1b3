//! A column: one letter from each of the k heads' trees, as one head holds them.
//!
//! Slot 0 is the head's own, slot 1 that of the head behind it, and so on round the boundary. So
//! all heads hold the same letters, only turned, and all come to the same verdict.

use std::fmt;

use super::Judged;
use crate::protocol::common_direction::Label;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Letter {
    /// What a tree reads once it has no more labels. It is the least.
    End,
    Label(Label),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Column {
    slots: [Option<Letter>; 6],
    /// How many have been sent on.
    shown: u8,
    /// It outlasts the column.
    is_out: [bool; 6],
}

impl Column {
    pub(crate) fn is_alive(&self, slot: usize) -> bool {
        !self.is_out[slot]
    }

    pub(crate) fn slot(&self, slot: usize) -> Option<Letter> {
        self.slots[slot]
    }

    pub(super) fn lacks_own(&self) -> bool {
        self.slots[0].is_none()
    }

    pub(super) fn put_own(&mut self, letter: Letter) {
        self.slots[0] = Some(letter);
    }

    pub(super) fn take(&mut self, letter: Letter) -> Result<(), &'static str> {
        let free = self.slots[1..].iter_mut().find(|slot| slot.is_none());
        *free.ok_or("is shown a label that it has no slot for")? = Some(letter);
        Ok(())
    }

    /// The last slot holds the next head's own letter, which that head needs not be shown.
    pub(super) fn next_to_show(&mut self, heads: u8) -> Option<Letter> {
        let letter = self.slots[usize::from(self.shown)].filter(|_| self.shown + 1 < heads)?;
        self.shown += 1;
        Some(letter)
    }

    /// If it is full, keeps alive only the slots from which it reads greatest, and clears it.
    pub(super) fn judge(&mut self, heads: u8) -> Option<Judged> {
        let (heads, before) = (usize::from(heads), *self);
        let letters =
            Some(&before.slots[..heads]).filter(|slots| slots.iter().all(Option::is_some))?;
        let reading = |slot: usize| letters[slot..].iter().chain(&letters[..slot]);
        let living = |column: Self| (0..heads).filter(move |&slot| column.is_alive(slot));
        let best = living(before).max_by(|&one, &other| reading(one).cmp(reading(other)))?;
        *self = Self {
            is_out: before.is_out,
            ..Self::default()
        };
        for slot in living(before) {
            self.is_out[slot] = reading(slot).ne(reading(best));
        }
        let counts = [before, *self].map(|column| living(column).count());
        Some(Judged {
            living: counts,
            is_last: counts[1] == 1 || letters.iter().all(|&letter| letter == Some(Letter::End)),
        })
    }
}

impl fmt::Display for Letter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::End => f.write_str("End"),
            Self::Label(label) => label.fmt(f),
        }
    }
}
