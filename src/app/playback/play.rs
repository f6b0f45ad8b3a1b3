//! Playing: turning the time that has passed into a goal for the timeline.

use super::{PausedBy, SPEEDS, speed_notch};
use crate::{
    app::{command::Heading, document::Document, platform::Settings},
    history::{Place, Story, Telling, Timeline},
    observe::Trigger,
};

/// The seconds for which a passage's first step stays, so that the class sees where it starts from.
pub(super) const LEAD_IN: f64 = 1.2;

/// A few steps of a lesson, at a pace of their own.
#[derive(Clone, Copy)]
pub(crate) struct Passage {
    pub(crate) until: u64,
    pub(crate) steps_a_second: f64,
}

#[derive(Clone)]
pub(crate) enum Pace {
    /// That of the settings: a fixed speed, or a story that has told nothing yet.
    Chosen,
    Story(Telling),
    Passage(Passage),
}

pub(crate) struct Play {
    pub(super) heading: Heading,
    pub(super) pace: Pace,
    /// Steps that are due and not taken, below one unless the machine cannot keep up. In a story,
    /// seconds.
    pub(super) due: f64,
    /// With how much of the run was computed when it was paced.
    story: Option<(Story, u64)>,
    /// The pause that it turns into when it ends of itself: a passage's last step is eased like any
    /// single step.
    pub(super) ends_as: PausedBy,
}

impl Play {
    pub(super) fn new(heading: Heading, pace: Pace, due: f64) -> Self {
        Self {
            heading,
            pace,
            due,
            story: None,
            ends_as: PausedBy::Jump,
        }
    }

    /// Says whether there is more to play.
    pub(super) fn advance(
        &mut self,
        document: &mut Document,
        settings: &Settings,
        seconds: f64,
    ) -> bool {
        let triggers = document.breakpoints().to_vec();
        let Some(run) = document.run_mut() else {
            return true;
        };
        if let Pace::Passage(passage) = self.pace {
            return self.advance_passage(run, passage, seconds.min(0.2));
        } else if settings.tells_story() {
            return self.advance_story(run, triggers, seconds.min(0.5));
        } else if run.is_busy() {
            return true;
        }
        let rate = SPEEDS[speed_notch(settings)];
        self.due += rate.map_or(run.length() as f64 / 3.0 + 60.0, f64::from) * seconds.min(0.2);
        let (steps, now) = (self.due.floor() as u64, run.step());
        let back = now.saturating_sub(steps);
        self.due = self.due.fract();
        match self.heading {
            Heading::Forward if rate.is_none() => run.search_ahead(triggers, u64::MAX),
            _ if steps == 0 => {}
            Heading::Forward => run.search_ahead(triggers, now + steps),
            Heading::Back => run.search_behind(triggers, back..=now.saturating_sub(1), back),
        }
        true
    }

    fn advance_passage(&mut self, run: &mut Timeline, passage: Passage, seconds: f64) -> bool {
        self.due += passage.steps_a_second * seconds;
        if run.is_busy() {
            return true;
        } else if run.step() >= passage.until || run.is_at_end() {
            self.pace = Pace::Chosen;
            return false;
        } else if self.due >= 1.0 {
            run.head_for(passage.until.min(run.step() + self.due as u64));
            (self.due, self.ends_as) = (self.due.fract(), PausedBy::Step);
        }
        true
    }

    fn advance_story(&mut self, run: &mut Timeline, triggers: Vec<Trigger>, seconds: f64) -> bool {
        let (now, known, heading) = (run.step(), run.frontier().step(), self.heading);
        if run.is_busy() {
            // Fast play keeps to its time by longer leaps, but a caption's time begins once its
            // step is on show.
            self.due += if matches!(&self.pace, Pace::Story(told) if told.is_fast()) {
                seconds
            } else {
                0.0
            };
            return true;
        }
        self.story.take_if(|(_, then)| *then != known);
        let (story, _) = self.story.get_or_insert_with(|| (Story::of(run), known));
        let seconds = seconds + std::mem::take(&mut self.due);
        let telling = story.at(match &self.pace {
            Pace::Story(told) if heading == Heading::Forward && story.has_ended(told.place) => {
                return false;
            }
            Pace::Story(told) if heading == Heading::Back && told.place == Place::default() => {
                return false;
            }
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
