//! Marking what a caption names, and dimming the rest.

use hexx::Vec2;

use super::{Form, Frame, Ink, Item, Layer, Look, Name, Picture, Style, Subject, tags::TagPlacer};
use crate::grid::ParticleId;

/// More marks than this would only hide the scene.
const MOST: usize = 60;
/// The height of a tag's letters, in pixels.
const TAG: f32 = 16.0;

pub(super) fn dim(subject: Subject, look: &Look, items: &mut [Item]) {
    let Some(members) = look
        .remark
        .as_ref()
        .map(|remark| &remark.spotlight.members)
        .filter(|list| !list.is_empty())
    else {
        return;
    };
    let lit: Vec<_> = members
        .iter()
        .map(|&member| subject.component(member))
        .collect();
    for item in items
        .iter_mut()
        .filter(|item| item.name.layer > Layer::Obstacle)
    {
        if subject
            .shape()
            .at(item.name.cell)
            .is_some_and(|owner| !lit.contains(&subject.component(owner)))
        {
            item.picture.dim_from(0);
        }
    }
}

/// Rings and tags, which keep a readable size however far out the view is, and keep off the badges
/// `under` them.
pub(super) fn items(subject: Subject, frame: Frame, look: &Look, under: &[Item]) -> Vec<Item> {
    let Some(spotlight) = look.remark.as_ref().map(|remark| &remark.spotlight) else {
        return Vec::new();
    };
    let particles = spotlight
        .particles
        .iter()
        .map(|&(particle, tag)| (particle, 0.0, tag));
    let edges = spotlight.edges.iter().map(|&(west, tag)| (west, 0.5, tag));
    let marked = particles
        .chain(edges)
        .filter(|&(particle, ..)| frame.shows(subject.place(particle).head));
    let pixel = look.weight / frame.pixels;
    let (radius, style) = (
        0.33_f32.max(11.0 * pixel),
        Style::stroke("spotlight", Ink::Accent, 3.0 * pixel),
    );
    let badges = under
        .iter()
        .filter(|item| item.name.layer == Layer::Badge)
        .map(|item| item.at);
    let mut tags = TagPlacer::among(subject, frame, badges.collect());
    let item = |(number, (particle, reach, tag)): (u64, (ParticleId, f32, &str))| {
        let cell = subject.shape().cell(particle);
        let (at, half) = (
            subject.place(particle).head.offset_from(frame.origin) + reach * Vec2::X,
            Vec2::new(radius + reach, radius),
        );
        let mut picture = Picture::default();
        picture.add(style, Form::Box(-half, half, radius));
        if !tag.is_empty() {
            let position = tags.place(at, half, Picture::half_pill(TAG * pixel, tag), &[0.0]);
            picture.pill(Ink::Accent, TAG * pixel, position - at, tag);
        }
        Item {
            name: Name {
                layer: Layer::Spotlight,
                cell,
                number,
            },
            at,
            picture,
            journey: None,
        }
    };
    (0..).zip(marked.take(MOST)).map(item).collect()
}
