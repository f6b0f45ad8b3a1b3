//! Messages, queued on the edges that they came in by.

use hexx::Vec2;

use super::{
    Anchor, Face, Frame, Ink, Item, Layer, Look, Name, Overlay, Picture, Style, Subject, Symbol,
    moment::Drawing,
};
use crate::{grid::ParticleId, observe::view::Mail};

/// Neighbours that are fewer pixels apart leave no room for messages.
pub(super) const FROM_PIXELS: f32 = 22.0;
const RADIUS: f32 = 0.105;
const FOLLOWER_RADIUS: f32 = 0.085;
/// More than this at one port do not fit on an edge, and show as a number.
const SHOWN: usize = 3;
/// How far from their receiver they wait.
const DISTANCES: [f32; SHOWN] = [0.36, 0.555, 0.735];

/// A message that is heading a way. Its letter is left out where it would be too small to read.
pub(crate) fn envelope(
    picture: &mut Picture,
    at: Vec2,
    way: Vec2,
    letter: char,
    weight: f32,
    readable: bool,
) {
    let radius = RADIUS * weight;
    picture.symbol(
        style(letter),
        Symbol::Arrowhead,
        at + 0.85 * radius * way,
        0.75 * radius * way,
    );
    disc(picture, at, letter, radius, readable);
}

fn style(letter: char) -> Style {
    Style::fill("message", Ink::message(letter))
}

fn disc(picture: &mut Picture, at: Vec2, letter: char, radius: f32, readable: bool) {
    picture.disc(style(letter), at, radius);
    if readable {
        picture.text(
            Ink::OnMessage,
            (Face::Bold, 1.35 * radius),
            Anchor::Middle,
            at,
            letter,
        );
    }
}

impl Drawing<'_> {
    pub(super) fn messages(&mut self) {
        let (Subject::Run(execution), true) =
            (self.subject, self.shows(Overlay::MESSAGES, FROM_PIXELS))
        else {
            return;
        };
        let (view, algorithm, look) = (execution.view(), &execution.setup().algorithm, self.look);
        let readable = self.frame.pixels * look.weight >= 45.0;
        // A particle that is shown alone has all the room, and always shows its port numbers.
        let setback = if self.subject.seer(look).is_some() {
            0.24
        } else {
            0.0
        };
        let mut by_place: [Vec<Item>; SHOWN] = Default::default();
        for (particle, cell, at) in self.in_sight() {
            let mut inbox = view.inbox(particle);
            inbox.retain(|mail| !look.hidden_kinds.contains(&mail.kind));
            for queue in inbox.chunk_by(|a, b| a.port == b.port) {
                let (port, towards_sender) = (
                    queue[0].port,
                    self.subject
                        .orientation(particle)
                        .direction(queue[0].port)
                        .vector(),
                );
                // Keeping to the right leaves the edge free for the other direction.
                let aside = (0.085 + RADIUS) * look.weight * towards_sender.perp();
                for (place, mail) in queue.iter().enumerate().take(SHOWN) {
                    let position = aside + (DISTANCES[place] + setback) * towards_sender;
                    let letter = algorithm.description.message_kind(mail.kind).letter;
                    let mut picture = Picture::default();
                    if place == 0 {
                        envelope(
                            &mut picture,
                            Vec2::ZERO,
                            -towards_sender,
                            letter,
                            look.weight,
                            readable,
                        );
                    } else {
                        disc(
                            &mut picture,
                            Vec2::ZERO,
                            letter,
                            FOLLOWER_RADIUS * look.weight,
                            readable,
                        );
                    }
                    by_place[place].push(Item {
                        name: Name {
                            layer: Layer::Message,
                            cell,
                            number: number(queue, place),
                        },
                        at: at + position,
                        picture,
                        journey: Some([towards_sender - position, -position]),
                    });
                }
                if queue.len() > SHOWN && readable {
                    self.add(
                        Layer::Count,
                        cell,
                        port.index(),
                        at + 2.2 * aside + 0.55 * towards_sender,
                        |picture| {
                            picture.text(
                                Ink::Text,
                                (Face::Bold, 0.14),
                                Anchor::Middle,
                                Vec2::ZERO,
                                format!("×{}", queue.len()),
                            );
                        },
                    );
                }
            }
        }
        // The front of every queue gets its position first.
        self.items.extend(by_place.into_iter().flatten());
    }
}

impl Subject<'_> {
    /// Each message that is drawn: its receiver, its place in that one's inbox, and where it lies.
    pub(crate) fn messages_drawn(
        self,
        frame: Frame,
        look: &Look,
    ) -> Vec<(ParticleId, usize, Vec2)> {
        let find = |Item { name, at, .. }: Item| {
            let particle = self
                .shape()
                .at(name.cell)
                .filter(|_| name.layer == Layer::Message)?;
            let inbox = self.view()?.inbox(particle).into_iter().enumerate();
            let (places, shown): (Vec<_>, Vec<_>) = inbox
                .filter(|(_, mail)| !look.hidden_kinds.contains(&mail.kind))
                .unzip();
            let place = (0..shown.len()).find(|&place| number(&shown, place) == name.number)?;
            Some((particle, places[place], at))
        };
        self.items(frame, look)
            .into_iter()
            .filter_map(find)
            .collect()
    }
}

/// Tells a message from all others that its receiver ever gets.
fn number(queue: &[Mail], place: usize) -> u64 {
    let Mail { port, sent, .. } = queue[place];
    let sent_with_it = queue[..place]
        .iter()
        .filter(|earlier| (earlier.port, earlier.sent) == (port, sent))
        .count();
    (sent * SHOWN as u64 + sent_with_it as u64) * 6 + port.index() as u64
}
