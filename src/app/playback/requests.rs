//! What the commands of time ask of the player, and when each applies.

use bevy::prelude::*;

use super::{
    Go, LEAD_IN, Pace, PausedBy, Play, PlayState, Playback, Player, SPEEDS, speed_name, speed_notch,
};
use crate::{
    app::{
        availability::Availability,
        command::{Command, Heading, Stride, after},
        debugging::{Follow, Following},
        frame::{Settle, Settling},
        notice::{News, Notice},
        platform::Settings,
        queue::Queue,
        session::{Presenting, Reveal, Selection, Shown},
    },
    history::Timeline,
    observe::Trigger,
};

pub(super) fn plugin(app: &mut App) {
    app.add_observer(obey)
        .add_observer(play)
        .add_observer(go)
        .add_systems(Settle, update_availability.in_set(Settling::Availability));
}

fn play(
    command: On<Command>,
    mut player: Player,
    presenting: Res<Presenting>,
    settings: Res<Settings>,
    mut notice: ResMut<Notice>,
) {
    match *command {
        // A clicker's one button was as likely meant to pause, a moment too late.
        Command::Play if presenting.0 && player.document.run().is_some_and(Timeline::is_at_end) => {
            notice.tell("The run has ended. Page Up goes back, and Home goes to the start.");
        }
        Command::Play => player.play(Heading::Forward, &settings),
        Command::PlayBackwards => player.play(Heading::Back, &settings),
        _ => {}
    }
}

fn obey(
    command: On<Command>,
    mut player: Player,
    (selection, following): (Res<Selection>, Res<Following>),
    settings: Res<Settings>,
    queue: Res<Queue>,
) {
    match *command {
        Command::Step(heading, None) if following.trail.is_some() => {
            queue.follow(Follow::Step(heading))
        }
        Command::Step(heading, stride) => {
            match (
                stride.unwrap_or(player.playback.stride),
                selection.particle(&player.document),
            ) {
                (Stride::Unit, _) => player.search(heading, vec![Trigger::Unit]),
                (Stride::Event, _) => player.search(heading, vec![Trigger::Event(None)]),
                (Stride::Round, _) => player.search(heading, vec![Trigger::Stage]),
                (Stride::Activity, Some(particle)) => {
                    player.search(heading, vec![Trigger::Activated(particle)])
                }
                (Stride::Step | Stride::Activity, _) => player.step(heading),
            }
            player.playback.state.pause(PausedBy::Step);
        }
        Command::NextStride => player.playback.stride = after(&Stride::ALL, player.playback.stride),
        Command::Start => player.go(|run| run.head_for(0)),
        Command::End => player.go(|run| run.head_for(u64::MAX)),
        Command::Speed(heading) => {
            let notch = speed_notch(&settings).saturating_add_signed(heading.sign() as isize);
            let speed = SPEEDS[notch.min(SPEEDS.len() - 1)];
            if settings.tells_story() {
                let text = format!(
                    "Play now goes at a fixed speed, {}. U brings the story back.",
                    speed_name(speed)
                );
                queue.follow(News::plain(text));
            }
            queue.follow(Go::Speed(speed));
        }
        Command::Story if settings.tells_story() => {
            queue.follow(Go::Speed(settings.steps_a_second))
        }
        Command::Story => queue.follow(Go::AsStory),
        Command::ZoomTimeline(heading) => player.zoom(2_f64.powi(heading.sign()), None),
        Command::ToBreakpoint(heading) => {
            let triggers = player.document.breakpoints().to_vec();
            player.search(heading, triggers);
            player.playback.state = PlayState::FindingBreakpoint;
        }
        _ => {}
    }
}

fn go(request: On<Go>, mut player: Player, mut settings: ResMut<Settings>, queue: Res<Queue>) {
    match *request {
        Go::Pause => {
            player.pause();
            player.playback.state.pause(PausedBy::User);
        }
        Go::Seek(step) | Go::Visit(step, None) => player.go(|run| run.head_for(step)),
        Go::Visit(step, Some(cell)) => {
            player.go(|run| run.head_for(step));
            queue.follow(Reveal(cell));
        }
        Go::ToLine(line, heading) => {
            let Some(from) = player.document.run().map(Timeline::step) else {
                return;
            };
            player.search(heading, vec![Trigger::Line(line)]);
            player.playback.state = PlayState::FindingLine(line, heading, from);
        }
        Go::Passage(from, passage) => {
            player.go(|run| run.head_for(from));
            let due = 1.0 - LEAD_IN * passage.steps_a_second;
            player.playback.state =
                PlayState::Playing(Play::new(Heading::Forward, Pace::Passage(passage), due));
        }
        Go::Speed(speed) => {
            settings.fix_speed(speed);
            player.change_pace();
        }
        Go::AsStory => {
            settings.tell_story();
            player.change_pace();
        }
        Go::Stride(stride) => player.playback.stride = stride,
        Go::Zoom(factor, about) => player.zoom(factor, about),
    }
}

pub(crate) fn can_go(run: Option<&Timeline>, heading: Heading) -> bool {
    run.is_some_and(|run| match (heading, run.destination()) {
        (Heading::Back, step) => step != Some(0),
        (Heading::Forward, step) => step.is_none() || step != run.end(),
    })
}

fn update_availability(
    shown: Shown,
    playback: Res<Playback>,
    selection: Res<Selection>,
    settings: Res<Settings>,
    mut availability: ResMut<Availability>,
) {
    availability.switch(Command::Story, settings.tells_story());
    let (run, has_focus) = (shown.run(), selection.particle(&shown.document).is_some());
    availability.allow(
        [
            Command::Play,
            Command::Story,
            Command::GoTo,
            Command::NextStride,
        ],
        run.is_some(),
    );
    availability.allow(
        [Command::PlayBackwards, Command::Start],
        can_go(run, Heading::Back),
    );
    availability.allow([Command::End], can_go(run, Heading::Forward));
    for heading in Heading::BOTH {
        let can_go = can_go(run, heading);
        availability.allow(
            [Command::Speed(heading), Command::ZoomTimeline(heading)],
            run.is_some(),
        );
        availability.allow(
            [Command::ToBreakpoint(heading)],
            can_go && !shown.document.breakpoints().is_empty(),
        );
        for stride in Stride::ALL.map(Some).into_iter().chain([None]) {
            let needs_focus = stride.unwrap_or(playback.stride) == Stride::Activity;
            availability.allow(
                [Command::Step(heading, stride)],
                can_go && (has_focus || !needs_focus),
            );
        }
    }
}
