//! Play at the story's pace: turning the time that has passed into a place in the story, and heading for its step.

use super::{Pace, Play};
use crate::{
    app::command::Heading,
    history::{Place, Story, Timeline},
    observe::Trigger,
};

/// A story, and how much of the run was computed when it was paced.
pub(super) struct CachedStory {
    story: Story,
    known: u64,
}

impl Play {
    /// Says whether there is more to tell.
    pub(super) fn advance_story(&mut self, run: &mut Timeline, triggers: Vec<Trigger>, seconds: f64) -> bool {
        let (now, known, heading) = (run.step(), run.frontier().step(), self.heading);
        if run.is_busy() {
            // A hurry keeps to its time by longer leaps, but a caption's time begins once its step is on show.
            self.due += if matches!(&self.pace, Pace::Story(told) if told.is_hurried()) { seconds } else { 0.0 };
            return true;
        }
        self.story.take_if(|cached| cached.known != known);
        let story = &self.story.get_or_insert_with(|| CachedStory { story: Story::of(run), known }).story;
        let seconds = seconds + std::mem::take(&mut self.due);
        let telling = story.at(match &self.pace {
            Pace::Story(told) if heading == Heading::Forward && story.has_ended(told.place) => return false,
            Pace::Story(told) if heading == Heading::Back && told.place == Place::default() => return false,
            Pace::Story(told) => story.after(told.place, seconds * f64::from(heading.sign())),
            _ => story.place_of(now),
        });
        let step = telling.step;
        self.pace = Pace::Story(telling);
        match heading {
            // Pacing shifts a little as more is computed, which must not turn the run round.
            Heading::Forward if step <= now => {}
            Heading::Back if step >= now => {}
            _ if triggers.is_empty() => run.head_for(step),
            Heading::Forward => run.search_ahead(triggers, step),
            Heading::Back => run.search_behind(triggers, step..=now - 1, step),
        }
        true
    }
}
