//! Following causes back, from sender to sender.

use bevy::prelude::*;
use hexx::Vec2;

use crate::{
    app::{
        canvas::{Marker, Stage},
        command::{Command, Tab},
        document::RunChanged,
        frame::{EachFrame, Part, Settle, Settling},
        notice::Notice,
        offers::Offers,
        playback::{CauseFound, Errand, Go, Player},
        queue::Queue,
        session::{ChosenLook, Looking, Reveal, Selection, Shown},
        ui::Screen,
    },
    figure::{Ink, Overlay, Style, Symbol},
    grid::{Cell, ParticleId},
    history::{Arrival, Timeline},
    observe::{self, EventKind, FieldId, Trigger, view::Mail},
    words::grouped,
};

#[derive(Event, Clone, Debug)]
pub(crate) enum Question {
    /// Which activation gave a field its value?
    Field(ParticleId, FieldId),
    /// Which sent a message that this particle has or had, with this text?
    Message(ParticleId, Mail, String),
    /// Which changed a memory or a cell that this particle saw? It was that one, at that step.
    Change(ParticleId, ParticleId, u64),
    /// When did this idle particle last act?
    Activity(ParticleId),
}

/// One particle at one moment, and what it did there.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub(crate) cell: Cell,
    pub(crate) step: u64,
    pub(crate) deed: String,
}

#[derive(Resource, Default)]
pub(crate) struct Why {
    /// From where the user first asked, back to the earliest cause found.
    pub(crate) chain: Vec<Link>,
    /// The cause that the timeline is looking for. Its step is not known yet.
    pending: Option<Link>,
}

impl Why {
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
        .add_systems(Settle, offer.in_set(Settling::Offer))
        .add_systems(EachFrame, show.in_set(Part::Marks));
}

fn ask(question: On<Question>, mut player: Player, mut why: ResMut<Why>, queue: Res<Queue>) {
    let (Some(run), question) = (player.document.run(), question.clone()) else { return };
    let (view, step) = (run.view(), run.step());
    let (Question::Field(particle, _)
    | Question::Message(particle, ..)
    | Question::Change(particle, ..)
    | Question::Activity(particle)) = question;
    let cell = view.network().shape.cell(particle);
    let cause = match &question {
        Question::Field(_, field) => {
            let (name, value) = (run.setup().algorithm.field_name(*field), view.field(particle, *field));
            let value = value.map_or("nothing".into(), |value| value.replace('\n', ", "));
            Link { cell, step, deed: format!("set “{name}” to {value}") }
        }
        Question::Change(_, by, step) => {
            Link { cell: view.network().shape.cell(*by), step: *step, deed: "changed what it saw".into() }
        }
        Question::Activity(_) => Link { cell, step, deed: "last acted".into() },
        Question::Message(_, mail, text) => {
            Link { cell: view.network().shape.cell(mail.from), step: mail.sent, deed: format!("sent “{text}”") }
        }
    };
    // Asking from a link of the chain goes on from there; asking elsewhere starts another.
    let chain = &mut why.chain;
    match chain.iter().rposition(|link| (link.cell, link.step) == (cell, step)) {
        Some(place) => chain.truncate(place + 1),
        None => *chain = vec![Link { cell, step, deed: "where you asked".into() }],
    }
    let trigger = match question {
        Question::Field(_, field) => Some(Trigger::Field(particle, field)),
        Question::Activity(_) => Some(Trigger::Activated(particle)),
        // A message knows when it was sent, so there is nothing to search for.
        Question::Message(..) | Question::Change(..) => None,
    };
    if let Some(trigger) = trigger {
        player.go(|run| run.search_behind(vec![trigger], 0..=step, step));
        player.playback.errand = Errand::Cause;
        why.pending = Some(cause);
    } else {
        queue.follow(Go::Visit(cause.step, Some(cause.cell)));
        why.chain.push(cause);
    }
    queue.follow(Command::Tab(Tab::Particle));
}

fn answer(found: On<CauseFound>, shown: Shown, mut why: ResMut<Why>, mut notice: ResMut<Notice>, queue: Res<Queue>) {
    let (Some(link), Some(run)) = (why.pending.take(), shown.run()) else { return };
    if found.0 == Arrival::Reached {
        why.chain.clear();
        notice.tell("It has had this value since the start.");
    } else {
        // It may have been a neighbour that wrote to it, or moved it.
        let (shape, mut activations) = (&run.view().network().shape, run.view().activations());
        let asked = shape.at(link.cell).filter(|&asked| run.view().activation(asked).is_none());
        let other = asked.and_then(|asked| activations.find(|activation| activation.touched.contains(&asked)));
        let cell = other.map_or(link.cell, |other| shape.cell(other.particle));
        if cell != link.cell {
            queue.follow(Reveal(cell));
        }
        why.chain.push(Link { step: run.step(), cell, ..link });
    }
}

/// About the last message that a particle has just taken, or else the first that waits, or else
/// its last activation. Where particles read each other's memory, a change takes the place of a message.
fn obvious_question(run: &Timeline, particle: ParticleId) -> Option<Question> {
    let view = run.view();
    let reads_memory = run.setup().algorithm.powers.memory;
    match view.activation(particle) {
        None if view.wait(particle).is_none() || (reads_memory && view.inbox(particle).is_empty()) => {
            return Some(Question::Activity(particle));
        }
        Some(activation) if activation.consumed.is_empty() && reads_memory => {
            return activation.seen.last().map(|news| Question::Change(particle, news.by, news.step));
        }
        _ => {}
    }
    let taken =
        view.activation(particle).and_then(|taken| taken.consumed.into_iter().max_by_key(|(mail, _)| mail.sent));
    let (mail, text) = taken.or_else(|| Some((*view.inbox(particle).first()?, view.message_text(particle, 0))))?;
    Some(Question::Message(particle, mail, text))
}

/// The last comparison that was won in a particle's component, or in any.
fn decider(run: &Timeline, focus: Option<ParticleId>) -> Option<&observe::Event> {
    let component = |particle| run.view().component(particle);
    let decides = |event: &&observe::Event| {
        event.kind == EventKind::Win && focus.is_none_or(|focus| event.particle.and_then(component) == component(focus))
    };
    run.log().until(run.step()).iter().rfind(decides)
}

fn obey(
    command: On<Command>,
    shown: Shown,
    selection: Res<Selection>,
    mut chosen: ResMut<ChosenLook>,
    queue: Res<Queue>,
) {
    let (Some(run), focus) = (shown.run(), selection.particle(&shown.document)) else { return };
    if *command == Command::Why
        && let Some(question) = focus.and_then(|focus| obvious_question(run, focus))
    {
        queue.follow(question);
    } else if *command == Command::Decider
        && let Some(event) = decider(run, focus)
    {
        queue.follow(Go::Visit(event.step, event.particle.map(|particle| shown.document.shape().cell(particle))));
        chosen.look.overlays.add(Overlay::Comparison);
    }
}

fn offer(shown: Shown, selection: Res<Selection>, mut offers: ResMut<Offers>) {
    let (run, focus) = (shown.run(), selection.particle(&shown.document));
    offers.allow([Command::Why], run.zip(focus).and_then(|(run, focus)| obvious_question(run, focus)).is_some());
    offers.allow([Command::Decider], run.and_then(|run| decider(run, focus)).is_some());
}

fn show(screen: Res<Screen>, stage: Res<Stage>, shown: Shown, looking: Looking, why: Res<Why>) {
    if let Some(ui) = screen.canvas.as_ref().filter(|_| !shown.is_drawing()) {
        let mut marker = Marker::new(&stage.main, looking.look().weight);
        let now = |link: &Link| Link { cell: shown.subject().whereabouts(link.cell).head, ..link.clone() };
        causes(&mut marker, &why.chain.iter().map(now).collect::<Vec<_>>());
        marker.paint(ui);
    }
}

/// An arrow from each cause to its effect, beside the edge, with the cause's step.
fn causes(marker: &mut Marker, chain: &[Link]) {
    marker.outline(Ink::Accent, chain.iter().map(|link| link.cell), Marker::RING);
    for pair in chain.windows(2).filter(|pair| pair[0].cell != pair[1].cell) {
        let (effect, cause) = (marker.at(pair[0].cell), marker.at(pair[1].cell));
        let way = (effect - cause).normalize_or_zero();
        let [from, to] = [cause + 0.25 * way, effect - 0.35 * way].map(|end| end + 0.15 * way.perp());
        marker.picture.segment(Style::stroke("cause", Ink::Accent, 0.045), from, to);
        marker.picture.symbol(Style::fill("cause", Ink::Accent), Symbol::Arrowhead, to, 0.09 * way);
    }
    // The earliest step at each particle lies on top.
    for link in chain.iter().skip(1) {
        marker.tag(Ink::Accent, marker.at(link.cell) + (0.3 + 10.0 * marker.point) * Vec2::Y, grouped(link.step));
    }
}
