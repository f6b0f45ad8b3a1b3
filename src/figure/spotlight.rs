//! Marking what a caption names, and dimming the rest.

use hexx::Vec2;

use super::{Form, Frame, Ink, Item, Layer, Look, Name, Picture, RADIUS, Style, Subject};
use crate::grid::ParticleId;

/// More marks than this would only hide the scene.
const MOST: usize = 60;
/// The height of a tag's letters, in pixels.
const TAG: f32 = 16.0;

pub(super) fn dim(subject: Subject, look: &Look, items: &mut [Item]) {
    let Some(members) = look.beat.as_ref().map(|beat| &beat.spotlight.members).filter(|list| !list.is_empty()) else {
        return;
    };
    let lit: Vec<_> = members.iter().map(|&member| subject.component(member)).collect();
    for item in items.iter_mut().filter(|item| item.name.layer > Layer::Obstacle) {
        if subject.shape().at(item.name.cell).is_some_and(|owner| !lit.contains(&subject.component(owner))) {
            item.picture.dim_from(0);
        }
    }
}

/// Rings and tags, which keep a readable size however far out the view is, and keep off the badges `under` them.
pub(super) fn items(subject: Subject, frame: Frame, look: &Look, under: &[Item]) -> Vec<Item> {
    let Some(spotlight) = look.beat.as_ref().map(|beat| &beat.spotlight) else { return Vec::new() };
    let particles = spotlight.particles.iter().map(|&(particle, tag)| (particle, 0.0, tag));
    let edges = spotlight.edges.iter().map(|&(west, tag)| (west, 0.5, tag));
    let marked = particles.chain(edges).filter(|&(particle, ..)| frame.shows(subject.place(particle).head));
    let pixel = look.weight / frame.pixels;
    let (radius, style) = (0.33_f32.max(11.0 * pixel), Style::stroke("spotlight", Ink::Accent, 3.0 * pixel));
    let badges = under.iter().filter(|item| item.name.layer == Layer::Badge).map(|item| (item.at, Vec2::splat(0.1)));
    let mut room = Room { frame, particles: subject.visible(frame), tags: badges.collect() };
    let item = |(number, (particle, reach, tag)): (u64, (ParticleId, f32, &str))| {
        let cell = subject.shape().cell(particle);
        let (at, half) = (
            subject.place(particle).head.offset_from(frame.origin) + reach * Vec2::X,
            Vec2::new(radius + reach, radius),
        );
        let mut picture = Picture::default();
        picture.add(style, Form::Box(-half, half, radius));
        if !tag.is_empty() {
            let seat = room.seat(at, half, Picture::half_pill(TAG * pixel, tag));
            picture.pill(Ink::Accent, TAG * pixel, seat - at, tag);
        }
        Item { name: Name { layer: Layer::Spotlight, cell, number }, at, picture, journey: None }
    };
    (0..).zip(marked.take(MOST)).map(item).collect()
}

/// Where tags may go.
struct Room {
    frame: Frame,
    particles: Vec<(ParticleId, Vec2)>,
    /// The middle and half the size of each.
    tags: Vec<(Vec2, Vec2)>,
}

impl Room {
    /// The side of a mark on which a tag covers least.
    fn seat(&mut self, at: Vec2, mark: Vec2, tag: Vec2) -> Vec2 {
        let (beyond, flush) = (mark + tag, (tag.x - 0.5 * mark.y).max(0.0));
        let above_or_below =
            [0.0, -flush, flush].into_iter().flat_map(|x| [Vec2::new(x, beyond.y), Vec2::new(x, -beyond.y)]);
        let seats = above_or_below.chain([beyond.x * Vec2::X, -beyond.x * Vec2::X]).map(|shift| at + shift);
        let harm = |&seat: &Vec2| {
            let touches = |other: Vec2, half: Vec2| (seat - other).abs().cmplt(tag + half).all();
            let is_cut = (seat - tag).cmplt(self.frame.low).any() || (seat + tag).cmpgt(self.frame.high).any();
            let tags = self.tags.iter().filter(|&&(other, half)| touches(other, half)).count();
            let near = |margin| self.particles.iter().filter(|&&(_, at)| touches(at, Vec2::splat(margin))).count();
            (is_cut, tags, near(RADIUS), near(0.6))
        };
        let seat = seats.min_by_key(harm).unwrap_or(at);
        self.tags.push((seat, tag));
        seat
    }
}
