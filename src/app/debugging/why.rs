//! Why? in the window: sending the timeline back for each answer, and marking the chain on the
//! canvas.

use bevy::{ecs::event::GlobalTrigger, prelude::*};
use hexx::Vec2;

use super::asking_again::Asking;
use crate::{
    app::{
        availability::Availability,
        canvas::{Marker, Stage},
        command::{Command, Tab},
        document::RunChanged,
        frame::{EachFrame, Part, Phase, Settle, Settling},
        notice::{News, Notice},
        playback::{CaptionSubject, CauseFound, Go, PlayState, Player},
        queue::Queue,
        session::{ChosenLook, Looking, Reveal, Selection, Shown},
        ui::Screen,
    },
    figure::{Ink, Style, Symbol},
    grid::ParticleId,
    history::{
        Timeline,
        why::{Chain, Inquiry, Link, StoredChain},
    },
    observe::{self, Sign},
    protocol::Role,
    words::grouped,
};

pub(super) use crate::history::why::Question;

impl Event for Question {
    type Trigger<'a> = GlobalTrigger;
}

#[derive(Resource, Default)]
pub(crate) struct Why {
    pub(crate) chain: Chain,
    /// The question whose answer the timeline is heading for.
    pending: Option<Inquiry>,
    /// A stored chain that is to take this one's place.
    pub(super) asking: Option<Asking>,
}

impl Why {
    pub(crate) fn stored(&self) -> Option<StoredChain> {
        self.asking
            .as_ref()
            .map(|asking| asking.stored.clone())
            .or_else(|| self.chain.to_stored())
    }

    pub(crate) fn forget(&mut self) {
        *self = Self::default();
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Why>()
        .add_observer(ask)
        .add_observer(answer)
        .add_observer(obey)
        .add_observer(|_: On<RunChanged>, mut why: ResMut<Why>| why.forget())
        .add_systems(Settle, update_availability.in_set(Settling::Availability))
        .add_systems(
            EachFrame,
            (choose_subject.in_set(Phase::Sync), show.in_set(Part::Marks)),
        );
}

fn ask(question: On<Question>, mut player: Player, mut why: ResMut<Why>, queue: Res<Queue>) {
    why.asking = None;
    player.go(|run| why.pending = question.event().clone().ask(run));
    if why.pending.is_some() {
        player.playback.state = PlayState::FindingCause;
    }
    queue.follow(Command::Tab(Tab::Particle));
}

fn answer(
    found: On<CauseFound>,
    shown: Shown,
    mut why: ResMut<Why>,
    mut notice: ResMut<Notice>,
    queue: Res<Queue>,
) {
    let Some(inquiry) = why.pending.take() else {
        return;
    };
    let Some(run) = shown.run() else { return };
    match why.chain.extend(inquiry, run, found.0.clone()) {
        Ok(cause) => queue.follow(Reveal(cause.cell)),
        Err(no_cause) => notice.tell(no_cause.to_string()),
    }
}

/// The last deciding event in a particle's component, or in any. With none, it is the event that
/// made the leader.
fn decider(run: &Timeline, focus: Option<ParticleId>) -> Option<&observe::Event> {
    let component = |particle| run.view().component(particle);
    let decides = |event: &&observe::Event| {
        Some(event.kind) == run.setup().algorithm.description.decider
            && focus.is_none_or(|focus| event.particle.and_then(component) == component(focus))
    };
    let crowns = |event: &&observe::Event| {
        let is_asked_about =
            |one| run.view().role(one) == Role::Leader && focus.is_none_or(|focus| focus == one);
        matches!(event.kind.sign, Sign::Star | Sign::GoldDisc)
            && event.particle.is_some_and(is_asked_about)
    };
    let mut events = run.log().until(run.step()).iter();
    events
        .clone()
        .rfind(decides)
        .or_else(|| events.rfind(crowns))
}

fn obey(
    command: On<Command>,
    shown: Shown,
    selection: Res<Selection>,
    mut chosen: ResMut<ChosenLook>,
    queue: Res<Queue>,
) {
    let Some(run) = shown.run() else { return };
    let focus = selection.particle(&shown.document);
    if *command == Command::Why
        && let Some(question) = focus.and_then(|focus| Question::obvious(run, focus))
    {
        queue.follow(question);
    } else if *command == Command::Decider
        && let Some(event) = decider(run, focus)
    {
        queue.follow(Go::Visit(
            event.step,
            event
                .particle
                .map(|particle| shown.document.shape().cell(particle)),
        ));
        // The caption tells of the weightiest event of that step, which may be another.
        let view = run.view();
        let is_winner = |&leader: &ParticleId| {
            event
                .particle
                .is_some_and(|end| view.component(end) == view.component(leader))
        };
        let winners: Vec<_> = view.leaders().into_iter().filter(is_winner).collect();
        let verdict = match winners[..] {
            [winner] => format!("This made {} the leader. ", view.place(winner).head),
            _ => String::new(),
        };
        queue.follow(News::plain(verdict + &event.text));
        if let Some(card) = run.setup().algorithm.description.pictures().card {
            chosen.look.overlays.add(card.overlay);
        }
    }
}

fn update_availability(
    shown: Shown,
    selection: Res<Selection>,
    mut availability: ResMut<Availability>,
) {
    let (run, focus) = (shown.run(), selection.particle(&shown.document));
    availability.allow(
        [Command::Why],
        run.zip(focus)
            .and_then(|(run, focus)| Question::obvious(run, focus))
            .is_some(),
    );
    availability.allow(
        [Command::Decider],
        run.and_then(|run| decider(run, focus)).is_some(),
    );
}

fn choose_subject(shown: Shown, why: Res<Why>, mut subject: ResMut<CaptionSubject>) {
    subject.0 = shown.run().and_then(|run| why.chain.cause_at(run.step()));
}

fn show(screen: Res<Screen>, stage: Res<Stage>, shown: Shown, looking: Looking, why: Res<Why>) {
    if let Some(ui) = screen.canvas.as_ref().filter(|_| !shown.is_drawing()) {
        let mut marker = Marker::new(&stage.main, looking.look().weight);
        let now = |link: &Link| Link {
            cell: shown.subject().whereabouts(link.cell).head,
            ..link.clone()
        };
        causes(&mut marker, &why.chain.iter().map(now).collect::<Vec<_>>());
        marker.paint(ui);
    }
}

/// An arrow from each cause to its effect, beside the edge, with the cause's step.
fn causes(marker: &mut Marker, chain: &[Link]) {
    marker.outline(
        Ink::Accent,
        chain.iter().map(|link| link.cell),
        Marker::RING,
    );
    for pair in chain.windows(2).filter(|pair| pair[0].cell != pair[1].cell) {
        let (effect, cause) = (marker.at(pair[0].cell), marker.at(pair[1].cell));
        let way = (effect - cause).normalize_or_zero();
        let [from, to] =
            [cause + 0.25 * way, effect - 0.35 * way].map(|end| end + 0.15 * way.perp());
        marker
            .picture
            .segment(Style::stroke("cause", Ink::Accent, 0.045), from, to);
        marker.picture.symbol(
            Style::fill("cause", Ink::Accent),
            Symbol::Arrowhead,
            to,
            0.09 * way,
        );
    }
    // The earliest step at each particle lies on top.
    for link in chain.iter().skip(1) {
        marker.tag(
            Ink::Accent,
            marker.at(link.cell) + (0.3 + 10.0 * marker.point) * Vec2::Y,
            grouped(link.step),
        );
    }
}
