//! Following a message in the window: its strip, its path on the canvas, and the arrow keys.

use bevy::prelude::*;
use egui::RichText;

use crate::{
    app::{
        canvas::{Marker, Stage},
        command::Heading,
        document::{Document, Serial},
        frame::{EachFrame, Part, Settle, Settling},
        notice::Notice,
        playback::{MessageFound, PausedBy, PlayState, Player},
        queue::Queue,
        session::{Looking, Reveal, Shown},
        ui::{
            Screen,
            widgets::{drop_down, sign_button, strip_with_buttons},
        },
    },
    engine::Digest,
    figure::{Ink, Style, Symbol},
    history::{
        Timeline,
        trail::{Hop, Trail},
    },
    words::{grouped, underline_labels},
};

#[derive(Event, Clone)]
pub(crate) enum Follow {
    Begin(Hop),
    Step(Heading),
    /// To one of the trail's others.
    Turn(usize),
    Stop,
}

#[derive(Resource, Default)]
pub(crate) struct Following {
    pub(crate) trail: Option<Trail>,
    /// The timeline and the script that it belongs to.
    history: Option<(Serial, Digest)>,
}

fn history(document: &Document) -> Option<(Serial, Digest)> {
    Some((
        document.timeline_serial(),
        Digest::of(document.run()?.script()),
    ))
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Following>()
        .add_observer(follow)
        .add_observer(arrive)
        .add_systems(Settle, drop_stale.in_set(Settling::CatchUp))
        .add_systems(
            EachFrame,
            (show.in_set(Part::Guidance), mark.in_set(Part::Marks)),
        );
}

fn drop_stale(document: Res<Document>, mut following: ResMut<Following>) {
    if following.trail.is_some() && following.history != history(&document) {
        following.trail = None;
    }
}

fn follow(request: On<Follow>, mut following: ResMut<Following>, mut player: Player) {
    match (request.clone(), &mut following.trail) {
        (Follow::Begin(hop), _) => {
            *following = Following {
                trail: Some(Trail::new(hop)),
                history: history(&player.document),
            };
            return;
        }
        (Follow::Step(Heading::Forward), Some(trail)) => player.go(|run| trail.forward(run)),
        (Follow::Step(Heading::Back), Some(trail)) => player.go(|run| trail.back(run)),
        (Follow::Turn(other), Some(trail)) => player.go(|run| trail.turn_to(other, run)),
        (Follow::Stop, _) | (_, None) => return following.trail = None,
    }
    player.playback.state = PlayState::FindingMessage;
}

fn arrive(
    found: On<MessageFound>,
    mut following: ResMut<Following>,
    mut player: Player,
    mut notice: ResMut<Notice>,
    queue: Res<Queue>,
) {
    let Some(trail) = &mut following.trail else {
        return;
    };
    let mut goes_on = Ok(false);
    player.go(|run| goes_on = trail.arrive(run, &found.0));
    match goes_on {
        Ok(true) => player.playback.state = PlayState::FindingMessage,
        Ok(false) => {
            player.playback.state.pause(PausedBy::Step);
            queue.follow(Reveal(player.document.shape().cell(trail.hop().from)));
        }
        Err(end) => notice.tell(format!("The trail ends here. {end}")),
    }
}

fn in_words(hop: &Hop, run: &Timeline) -> String {
    let [from, to] = [hop.from, hop.to].map(|particle| run.view().place(particle).head);
    format!("“{}” from {from} to {to}", underline_labels(&hop.text))
}

fn show(mut screen: ResMut<Screen>, shown: Shown, following: Res<Following>, queue: Res<Queue>) {
    let size = if screen.is_presenting { 18.0 } else { 15.0 };
    let (Some(ui), Some(run), Some(trail)) = (screen.strips(), shown.run(), &following.trail)
    else {
        return;
    };
    let words = format!(
        "Following {}, sent at step {}.",
        in_words(trail.hop(), run),
        grouped(trail.hop().sent)
    );
    strip_with_buttons(
        ui,
        "following",
        Ink::Panel,
        RichText::new(words).size(size),
        |ui| {
            if sign_button(ui, "×", "Stop following", true).clicked() {
                queue.ask(Follow::Stop);
            }
            for (heading, words, key) in [
                (Heading::Forward, "What it causes ▶", "→"),
                (Heading::Back, "◀ Its cause", "←"),
            ] {
                if ui
                    .button(words)
                    .on_hover_text(format!("Or press {key}"))
                    .clicked()
                {
                    queue.ask(Follow::Step(heading));
                }
            }
            if !trail.others.is_empty() {
                drop_down(ui, format!("{} more", trail.others.len()), |ui| {
                    for (place, other) in trail.others.iter().enumerate() {
                        if ui.button(in_words(other, run)).clicked() {
                            queue.ask(Follow::Turn(place));
                        }
                    }
                });
            }
        },
    );
}

/// Each hop is an arrow on the side of its edge where messages wait. Those to come are dimmed.
fn mark(
    screen: Res<Screen>,
    stage: Res<Stage>,
    shown: Shown,
    looking: Looking,
    following: Res<Following>,
) {
    let (Some(ui), Some(run), Some(trail)) = (&screen.canvas, shown.run(), &following.trail) else {
        return;
    };
    let (look, view) = (looking.look(), run.view());
    let mut marker = Marker::new(&stage.main, look.weight);
    for hop in trail.hops() {
        let [from, to] = [hop.from, hop.to].map(|particle| marker.at(view.place(particle).head));
        let (way, is_ahead) = ((to - from).normalize_or_zero(), hop.sent > run.step());
        let [from, to] = [from + 0.24 * way, to - 0.3 * way].map(|end| end - 0.07 * way.perp());
        marker.picture.segment(
            Style::stroke("trail", Ink::Accent, 0.045 * look.weight).dimmed(is_ahead),
            from,
            to,
        );
        marker.picture.symbol(
            Style::fill("trail", Ink::Accent).dimmed(is_ahead),
            Symbol::Arrowhead,
            to,
            0.08 * way,
        );
    }
    if let Some(place) = trail.hop().place_in_inbox(view) {
        let frame = stage.main.frame();
        let mut drawn = shown.subject().messages_drawn(frame, &look).into_iter();
        if let Some((.., at)) = drawn.find(|one| (one.0, one.1) == (trail.hop().to, place)) {
            let at = marker.at(frame.origin) + at;
            marker.picture.disc(
                Style::stroke("followed", Ink::Accent, 0.045),
                at,
                0.165 * look.weight,
            );
        }
    }
    marker.paint(ui);
}
