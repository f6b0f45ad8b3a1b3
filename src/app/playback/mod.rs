//! Time: playing, stepping and seeking.

mod caption;
mod drive;
mod handiwork;
mod livelock;
mod play;
mod requests;
mod state;
mod timeline;
mod transport;

use std::time::Duration;

use bevy::{ecs::system::SystemParam, prelude::*};
pub(super) use caption::{CaptionSpace, CaptionSubject};
pub(super) use play::Passage;
use play::{LEAD_IN, Pace, Play};
pub(super) use requests::can_go;
pub(super) use state::{PausedBy, PlayState};
pub(super) use timeline::{Axis, event_sign};

use super::{
    command::{Heading, Mode, Stride},
    document::{Document, RunChanged},
    frame::{Settle, Settling},
    platform::Settings,
    session::{ModeChanged, Told},
};
use crate::{
    grid::Cell,
    history::{Arrival, Telling, Timeline},
    lesson::Reached,
    observe::Trigger,
    protocol::Line,
    words::count,
};

/// Steps a second; the last is flat out.
pub(super) const SPEEDS: [Option<u32>; 13] = [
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

/// The seconds that a step takes to show.
const EASING: f32 = 0.5;
/// In steps a second. Beyond it, the eye could not follow anyway.
const FASTEST_EASED: f64 = 10.0;
/// The same for particles that move, each of which does so in only a few of the steps.
const FASTEST_SLID: f64 = 300.0;

#[derive(Event, Clone)]
pub(super) struct CauseFound(pub(super) Arrival);

#[derive(Event, Clone)]
pub(super) struct MessageFound(pub(super) Arrival);

#[derive(Event, Clone)]
pub(super) struct StopReached(pub(super) Reached);

/// A run of steps, which need not begin or end at a whole one.
#[derive(Clone, Copy)]
pub(super) struct Span {
    first: f64,
    steps: f64,
}

/// How far the work on the timeline's goal has come.
#[derive(Default)]
enum Work {
    #[default]
    NotBegun,
    /// Zero once it has arrived.
    BusyFor(Duration),
}

#[derive(Resource, Default)]
pub(super) struct Playback {
    pub(super) state: PlayState,
    work: Work,
    stride: Stride,
    /// What the timeline shows, if not all.
    zoomed: Option<Span>,
}

impl Playback {
    /// Which way it is playing.
    pub(super) fn heading(&self) -> Option<Heading> {
        if let PlayState::Playing(play) = &self.state {
            Some(play.heading)
        } else {
            None
        }
    }

    /// What the story is telling of, until the user moves away from it.
    pub(super) fn telling(&self) -> Option<&Telling> {
        if let Pace::Story(told) = self.state.pace() {
            Some(told)
        } else {
            None
        }
    }

    /// Whether the goal is far enough off to deserve a progress bar.
    pub(super) fn is_slow(&self) -> bool {
        matches!(self.work, Work::BusyFor(time) if time > Duration::from_millis(300))
    }

    /// Whether steps pass too fast to read about.
    pub(super) fn is_fast(&self, settings: &Settings) -> bool {
        let is_fast = || self.rate(settings).is_none_or(|rate| rate > 5.0);
        self.heading().is_some() && self.telling().map_or_else(is_fast, Telling::is_fast)
    }

    /// How many seconds the canvas should take to show a change of step, if any.
    pub(super) fn easing(&self, settings: &Settings, particles_move: bool) -> Option<f32> {
        let two_steps = |fastest| {
            self.rate(settings)
                .filter(|&rate| rate <= fastest)
                .map(|rate| 2.0 / rate as f32)
        };
        match self.state {
            PlayState::Playing(_) if particles_move => {
                two_steps(FASTEST_SLID).map(|time| time.clamp(0.2, EASING))
            }
            PlayState::Playing(_) => two_steps(FASTEST_EASED).map(|time| EASING.min(time)),
            PlayState::Paused(_, PausedBy::Step) => Some(EASING),
            _ => None,
        }
    }

    /// In steps a second; `None` is flat out.
    fn rate(&self, settings: &Settings) -> Option<f64> {
        match self.state.pace() {
            Pace::Chosen => SPEEDS[speed_notch(settings)].map(f64::from),
            Pace::Story(told) => Some(told.steps_a_second).filter(|_| !told.is_waiting),
            Pace::Passage(passage) => Some(passage.steps_a_second),
        }
    }

    fn span(&self, run: &Timeline) -> Span {
        self.zoomed.unwrap_or(Span {
            first: 0.0,
            steps: run.length().max(1) as f64,
        })
    }
}

fn speed_notch(settings: &Settings) -> usize {
    let wanted = settings.steps_a_second.unwrap_or(u32::MAX);
    SPEEDS
        .iter()
        .position(|speed| speed.is_none_or(|speed| speed >= wanted))
        .unwrap_or(0)
}

fn speed_name(speed: Option<u32>) -> String {
    speed.map_or("flat out".into(), |speed| {
        format!("{}/s", count(speed, "step"))
    })
}

#[derive(Event, Clone)]
pub(super) enum Go {
    Pause,
    Seek(u64),
    /// A step, and the particle to look at there.
    Visit(u64, Option<Cell>),
    ToLine(Line, Heading),
    /// From a step.
    Passage(u64, Passage),
    Speed(Option<u32>),
    AsStory,
    Stride(Stride),
    /// Zooms the timeline in about a step, or else about the one on show.
    Zoom(f64, Option<f64>),
}

/// The document's timeline, and what moves it.
#[derive(SystemParam)]
pub(super) struct Player<'w> {
    pub(super) playback: ResMut<'w, Playback>,
    pub(super) document: ResMut<'w, Document>,
}

impl Player<'_> {
    /// Stops whatever was under way, and gives the timeline a new goal.
    pub(super) fn go(&mut self, aim: impl FnOnce(&mut Timeline)) {
        self.playback.state = PlayState::default();
        self.set_goal(aim);
    }

    fn set_goal(&mut self, aim: impl FnOnce(&mut Timeline)) {
        self.playback.work = Work::NotBegun;
        if let Some(run) = self.document.run_mut() {
            aim(run);
        }
    }

    pub(super) fn pause(&mut self) {
        let step = self.document.run().map(Timeline::step);
        if self
            .playback
            .telling()
            .is_some_and(|told| Some(told.remark.step) > step)
        {
            self.playback.state.reset_pace();
        }
        self.playback.state.pause(PausedBy::Jump);
        self.set_goal(|run| run.head_for(run.step()));
    }

    /// Flat-out play takes its speed and breakpoints with it, so a change restarts it.
    pub(super) fn restart_play(&mut self) {
        if let Some(run) = self.document.run_mut()
            && let PlayState::Playing(_) = &self.playback.state
        {
            run.head_for(run.step());
        }
    }

    fn change_pace(&mut self) {
        self.playback.state.reset_pace();
        self.restart_play();
    }

    pub(super) fn unzoom(&mut self) {
        self.playback.zoomed = None;
    }

    /// Plays, or pauses if it is playing. At the end it plays again from the start.
    fn play(&mut self, heading: Heading, settings: &Settings) {
        if self
            .playback
            .heading()
            .is_some_and(|now| now == heading || heading == Heading::Forward)
        {
            return self.pause();
        }
        if heading == Heading::Forward && self.document.run().is_some_and(Timeline::is_at_end) {
            self.go(|run| run.head_for(0));
        } else {
            self.pause();
        }
        if let (Pace::Passage(_), Heading::Back) = (self.playback.state.pace(), heading) {
            self.playback.state.reset_pace();
        }
        let (pace, due) = (
            self.playback.state.pace().clone(),
            if settings.tells_story() { 0.0 } else { 1.0 },
        );
        self.playback.state = PlayState::Playing(Play::new(heading, pace, due));
    }

    fn step(&mut self, heading: Heading) {
        let was_playing = self.playback.heading().is_some();
        self.go(|run| {
            let from = run
                .destination()
                .filter(|&step| !was_playing && step <= run.length());
            run.head_for(
                from.unwrap_or(run.step())
                    .saturating_add_signed(heading.sign().into()),
            );
        });
    }

    fn search(&mut self, heading: Heading, triggers: Vec<Trigger>) {
        self.go(|run| match heading {
            Heading::Forward => run.search_ahead(triggers, u64::MAX),
            Heading::Back => run.search_behind(triggers, 0..=run.step().saturating_sub(1), 0),
        });
    }

    fn zoom(&mut self, factor: f64, about: Option<f64>) {
        let Some(run) = self.document.run() else {
            return;
        };
        let (Span { first, steps }, length) = (self.playback.span(run), run.length() as f64);
        let (about, fewer) = (
            about.unwrap_or(run.step() as f64),
            (steps / factor).max(10.0),
        );
        let first = (about - (about - first) * fewer / steps)
            .min(length - fewer)
            .max(0.0);
        self.playback.zoomed = (fewer < length).then_some(Span {
            first,
            steps: fewer,
        });
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Playback>()
        .add_plugins((
            requests::plugin,
            drive::plugin,
            transport::plugin,
            caption::plugin,
            livelock::plugin,
        ))
        .add_observer(forget_old_run)
        .add_observer(pause_to_draw)
        .add_systems(Settle, share_remark.in_set(Settling::Availability));
}

fn forget_old_run(_: On<RunChanged>, mut player: Player) {
    player.go(|_| {});
    player.unzoom();
}

fn pause_to_draw(changed: On<ModeChanged>, mut player: Player) {
    if changed.0 == Mode::Draw {
        player.go(|run| run.head_for(run.step()));
    }
}

fn share_remark(playback: Res<Playback>, mut told: ResMut<Told>) {
    told.0 = playback.telling().map(|telling| telling.remark.clone());
}
