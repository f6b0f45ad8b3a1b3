//! The systems that drive the protocol, a slice of work in each frame.
//!
//! Workers compute the future ahead of them, but only these move the moment on show.

use std::time::Duration;

use bevy::{ecs::system::SystemParam, prelude::*};
use web_time::Instant;

use super::{CauseFound, MessageFound, PausedBy, PlayState, Playback, Player, StopReached, Work};
use crate::{
    app::{
        command::Heading,
        document::{Beside, Document},
        frame::{EachFrame, Elapsed, NextFrame, Phase, Settle, Settling},
        notice::News,
        platform::{Settings, Threads, Waker, Worker},
        queue::Queue,
        session::{Reveal, Selection, Shown},
    },
    grid::ParticleId,
    history::{Arrival, Lookahead, Target, Timeline},
    observe::{
        Trigger,
        view::{Activation, View},
    },
    words::grouped,
};

/// Activations between two looks at the clock: about a millisecond.
const EFFORT: u64 = 1 << 13;
/// The least and the most of a frame that the engine takes.
const SLICE: [Duration; 2] = [Duration::from_millis(10), Duration::from_millis(25)];

pub(super) fn plugin(app: &mut App) {
    let systems = (
        take_from_workers,
        keep_playing,
        drive,
        assign_workers,
        ask_for_frames,
        keep_step_in_sight,
    );
    app.init_resource::<Workers>()
        .add_systems(EachFrame, systems.chain().in_set(Phase::Drive))
        .add_systems(Settle, begin_new_goal.in_set(Settling::CatchUp));
}

#[derive(SystemParam)]
struct Driver<'w> {
    player: Player<'w>,
    beside: ResMut<'w, Beside>,
    settings: Res<'w, Settings>,
    selection: Res<'w, Selection>,
    queue: Res<'w, Queue>,
}

impl Driver<'_> {
    /// Works a little towards a lesson's stop, and says whether it is on its way to one.
    fn approach_stop(&mut self) -> bool {
        let Player { playback, document } = &mut self.player;
        let (PlayState::FindingStop(approach), Some(run)) =
            (&mut playback.state, document.run_mut())
        else {
            return false;
        };
        if let Some(result) = approach.work(run, self.beside.run_mut(), EFFORT) {
            playback.state = PlayState::default();
            self.queue.follow(StopReached(result));
        }
        true
    }

    /// Works a little on the timeline's goal, and says whether there was one.
    fn pursue_goal(&mut self) -> bool {
        let Player { playback, document } = &mut self.player;
        let is_approaching = matches!(playback.state, PlayState::FindingStop(_));
        let Some(run) = document
            .run_mut()
            .filter(|run| run.is_busy() && !is_approaching)
        else {
            return false;
        };
        let Some(arrival) = run.work(EFFORT) else {
            return true;
        };
        if let Arrival::Hit(trigger) = &arrival {
            let cells: Vec<_> = culprits(run.view(), trigger)
                .into_iter()
                .map(|one| run.view().network().shape.cell(one))
                .collect();
            let selected = cells
                .iter()
                .find(|&&cell| Some(cell) == self.selection.focus());
            if let Some(&cell) = selected.or(cells.first()) {
                self.queue.follow(Reveal(cell));
            }
        }
        match (&playback.state, &arrival) {
            (PlayState::FindingCause, _) => self.queue.follow(CauseFound(arrival.clone())),
            (PlayState::FindingMessage, _) => self.queue.follow(MessageFound(arrival.clone())),
            (PlayState::FindingLine(..), Arrival::Hit(_)) => {}
            (&PlayState::FindingLine(line, heading, from), _) => {
                run.head_for(from);
                let (way, other) = if heading == Heading::Back {
                    ("earlier", "A plain click looks ahead")
                } else {
                    ("later", "Shift and a click looks back")
                };
                self.queue
                    .follow(News::plain(format!("No {way} step runs {line}. {other}.")));
            }
            (PlayState::FindingBreakpoint | PlayState::Playing(_), Arrival::Hit(trigger)) => {
                let text = format!(
                    "Breakpoint at step {}: {}.",
                    grouped(run.step()),
                    trigger.describe(run.execution())
                );
                self.queue.follow(
                    match trigger.condition().map(|one| one.holders(run.view())) {
                        Some(Err(why)) => {
                            News::warning(format!("{text} It cannot be judged: {why}."))
                        }
                        _ => News::plain(text),
                    },
                );
            }
            (PlayState::FindingBreakpoint, _) => self
                .queue
                .follow(News::plain("No breakpoint was met on the way here.")),
            _ if run.is_at_end() && run.setup().algorithm.is_endless() => {
                self.queue.follow(News::plain(
                    "This protocol never ends. The timeline follows it this far.",
                ));
            }
            _ if run.is_at_end() && !run.execution().is_over() => {
                self.queue.follow(News::warning(
                    "The run has reached its step limit without falling silent.",
                ));
            }
            _ => {}
        }
        let has_run_out = if playback.heading() == Some(Heading::Back) {
            run.step() == 0
        } else {
            run.is_at_end()
        };
        // A story may have more to say at its first and last steps.
        playback
            .state
            .arrive(arrival, has_run_out && !self.settings.tells_story());
        true
    }

    /// Keeps the run beside in step, and says whether it is still behind.
    fn follow_beside(&mut self) -> bool {
        if matches!(self.player.playback.state, PlayState::FindingStop(_)) {
            return false;
        } else if self.beside.role.is_frozen() {
            return self
                .beside
                .run_mut()
                .is_some_and(|left| left.is_busy() && left.work(EFFORT).is_none());
        }
        let Some(run) = self.player.document.run() else {
            return false;
        };
        let Some(beside) = self.beside.run_mut() else {
            return false;
        };
        // Once this run is over, a longer one beside it may finish too.
        let is_held = matches!(
            self.player.playback.state,
            PlayState::Paused(_, PausedBy::User)
        );
        let last = if is_held {
            beside.step()
        } else {
            beside.end().unwrap_or(u64::MAX)
        };
        let step = if run.is_at_end() {
            last.max(run.step())
        } else {
            run.step()
        };
        if beside.destination() != Some(step.min(beside.end().unwrap_or(u64::MAX))) {
            beside.head_for(step);
        }
        beside.is_busy() && beside.work(EFFORT).is_none()
    }
}

/// The particles to look at, when the last step has set off a trigger that names none.
fn culprits(view: &dyn View, trigger: &Trigger) -> Vec<ParticleId> {
    match trigger {
        Trigger::Line(line) => {
            let runners = view.lines_run().into_iter();
            runners
                .filter(|(_, lines)| lines.contains(line))
                .map(|(one, _)| one)
                .collect()
        }
        Trigger::Condition(condition) => {
            let changed = |one: Activation| {
                let receivers = one.sent.into_iter().map(|(to, ..)| to);
                [one.particle]
                    .into_iter()
                    .chain(one.touched)
                    .chain(receivers)
            };
            view.activations()
                .flat_map(changed)
                .filter(|&one| condition.is_met(view, one))
                .collect()
        }
        _ => Vec::new(),
    }
}

/// Gives a new goal a moment at once, so that the next request of a burst starts from its result.
fn begin_new_goal(mut driver: Driver) {
    if let Work::NotBegun = driver.player.playback.work {
        driver.player.playback.work = Work::BusyFor(Duration::ZERO);
        for _ in 0..16 {
            driver.pursue_goal();
        }
    }
}

fn keep_playing(mut player: Player, settings: Res<Settings>, elapsed: Res<Elapsed>) {
    if let PlayState::Playing(play) = &mut player.playback.state
        && !play.advance(&mut player.document, &settings, elapsed.0.as_secs_f64())
    {
        let by = play.ends_as;
        player.playback.state.pause(by);
    }
}

/// For the run on show, and for the one beside it.
#[derive(Resource, Default)]
struct Workers([Option<(Target, Worker)>; 2]);

fn take_from_workers(
    mut workers: ResMut<Workers>,
    mut document: ResMut<Document>,
    mut beside: ResMut<Beside>,
    (playback, elapsed): (Res<Playback>, Res<Elapsed>),
) {
    let is_awaited = playback.heading().is_none() && playback.is_slow();
    let slice = if is_awaited {
        elapsed.share_of_awaited_work()
    } else {
        SLICE[0]
    };
    for (run, slot) in [document.run_mut(), beside.run_mut()]
        .into_iter()
        .zip(&mut workers.0)
    {
        if let Some(run) = run
            && let Some((_, worker)) = &mut *slot
            && let Some(lookahead) = worker.take(slice)
        {
            if lookahead.is_done() {
                *slot = None;
            }
            run.adopt(lookahead);
        }
    }
}

fn drive(mut driver: Driver, elapsed: Res<Elapsed>, mut worked: Local<Duration>) {
    // As long as the rest of the frame took, so that a slow renderer does not starve the engine.
    let mut slice = elapsed.0.saturating_sub(*worked).clamp(SLICE[0], SLICE[1]);
    if driver.player.playback.is_slow()
        && driver
            .player
            .document
            .run()
            .is_some_and(|run| run.awaited_step().is_some())
    {
        // The worker is on it, and a moment is enough to show how far it has come.
        slice = Duration::ZERO;
    }
    let began = Instant::now();
    while (driver.approach_stop() || driver.follow_beside() || driver.pursue_goal())
        && began.elapsed() < slice
    {}
    driver.pursue_goal();
    driver.follow_beside();
    *worked = began.elapsed();
    let Player { playback, document } = &mut driver.player;
    let is_busy = document.run().is_some_and(Timeline::is_busy);
    if let Work::BusyFor(time) = &mut playback.work {
        *time = if is_busy {
            *time + elapsed.0.min(Duration::from_millis(200))
        } else {
            Duration::ZERO
        };
    }
}

fn assign_workers(
    mut workers: ResMut<Workers>,
    shown: Shown,
    beside: Res<Beside>,
    playback: Res<Playback>,
    threads: Res<Threads>,
    waker: Res<Waker>,
) {
    // A story is paced by the whole run.
    let needs_the_end =
        playback.heading() == Some(Heading::Forward) && playback.telling().is_some();
    for (run, slot) in runs(&shown, &beside).into_iter().zip(&mut workers.0) {
        let Some((run, target)) =
            run.and_then(|run| Some((run, run.lookahead_target(needs_the_end)?)))
        else {
            *slot = None;
            continue;
        };
        if slot.as_ref().is_none_or(|(old, _)| *old != target) {
            *slot = Some((
                target.clone(),
                Worker::start(Lookahead::new(run, target), *threads, waker.clone()),
            ));
        }
    }
}

fn runs<'a>(shown: &'a Shown, beside: &'a Beside) -> [Option<&'a Timeline>; 2] {
    [shown.run(), beside.run().filter(|_| shown.run().is_some())]
}

/// While a worker is all that there is to wait for, frames are few, so that it has the processor.
fn ask_for_frames(
    workers: Res<Workers>,
    shown: Shown,
    beside: Res<Beside>,
    playback: Res<Playback>,
    mut next_frame: ResMut<NextFrame>,
) {
    for (run, slot) in runs(&shown, &beside).into_iter().zip(&workers.0) {
        let Some(run) = run else { continue };
        let is_waiting = playback.heading().is_none() && run.awaited_step().is_some();
        let is_moving = playback.heading().is_some()
            || run.is_busy()
            || matches!(playback.state, PlayState::FindingStop(_));
        next_frame.at_latest(match slot {
            Some((_, worker)) if !worker.needs_frames() && (is_waiting || !is_moving) => {
                NextFrame::Soon
            }
            None if !is_moving => NextFrame::Never,
            _ => NextFrame::Now,
        });
    }
}

/// Shifts a zoomed timeline when the step moves off it.
fn keep_step_in_sight(mut player: Player, mut last_step: Local<u64>) {
    let Some(run) = player.document.run() else {
        return;
    };
    let Some(span) = &mut player.playback.zoomed else {
        return;
    };
    let step = run.step() as f64;
    if *last_step != run.step() && !(span.first..=span.first + span.steps).contains(&step) {
        span.first = (step - span.steps / 2.0)
            .min(run.length() as f64 - span.steps)
            .max(0.0);
    }
    *last_step = run.step();
}
