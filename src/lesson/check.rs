//! The mistakes in a stop that show without running it.

use super::{
    Moment, Stop,
    cells::{check_range, particle_on},
    mark::MAX_MARKS,
    text::{MAX_FACTS, fill},
};
use crate::figure::Diagram;

impl Stop {
    pub(super) fn check(&mut self) -> Result<(), String> {
        self.check_facts()?;
        self.check_moments()?;
        self.check_cells()?;
        match &self.board {
            Some(_) if self.view == Some(Diagram::ALGORITHM) => {
                return Err("a `board` takes the pseudocode's place".into());
            }
            Some(board) if self.view.is_some() && board.covers_the_canvas() => {
                return Err("so wide a `board` leaves no room for a `view`".into());
            }
            Some(board) => board.check(&self.run.setup, &self.lit)?,
            None if !self.lit.is_empty() => return Err("`lit` needs a `board`".into()),
            None => {}
        }
        self.view
            .and_then(|view| self.run.setup.algorithm.lacks(view))
            .map_or(Ok(()), Err)
    }

    fn check_facts(&mut self) -> Result<(), String> {
        let (mut facts, mut needs_left) = (0, false);
        for text in self.texts_mut() {
            fill(text, |fact| {
                facts += 1;
                needs_left |= fact.is_of_left;
                String::new()
            })?;
        }
        if facts > MAX_FACTS {
            return Err(format!(
                "there are more than {MAX_FACTS} facts, which is the limit"
            ));
        }
        if needs_left && self.left().is_none() {
            Err("there is no run `beside`".into())
        } else {
            Ok(())
        }
    }

    fn check_moments(&self) -> Result<(), String> {
        let moments = || [&self.moment].into_iter().chain(&self.until);
        moments().try_for_each(|moment| moment.trigger(&self.run.setup.algorithm).map(drop))?;
        let needs_beside = self.twins || moments().any(|moment| *moment == Moment::BesideEnds);
        Err(String::from(match self.beside {
            None if needs_beside || (!self.before && !self.beside_marks.is_empty()) => {
                "there is no run `beside`"
            }
            Some(_) if self.before => "`before` needs the left half, which the run `beside` has",
            _ if self.until.is_none() && (self.before || self.seconds.is_some()) => {
                "`before` and `seconds` need an `until`"
            }
            _ if self.until == Some(Moment::Start) => "a passage cannot end at the `Start`",
            _ => return Ok(()),
        }))
    }

    fn check_cells(&self) -> Result<(), String> {
        let shape = self.run.setup.scene.shape();
        self.focus
            .iter()
            .chain(&self.selected)
            .chain(&self.lanes)
            .try_for_each(|&cell| particle_on(&shape, cell).map(drop))?;
        self.question
            .iter()
            .try_for_each(|question| question.answer.check(&shape))?;
        if self.goal().is_some() && !self.run.setup.algorithm.description.is_by_hand {
            return Err("`Reach` needs the protocol by-hand".into());
        }
        check_range(self.around.iter().copied())?;
        if self.marks.len().max(self.beside_marks.len()) > MAX_MARKS {
            return Err(format!(
                "there are more than {MAX_MARKS} marks, which is the limit"
            ));
        }
        self.marks.iter().try_for_each(|mark| mark.check(&shape))?;
        if let Some(shape) = self
            .left()
            .filter(|_| !self.beside_marks.is_empty())
            .map(|left| left.setup.scene.shape())
        {
            self.beside_marks
                .iter()
                .try_for_each(|mark| mark.check(&shape))?;
        }
        match self.zoom {
            Some(_) if self.focus.is_none() => Err("`zoom` needs a `focus`".into()),
            Some(_) if !self.around.is_empty() => {
                Err("`zoom` and `around` both say what to show".into())
            }
            _ => Ok(()),
        }
    }
}
