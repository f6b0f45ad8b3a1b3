//! What a lesson points at: names, rings, paths and short notes.

use std::collections::HashSet;

use hexx::Vec2;

use super::{
    Anchor, Face, Ink, Item, Layer, Name, Overlay, Picture, RADIUS, Style, Symbol, moment::Drawing,
    tags::TagPlacer, turning,
};
use crate::{
    grid::{Cell, Direction, ParticleId, Port},
    protocol::Role,
};

/// The height of a note's letters, in pixels.
const NOTE: f32 = 13.5;
/// How far from its mark a note may stand.
const GAPS: [f32; 5] = [0.03, 0.2, 0.45, 0.8, 1.2];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Target {
    /// The words are written on it.
    Named(ParticleId),
    /// A particle's cell is ringed, and an empty one shaded.
    Cell(Cell),
    /// A cell to be moved onto. It is shaded, whoever stands on it.
    Goal(Cell),
    Port(ParticleId, Port),
    Edge(Cell, Cell),
    /// What waits from the first for the second.
    Message(Cell, Cell),
    Path(Vec<Cell>),
    /// Arrows beside the edges, which may be gone along both ways.
    Walk(Vec<Cell>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Note {
    pub(crate) target: Target,
    pub(crate) words: String,
    pub(crate) is_wrong: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Notes {
    pub(crate) list: Vec<Note>,
    pub(crate) dims_the_rest: bool,
}

impl Note {
    /// A port's letter goes into its mark, as "x=1".
    fn holds_its_words(&self) -> bool {
        matches!(self.target, Target::Named(_))
            || (matches!(self.target, Target::Port(..)) && self.words.chars().count() == 1)
    }

    fn ink(&self) -> Ink {
        if self.is_wrong {
            Ink::Alarm
        } else {
            Ink::Accent
        }
    }
}

impl Drawing<'_> {
    pub(super) fn notes(&mut self) {
        let notes = self.look.notes.clone();
        if notes.list.is_empty() {
            return;
        } else if notes.dims_the_rest {
            self.dim_the_rest(&notes.list);
        }
        let is_small =
            |item: &&Item| item.name.layer >= Layer::Port && !item.picture.0[0].style.dimmed;
        let badges = self
            .items
            .iter()
            .filter(is_small)
            .map(|item| item.at)
            .collect();
        let mut tags = TagPlacer::among(self.subject, self.frame, badges);
        let marks: Vec<_> = notes
            .list
            .iter()
            .enumerate()
            .map(|(number, note)| self.mark(number, note))
            .collect();
        tags.taken.extend(marks.iter().flatten());
        let pixel = self.look.weight / self.frame.pixels;
        for (number, note) in notes.list.iter().enumerate() {
            if let Target::Named(particle) = note.target
                && self.look.overlays.has(Overlay::CHIRALITY)
            {
                self.chirality_beside(number, particle, &mut tags);
            }
        }
        for (number, (note, mark)) in notes.list.iter().zip(marks).enumerate() {
            let is_tagged = !note.words.is_empty() && !note.holds_its_words();
            let is_in_sight =
                |at: Vec2| at.cmpge(self.frame.low).all() && at.cmple(self.frame.high).all();
            let Some((at, half)) = mark.filter(|&(at, _)| is_tagged && is_in_sight(at)) else {
                continue;
            };
            let tag = Picture::half_pill(NOTE * pixel, &note.words);
            let position = tags.place(at, half, tag, &GAPS) - at;
            self.add(Layer::Note, Cell::ORIGIN, number, at, |picture| {
                let end =
                    Vec2::ZERO.clamp(position - tag + 0.3 * tag.y, position + tag - 0.3 * tag.y);
                let start = half.min_element() * end.normalize_or_zero();
                picture.segment(
                    Style::stroke("pointer", note.ink(), 1.6 * pixel),
                    start,
                    end,
                );
                picture.pill(note.ink(), NOTE * pixel, position, &note.words);
            });
        }
        self.items.sort_by_key(|item| item.name.layer);
    }

    /// For a particle whose letter has taken the place of its chirality.
    fn chirality_beside(&mut self, number: usize, particle: ParticleId, tags: &mut TagPlacer) {
        let head = self.subject.place(particle).head;
        let (at, chirality) = (
            head.offset_from(self.frame.origin),
            self.subject.orientation(particle).chirality,
        );
        if at.cmplt(self.frame.low).any() || at.cmpgt(self.frame.high).any() {
            return;
        }
        let radius = (11.0 / self.frame.pixels).clamp(0.11, 0.17);
        let position = tags.place(at, Vec2::splat(RADIUS), Vec2::splat(radius), &GAPS[..2]);
        let mut sign = Picture::default();
        sign.disc(
            Style::fill("chirality's ground", Ink::Faint),
            Vec2::ZERO,
            0.17,
        );
        turning(&mut sign, Vec2::ZERO, chirality, 1.3);
        self.add(Layer::Spotlight, head, number, position, |picture| {
            picture.place(sign, radius / 0.17, Vec2::ZERO)
        });
    }

    fn dim_the_rest(&mut self, notes: &[Note]) {
        let subject = self.subject;
        let cells = |note: &Note| match &note.target {
            Target::Named(particle) | Target::Port(particle, _) => {
                vec![subject.shape().cell(*particle)]
            }
            Target::Cell(cell) | Target::Goal(cell) => vec![
                subject
                    .occupant(*cell)
                    .map_or(*cell, |one| subject.shape().cell(one)),
            ],
            Target::Edge(one, other) | Target::Message(one, other) => vec![*one, *other],
            Target::Path(cells) | Target::Walk(cells) => cells.clone(),
        };
        let lit: HashSet<_> = notes.iter().flat_map(cells).collect();
        for item in self
            .items
            .iter_mut()
            .filter(|item| item.name.layer > Layer::Obstacle)
        {
            let Name {
                layer,
                cell,
                number,
            } = item.name;
            let far_end = Direction::ALL
                .get(number as usize)
                .filter(|_| layer == Layer::Edge);
            let sender = item
                .journey
                .map(|[sender, _]| Cell::nearest(self.frame.origin, item.at + sender));
            let other = far_end.map(|&way| cell.neighbour(way)).or(sender);
            if !lit.contains(&cell) || other.is_some_and(|other| !lit.contains(&other)) {
                item.picture.dim_from(0);
            }
        }
    }

    /// Draws a note's mark, and gives its middle and half its size.
    fn mark(&mut self, number: usize, note: &Note) -> Option<(Vec2, Vec2)> {
        let (subject, origin, weight, ink) = (
            self.subject,
            self.frame.origin,
            self.look.weight,
            note.ink(),
        );
        let (place, pixel) = (
            |cell: Cell| cell.offset_from(origin),
            weight / self.frame.pixels,
        );
        let (rim, mut picture) = (Style::stroke("mark", ink, 2.6 * pixel), Picture::default());
        let wash = if note.is_wrong {
            Style::fill("wash", ink).dimmed(true)
        } else {
            Style::fill("wash", Ink::AccentSoft)
        };
        let (layer, at, half) = match &note.target {
            &Target::Named(particle) => {
                let (ground, letters, share) = match subject.view().map(|view| view.role(particle))
                {
                    Some(Role::Leader) => (Ink::Leader, Ink::OnLeader, 0.88),
                    Some(Role::Withdrawn) => (Ink::Paper, Ink::Faint, 0.6),
                    _ => (Ink::Particle, Ink::Paper, 0.88),
                };
                let radius = (share * RADIUS).max(8.0 * pixel);
                let size = (1.5 * radius).min(2.7 * radius / note.words.chars().count() as f32);
                picture.disc(Style::fill("name's ground", ground), Vec2::ZERO, radius);
                picture.text(
                    letters,
                    (Face::Bold, size),
                    Anchor::Middle,
                    0.06 * size * Vec2::Y,
                    &note.words,
                );
                (Layer::Name, place(subject.place(particle).head), RADIUS)
            }
            &Target::Cell(cell) if subject.occupant(cell).is_some() => {
                let radius = 0.265_f32.max(8.0 * pixel);
                picture.disc(rim, Vec2::ZERO, radius);
                (Layer::Spotlight, place(cell), radius)
            }
            &Target::Cell(cell) => {
                picture.symbol(wash, Symbol::Hexagon, Vec2::ZERO, 0.36 * Vec2::X);
                (Layer::Wash, place(cell), 0.31)
            }
            &Target::Goal(cell) => {
                picture.symbol(wash, Symbol::Hexagon, Vec2::ZERO, 0.5 * Vec2::X);
                (Layer::Wash, place(cell), 0.43)
            }
            &Target::Port(particle, port) => {
                let radius = 0.105_f32.max(7.5 * pixel);
                if note.holds_its_words() {
                    picture.pill(
                        ink,
                        1.15 * radius,
                        Vec2::ZERO,
                        &format!("{}={port}", note.words),
                    );
                } else {
                    picture.disc(Style::fill("marked port", ink), Vec2::ZERO, radius);
                    picture.text(
                        Ink::Panel,
                        (Face::Bold, 1.5 * radius),
                        Anchor::Middle,
                        Vec2::ZERO,
                        port,
                    );
                }
                let head = subject.place(particle).head;
                (
                    Layer::Spotlight,
                    place(head)
                        + self.port_position(head, subject.orientation(particle).direction(port)),
                    radius,
                )
            }
            &Target::Edge(one, other) => {
                let reach = (place(other) - place(one)) / 2.0;
                picture.segment(Style { width: 0.3, ..wash }, -reach, reach);
                (Layer::Wash, place(one) + reach, 0.15)
            }
            &Target::Message(from, to) => {
                let is_it = |item: &&Item| {
                    let sender = item
                        .journey
                        .map(|[sender, _]| Cell::nearest(origin, item.at + sender));
                    sender == Some(from) && subject.whereabouts(item.name.cell).head == to
                };
                picture.disc(rim, Vec2::ZERO, 0.15 * weight);
                (
                    Layer::Spotlight,
                    self.items.iter().find(is_it)?.at,
                    0.15 * weight,
                )
            }
            Target::Path(cells) | Target::Walk(cells) => {
                let (is_walk, at) = (
                    matches!(note.target, Target::Walk(_)),
                    place(*cells.get(cells.len() / 2)?),
                );
                for [from, to] in cells
                    .windows(2)
                    .map(|hop| [place(hop[0]) - at, place(hop[1]) - at])
                {
                    let way = to - from;
                    let aside = if is_walk {
                        -0.17 * way.perp()
                    } else {
                        Vec2::ZERO
                    };
                    let [from, to] = [from + aside + 0.27 * way, to + aside - 0.33 * way];
                    let width = if is_walk { 0.028 } else { 0.1 };
                    picture.segment(Style::stroke("path", ink, width), from, to);
                    picture.symbol(
                        Style::fill("path's arrow", ink),
                        Symbol::Arrowhead,
                        to,
                        (0.045 + width) * way,
                    );
                }
                (Layer::Spotlight, at, RADIUS)
            }
        };
        self.items.push(Item {
            name: Name {
                layer,
                cell: Cell::ORIGIN,
                number: !(number as u64),
            },
            at,
            picture,
            journey: None,
        });
        Some((at, Vec2::splat(half)))
    }
}
