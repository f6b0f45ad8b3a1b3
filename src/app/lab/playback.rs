//! Time: playing, stepping and seeking, a slice of work in each frame.

use std::time::{Duration, Instant};

use super::Lab;
use crate::{
    history::{Arrival, Timeline},
    observe::Trigger,
    words::grouped,
};

/// Steps a second; the last is flat out.
pub(in crate::app) const SPEEDS: [Option<u32>; 13] = [
    Some(1),
    Some(2),
    Some(5),
    Some(10),
    Some(30),
    Some(100),
    Some(300),
    Some(1000),
    Some(3000),
    Some(10_000),
    Some(100_000),
    Some(1_000_000),
    None,
];
/// Activations between two looks at the clock: about a millisecond.
const EFFORT: u64 = 1 << 13;
/// A run this short is computed unasked, so that its whole timeline shows at once.
const SCOUTED: u64 = 1 << 21;
/// How long a message takes to glide along its edge.
const GLIDE_SECONDS: f32 = 0.35;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::app) enum Heading {
    Forward,
    Back,
}

impl Heading {
    pub(super) fn sign(self) -> i32 {
        if self == Self::Forward { 1 } else { -1 }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::app) enum Stride {
    #[default]
    Step,
    Unit,
    Event,
    Round,
    Activity,
}

impl Stride {
    pub(in crate::app) const ALL: [Self; 5] = [Self::Step, Self::Unit, Self::Event, Self::Round, Self::Activity];

    pub(in crate::app) fn name(self) -> &'static str {
        ["Step", "Activation unit", "Event", "Round", "Particle's activity"][self as usize]
    }
}

#[derive(Default)]
pub(in crate::app) struct Playback {
    /// Which way it is playing.
    pub(in crate::app) heading: Option<Heading>,
    pub(in crate::app) stride: Stride,
    /// The first step and the number of steps that the timeline shows, if not all.
    pub(in crate::app) window: Option<(f64, f64)>,
    pub(in crate::app) wants_step_field: bool,
    /// Steps that are due and not taken, below one unless the machine cannot keep up.
    pub(super) owed: f64,
    /// How much of the glide after a single step is left.
    pub(super) gliding: f32,
    pub(super) seeks_breakpoint: bool,
    pub(super) last_step: u64,
    /// How long the engine had in the last frame.
    pub(super) worked: Duration,
    /// How long the timeline has been on its way to its goal.
    pub(super) busy_for: Duration,
}

impl Playback {
    /// Whether the goal is far enough off to deserve a progress bar.
    pub(in crate::app) fn is_slow(&self) -> bool {
        self.busy_for > Duration::from_millis(300)
    }
}

impl Lab {
    pub(in crate::app) fn speed_notch(&self) -> usize {
        let wanted = self.settings.steps_a_second.unwrap_or(u32::MAX);
        SPEEDS.iter().position(|speed| speed.is_none_or(|speed| speed >= wanted)).unwrap_or(0)
    }

    fn rate(&self) -> Option<f64> {
        SPEEDS[self.speed_notch()].map(f64::from)
    }

    /// Whether steps pass too fast to read about.
    pub(in crate::app) fn is_hurried(&self) -> bool {
        self.playback.heading.is_some() && self.rate().is_none_or(|rate| rate > 5.0)
    }

    pub(super) fn set_speed(&mut self, speed: Option<u32>) {
        self.settings.steps_a_second = speed;
        if let (Some(run), Some(_)) = (&mut self.run, self.playback.heading) {
            run.head_for(run.step());
        }
    }

    pub(super) fn pause(&mut self) {
        self.go(|run| run.head_for(run.step()));
    }

    /// Stops whatever was under way, and gives the timeline a new goal.
    pub(super) fn go(&mut self, aim: impl FnOnce(&mut Timeline)) {
        self.playback = Playback { stride: self.playback.stride, window: self.playback.window, ..Playback::default() };
        self.why.pending = None;
        self.class.iter_mut().for_each(|class| class.approach = None);
        if let Some(run) = &mut self.run {
            aim(run);
        }
    }

    /// Plays, or pauses if it is playing. At the end it plays again from the start.
    pub(super) fn play(&mut self, heading: Heading) {
        let pauses = self.playback.heading.is_some_and(|now| now == heading || heading == Heading::Forward);
        self.go(|run| {
            run.head_for(if !pauses && heading == Heading::Forward && run.is_at_end() { 0 } else { run.step() })
        });
        (self.playback.heading, self.playback.owed) = ((!pauses).then_some(heading), 1.0);
        self.settings.welcomed = true;
    }

    pub(super) fn stride(&mut self, heading: Heading, stride: Stride) {
        let trigger = match (stride, self.focus()) {
            (Stride::Unit, _) => Trigger::Unit,
            (Stride::Event, _) => Trigger::Event(None),
            (Stride::Round, _) => Trigger::Stage,
            (Stride::Activity, Some(particle)) => Trigger::Activated(particle),
            (Stride::Step | Stride::Activity, _) => {
                let was_playing = self.playback.heading.is_some();
                self.go(|run| {
                    let from = run.destination().filter(|&step| !was_playing && step <= run.length());
                    run.head_for(from.unwrap_or(run.step()).saturating_add_signed(heading.sign().into()));
                });
                return self.playback.gliding = f32::from(heading == Heading::Forward);
            }
        };
        self.go(|run| search(run, heading, vec![trigger]));
        self.playback.gliding = f32::from(heading == Heading::Forward);
    }

    pub(super) fn seek_breakpoint(&mut self, heading: Heading) {
        let triggers = self.breakpoints.clone();
        self.go(|run| search(run, heading, triggers));
        self.playback.seeks_breakpoint = true;
    }

    pub(super) fn is_moving(&self) -> bool {
        let is_working = |run: &Timeline| run.is_busy() || wants_scouting(run);
        let Playback { heading, gliding, .. } = self.playback;
        heading.is_some()
            || gliding > 0.0
            || self.shown_run().is_some_and(is_working)
            || self.beside.as_ref().is_some_and(|beside| self.shown_run().is_some() && is_working(&beside.run))
            || self.class.as_ref().is_some_and(|class| class.approach.is_some())
    }

    /// Gives a goal a moment at once, so that the next request of a burst starts from its result.
    pub(super) fn settle_briefly(&mut self) {
        for _ in 0..16 {
            self.pursue_goal();
        }
    }

    /// One frame's worth of time.
    pub(super) fn drive(&mut self, elapsed: Duration) {
        // As long as the rest of the frame took, so that a slow renderer does not starve the engine.
        let slice =
            elapsed.saturating_sub(self.playback.worked).clamp(Duration::from_millis(10), Duration::from_millis(25));
        let (began, seconds) = (Instant::now(), elapsed.as_secs_f32().min(0.2));
        self.playback.gliding = (self.playback.gliding - seconds.min(0.06) / GLIDE_SECONDS).max(0.0);
        self.keep_playing(seconds.into());
        while (self.approach_stop(EFFORT) || self.follow_beside() || self.pursue_goal()) && began.elapsed() < slice {}
        self.follow_beside();
        let runs = self.run.iter_mut().chain(self.beside.iter_mut().map(|beside| &mut beside.run));
        for run in runs.filter(|run| self.mode == super::Mode::Run && !run.is_busy()) {
            while wants_scouting(run) && began.elapsed() < slice {
                run.scout(EFFORT);
            }
        }
        self.playback.worked = began.elapsed();
        let is_busy = self.run.as_ref().is_some_and(Timeline::is_busy);
        self.playback.busy_for =
            if is_busy { self.playback.busy_for + Duration::from_secs_f32(seconds) } else { Duration::ZERO };
        self.look.glide = match (self.playback.heading, self.rate()) {
            (Some(heading), Some(rate @ ..=300.0)) => {
                let passed = self.playback.owed.min(1.0) as f32;
                (
                    if heading == Heading::Forward { passed } else { 1.0 - passed },
                    (rate as f32 * GLIDE_SECONDS).min(4.0),
                )
            }
            _ => (1.0 - self.playback.gliding, 1.0),
        };
        self.keep_step_in_window();
    }

    fn keep_playing(&mut self, seconds: f64) {
        let (rate, Playback { heading, owed, .. }) = (self.rate(), &mut self.playback);
        let (Some(run), Some(heading)) = (self.run.as_mut().filter(|run| !run.is_busy()), *heading) else { return };
        *owed += rate.unwrap_or(run.length() as f64 / 3.0 + 60.0) * seconds;
        let (steps, now, triggers) = (owed.floor() as u64, run.step(), self.breakpoints.clone());
        *owed = owed.fract();
        match heading {
            Heading::Forward if rate.is_none() => run.search_ahead(triggers, u64::MAX),
            _ if steps == 0 => {}
            Heading::Forward => run.search_ahead(triggers, now + steps),
            Heading::Back => run.search_behind(
                triggers,
                now.saturating_sub(steps)..=now.saturating_sub(1),
                now.saturating_sub(steps),
            ),
        }
    }

    /// Works a little on the timeline's goal, and says whether there was one.
    fn pursue_goal(&mut self) -> bool {
        let is_approaching = self.class.as_ref().is_some_and(|class| class.approach.is_some());
        let Some(run) = self.run.as_mut().filter(|run| run.is_busy() && !is_approaching) else { return false };
        let Some(arrival) = run.work(EFFORT) else { return true };
        let (step, heading) = (run.step(), self.playback.heading);
        let gave_up = run.is_at_end() && !run.execution().is_silent();
        let has_run_out = if heading == Some(Heading::Back) { step == 0 } else { run.is_at_end() };
        if has_run_out {
            self.playback.heading = None;
        }
        let awaits_breakpoint = std::mem::take(&mut self.playback.seeks_breakpoint);
        match arrival {
            Arrival::Hit(trigger) if awaits_breakpoint || heading.is_some() => {
                self.playback.heading = None;
                self.tell(format!("Breakpoint at step {}: {}.", grouped(step), self.describe(trigger)));
            }
            Arrival::Reached if awaits_breakpoint => self.tell("No breakpoint was met on the way here."),
            _ if gave_up => self.warn("The run has reached its step limit without falling silent."),
            _ => {}
        }
        self.answer_why(arrival);
        true
    }

    fn follow_beside(&mut self) -> bool {
        let (Some(run), Some(beside)) = (&self.run, &mut self.beside) else { return false };
        // Once this run is over, a longer one beside it may finish too.
        let step = if run.is_at_end() { beside.run.end().unwrap_or(u64::MAX).max(run.step()) } else { run.step() };
        if beside.run.destination() != Some(step.min(beside.run.end().unwrap_or(u64::MAX))) {
            beside.run.head_for(step);
        }
        beside.run.is_busy() && beside.run.work(EFFORT).is_none()
    }

    /// The first step and the number of steps on the timeline.
    pub(in crate::app) fn timeline_span(&self) -> (f64, f64) {
        self.playback.window.unwrap_or((0.0, self.run.as_ref().map_or(1, |run| run.length().max(1)) as f64))
    }

    /// Zooms in about a step, or else about the one on show.
    pub(in crate::app) fn zoom_timeline(&mut self, factor: f64, about: Option<f64>) {
        let Some(run) = &self.run else { return };
        let ((first, steps), length) = (self.timeline_span(), run.length() as f64);
        let (about, fewer) = (about.unwrap_or(run.step() as f64), (steps / factor).max(10.0));
        let first = (about - (about - first) * fewer / steps).min(length - fewer).max(0.0);
        self.playback.window = (fewer < length).then_some((first, fewer));
    }

    fn keep_step_in_window(&mut self) {
        let (Some(run), Some((first, steps))) = (&self.run, &mut self.playback.window) else { return };
        let step = run.step() as f64;
        if std::mem::replace(&mut self.playback.last_step, run.step()) != run.step()
            && !(*first..=*first + *steps).contains(&step)
        {
            *first = (step - *steps / 2.0).min(run.length() as f64 - *steps).max(0.0);
        }
    }
}

fn search(run: &mut Timeline, heading: Heading, triggers: Vec<Trigger>) {
    match heading {
        Heading::Forward => run.search_ahead(triggers, u64::MAX),
        Heading::Back => run.search_behind(triggers, 0..=run.step().saturating_sub(1), 0),
    }
}

fn wants_scouting(run: &Timeline) -> bool {
    run.end().is_none() && run.frontier().counters().activations < SCOUTED && run.setup().scene.particles.len() <= 2000
}
