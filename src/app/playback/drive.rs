//! The systems that drive the protocol, a slice of work in each frame.

use std::time::{Duration, Instant};

use bevy::{ecs::system::SystemParam, prelude::*};

use super::{CauseFound, Errand, Player, StopReached, rate};
use crate::{
    app::{
        command::{Heading, Mode},
        document::Beside,
        frame::{EachFrame, Elapsed, NextFrame, Phase, Settle, Settling},
        notice::News,
        platform::Settings,
        queue::Queue,
    },
    history::{Arrival, Timeline},
    words::grouped,
};

/// Activations between two looks at the clock: about a millisecond.
const EFFORT: u64 = 1 << 13;
/// A run this short is computed unasked, so that its whole timeline shows at once.
const SCOUTED: u64 = 1 << 21;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(EachFrame, (keep_playing, drive, keep_step_in_sight).chain().in_set(Phase::Drive))
        .add_systems(Settle, set_out.in_set(Settling::CatchUp));
}

#[derive(SystemParam)]
struct Driver<'w> {
    player: Player<'w>,
    beside: ResMut<'w, Beside>,
    queue: Res<'w, Queue>,
}

impl Driver<'_> {
    /// Works a little towards a lesson's stop, and says whether it is on its way to one.
    fn approach_stop(&mut self) -> bool {
        let Player { playback, document } = &mut self.player;
        let (Errand::Stop(approach), Some(run)) = (&mut playback.errand, document.run_mut()) else { return false };
        if let Some(result) = approach.work(run, self.beside.run_mut(), EFFORT) {
            playback.errand = Errand::None;
            self.queue.follow(StopReached(result));
        }
        true
    }

    /// Works a little on the timeline's goal, and says whether there was one.
    fn pursue_goal(&mut self) -> bool {
        let Player { playback, document } = &mut self.player;
        let is_approaching = matches!(playback.errand, Errand::Stop(_));
        let Some(run) = document.run_mut().filter(|run| run.is_busy() && !is_approaching) else { return false };
        let Some(arrival) = run.work(EFFORT) else { return true };
        let (step, heading) = (run.step(), playback.heading);
        let has_run_out = if heading == Some(Heading::Back) { step == 0 } else { run.is_at_end() };
        if has_run_out {
            playback.heading = None;
        }
        match (std::mem::take(&mut playback.errand), arrival) {
            (Errand::Cause, _) => self.queue.follow(CauseFound(arrival)),
            (errand, Arrival::Hit(trigger)) if matches!(errand, Errand::Breakpoint) || heading.is_some() => {
                playback.heading = None;
                let text = format!("Breakpoint at step {}: {}.", grouped(step), trigger.describe(run.execution()));
                self.queue.follow(News::plain(text));
            }
            (Errand::Breakpoint, _) => self.queue.follow(News::plain("No breakpoint was met on the way here.")),
            _ if run.is_at_end() && !run.execution().is_silent() => {
                self.queue.follow(News::warning("The run has reached its step limit without falling silent."));
            }
            _ => {}
        }
        true
    }

    /// Keeps the run beside in step, and says whether it is still behind.
    fn follow_beside(&mut self) -> bool {
        let (Some(run), Some(beside)) = (self.player.document.run(), self.beside.run_mut()) else { return false };
        // Once this run is over, a longer one beside it may finish too.
        let step = if run.is_at_end() { beside.end().unwrap_or(u64::MAX).max(run.step()) } else { run.step() };
        if beside.destination() != Some(step.min(beside.end().unwrap_or(u64::MAX))) {
            beside.head_for(step);
        }
        beside.is_busy() && beside.work(EFFORT).is_none()
    }
}

/// Gives a new goal a moment at once, so that the next request of a burst starts from its result.
fn set_out(mut driver: Driver) {
    if std::mem::take(&mut driver.player.playback.is_fresh) {
        for _ in 0..16 {
            driver.pursue_goal();
        }
    }
}

/// Turns the time that has passed into a goal.
fn keep_playing(mut player: Player, settings: Res<Settings>, elapsed: Res<Elapsed>) {
    let Player { playback, document } = &mut player;
    let (rate, triggers) = (rate(&settings), document.breakpoints.clone());
    let (Some(run), Some(heading)) = (document.run_mut().filter(|run| !run.is_busy()), playback.heading) else {
        return;
    };
    playback.owed += rate.unwrap_or(run.length() as f64 / 3.0 + 60.0) * elapsed.0.as_secs_f64().min(0.2);
    let (steps, now) = (playback.owed.floor() as u64, run.step());
    playback.owed = playback.owed.fract();
    match heading {
        Heading::Forward if rate.is_none() => run.search_ahead(triggers, u64::MAX),
        _ if steps == 0 => {}
        Heading::Forward => run.search_ahead(triggers, now + steps),
        Heading::Back => {
            let goal = now.saturating_sub(steps);
            run.search_behind(triggers, goal..=now.saturating_sub(1), goal);
        }
    }
}

fn drive(
    mut driver: Driver,
    mode: Res<Mode>,
    elapsed: Res<Elapsed>,
    mut worked: Local<Duration>,
    mut next_frame: ResMut<NextFrame>,
) {
    // As long as the rest of the frame took, so that a slow renderer does not starve the engine.
    let slice = elapsed.0.saturating_sub(*worked).clamp(Duration::from_millis(10), Duration::from_millis(25));
    let began = Instant::now();
    while (driver.approach_stop() || driver.follow_beside() || driver.pursue_goal()) && began.elapsed() < slice {}
    driver.follow_beside();
    let Driver { player: Player { playback, document }, beside, .. } = &mut driver;
    let is_busy = document.run().is_some_and(Timeline::is_busy);
    playback.busy_for =
        if is_busy { playback.busy_for + elapsed.0.min(Duration::from_millis(200)) } else { Duration::ZERO };
    let mut is_moving = playback.heading.is_some() || matches!(playback.errand, Errand::Stop(_));
    for run in document.run_mut().into_iter().chain(beside.run_mut()).filter(|_| *mode == Mode::Run) {
        while !run.is_busy() && wants_scouting(run) && began.elapsed() < slice {
            run.scout(EFFORT);
        }
        is_moving |= run.is_busy() || wants_scouting(run);
    }
    *worked = began.elapsed();
    if is_moving {
        next_frame.at_latest(NextFrame::Now);
    }
}

fn wants_scouting(run: &Timeline) -> bool {
    run.end().is_none() && run.frontier().counters().activations < SCOUTED && run.setup().scene.particles.len() <= 2000
}

/// Shifts a zoomed timeline when the step moves off it.
fn keep_step_in_sight(mut player: Player, mut last_step: Local<u64>) {
    let (Some(run), Some(span)) = (player.document.run(), &mut player.playback.zoomed) else { return };
    let step = run.step() as f64;
    if *last_step != run.step() && !(span.first..=span.first + span.steps).contains(&step) {
        span.first = (step - span.steps / 2.0).min(run.length() as f64 - span.steps).max(0.0);
    }
    *last_step = run.step();
}
