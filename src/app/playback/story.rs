//! Play at the story's pace: turning the time that has passed into a place in the story, and heading for its step.

use super::Playback;
use crate::{
    app::command::Heading,
    history::{Place, Story, Timeline},
    observe::Trigger,
};

/// A story, and how much of the run was computed when it was paced.
pub(super) struct Paced {
    story: Story,
    known: u64,
}

impl Playback {
    pub(super) fn tell_on(&mut self, run: &mut Timeline, heading: Heading, triggers: Vec<Trigger>, seconds: f64) {
        let (now, known) = (run.step(), run.frontier().step());
        if run.is_busy() {
            // A hurry keeps to its time by longer leaps, but a caption's time begins once its step is on show.
            self.owed += if self.telling.as_ref().is_some_and(|told| told.is_hurried()) { seconds } else { 0.0 };
            return;
        }
        let paced = self.paced.take().filter(|paced| paced.known == known);
        let Paced { story, .. } = self.paced.insert(paced.unwrap_or_else(|| Paced { story: Story::of(run), known }));
        let seconds = seconds + std::mem::take(&mut self.owed);
        let place = match &self.telling {
            Some(told) if heading == Heading::Forward && story.has_ended(told.place) => return self.rest(),
            Some(told) if heading == Heading::Back && told.place == Place::default() => return self.rest(),
            Some(told) => story.after(told.place, seconds * f64::from(heading.sign())),
            None => story.place_of(now),
        };
        let step = self.telling.insert(story.at(place)).step;
        match heading {
            // Pacing shifts a little as more is computed, which must not turn the run round.
            Heading::Forward if step <= now => {}
            Heading::Back if step >= now => {}
            _ if triggers.is_empty() => run.head_for(step),
            Heading::Forward => run.search_ahead(triggers, step),
            Heading::Back => run.search_behind(triggers, step..=now - 1, step),
        }
    }

    /// Stops playing, and leaves the story's words on show.
    pub(super) fn rest(&mut self) {
        self.heading = None;
        if let Some(told) = &mut self.telling {
            (told.steps_a_second, told.is_waiting) = (0.0, false);
        }
    }
}
