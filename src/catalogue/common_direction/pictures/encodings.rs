//! Encodings: the two trees of a comparison, and their labels side by side down to the deciding
//! letter.

use std::collections::BTreeMap;

use hexx::Vec2;

use super::card;
use crate::{
    catalogue::common_direction::{events, facts::Contest},
    figure::{
        Anchor, Diagram, Face, Ink, Subject, Tints,
        diagram::{
            Act, Facts, Medium, Sheet, UsualStep,
            sheet::{BODY, SMALL, STRONG, at, fitted, up},
        },
    },
    grid::ParticleId,
    protocol::common_direction::Symbol,
    words::{count, grouped},
};

pub(crate) const DIAGRAM: Diagram = Diagram {
    key: Some('7'),
    usual_step: UsualStep::First(&[events::WIN, events::DRAW]),
    ..Diagram::new("encodings", "Encodings", draw)
};

const NAMES: [&str; 2] = ["West", "East"];
/// The least and the most room between two particles of a tree.
const SPACING: [f32; 2] = [24.0, 64.0];
const COLUMN: f32 = 72.0;
const LETTER: f32 = 16.0;
/// The height of the middle part.
const TABLE: f32 = 186.0;

struct Comparison<'a> {
    facts: Facts<'a>,
    contest: Contest,
    tints: [Ink; 2],
    /// When each pair of labels is settled.
    steps: Vec<u64>,
}

fn draw(sheet: &mut Sheet, facts: Facts) {
    let Some(contest) = card::choose(facts.run.execution(), facts.look) else {
        return nothing_yet(sheet, facts);
    };
    let tints = Tints::new(Subject::Run(facts.run.execution()));
    let comparison = Comparison {
        facts,
        tints: contest.ends.map(|end| tints.of(end).unwrap_or(Ink::Well)),
        steps: facts.run.log().tick_steps(contest.ends[0], contest.opened),
        contest,
    };
    let (size, side) = (sheet.size, (0.22 * sheet.size.x).min(1.2 * sheet.size.y));
    comparison.tree(sheet, 0, [Vec2::ZERO, at(side, size.y)]);
    comparison.tree(sheet, 1, [at(size.x - side, 0.0), size]);
    let corner = at(side + 12.0, ((size.y - TABLE) / 2.0).max(0.0));
    comparison.labels(sheet, corner, size.x - 2.0 * corner.x);
    comparison.order(sheet, at(size.x / 2.0, corner.y + 143.0));
}

pub(super) fn nothing_yet(sheet: &mut Sheet, facts: Facts) {
    let ended = || {
        facts
            .run
            .log()
            .events
            .iter()
            .filter(|event| [events::WIN, events::DRAW].contains(&event.kind))
    };
    let next = ended()
        .find(|event| event.step > facts.run.step())
        .map(|event| (event.step, "Go to the next comparison"));
    sheet.notice(
        "No comparison is under way. Components compare their trees over dark-blue edges, \
         once the trees are built.",
    );
    let offer = next.or(ended()
        .next_back()
        .map(|event| (event.step, "Go to the last comparison")));
    if let Some((step, words)) = offer.filter(|_| facts.choices.medium != Medium::Figure) {
        let width = sheet.text(Ink::Accent, STRONG, Anchor::Start, at(8.0, 66.0), words);
        sheet.spot(
            [at(4.0, 55.0), at(width + 12.0, 77.0)],
            words.into(),
            &[],
            Some(Act::Seek(step)),
        );
    }
}

impl Comparison<'_> {
    fn spot(&self, sheet: &mut Sheet, corners: [Vec2; 2], end: usize, place: usize) {
        let (particle, step) = (
            self.contest.tours[end][place],
            self.steps.get(place).copied(),
        );
        let cell = self.facts.run.view().network().shape.cell(particle);
        let when = step
            .map(|step| format!(", compared by step {}", grouped(step)))
            .unwrap_or_default();
        let words = format!(
            "The {}'s label {} is that of {cell}{when}",
            NAMES[end],
            grouped(place as u64 + 1)
        );
        sheet.spot(corners, words, &[particle], step.map(Act::Seek));
    }

    /// Each particle bears the number of the tour's first visit, and the current one that of this
    /// visit. Of a tree that is too large, the part round that one is shown.
    fn tree(&self, sheet: &mut Sheet, end: usize, [low, high]: [Vec2; 2]) {
        let (tour, shape) = (
            &self.contest.tours[end],
            &self.facts.run.view().network().shape,
        );
        let heading = at(low.midpoint(high).x, 10.0);
        let Some(&current) = tour.get(self.contest.place).or(tour.last()) else {
            sheet.text(
                Ink::Faint,
                SMALL,
                Anchor::Middle,
                heading,
                &format!("{}: not ready", NAMES[end]),
            );
            return;
        };
        let offset = |particle| up(shape.cell(particle).offset_from(shape.cell(current)));
        let (least, most) = tour
            .iter()
            .map(|&one| offset(one))
            .fold((Vec2::ZERO, Vec2::ZERO), |(a, b), at| {
                (a.min(at), b.max(at))
            });
        let (low, high) = (low + at(0.0, 20.0), high);
        let fitting = ((high - low) / (most - least + at(1.3, 0.9))).min_element();
        let scale = fitting.clamp(SPACING[0], SPACING[1]);
        let slack = ((most - least + 1.0 - (high - low) / scale) / 2.0).max(Vec2::ZERO);
        let centre = Vec2::ZERO.clamp(least.midpoint(most) - slack, least.midpoint(most) + slack);
        let place = |particle| low.midpoint(high) + scale * (offset(particle) - centre);
        let radius = (0.42 * scale).min(15.0);
        let shows = |particle| {
            place(particle).cmpge(low + radius - 1.0).all()
                && place(particle).cmple(high - radius + 1.0).all()
        };
        let size = count(tour.len().div_ceil(2), "particle");
        let title = format!(
            "{}: {}{size}",
            NAMES[end],
            if tour.iter().all(|&one| shows(one)) {
                ""
            } else {
                "part of "
            }
        );
        let font = fitted((Face::Bold, 12.5), &title, high.x - low.x);
        sheet.text(Ink::Text, font, Anchor::Middle, heading, &title);

        let mut firsts: BTreeMap<ParticleId, usize> = BTreeMap::new();
        for (visit, &particle) in tour.iter().enumerate() {
            let is_new = *firsts.entry(particle).or_insert(visit) == visit;
            let Some(parent) = visit
                .checked_sub(1)
                .map(|before| tour[before])
                .filter(|_| is_new)
            else {
                continue;
            };
            let [from, to] = [(parent, particle), (particle, parent)].map(|(one, other)| {
                if shows(one) {
                    place(one)
                } else {
                    place(other).lerp(place(one), 0.55)
                }
            });
            if shows(parent) || shows(particle) {
                sheet.rule(
                    if visit <= self.contest.place {
                        Ink::Accent
                    } else {
                        Ink::Grey
                    },
                    2.5,
                    from,
                    to,
                );
            }
        }
        if shows(self.contest.ends[end]) {
            let (own, way) = (
                place(self.contest.ends[end]),
                if end == 0 { 1.0 } else { -1.0 },
            );
            sheet.rule(Ink::DarkBlue, 5.0, own, own + at(0.62 * way * scale, 0.0));
        }
        for (particle, first) in firsts.into_iter().filter(|&(particle, _)| shows(particle)) {
            let (middle, visit) = (
                place(particle),
                if particle == current {
                    self.contest.place.min(tour.len() - 1)
                } else {
                    first
                },
            );
            sheet.disc(
                if first == 0 {
                    Ink::Leader
                } else {
                    self.tints[end]
                },
                middle,
                radius,
            );
            let (rim, width) = if particle == current {
                (Ink::Accent, 3.0)
            } else {
                (Ink::Faint, 1.0)
            };
            sheet.ring(rim, width, middle, radius);
            let number = (visit + 1).to_string();
            let size = (2.7 * radius / number.len() as f32)
                .min(1.1 * radius)
                .min(13.0);
            sheet.text(
                if first == 0 { Ink::OnLeader } else { Ink::Text },
                (Face::Bold, size),
                Anchor::Middle,
                middle,
                &number,
            );
            self.spot(sheet, [middle - radius, middle + radius], end, visit);
        }
    }

    fn labels(&self, sheet: &mut Sheet, corner: Vec2, width: f32) {
        let (contest, shape) = (&self.contest, &self.facts.run.view().network().shape);
        let [west, east] = contest.ends.map(|end| shape.cell(end));
        let middle = corner.x + width / 2.0;
        let title = format!("Labels in tour order, on {west}–{east}");
        sheet.text(
            Ink::Text,
            fitted(STRONG, &title, width),
            Anchor::Middle,
            at(middle, corner.y + 10.0),
            &title,
        );
        let longest = contest
            .tours
            .iter()
            .map(|tour| tour.len())
            .max()
            .unwrap_or(0);
        let columns = (((width - 42.0) / COLUMN) as usize).clamp(1, longest.max(1));
        let first = (contest.place + 1 + columns / 4)
            .saturating_sub(columns)
            .min(longest.saturating_sub(columns));
        let left = middle - (COLUMN * columns as f32 - 42.0) / 2.0;
        let x = |place: usize| left + COLUMN * ((place - first) as f32 + 0.5);
        for place in first..first + columns {
            let ink = if place == contest.place {
                Ink::Accent
            } else {
                Ink::Faint
            };
            sheet.text(
                ink,
                SMALL,
                Anchor::Middle,
                at(x(place), corner.y + 34.0),
                &grouped(place as u64 + 1),
            );
            if contest.arrived.iter().all(|&arrived| arrived > place) {
                let sign = match contest.difference().filter(|_| place == contest.place) {
                    Some(_) => "differ",
                    None => "equal",
                };
                sheet.text(
                    ink,
                    SMALL,
                    Anchor::Middle,
                    at(x(place), corner.y + 115.0),
                    sign,
                );
            }
        }
        let deciding = contest.difference().filter(|_| contest.has_pair());
        for (end, encoding) in contest.encodings.iter().enumerate() {
            let y = corner.y + 59.0 + 32.0 * end as f32;
            sheet.text(Ink::Faint, BODY, Anchor::End, at(left - 6.0, y), NAMES[end]);
            for (place, label) in encoding
                .iter()
                .flat_map(|labels| labels.iter().enumerate())
                .skip(first)
                .take(columns)
            {
                let (middle, half) = (at(x(place), y), at(COLUMN / 2.0 - 3.0, 13.5));
                sheet.dimmed_if(place >= contest.arrived[end], |sheet| {
                    sheet.ground(self.tints[end], [middle - half, middle + half], 5.0);
                    if let Some((port, _)) = deciding.filter(|_| place == contest.place) {
                        let (letter, half) = (
                            middle + at((port as f32 - 2.5) * 0.6 * LETTER, 0.0),
                            at(5.3, 11.5),
                        );
                        sheet.ground(Ink::Highlight, [letter - half, letter + half], 2.0);
                        sheet.rim(Ink::Text, [letter - half, letter + half], 2.0);
                    }
                    sheet
                        .picture
                        .label(Ink::Text, LETTER, up(middle), &label.to_string());
                });
                if place == contest.place {
                    sheet.rim(Ink::Accent, [middle - half, middle + half], 5.0);
                }
                self.spot(sheet, [middle - half, middle + half], end, place);
            }
        }
    }

    /// The order of the letters, and how the comparison stands.
    fn order(&self, sheet: &mut Sheet, middle: Vec2) {
        let deciding = self
            .contest
            .difference()
            .filter(|_| self.contest.has_pair());
        let meanings = ["other", "empty", "active", "dark", "child", "parent"];
        for (rank, symbol) in Symbol::ALL.into_iter().enumerate() {
            let position = middle + at(46.0 * (2.5 - rank as f32), -4.0);
            if deciding.is_some_and(|(_, letters)| letters.contains(&symbol)) {
                sheet.ground(Ink::Highlight, [position - 10.0, position + 10.0], 3.0);
            }
            sheet.picture.label(
                Ink::Text,
                LETTER,
                up(position),
                &symbol.letter().to_string(),
            );
            sheet.text(
                Ink::Faint,
                SMALL,
                Anchor::Middle,
                position + at(0.0, 17.0),
                meanings[rank],
            );
            if rank > 0 {
                sheet.text(
                    Ink::Faint,
                    BODY,
                    Anchor::Middle,
                    position + at(23.0, 0.0),
                    ">",
                );
            }
        }
        sheet.text(
            Ink::Text,
            STRONG,
            Anchor::Middle,
            middle + at(0.0, 34.0),
            &card::verdict(&self.contest),
        );
    }
}
